//! The solver's jobs. The page asks for its search a slice at a time, and the worker keeps the
//! solver between slices, so a search that was stopped goes on from where it stood.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::Job;
use crate::network::Network;
use crate::plan::{Plan, PlanRow};
use crate::scenario::Scenario;
use crate::solver::{Goal, Solver};
use crate::study::measure::{Measure, Measured};

thread_local! {
    static SOLVER: RefCell<Option<Solver>> = const { RefCell::new(None) };
}

/// One slice of the search towards gap 0.
#[derive(Serialize, Deserialize)]
pub(crate) struct Search {
    /// A new scenario, with the plan to start from; without it, the last search goes on.
    pub begin: Option<(Scenario, Vec<PlanRow>)>,
    pub seconds: f64,
    /// The objective of the plan that the page has, which need not be sent again.
    pub known_objective: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SearchReport {
    /// Its `seconds` are those of this slice alone.
    pub plan: Plan,
    pub finished: bool,
}

impl Job for Search {
    const NAME: &'static str = "search";
    type Progress = ();
    type Output = Result<SearchReport, String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        let started = Instant::now();
        let mut solver = match (self.begin, SOLVER.take()) {
            (None, kept) => kept.ok_or("there is no search to go on with")?,
            (Some((scenario, start)), kept) => {
                drop(kept);
                Solver::new(network_of(&scenario)?, Goal::Gap(0.0), &start)
            }
        };
        let had_plan = solver.best().is_some() && self.known_objective.is_some();
        let slice = Duration::try_from_secs_f64(self.seconds).unwrap_or_default();
        solver.run(slice, |solver, _| had_plan || solver.best().is_none());
        let summary = solver.summary();
        let plan = if summary.objective == self.known_objective { summary } else { solver.plan() };
        let finished = solver.is_finished();
        SOLVER.set((!finished).then_some(solver));
        Ok(SearchReport { plan: Plan { seconds: started.elapsed().as_secs_f64(), ..plan }, finished })
    }
}

impl Job for Measure<Scenario> {
    const NAME: &'static str = "measure";
    type Progress = ();
    type Output = Result<Measured, String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        self.take(Network::new)
    }
}

pub(super) fn network_of(scenario: &Scenario) -> Result<Rc<Network>, String> {
    Network::new(scenario).map(Rc::new).map_err(|faults| faults.to_string())
}
