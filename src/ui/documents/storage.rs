//! The browser's storage, which may be full or forbidden.

use crate::formats::save::{SaveError, Storage};
use crate::ui::browser::Shelf;

/// Names the document that was last open: in session storage for this tab, and in local storage
/// for a new one.
const LAST_OPEN: &str = "xhaul.last-open";

pub(super) struct Local;

impl Storage for Local {
    fn keys(&self) -> Vec<String> {
        let Some(storage) = Shelf::Browser.storage() else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?).collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        Shelf::Browser.storage()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> Result<(), SaveError> {
        Shelf::Browser.storage().ok_or(SaveError::Forbidden)?.set_item(key, value).map_err(|error| {
            let name = js_sys::Reflect::get(&error, &"name".into()).ok().and_then(|name| name.as_string());
            if name.as_deref() == Some("QuotaExceededError") { SaveError::Full } else { SaveError::Forbidden }
        })
    }

    fn remove(&self, key: &str) {
        Shelf::Browser.storage().map(|storage| storage.remove_item(key));
    }
}

/// The ids of the documents that were last open, this tab's first.
pub(super) fn last_open() -> impl Iterator<Item = String> {
    [Shelf::Tab, Shelf::Browser].into_iter().filter_map(|shelf| shelf.get(LAST_OPEN))
}

pub(super) fn set_last_open(id: &str) {
    for shelf in [Shelf::Tab, Shelf::Browser] {
        // Without it a reload falls back on the latest save.
        shelf.put(LAST_OPEN, id);
    }
}

pub(super) fn fresh_id() -> String {
    format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * f64::from(u32::MAX)) as u32)
}
