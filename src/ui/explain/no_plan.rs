//! Why there is no plan, and the repairs that give one.

use std::rc::Rc;

use yew::prelude::*;

use super::{prose, with_terms};
use crate::explain::changed;
use crate::plan::{Plan, Reason, Repair, Status};
use crate::scenario::Scenario;
use crate::scenario::edit::Edit;
use crate::ui::format::count;
use crate::ui::job::use_job;
use crate::ui::map::use_marks;
use crate::ui::state::{Marks, Phase, Same, State, Tone};
use crate::ui::store::use_store;
use crate::ui::widgets::Button;
use crate::worker::{Diagnose, JobEvent};

/// More reasons than this would push the repairs out of sight.
const MOST_TOLD: usize = 2;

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
    let plan = store.plan.as_ref().filter(|plan| plan.status == Status::Infeasible);
    let mut marks = Marks::default();
    for reason in plan.iter().flat_map(|plan| &plan.reasons) {
        reason.rus.iter().for_each(|ru| marks.add_node(&store.drawing, ru, Tone::Bad));
        reason.limits.iter().for_each(|limit| marks.add_limit(&store.drawing, limit, Tone::Warn));
    }
    use_marks(marks);
    let Some(plan) = plan else { return Html::default() };
    let (first, rest) = plan.reasons.split_at(plan.reasons.len().min(MOST_TOLD));
    let told = |reason: &Reason| html! { <p class="note tone-bad">{ with_terms(&reason.text) }</p> };
    let offer = |repair: &Repair| {
        let changes = repair.changes.clone();
        let apply = store.action(move |state| {
            if state.edit(Edit::Replace(Box::new(changed(&state.scenario, &changes)))) {
                state.notify(Tone::Good, "Repair applied. Undo takes it back.");
            }
        });
        html! { <li class="repair"><p>{ prose(&repair.text) }</p><Button label="Apply" onclick={apply} /></li> }
    };
    html! {
        <section class="stack" aria-label="Why there is no plan">
            <h3>{ "Why there is no plan" }</h3>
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
                <ul class="plain-list stack">{ for plan.repairs.iter().map(offer) }</ul>
            } else if store.is_diagnosing {
                <p class="muted">{ if plan.reasons.is_empty() { "Narrowing it down…" } else { "Trying repairs…" } }</p>
            } else if plan.reasons.iter().any(|reason| reason.limits.is_empty()) {
                <p class="muted">{ "No higher limit mends this. Draw the link or the pool that is missing." }</p>
            } else if !plan.reasons.is_empty() {
                <p class="muted">{ "No higher capacity, rate or limit was seen to give a plan." }</p>
            }
        </section>
    }
}
