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
use crate::solver::{Goal, News, Seat, Solver};
use crate::study::measure::{Measure, Measured};

thread_local! {
    static KEPT: RefCell<Option<Kept>> = const { RefCell::new(None) };
}

struct Kept {
    solver: Solver,
    seat: Seat,
    /// The counted work at which its next news is due.
    tells_at: u64,
}

/// One slice of the search towards gap 0. In a team, it reports its news for the others on the way.
#[derive(Serialize, Deserialize)]
pub(crate) struct Search {
    /// Without it, the last search goes on.
    pub begin: Option<Beginning>,
    /// From the others in the team.
    pub news: Vec<News>,
    pub seconds: f64,
    /// The objective of the plan that the page has, which need not be sent again.
    pub known_objective: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Beginning {
    pub scenario: Scenario,
    /// The plan to start from.
    pub start: Vec<PlanRow>,
    pub seat: Seat,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SearchReport {
    /// Its `seconds` are those of this slice alone. Only the leader's has a placement.
    pub plan: Plan,
    pub finished: bool,
}

impl Job for Search {
    const NAME: &'static str = "search";
    type Progress = News;
    type Output = Result<SearchReport, String>;

    fn run(self, tell: &mut dyn FnMut(News)) -> Self::Output {
        let started = Instant::now();
        let Kept { mut solver, seat, mut tells_at } = match (self.begin, KEPT.take()) {
            (None, kept) => kept.ok_or("there is no search to go on with")?,
            (Some(Beginning { scenario, start, seat }), kept) => {
                drop(kept);
                let solver = Solver::seated(network_of(&scenario)?, Goal::Gap(0.0), &start, 0, seat);
                Kept { tells_at: solver.round(), solver, seat }
            }
        };
        let had_plan = solver.best().is_some() && self.known_objective.is_some();
        solver.hear(&self.news);
        let slice = Duration::try_from_secs_f64(self.seconds).unwrap_or_default();
        solver.run(slice, |solver, _| had_plan || solver.best().is_none());
        let (summary, finished) = (solver.summary(), solver.is_finished());
        let is_new = seat.leads() && summary.objective != self.known_objective;
        let plan = if is_new { solver.plan() } else { summary };
        if seat.count > 1 && (finished || solver.work() >= tells_at) {
            tell(solver.news());
            tells_at = solver.work() + solver.round();
        }
        KEPT.set((!finished).then_some(Kept { solver, seat, tells_at }));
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
