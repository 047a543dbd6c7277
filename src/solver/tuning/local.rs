//! The local searches.

// Ruin and recreate.

/// The most clusters that one ruin frees around a pool.
pub(in crate::solver) const MOST_RUINED_CLUSTERS: usize = 9;
/// The chance of overlooking a candidate, so that the same ruin can end in different ways.
pub(in crate::solver) const BLINK: f64 = 0.05;
/// The highest guess at the latency added by a CU that must run away from its DU.
pub(in crate::solver) const MOST_REMOTE_CU_US: f64 = 40.0;
/// Open pools to compare for a batch of CUs.
pub(in crate::solver) const CU_CANDIDATES: usize = 10;
/// Pools to try beyond the near ones, when none of those will do.
pub(in crate::solver) const FAR_POOLS: usize = 200;

// Guided ejection search.

/// What opening a typical pool counts for: so much that it opens only where no open one will do.
pub(in crate::solver) const OPENING_US: f64 = 1e5;
/// A cluster must wait this many steps before two may be ejected in its place. With less, the ejected
/// multiply faster than they are placed.
pub(in crate::solver) const FIRST_PENALTY: f64 = 500.0;
/// A cluster that has waited this many steps may have one more pool, if the budget can rise.
pub(in crate::solver) const STEPS_TO_OPEN: f64 = 300.0;

// Simulated annealing.

/// The first round's steps for each cluster. Rounds grow, since the time allowed is not known.
pub(in crate::solver) const FIRST_ROUND_STEPS: f64 = 10.0;
pub(in crate::solver) const ROUND_GROWTH: f64 = 1.5;
pub(in crate::solver) const MOST_ROUND_STEPS: f64 = 20_000.0;
/// A round's first and last temperature, as shares of the mean latency of an RU.
pub(in crate::solver) const HOT: f64 = 0.25;
pub(in crate::solver) const COLD: f64 = 0.005;
/// Up to this many clusters, restarts get twice the work of the best plan. With few pools to spare,
/// good layouts lie too far apart for annealing to pass from one to another.
pub(in crate::solver) const MOST_CLUSTERS_TO_RESTART: usize = 60;
/// A restart's steps for each cluster.
pub(in crate::solver) const RESTART_STEPS: usize = 15;
