//! The two frames that a feature opens in: a modal dialog, and a panel beside the map.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement, HtmlElement};
use yew::prelude::*;

use super::{Icon, IconButton};
use crate::ui::browser::{document, focus};
use crate::ui::state::State;
use crate::ui::store::use_store;

#[derive(PartialEq, Properties)]
pub(crate) struct SheetProps {
    pub title: AttrValue,
    #[prop_or_default]
    pub wide: bool,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

fn contents(props: &SheetProps, close_label: &'static str, close: Callback<MouseEvent>) -> Html {
    html! {
        <>
            <div class="sheet-head">
                <h2>{ &props.title }</h2>
                <IconButton label={close_label} icon={Icon::CLOSE} onclick={close} />
            </div>
            <div class="sheet-body stack" tabindex="0">{ props.children.clone() }</div>
        </>
    }
}

/// Show it with [`State::open_dialog`]. An element inside with `data-autofocus` takes the focus.
#[component]
pub(crate) fn Dialog(props: &SheetProps) -> Html {
    let store = use_store();
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let opener = document().active_element().and_then(|opener| opener.dyn_into::<HtmlElement>().ok());
        if let Some(dialog) = node.cast::<HtmlDialogElement>() {
            dialog.show_modal().ok();
            let wanted = dialog.query_selector("[data-autofocus]").ok().flatten();
            wanted.map_or(dialog.into(), JsCast::unchecked_into::<HtmlElement>).focus().ok();
        }
        // The dialog is still modal while it is taken down, and nothing outside can take the focus.
        move || {
            wasm_bindgen_futures::spawn_local(async move {
                let lost = document().active_element().is_none_or(|active| active.tag_name() == "BODY");
                opener.filter(|_| lost).map(|opener| opener.focus());
            });
        }
    });
    let on_backdrop = store.callback(|state, event: PointerEvent| {
        if event.target_dyn_into::<Element>().is_some_and(|target| target.tag_name() == "DIALOG") {
            state.close_dialog();
        }
    });
    let class = classes!("dialog", props.wide.then_some("wide"), props.class.clone());
    html! {
        <dialog ref={node} {class} aria-label={&props.title} tabindex="-1"
            onclose={store.action(State::close_dialog)} onpointerdown={on_backdrop}>
            { contents(props, "Close", store.action(State::close_dialog)) }
        </dialog>
    }
}

/// Show it with [`State::open_panel`]. It takes the place of the results.
#[component]
pub(crate) fn Panel(props: &SheetProps) -> Html {
    let store = use_store();
    let node = use_node_ref();
    use_effect_with(node.clone(), focus);
    let class = classes!("panel", props.wide.then_some("wide"), props.class.clone());
    html! {
        <section ref={node} {class} aria-label={&props.title} tabindex="-1">
            { contents(props, "Close panel", store.action(State::close_panel)) }
        </section>
    }
}
