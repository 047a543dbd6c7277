//! Files that are picked, dropped or pasted.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, File};
use yew::prelude::*;

use crate::formats::import::is_scenario;
use crate::formats::text::{Decoded, decode};
use crate::scenario::Scenario;
use crate::ui::browser::{document, files_of, is_typing};
use crate::ui::import::{pasted, uploads};
use crate::ui::state::Tone;
use crate::ui::store::{Store, use_store};
use crate::worker::Upload;

/// Opens a scenario file as a new document, and shows other files in the import's preview. If they
/// cannot be read, the open document stays as it is.
pub(super) fn open_files(store: &Store, files: Vec<File>) {
    let later = store.clone();
    uploads(store, files, move |files| {
        later.update(|state| match as_scenario_file(&files) {
            None => state.start_import(files),
            Some(Decoded { text, guess }) => match Scenario::draft_from_json(&text) {
                Ok(scenario) => {
                    state.open(scenario);
                    guess.into_iter().for_each(|guess| state.notify(Tone::Warn, guess));
                }
                Err(faults) => {
                    state.notify(Tone::Bad, format!("{} was not opened:\n{faults}", files[0].name))
                }
            },
        });
    });
}

/// Most other files show by their opening that they are none, and are left for the worker to read.
fn as_scenario_file(files: &[Upload]) -> Option<Decoded> {
    let [file] = files else { return None };
    let opening = String::from_utf8_lossy(&file.bytes.subarray(0, 1024).to_vec()).into_owned();
    let may_be = opening.contains('{') && !opening.contains("\"features\"");
    may_be.then(|| decode(&file.bytes.to_vec()).ok())?.filter(|file| is_scenario(&file.text))
}

/// Takes what is pasted outside any field. False if it is nothing that the page can use.
fn open_pasted(store: &Store, data: &DataTransfer) -> bool {
    let text = data.get_data("text/plain").unwrap_or_default();
    if crate::formats::link::is_link(&text) && text.contains("#v") {
        store.update(|state| state.open_link(&text));
        return true;
    }
    if let Ok(clip) = Scenario::draft_from_json(&text) {
        store.update(|state| state.paste(clip));
        return true;
    }
    // A spreadsheet puts a picture of its cells on the clipboard too, so text comes first.
    if let Some(cells) = pasted(data) {
        store.update(|state| state.start_import(vec![cells]));
        return true;
    }
    let files = files_of(data.files());
    let has_files = !files.is_empty();
    open_files(store, files);
    has_files
}

#[hook]
pub(super) fn use_paste(store: &Store) {
    let store = store.clone();
    use_effect_with((), move |()| {
        let options = EventListenerOptions::enable_prevent_default();
        let listener = EventListener::new_with_options(&document(), "paste", options, move |event| {
            let is_ours = !event.default_prevented() && !is_typing(event) && store.now().dialog.is_none();
            let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data().filter(|_| is_ours);
            if data.is_some_and(|data| open_pasted(&store, &data)) {
                event.prevent_default();
            }
        });
        move || drop(listener)
    });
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
