//! Large neighbourhood search. It takes a region of a large plan apart, covers it afresh by a dive or
//! anneals it, and keeps the result if it is no worse.

use std::cell::Cell;

use index_vec::index_vec;

use super::annealing::Annealing;
use super::crossover::Exchange;
use super::ejection::EjectionSearch;
use super::recreate::RuinAndRecreate;
use crate::network::{ClusterId, PoolId};
use crate::plan::tie;
use crate::random::Random;
use crate::solver::board::Board;
use crate::solver::columns::{Ground, Relaxation, Tables};
use crate::solver::costs::{Cost, NO_BUDGET};
use crate::solver::model::{Choice, Model, Traffic};
use crate::solver::tuning::{
    ANNEALED_POOLS, CLOSING_STEPS, FIRST_ROUND_STEPS, HOT, LATENCY_DIVING_SHARES, MENDING_STEPS,
    MOST_REGION_STEPS, NARROW_GAP, POLISHING, REGION_POOLS, ROUND_GROWTH, WORK_BEFORE_LATENCY_BOUND,
    WORK_FOR_CUTS,
};

type Guide<'m> = Relaxation<'m, Tables<'m>>;

impl RuinAndRecreate<'_> {
    /// The open pools nearest to the emptiest of so many that are drawn at random.
    fn region(&mut self, size: usize, draws: usize) -> Vec<PoolId> {
        let model = self.plan.model;
        let drawn: Vec<_> =
            (0..draws).map(|_| ClusterId::new(self.random.below(model.clusters.len()))).collect();
        let near =
            self.emptiest_pool_of(&drawn).into_iter().flat_map(|centre| model.pools_by_midhaul(centre));
        near.map(|(pool, _)| pool).filter(|&pool| self.plan.pools[pool].is_open()).take(size).collect()
    }

    fn region_size(&mut self) -> usize {
        REGION_POOLS.0 + self.random.below(REGION_POOLS.1 - REGION_POOLS.0)
    }

    /// The one with the least DU load for its cost.
    fn emptiest_pool_of(&self, clusters: &[ClusterId]) -> Option<PoolId> {
        let (plan, costs) = (&self.plan, &self.plan.model.costs);
        let worth =
            |pool: PoolId| (plan.pools[pool].du_load + f64::MIN_POSITIVE) / costs.scaled(costs.of(pool));
        clusters
            .iter()
            .filter_map(|&cluster| plan.du_pool(cluster))
            .min_by(|&a, &b| worth(a).total_cmp(&worth(b)))
    }

    fn clusters_in(&self, pools: &[PoolId]) -> Vec<ClusterId> {
        let owners = |&pool: &PoolId| match &self.plan.pools[pool] {
            state if state.clusters.is_empty() => &state.cu_owners,
            state => &state.clusters,
        };
        pools.iter().flat_map(owners).copied().collect()
    }

    async fn anneal_near(&mut self, clusters: &[ClusterId], steps_each: f64, hot: f64) {
        let mut annealing = Annealing::new(self, (steps_each * clusters.len() as f64) as usize, hot);
        while annealing.goes_on() {
            let cluster = self.random.pick(clusters);
            annealing.step(self, cluster);
            self.plan.model.work.pause().await;
        }
    }
}

impl<'m> Ground<'m> for RuinAndRecreate<'m> {
    fn traffic(&mut self) -> &mut Traffic<'m> {
        &mut self.plan.traffic
    }

    fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// Its CUs stay at home as far as they can, so that later bundles leave room for their backhaul.
    fn take(&mut self, bundle: &[Choice]) -> Vec<ClusterId> {
        let (model, plan) = (self.plan.model, &mut self.plan);
        let placed: Vec<_> = bundle.iter().copied().filter(|&choice| plan.try_place_dus(choice)).collect();
        for &choice in &placed {
            let pool = model.site(choice).pool;
            for &(group, count) in &model.clusters[choice.cluster].demands {
                plan.try_place_cus(choice.cluster, group, pool, count.min(plan.room_for(pool, group)));
            }
            self.waiting_cus.push(choice.cluster);
        }
        placed.into_iter().map(|choice| choice.cluster).collect()
    }
}

