//! What every reader is given, and what it gives back.

use std::rc::Rc;

use super::super::geo::Crs;
use super::super::notes::{Fallible, Notes};
use super::super::options::Options;
use super::super::report::Setting;
use super::super::table::Table;
use crate::formats::text;
use crate::scenario::Scenario;

/// What one file holds.
#[derive(Default)]
pub(crate) struct Contents {
    pub format: &'static str,
    /// The network's name, where the file gives one.
    pub name: String,
    pub tables: Vec<Table>,
    /// One of our own files, which needs no tables.
    pub scenario: Option<Scenario>,
    /// It points to other files that came with it, so it may hold nothing itself.
    pub is_index: bool,
}

impl Contents {
    pub fn new(format: &'static str, name: &str, tables: impl IntoIterator<Item = Table>) -> Self {
        Self { format, name: name.trim().to_owned(), tables: tables.into_iter().collect(), ..Self::default() }
    }
}

/// What a reader needs beside the text.
pub(super) struct Context<'a> {
    pub file: &'a str,
    /// The names of all the files that came together.
    pub all_files: &'a [String],
    pub options: &'a Options,
    pub notes: &'a mut Notes,
}

impl Context<'_> {
    pub fn decode(&mut self, bytes: &[u8]) -> Fallible<String> {
        let decoded = text::decode_as(bytes, self.options.encoding.as_deref())?;
        if let Some(guess) = decoded.guess {
            self.notes.guess(Setting::Encoding, format!("{}: {guess}", self.file));
        }
        Ok(decoded.text)
    }

    /// The coordinate system that the file declares. The user's word serves for one that is not known.
    pub fn declared(&self, definition: &str) -> Fallible<Option<Rc<Crs>>> {
        match Crs::parse(definition) {
            Err(_) if self.options.crs.is_some() => Ok(None),
            found => found.map(|crs| Some(Rc::new(crs))),
        }
    }

    pub fn warn(&mut self, text: Option<String>) {
        text.into_iter().for_each(|text| self.notes.warn(format!("{}: {text}", self.file)));
    }
}

/// Puts a pair such as `(1.5, 2)` or `1.5 2`, as NetworkX and Graphviz write `pos`, under x and y.
pub(super) fn put_position(table: &mut Table, pair: &str) {
    let parts = pair.split(|letter: char| letter.is_whitespace() || "()[],!".contains(letter));
    for (axis, part) in ["x", "y"].into_iter().zip(parts.filter(|part| !part.is_empty())) {
        table.put(axis, part);
    }
}
