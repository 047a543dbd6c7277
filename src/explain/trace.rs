//! The search in slow motion: each moment at which its plan or a bound improves.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::compare::is_proved_optimum;
use crate::network::Network;
use crate::plan::{Plan, Status, is_cheaper};
use crate::solver::{Goal, SLICE, Solver};
use crate::words::{cost, counted};

/// A lesson's network needs a small part of this. A larger one shows how the search begins.
const MOST_WORK: u64 = 100 * SLICE;
const MOST_MOMENTS: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Moment {
    pub plan: Plan,
    /// What has changed since the moment before.
    pub news: String,
}

/// Calls the solver, so the page must ask the worker for it.
pub(crate) fn trace(network: Rc<Network>) -> Vec<Moment> {
    let costs_differ = network.costs_differ;
    let mut solver = Solver::new(network, Goal::Gap(0.0), &[]);
    let news = "The search has not begun: there is no plan, and next to nothing is ruled out.".into();
    let mut moments = vec![Moment { plan: solver.plan(), news }];
    let mut last = solver.summary();
    while !solver.is_finished() && solver.work() < MOST_WORK && moments.len() < MOST_MOMENTS {
        // The smallest steps at first, and longer ones as news grows rare.
        solver.advance(1 + solver.work() / 100);
        let now = solver.summary();
        let news = news_between(&last, &now, costs_differ);
        if !news.is_empty() {
            moments.push(Moment { plan: solver.plan(), news });
            last = now;
        }
    }
    moments
}

/// Empty where nothing has changed by enough to show.
fn news_between(before: &Plan, now: &Plan, costs_differ: bool) -> String {
    let mut news = Vec::new();
    if let Some((pools, score)) = now.pools.zip(now.score()) {
        let (size, winner) = match costs_differ {
            true => (format!("cost {}", cost(score.cost)), "A lower cost wins"),
            false => (counted(pools, "pool"), "Fewer pools win"),
        };
        let figures = format!("{size} and {:.1} µs", score.latency_us);
        match before.score().map(|old| (is_cheaper(score.cost, old.cost), old.latency_us - score.latency_us))
        {
            None => news.push(format!("A first plan: {figures}. The best plan is at least this good.")),
            Some((true, saved_us)) if saved_us < 0.0 => {
                news.push(format!("A better plan: {figures}. {winner}, whatever the latency."));
            }
            Some((cheaper, saved_us)) if cheaper || saved_us > 0.1 => {
                news.push(format!("A better plan: {figures}."));
            }
            Some(_) => {}
        }
    }
    if now.status == Status::Infeasible {
        return "Every placement is ruled out: there is no plan.".into();
    }
    if costs_differ && is_cheaper(before.cost_bound, now.cost_bound) {
        news.push(format!("Ruled out: every plan that costs less than {}.", cost(now.cost_bound)));
    } else if !costs_differ && now.pools_bound > before.pools_bound {
        news.push(format!("Ruled out: every plan with fewer than {}.", counted(now.pools_bound, "pool")));
    }
    if is_proved_optimum(now) {
        news.push("The bounds have met the plan, so nothing can beat it: it is the optimum.".into());
    } else if now.latency_bound_us - before.latency_bound_us > 0.1 {
        news.push(format!("The bound on the best plan's latency rises to {:.1} µs.", now.latency_bound_us));
    }
    news.join(" ")
}
