//! What is wrong with an input, and where.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::MOST_NODES;

/// More faults than this are of no use to anyone, and a hostile file could fill memory with them.
pub(super) const MOST_FAULTS: usize = 1000;

/// The part of a scenario that a fault belongs to, so that the page can lead the user to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Place {
    Whole,
    /// An index into `nodes`.
    Node(usize),
    /// An index into `links`.
    Link(usize),
    Physics,
    Profile(String),
    /// The pin of the cluster with this name.
    Pin(String),
}

/// One thing wrong with an input. It displays as its place and its cause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    pub(crate) place: Place,
    /// The key at fault within its place, dotted where nested: `km`, `fronthaul.up.gbps`.
    pub(crate) key: Option<String>,
    pub(crate) line: Option<usize>,
    /// A full statement that names the item and the cause.
    pub(crate) message: String,
}

impl Fault {
    pub(crate) fn new(place: Place, key: Option<&str>, message: impl Into<String>) -> Self {
        Self { place, key: key.map(str::to_owned), line: None, message: message.into() }
    }

    /// Refuses the scenario's `nodes`, `profiles` or `pins` for their number.
    pub(super) fn too_many(key: &str) -> Self {
        Self::new(Place::Whole, Some(key), format!("there are more {key} than the limit of {MOST_NODES}"))
    }

    /// The first faults, and one more that says so if some were left out.
    pub(super) fn capped(mut faults: Vec<Self>) -> Vec<Self> {
        if faults.len() > MOST_FAULTS {
            faults.truncate(MOST_FAULTS);
            faults.push(Self::new(
                Place::Whole,
                None,
                format!("only the first {MOST_FAULTS} faults are listed"),
            ));
        }
        faults
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(out, "line {line}: ")?;
        }
        out.write_str(&self.message)
    }
}

/// Every fault of one input. It displays one to a line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Faults(pub(crate) Vec<Fault>);

impl Faults {
    /// The faults, one by one.
    pub fn iter(&self) -> impl Iterator<Item = &Fault> {
        self.0.iter()
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self(vec![fault])
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.iter().map(Fault::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Faults {}
