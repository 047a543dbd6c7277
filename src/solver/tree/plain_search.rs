//! Tries DU layouts one by one, for networks with too many bundles to list. Its bound is weak, so
//! it ends only where the layouts are few.

use index_vec::{IndexVec, index_vec};

use super::Target;
use super::cu_search::place_cus;
use crate::network::{ClusterId, PoolId};
use crate::solver::board::Board;
use crate::solver::model::{Choice, Model, Traffic};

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
            let open = pools.iter().filter(|(clusters, _)| *clusters > 0).count();
            let (clusters, used) = &mut pools[site.pool];
            next_site += 1;
            if (*clusters > 0 || target.pools().is_none_or(|most| open < most))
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

/// Tries every way to fill the target's count with pools for CUs alone.
async fn try_extra_pools(
    model: &Model,
    board: &Board,
    target: Target,
    layout: &[Choice],
    open: Vec<PoolId>,
    closed: &[PoolId],
) {
    let extra = target.pools().map_or(closed.len(), |pools| (pools - open.len()).min(closed.len()));
    let mut picks: Vec<usize> = (0..extra).collect();
    while !target.is_stale(board) {
        let pools: Vec<_> = open.iter().copied().chain(picks.iter().map(|&pick| closed[pick])).collect();
        place_cus(model, board, target, (layout, &pools), usize::MAX).await;
        let Some(at) = (0..extra).rfind(|&at| picks[at] < closed.len() - extra + at) else { return };
        let first = picks[at] + 1;
        picks[at..].iter_mut().zip(first..).for_each(|(pick, next)| *pick = next);
    }
}
