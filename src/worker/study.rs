//! The studies' jobs: one point of a sweep, the failures, and the packet simulation.

use serde::{Deserialize, Serialize};

use super::{Job, TOOLS_PROGRAM};
use crate::network::Network;
use crate::plan::{Evaluation, Placement, PlanRow};
use crate::scenario::Scenario;
use crate::study::failures::{Failure, REPLAN_LIMIT};
use crate::study::simulation::{Report, Settings, Simulation, Trace};
use crate::study::sweep::{Effort, Outcome};

#[derive(Serialize, Deserialize)]
pub(crate) struct SolvePoint {
    pub scenario: Scenario,
    pub effort: Effort,
}

impl Job for SolvePoint {
    const NAME: &'static str = "solve-point";
    type Progress = ();
    type Output = Result<Outcome, String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        Outcome::solve(&self.scenario, self.effort, &|| true)
    }
}

/// Whether the plan holds, for every failure at once.
#[derive(Serialize, Deserialize)]
pub(crate) struct CheckFailures(pub Scenario, pub Placement);

impl Job for CheckFailures {
    const NAME: &'static str = "check-failures";
    type Progress = ();
    type Output = Result<Vec<Failure>, String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        let network = Network::new(&self.0).map_err(|faults| faults.to_string())?;
        Failure::check_all(&self.0, &network, &self.1)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ReplanFailure {
    pub scenario: Scenario,
    pub rows: Vec<PlanRow>,
    pub failure: Failure,
}

impl Job for ReplanFailure {
    const NAME: &'static str = "replan-failure";
    type Progress = ();
    type Output = Result<Failure, String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        self.failure.replanned(&self.scenario, &self.rows, REPLAN_LIMIT, &|| true)
    }
}

/// Sends a trace to replay as soon as it has one, and then the whole run's report if that is wanted.
#[derive(Serialize, Deserialize)]
pub(crate) struct Simulate {
    pub scenario: Scenario,
    pub placement: Placement,
    pub settings: Settings,
    pub trace_from_us: f64,
    pub wants_report: bool,
}

impl Job for Simulate {
    const NAME: &'static str = "simulate";
    const PROGRAM: &'static str = TOOLS_PROGRAM;
    type Progress = Trace;
    type Output = Result<Option<Report>, String>;

    fn run(self, send: &mut dyn FnMut(Trace)) -> Self::Output {
        let network = Network::new(&self.scenario).map_err(|faults| faults.to_string())?;
        let evaluation = Evaluation::new(&network, &self.placement);
        let simulation = Simulation::new(&network, &evaluation, self.settings)?;
        send(simulation.trace(self.trace_from_us));
        Ok(self.wants_report.then(|| simulation.run()))
    }
}
