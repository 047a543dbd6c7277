//! A box on the map in which a node's new id is typed.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::glyph::px;
use crate::scenario::edit::Edit;
use crate::ui::browser::focus_map;
use crate::ui::state::State;
use crate::ui::store::use_store;

#[component]
pub(super) fn RenameBox() -> Html {
    let store = use_store();
    let input = use_node_ref();
    let node = store.map.renaming.filter(|&node| node < store.scenario.nodes.len());
    // The id is put in once, as a redraw would otherwise undo the typing.
    use_effect_with(node.map(|node| store.scenario.nodes[node].id.clone()), {
        let input = input.clone();
        move |id| {
            if let Some((input, id)) = input.cast::<HtmlInputElement>().zip(id.as_ref()) {
                input.set_value(id);
                input.focus().ok();
                input.select();
            }
        }
    });
    let Some(node) = node else { return Html::default() };
    let onblur = store.callback(|state: &mut State, event: FocusEvent| {
        if let Some(node) = state.map.renaming.take() {
            state.edit(Edit::Rename { node, id: event.target_unchecked_into::<HtmlInputElement>().value() });
        }
    });
    let at = store.view().at(node);
    let onkeydown = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "Escape" => store.update(|state| state.map.renaming = None),
            "Enter" if !event.is_composing() => {}
            _ => return,
        }
        focus_map();
    };
    html! {
        <input ref={input} class="rename-box" aria-label="New id" autocomplete="off" spellcheck="false"
            style={format!("left:{}px;top:{}px", px(at.x), px(at.y))} {onblur} {onkeydown} />
    }
}
