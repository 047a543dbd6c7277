//! What a plan must survive, and how many routes its flows may choose from.

use serde::{Deserialize, Serialize};

use super::Scenario;

/// The most routes that a flow may choose from.
pub(crate) const MOST_ROUTES: u32 = 8;

/// A word of `survive`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Hazard {
    /// The cut of any trunk or DC link, or of all links that share a risk.
    Links,
    /// The loss of any pool.
    Pools,
    /// Every link that has `faded_gbps` runs at that rate.
    Fades,
}

impl Hazard {
    pub const ALL: [Self; 3] = [Self::Links, Self::Pools, Self::Fades];

    pub fn name(self) -> &'static str {
        ["links", "pools", "fades"][self as usize]
    }
}

impl Scenario {
    /// How many routes each flow may choose from.
    pub(crate) fn resolved_routes(&self) -> usize {
        self.routes.unwrap_or(1) as usize
    }
}
