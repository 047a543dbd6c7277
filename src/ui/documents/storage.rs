//! The browser's storage, which may be full or forbidden.

use crate::formats::save::{SaveError, Storage};
use crate::ui::browser::window;

/// Names the document that was last open: in session storage for this tab, and in local storage
/// for a new one.
const LAST_OPEN: &str = "xhaul.last-open";

pub(super) struct Local;

fn local() -> Option<web_sys::Storage> {
    window().local_storage().ok()?
}

fn session() -> Option<web_sys::Storage> {
    window().session_storage().ok()?
}

impl Storage for Local {
    fn keys(&self) -> Vec<String> {
        let Some(storage) = local() else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?).collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        local()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> Result<(), SaveError> {
        local().ok_or(SaveError::Forbidden)?.set_item(key, value).map_err(|error| {
            let name = js_sys::Reflect::get(&error, &"name".into()).ok().and_then(|name| name.as_string());
            if name.as_deref() == Some("QuotaExceededError") { SaveError::Full } else { SaveError::Forbidden }
        })
    }

    fn remove(&self, key: &str) {
        local().map(|storage| storage.remove_item(key));
    }
}

/// The ids of the documents that were last open, this tab's first.
pub(super) fn last_open() -> impl Iterator<Item = String> {
    [session(), local()].into_iter().filter_map(|storage| storage?.get_item(LAST_OPEN).ok()?)
}

pub(super) fn set_last_open(id: &str) {
    for storage in [session(), local()].into_iter().flatten() {
        // Without it a reload falls back on the latest save.
        storage.set_item(LAST_OPEN, id).ok();
    }
}

pub(super) fn fresh_id() -> String {
    format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * f64::from(u32::MAX)) as u32)
}
