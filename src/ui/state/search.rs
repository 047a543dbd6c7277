//! Where the search stands, and how its reports become the page's plan.

use std::rc::Rc;

use super::gains::{self, Sample};
use super::{Planned, State, Tone};
use crate::plan::{CutOff, Placement, Plan, PlanRow, Score, Status};
use crate::worker::SearchReport;

const USUAL_TIME_LIMIT: f64 = 30.0;
const CONTRADICTED: &str =
    "the solver’s bounds were in doubt, so they are withdrawn: the plan is valid, but is not proved the best";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Phase {
    #[default]
    Running,
    Stopped,
    OutOfTime,
    /// It had stopped gaining.
    Resting,
    /// Nothing is left to prove.
    Finished,
    /// The worker failed, and so did the fresh one.
    Failed,
}

#[derive(Clone)]
pub(crate) struct Search {
    pub phase: Phase,
    /// Seconds of search on this network.
    pub spent: f64,
    /// Seconds allowed after an edit, and again on each "go on".
    pub time_limit: f64,
    /// One sample for each improvement.
    pub trace: Rc<Vec<Sample>>,
    /// What had been spent when the search last went on.
    resumed_at: f64,
    /// A search that is told to go on after a rest, or after its time limit, takes its whole time.
    may_rest: bool,
    has_crashed: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            phase: Phase::Running,
            spent: 0.0,
            time_limit: USUAL_TIME_LIMIT,
            trace: Rc::default(),
            resumed_at: 0.0,
            may_rest: true,
            has_crashed: false,
        }
    }
}

impl Search {
    pub(super) fn restart(&mut self) {
        *self = Self { time_limit: self.time_limit, ..Self::default() };
    }

    pub fn deadline(&self) -> f64 {
        self.resumed_at + self.time_limit
    }

    pub fn stop(&mut self) {
        if self.phase == Phase::Running {
            self.phase = Phase::Stopped;
        }
    }

    pub fn go_on(&mut self) {
        if self.phase != Phase::Finished {
            self.may_rest &= self.phase == Phase::Stopped;
            (self.phase, self.resumed_at, self.has_crashed) = (Phase::Running, self.spent, false);
        }
    }

    fn is_due_a_rest(&self, rus: usize) -> bool {
        self.phase == Phase::Running
            && self.may_rest
            && gains::have_dried_up(&self.trace, self.spent, self.time_limit, rus)
    }

    fn record(&mut self, plan: &Plan) {
        let Some((pools, Score { cost, latency_us })) = plan.pools.zip(plan.score()) else { return };
        let &Plan { seconds, pools_bound, cost_bound, latency_bound_us, .. } = plan;
        let cost_is_proved = plan.cost_is_proved();
        let sample = Sample {
            seconds,
            pools,
            pools_bound,
            cost,
            cost_bound,
            cost_is_proved,
            latency_us,
            latency_bound_us,
        };
        if self.trace.last().is_none_or(|last| Sample { seconds, ..*last } != sample) {
            Rc::make_mut(&mut self.trace).push(sample);
        }
    }
}

impl State {
    /// Takes a report on the network as it is now.
    pub fn take_report(&mut self, SearchReport { mut plan, finished }: SearchReport) {
        self.search.spent += plan.seconds;
        if let Some(known) = &self.plan {
            plan = best_of(known, plan, finished);
        }
        plan.seconds = self.search.spent;
        self.take_placement(&plan);
        self.search.record(&plan);
        self.plan = Some(Rc::new(plan));
        if finished {
            self.search.phase = Phase::Finished;
        } else if self.search.spent >= self.search.deadline() {
            self.search.phase = Phase::OutOfTime;
        } else if self.search.is_due_a_rest(self.network.as_ref().map_or(0, |network| network.rus.len())) {
            self.search.phase = Phase::Resting;
        }
    }

