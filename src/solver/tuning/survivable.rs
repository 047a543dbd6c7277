//! Failures and routes.

/// For counting the checker's work: a failure touches about so many RUs at most.
pub(in crate::solver) const MOST_RUS_NEAR_A_FAILURE: usize = 40;
/// The most of a local search's work that goes to having its plans checked.
pub(in crate::solver) const CHECKING_SHARE: f64 = 0.2;
/// A cluster with more pools where it could stand by keeps only the nearest.
pub(in crate::solver) const MOST_STANDBY_POOLS: usize = 128;
/// Standbys and remote CUs try pools by nearness, give or take so many places.
pub(in crate::solver) const NEARNESS_NOISE: f64 = 3.0;
/// Steps in routing one pool's fronthaul, past which it is taken to fit.
pub(in crate::solver) const MOST_ROUTING_STEPS: usize = 1500;
/// Tested bundles kept before their table starts afresh.
pub(in crate::solver) const MOST_KNOWN_BUNDLES: usize = 1_000_000;
/// Those of one pool, of each answer, that a new set is compared with.
pub(in crate::solver) const MOST_COMPARED_BUNDLES: usize = 4096;
/// Beyond this many RUs the exact search is not expected to prove the latency, and gets little of the work.
pub(in crate::solver) const MOST_RUS_TO_PROVE_LATENCY: usize = 10;
/// The steps that a set of pools gets at its first try. Each later try has three times as many.
pub(in crate::solver) const FIRST_BACKJUMPING_STEPS: usize = 2000;

/// On real switches, the work of weighing one stream against another.
pub(in crate::solver) const ANALYSIS_WORK: usize = 32;
/// The work of checking one RU's flows there.
pub(in crate::solver) const GUARANTEE_WORK: usize = 30_000;
/// The bound on a lower class's waits is seldom more than so many times the estimate.
pub(in crate::solver) const LOWER_CLASS_MARGIN: f64 = 3.0;
/// A suspect is judged among about so many flows at most.
pub(in crate::solver) const MOST_FLOWS_AROUND: usize = 150;
/// Once the checker has refused so many plans, every change is judged in full.
pub(in crate::solver) const MOST_REFUSALS: u32 = 10;
/// Up to so many RUs, the annealing judges each move by the analysis, and not by the estimate.
pub(in crate::solver) const MOST_RUS_TO_ANALYSE: usize = 100;
