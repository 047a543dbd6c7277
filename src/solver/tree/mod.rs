//! Branch and bound: first on the open pools and the DU layout, then on each layout's CUs.

mod branching;
mod completion;
mod counters;
mod cu_program;
mod cu_search;
mod enumeration;
mod interference;
mod latency_rows;
mod layout_node;
mod layout_program;
mod layout_search;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use super::board::Board;
use super::cover::Bundles;
use super::model::Model;
use super::target::Target;
use super::tuning::{MOST_CU_OPTIONS, MOST_HOPEFUL_CLUSTERS};
use layout_program::LayoutProgram;

/// Runs the tree until the board's goal is met, unless the network is too large for it.
pub(super) async fn close_gap(model: &Model, bundles: &Bundles, board: &Board, hopeful: &Cell<bool>) {
    let pools = model.usable_pools().count();
    let du_pools = model.choices_at.iter().filter(|choices| !choices.is_empty()).count();
    hopeful.set(false);
    if !model.lists_all_sites || du_pools * pools * model.groups.len() > MOST_CU_OPTIONS {
        return;
    }
    while !board.goal_is_met() && !board.is_withdrawn() {
        let target = Target::now(board);
        hopeful.set(model.clusters.len() <= MOST_HOPEFUL_CLUSTERS);
        match LayoutProgram::new(model, bundles, target).await {
            Some(program) => layout_search::search_layouts(program, board, target).await,
            None => {
                hopeful.set(false);
                enumeration::try_every_layout(model, board, target).await;
            }
        }
        if !target.is_stale(board) {
            target.record_as_searched(board);
        }
        board.work.pause().await;
    }
}
