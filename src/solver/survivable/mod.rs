//! Plans that survive failures, choose among routes, or hold on real switches.
//! `docs/solver.md` explains the methods.

mod assignment;
mod backjumping;
mod blame;
mod flow;
mod guarantee;
#[cfg(test)]
mod guarantee_tests;
mod layout;
mod load;
mod local;
mod neighbourhood;
mod packer;
mod parts;
mod pool_sets;
mod problem;
mod router;
mod set;
#[cfg(test)]
mod tests;
mod traffic;

use std::rc::Rc;

use super::board::Board;
use super::columns::{Memo, Relaxation};
use super::cover::{Bundles, Covering, Packing, bound_by_prices};
use super::first_bounds::prove_first_bounds;
use super::seat::is_small;
use super::tuning::{LEAST_LATENCY_SHARE, LEAST_PROOF_SHARE, MOST_RUS_TO_PROVE_LATENCY};
use super::work::Routine;
use crate::network::PoolId;
use crate::plan::PlanRow;
use packer::Packer;
use problem::Problem;
use set::Set;

pub(super) async fn search(board: &Board, start: &[PlanRow], seed: u64) {
    let problem = &Problem::new(Rc::clone(&board.network), Rc::clone(&board.work)).await;
    prove_bounds_of_reach_and_load(problem, board);
    if board.is_infeasible() || board.is_withdrawn() {
        return;
    }
    board.work.end_turn().await;
    let is_small = is_small(&board.network);
    let is_tiny = board.network.rus.len() <= MOST_RUS_TO_PROVE_LATENCY;
    // For cheaper plans, less latency, and proofs.
    let shares = || match (board.cost(), board.cost_is_proved()) {
        (None, _) => [1.0, 0.0, 0.5],
        (_, false) if is_small => [0.4, LEAST_LATENCY_SHARE / 4.0, 1.0],
        (_, false) => [1.0, LEAST_LATENCY_SHARE, 0.5],
        (_, true) if is_tiny => [0.0, LEAST_LATENCY_SHARE, 1.0],
        (_, true) => [0.0, 1.0, LEAST_PROOF_SHARE],
    };
    let routines = [
        Box::pin(local::lower_cost(problem, board, start, seed)) as Routine,
        Box::pin(local::lower_latency(problem, board, seed)),
        Box::pin(prove(problem, board)),
    ];
    board.work.divide(routines, shares).await;
}

fn prove_bounds_of_reach_and_load(problem: &Problem, board: &Board) {
    let model = &problem.model;
    prove_first_bounds(model, board);
    let mut pools: Vec<PoolId> = model.usable_pools().collect();
    pools.sort_by(|&a, &b| model.room[b].total_cmp(&model.room[a]));
    let counts: Vec<usize> = (0..=pools.len()).collect();
    let fewest =
        counts.partition_point(|&count| !problem.could_hold_the_load(pools[..count].iter().copied()));
    if fewest > pools.len() || problem.pools_needed_twice().iter().any(|pools| pools.len() < 2) {
        return board.prove_infeasible();
    }
    board.prove_pools(fewest);
    board.prove_cost(model.costs.cheapest_of(fewest));
}

async fn prove(problem: &Problem, board: &Board) {
    let model = &problem.model;
    let is_exact =
        problem.lists_all_pools && model.clusters.len().max(model.room.len()) <= Set::BITS as usize;
    let is_small = is_small(&board.network);
    let mut packing = Memo::new(model, Packer::new(problem));
    if !is_small {
        packing = bound_by_columns(problem, board, packing).await;
    }
    if is_exact || is_small {
        let bundles = Bundles::list_by(model, &mut packing).await;
        let covering =
            Covering::new(model, &bundles).await.with_pools_needed_twice(problem.pools_needed_twice());
        bound_by_prices(model, &covering, board, is_exact && is_small).await;
        if is_exact {
            pool_sets::close_gap(problem, &covering, board).await;
        }
    }
}

/// Gives back the packing, with all that it has learnt.
async fn bound_by_columns<P: Packing>(problem: &Problem, board: &Board, packing: P) -> P {
    let mut relaxation = Relaxation::of_cost(&problem.model, packing, &problem.pools_needed_twice());
    relaxation.tighten(board, f64::INFINITY).await;
    relaxation.into_packing()
}
