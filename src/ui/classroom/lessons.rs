//! The list of lessons, and the panel that leads through one.

use yew::prelude::*;

use super::progress::{is_done, mark_done};
use super::search_steps::SearchSteps;
use super::share_button;
use crate::explain::lessons::{Exhibit, Experiment, Facts, LESSONS, LessonStep};
use crate::scenario::Scenario;
use crate::scenario::edit::Edit;
use crate::study::simulation::Settings;
use crate::ui::explain::{FlowWaterfall, NoPlan, ReachList, prose, with_terms};
use crate::ui::format::count;
use crate::ui::state::{Aim, FlowKey, LessonPlace, Same, State};
use crate::ui::store::use_store;
use crate::ui::studies::{Packets, WorstSchedule};
use crate::ui::widgets::{Button, Dialog, Panel};

#[component]
pub(crate) fn LessonsDialog() -> Html {
    let store = use_store();
    html! {
        <Dialog title="Lessons">
            <p class="muted">{ "Each opens a small network of its own, and leaves your saved networks as they are." }</p>
            <ol class="plain-list lessons">
                for (number, lesson) in LESSONS.iter().enumerate() {
                    <li><button type="button" class="menu-item" onclick={store.action(move |state| state.begin_lesson(number))}>
                        <span>{ lesson.title }<small>{ count(lesson.steps.len(), "step") }</small></span>
                        if is_done(lesson) { <span class="badge tone-good">{ "done" }</span> }
                    </button></li>
                }
            </ol>
        </Dialog>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct LessonPanelProps {
    pub place: LessonPlace,
}

#[component]
pub(crate) fn LessonPanel(&LessonPanelProps { place }: &LessonPanelProps) -> Html {
    let store = use_store();
    let (LessonPlace { number, step: at }, lesson, flow) = (place, place.lesson(), place.flow());
    let (step, last) = (&lesson.steps[at], lesson.steps.len() - 1);
    use_effect_with(at == last, move |is_last| {
        if *is_last {
            mark_done(lesson);
        }
    });
    use_effect_with(flow.clone(), {
        let store = store.clone();
        move |flow| {
            store.update(|state| state.flow.clone_from(flow));
            move || store.update(|state| state.flow = None)
        }
    });
    let reading = use_memo((at, store.plan.as_ref().map(Same::of)), |_| reading(&store, step));
    let go = |to: usize| store.action(move |state| state.go_to_step(to));
    let attempt = |experiment: &'static Experiment| {
        let onclick = store.action(|state| {
            let mut scenario = Scenario::clone(&state.scenario);
            (experiment.change)(&mut scenario);
            state.edit(Edit::Replace(Box::new(scenario)));
            state.map.aim(Aim::Show((0..state.scenario.nodes.len()).collect()));
        });
        html! { <Button label={experiment.label} {onclick} /> }
    };
    let (label, onward) = match LESSONS.get(number + 1) {
        _ if at < last => ("Next", go(at + 1)),
        Some(_) => ("Next lesson", store.action(move |state| state.begin_lesson(number + 1))),
        None => ("Finish", store.action(State::close_panel)),
    };
    html! {
        <Panel title={lesson.title} class="lesson">
            <div class="row spread">
                <span class="muted small">{ format!("Lesson {}, step {} of {}", number + 1, at + 1, last + 1) }</span>
                <div class="row">
                    <Button label="Back" class="quiet" disabled={at == 0} onclick={go(at.saturating_sub(1))} />
                    <Button {label} class="primary" onclick={onward} />
                </div>
            </div>
            <p class="lesson-text" aria-live="polite">{ with_terms(step.text) }</p>
            if !step.tries.is_empty() {
                <div class="row" role="group" aria-label="Try">
                    { for step.tries.iter().map(attempt) }
                    <Button label="Undo that" class="quiet" disabled={!store.history.can_undo()} onclick={store.action(State::undo)} />
                </div>
            }
            <div aria-live="polite">
                if let Some(reading) = Option::as_ref(&reading) { <p class="note tone-accent reading">{ prose(reading) }</p> }
            </div>
            <NoPlan />
            { match step.shows {
                Exhibit::Nothing => Html::default(),
                Exhibit::Flow(..) => flow.map(|flow| html! { <FlowWaterfall {flow} /> }).unwrap_or_default(),
                Exhibit::WorstCase(ru, section, direction) => html! { <WorstSchedule flow={FlowKey { ru: ru.into(), section, direction }} /> },
                Exhibit::Reach(cluster) => html! { <ReachList {cluster} /> },
                Exhibit::Search => html! { <SearchSteps /> },
                Exhibit::Packets { aligned, frame_by_frame, port } => html! {
                    <Packets settings={Settings { aligned, frame_by_frame, ..Settings::default() }} port={Some(port)} />
                },
            } }
            <div>{ share_button(&store, "Copy lesson link") }</div>
        </Panel>
    }
}

fn reading(state: &State, step: &LessonStep) -> Option<String> {
    let (planned, plan) = state.current().zip(state.plan.as_ref())?;
    (step.reading)(&Facts {
        scenario: &state.scenario,
        network: &planned.network,
        plan,
        evaluation: &planned.evaluation,
    })
}
