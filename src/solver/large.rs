//! The search of a network that is too large for the tree to settle soon.

use std::cell::Cell;

use super::board::Board;
use super::columns::{Relaxation, Tables};
use super::cover::{Bundles, Hints};
use super::local::{lower_cost, lower_cost_by_dives, lower_latency_by_regions};
use super::model::Model;
use super::tree::{can_branch, close_gap};
use super::tuning::{
    DIVING_SHARES, EJECTION_SHARE, FIRST_WORK, LARGE_TREE_SHARE, LEAST_PROOF_SHARE, MOST_LP_BUNDLES,
};
use super::work::Routine;
use crate::plan::PlanRow;

pub(super) async fn search(model: &Model, board: &Board, start: &[PlanRow], seed: u64) {
    let (hints, has_dived, tree_has_an_lp) = (Hints::default(), Cell::new(false), Cell::new(false));
    let dive = async {
        let mut relaxation = Relaxation::of_cost(model, Tables::new(model), &[]);
        relaxation.raise_bound(board).await;
        lower_cost_by_dives(model, board, relaxation, &has_dived, seed).await;
    };
    let prove = async {
        // The tree draws no random numbers, so one is enough for a team.
        if board.seat.leads() && can_branch(model) {
            let bundles = Bundles::list(model).await;
            tree_has_an_lp.set(bundles.are_few(MOST_LP_BUNDLES));
            close_gap(model, &bundles, board, &Cell::default()).await;
        }
    };
    let shares = || {
        let is_proved = board.cost_is_proved();
        let tree_share = match tree_has_an_lp.get() && (is_proved || board.cost().is_none()) {
            true => LARGE_TREE_SHARE,
            false => LEAST_PROOF_SHARE,
        };
        // The longer the cost stands, the less likely it is to fall.
        let hope = (board.cheapened_at.get() as f64 + FIRST_WORK) / model.work.spent() as f64;
        let diving_share = (3.0 * hope).clamp(DIVING_SHARES.0, DIVING_SHARES.1);
        // Gains in cost seldom add up between solvers, and the latency's bound is the same for all, so a team
        // gains most by splitting the two. A solver that has heard nothing may yet be alone.
        let diving_share = match board.seat.index % 3 {
            _ if board.heard().is_empty() => diving_share,
            0 => diving_share / 2.0,
            _ => diving_share / DIVING_SHARES.1,
        };
        match board.cost() {
            None => [1.0, 1.0, 0.0, tree_share],
            Some(_) if is_proved => [0.0, 0.0, 1.0, tree_share],
            Some(_) if !has_dived.get() => [EJECTION_SHARE, 1.0, EJECTION_SHARE, tree_share],
            Some(_) => [EJECTION_SHARE * diving_share, diving_share, 1.0 - diving_share, tree_share],
        }
    };
    let routines = [
        Box::pin(lower_cost(model, board, start, &hints, seed)) as Routine,
        Box::pin(dive),
        Box::pin(lower_latency_by_regions(model, board, seed)),
        Box::pin(prove),
    ];
    model.work.divide(routines, shares).await;
}