impl<'m> EjectionSearch<'m> {
    /// Covers the region's clusters afresh, so that the plan costs `most` at most. If that fails, the
    /// plan is left in pieces.
    async fn cover_afresh(&mut self, guide: &mut Guide<'m>, region: &[PoolId], most: Cost) -> bool {
        let (model, search) = (self.search.plan.model, &mut self.search);
        region.iter().for_each(|&pool| search.empty_pool(pool));
        let mut is_kept = index_vec![true; model.clusters.len()];
        search.waiting.iter().for_each(|&cluster| is_kept[cluster] = false);
        let kept: Vec<_> = model.room.indices().filter(|&pool| search.plan.pools[pool].is_open()).collect();
        model.work.spend(3 * model.room.len());
        let fits = match most.checked_sub(search.plan.cost) {
            Some(spare) => guide.dive(&kept, |cluster| is_kept[cluster], spare, search).await,
            None => false,
        };
        if !fits {
            (search.waiting, search.waiting_cus) = Default::default();
            return false;
        }
        self.settle(most).await;
        self.mend(MENDING_STEPS * region.len(), most).await
    }

    /// A dive leaves what it cannot pack well to its last pool, which may be nearly empty.
    async fn try_closing_the_emptiest(&mut self, clusters: &[ClusterId]) {
        let cheaper = self.search.plan.model.costs.below(self.search.plan.cost);
        let Some((pool, most)) = self.search.emptiest_pool_of(clusters).zip(cheaper) else { return };
        self.search.plan.mark();
        self.search.empty_pool(pool);
        self.settle(most).await;
        let is_closed = self.mend(CLOSING_STEPS, most).await && self.search.plan.cost <= most;
        self.search.plan.keep_or_return(is_closed);
    }

    /// Builds a plan by one dive, with more pools where it needs them.
    async fn build(&mut self, guide: &mut Guide<'m>) -> bool {
        let model = self.search.plan.model;
        self.search.start_from(|_| [None; 3]).await;
        self.search.waiting_cus.clear();
        guide.dive(&[], |_| false, NO_BUDGET, &mut self.search).await;
        self.settle(0).await;
        let steps = MENDING_STEPS * self.ejected.len();
        self.mend(steps, 0).await;
        for _ in 0..self.ejected.len() {
            self.search.budget = self.search.plan.cost + model.costs.typical();
            self.mend(MENDING_STEPS, 0).await;
        }
        self.search.budget = NO_BUDGET;
        self.mend(steps, NO_BUDGET).await
    }
}

/// Lowers the cost by dives: one for the whole network, and then one region at a time.
pub(in crate::solver) async fn lower_cost_by_dives<'m>(
    model: &'m Model,
    board: &Board,
    mut guide: Guide<'m>,
    has_dived: &Cell<bool>,
    seed: u64,
) {
    let (mut ejection, mut exchange) = (EjectionSearch::new(model, seed ^ 4), Exchange::default());
    while !ejection.build(&mut guide).await && !ejection.search.start_from_best(board).await {}
    has_dived.set(true);
    // The pools that have been covered afresh since the plan last became cheaper.
    let (mut tried, mut cost) = (0, NO_BUDGET);
    let mut owed_to_bound = 0.0;
    loop {
        let pools = board.best().map_or(0, |best| best.evaluation.pools);
        // Layouts that are only as cheap lead on to cheaper ones, but take longer to find.
        let wanders = tried > pools;
        let search = &mut ejection.search;
        exchange.swap(search, board, !wanders).await;
        if search.plan.cost < cost {
            (tried, cost) = (0, search.plan.cost);
        }
        let (size, draws) = (search.region_size(), 1 + search.random.below(1 + pools / 5));
        let region = search.region(size, draws);
        let clusters = search.clusters_in(&region);
        let most = if wanders { cost } else { model.costs.below(cost).unwrap_or(0) };
        search.plan.mark();
        let (is_covered, work) = model.work.taken_by(ejection.cover_afresh(&mut guide, &region, most)).await;
        let plan = &mut ejection.search.plan;
        plan.keep_or_return(is_covered && plan.cost <= most);
        if is_covered {
            ejection.try_closing_the_emptiest(&clusters).await;
        }
        tried += region.len();
        if wanders {
            // Better cuts raise the bound, and steer later dives better too.
            let gap = model.costs.scaled(cost.saturating_sub(board.cost_bound()));
            owed_to_bound += work * WORK_FOR_CUTS / (gap / NARROW_GAP).max(1.0);
            owed_to_bound = (owed_to_bound - guide.tighten(board, owed_to_bound).await).min(0.0);
        }
        model.work.pause().await;
    }
}

