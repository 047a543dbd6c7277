//! The one control that says what a plan must survive, and what follows from it.

use yew::prelude::*;

use super::price::PriceNote;
use crate::scenario::Hazard;
use crate::scenario::edit::Edit;
use crate::ui::explain::prose;
use crate::ui::format::count;
use crate::ui::store::use_store;
use crate::words::named;

const CHOICES: [(Hazard, &str); 3] =
    [(Hazard::Links, "a link is cut"), (Hazard::Pools, "a pool fails"), (Hazard::Fades, "it rains")];
/// More failures that cut RUs off than this are folded away.
const MOST_SHOWN: usize = 2;

#[component]
pub(crate) fn Protection() -> Html {
    let store = use_store();
    let scenario = &store.scenario;
    if store.network.as_ref().is_none_or(|network| network.rus.is_empty()) && scenario.survive.is_empty() {
        return Html::default();
    }
    let choice = |(hazard, words): (Hazard, &'static str)| {
        let is_on = scenario.survive.contains(&hazard);
        let onchange = store.action(move |state| state.edit(Edit::Survive(hazard, !is_on)));
        html! { <label class="check"><input type="checkbox" checked={is_on} {onchange} />{ words }</label> }
    };
    let has_no_fade = scenario.survive.contains(&Hazard::Fades)
        && scenario.links.iter().all(|link| link.faded_gbps.is_none());
    let unprotected: Vec<&String> =
        scenario.unprotected.iter().filter(|_| !scenario.survive.is_empty()).collect();
    let cut_off =
        store.plan.as_ref().filter(|plan| plan.pools.is_some()).map_or(&[][..], |plan| &plan.cut_off);
    let notes = html! { for note in cut_off { <p>{ prose(&note.to_string()) }</p> } };
    html! {
        <section class="plan-choice protection">
            <fieldset>
                <legend>{ "Keep working when" }</legend>
                { for CHOICES.map(choice) }
            </fieldset>
            if !scenario.survive.is_empty() { <PriceNote /> }
            if has_no_fade {
                <p class="muted small">{ "No link slows down in rain yet. Select one, and give it a rate in rain." }</p>
            }
            if !unprotected.is_empty() {
                <p class="muted small">{ prose(&format!("Left unprotected: {}.", named("cluster", &unprotected))) }</p>
            }
            if cut_off.len() > MOST_SHOWN {
                <details class="note tone-warn small cut-off">
                    <summary>{ format!("{} cut RUs off, whatever the plan", count(cut_off.len(), "failure")) }</summary>
                    { notes }
                </details>
            } else if !cut_off.is_empty() {
                <div class="note tone-warn small cut-off">{ notes }</div>
            }
        </section>
    }
}
