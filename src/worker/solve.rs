//! The solver's jobs. The page asks for its search a slice at a time, and the worker keeps the
//! solver between slices, so a search that was stopped goes on from where it stood.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use wasm_bindgen::JsCast;
use web_time::Instant;

use super::Job;
use crate::network::Network;
use crate::plan::{Plan, PlanRow};
use crate::scenario::Scenario;
use crate::solver::{Goal, SLICE, Solver};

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

/// A fixed amount of search, by which the benchmark compares the browser with native code.
#[derive(Serialize, Deserialize)]
pub(crate) struct CountedWork {
    /// The text of a scenario file.
    scenario: String,
    gap: f64,
    /// The search ends at whichever of these comes first.
    work: Option<u64>,
    seconds: Option<f64>,
}

/// Where a [`CountedWork`] stands. It is reported on each improvement, and at the end.
#[derive(Serialize, Deserialize)]
pub(crate) struct WorkReport {
    plan: Plan,
    work: u64,
    /// WebAssembly's memory never shrinks, so this is its peak.
    memory_bytes: u32,
}

impl WorkReport {
    fn of(solver: &Solver) -> Self {
        let memory = wasm_bindgen::memory().unchecked_into::<js_sys::WebAssembly::Memory>().buffer();
        let memory_bytes = memory.unchecked_into::<js_sys::ArrayBuffer>().byte_length();
        Self { plan: solver.summary(), work: solver.work(), memory_bytes }
    }
}

impl Job for CountedWork {
    const NAME: &'static str = "counted-work";
    type Progress = WorkReport;
    type Output = Result<WorkReport, String>;

    fn run(self, report: &mut dyn FnMut(WorkReport)) -> Self::Output {
        let scenario = Scenario::from_json(&self.scenario).map_err(|faults| faults.to_string())?;
        let mut solver = Solver::new(network_of(&scenario)?, Goal::Gap(self.gap), &[]);
        let (work, started) = (self.work.unwrap_or(u64::MAX), Instant::now());
        let has_time = || self.seconds.is_none_or(|seconds| started.elapsed().as_secs_f64() < seconds);
        let mut reported = None;
        while !solver.is_finished() && solver.work() < work && has_time() {
            solver.run_for_work(SLICE.min(work - solver.work()));
            let plan = solver.summary();
            let standing = Some((plan.objective, plan.pools_bound));
            if std::mem::replace(&mut reported, standing) != standing {
                report(WorkReport::of(&solver));
            }
        }
        Ok(WorkReport::of(&solver))
    }
}

fn network_of(scenario: &Scenario) -> Result<Rc<Network>, String> {
    Network::new(scenario).map(Rc::new).map_err(|faults| faults.to_string())
}
