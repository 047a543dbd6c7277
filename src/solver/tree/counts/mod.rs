//! Branch and bound on counts of flows, for networks with few sets of pools to choose from.
//!
//! The layout LP takes every demand for the cheapest, and knows few limits. This search keeps each
//! profile apart and has a row for every limit, so it settles mixed profiles and tight limits.

mod branching;
mod items;
mod limits;
mod ports;
mod program;
mod propagation;
mod search;
mod squares;
#[cfg(test)]
mod tests;

use crate::network::PoolId;
use crate::solver::board::Board;
use crate::solver::model::Model;
use crate::solver::target::Target;
use crate::solver::tuning::{MOST_COUNTED_ITEMS, MOST_COUNTED_POOLS};
use branching::Gains;
use search::CountSearch;

/// Whether the network is small enough for this search.
pub(super) fn can_count(model: &Model) -> bool {
    let pools = model.usable_pools().count();
    let items = pools * (model.clusters.len() + pools * model.groups.len());
    model.lists_all_sites && pools <= MOST_COUNTED_POOLS && items <= MOST_COUNTED_ITEMS
}

/// Searches until no plan is left below the cutoff, or the target is stale.
pub(super) async fn search_counts(model: &Model, board: &Board, target: Target) {
    let mut sets = Vec::new();
    for pools in pool_sets(model, target) {
        if target.is_stale(board) {
            return;
        }
        let search = CountSearch::new(model, board, target, &pools).await;
        sets.extend(search.map(|search| (search.lowest(), pools)));
        model.work.pause().await;
    }
    sets.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut gains = Gains::default();
    while let Some((_, pools)) = sets.pop().filter(|(bound, _)| *bound < target.cutoff(board)) {
        let others = sets.last().map_or(f64::INFINITY, |(bound, _)| *bound);
        let Some(mut search) = CountSearch::new(model, board, target, &pools).await else { continue };
        while !search.is_done() {
            if target.is_stale(board) {
                return;
            }
            if let Some(budget) = target.budget() {
                board.prove_latency(budget.most, search.lowest().min(others).min(target.cutoff(board)));
            }
            search.step(&mut gains).await;
            model.work.pause().await;
        }
    }
}

/// More pools to choose from never hurt, so these are the affordable sets to which none can be added.
fn pool_sets(model: &Model, target: Target) -> Vec<Vec<PoolId>> {
    let usable: Vec<PoolId> = model.usable_pools().collect();
    model.work.spend((10 * usable.len()) << usable.len());
    let members =
        |set: u32| usable.iter().enumerate().filter(move |(at, _)| set >> at & 1 == 1).map(|(_, &pool)| pool);
    let affords = |set| target.affords(model.costs.sum(members(set)));
    let is_full = |set| (0..usable.len()).all(|at| set >> at & 1 == 1 || !affords(set | 1 << at));
    let holds_the_load = |set| members(set).map(|pool| model.room[pool]).sum::<f64>() >= model.total_load;
    let sets = (0..1 << usable.len()).filter(|&set| affords(set) && is_full(set) && holds_the_load(set));
    sets.map(|set| members(set).collect()).collect()
}
