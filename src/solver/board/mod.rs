//! The blackboard that the searches share: the best plan, and what is proved of all plans.
//!
//! A plan gets here only through the checker. If a plan and a bound ever contradict each other, the
//! plan is right. Later proofs build on earlier ones, so every bound is then withdrawn for good.

mod news;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::costs::{Cost, Costs};
use super::seat::Seat;
use super::tuning::{GUARANTEE_WORK, MOST_RUS_NEAR_A_FAILURE};
use super::work::Work;
use crate::network::Network;
use crate::plan::{Evaluation, Placement, Score, tie};
pub(crate) use news::News;

/// What the solver must prove before it stops by itself.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Goal {
    /// Any valid plan, or that there is none.
    AnyPlan,
    /// The cost, and the objective within this relative gap.
    Gap(f64),
}

/// A plan that the checker has passed.
pub(super) struct Incumbent {
    pub placement: Placement,
    pub evaluation: Evaluation,
    pub cost: Cost,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Bounds {
    /// No plan costs less.
    cost: Cost,
    /// No plan has fewer pools.
    pools: usize,
    /// No plan at all has less latency.
    latency_floor_us: f64,
    /// No plan that costs just `cost` has less latency.
    latency_us: f64,
    /// No plan within this budget has less than this latency.
    within: (Cost, f64),
    infeasible: bool,
}

pub(super) struct Board {
    pub network: Rc<Network>,
    pub work: Rc<Work>,
    pub costs: Costs,
    pub goal: Goal,
    pub seat: Seat,
    /// The work spent when the best plan last became cheaper.
    pub cheapened_at: Cell<u64>,
    best: RefCell<Option<Rc<Incumbent>>>,
    /// The best few plans of the last news. They have not been checked.
    heard: RefCell<Rc<[Placement]>>,
    bounds: Cell<Bounds>,
    withdrawn: Cell<bool>,
    warnings: RefCell<Vec<String>>,
}

impl Board {
    #[cfg(test)]
    pub fn new(network: Rc<Network>, goal: Goal) -> Self {
        Self::seated(network, goal, Seat::ALONE)
    }

    pub fn seated(network: Rc<Network>, goal: Goal, seat: Seat) -> Self {
        let (costs, pools) = (Costs::new(&network), network.rus.len().min(1));
        Self {
            bounds: Cell::new(Bounds { cost: costs.cheapest() * pools as Cost, pools, ..Bounds::default() }),
            network,
            costs,
            goal,
            seat,
            work: Rc::default(),
            best: RefCell::default(),
            heard: RefCell::default(),
            cheapened_at: Cell::default(),
            withdrawn: Cell::default(),
            warnings: RefCell::default(),
        }
    }

    pub fn best(&self) -> Option<Rc<Incumbent>> {
        self.best.borrow().clone()
    }

    pub fn score(&self) -> Option<Score> {
        self.best.borrow().as_ref().map(|best| best.evaluation.score())
    }

    pub fn cost(&self) -> Option<Cost> {
        self.best.borrow().as_ref().map(|best| best.cost)
    }

    /// Everything that a caller may want to hear of when it changes.
    pub fn standing(&self) -> impl PartialEq + use<> {
        let latency_us = self.latency_bound();
        (self.score(), Bounds { latency_us, ..self.bounds.get() }, self.warnings.borrow().len())
    }

    pub fn would_improve(&self, cost: Cost, latency_us: f64) -> bool {
        self.score().is_none_or(|best| Score { cost: self.costs.as_written(cost), latency_us }.beats(best))
    }

    /// Keeps the placement if the checker passes it and finds it better.
    pub fn offer(&self, placement: Placement) {
        let (network, searched) = (&self.network, self.network.route_search_steps());
        let evaluation = Evaluation::new(network, &placement);
        let per_ru = if network.is_guaranteed() { GUARANTEE_WORK } else { 1200 };
        let per_outage = per_ru / 2 * network.rus.len().min(MOST_RUS_NEAR_A_FAILURE);
        self.work
            .spend(per_ru * network.rus.len() + 10 * network.arcs.len() + per_outage * network.outages.len());
        if !network.has_one_state() {
            self.work.spend(40 * (network.route_search_steps() - searched) as usize);
        }
        if !evaluation.is_valid() {
            return;
        }
        let cost = self.costs.sum(evaluation.pools_in_use());
        let plan = Incumbent { placement, evaluation, cost };
        self.hold_bounds_against(&plan);
        if self.score().is_none_or(|best| plan.evaluation.score().beats(best)) {
            if self.cost() != Some(cost) {
                self.cheapened_at.set(self.work.spent());
            }
            self.best.replace(Some(Rc::new(plan)));
        }
    }

    fn hold_bounds_against(&self, Incumbent { evaluation, cost, .. }: &Incumbent) {
        let bounds = self.bounds.get();
        let is_below = |bound_us: f64| evaluation.latency_us + tie(evaluation.latency_us) < bound_us;
        if bounds.infeasible {
            self.withdraw("a valid plan was found where none was thought to exist");
        } else if self.costs.is_cheaper(*cost, bounds.cost) || evaluation.pools < bounds.pools {
            self.withdraw("a valid plan costs less than its supposed lower bound");
        } else if is_below(bounds.latency_floor_us)
            || (*cost <= bounds.within.0 && is_below(bounds.within.1))
            || (!self.costs.is_cheaper(bounds.cost, *cost) && is_below(bounds.latency_us))
        {
            self.withdraw("a valid plan has less latency than its supposed lower bound");
        }
    }