    /// Shows a plan that was found elsewhere for the open network, with the search stopped unless there is none.
    pub fn adopt_plan(&mut self, mut plan: Plan) {
        // Without a placement, the page's own search is left to find the reasons.
        let Some(gap) = plan.latency_gap() else { return };
        // The page says "optimal" only at gap 0.
        let finished = plan.status == Status::Optimal && gap == 0.0;
        plan.status = if finished { Status::Optimal } else { Status::Feasible };
        self.search.stop();
        self.take_report(SearchReport { plan, finished });
    }

    /// Takes a placement from a link or a save as the best so far, if the checker passes it. The search
    /// goes on from it, and proves every bound afresh.
    pub fn start_from(&mut self, rows: &[PlanRow]) -> Result<(), String> {
        let network = self.network.clone().ok_or("the network has faults")?;
        let placement = Placement::from_rows(&network, rows).map_err(|mut faults| faults.swap_remove(0))?;
        let planned = Planned::new(network, placement, &self.drawing, None);
        if let Some(broken) = planned.evaluation.broken_rules(&planned.network).next() {
            return Err(broken);
        }
        self.plan = Some(Rc::new(unproved(&planned)));
        self.planned = Some(Rc::new(planned));
        Ok(())
    }

    fn take_placement(&mut self, plan: &Plan) {
        let (Some(network), Some(rows)) = (&self.network, &plan.placement) else { return };
        if let Ok(placement) = Placement::from_rows(network, rows)
            && self.current().is_none_or(|current| current.placement != placement)
        {
            let planned = Planned::new(network.clone(), placement, &self.drawing, self.planned.as_deref());
            self.planned = Some(Rc::new(planned));
        }
    }

    /// A fresh worker takes over once. If that fails too, the user decides.
    pub fn take_crash(&mut self, cause: &str) {
        let outcome = if std::mem::replace(&mut self.search.has_crashed, true) {
            self.search.phase = Phase::Failed;
            "Your network and the best plan so far are kept."
        } else {
            "A fresh worker has taken over."
        };
        self.notify(Tone::Bad, format!("The solver's worker crashed ({cause}). {outcome}"));
    }
}

/// A plan of which nothing is proved.
fn unproved(planned: &Planned) -> Plan {
    let evaluation = &planned.evaluation;
    Plan {
        status: Status::Feasible,
        pools: Some(evaluation.pools),
        pools_bound: 0,
        cost: Some(evaluation.cost),
        cost_bound: 0.0,
        latency_us: Some(evaluation.latency_us),
        latency_bound_us: 0.0,
        objective: Some(evaluation.objective()),
        bound: 0.0,
        seconds: 0.0,
        placement: Some(planned.rows()),
        cut_off: CutOff::all(&planned.network),
        reasons: Vec::new(),
        repairs: Vec::new(),
        warnings: Vec::new(),
    }
}

fn with_bounds_of(plan: Plan, other: &Plan) -> Plan {
    let &Plan { pools_bound, cost_bound, latency_bound_us, bound, .. } = other;
    Plan { pools_bound, cost_bound, latency_bound_us, bound, ..plan }
}

/// A fresh worker knows nothing of what the last one found and proved, and must not take it away.
/// A bound that is withdrawn, or that a checked plan contradicts, does go.
fn best_of(known: &Plan, mut new: Plan, finished: bool) -> Plan {
    let is_behind = known.score().is_some_and(|known| new.score().is_none_or(|new| known.beats(new)));
    if is_behind && (finished || !new.warnings.is_empty()) {
        let warnings = vec![CONTRADICTED.into()];
        let (pools_bound, cost_bound, latency_bound_us, bound) = Default::default();
        return Plan {
            status: Status::Feasible,
            pools_bound,
            cost_bound,
            latency_bound_us,
            bound,
            warnings,
            ..known.clone()
        };
    }
    if is_behind {
        return known.clone();
    }
    if new.objective == known.objective && new.placement.is_none() {
        new.cut_off.clone_from(&known.cut_off);
        new.placement.clone_from(&known.placement);
    }
    let keeps_bounds = new.bound < known.bound && !finished && new.warnings.is_empty();
    if keeps_bounds { with_bounds_of(new, known) } else { new }
}
