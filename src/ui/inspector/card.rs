//! The card, docked under the results, that names the selection and offers what can be done with it.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::Inspector;
use crate::scenario::Kind;
use crate::scenario::edit::{Edit, Selection};
use crate::ui::browser::focus_map;
use crate::ui::explain::{SelectionOffers, prose};
use crate::ui::map::{LINK, describe_selection, kind_icon};
use crate::ui::state::{DialogKind, State};
use crate::ui::store::{Store, use_store};
use crate::ui::survival::AfterLoss;
use crate::ui::widgets::{Button, Icon, IconButton};

/// How many RUs "Add RUs here" offers at first: the paper's mean on RING-10.
const USUAL_RUS: usize = 4;

#[component]
pub(crate) fn SelectionCard() -> Html {
    let store = use_store();
    let rus = use_state(|| USUAL_RUS.to_string());
    let nodes = &store.selection.nodes;
    if store.selection.is_empty() {
        return Html::default();
    }
    let (title, lines) = describe_selection(&store);
    // These take the card away, and the focus must not go with it.
    let leaving = |change: fn(&mut State)| store.action(change).reform(|_| focus_map());
    html! {
        <section class="dock selection-card" aria-label="Selection">
            <div class="sheet-head">
                <h2 aria-live="polite">{ title }</h2>
                <div class="card-actions" role="group" aria-label="Actions">
                    if let Some(node) = store.only_node() {
                        <IconButton label="Rename" shortcut="F2" icon={Icon::PENCIL}
                            onclick={store.action(move |state| state.map.renaming = Some(node))} />
                        <IconButton label="Link to…" icon={LINK}
                            onclick={store.action(move |state| state.open_dialog(DialogKind::LinkFrom(node)))} />
                    }
                    if nodes.len() == 2 {
                        <IconButton label="Link these two" shortcut="L" icon={LINK} onclick={leaving(State::link_selection)} />
                    }
                    if !nodes.is_empty() {
                        <IconButton label="Duplicate" shortcut="Ctrl D" icon={Icon::COPY} onclick={store.action(State::duplicate_selection)} />
                    }
                    <IconButton label="Delete" shortcut="Delete" icon={Icon::TRASH} onclick={leaving(State::delete_selection)} />
                </div>
                <IconButton label="Clear selection" shortcut="Esc" icon={Icon::CLOSE}
                    onclick={leaving(|state| state.select(Selection::default()))} />
            </div>
            <div class="sheet-body stack">
                <div class="card-lines" aria-live="polite">for line in &lines { <p>{ prose(line) }</p> }</div>
                <AfterLoss />
                { additions(&store, &rus).unwrap_or_default() }
                <Inspector />
                <SelectionOffers />
            </div>
        </section>
    }
}

fn additions(store: &Store, rus: &UseStateHandle<String>) -> Option<Html> {
    let to = *store
        .selected_switches()
        .first()
        .filter(|_| store.selected_switches().len() == store.selection.nodes.len())?;
    let has_dc = store.scenario.nodes.iter().any(|node| node.kind == Kind::Dc);
    let attach = |kind, count| store.action(move |state| state.attach_to_selection(kind, count));
    let typed = rus.setter();
    let oninput =
        move |event: InputEvent| typed.set(event.target_unchecked_into::<HtmlInputElement>().value());
    Some(html! {
        <div class="additions">
            <Button label="Add RUs here" icon={kind_icon(Kind::Ru)} onclick={attach(Kind::Ru, rus.parse().unwrap_or(0))} />
            <input type="number" min="1" aria-label="RUs to add" value={rus.to_string()} {oninput} />
            <Button label="Add a pool here" icon={kind_icon(Kind::Pool)} onclick={attach(Kind::Pool, 1)} />
            <Button label={if has_dc { "Add another DC" } else { "Add the DC here" }} icon={kind_icon(Kind::Dc)}
                onclick={store.action(move |state| state.edit(Edit::Attach { kind: Kind::Dc, to, count: 1 }))} />
        </div>
    })
}