    fn withdraw(&self, cause: &str) {
        self.withdrawn.set(true);
        self.bounds.set(Bounds::default());
        self.warn(format!(
            "All bounds were withdrawn, because {cause}. This is a fault in Xhaul Planner. \
             Any plan shown has been checked and is valid, but is not proved best."
        ));
    }

    /// Whether a contradiction has ended all proving.
    pub fn is_withdrawn(&self) -> bool {
        self.withdrawn.get()
    }

    pub fn warn(&self, warning: String) {
        if !self.warnings.borrow().contains(&warning) {
            self.warnings.borrow_mut().push(warning);
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.warnings.borrow().clone()
    }

    fn record(&self, proof: impl FnOnce(&mut Bounds)) {
        if !self.is_withdrawn() {
            let mut bounds = self.bounds.get();
            proof(&mut bounds);
            self.bounds.set(bounds);
            self.best().inspect(|best| self.hold_bounds_against(best));
        }
    }

    fn record_latency(&self, latency_us: f64, bound: impl FnOnce(&mut Bounds) -> &mut f64) {
        if latency_us.is_nan() {
            return self.withdraw("a latency bound was not a number");
        }
        self.record(|bounds| {
            let bound = bound(bounds);
            *bound = bound.max(latency_us);
        });
    }

    /// Records a proof that every plan costs at least this.
    pub fn prove_cost(&self, cost: Cost) {
        if cost > self.costs.total() {
            self.prove_infeasible();
        } else if cost > self.cost_bound() {
            self.record(|bounds| (bounds.cost, bounds.latency_us) = (cost, 0.0));
        }
    }

    /// Records a proof that every plan has at least so many pools.
    pub fn prove_pools(&self, pools: usize) {
        self.record(|bounds| bounds.pools = bounds.pools.max(pools));
    }

    pub fn prove_infeasible(&self) {
        self.record(|bounds| bounds.infeasible = true);
    }

    /// Records a proof that every plan has at least this latency.
    pub fn prove_latency_floor(&self, latency_us: f64) {
        self.record_latency(latency_us, |bounds| &mut bounds.latency_floor_us);
    }

    /// Records a proof that every plan within `budget` has at least this latency.
    pub fn prove_latency(&self, budget: Cost, latency_us: f64) {
        if budget >= self.cost_bound() + self.costs.margin(self.cost_bound()) {
            self.record_latency(latency_us, |bounds| &mut bounds.latency_us);
        }
    }

    /// The same for a budget that the best plan so far keeps. That holds of the best there is, even while
    /// the cost is not proved. What is no number proves nothing.
    pub fn prove_latency_within(&self, budget: Cost, latency_us: f64) {
        if latency_us > self.bounds.get().within.1 {
            self.record(|bounds| bounds.within = (budget, latency_us));
        }
    }

    pub fn cost_bound(&self) -> Cost {
        self.bounds.get().cost
    }

    pub fn pools_bound(&self) -> usize {
        let Bounds { cost, pools, .. } = self.bounds.get();
        pools.max(self.costs.fewest_pools(cost))
    }

    pub fn cost_is_proved(&self) -> bool {
        self.cost().is_some_and(|cost| !self.costs.is_cheaper(self.cost_bound(), cost))
    }

    pub fn is_infeasible(&self) -> bool {
        self.bounds.get().infeasible
    }

    /// The best plan there is has at least this latency.
    pub fn latency_bound(&self) -> f64 {
        let Bounds { latency_floor_us, latency_us, within: (budget, within_us), .. } = self.bounds.get();
        let bound = if self.cost_is_proved() { latency_floor_us.max(latency_us) } else { latency_floor_us };
        let bound = if self.cost().is_some_and(|cost| cost <= budget) { bound.max(within_us) } else { bound };
        match self.score() {
            Some(Score { latency_us, .. }) if (bound - latency_us).abs() <= tie(latency_us) => latency_us,
            _ => bound,
        }
    }

    /// Among plans within `budget`, the goal is met once none is left below this latency.
    pub fn cutoff(&self, budget: Cost) -> f64 {
        match (self.score(), self.goal) {
            (Some(best), Goal::Gap(gap)) if self.cost() <= Some(budget) => {
                // A shade less than the gap, so that rounding cannot leave the goal unmet.
                let allowed = 0.999_999 * gap * best.objective();
                best.latency_us - allowed.max(tie(best.latency_us) / 2.0)
            }
            _ => f64::INFINITY,
        }
    }

    pub fn is_optimal(&self) -> bool {
        let gap = if let Goal::Gap(gap) = self.goal { gap } else { 0.0 };
        let is_close = |best: Score| best.latency_us - self.latency_bound() <= gap * best.objective();
        self.cost_is_proved() && self.score().is_some_and(is_close)
    }

    pub fn goal_is_met(&self) -> bool {
        self.is_infeasible() || self.is_optimal() || (self.goal == Goal::AnyPlan && self.cost().is_some())
    }
}
