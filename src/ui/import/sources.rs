//! The files of an import: picked, dropped or pasted.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, DataTransfer, File, HtmlTextAreaElement};
use yew::prelude::*;

use super::INBOX;
use super::form::Form;
use crate::formats::text::{MAX_BYTES, TOO_LARGE};
use crate::ui::browser::{document, files_of, is_typing, pick_files};
use crate::ui::state::Tone;
use crate::ui::store::Store;
use crate::ui::widgets::{Button, Icon, IconButton};
use crate::worker::{Import, Upload};

/// Reads the files and hands them on, or tells the user which could not be read.
pub(crate) fn uploads(store: &Store, files: Vec<File>, then: impl FnOnce(Vec<Upload>) + 'static) {
    let store = store.clone();
    spawn_local(async move {
        let mut read = Vec::new();
        for file in files {
            let buffer = match file.size() > MAX_BYTES as f64 {
                true => Err(TOO_LARGE),
                false => JsFuture::from(file.array_buffer()).await.map_err(|_| "it could not be read"),
            };
            match buffer {
                Ok(buffer) => read.push(Upload { name: file.name(), bytes: Uint8Array::new(&buffer) }),
                Err(cause) => {
                    return store.update(|state| {
                        state.notify(Tone::Bad, format!("{} was not opened: {cause}.", file.name()))
                    });
                }
            }
        }
        if !read.is_empty() {
            then(read);
        }
    });
}

pub(super) fn from_text(name: &str, text: &str) -> Upload {
    Upload { name: name.into(), bytes: text.as_bytes().into() }
}

/// The clipboard's text, if it is more than a word or a sentence.
pub(crate) fn pasted(data: &DataTransfer) -> Option<Upload> {
    let text = data.get_data("text/plain").unwrap_or_default();
    let is_data = text.trim().contains(['\n', '\r', '\t']) || text.trim_start().starts_with(['{', '<']);
    is_data.then(|| from_text("Pasted text", &text))
}

/// A file given again takes the place of its earlier self, as when it has been mended.
fn add(wish: &mut Import, uploads: Vec<Upload>) {
    for upload in uploads {
        wish.files.retain(|known| known.name != upload.name);
        wish.files.push(upload);
    }
}

fn add_files(store: &Store, form: &Form, files: Vec<File>) {
    let form = form.clone();
    uploads(store, files, move |uploads| form.change(|wish| add(wish, uploads)));
}

/// While the dialog is open, what is dropped or pasted joins its files.
#[hook]
pub(super) fn use_drop_and_paste(store: &Store, form: &Form) {
    let (store, form) = (store.clone(), form.clone());
    use_effect_with((), move |()| {
        let listeners = ["drop", "paste"].map(|name| {
            let (store, form) = (store.clone(), form.clone());
            let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
            EventListener::new_with_options(&document(), name, options, move |event| {
                let in_field = is_typing(event) && !form.now().files.is_empty();
                let data = match event.dyn_ref::<DragEvent>() {
                    Some(drop) => drop.data_transfer(),
                    None => event.unchecked_ref::<ClipboardEvent>().clipboard_data().filter(|_| !in_field),
                };
                let Some(data) = data else { return };
                // A spreadsheet puts a picture of its cells on the clipboard too, so text comes first.
                match pasted(&data).filter(|_| name == "paste") {
                    Some(upload) => form.change(|wish| {
                        let mut names = (2..).map(|number| format!("{} {number}", upload.name));
                        let is_free = |name: &String| wish.files.iter().all(|file| file.name != *name);
                        let name = Some(upload.name.clone()).filter(is_free).or_else(|| names.find(is_free));
                        wish.files.push(Upload { name: name.unwrap_or_default(), bytes: upload.bytes });
                    }),
                    None => add_files(&store, &form, files_of(data.files())),
                }
                event.prevent_default();
            })
        });
        move || drop(listeners)
    });
}

fn pick(store: &Store, form: &Form) -> Callback<MouseEvent> {
    let (store, form) = (store.clone(), form.clone());
    Callback::from(move |_| {
        let (store, form) = (store.clone(), form.clone());
        pick_files(move |files| add_files(&store, &form, files));
    })
}

pub(super) fn invitation(store: &Store, form: &Form) -> Html {
    let typed = form.on(|wish, event: Event| {
        let text = event.target_unchecked_into::<HtmlTextAreaElement>().value();
        wish.files.extend((!text.trim().is_empty()).then(|| from_text("Typed text", &text)));
    });
    html! {
        <>
            <div class="import-invitation stack">
                { INBOX.view() }
                <p>{ "Drop the files of one network here" }</p>
                <Button label="Choose files…" class="primary" onclick={pick(store, form)} />
            </div>
            <label class="field">
                <span class="field-label">{ "Or paste cells from a spreadsheet" }</span>
                <textarea rows="3" onchange={typed} placeholder={"From\tTo\tLength (km)\nNorth\tCentre\t3.5"} />
            </label>
            <p class="muted small">
                { "Tables of links, nodes or sites (CSV, Excel, ods), shapefiles, GeoPackage, GeoJSON, KML, Open Fibre, \
                   GML, GraphML, node-link JSON, SNDlib and Net2Plan, zipped or not. The files never leave this browser." }
            </p>
        </>
    }
}

pub(super) fn list(store: &Store, form: &Form) -> Html {
    let chip = |(index, file): (usize, &Upload)| {
        let remove = form.on(move |wish, _| drop(wish.files.remove(index)));
        html! {
            <span class="import-file">
                { Icon::FILE.view() }<span>{ &file.name }</span>
                <IconButton label={format!("Remove {}", file.name)} icon={Icon::CLOSE} onclick={remove} />
            </span>
        }
    };
    html! {
        <div class="row">
            <>{ for form.now().files.iter().enumerate().map(chip) }</>
            <Button label="Add files…" class="quiet" icon={Icon::PLUS} onclick={pick(store, form)} />
        </div>
    }
}
