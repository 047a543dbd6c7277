//! Column generation, and the search of large networks.

use std::ops::RangeInclusive;

// The master. Prices are in typical pools.

/// How far a price moves for each unit that its row falls short.
pub(in crate::solver) const STIFFNESS: f64 = 0.03;
/// The share of that for a cut, and for a pool's balance of CUs.
pub(in crate::solver) const CUT_STIFFNESS: f64 = 0.3;
pub(in crate::solver) const BALANCE_STIFFNESS: f64 = 0.2;
/// A row of all pools, such as the load, is softer by as much as it needs more than so many.
pub(in crate::solver) const STIFF_POOLS: f64 = 3.0;
/// Moves of the centre between two pricings, and sweeps of coordinate descent between two moves.
pub(in crate::solver) const MASTER_MOVES: usize = 50;
pub(in crate::solver) const SWEEPS_FOR_EACH_CENTRE: usize = 3;
/// An unused column is dropped once its reduced cost passes this.
pub(in crate::solver) const IDLE_COLUMN_COST: f64 = 0.03;
/// Pricing stops once so many rounds have hardly raised the bound.
pub(in crate::solver) const ROUNDS_TO_GAIN: usize = 6;
/// A bound within this share of the master's estimate has caught up with it.
pub(in crate::solver) const NEAR_THE_MASTER: f64 = 0.004;

// Pricing.

pub(in crate::solver) const NEW_COLUMNS_OF_A_POOL: usize = 3;
/// The work of pricing one pool. Past it, what is left counts at its knapsack bound.
pub(in crate::solver) const MOST_PRICING_WORK: u64 = 200_000;
/// How many times that a pool may take, where most take less.
pub(in crate::solver) const MOST_PRICING_EFFORT: u64 = 32;
/// A pool gets a table of its fronthaul if no more clusters are in reach, until all tables have so
/// many entries.
pub(in crate::solver) const MOST_TABLE_CHOICES: usize = 128;
pub(in crate::solver) const MOST_TABLE_ENTRIES: usize = 12_000_000;

// Cuts.

pub(in crate::solver) const ROUNDS_BEFORE_CUTS: usize = 8;
/// How far a cut must be broken to be added.
pub(in crate::solver) const LEAST_VIOLATION: f64 = 0.03;
/// Columns of a smaller value are overlooked in the search for cuts.
pub(in crate::solver) const LEAST_SEPARATED_VALUE: f64 = 0.004;
/// For each cluster, the cuts to add at a time.
pub(in crate::solver) const MOST_NEW_CUTS: usize = 3;
pub(in crate::solver) const LARGEST_DIVISOR: u8 = 5;
/// The least and the most that a walk counts the remainder of its total weight for.
pub(in crate::solver) const REMAINDER_WORTH: (f64, f64) = (0.3, 1.0);
/// What chance may add to a move's worth, so that walks differ.
pub(in crate::solver) const CUT_NOISE: f64 = 0.04;

/// How hard to look for cuts.
#[derive(PartialEq)]
pub(in crate::solver) struct CutSearch {
    pub divisors: RangeInclusive<u8>,
    pub most_clusters: usize,
    /// Of one walk.
    pub steps: usize,
    /// The most weight that a cluster may have in all cuts together.
    pub most_each: usize,
    /// The share that the bound must rise by in `ROUNDS_TO_GAIN`.
    pub least_gain: f64,
}

/// For a first bound and first dives, and then for what is left. The second takes some ten times the work.
pub(in crate::solver) const QUICK_CUTS: CutSearch =
    CutSearch { divisors: 2..=2, most_clusters: 5, steps: 7, most_each: 20, least_gain: 3e-4 };
pub(in crate::solver) const THOROUGH_CUTS: CutSearch = CutSearch {
    divisors: 3..=LARGEST_DIVISOR,
    most_clusters: 12,
    steps: 20,
    most_each: 80,
    least_gain: 8e-5,
};

// The latency.

/// An unused transfer of CUs is dropped once its reduced cost passes this, and one is added where a
/// potential is too high by that.
pub(in crate::solver) const IDLE_TRANSFER_COST: f64 = 0.1;
pub(in crate::solver) const LEAST_TRANSFER_GAIN: f64 = 1e-3;
/// The work of lowering the latency, for each RU, before any goes to its bound.
pub(in crate::solver) const WORK_BEFORE_LATENCY_BOUND: f64 = 20_000.0;
/// The share of the way to its best value that an arc's crowd goes in a round.
pub(in crate::solver) const CROWD_DAMPING: f64 = 0.5;

// Dives.

/// Moves of the master's centre before and after each pricing of a dive.
pub(in crate::solver) const DIVE_MOVES: usize = 20;
/// A dive gives up once its fractional cover passes the budget by this, in typical pools.
pub(in crate::solver) const DIVE_EXCESS: f64 = 0.1;
/// The share of dives that leave time for each pool's backhaul to block its fronthaul.
pub(in crate::solver) const CAUTIOUS_DIVES: f64 = 0.3;
/// The highest price of capacity in a dive. At 1 it would pay for every pool, and all covers would tie.
pub(in crate::solver) const HIGHEST_DIVE_LOAD_PRICE: f64 = 0.5;
/// A step takes this share of the pools that are still to open, and every column above this value.
pub(in crate::solver) const DIVE_BATCH: f64 = 0.04;
pub(in crate::solver) const SURE_VALUE: f64 = 0.95;
/// The share of a column's value that chance may take off, so that dives differ.
pub(in crate::solver) const DIVE_NOISE: f64 = 0.2;

// Regions.

/// The fewest and the most open pools to cover afresh.
pub(in crate::solver) const REGION_POOLS: (usize, usize) = (6, 20);
/// Steps of ejection search, for each pool of a layout, in making it keep every rule.
pub(in crate::solver) const MENDING_STEPS: usize = 20;
/// Steps of ejection search in trying to do without a region's emptiest pool.
pub(in crate::solver) const CLOSING_STEPS: usize = 500;
/// Annealing after a dive: its steps for each cluster, and its first temperature.
pub(in crate::solver) const POLISHING: (f64, f64) = (15.0, 0.02);
/// The most steps for each cluster in annealing a region.
pub(in crate::solver) const MOST_REGION_STEPS: f64 = 300.0;
/// The open pools whose clusters are annealed together.
pub(in crate::solver) const ANNEALED_POOLS: usize = 8;
/// Other solvers' plans to take parts from, at each swap of news.
pub(in crate::solver) const MOST_HEARD_PLANS: usize = 4;
/// A search works at least so many times as long as it takes to have its plan checked.
pub(in crate::solver) const WORK_FOR_EACH_CHECK: u64 = 10;

// Shares of the work.

/// The least and the most for dives that lower the cost. The latency gets the rest.
pub(in crate::solver) const DIVING_SHARES: (f64, f64) = (0.4, 0.65);
/// For the ejection search beside them, and for a tree that has an LP.
pub(in crate::solver) const EJECTION_SHARE: f64 = 0.08;
pub(in crate::solver) const LARGE_TREE_SHARE: f64 = 0.3;
/// Once dives have stopped gaining, the cost's bound gets so many times their work. It gets less as far as
/// the gap passes so many typical pools, since cuts close only a little of it.
pub(in crate::solver) const WORK_FOR_CUTS: f64 = 2.0;
pub(in crate::solver) const NARROW_GAP: f64 = 4.0;
/// The least and the most of the latency's moves that are dives. The rest are annealing.
pub(in crate::solver) const LATENCY_DIVING_SHARES: (f64, f64) = (0.6, 0.9);
