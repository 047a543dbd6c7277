//! The page: yew components that draw the state and send edits, and compute nothing of the model.

mod browser;
mod host;
mod job;
mod map;
mod results;
mod searcher;
mod shell;
mod state;
mod store;
mod widgets;

// Editing, saving and sharing.
mod documents;
mod downloads;
mod inspector;
mod share;

// Import.
mod import;

// Explanations and the classroom.
mod classroom;
mod explain;

// Failures and routes, and real switches.
mod guarantee;
mod survival;

// Studies.
mod studies;

use crate::formats::numbers as format;

/// Starts the page.
pub fn run() {
    if let Some(root) = browser::document().get_element_by_id("app") {
        yew::Renderer::<shell::App>::with_root(root).render();
    }
}
