//! Lowers the best plan's latency by simulated annealing, without opening more pools.

use super::rebuild::Rebuild;
use super::squeeze::Squeeze;
use crate::network::ClusterId;
use crate::solver::board::Board;
use crate::solver::model::Model;

/// The first round's steps for each cluster. Rounds grow, since the time allowed is not known.
const FIRST_STEPS: f64 = 10.0;
const GROWTH: f64 = 1.5;
const MOST_STEPS: f64 = 20_000.0;
/// A round's first and last temperature, as shares of the mean latency of an RU.
const HOT: f64 = 0.25;
const COLD: f64 = 0.005;

/// Up to this many clusters, fresh starts get twice the work of the best plan. With few pools to
/// spare, good layouts lie too far apart for annealing to pass from one to another.
const MOST_CLUSTERS_TO_RESTART: usize = 60;
const RESTART_STEPS: usize = 15;

pub(in crate::solver) async fn polish(model: &Model, board: &Board) {
    let mut squeeze = Squeeze::new(model, 1);
    let mut steps_each = FIRST_STEPS;
    loop {
        let started = model.work.spent();
        if !squeeze.search.start_from_best(board).await {
            model.work.end_turn().await;
            continue;
        }
        // Short rounds only have time to descend.
        let hot = HOT * (steps_each / 200.0).min(1.0);
        let steps = (steps_each * model.clusters.len() as f64) as usize;
        if anneal(&mut squeeze.search, board, steps, hot).await {
            steps_each = (steps_each * GROWTH).min(MOST_STEPS);
        }
        let until = model.work.spent() + 2 * (model.work.spent() - started);
        while model.clusters.len() <= MOST_CLUSTERS_TO_RESTART && model.work.spent() < until {
            restart(&mut squeeze, board).await;
        }
    }
}

/// Builds a new plan with as few pools as the best, if it soon can, and descends from there.
async fn restart(squeeze: &mut Squeeze<'_>, board: &Board) {
    let model = squeeze.search.draft.model;
    squeeze.start_from_nothing(true).await;
    for _ in 0..100 * model.clusters.len() {
        if !squeeze.out.is_empty() {
            squeeze.step(0);
        } else if Some(squeeze.search.draft.open) > board.pools() {
            squeeze.close_a_pool().await;
        } else {
            anneal(&mut squeeze.search, board, RESTART_STEPS * model.clusters.len(), HOT / 5.0).await;
            return;
        }
        model.work.pause().await;
    }
}

/// One round from hot to cold. False if it was cut short by a plan with fewer pools.
async fn anneal(search: &mut Rebuild<'_>, board: &Board, steps: usize, hot: f64) -> bool {
    let model = search.draft.model;
    let mean_us = search.draft.traffic.latency_us / model.network.rus.len() as f64;
    let mut temperature = hot * mean_us;
    // A linear fall of the square root needs no `exp`, whose last bit differs between platforms.
    let cooling = (hot.sqrt() - COLD.sqrt()) / steps as f64;
    let mut next_offer = 0;
    (search.limit, search.opening_us) = (search.draft.open, 0.0);
    for step in 0..steps {
        let before = (search.draft.open, search.draft.traffic.latency_us);
        let cluster = ClusterId::new(search.random.below(model.clusters.len()));
        let centre = search.pool_near(cluster);
        search.ruin(centre);
        search.shuffle_waiting();
        let whole = search.put_back(|_| 1.0, 0.0);
        let luck = search.random.unit();
        let allowed_us = before.1 + temperature * luck / (1.05 - luck) / 2.0;
        if whole && (search.draft.open, search.draft.traffic.latency_us) <= (before.0, allowed_us) {
            search.draft.commit();
            search.limit = search.draft.open;
            // Checking a large plan costs many steps, so it gets a small part of the work.
            if model.work.spent() >= next_offer || search.draft.open < before.0 {
                let started = model.work.spent();
                search.offer(board);
                next_offer =
                    started + (model.work.spent() - started) * (model.clusters.len() as u64 / 10).min(20);
            }
        } else {
            search.draft.roll_back();
        }
        let root = hot.sqrt() - cooling * step as f64;
        temperature = root * root * mean_us;
        model.work.pause().await;
        if board.pools().is_some_and(|pools| pools < search.limit) {
            return false;
        }
    }
    search.offer(board);
    true
}
