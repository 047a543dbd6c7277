//! The solver's tuning constants and tolerances. No tuning constant can make an answer wrong: they
//! trade time against quality. The model's own slack is `network::SLACK`.

// Counted work. A unit is a few nanoseconds.

/// One call of `Solver::advance` that keeps a caller responsive: a few milliseconds.
pub(crate) const SLICE: u64 = 1_000_000;
/// One search's turn.
pub(super) const TURN: u64 = 20_000;
/// Looking at one arc.
pub(super) const ARC_WORK: usize = 5;
/// What a local search gets at a full share, before its share falls with the work spent.
pub(super) const FIRST_WORK: f64 = 3e7;
/// No search's share falls below these, so that each still gets on in a long run.
pub(super) const LEAST_COST_SHARE: f64 = 0.15;
pub(super) const LEAST_LATENCY_SHARE: f64 = 0.1;
pub(super) const LEAST_PROOF_SHARE: f64 = 0.03;

// The model.

/// Past these, each cluster keeps only its nearest sites.
#[derive(Clone, Copy)]
pub(super) struct SiteLimits {
    /// Pairs of an RU and a pool to list.
    pub most_pairs: usize,
    /// Sites that every cluster may have all the same.
    pub fewest_sites: usize,
}

impl SiteLimits {
    pub const USUAL: Self = Self { most_pairs: 120_000, fewest_sites: 24 };
}

/// How many pools count as near one, for the local search.
pub(super) const NEAR_POOLS: usize = 48;
/// CU paths kept before their table starts afresh.
pub(super) const MOST_CU_PATHS: usize = 400_000;

// Ruin and recreate.

/// The most clusters that one ruin frees around a pool.
pub(super) const MOST_RUINED_CLUSTERS: usize = 9;
/// The chance of overlooking a candidate, so that the same ruin can end in different ways.
pub(super) const BLINK: f64 = 0.05;
/// The highest guess at the latency added by a CU that must run away from its DU.
pub(super) const MOST_REMOTE_CU_US: f64 = 40.0;
/// Open pools to compare for a batch of CUs.
pub(super) const CU_CANDIDATES: usize = 10;
/// Pools to try beyond the near ones, when none of those will do.
pub(super) const FAR_POOLS: usize = 200;

// Guided ejection search.

/// What opening a typical pool counts for: so much that it opens only where no open one will do.
pub(super) const OPENING_US: f64 = 1e5;
/// A cluster must wait this many steps before two may be ejected in its place. With less, the ejected
/// multiply faster than they are placed.
pub(super) const FIRST_PENALTY: f64 = 500.0;
/// A cluster that has waited this many steps may have one more pool, if the budget can rise.
pub(super) const STEPS_TO_OPEN: f64 = 300.0;

// Simulated annealing.

/// The first round's steps for each cluster. Rounds grow, since the time allowed is not known.
pub(super) const FIRST_ROUND_STEPS: f64 = 10.0;
pub(super) const ROUND_GROWTH: f64 = 1.5;
pub(super) const MOST_ROUND_STEPS: f64 = 20_000.0;
/// A round's first and last temperature, as shares of the mean latency of an RU.
pub(super) const HOT: f64 = 0.25;
pub(super) const COLD: f64 = 0.005;
/// Up to this many clusters, restarts get twice the work of the best plan. With few pools to spare,
/// good layouts lie too far apart for annealing to pass from one to another.
pub(super) const MOST_CLUSTERS_TO_RESTART: usize = 60;
/// A restart's steps for each cluster.
pub(super) const RESTART_STEPS: usize = 15;

// Set covering.

/// Past these, a pool's bundles are not listed.
pub(super) const MOST_BUNDLES_OF_A_POOL: usize = 30_000;
pub(super) const MOST_BUNDLES_IN_ALL: usize = 1_500_000;
/// Steps of the volume algorithm: where it has the last word, and where the exact cover follows.
pub(super) const VOLUME_STEPS: usize = 5000;
pub(super) const ROUGH_VOLUME_STEPS: usize = 150;
/// Its step size at the start, and that at which it gives up.
pub(super) const FIRST_VOLUME_STRIDE: f64 = 0.5;
pub(super) const LEAST_VOLUME_STRIDE: f64 = 1e-4;
/// The highest Lagrangian multiplier, in typical pools. It keeps the rounding of the bound small.
pub(super) const HIGHEST_PRICE: f64 = 1e4;
/// The most columns that the row-weighting search compares in one step.
pub(super) const MOST_COVER_CANDIDATES: usize = 600;
/// The largest cover to solve exactly. Beyond it, microlp's first LP alone holds the turn too long.
pub(super) const MOST_COVER_COLUMNS: usize = 2500;
/// Nodes for microlp to find the cheapest cover, and for us to prove its bound.
pub(super) const MOST_MICROLP_NODES: u64 = 20_000;
pub(super) const MOST_CERTIFYING_NODES: usize = 20_000;

