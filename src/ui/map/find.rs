//! Finding a node by its id or its name: to go to it, or to link to it.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::glyph;
use crate::scenario::edit::{Edit, Selection};
use crate::scenario::{Node, Scenario};
use crate::spelling::lowercase;
use crate::ui::browser::focus_map;
use crate::ui::state::{Aim, Tool};
use crate::ui::store::use_store;
use crate::ui::widgets::Dialog;

const MOST_LISTED: usize = 8;

#[derive(PartialEq, Properties)]
pub(crate) struct FindProps {
    /// The node that the one found is linked to.
    #[prop_or_default]
    pub link_from: Option<usize>,
}

/// An exact match comes first, then ids and names that start with the text, then those that hold it.
fn matches(scenario: &Scenario, text: &str, except: Option<usize>) -> Vec<usize> {
    let text = lowercase(text.trim());
    let rank = |id: &str| id.find(&text).map(|at| (id != text, at > 0));
    let nodes = scenario.nodes.iter().enumerate().filter(|(index, _)| Some(*index) != except);
    let best =
        |node: &Node| [&node.id, node.label()].into_iter().filter_map(|word| rank(&lowercase(word))).min();
    let mut found: Vec<_> = nodes.filter_map(|(index, node)| Some((best(node)?, index))).collect();
    found.sort_unstable();
    found.into_iter().take(MOST_LISTED).map(|(_, node)| node).collect()
}

#[component]
pub(crate) fn FindDialog(&FindProps { link_from }: &FindProps) -> Html {
    let store = use_store();
    let (text, active) = (use_state(String::new), use_state(|| 0));
    let found = matches(&store.scenario, &text, link_from);
    let choose = store.callback(move |state, (node, adds): (usize, bool)| {
        state.close_dialog();
        match link_from {
            Some(from) => {
                state.map.take_tool(Tool::Select);
                state.edit(Edit::Connect(from, node));
            }
            None if adds => state.toggle(&Selection::node(node)),
            None => state.select(Selection::node(node)),
        }
        state.map.aim(if link_from.is_some() || adds { Aim::Show(vec![node]) } else { Aim::Visit(node) });
        wasm_bindgen_futures::spawn_local(async { focus_map() });
    });
    let oninput = {
        let (text, active) = (text.clone(), active.clone());
        move |event: InputEvent| {
            text.set(event.target_unchecked_into::<HtmlInputElement>().value());
            active.set(0);
        }
    };
    let onkeydown = {
        let (scenario, active, choose) = (store.scenario.clone(), active.clone(), choose.clone());
        move |event: KeyboardEvent| {
            // On a busy page the list may be some letters behind.
            let typed = event.target_unchecked_into::<HtmlInputElement>().value();
            let found = matches(&scenario, &typed, link_from);
            match (event.key().as_str(), found.get(*active)) {
                ("ArrowDown", Some(_)) => active.set((*active + 1) % found.len()),
                ("ArrowUp", Some(_)) => active.set((*active + found.len() - 1) % found.len()),
                ("Enter", Some(&node)) => choose.emit((node, event.shift_key())),
                _ => return,
            }
            event.prevent_default();
        }
    };
    let from = link_from.and_then(|from| store.scenario.nodes.get(from));
    html! {
        <Dialog title={from.map_or("Find a node".into(), |from| format!("Link {} to…", from.id))} class="find">
            <input type="text" role="combobox" aria-label="Node id or name" placeholder="Type an id or a name" autocomplete="off"
                aria-expanded={(!found.is_empty()).to_string()} aria-controls="found" data-autofocus=""
                aria-activedescendant={found.get(*active).map(|node| format!("found-{node}"))} {oninput} {onkeydown} />
            <div id="found" role="listbox" aria-label="Nodes found" hidden={found.is_empty()}>
                for (place, &node) in found.iter().enumerate() {
                    <button type="button" class="menu-item" role="option" tabindex="-1" id={format!("found-{node}")}
                        aria-selected={(place == *active).to_string()}
                        onclick={choose.reform(move |event: MouseEvent| (node, event.shift_key()))}>
                        { glyph::icon(store.scenario.nodes[node].kind).view() }
                        { &store.scenario.nodes[node].id }{ store.scenario.nodes[node].name.as_ref().map(|name| format!(" · {name}")) }
                        <small>{ glyph::name(store.scenario.nodes[node].kind) }</small>
                    </button>
                }
            </div>
            if found.is_empty() {
                <p class="muted">{ "No node has such an id or name." }</p>
            } else if link_from.is_none() {
                <p class="muted small wide-only"><kbd>{ "Shift Enter" }</kbd>{ "\u{a0}adds it to the selection." }</p>
            }
        </Dialog>
    }
}
