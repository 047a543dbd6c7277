//! What the searches share: the best plan and the proved bounds.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Goal;
use super::work::Work;
use crate::network::{Network, SLACK};
use crate::plan::{Evaluation, POOL_WEIGHT, Placement, tie};

/// A plan that the checker has passed.
pub(super) struct Checked {
    pub placement: Placement,
    pub evaluation: Evaluation,
}

pub(super) struct Board {
    pub network: Rc<Network>,
    pub work: Rc<Work>,
    pub goal: Goal,
    best: RefCell<Option<Rc<Checked>>>,
    pools_bound: Cell<usize>,
    /// No plan at all has less latency.
    latency_floor: Cell<f64>,
    /// No plan with just `pools_bound` pools has less latency.
    latency_bound: Cell<f64>,
    infeasible: Cell<bool>,
    /// The work spent when the best plan last lost a pool.
    pub shrank_at: Cell<u64>,
}

impl Board {
    pub fn new(network: Rc<Network>, goal: Goal) -> Self {
        Self {
            pools_bound: Cell::new(network.rus.len().min(1)),
            network,
            goal,
            work: Rc::default(),
            best: RefCell::default(),
            latency_floor: Cell::default(),
            latency_bound: Cell::default(),
            infeasible: Cell::default(),
            shrank_at: Cell::default(),
        }
    }

    pub fn best(&self) -> Option<Rc<Checked>> {
        self.best.borrow().clone()
    }

    /// The best plan's pool count and latency.
    pub fn score(&self) -> Option<(usize, f64)> {
        self.best.borrow().as_ref().map(|best| (best.evaluation.pools, best.evaluation.latency_us))
    }

    pub fn pools(&self) -> Option<usize> {
        self.score().map(|(pools, _)| pools)
    }

    pub fn would_improve(&self, pools: usize, latency_us: f64) -> bool {
        self.score().is_none_or(|best| (pools, latency_us + SLACK / 10.0) < best)
    }

    /// The work of checking one plan.
    pub fn checking_work(&self) -> usize {
        1200 * self.network.rus.len() + 10 * self.network.arcs.len()
    }

    /// Keeps the placement if the checker passes it and finds it better. This is the only way in.
    pub fn offer(&self, placement: Placement) {
        self.work.spend(self.checking_work());
        let evaluation = Evaluation::new(&self.network, &placement);
        if evaluation.is_valid() && self.would_improve(evaluation.pools, evaluation.latency_us) {
            debug_assert!(evaluation.pools >= self.pools_bound(), "a plan lies below the pool bound");
            if self.pools() != Some(evaluation.pools) {
                self.shrank_at.set(self.work.spent());
            }
            self.best.replace(Some(Rc::new(Checked { placement, evaluation })));
        }
    }

    pub fn pools_bound(&self) -> usize {
        self.pools_bound.get()
    }

    pub fn count_is_proved(&self) -> bool {
        self.pools() == Some(self.pools_bound())
    }

    /// Records a proof that every plan has at least `pools` pools.
    pub fn prove_pools(&self, pools: usize) {
        let refuted = self.pools().is_some_and(|best| best < pools);
        debug_assert!(!refuted, "the pool bound lies above a plan");
        if refuted || pools <= self.pools_bound() {
            return;
        }
        if pools > self.network.pools.len() {
            return self.prove_infeasible();
        }
        self.pools_bound.set(pools);
        self.latency_bound.set(0.0);
    }

    pub fn prove_infeasible(&self) {
        debug_assert!(self.pools().is_none(), "a scenario with a plan is called infeasible");
        self.infeasible.set(self.pools().is_none());
    }

    pub fn is_infeasible(&self) -> bool {
        self.infeasible.get()
    }

    /// Records a proof that every plan has at least this latency.
    pub fn prove_latency_floor(&self, latency_us: f64) {
        self.latency_floor.set(latency_us.max(self.latency_floor.get()));
    }

    /// Records a proof that every plan with `pools` pools has at least this latency.
    pub fn prove_latency(&self, pools: usize, latency_us: f64) {
        if pools == self.pools_bound() {
            self.latency_bound.set(latency_us.max(self.latency_bound.get()));
        }
    }

    /// The best plan there is has at least this latency.
    pub fn latency_bound(&self) -> f64 {
        let mut bound = self.latency_floor.get();
        if self.count_is_proved() {
            bound = bound.max(self.latency_bound.get());
        }
        match self.score() {
            Some((_, latency_us)) if bound >= latency_us - tie(latency_us) => latency_us,
            _ => bound,
        }
    }

    /// Among plans with `pools` pools, the goal is met once none is left below this latency.
    pub fn cutoff(&self, pools: usize) -> f64 {
        match (self.score(), self.goal) {
            (Some((best, latency_us)), Goal::Gap(gap)) if best <= pools => {
                // A shade less than the gap, so that rounding cannot leave the goal unmet.
                let allowed = 0.999_999 * gap * (POOL_WEIGHT * best as f64 + latency_us);
                latency_us - allowed.max(tie(latency_us) / 2.0)
            }
            _ => f64::INFINITY,
        }
    }

    pub fn is_optimal(&self) -> bool {
        let Some((pools, latency_us)) = self.score() else { return false };
        let gap = match self.goal {
            Goal::Gap(gap) => gap,
            Goal::AnyPlan => 0.0,
        };
        let objective = POOL_WEIGHT * pools as f64 + latency_us;
        self.count_is_proved() && latency_us - self.latency_bound() <= gap * objective
    }

    pub fn goal_is_met(&self) -> bool {
        self.is_infeasible() || self.is_optimal() || (self.goal == Goal::AnyPlan && self.pools().is_some())
    }
}
