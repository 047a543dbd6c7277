//! Tries DU layouts one by one, for networks with too many bundles to list. Its bound is weak, so
//! it ends only where the layouts are few.

use index_vec::{IndexVec, index_vec};

use super::cu_search::place_cus;
use crate::network::{ClusterId, PoolId};
use crate::solver::board::Board;
use crate::solver::model::{Choice, Model, Traffic};
use crate::solver::target::Target;

/// Searches until no plan is left below the cutoff, or the target is stale.
pub(super) async fn try_every_layout(model: &Model, board: &Board, target: Target) {
    let mut order: Vec<ClusterId> = model.clusters.indices().collect();
    order.sort_by_key(|&cluster| model.clusters[cluster].sites.len());
    let mut traffic = Traffic::new(model);
    let mut pools: IndexVec<PoolId, (usize, f64)> = index_vec![(0, 0.0); model.room.len()];
    let mut layout: Vec<Choice> = Vec::new();
    let mut next_site = 0;
    while !target.is_stale(board) {
        model.work.spend(pools.len());
        model.work.pause().await;
        let cluster = order.get(layout.len()).copied();
        if let Some(cluster) = cluster.filter(|&cluster| next_site < model.clusters[cluster].sites.len()) {
            let choice = Choice { cluster, site: next_site };
            let (site, load) = (model.site(choice), model.clusters[cluster].du_load);
            let paid = model.costs.sum(pools.indices().filter(|&pool| pools[pool].0 > 0));
            let (clusters, used) = &mut pools[site.pool];
            next_site += 1;
            if (*clusters > 0 || target.affords(paid + model.costs.of(site.pool)))
                && *used + load <= model.room[site.pool]
                && traffic.latency_us + site.alone_us < target.cutoff(board)
                && traffic.try_add(&site.fronthaul, 1)
            {
                (*clusters, *used) = (*clusters + 1, *used + load);
                layout.push(choice);
                next_site = 0;
            }
            continue;
        }
        if cluster.is_none() {
            let (open, closed): (Vec<_>, Vec<_>) = model.usable_pools().partition(|&pool| pools[pool].0 > 0);
            try_extra_pools(model, board, target, &layout, open, &closed).await;
        }
        let Some(choice) = layout.pop() else { return };
        traffic.remove(&model.site(choice).fronthaul, 1);
        let (clusters, used) = &mut pools[model.site(choice).pool];
        *clusters -= 1;
        *used = if *clusters == 0 { 0.0 } else { *used - model.clusters[choice.cluster].du_load };
        next_site = choice.site + 1;
    }
}

/// Tries every way to spend the rest of the budget on pools for CUs alone. More pools to choose from
/// never hurt, so only the sets to which none can be added are searched.
async fn try_extra_pools(
    model: &Model,
    board: &Board,
    target: Target,
    layout: &[Choice],
    open: Vec<PoolId>,
    closed: &[PoolId],
) {
    let costs = &model.costs;
    let is_given = |&pool: &PoolId| costs.of(pool) == 0 || target == Target::AnyPlan;
    let (given, optional): (Vec<_>, Vec<_>) = closed.iter().copied().partition(is_given);
    // Positions in `optional`, rising; `next` is the first that may still join them.
    let (mut picks, mut next) = (Vec::new(), 0);
    while !target.is_stale(board) {
        model.work.spend(optional.len());
        model.work.pause().await;
        let pools = || open.iter().chain(&given).chain(picks.iter().map(|&pick| &optional[pick])).copied();
        let paid = costs.sum(pools());
        let fits = |at: &usize| !picks.contains(at) && target.affords(paid + costs.of(optional[*at]));
        if let Some(at) = (next..optional.len()).find(fits) {
            picks.push(at);
            next = at + 1;
            continue;
        }
        if !(0..next).any(|at| fits(&at)) {
            place_cus(model, board, target, (layout, &pools().collect::<Vec<_>>()), usize::MAX).await;
        }
        let Some(last) = picks.pop() else { return };
        next = last + 1;
    }
}
