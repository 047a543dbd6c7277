//! Presentation mode: the map alone, under its headline figures in large type.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::scenario::Section;
use crate::scenario::edit::Selection;
use crate::ui::browser::{document, focus};
use crate::ui::explain::with_terms;
use crate::ui::format::{cost, number, percent, short};
use crate::ui::results::headline;
use crate::ui::state::{Aim, Planned, State};
use crate::ui::store::use_store;
use crate::ui::widgets::{Icon, IconButton};

pub(super) fn begin(state: &mut State) {
    state.is_presenting = true;
    state.close_panel();
    state.select(Selection::default());
}

#[component]
pub(crate) fn Presentation() -> Html {
    let store = use_store();
    html! { if store.is_presenting { <Headlines /> } }
}

#[component]
fn Headlines() -> Html {
    let (store, node) = (use_store(), use_node_ref());
    let end = store.action(|state| state.is_presenting = false);
    use_effect_with((), {
        let (store, node, end) = (store.clone(), node.clone(), end.clone());
        move |()| {
            focus(&node);
            store.update(|state| state.map.aim(Aim::Fit));
            let listener = EventListener::new(&document(), "keydown", move |event| {
                if event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape") {
                    end.emit(());
                }
            });
            move || {
                drop(listener);
                store.update(|state| state.map.aim(Aim::Fit));
            }
        }
    });
    html! {
        <section class="presentation" aria-label="Presentation" ref={node} tabindex="-1">
            <div class="presentation-title">
                <h2>{ &store.scenario.name }</h2>
                <p aria-live="polite">{ headline(&store).0 }</p>
            </div>
            if let Some(planned) = store.current() { { headline_figures(planned, &[Section::Fronthaul]) } }
            <IconButton label="End the presentation" shortcut="Esc" icon={Icon::CLOSE} onclick={end.reform(drop)} />
        </section>
    }
}

/// The plan's main figures, with the worst latency of each of `sections` that has flows.
pub(super) fn headline_figures(planned: &Planned, sections: &[Section]) -> Html {
    let evaluation = &planned.evaluation;
    let worst = sections.iter().filter_map(|&section| evaluation.worst(section)).map(|flow| {
        let limit = format!("of {} µs", short(flow.limit_us, 1));
        (format!("Worst {}", flow.section.name()), number(flow.latency_us(), 1), limit)
    });
    let main = [
        ("Pools in use".into(), evaluation.pools.to_string(), format!("of {}", planned.network.pools.len())),
        ("Total latency".into(), number(evaluation.latency_us, 1), "µs".into()),
        ("DU with CU".into(), percent(evaluation.together_share), String::new()),
    ];
    let paid = planned.network.costs_differ.then(|| ("Cost".into(), cost(evaluation.cost), String::new()));
    html! {
        <dl class="headlines">
            for (name, value, unit) in paid.into_iter().chain(main).chain(worst) {
                <div><dt>{ with_terms(&name) }</dt><dd><strong>{ value }</strong>{ " " }{ unit }</dd></div>
            }
        </dl>
    }
}
