//! The one control that says how latency is worked out.

use yew::prelude::*;

use crate::scenario::LatencyModel;
use crate::scenario::edit::Edit;
use crate::ui::store::{Store, use_store};
use crate::ui::widgets::Button;

#[component]
pub(crate) fn LatencyChoice() -> Html {
    let store = use_store();
    let chosen = store.scenario.latency_model;
    if store.network.as_ref().is_none_or(|network| network.rus.is_empty()) && chosen == LatencyModel::Paper {
        return Html::default();
    }
    let choice = |model: LatencyModel| {
        let onchange = store.action(move |state| state.edit(Edit::SetLatencyModel(model)));
        html! {
            <label class="check">
                <input type="radio" name="latency-model" checked={model == chosen} {onchange} />{ model.title() }
            </label>
        }
    };
    html! {
        <section class="plan-choice latency-choice">
            <fieldset>
                <legend>{ "Latency" }</legend>
                { for LatencyModel::ALL.map(choice) }
            </fieldset>
            if chosen == LatencyModel::Frames {
                <p class="muted small">
                    { "Each latency is a proved upper bound. “Optimal” and “no plan” speak of the plans that this \
                       analysis can prove safe." }
                </p>
            }
        </section>
    }
}

pub(crate) fn guarantee_button(store: &Store) -> Html {
    let onclick = store.action(|state| {
        state.edit(Edit::SetLatencyModel(LatencyModel::Frames));
        if state.lesson.is_none() {
            state.show_results();
        }
    });
    html! { <Button label="Plan with the guarantee" {onclick} /> }
}
