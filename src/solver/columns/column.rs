//! One variable of the master.

use crate::network::PoolId;
use crate::solver::model::Choice;

/// A pool with a bundle, and its share in the fractional cover.
#[derive(Clone)]
pub(super) struct Column {
    pub pool: PoolId,
    /// Sorted.
    pub members: Vec<Choice>,
    /// The CUs that it runs, by direction, where the latency is the aim.
    pub cus: [u32; 2],
    pub value: f64,
}

impl Column {
    pub fn is_like(&self, other: &Self) -> bool {
        self.cus == other.cus && self.members == other.members
    }
}
