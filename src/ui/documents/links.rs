//! Opening share links.

use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::show_list;
use crate::formats::link::{self, LinkError};
use crate::ui::browser::window;
use crate::ui::state::State;
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Dialog};

/// The address's fragment, if it has one.
pub(super) fn in_address() -> Option<String> {
    window().location().hash().ok().filter(|fragment| !fragment.is_empty())
}

pub(super) fn clear_address() {
    if let (Some(_), Ok(address), Ok(history)) =
        (in_address(), window().location().href(), window().history())
    {
        history.replace_state_with_url(&JsValue::NULL, "", Some(&link::join(&address, ""))).ok();
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct BadLinkProps {
    pub cause: LinkError,
}

#[component]
pub(crate) fn BadLinkDialog(props: &BadLinkProps) -> Html {
    let store = use_store();
    html! {
        <Dialog title="The link was not opened">
            <p role="alert">{ props.cause.to_string() }</p>
            <p class="muted">{ "Nothing of your own has changed." }</p>
            <div class="row end">
                if props.cause == LinkError::Newer {
                    <Button label="Reload to update" onclick={|_| drop(window().location().reload())} />
                }
                <Button label="Saved networks" onclick={store.action(show_list)} />
                <Button label="OK" class="primary" onclick={store.action(State::close_dialog)} />
            </div>
        </Dialog>
    }
}
