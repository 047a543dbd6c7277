//! What an import tells the user: how it read the columns, what it assumed, and why it stopped.

use serde::{Deserialize, Serialize};

use super::{Holds, Role};
pub(super) use crate::scenario::quoted;
use crate::scenario::{MOST_NODES, Scenario};
use crate::words::counted;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Report {
    /// Known even where the import stops, so that the user can correct them.
    pub tables: Vec<TableView>,
    pub notes: Vec<Note>,
    /// What the files hold, before anything was added to make it plannable.
    pub found: Found,
    pub outcome: Result<Scenario, Problem>,
}

impl Report {
    pub fn stopped(cause: String) -> Self {
        Self { tables: Vec::new(), notes: Vec::new(), found: Found::default(), outcome: Err(cause.into()) }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Found {
    pub switches: usize,
    pub pools: usize,
    pub rus: usize,
    pub dcs: usize,
    pub links: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableView {
    /// The file's name, and the table's where it has one.
    pub title: String,
    /// The sheet's or layer's name, if the file has others.
    pub part: Option<String>,
    pub used: bool,
    pub is_sheet: bool,
    pub holds: Holds,
    pub rows: usize,
    pub columns: Vec<ColumnView>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnView {
    pub name: String,
    pub sample: String,
    pub role: Role,
    pub unit: Option<String>,
}

/// The option that corrects a guess or answers a question. Each front end has its own words for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Setting {
    Encoding,
    Decimal,
    LengthUnit,
    RateUnit,
    Plane,
    DefaultKm,
    Columns,
    Tables,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Note {
    pub text: String,
    /// A guess or a loss, which the user should check.
    pub warns: bool,
    pub setting: Option<Setting>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Problem {
    pub message: String,
    pub setting: Option<Setting>,
}

impl Problem {
    pub(super) fn asking(setting: Setting, message: String) -> Self {
        Self { message, setting: Some(setting) }
    }

    pub(super) fn at_line(line: usize, cause: impl std::fmt::Display) -> Self {
        format!("line {line}: {cause}").into()
    }

    pub(super) fn within(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl<T: Into<String>> From<T> for Problem {
    fn from(message: T) -> Self {
        Self { message: message.into(), setting: None }
    }
}

pub(super) type Fallible<T = ()> = Result<T, Problem>;

pub(super) fn too_many_nodes() -> String {
    format!("there are more nodes than the limit of {},000", MOST_NODES / 1000)
}

pub(super) const TOO_DEEP: &str = "the nesting is deeper than the limit of 128 levels";

#[derive(Default)]
pub(super) struct Notes(pub Vec<Note>);

impl Notes {
    pub fn tell(&mut self, text: String) {
        self.0.push(Note { text, warns: false, setting: None });
    }

    pub fn warn(&mut self, text: String) {
        self.0.push(Note { text, warns: true, setting: None });
    }

    pub fn guess(&mut self, setting: Setting, text: String) {
        self.0.push(Note { text, warns: true, setting: Some(setting) });
    }
}

/// Counts the cases of one thing and keeps the first few, for a single note about them all.
#[derive(Default)]
pub(super) struct Tally {
    pub count: usize,
    examples: Vec<String>,
}

impl Tally {
    const SHOWN: usize = 8;

    pub fn add(&mut self, example: impl FnOnce() -> String) {
        self.count += 1;
        if self.count <= Self::SHOWN {
            self.examples.push(example());
        }
    }

    /// A sentence such as "Dropped 2 links: a, b.", where `{}` in `pattern` stands for the count.
    pub fn sentence(&self, pattern: &str, noun: &str) -> Option<String> {
        let rest = self.count - self.examples.len();
        let more = if rest > 0 { format!(" and {rest} more") } else { String::new() };
        let opening = pattern.replacen("{}", &counted(self.count, noun), 1);
        (self.count > 0).then(|| format!("{opening}: {}{more}.", self.examples.join(", ")))
    }

    pub fn tell(&self, notes: &mut Notes, pattern: &str, noun: &str) {
        self.sentence(pattern, noun).into_iter().for_each(|text| notes.tell(text));
    }

    pub fn warn(&self, notes: &mut Notes, pattern: &str, noun: &str) {
        self.sentence(pattern, noun).into_iter().for_each(|text| notes.warn(text));
    }
}

pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
