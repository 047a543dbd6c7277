//! Why there is no plan, and the repairs that give one.

use std::rc::Rc;

use yew::prelude::*;

use super::{prose, with_terms};
use crate::plan::{Plan, Reason, Repair, Status};
use crate::scenario::edit::Edit;
use crate::scenario::{Scenario, layout};
use crate::ui::format::count;
use crate::ui::job::use_job;
use crate::ui::map::use_marks;
use crate::ui::state::{Drawing, Marks, Phase, Same, State, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::Button;
use crate::worker::{Diagnose, JobEvent};

/// More reasons than this would push the repairs out of sight.
const MOST_TOLD: usize = 1;

/// Always at work, so that a downloaded plan has its reasons whichever panel is open.
#[component]
pub(crate) fn Diagnoser() -> Html {
    let (store, job) = (use_store(), use_job());
    let ended_empty =
        store.search.phase != Phase::Running && store.plan.as_ref().is_some_and(|plan| plan.pools.is_none());
    let network = store.network.as_ref().filter(|_| ended_empty).map(Same::of);
    use_effect_with(network, move |network| {
        job.stop();
        store.update(|state| state.is_diagnosing = network.is_some());
        let (Some(network), Some(plan)) = (network.clone(), store.plan.clone()) else { return };
        job.start(&Diagnose(Scenario::clone(&store.scenario), plan.status), move |event| {
            store.update(|state| {
                if state.network.as_ref().map(Same::of).as_ref() == Some(&network) {
                    take_event(state, &plan, event);
                }
            });
        });
    });
    Html::default()
}

fn take_event(state: &mut State, searched: &Plan, event: JobEvent<Diagnose>) {
    state.is_diagnosing = matches!(event, JobEvent::Progress(_));
    match event {
        JobEvent::Progress(found) | JobEvent::Done(found) => {
            let mut plan = searched.clone();
            found.complete(&mut plan);
            if plan.status == Status::Infeasible {
                state.plan = Some(Rc::new(plan));
                state.search.phase = Phase::Finished;
            }
        }
        JobEvent::Failed(cause) => {
            state.notify(Tone::Bad, format!("The search for a reason failed ({cause})."))
        }
    }
}

#[component]
pub(crate) fn NoPlan() -> Html {
    let store = use_store();
    let pointed_at = use_state_eq(|| None::<usize>);
    let plan = store.plan.as_ref().filter(|plan| plan.status == Status::Infeasible);
    use_marks(match plan.zip(*pointed_at).and_then(|(plan, index)| plan.repairs.get(index)) {
        Some(repair) => marks_of_repair(&store.drawing, repair),
        None => marks_of_reasons(&store.drawing, plan.map_or(&[], |plan| &plan.reasons)),
    });
    let Some(plan) = plan else { return Html::default() };
    let (first, rest) = plan.reasons.split_at(plan.reasons.len().min(MOST_TOLD));
    let told = |reason: &Reason| html! { <p class="note tone-bad">{ with_terms(&reason.text) }</p> };
    let offer = |(index, repair): (usize, &Repair)| {
        let apply = {
            let (repair, pointed_at) = (repair.clone(), pointed_at.setter());
            store.action(move |state| {
                pointed_at.set(None);
                apply_repair(state, &repair);
            })
        };
        let point = |at: Option<usize>| {
            let pointed_at = pointed_at.setter();
            Callback::from(move |()| pointed_at.set(at))
        };
        let (enter, leave) = (point(Some(index)), point(None));
        html! {
            <li class="repair" onmouseenter={enter.reform(|_| ())} onmouseleave={leave.reform(|_| ())}
                onfocusin={enter.reform(|_| ())} onfocusout={leave.reform(|_| ())}>
                <p>{ prose(&repair.text) }</p><Button label="Apply" onclick={apply} />
            </li>
        }
    };
    html! {
        <section class="stack" aria-label="Why there is no plan">
            <h3>{ if store.is_guaranteed() { "Why no plan can be guaranteed" } else { "Why there is no plan" } }</h3>
            { for first.iter().map(told) }
            if !rest.is_empty() {
                <details>
                    <summary>{ count(rest.len(), "more reason") }</summary>
                    <div class="stack">{ for rest.iter().map(told) }</div>
                </details>
            }
            if !plan.repairs.is_empty() {
                <div>
                    <h3>{ "Repairs" }</h3>
                    <p class="muted small">{ "Each was solved, and gave a plan. One is enough." }</p>
                </div>
                <ul class="plain-list stack">{ for plan.repairs.iter().enumerate().map(offer) }</ul>
            }
            if store.is_diagnosing {
                <p class="muted">{ if plan.reasons.is_empty() { "Narrowing it down…" } else { "Trying repairs…" } }</p>
            } else if plan.repairs.is_empty() && !plan.reasons.is_empty() {
                <p class="muted">{ "No new pool or link, and no higher capacity, rate or limit, was seen to give a plan." }</p>
            }
        </section>
    }
}

fn apply_repair(state: &mut State, repair: &Repair) {
    let mut scenario = Scenario::clone(&state.scenario);
    if !repair.new_links.is_empty() {
        // What is drawn stays where it is.
        layout::settle(&mut scenario);
    }
    if state.edit(Edit::Replace(Box::new(repair.applied_to(&scenario)))) {
        state.notify(Tone::Good, "Repair applied. Undo takes it back.");
    }
}

fn marks_of_reasons(drawing: &Drawing, reasons: &[Reason]) -> Marks {
    let mut marks = Marks::default();
    for reason in reasons {
        reason.rus.iter().for_each(|ru| marks.add_node(drawing, ru, Tone::Bad));
        reason.limits.iter().for_each(|limit| marks.add_limit(drawing, limit, Tone::Warn));
    }
    marks
}

/// What it would change, and the nodes that it would build on.
fn marks_of_repair(drawing: &Drawing, repair: &Repair) -> Marks {
    let mut marks = Marks::default();
    repair.changes.iter().for_each(|change| marks.add_limit(drawing, &change.limit, Tone::Good));
    let ends = repair.new_links.iter().flat_map(|link| [&link.a, &link.b]);
    ends.for_each(|end| marks.add_node(drawing, end, Tone::Good));
    marks
}
