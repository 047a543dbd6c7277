//! Files that are picked, dropped or pasted.

use gloo_events::{EventListener, EventListenerOptions};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DataTransfer, File};
use yew::prelude::*;

use crate::formats::text::{MAX_BYTES, TOO_LARGE, decode};
use crate::scenario::Scenario;
use crate::ui::browser::{document, files_of};
use crate::ui::state::{Store, use_store};
use crate::ui::widgets::Tone;

pub(crate) async fn read_file(file: &File) -> Result<Vec<u8>, String> {
    if file.size() > MAX_BYTES as f64 {
        return Err(TOO_LARGE.to_owned());
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| "it could not be read")?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// Opens a scenario file as a new document. If it cannot be read, the open one stays as it is.
pub(crate) fn open_files(store: &Store, files: Vec<File>) {
    let (store, Some(file)) = (store.clone(), files.into_iter().next()) else { return };
    spawn_local(async move {
        let decoded =
            read_file(&file).await.and_then(|bytes| decode(&bytes).map(|decoded| decoded.text.to_string()));
        let scenario =
            decoded.and_then(|text| Scenario::draft_from_json(&text).map_err(|faults| faults.to_string()));
        store.update(|state| match scenario {
            Ok(scenario) => state.open(scenario),
            Err(cause) => state.notify(Tone::Bad, format!("{} was not opened:\n{cause}", file.name())),
        });
    });
}

/// Takes what is pasted outside any field. False if it is nothing that the page can use.
pub(crate) fn open_pasted(store: &Store, data: &DataTransfer) -> bool {
    let text = data.get_data("text/plain").unwrap_or_default();
    if crate::formats::link::is_link(&text) && text.contains("#v") {
        store.update(|state| crate::ui::documents::open_link(state, &text));
        return true;
    }
    if let Ok(clip) = Scenario::draft_from_json(&text) {
        store.update(|state| state.paste(clip));
        return true;
    }
    let files = files_of(data.files());
    let has_files = !files.is_empty();
    open_files(store, files);
    has_files
}

/// Lets files be dropped anywhere on the page.
#[component]
pub(super) fn DropZone() -> Html {
    let store = use_store();
    let is_over = use_state_eq(|| false);
    let set_over = is_over.setter();
    use_effect_with((), move |()| {
        let listeners = ["dragover", "dragleave", "drop"].map(|name| {
            let (store, set_over) = (store.clone(), set_over.clone());
            EventListener::new_with_options(
                &document(),
                name,
                EventListenerOptions::enable_prevent_default(),
                move |event| {
                    let data = event.dyn_ref::<DragEvent>().and_then(DragEvent::data_transfer);
                    let Some(data) = data.filter(|data| data.types().includes(&"Files".into(), 0)) else {
                        return;
                    };
                    set_over.set(name == "dragover");
                    if name == "drop" && !event.default_prevented() {
                        open_files(&store, files_of(data.files()));
                    }
                    event.prevent_default();
                },
            )
        });
        move || drop(listeners)
    });
    html! { if *is_over { <div class="drop-zone"><p class="island">{ "Drop the file to open it" }</p></div> } }
}
