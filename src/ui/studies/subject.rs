//! The plan that a study examines. It stands still while the search goes on improving the page's.

use yew::prelude::*;

use crate::plan::Status;
use crate::scenario::Scenario;
use crate::ui::state::{Phase, Planned, Same};
use crate::ui::store::use_store;
use crate::ui::widgets::Button;

/// The first plans of a search are soon bettered, and not worth a study.
const SETTLING_SECONDS: f64 = 1.0;

#[derive(Clone, PartialEq)]
pub(super) struct Subject {
    pub scenario: Same<Scenario>,
    pub planned: Same<Planned>,
}

/// The plan to study, if there is one, and a note on why there is none or that a better one is ready.
#[hook]
pub(super) fn use_subject() -> (Option<Subject>, Html) {
    let store = use_store();
    let held = use_mut_ref(|| None::<Subject>);
    let redraw = use_force_update();
    let best = store.current().filter(|planned| !planned.network.rus.is_empty());
    let best =
        best.map(|planned| Subject { scenario: Same::of(&store.scenario), planned: Same::of(planned) });
    let is_searching = store.search.phase == Phase::Running;
    let network = store.network.as_ref().map(Same::of);
    let kept = held.take().filter(|held| Some(Same::of(&held.planned.network)) == network);
    let subject =
        kept.or_else(|| best.clone().filter(|_| !is_searching || store.search.spent >= SETTLING_SECONDS));
    held.replace(subject.clone());

    let note = match (&subject, best) {
        (Some(subject), Some(best)) if subject.planned != best.planned => {
            let onclick = move |_| {
                held.replace(Some(best.clone()));
                redraw.force_update();
            };
            html! {
                <div class="note row spread">
                    { "The search has since found a better plan." }<Button label="Study that one" {onclick} />
                </div>
            }
        }
        (Some(_), _) => Html::default(),
        (None, _) => {
            let words = match &store.network {
                None => "Mend the network's faults first: this study needs a plan.",
                Some(network) if network.rus.is_empty() => "Add some RUs first: this study needs a plan.",
                _ if store.plan.as_ref().is_some_and(|plan| plan.status == Status::Infeasible) => {
                    "This network has no plan to study."
                }
                _ if is_searching => "Waiting for a plan…",
                _ => "The search stopped with no plan. Let it go on.",
            };
            html! { <p class="note">{ words }</p> }
        }
    };
    (subject, note)
}
