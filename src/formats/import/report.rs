//! What an import tells the user: how it read the columns, what it assumed, and why it stopped.

use serde::{Deserialize, Serialize};

use super::options::{Holds, Role};
use crate::scenario::{Kind, Scenario};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Report {
    pub findings: Findings,
    pub notes: Vec<Note>,
    pub outcome: Result<Scenario, Problem>,
}

impl Report {
    pub fn stopped(cause: String) -> Self {
        Self { findings: Findings::default(), notes: Vec::new(), outcome: Err(cause.into()) }
    }
}

/// What the controls need. It is known as far as the import got, so that the user can correct it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Findings {
    pub tables: Vec<TableView>,
    /// What the files hold, before anything was added to make it plannable.
    pub found: Found,
    /// The files hold places and nothing else.
    pub is_site_list: bool,
    /// The files' own words for kinds of node.
    pub kind_words: Vec<String>,
    /// The tolerance with which lines were joined, if there are any.
    pub joined_within_m: Option<f64>,
    /// Each switch's part, the largest being 0. Empty where the network is whole.
    pub parts: Vec<Option<usize>>,
    /// A rate at which the links that are too slow would do.
    pub offered_gbps: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Found {
    pub switches: usize,
    pub pools: usize,
    pub rus: usize,
    pub dcs: usize,
    pub links: usize,
}

impl Found {
    pub fn in_scenario(scenario: &Scenario) -> Self {
        let count = |kind| scenario.nodes.iter().filter(|node| node.kind == kind).count();
        Self {
            switches: count(Kind::Switch),
            pools: count(Kind::Pool),
            rus: count(Kind::Ru),
            dcs: count(Kind::Dc),
            links: scenario.links.len(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableView {
    /// The file's name, and the table's where it has one.
    pub title: String,
    /// The name of the sheet, layer or archived file, by which it is left out or taken in.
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

impl ColumnView {
    /// Its name with the unit that it was read in, which takes the place of one in brackets.
    pub fn label(&self) -> String {
        let Some(unit) = self.unit.as_ref().filter(|&unit| !self.name.eq_ignore_ascii_case(unit)) else {
            return self.name.clone();
        };
        let bracketed = self.name.strip_suffix([')', ']']).and_then(|name| name.rsplit_once(['(', '[']));
        format!("{} ({unit})", bracketed.map_or(&*self.name, |(bare, _)| bare.trim_end()))
    }
}

/// The option that corrects a guess or answers a question. Each front end has its own words for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Setting {
    Encoding,
    Decimal,
    LengthUnit,
    RateUnit,
    DelayUnit,
    Plane,
    Crs,
    DefaultKm,
    Columns,
    Tables,
    HiddenRows,
    Kinds,
    RuPer,
    Filter,
    JoinWithin,
    Parts,
    LeastRate,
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
