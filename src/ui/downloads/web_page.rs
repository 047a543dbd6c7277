//! The planner, the open network and its plan, as one file that opens anywhere.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::ui::browser::{download_blob, file_name};
use crate::ui::host::web_page;
use crate::ui::store::use_store;
use crate::ui::widgets::{Button, Icon};

#[derive(PartialEq, Properties)]
pub(crate) struct WebPageProps {
    /// How the file opens, as for a link. A lesson or a challenge gives no plan away.
    #[prop_or_default]
    pub mode: Option<AttrValue>,
}

#[component]
pub(crate) fn WebPageButton(props: &WebPageProps) -> Html {
    let store = use_store();
    let is_packing = use_state(|| false);
    let failure = use_state(|| None::<String>);
    let onclick = {
        let (mode, is_packing, failure) = (props.mode.clone(), is_packing.setter(), failure.setter());
        move |_| {
            let state = store.now();
            let fragment = state.link_fragment(mode.as_deref(), mode.is_none());
            let name = file_name(&state.scenario.name, ".html");
            let (is_packing, failure) = (is_packing.clone(), failure.clone());
            is_packing.set(true);
            spawn_local(async move {
                failure.set(web_page(&fragment).await.map(|page| download_blob(&name, &page)).err());
                is_packing.set(false);
            });
        }
    };
    let inside = if props.mode.is_none() { "this network and its plan" } else { "this network" };
    html! {
        <>
            <div class="row">
                <Button label="Download as a web page" icon={Icon::DOWNLOAD} disabled={*is_packing} {onclick} />
                <span class="muted small">{ format!("One file with {inside}. It opens offline.") }</span>
            </div>
            if let Some(cause) = &*failure {
                <p class="note tone-bad" role="alert">
                    { format!("The web page was not made ({cause}). Check your connection, reload, and try again.") }
                </p>
            }
        </>
    }
}
