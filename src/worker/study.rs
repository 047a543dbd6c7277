//! The studies' jobs: one point of a sweep, one failure, and the packet simulation.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Job, TOOLS_PROGRAM};
use crate::network::Network;
use crate::plan::{Evaluation, Placement, PlanRow};
use crate::scenario::Scenario;
use crate::study::failures::{Element, Failure};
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

#[derive(Serialize, Deserialize)]
pub(crate) struct AssessFailure {
    pub scenario: Scenario,
    pub rows: Vec<PlanRow>,
    pub element: Element,
    pub replan_limit: Option<Duration>,
}

impl Job for AssessFailure {
    const NAME: &'static str = "assess-failure";
    type Progress = ();
    type Output = Result<Failure, String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        Failure::assess(&self.scenario, &self.rows, self.element, self.replan_limit, &|| true)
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
