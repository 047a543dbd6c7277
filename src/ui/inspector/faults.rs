//! What keeps the network from being planned. Each fault leads to its field.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use crate::scenario::edit::Selection;
use crate::scenario::{Fault, Kind, Place};
use crate::ui::browser::document;
use crate::ui::format::count;
use crate::ui::state::{PanelKind, State, Tool, WantedField};
use crate::ui::store::use_store;
use crate::ui::widgets::Icon;
use crate::words::capitalised;

const MOST_LISTED: usize = 100;

#[component]
pub(crate) fn FaultList() -> Html {
    let store = use_store();
    if store.faults.is_empty() || store.scenario.nodes.is_empty() && store.faults.len() == 1 {
        return Html::default();
    }
    let item = |fault: &Fault| {
        let (text, fault) = (wording(fault, &store), fault.clone());
        let onclick = store.action(move |state| lead_to(&fault, state));
        html! { <li><button type="button" class="note tone-warn" {onclick}>{ Icon::WARNING.view() }<span>{ text }</span></button></li> }
    };
    html! {
        <ul class="fault-list" aria-label="Faults">
            { for store.faults.iter().take(MOST_LISTED).map(item) }
            if store.faults.len() > MOST_LISTED {
                <li class="muted">{ format!("And {}.", count(store.faults.len() - MOST_LISTED, "more fault")) }</li>
            }
        </ul>
    }
}

fn lacks_dc(fault: &Fault, state: &State) -> bool {
    fault.place == Place::Whole && state.scenario.nodes.iter().all(|node| node.kind != Kind::Dc)
}

/// A message is written for files, with their keys and ids between backticks.
fn wording(fault: &Fault, state: &State) -> Html {
    if lacks_dc(fault, state) {
        return html! { <>{ "The network needs a data centre (DC). " }<b>{ "Add it to a switch." }</b></> };
    }
    let message = capitalised(&fault.message);
    let parts = message.split('`').enumerate();
    parts
        .map(|(at, part)| {
            if at % 2 == 1 {
                html! { <b>{ part }</b> }
            } else {
                part.into()
            }
        })
        .collect()
}

fn lead_to(fault: &Fault, state: &mut State) {
    let mut name = fault.key.clone();
    let holder = match &fault.place {
        Place::Node(node) => {
            state.reveal(Selection::node(*node));
            ".inspector"
        }
        Place::Link(link) => {
            state.reveal(Selection::link(*link));
            ".inspector"
        }
        Place::Whole => {
            if lacks_dc(fault, state) {
                state.select(Selection::default());
                state.map.take_tool(Tool::Add(Kind::Dc));
            }
            return focus_field(&WantedField { holder: "#map", name: None }).unwrap_or_default();
        }
        place => {
            if let Place::Pin(cluster) = place {
                name = Some(format!("pin {cluster}"));
            }
            state.open_panel(PanelKind::Settings(Some(place.clone())));
            ".settings"
        }
    };
    state.wanted_field = Some(WantedField { holder, name });
}

/// For the components that hold fields.
#[hook]
pub(super) fn use_wanted_field() {
    let store = use_store();
    use_effect_with(store.wanted_field.clone(), move |wanted| {
        if wanted.as_ref().and_then(focus_field).is_some() {
            store.update(|state| state.wanted_field = None);
        }
    });
}

/// Focuses the field of that name, or else the first.
fn focus_field(WantedField { holder, name }: &WantedField) -> Option<()> {
    let holder = document().query_selector(holder).ok()??;
    let list = holder.query_selector_all("[name]").ok()?;
    let fields: Vec<Element> = (0..list.length()).filter_map(|at| list.item(at)?.dyn_into().ok()).collect();
    let field = fields
        .iter()
        .find(|field| field.get_attribute("name") == *name)
        .or(fields.first())
        .unwrap_or(&holder);
    if let Ok(Some(details)) = field.closest("details") {
        details.set_attribute("open", "").ok()?;
    }
    field.dyn_ref::<HtmlInputElement>().map(HtmlInputElement::select);
    field.unchecked_ref::<HtmlElement>().focus().ok()
}
