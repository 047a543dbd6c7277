//! Branch and bound, in two trees. One branches on the open pools and the DU layout, then on each
//! layout's CUs. The other, in `counts`, takes the sets of pools one by one.

mod branching;
mod completion;
mod counters;
mod counts;
mod cu_program;
mod cu_search;
mod enumeration;
mod interference;
mod latency_rows;
mod layout_node;
mod layout_program;
mod layout_search;
mod probing;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use super::board::Board;
use super::cover::Bundles;
use super::model::{Group, Model};
use super::target::Target;
use super::tuning::{
    ANNEALING_RECOVERY, ANNEALING_WORK, COUNTS_SHARE, FEW_POOLS, LEAST_SECOND_SHARE, MOST_CU_OPTIONS,
    MOST_HOPEFUL_CLUSTERS, RECOVERED_ANNEALING_SHARE, ROOMY_LIMIT_US, SECOND_CATCHES_UP,
};
use layout_program::LayoutProgram;

/// The tree that is likelier to close the gap first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Favourite {
    /// The network is too large for the other.
    LayoutsAlone,
    Layouts,
    Neither,
    Counts,
}

impl Favourite {
    pub fn of(model: &Model) -> Self {
        if !counts::can_count(model) {
            Self::LayoutsAlone
        } else if model.usable_pools().count() <= FEW_POOLS {
            Self::Counts
        } else if is_plain(model) {
            Self::Layouts
        } else {
            Self::Neither
        }
    }

    /// The shares of the layout tree and of the other. The longer the favourite takes, the less its lead.
    pub fn shares(self, spent: f64) -> [f64; 2] {
        let second = (spent / SECOND_CATCHES_UP).clamp(LEAST_SECOND_SHARE, 1.0);
        match self {
            Self::LayoutsAlone => [1.0, 0.0],
            Self::Layouts => [1.0, second],
            Self::Neither => [1.0, 1.0],
            Self::Counts => [second, COUNTS_SHARE],
        }
    }
}

/// The annealing's share beside a tree that may close. It soon has a good plan, and the tree finds plans too.
pub(super) fn annealing_share(model: &Model, spent: f64) -> f64 {
    let clusters = model.clusters.len() as f64;
    let early = ANNEALING_WORK * clusters * clusters * clusters / spent;
    let late = (spent / ANNEALING_RECOVERY).min(RECOVERED_ANNEALING_SHARE);
    (early * early).max(late).min(1.0)
}

/// Whether the layout LP sees midhaul and backhaul as they are: all alike, and none that could be late.
fn is_plain(model: &Model) -> bool {
    let sizes =
        |group: &Group| (group.cu_load, group.cu_kinds().iter().map(|kind| kind.class).collect::<Vec<_>>());
    let is_roomy = |group: &Group| group.cu_kinds().iter().all(|kind| kind.limit_us >= ROOMY_LIMIT_US);
    model.groups.iter().all(|group| sizes(group) == sizes(&model.groups[0]) && is_roomy(group))
}

/// Runs the tree on counts until the board's goal is met.
pub(super) async fn close_gap_by_counts(model: &Model, board: &Board) {
    while !board.goal_is_met() && !board.is_withdrawn() {
        let target = Target::now(board);
        counts::search_counts(model, board, target).await;
        if !target.is_stale(board) {
            target.record_as_searched(board);
        }
        board.work.pause().await;
    }
}

pub(super) fn can_branch(model: &Model) -> bool {
    let du_pools = model.choices_at.iter().filter(|choices| !choices.is_empty()).count();
    model.lists_all_sites && du_pools * model.usable_pools().count() * model.groups.len() <= MOST_CU_OPTIONS
}

/// Runs the layout tree until the board's goal is met, unless the network is too large for it.
pub(super) async fn close_gap(model: &Model, bundles: &Bundles, board: &Board, hopeful: &Cell<bool>) {
    hopeful.set(false);
    if !can_branch(model) {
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
