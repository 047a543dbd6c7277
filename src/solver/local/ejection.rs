//! Guided ejection search, which fits every cluster into a budget.
//!
//! Clusters that find no place wait in an ejection list. Each one's penalty rises for every step that
//! it waits, and a step may eject others in its place whose penalties add up to less.

use index_vec::{IndexVec, index_vec};

use super::partial_plan::PartialPlan;
use super::recreate::RuinAndRecreate;
use crate::network::{ClusterId, PoolId};
use crate::solver::board::Board;
use crate::solver::costs::{Cost, NO_BUDGET};
use crate::solver::model::{Choice, Model};
use crate::solver::tuning::{FIRST_PENALTY, OPENING_US, STEPS_TO_OPEN};

pub(super) struct EjectionSearch<'m> {
    pub search: RuinAndRecreate<'m>,
    pub ejected: Vec<ClusterId>,
    penalties: IndexVec<ClusterId, f64>,
}

impl<'m> EjectionSearch<'m> {
    pub fn new(model: &'m Model, seed: u64) -> Self {
        let mut search = RuinAndRecreate::new(model, seed);
        search.opening_us = OPENING_US;
        Self { search, ejected: Vec::new(), penalties: index_vec![FIRST_PENALTY; model.clusters.len()] }
    }

    /// Places whatever waits, one cluster at a time so that a large network does not hold the turn.
    pub async fn place_all(&mut self) {
        let model = self.search.plan.model;
        self.search.shuffle_waiting();
        let waiting = std::mem::take(&mut self.search.waiting);
        let waiting_cus = std::mem::take(&mut self.search.waiting_cus);
        let dus = waiting.into_iter().rev().map(|cluster| (cluster, true));
        for (cluster, needs_dus) in dus.chain(waiting_cus.into_iter().map(|cluster| (cluster, false))) {
            if needs_dus { &mut self.search.waiting } else { &mut self.search.waiting_cus }.push(cluster);
            self.search.recreate(|_| 0.0, 0.0);
            self.search.plan.commit();
            self.ejected.extend(&self.search.left_out);
            model.work.pause().await;
        }
    }

    fn forget(&mut self) {
        self.ejected.clear();
        self.penalties.iter_mut().for_each(|penalty| *penalty = FIRST_PENALTY);
        self.search.budget = NO_BUDGET;
    }

    /// Builds a new partial plan from nothing. Unless `thrifty`, it opens pools freely.
    pub async fn start_from_nothing(&mut self, thrifty: bool) {
        self.forget();
        self.search.opening_us = if thrifty { OPENING_US } else { 0.0 };
        self.search.start_from(|_| [None; 3]).await;
        self.place_all().await;
    }

    /// Goes back to the best plan or, while there is none, builds a new partial plan.
    pub async fn start_over(&mut self, board: &Board) {
        self.forget();
        if !self.search.start_from_best(board).await {
            // Packing pools tightly may be what stands in the way.
            let thrifty = self.search.random.chance(0.5);
            self.start_from_nothing(thrifty).await;
        }
    }

    /// Empties the one of a few open pools that has the least load for its cost, and sets a budget
    /// below the present cost.
    pub async fn close_a_pool(&mut self) {
        let search = &mut self.search;
        let (pools, costs) = (&search.plan.pools, &search.plan.model.costs);
        let paid: Vec<_> =
            pools.indices().filter(|&pool| pools[pool].is_open() && costs.of(pool) > 0).collect();
        search.plan.model.work.spend(pools.len());
        let Some(budget) = costs.below(search.plan.cost).filter(|&budget| budget >= costs.cheapest()) else {
            return;
        };
        let worth = |pool: PoolId| pools[pool].load / costs.scaled(costs.of(pool));
        let drawn = (0..1 + paid.len() / 3).map(|_| search.random.pick(&paid));
        if let Some(pool) = drawn.min_by(|&a, &b| worth(a).total_cmp(&worth(b))) {
            search.budget = budget;
            search.opening_us = OPENING_US;
            search.empty_pool(pool);
            self.place_all().await;
        }
    }

    /// Starts afresh from a DU layout, if its pools cost no more than is `wanted`.
    pub async fn follow(&mut self, hint: &[Choice], wanted: Cost) {
        let model = self.search.plan.model;
        let mut pools: Vec<_> = hint.iter().map(|&choice| model.site(choice).pool).collect();
        pools.sort();
        pools.dedup();
        let cost = model.costs.sum(pools);
        if cost > wanted {
            return;
        }
        self.search.plan = PartialPlan::new(model);
        for &choice in hint {
            if self.search.plan.try_place_dus(choice) {
                self.search.waiting_cus.push(choice.cluster);
            } else {
                self.search.waiting.push(choice.cluster);
            }
            model.work.pause().await;
        }
        self.settle(cost).await;
    }

    /// Completes a new layout as far as it can. The budget is what its pools cost, or `most` if that
    /// is more.
    pub async fn settle(&mut self, most: Cost) {
        self.forget();
        self.search.opening_us = OPENING_US;
        let RuinAndRecreate { plan, waiting, budget, .. } = &mut self.search;
        waiting.retain(|&cluster| plan.du_pool(cluster).is_none());
        *budget = most.max(plan.cost);
        self.place_all().await;
    }

    /// Takes up to so many steps. True if every cluster then has its place.
    pub async fn mend(&mut self, steps: usize, most: Cost) -> bool {
        for _ in 0..steps {
            if self.ejected.is_empty() {
                break;
            }
            self.step(most);
            self.search.plan.model.work.pause().await;
        }
        self.ejected.is_empty()
    }

    /// One try at placing a cluster that is out, of which there must be one. The budget may rise,
    /// but not past `most`.
    pub fn step(&mut self, most: Cost) {
        let Self { search, ejected, penalties } = self;
        let seed = ejected.swap_remove(search.random.below(ejected.len()));
        let (budget, buys) =
            (search.budget, search.budget < most && penalties[seed] > FIRST_PENALTY + STEPS_TO_OPEN);
        if buys {
            search.budget = most.min(budget + search.plan.model.costs.typical());
        }
        let mut centre = search.pool_near(seed);
        if search.random.chance(0.3) {
            let near = search.plan.model.near(centre);
            centre = near[search.random.below(near.len().min(20))];
        }
        search.ruin(centre);
        // The others that are out come along if they could use the centre.
        let model = search.plan.model;
        let mut joining: Vec<_> =
            ejected.extract_if(.., |&mut other| model.choice(other, centre).is_some()).collect();
        model.work.spend(10 * ejected.len());
        joining.push(seed);
        search.waiting.extend(&joining);
        search.shuffle_waiting();
        if search.random.chance(0.5) {
            search.waiting.sort_by(|&a, &b| penalties[a].total_cmp(&penalties[b]));
        }
        let allowed: f64 = joining.iter().map(|&cluster| penalties[cluster]).sum();
        let allowed = if buys { allowed - penalties[seed] } else { allowed };
        if search.recreate(|cluster| penalties[cluster], allowed) {
            search.plan.commit();
            joining.clone_from(&search.left_out);
        } else {
            search.plan.roll_back();
        }
        search.budget = budget.max(search.plan.cost);
        for &cluster in &joining {
            penalties[cluster] += 1.0;
        }
        ejected.extend(joining);
    }
}
