//! The two local searches: guided ejection search for cheaper plans, and annealing for less latency.

use index_vec::{IndexVec, index_vec};

use super::neighbourhood::{Earlier, Neighbourhood};
use super::problem::Problem;
use crate::network::{ClusterId, PoolId};
use crate::plan::{Evaluation, Placement, PlanRow, Violation};
use crate::random::Random;
use crate::solver::board::Board;
use crate::solver::costs::Cost;
use crate::solver::tuning::{CHECKING_SHARE, COLD, FIRST_PENALTY, HOT, MOST_RUS_TO_ANALYSE, OPENING_US};

/// A local search, the clusters that it has left out, and its best plan that the board has yet to see.
struct Local<'p> {
    search: Neighbourhood<'p>,
    board: &'p Board,
    ejected: Vec<ClusterId>,
    unseen: Option<(Cost, f64, Placement)>,
    next_offer: u64,
    /// The cost and latency of the last plan noted since the search began afresh.
    noted: (Cost, f64),
    /// A plan that the checker has refused, and that is still to be mended.
    refused: Option<Placement>,
}

impl<'p> Local<'p> {
    fn new(problem: &'p Problem, board: &'p Board, seed: u64) -> Self {
        let ejected = problem.model.clusters.indices().collect();
        Self {
            search: Neighbourhood::new(problem, Random::new(seed)),
            board,
            ejected,
            unseen: None,
            next_offer: 0,
            noted: (Cost::MAX, 0.0),
            refused: None,
        }
    }

    /// Starts afresh from as much of an earlier plan as still fits.
    async fn start_from(&mut self, earlier: &Earlier, opening_us: f64) {
        let (problem, random) = (self.search.plan.problem, self.search.random.clone());
        self.search = Neighbourhood::new(problem, random);
        self.search.opening_us = opening_us;
        let mut order: Vec<ClusterId> = problem.model.clusters.indices().collect();
        self.search.random.shuffle(&mut order);
        self.ejected.clear();
        self.noted.0 = Cost::MAX;
        for cluster in order {
            self.search.free(cluster);
            self.place_freed(Some(earlier));
            self.board.work.pause().await;
        }
        self.search.opening_us = OPENING_US;
    }

    async fn start_from_best(&mut self) {
        self.offer(true);
        let (best, rus) = (self.board.best(), self.board.network.rus.indices());
        let earlier = rus.map(|ru| best.as_ref().map(|best| best.placement.0[ru])).collect();
        // With no plan, packing pools tightly may be what stands in the way.
        let opening_us = if self.search.random.chance(0.5) { OPENING_US } else { 0.0 };
        self.start_from(&earlier, opening_us).await;
    }

    /// Starts from a plan that the checker has refused, without the clusters whose flows are late.
    async fn mend(&mut self, refused: Placement) {
        let network = &self.board.network;
        let evaluation = Evaluation::new(network, &refused);
        let mut earlier: Earlier = refused.0.into_iter().map(Some).collect();
        for rule in evaluation.violations.iter().chain(evaluation.breaches.iter().map(|(_, rule)| rule)) {
            if let Violation::Late { ru, .. } = *rule {
                network.clusters[network.rus[ru].cluster].rus.iter().for_each(|&ru| earlier[ru] = None);
            }
        }
        self.start_from(&earlier, OPENING_US).await;
    }

    fn place_freed(&mut self, earlier: Option<&Earlier>) {
        self.ejected.extend(self.search.recreate(earlier, |_| 0.0, 0.0).into_iter().flatten());
        self.search.commit();
    }

    /// The plan's latency, or an estimate where the analysis of real switches would take too long.
    fn latency_us(&self) -> f64 {
        let traffic = &self.search.plan.traffic;
        if self.board.network.rus.len() <= MOST_RUS_TO_ANALYSE {
            traffic.least_latency_us()
        } else {
            traffic.latency_us
        }
    }

    /// Notes the plan if it is whole and looks best.
    fn note(&mut self, latency_us: f64) {
        let plan = &self.search.plan;
        let score = (plan.cost, latency_us);
        // An estimate of latency can be held only against other estimates.
        let looks_better = match self.board.network.is_guaranteed() {
            true => score < self.noted && self.board.would_improve(score.0, 0.0),
            false => self.board.would_improve(score.0, score.1),
        };
        let is_best = looks_better && self.unseen.as_ref().is_none_or(|unseen| score < (unseen.0, unseen.1));
        if self.ejected.is_empty() && is_best {
            self.noted = score;
            self.unseen = Some((score.0, score.1, plan.placement.clone()));
        }
    }

    /// Checking a large plan costs many steps, so unless `now`, the board sees the one noted only once enough
    /// other work is done.
    fn offer(&mut self, now: bool) {
        let (plan, work) = (&self.search.plan, &self.board.work);
        if let Some((cost, _, placement)) = self.unseen.take_if(|_| now || work.spent() >= self.next_offer) {
            let started = work.spent();
            self.board.offer(placement.clone());
            if self.board.network.is_guaranteed() && self.board.cost().is_none_or(|best| best > cost) {
                plan.problem.parts.router.refusals.update(|count| count.saturating_add(1));
                self.refused = Some(placement);
            }
            self.next_offer = started + ((work.spent() - started) as f64 / CHECKING_SHARE) as u64;
        }
    }

