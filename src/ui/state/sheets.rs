//! The panels and dialogs that may be open, by name. `ui/shell/sheets.rs` draws them.

use crate::explain::lessons::LESSONS;
use crate::formats::link::LinkError;
use crate::scenario::Place;

/// The modes of a share link. Links are kept for ever, so these never change.
const CHALLENGE_MODE: &str = "beat";
const LESSON_MODE: &str = "lesson-";

/// What stands beside the map in place of the results.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PanelKind {
    Tables,
    /// Profiles, physics and pins, with what to show first.
    Settings(Place),
    WhatIf,
    Sweeps,
    Failures,
    Packets,
    /// By its place in [`LESSONS`].
    Lesson(usize),
    Challenge,
}

impl PanelKind {
    /// The panel that a link's mode asks for.
    pub fn of_mode(mode: &str) -> Option<Self> {
        match mode.strip_prefix(LESSON_MODE) {
            Some(id) => LESSONS.iter().position(|lesson| lesson.id == id).map(Self::Lesson),
            None => (mode == CHALLENGE_MODE).then_some(Self::Challenge),
        }
    }

    /// The mode of a link that opens this panel. A panel that has one belongs to its document.
    pub fn mode(&self) -> Option<String> {
        match *self {
            Self::Lesson(number) => Some(format!("{LESSON_MODE}{}", LESSONS[number].id)),
            Self::Challenge => Some(CHALLENGE_MODE.into()),
            _ => None,
        }
    }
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
