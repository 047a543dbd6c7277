//! Why a scenario has no plan, and what would give it one, as a plan file records them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::scenario::Section;

/// One rule of a scenario that a user can loosen, in the scenario's own names.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Limit {
    Capacity {
        pool: String,
    },
    /// The link's ends, in the scenario's order.
    Rate {
        link: [String; 2],
    },
    Latency {
        profile: String,
        section: Section,
    },
    Pin {
        cluster: String,
    },
    Forbidden {
        pool: String,
    },
}

/// A proved cause of `infeasible`. It displays as a few sentences.
// The claim: every placement of `rus` (of all RUs, if empty) lacks a route or breaks one of `limits`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub(crate) text: String,
    pub(crate) rus: Vec<String>,
    pub(crate) clusters: Vec<String>,
    pub(crate) limits: Vec<Limit>,
}

/// A limit raised to a new value, or a pin or ban lifted, which has no value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Change {
    pub limit: Limit,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<f64>,
}

/// Changes to a scenario with which a plan was found and checked. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Repair {
    pub(crate) text: String,
    pub(crate) changes: Vec<Change>,
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}
