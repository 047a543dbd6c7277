//! A solver's place in a team.

use serde::{Deserialize, Serialize};

use super::tuning::{LEAST_ROUND, MOST_HOPEFUL_CLUSTERS, ROUND_FOR_EACH_RU};
use crate::network::Network;

/// It decides a solver's random choices and its part of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Seat {
    /// From 0. The first seat leads: a team is finished when it is.
    pub index: usize,
    pub count: usize,
}

impl Seat {
    pub const ALONE: Self = Self { index: 0, count: 1 };

    pub fn leads(self) -> bool {
        self.index == 0
    }

    /// The leader keeps the team's seed.
    pub(super) fn seed(self, team_seed: u64) -> u64 {
        team_seed ^ (self.index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    /// The counted work between two swaps of news.
    pub(super) fn round(self, network: &Network) -> u64 {
        let round = LEAST_ROUND.max(ROUND_FOR_EACH_RU * network.rus.len() as u64);
        // The leader's proof is what ends a small case, so it must never wait for a helper.
        if is_small(network) && !self.leads() { round / 2 } else { round }
    }
}

/// Whether one solver is likely to settle the network soon.
pub(crate) fn is_small(network: &Network) -> bool {
    network.clusters.len() <= MOST_HOPEFUL_CLUSTERS
}
