//! Pool costs as whole numbers, so that sums are exact and a bound can be rounded up.

use index_vec::IndexVec;

use crate::network::{Network, PoolId};
use crate::plan::tie;

/// A cost in units of the pools' greatest common divisor. Where all cost the same, it counts pools.
pub(super) type Cost = u128;

/// A budget that no plan can pass, and to which a cost can still be added.
pub(super) const NO_BUDGET: Cost = Cost::MAX / 2;

/// Costs are read to nine decimals, far inside the model's slack.
const PARTS: u128 = 1_000_000_000;

#[derive(Clone, Debug)]
pub(super) struct Costs {
    of: IndexVec<PoolId, Cost>,
    /// The costs of the pools that are not forbidden, cheapest first.
    sorted: Vec<Cost>,
    /// One unit, as the scenario writes costs.
    unit: f64,
    /// About the median cost, and a power of two, so that dividing by it is exact.
    typical: Cost,
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Costs {
    pub fn new(network: &Network) -> Self {
        let in_parts = |cost: f64| cost as u128 * PARTS + (cost.fract() * PARTS as f64).round() as u128;
        let parts = network.pools.iter().map(|pool| if pool.forbidden { 0 } else { in_parts(pool.cost) });
        let divisor = parts.clone().fold(0, gcd).max(1);
        let of: IndexVec<PoolId, Cost> = parts.map(|parts| parts / divisor).collect();
        let allowed = network.pools.indices().filter(|&pool| !network.pools[pool].forbidden);
        let mut sorted: Vec<Cost> = allowed.map(|pool| of[pool]).collect();
        sorted.sort_unstable();
        let paid = &sorted[sorted.partition_point(|&cost| cost == 0)..];
        let typical = paid.get(paid.len() / 2).map_or(1, |median| median.next_power_of_two());
        Self { of, sorted, unit: divisor as f64 / PARTS as f64, typical }
    }

    pub fn of(&self, pool: PoolId) -> Cost {
        self.of[pool]
    }

    /// The cost of some pools, each named once.
    pub fn sum(&self, pools: impl IntoIterator<Item = PoolId>) -> Cost {
        pools.into_iter().map(|pool| self.of[pool]).sum()
    }

    pub fn total(&self) -> Cost {
        self.sorted.iter().sum()
    }

    pub fn cheapest(&self) -> Cost {
        self.sorted.first().copied().unwrap_or(0)
    }

    /// The least that so many pools cost.
    pub fn cheapest_of(&self, pools: usize) -> Cost {
        self.sorted.iter().take(pools).sum()
    }

    pub fn typical(&self) -> Cost {
        self.typical
    }

    /// Whether the cheapest plan is the one with the fewest pools.
    pub fn count_pools(&self) -> bool {
        self.cheapest() == 1 && self.sorted.last() == Some(&1) && self.margin(self.sorted.len() as Cost) == 0
    }

    /// The cost as the scenario would write it.
    pub fn as_written(&self, cost: Cost) -> f64 {
        cost as f64 * self.unit
    }

    /// The cost in typical pools, which is the scale for linear programs.
    pub fn scaled(&self, cost: Cost) -> f64 {
        cost as f64 / self.typical as f64
    }

    /// The least whole cost that a bound in typical pools allows. What is no number proves nothing.
    pub fn round_up(&self, scaled: f64) -> Cost {
        let bound = (scaled - super::tuning::COST_BOUND_ROUNDING * scaled.max(1.0)) * self.typical as f64;
        if bound.is_finite() { bound.ceil() as Cost } else { 0 }
    }

    /// Costs this close to `cost` count as equal to it. It is 0 unless the unit is below the slack.
    pub fn margin(&self, cost: Cost) -> Cost {
        (tie(self.as_written(cost)) / self.unit) as Cost
    }

    /// The most that a plan may cost and be cheaper than `cost`; `None` if none can be.
    pub fn below(&self, cost: Cost) -> Option<Cost> {
        cost.checked_sub(self.margin(cost) + 1)
    }

    pub fn is_cheaper(&self, cost: Cost, than: Cost) -> bool {
        Some(cost) <= self.below(than)
    }

    /// The most pools that `budget` pays for.
    pub fn most_pools(&self, budget: Cost) -> usize {
        running_sums(self.sorted.iter()).take_while(|&sum| sum <= budget).count()
    }

    /// The fewest pools that together cost `cost` or more.
    pub fn fewest_pools(&self, cost: Cost) -> usize {
        usize::from(cost > 0) + running_sums(self.sorted.iter().rev()).take_while(|&sum| sum < cost).count()
    }
}

fn running_sums<'a>(costs: impl Iterator<Item = &'a Cost>) -> impl Iterator<Item = Cost> {
    costs.scan(0, |sum, cost| {
        *sum += cost;
        Some(*sum)
    })
}
