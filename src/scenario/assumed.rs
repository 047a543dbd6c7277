//! The record of what was made up to fill the gaps in a user's files. It changes no plan, but an answer
//! is only as true as these are.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Assumption {
    /// That the node is there at all.
    Node,
    /// That the link is there at all.
    Link,
    Km,
    Gbps,
    Capacity,
}

/// What is assumed of one node or link.
pub(crate) type Assumed = BTreeSet<Assumption>;

impl Assumption {
    pub const ALL: [Self; 5] = [Self::Node, Self::Link, Self::Km, Self::Gbps, Self::Capacity];
    pub const OF_NODES: [Self; 2] = [Self::Node, Self::Capacity];
    pub const OF_LINKS: [Self; 3] = [Self::Link, Self::Km, Self::Gbps];

    /// As a file spells it.
    pub fn name(self) -> &'static str {
        ["node", "link", "km", "gbps", "capacity"][self as usize]
    }

    fn counted(self, count: usize) -> String {
        match self {
            Self::Capacity if count > 1 => format!("{count} capacities"),
            _ => crate::words::counted(count, ["node", "link", "length", "rate", "capacity"][self as usize]),
        }
    }
}

/// "3 nodes, 5 lengths and 1 rate", or `None` where nothing is assumed.
pub(super) fn summary<'a>(records: impl Iterator<Item = &'a Assumed>) -> Option<String> {
    let mut counts = [0; Assumption::ALL.len()];
    records.flatten().for_each(|assumption| counts[*assumption as usize] += 1);
    let made = Assumption::ALL.into_iter().zip(counts).filter(|(_, count)| *count > 0);
    let words = crate::words::listed(made.map(|(assumption, count)| assumption.counted(count)));
    (!words.is_empty()).then_some(words)
}