    /// Empties the one of a few open pools that has the least use for its cost, and sets a budget below
    /// the present cost.
    fn close_a_pool(&mut self) {
        let search = &mut self.search;
        let model = &search.plan.problem.model;
        let paid: Vec<PoolId> = model
            .usable_pools()
            .filter(|&pool| search.plan.is_open(pool) && model.costs.of(pool) > 0)
            .collect();
        model.work.spend(model.room.len());
        let Some(budget) = model.costs.below(search.plan.cost) else { return };
        let drawn: Vec<PoolId> = (0..1 + paid.len() / 4).map(|_| search.random.pick(&paid)).collect();
        let worth = |pool| search.use_of(pool) as f64 / model.costs.scaled(model.costs.of(pool));
        if let Some(pool) = drawn.into_iter().min_by(|&a, &b| worth(a).total_cmp(&worth(b))) {
            search.budget = budget;
            search.empty_pool(pool);
            self.place_freed(None);
        }
    }

    /// One try at placing an ejected cluster. Others may be ejected whose penalties add up to no more.
    fn place_ejected(&mut self, penalties: &mut IndexVec<ClusterId, f64>) {
        let Self { search, ejected, .. } = self;
        let first = search.random.pick(ejected);
        let freed = search.ruin(first);
        let mut joining: Vec<_> =
            ejected.extract_if(.., |other| *other == first || freed.contains(other)).collect();
        search.free(first);
        let allowed = joining.iter().map(|&cluster| penalties[cluster]).sum();
        match search.recreate(None, |cluster| penalties[cluster], allowed) {
            Some(left_out) => {
                search.commit();
                joining = left_out;
            }
            None => search.roll_back(),
        }
        joining.iter().for_each(|&cluster| penalties[cluster] += 1.0);
        ejected.extend(joining);
    }
}

/// Finds a first plan, then cheaper and cheaper ones.
pub(super) async fn lower_cost(problem: &Problem, board: &Board, start: &[PlanRow], seed: u64) {
    let (model, mut local) = (&problem.model, Local::new(problem, board, seed ^ 2));
    local.start_from(&Placement::as_far_as_known(&board.network, start), OPENING_US).await;
    let mut penalties = index_vec![FIRST_PENALTY; model.clusters.len()];
    let (mut patience, mut steps) = (100 + 5 * model.clusters.len(), 0);
    loop {
        local.note(local.search.plan.traffic.latency_us);
        local.offer(false);
        let is_overtaken = board.cost().is_some_and(|cost| {
            local.search.plan.cost > cost || (local.search.budget >= cost && !local.ejected.is_empty())
        });
        if let Some(refused) = local.refused.take() {
            local.mend(refused).await;
        } else if is_overtaken || steps > patience {
            patience += patience * usize::from(!is_overtaken) / 4;
            local.start_from_best().await;
            penalties.iter_mut().for_each(|penalty| *penalty = FIRST_PENALTY);
            steps = 0;
        } else if local.ejected.is_empty() {
            local.close_a_pool();
            steps = 0;
        } else {
            local.place_ejected(&mut penalties);
            steps += 1;
        }
        model.work.pause().await;
    }
}

/// Lowers the best plan's latency at no greater cost, in ever longer rounds from hot to cold.
pub(super) async fn lower_latency(problem: &Problem, board: &Board, seed: u64) {
    let (model, mut local) = (&problem.model, Local::new(problem, board, seed ^ 1));
    let mut steps = 5 * model.clusters.len();
    loop {
        local.start_from_best().await;
        local.search.opening_us = 0.0;
        let mut latency_us = local.latency_us();
        let mean_us = latency_us / model.network.rus.len() as f64;
        for step in 0..steps {
            let search = &mut local.search;
            let before = (search.plan.cost, latency_us);
            if !local.ejected.is_empty() || board.cost() < Some(before.0) {
                break;
            }
            search.budget = before.0;
            let near = ClusterId::new(search.random.below(model.clusters.len()));
            search.ruin(near);
            let is_whole = search.recreate(None, |_| 1.0, 0.0).is_some();
            let temperature = mean_us * (COLD + HOT / 4.0 * (1.0 - step as f64 / steps as f64).powi(2));
            let luck = search.random.unit();
            let after = is_whole.then(|| (local.search.plan.cost, local.latency_us()));
            match after
                .filter(|&after| after <= (before.0, before.1 + temperature * luck / (1.05 - luck) / 2.0))
            {
                Some(after) => {
                    local.search.commit();
                    latency_us = after.1;
                }
                None => local.search.roll_back(),
            }
            local.note(latency_us);
            local.offer(false);
            model.work.pause().await;
        }
        if board.cost() == Some(local.search.plan.cost) {
            steps = steps.saturating_add(steps / 2);
        }
    }
}
