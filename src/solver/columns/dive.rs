//! Diving: takes the bundles that the fractional cover uses most, covers the rest afresh, and so on.

use index_vec::index_vec;

use super::column::Column;
use super::pricing::Pricing;
use super::program::Program;
use super::table::Tables;
use crate::network::ClusterId;
use crate::random::Random;
use crate::solver::model::{Choice, Traffic};
use crate::solver::tuning::{CAUTIOUS_DIVES, DIVE_BATCH, DIVE_EXCESS, DIVE_MOVES, DIVE_NOISE, SURE_VALUE};

/// The plan that a dive builds on.
pub(in crate::solver) trait Ground<'m> {
    fn traffic(&mut self) -> &mut Traffic<'m>;
    fn random(&mut self) -> &mut Random;
    /// Puts in as many of a pool's clusters as fit, and says which.
    fn take(&mut self, bundle: &[Choice]) -> Vec<ClusterId>;
}

/// Covers the program's clusters, but for any whose pools are all taken. It gives up, and returns false,
/// once that seems sure to cost more than `most`, in typical pools.
pub(super) async fn dive<'m>(
    mut program: Program<'_>,
    pricing: &mut Pricing<'_, Tables<'_>>,
    ground: &mut impl Ground<'m>,
    mut most: f64,
) -> bool {
    let (model, cautious) = (program.model, ground.random().chance(CAUTIOUS_DIVES));
    // The first step starts furthest from its prices.
    let mut pricings = 2;
    while !program.clusters.is_empty() {
        let mut is_wanted = index_vec![false; model.clusters.len()];
        program.clusters.iter().for_each(|&cluster| is_wanted[cluster] = true);
        for &pool in &program.pools {
            pricing.packing.mind_traffic(
                pool,
                ground.traffic(),
                |choice| is_wanted[choice.cluster],
                cautious,
            );
            model.work.pause().await;
        }
        program.trim_columns(&mut pricing.packing);
        for _ in 0..std::mem::replace(&mut pricings, 1) {
            program.improve(DIVE_MOVES).await;
            program.price(pricing).await;
        }
        program.improve(DIVE_MOVES).await;
        if program.fractional_cost() > most + DIVE_EXCESS {
            return false;
        }
        let taken = most_used(&program, ground.random());
        let pools: Vec<_> = taken.iter().map(|column| column.pool).collect();
        if pools.is_empty() {
            break;
        }
        most -= model.costs.scaled(model.costs.sum(pools.iter().copied()));
        for cluster in taken.iter().flat_map(|column| ground.take(&column.members)) {
            is_wanted[cluster] = false;
        }
        program = program.rest(&pools, |cluster| !is_wanted[cluster]);
    }
    most > -1e-9
}

/// The columns that are nearly whole, and a few of the next. Taking a bundle changes the cover around
/// it, so those few lie apart.
fn most_used<'p>(program: &'p Program, random: &mut Random) -> Vec<&'p Column> {
    let model = program.model;
    let used = program.columns.iter().filter(|column| column.value > 0.0 && !column.members.is_empty());
    let mut ranked: Vec<_> =
        used.map(|column| (column.value.min(1.0) * random.between(1.0 - DIVE_NOISE, 1.0), column)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    model.work.spend(30 * ranked.len());
    let mut wanted = 1 + (ranked.iter().map(|(_, column)| column.value).sum::<f64>() * DIVE_BATCH) as usize;
    let (mut is_near, mut is_taken) =
        (index_vec![false; model.clusters.len()], index_vec![false; model.room.len()]);
    let mut taken = Vec::new();
    for (_, column) in ranked {
        let is_sure = column.value > SURE_VALUE;
        if (is_sure || wanted > 0)
            && !is_taken[column.pool]
            && column.members.iter().all(|choice| !is_near[choice.cluster])
        {
            let around = if is_sure { &column.members } else { &model.choices_at[column.pool] };
            around.iter().for_each(|choice| is_near[choice.cluster] = true);
            (wanted, is_taken[column.pool]) = (wanted.saturating_sub(1), true);
            taken.push(column);
        }
    }
    taken
}