/// What a kind of move has lately gained, and the work that it took. Older moves count for less.
#[derive(Clone, Copy, Default)]
struct Record {
    gained_us: f64,
    work: f64,
}

impl Record {
    fn rate(self) -> f64 {
        (self.gained_us + f64::MIN_POSITIVE.sqrt()) / (self.work + 1.0)
    }
}

/// Lowers the latency of the best plan at no greater cost, and raises its bound.
pub(in crate::solver) async fn lower_latency_by_regions(model: &Model, board: &Board, seed: u64) {
    let (mut ejection, mut exchange) = (EjectionSearch::new(model, seed ^ 1), Exchange::default());
    while !ejection.search.start_from_best(board).await {
        model.work.end_turn().await;
    }
    let (mut guide, mut steps_each) = (None, FIRST_ROUND_STEPS);
    let [mut annealing, mut diving] = [Record::default(); 2];
    // The bound gets as much work as the moves, and dives get their share of the gains.
    let (mut owed_to_bound, mut owed_to_dives) =
        (-WORK_BEFORE_LATENCY_BOUND * model.network.rus.len() as f64, 0.0);
    loop {
        if owed_to_bound > 0.0 {
            if guide.is_none() {
                guide = Relaxation::of_latency(model, board).await;
            }
            if let Some(guide) = &mut guide {
                owed_to_bound -= guide.tighten(board, owed_to_bound).await;
            }
            owed_to_bound = owed_to_bound.min(0.0);
        }
        exchange.swap(&mut ejection.search, board, true).await;
        let guide = guide.as_mut().filter(|guide| owed_to_dives > 0.0 && guide.can_steer());
        let dives = guide.is_some();
        let (gained_us, work) = model.work.taken_by(ejection.speed_up_a_region(guide, steps_each)).await;
        let record = if dives { &mut diving } else { &mut annealing };
        *record = Record { gained_us: 0.9 * record.gained_us + gained_us, work: 0.9 * record.work + work };
        let share = (diving.rate() / (diving.rate() + annealing.rate()))
            .clamp(LATENCY_DIVING_SHARES.0, LATENCY_DIVING_SHARES.1);
        owed_to_dives =
            if dives { owed_to_dives - work / share } else { owed_to_dives.min(0.0) + work / (1.0 - share) };
        owed_to_bound += work;
        if !dives && gained_us == 0.0 {
            // Rounds grow where they fail, since the time allowed is not known.
            let part = ANNEALED_POOLS as f64
                / board.best().map_or(0, |best| best.evaluation.pools).max(ANNEALED_POOLS) as f64;
            steps_each = (steps_each * (1.0 + (ROUND_GROWTH - 1.0) * part.sqrt())).min(MOST_REGION_STEPS);
        }
    }
}

impl<'m> EjectionSearch<'m> {
    /// Dives in one region if there is a `guide`, and otherwise anneals it. Returns the latency saved.
    async fn speed_up_a_region(&mut self, guide: Option<&mut Guide<'m>>, steps_each: f64) -> f64 {
        let search = &mut self.search;
        let before = (search.plan.cost, search.plan.traffic.latency_us);
        let size = if guide.is_some() { search.region_size() } else { ANNEALED_POOLS };
        let region = search.region(size, 1);
        let clusters = search.clusters_in(&region);
        search.plan.mark();
        let (is_whole, (steps_each, hot)) = match guide {
            Some(guide) => (self.cover_afresh(guide, &region, before.0).await, POLISHING),
            // Short rounds only have time to descend.
            None => (true, (steps_each, HOT * (steps_each / 200.0).min(1.0))),
        };
        if is_whole {
            self.search.anneal_near(&clusters, steps_each, hot).await;
        }
        let plan = &mut self.search.plan;
        plan.keep_or_return(is_whole && (plan.cost, plan.traffic.latency_us) < before);
        plan.model.work.pause().await;
        let gained_us = before.1 - plan.traffic.latency_us;
        if gained_us > tie(before.1) { gained_us } else { 0.0 }
    }
}
