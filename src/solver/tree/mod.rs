//! Branch and bound: first on the open pools and the DU layout, then on each layout's CUs.

mod branching;
mod completion;
mod counters;
mod cu_program;
mod cu_search;
mod deadline;
mod interference;
mod layout_node;
mod layout_program;
mod layout_search;
mod plain_search;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use super::board::Board;
use super::count::Bundles;
use super::model::Model;
use layout_program::LayoutProgram;

/// Beyond this many ways to send CUs from pool to pool, not even one layout can be settled.
const MOST_CU_OPTIONS: usize = 60_000;
/// Beyond this many clusters the tree is not expected to close, and gets little of the work.
const MOST_HOPEFUL_CLUSTERS: usize = 40;

/// What one run of the tree looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    AnyPlan,
    /// The best plan with so many pools, it being proved that none has fewer.
    Pools(usize),
}

impl Target {
    fn now(board: &Board) -> Self {
        if board.pools().is_some() { Self::Pools(board.pools_bound()) } else { Self::AnyPlan }
    }

    fn is_stale(self, board: &Board) -> bool {
        self != Self::now(board)
    }

    fn pools(self) -> Option<usize> {
        match self {
            Self::AnyPlan => None,
            Self::Pools(pools) => Some(pools),
        }
    }

    fn cutoff(self, board: &Board) -> f64 {
        self.pools().map_or(f64::INFINITY, |pools| board.cutoff(pools))
    }
}

/// Runs the tree until the board's goal is met, unless the network is too large for it.
pub(super) async fn close_gap(model: &Model, bundles: &Bundles, board: &Board, hopeful: &Cell<bool>) {
    let pools = model.usable_pools().count();
    let du_pools = model.choices_at.iter().filter(|choices| !choices.is_empty()).count();
    hopeful.set(false);
    if !model.lists_all_sites || du_pools * pools * model.groups.len() > MOST_CU_OPTIONS {
        return;
    }
    while !board.goal_is_met() {
        let target = Target::now(board);
        hopeful.set(model.clusters.len() <= MOST_HOPEFUL_CLUSTERS);
        match LayoutProgram::new(model, bundles, target).await {
            Some(program) => layout_search::search_layouts(program, board, target).await,
            None => {
                hopeful.set(false);
                plain_search::try_every_layout(model, board, target).await;
            }
        }
        match target {
            _ if target.is_stale(board) => {}
            Target::AnyPlan => board.prove_infeasible(),
            Target::Pools(pools) if board.count_is_proved() => {
                return board.prove_latency(pools, board.cutoff(pools));
            }
            Target::Pools(pools) => board.prove_pools(pools + 1),
        }
    }
}
