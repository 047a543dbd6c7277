//! Branch and bound.

/// Beyond this many ways to send CUs from pool to pool, not even one layout can be settled.
pub(in crate::solver) const MOST_CU_OPTIONS: usize = 60_000;
/// Beyond this many clusters the tree is not expected to close, and gets little of the work.
pub(in crate::solver) const MOST_HOPEFUL_CLUSTERS: usize = 40;
/// Beyond this many bundles there is no layout LP, and layouts are tried one by one.
pub(in crate::solver) const MOST_LP_BUNDLES: usize = 30_000;
/// Steps at one node in asking whether bundles can be completed to a cover.
pub(in crate::solver) const MOST_COMPLETION_STEPS: usize = 500_000;
/// Numbers stored in waiting nodes, past which a dive goes to the end rather than store more.
pub(in crate::solver) const MOST_STORED: usize = 30_000_000;
/// A dive goes on while its bound is in this lowest share of the gap.
pub(in crate::solver) const DIVE_SHARE: f64 = 0.25;
/// On a large network, a node shows its bound so far after so many pivots.
pub(in crate::solver) const PIVOTS_AT_A_TIME: usize = 3000;
/// The nodes that a layout's CUs get at their first try.
pub(in crate::solver) const FIRST_CU_NODES: usize = 200;
/// Latency limits beyond so many get no row in the CU LP, and are kept by branching alone.
pub(in crate::solver) const MOST_LATENCY_ROWS: usize = 300;
/// The layout LP's leeway, as a share of the node's gap, and its range in µs.
pub(in crate::solver) const LEEWAY_SHARE: f64 = 0.01;
pub(in crate::solver) const LEEWAY_US: (f64, f64) = (3.0, 30.0);
/// While a tree that may close has a proved cost, the annealing's share falls fast after this much work
/// times the clusters cubed. It then recovers as the work spent over `ANNEALING_RECOVERY`, up to a cap.
pub(in crate::solver) const ANNEALING_WORK: f64 = 750.0;
pub(in crate::solver) const ANNEALING_RECOVERY: f64 = 1e9;
pub(in crate::solver) const RECOVERED_ANNEALING_SHARE: f64 = 0.3;

// Probing.

/// A node with more bundles is not probed.
pub(in crate::solver) const MOST_PROBED_BUNDLES: usize = 5000;
/// Steps for one node: at first, and what dropping all its bundles would earn on top.
pub(in crate::solver) const FIRST_PROBING_STEPS: usize = 70_000;
pub(in crate::solver) const PROBING_REWARD: usize = 2_000_000;
/// Steps in probing one bundle, and in looking for a cheap layout.
pub(in crate::solver) const STEPS_FOR_A_BUNDLE: usize = 20_000;
pub(in crate::solver) const STEPS_FOR_A_LAYOUT: usize = 100_000;
/// The nodes that such a layout's CUs get, and how many times that trial's work passes before the next.
pub(in crate::solver) const TRIAL_CU_NODES: usize = 3;
pub(in crate::solver) const WORK_BETWEEN_TRIALS: u64 = 12;

// The simplex.

/// Updates of the factors before they are made afresh.
pub(in crate::solver) const MOST_UPDATES: usize = 22;
/// Pivots before all reduced costs are worked out afresh. With nothing parked, four times as many.
pub(in crate::solver) const PIVOTS_BETWEEN_PRICINGS: usize = 44;
/// Variables are parked only beyond so many.
pub(in crate::solver) const FEWEST_WORKING: usize = 1000;
/// In multiples of the caller's leeway: where a solve starts, and below which it allows none. It
/// falls by this factor at a time.
pub(in crate::solver) const FIRST_LEEWAY: f64 = 4.0;
pub(in crate::solver) const LEAST_LEEWAY: f64 = 0.05;
pub(in crate::solver) const LEEWAY_FALL: f64 = 4.0;

// The search on counts.

/// The most squares at a port, the heaviest weight in one, and the least that one must promise.
pub(in crate::solver) const MOST_SQUARES: usize = 3;
pub(in crate::solver) const HEAVIEST_WEIGHT: u32 = 4;
pub(in crate::solver) const LEAST_SQUARE_US: f64 = 8.0;
/// Beyond so many different loads of a pool, its capacity is not rounded down to one of them.
pub(in crate::solver) const MOST_SUBSET_SUMS: usize = 200;
/// It runs up to so many pools, and so many things to count.
pub(in crate::solver) const MOST_COUNTED_POOLS: usize = 12;
pub(in crate::solver) const MOST_COUNTED_ITEMS: usize = 1200;
/// Up to so many pools, it is favoured.
pub(in crate::solver) const FEW_POOLS: usize = 8;
/// A limit on midhaul or backhaul that seldom binds.
pub(in crate::solver) const ROOMY_LIMIT_US: f64 = 500.0;
/// Its share where it is favoured. It finds plans too, so the local search needs less.
pub(in crate::solver) const COUNTS_SHARE: f64 = 3.0;
/// The share of the tree that is not favoured: at first, and the work by which it has grown to 1.
pub(in crate::solver) const LEAST_SECOND_SHARE: f64 = 0.02;
pub(in crate::solver) const SECOND_CATCHES_UP: f64 = 4e9;
/// The splits whose children one node may bound, to choose among them.
pub(in crate::solver) const MOST_SPLITS_TRIED: usize = 4;
/// A range is split this share of the way up to what the LP wants.
pub(in crate::solver) const SPLIT_SHARE: f64 = 0.7;
/// The share of the queueing brought to light that a split is expected to gain.
pub(in crate::solver) const HIDDEN_SHARE: f64 = 0.8;
/// Making a count sure counts as moving it by this much, and by one more for each so many µs that it is late.
pub(in crate::solver) const LEAST_STEP: f64 = 0.3;
pub(in crate::solver) const LATE_US_PER_STEP: f64 = 2.0;
/// A child that gains nothing counts for this share of the gap.
pub(in crate::solver) const LEAST_GAIN_SHARE: f64 = 0.3;
/// What counts as the gap where no plan is known, as a share of the bound.
pub(in crate::solver) const GAP_WITHOUT_A_PLAN: f64 = 0.2;
