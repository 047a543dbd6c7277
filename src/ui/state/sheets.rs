//! The panels and dialogs that may be open, by name. `ui/shell/sheets.rs` draws them.

use serde::{Deserialize, Serialize};

use super::FlowKey;
use crate::formats::link::LinkError;
use crate::scenario::Place;

/// What stands beside the map in place of the results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum PanelKind {
    Tables,
    /// Profiles, physics and pins, with what to show first.
    Settings(#[serde(skip)] Option<Place>),
    WhatIf,
    Sweeps,
    Failures,
    Packets,
    WorstCase(FlowKey),
    Lesson,
    Challenge(Stage),
}

/// Whether the solver's plan has been revealed to the challenger, and if so whose plan shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Stage {
    Hidden,
    Yours,
    Solvers,
}

#[derive(Clone, PartialEq)]
pub(crate) enum DialogKind {
    Gallery,
    Generator,
    /// Its files' bytes are the browser's.
    #[cfg(feature = "browser")]
    Import(std::rc::Rc<crate::worker::Import>),
    Saved,
    BadLink(LinkError),
    Download,
    Milp,
    Report,
    /// With the link's mode.
    Share(Option<String>),
    BaseMap,
    Find,
    /// Finds the node to link this one to.
    LinkFrom(usize),
    Radio,
    Lessons,
    Keys,
    About,
}

/// A field that is to take the focus once it has been drawn.
#[derive(Clone, PartialEq)]
pub(crate) struct WantedField {
    /// A selector for what holds it.
    pub holder: &'static str,
    pub name: Option<String>,
}
