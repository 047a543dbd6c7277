//! What makes one plan better than another: less cost, then less latency.

use crate::network::SLACK;

/// What one unit of cost, by default one pool in use, adds to the objective, in µs.
pub(crate) const POOL_WEIGHT: f64 = 100_000.0;

/// The relative gap within which a plan counts as optimal, unless the user asks for another.
pub(crate) const DEFAULT_GAP: f64 = 1e-4;

/// A plan's figures, or lower bounds on them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Score {
    pub cost: f64,
    pub latency_us: f64,
}

impl Score {
    /// The paper's single number. It ranks plans as [`Self::beats`] does, unless a dearer plan saves
    /// [`POOL_WEIGHT`] µs for each unit that it costs more.
    pub fn objective(self) -> f64 {
        POOL_WEIGHT * self.cost + self.latency_us
    }

    pub fn beats(self, other: Self) -> bool {
        is_cheaper(self.cost, other.cost)
            || (!is_cheaper(other.cost, self.cost) && self.latency_us + SLACK / 10.0 < other.latency_us)
    }
}

/// Sums this close count as equal: the model's slack, or the rounding of a very large sum.
pub(crate) fn tie(sum: f64) -> f64 {
    SLACK.max(1e-11 * sum)
}

pub(crate) fn is_cheaper(cost: f64, than: f64) -> bool {
    cost + tie(cost) < than
}
