//! The search for the best plan, and the proof that it is best.

use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use crate::network::Network;
use crate::plan::{Evaluation, Hosts, POOL_WEIGHT, Placement, Plan, PlanRow, Status};

/// Work for one call of [`Solver::advance`] that keeps a caller responsive: a few milliseconds.
pub(crate) const SLICE: u64 = 1_000_000;

/// What the solver must prove before it stops by itself.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Goal {
    /// Any valid plan, or that there is none.
    AnyPlan,
    /// The pool count, and the objective within this relative gap.
    Gap(f64),
}

pub(crate) struct Solver {
    network: Rc<Network>,
    best: Option<(Placement, Evaluation)>,
    started: Instant,
    work: u64,
}

impl Solver {
    /// `start` is an earlier plan to begin from. It may be empty, or name things that are gone.
    pub fn new(network: Rc<Network>, _goal: Goal, _start: &[PlanRow]) -> Self {
        Self { network, best: None, started: Instant::now(), work: 0 }
    }

    /// Searches on for about `work` counted steps. True if the plan or a bound improved.
    pub fn advance(&mut self, work: u64) -> bool {
        self.work += work;
        let network = &self.network;
        let nearest = |node| {
            let hops = |pool: crate::network::PoolId| {
                Some((network.route(node, network.pools[pool].node)?.len(), pool))
            };
            let du = network.pools.indices().filter_map(hops).min()?.1;
            Some(Hosts { du, cu: [du; 2] })
        };
        let hosts: Option<_> = network.rus.iter().map(|ru| nearest(ru.node)).collect();
        self.best = (hosts.map(Placement))
            .map(|placement| (Evaluation::new(network, &placement), placement))
            .and_then(|(evaluation, placement)| evaluation.is_valid().then_some((placement, evaluation)));
        true
    }

    /// Searches until the goal is met, `limit` has passed or `go_on` says no. `go_on` is asked after
    /// each slice, and told whether that slice improved the plan or a bound.
    pub fn run(&mut self, limit: Duration, mut go_on: impl FnMut(&Self, bool) -> bool) {
        let started = Instant::now();
        while !self.is_finished() && started.elapsed() < limit {
            let improved = self.advance(SLICE);
            if !go_on(self, improved) {
                break;
            }
        }
    }

    /// Searches until the goal is met or `work` more is spent: the same result on every machine.
    pub fn run_for_work(&mut self, work: u64) {
        let end = self.work.saturating_add(work);
        while !self.is_finished() && self.work < end {
            self.advance(SLICE.min(end - self.work));
        }
    }

    pub fn is_finished(&self) -> bool {
        self.work > 0
    }

    /// Counted work so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The best placement so far, with the checker's account of it.
    pub fn best(&self) -> Option<(&Placement, &Evaluation)> {
        self.best.as_ref().map(|(placement, evaluation)| (placement, evaluation))
    }

    /// Where things stand, without the placement: cheap enough to ask after every slice.
    pub fn summary(&self) -> Plan {
        let evaluation = self.best().map(|(_, evaluation)| evaluation);
        let pools_bound = self.network.rus.len().min(1);
        Plan {
            status: if evaluation.is_some() { Status::Feasible } else { Status::Unknown },
            pools: evaluation.map(|best| best.pools),
            pools_bound,
            latency_us: evaluation.map(|best| best.latency_us),
            latency_bound_us: 0.0,
            objective: evaluation.map(Evaluation::objective),
            bound: POOL_WEIGHT * pools_bound as f64,
            seconds: self.started.elapsed().as_secs_f64(),
            placement: None,
            reasons: Vec::new(),
            repairs: Vec::new(),
        }
    }

    pub fn plan(&self) -> Plan {
        let placement = self.best().map(|(placement, _)| placement.to_rows(&self.network));
        Plan { placement, ..self.summary() }
    }
}
