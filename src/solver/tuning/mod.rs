//! The solver's tuning constants and tolerances. No tuning constant can make an answer wrong: they
//! trade time against quality. The model's own slack is `network::SLACK`.

mod columns;
mod cover;
mod local;
mod survivable;
mod tolerances;
mod tree;

pub(super) use columns::*;
pub(super) use cover::*;
pub(super) use local::*;
pub(super) use survivable::*;
pub(super) use tolerances::*;
pub(super) use tree::*;

// Counted work. A unit is a few nanoseconds.

/// One call of `Solver::advance` that keeps a caller responsive: a few milliseconds.
pub(crate) const SLICE: u64 = 1_000_000;
/// One search's turn.
pub(super) const TURN: u64 = 20_000;
/// The work between two swaps of news in a team. A plan that is heard must be checked, so a large
/// network has longer rounds.
pub(super) const LEAST_ROUND: u64 = 10_000_000;
pub(super) const ROUND_FOR_EACH_RU: u64 = 20_000;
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
    pub const USUAL: Self = Self { most_pairs: 120_000, fewest_sites: 32 };
}

/// How many pools count as near one, for the local search.
pub(super) const NEAR_POOLS: usize = 48;
/// CU paths kept before their table starts afresh.
pub(super) const MOST_CU_PATHS: usize = 400_000;