// Branch and bound.

/// Beyond this many ways to send CUs from pool to pool, not even one layout can be settled.
pub(super) const MOST_CU_OPTIONS: usize = 60_000;
/// Beyond this many clusters the tree is not expected to close, and gets little of the work.
pub(super) const MOST_HOPEFUL_CLUSTERS: usize = 40;
/// Beyond this many bundles there is no layout LP, and layouts are tried one by one.
pub(super) const MOST_LP_BUNDLES: usize = 30_000;
/// Steps at one node in asking whether bundles can be completed to a cover.
pub(super) const MOST_COMPLETION_STEPS: usize = 500_000;
/// Numbers stored in waiting nodes, past which a dive goes to the end rather than store more.
pub(super) const MOST_STORED: usize = 30_000_000;
/// A dive goes on while its bound is in this lowest share of the gap.
pub(super) const DIVE_SHARE: f64 = 0.5;
/// On a large network, a node shows its bound so far after so many pivots.
pub(super) const PIVOTS_AT_A_TIME: usize = 3000;
/// The nodes that a layout's CUs get at their first try.
pub(super) const FIRST_CU_NODES: usize = 200;
/// Latency limits beyond so many get no row in the CU LP, and are kept by branching alone.
pub(super) const MOST_LATENCY_ROWS: usize = 300;
/// Updates of the simplex's factors before they are made afresh.
pub(super) const MOST_UPDATES: usize = 40;

// Failures and routes.

/// For counting the checker's work: a failure touches about so many RUs at most.
pub(super) const MOST_RUS_NEAR_A_FAILURE: usize = 40;
/// The most of a local search's work that goes to having its plans checked.
pub(super) const CHECKING_SHARE: f64 = 0.2;
/// A cluster with more pools where it could stand by keeps only the nearest.
pub(super) const MOST_STANDBY_POOLS: usize = 128;
/// Standbys and remote CUs try pools by nearness, give or take so many places.
pub(super) const NEARNESS_NOISE: f64 = 3.0;
/// Steps in routing one pool's fronthaul, past which it is taken to fit.
pub(super) const MOST_ROUTING_STEPS: usize = 1500;
/// Tested bundles kept before their table starts afresh.
pub(super) const MOST_KNOWN_BUNDLES: usize = 1_000_000;
/// Beyond this many RUs the exact search is not expected to prove the latency, and gets little of the work.
pub(super) const MOST_RUS_TO_PROVE_LATENCY: usize = 10;
/// The steps that a set of pools gets at its first try. Each later try has three times as many.
pub(super) const FIRST_BACKJUMPING_STEPS: usize = 2000;

// Margins for rounding. Each errs towards a weaker bound, so that it never hides a valid plan.

/// The share by which a limit or a long sum is widened.
pub(super) const LIMIT_ROUNDING: f64 = 1e-11;
pub(super) const SUM_ROUNDING: f64 = 1e-12;
/// Added to a quotient before it is rounded down to a count, and to the wait that a limit allows.
pub(super) const COUNT_ROUNDING: f64 = 1e-9;
pub(super) const WAIT_ROUNDING_US: f64 = 1e-7;
/// The share of the duals' size that is taken off an LP's bound.
pub(super) const DUAL_ROUNDING: f64 = 1e-13;
/// How far a sum of rows must miss 0 to prove that an LP has no solution.
pub(super) const INFEASIBILITY_MARGIN: f64 = 1e-8;
/// The share of a bound on the cost that is given up, before rounding it up, for errors in its sum.
pub(super) const COST_BOUND_ROUNDING: f64 = 1e-7;
/// The same for microlp's claims, in typical pools.
pub(super) const MICROLP_ROUNDING: f64 = 1e-4;

// Tolerances. They steer the search and the simplex; no bound rests on them.

/// A value this close to a whole number is not worth branching on: for pools and DUs, and for CUs.
pub(super) const INTEGRALITY: f64 = 1e-4;
pub(super) const CU_INTEGRALITY: f64 = 1e-6;
/// A row that misses its bound by less counts as kept.
pub(super) const PRIMAL_TOLERANCE: f64 = 1e-7;
/// Reduced costs this close count as tied. In the ratio test, that favours the larger pivot.
pub(super) const DUAL_TIE: f64 = 1e-8;
/// A smaller entry is no pivot, and smaller ones still count as 0: in a row, and in the factors.
pub(super) const SMALLEST_PIVOT: f64 = 1e-7;
pub(super) const NEGLIGIBLE_FACTOR: f64 = 1e-11;
pub(super) const NEGLIGIBLE_ENTRY: f64 = 1e-12;
/// A pivot whose row and column disagree by this share makes the simplex factorise afresh.
pub(super) const PIVOT_DISAGREEMENT: f64 = 1e-6;
/// In factorising, a pivot is at least this share of the largest entry that it could be.
pub(super) const PIVOT_THRESHOLD: f64 = 0.1;
