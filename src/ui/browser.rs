//! Small services of the browser: focus, scrolling, downloads and the file picker.

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, BlobPropertyBag, Document, Element, File, FileList, HtmlAnchorElement, HtmlElement,
    HtmlInputElement, Url, Window,
};
use yew::NodeRef;

use crate::spelling::lowercase;

pub(crate) fn window() -> Window {
    web_sys::window().expect_throw("the page runs in a window")
}

pub(crate) fn document() -> Document {
    window().document().expect_throw("the window has a document")
}

/// Where to keep what is no harm to lose. Storage may be full or forbidden, and then nothing is kept.
#[derive(Clone, Copy)]
pub(crate) enum Shelf {
    /// Outlasts a reload of this tab.
    Tab,
    Browser,
}

impl Shelf {
    pub fn storage(self) -> Option<web_sys::Storage> {
        match self {
            // Frames of one page share their storage, and would open each other's networks.
            _ if super::host::is_embedded() => None,
            Self::Tab => window().session_storage().ok()?,
            Self::Browser => window().local_storage().ok()?,
        }
    }

    pub fn get(self, key: &str) -> Option<String> {
        self.storage()?.get_item(key).ok()?
    }

    /// True if it is kept. If not, no older value stays in its place.
    pub fn put(self, key: &str, value: &str) -> bool {
        self.storage()
            .is_some_and(|storage| storage.set_item(key, value).map_err(|_| storage.remove_item(key)).is_ok())
    }
}

pub(crate) fn focus(node: &NodeRef) {
    node.cast::<HtmlElement>().map(|element| element.focus());
}

pub(crate) fn focus_map() {
    document().get_element_by_id("map").map(|map| map.unchecked_into::<HtmlElement>().focus());
}

/// Moves the focus to the next or the previous element within `root` that matches `selector`.
pub(crate) fn step_focus(root: &Element, selector: &str, step: i32) {
    let Ok(items) = root.query_selector_all(selector) else { return };
    let active = document().active_element().map(web_sys::Node::from);
    let at = (0..items.length()).find(|&at| items.item(at) == active);
    let next = at.map_or(0, |at| (at as i32 + step).rem_euclid(items.length() as i32));
    items.item(next as u32).map(|item| item.unchecked_into::<HtmlElement>().focus());
}

/// Scrolls the table and the panel that hold `element` just far enough to show it. The results stay
/// as they are unless the user is working in them.
pub(crate) fn scroll_into_view(element: &Element) {
    for holder in [".table-scroll", ".study-table", ".sheet-body:not(.results)", ".results:focus-within"]
        .into_iter()
        .filter_map(|holder| element.closest(holder).ok()?)
    {
        let (inner, outer) = (element.get_bounding_client_rect(), holder.get_bounding_client_rect());
        // A row's height is left above it for the table's head.
        let above = (inner.top() - inner.height() - outer.top()).min(0.0);
        holder.scroll_by_with_x_and_y(0.0, above + (inner.bottom() + 8.0 - outer.bottom()).max(0.0));
    }
}

/// Whether the event's target takes typed text, so that keys and the clipboard belong to it.
pub(crate) fn is_typing(event: &web_sys::Event) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.matches("input, textarea, select").unwrap_or_default())
}

/// Whether the user has marked some of the page's text, which a copy should then take.
pub(crate) fn has_marked_text() -> bool {
    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_name = getSelection)]
        fn marked() -> Option<js_sys::Object>;
    }
    marked().is_some_and(|marked| marked.to_string().length() > 0)
}

/// A file name from a scenario's name: `file_name("Ring, C = 2", "plan.json")` is `ring-c-2-plan.json`.
/// An ending that starts with a dot is joined directly.
pub(crate) fn file_name(scenario: &str, ending: &str) -> String {
    let words = scenario.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let stem: String = lowercase(&words.collect::<Vec<_>>().join("-")).chars().take(60).collect();
    let stem = if stem.is_empty() { "network" } else { &stem };
    format!("{stem}{}{ending}", if ending.starts_with('.') { "" } else { "-" })
}

pub(crate) fn download(name: &str, media_type: &str, contents: impl AsRef<[u8]>) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let parts = Array::of1(&Uint8Array::from(contents.as_ref()));
    if let Ok(blob) = Blob::new_with_u8_array_sequence_and_options(&parts, &options) {
        download_blob(name, &blob);
    }
}

pub(crate) fn download_blob(name: &str, blob: &Blob) {
    let Ok(url) = Url::create_object_url_with_blob(blob) else { return };
    let anchor: HtmlAnchorElement = document().create_element("a").unwrap_throw().unchecked_into();
    anchor.set_href(&url);
    anchor.set_download(name);
    anchor.click();
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&url))).forget();
}

pub(crate) fn files_of(list: Option<FileList>) -> Vec<File> {
    list.map(|list| (0..list.length()).filter_map(|at| list.item(at)).collect()).unwrap_or_default()
}

/// Shows the browser's file picker.
pub(crate) fn pick_files(on_pick: impl FnOnce(Vec<File>) + 'static) {
    let input: HtmlInputElement = document().create_element("input").unwrap_throw().unchecked_into();
    input.set_type("file");
    input.set_multiple(true);
    let picked = input.clone();
    EventListener::once(&input, "change", move |_| on_pick(files_of(picked.files()))).forget();
    input.click();
}
