//! The quiet check of a plan made with the paper's formula. It speaks only where a limit could be passed.

use yew::prelude::*;

use super::guarantee_button;
use crate::scenario::Scenario;
use crate::study::worst_case::Risk;
use crate::ui::explain::prose;
use crate::ui::job::use_job;
use crate::ui::state::{FlowKey, PanelKind, Phase, Planned, Same};
use crate::ui::store::use_store;
use crate::worker::{CheckRisk, JobEvent};

#[component]
pub(crate) fn RiskNote() -> Html {
    let (store, job) = (use_store(), use_job());
    let found = use_state(|| None::<(Same<Planned>, Option<Risk>)>);
    // A plan that is still being bettered is not worth a warning.
    let is_settled = store.search.phase != Phase::Running;
    let planned =
        store.current().filter(|planned| is_settled && !planned.network.is_guaranteed()).map(Same::of);
    use_effect_with(planned.clone(), {
        let (scenario, found) = (store.scenario.clone(), found.setter());
        move |planned| {
            let Some(planned) = planned.clone() else { return };
            job.start(&CheckRisk(Scenario::clone(&scenario), planned.placement.clone()), move |event| {
                if let JobEvent::Done(risk) = event {
                    found.set(Some((planned.clone(), risk)));
                }
            });
        }
    });
    let checked = found.as_ref().filter(|(of, _)| Some(of) == planned.as_ref());
    let note = checked.and_then(|(_, risk)| risk.as_ref()).map(|risk| {
        let flow = FlowKey { ru: risk.ru.clone(), section: risk.section, direction: risk.direction };
        html! {
            <div class="note tone-warn small">
                <p>{ prose(&risk.to_string()) }</p>
                <div class="row">
                    { guarantee_button(&store) }
                    // The worst case is played with nothing failed.
                    if risk.after.is_none() {
                        <button type="button" class="link-button"
                            onclick={store.action(move |state| state.open_panel(PanelKind::WorstCase(flow.clone())))}>
                            { "Show the worst case" }
                        </button>
                    }
                </div>
            </div>
        }
    });
    html! {
        <div class="risk" aria-live="polite" aria-busy={(planned.is_some() && checked.is_none()).to_string()}>{ note }</div>
    }
}
