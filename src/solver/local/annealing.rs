//! Lowers the best plan's latency by simulated annealing, at no greater cost.

use super::ejection::EjectionSearch;
use super::recreate::RuinAndRecreate;
use crate::network::ClusterId;
use crate::solver::board::Board;
use crate::solver::model::Model;
use crate::solver::tuning::{
    COLD, FIRST_ROUND_STEPS, HOT, MOST_CLUSTERS_TO_RESTART, MOST_ROUND_STEPS, RESTART_STEPS, ROUND_GROWTH,
};

pub(in crate::solver) async fn lower_latency(model: &Model, board: &Board, seed: u64) {
    let mut ejection = EjectionSearch::new(model, seed ^ 1);
    let mut steps_each = FIRST_ROUND_STEPS;
    loop {
        let started = model.work.spent();
        if !ejection.search.start_from_best(board).await {
            model.work.end_turn().await;
            continue;
        }
        // Short rounds only have time to descend.
        let hot = HOT * (steps_each / 200.0).min(1.0);
        let steps = (steps_each * model.clusters.len() as f64) as usize;
        if anneal(&mut ejection.search, board, steps, hot).await {
            steps_each = (steps_each * ROUND_GROWTH).min(MOST_ROUND_STEPS);
        }
        let until = model.work.spent() + 2 * (model.work.spent() - started);
        while model.clusters.len() <= MOST_CLUSTERS_TO_RESTART && model.work.spent() < until {
            restart(&mut ejection, board).await;
        }
    }
}

/// Builds a new plan as cheap as the best, if it soon can, and descends from there.
async fn restart(ejection: &mut EjectionSearch<'_>, board: &Board) {
    let model = ejection.search.plan.model;
    ejection.start_from_nothing(true).await;
    for _ in 0..100 * model.clusters.len() {
        if !ejection.ejected.is_empty() {
            ejection.step(0);
        } else if Some(ejection.search.plan.cost) > board.cost() {
            ejection.close_a_pool().await;
        } else {
            anneal(&mut ejection.search, board, RESTART_STEPS * model.clusters.len(), HOT / 5.0).await;
            return;
        }
        model.work.pause().await;
    }
}

/// One round over the whole network. False if it was cut short by a cheaper plan.
async fn anneal(search: &mut RuinAndRecreate<'_>, board: &Board, steps: usize, hot: f64) -> bool {
    let model = search.plan.model;
    let (mut annealing, mut next_offer) = (Annealing::new(search, steps, hot), 0);
    while annealing.goes_on() {
        let (cost, cluster) = (search.plan.cost, ClusterId::new(search.random.below(model.clusters.len())));
        // Checking a plan costs many steps, so it gets a small part of the work.
        if annealing.step(search, cluster) && (model.work.spent() >= next_offer || search.plan.cost < cost) {
            let started = model.work.spent();
            search.offer(board);
            next_offer =
                started + (model.work.spent() - started) * (model.clusters.len() as u64 / 10).min(20);
        }
        model.work.pause().await;
        if board.cost().is_some_and(|cost| cost < search.budget) {
            return false;
        }
    }
    search.offer(board);
    true
}

/// One round from hot to cold.
pub(super) struct Annealing {
    mean_us: f64,
    /// The square root of the temperature, as a share of `mean_us`. Its linear fall needs no `exp`,
    /// whose last bit differs between platforms.
    root: f64,
    cooling: f64,
    steps_left: usize,
}

impl Annealing {
    pub fn new(search: &mut RuinAndRecreate<'_>, steps: usize, hot: f64) -> Self {
        (search.budget, search.opening_us) = (search.plan.cost, 0.0);
        Self {
            mean_us: search.plan.traffic.latency_us / search.plan.model.network.rus.len() as f64,
            root: hot.sqrt(),
            cooling: (hot.sqrt() - COLD.sqrt()) / steps as f64,
            steps_left: steps,
        }
    }

    pub fn goes_on(&self) -> bool {
        self.steps_left > 0
    }

    /// One move near the cluster. True if it is kept.
    pub fn step(&mut self, search: &mut RuinAndRecreate<'_>, cluster: ClusterId) -> bool {
        let before = (search.plan.cost, search.plan.traffic.latency_us);
        let centre = search.pool_near(cluster);
        search.ruin(centre);
        search.shuffle_waiting();
        let whole = search.recreate(|_| 1.0, 0.0);
        let (luck, temperature) = (search.random.unit(), self.root * self.root * self.mean_us);
        let allowed_us = before.1 + temperature * luck / (1.05 - luck) / 2.0;
        let is_kept = whole && (search.plan.cost, search.plan.traffic.latency_us) <= (before.0, allowed_us);
        if is_kept {
            search.plan.commit();
            search.budget = search.plan.cost;
        } else {
            search.plan.roll_back();
        }
        (self.root, self.steps_left) = (self.root - self.cooling, self.steps_left - 1);
        is_kept
    }
}
