//! What the solvers of a team tell each other. They share no memory, so they may be threads or web
//! workers.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Board, Bounds, Incumbent};
use crate::plan::{Placement, Score};
use crate::solver::tuning::MOST_HEARD_PLANS;

/// A solver's plan and bounds. Only a solver of the same scenario may hear them: the plan is checked
/// again, but the bounds are believed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct News {
    pub(in crate::solver) plan: Option<ToldPlan>,
    bounds: Bounds,
    is_withdrawn: bool,
    warnings: Vec<String>,
}

/// The figures only say whether the placement is worth checking.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::solver) struct ToldPlan {
    pub placement: Placement,
    pub cost: f64,
    pub latency_us: f64,
}

impl Board {
    pub fn news(&self) -> News {
        let told = |best: Rc<Incumbent>| {
            let Score { cost, latency_us } = best.evaluation.score();
            ToldPlan { placement: best.placement.clone(), cost, latency_us }
        };
        let mut bounds = self.bounds.get();
        // JSON has no infinity.
        bounds.latency_floor_us = bounds.latency_floor_us.min(f64::MAX);
        bounds.latency_us = bounds.latency_us.min(f64::MAX);
        bounds.within.1 = bounds.within.1.min(f64::MAX);
        News {
            plan: self.best().map(told),
            bounds,
            is_withdrawn: self.is_withdrawn(),
            warnings: self.warnings(),
        }
    }

    pub fn hear(&self, news: &[&News]) {
        let mut plans: Vec<_> = news.iter().filter_map(|news| news.plan.as_ref()).collect();
        plans.retain(|plan| self.could_be_ours(&plan.placement));
        plans.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(a.latency_us.total_cmp(&b.latency_us)));
        plans.dedup_by_key(|plan| (plan.cost, plan.latency_us));
        self.heard.replace(plans.iter().take(MOST_HEARD_PLANS).map(|plan| plan.placement.clone()).collect());
        for &ToldPlan { ref placement, cost, latency_us } in plans {
            if self.score().is_none_or(|best| Score { cost, latency_us }.beats(best)) {
                self.offer(placement.clone());
            }
        }
        for News { bounds: told, is_withdrawn, warnings, .. } in news {
            warnings.iter().for_each(|warning| self.warn(warning.clone()));
            if *is_withdrawn {
                self.withdrawn.set(true);
                self.bounds.set(Bounds::default());
            }
            self.record(|bounds| {
                if (told.cost, told.latency_us) > (bounds.cost, bounds.latency_us) {
                    (bounds.cost, bounds.latency_us) = (told.cost, told.latency_us);
                }
                if told.within.1 > bounds.within.1 {
                    bounds.within = told.within;
                }
                bounds.pools = bounds.pools.max(told.pools);
                bounds.latency_floor_us = bounds.latency_floor_us.max(told.latency_floor_us);
                bounds.infeasible |= told.infeasible;
            });
        }
    }

    pub fn heard(&self) -> Rc<[Placement]> {
        self.heard.borrow().clone()
    }

    fn could_be_ours(&self, Placement(hosts): &Placement) -> bool {
        let units = hosts.iter().flat_map(|hosts| [hosts.working()].into_iter().chain(hosts.standby));
        hosts.len() == self.network.rus.len()
            && units.flat_map(|units| units.pools()).all(|pool| pool.index() < self.network.pools.len())
    }
}
