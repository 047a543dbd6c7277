//! Where the search stands, and how its reports become the page's plan.

use std::rc::Rc;

use super::{Planned, State, Tone};
use crate::plan::{Placement, Plan, Status};
use crate::worker::SearchReport;

const USUAL_TIME_LIMIT: f64 = 30.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Phase {
    #[default]
    Running,
    Stopped,
    OutOfTime,
    /// Nothing is left to prove.
    Finished,
    /// The worker failed, and so did the fresh one.
    Failed,
}

/// The best plan and the bounds at one moment.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Sample {
    pub seconds: f64,
    pub pools: usize,
    pub pools_bound: usize,
    pub latency_us: f64,
    pub latency_bound_us: f64,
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
            (self.phase, self.resumed_at, self.has_crashed) = (Phase::Running, self.spent, false);
        }
    }

    fn record(&mut self, plan: &Plan) {
        let Some((pools, latency_us)) = plan.pools.zip(plan.latency_us) else { return };
        let &Plan { seconds, pools_bound, latency_bound_us, .. } = plan;
        let sample = Sample { seconds, pools, pools_bound, latency_us, latency_bound_us };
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

/// A fresh worker knows nothing of what the last one proved, and must not take it away.
fn best_of(known: &Plan, mut new: Plan, finished: bool) -> Plan {
    let objective = |plan: &Plan| plan.objective.unwrap_or(f64::INFINITY);
    if objective(&new) > objective(known) && !finished {
        return known.clone();
    }
    if new.objective == known.objective && new.placement.is_none() {
        new.placement.clone_from(&known.placement);
    }
    if new.bound < known.bound && !finished {
        (new.bound, new.latency_bound_us) = (known.bound, known.latency_bound_us);
        new.pools_bound = new.pools_bound.max(known.pools_bound);
    }
    new
}
