//! The studies' jobs: one point of a sweep, the failures, the packet simulation and the worst cases.

use serde::{Deserialize, Serialize};

use super::solve::network_of;
use super::{Job, TOOLS_PROGRAM};
use crate::plan::{Evaluation, Placement, PlanRow};
use crate::scenario::Scenario;
use crate::study::failures::{Failure, REPLAN_LIMIT};
use crate::study::simulation::{Report, Settings, Simulation, Trace};
use crate::study::sweep::{Effort, Outcome};
use crate::study::worst_case::{Risk, WorstCase, WorstCases};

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
        let network = network_of(&self.0)?;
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
        let network = network_of(&self.scenario)?;
        let evaluation = Evaluation::new(&network, &self.placement);
        let simulation = Simulation::new(&network, &evaluation, self.settings)?;
        send(simulation.trace(self.trace_from_us));
        Ok(self.wants_report.then(|| simulation.run()))
    }
}

/// Whether a plan made with the paper's formula could be late on real switches.
#[derive(Serialize, Deserialize)]
pub(crate) struct CheckRisk(pub Scenario, pub Placement);

impl Job for CheckRisk {
    const NAME: &'static str = "check-risk";
    type Progress = ();
    type Output = Option<Risk>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        Risk::of(&*network_of(&self.0).ok()?, &self.1)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FindWorstCase {
    pub scenario: Scenario,
    pub placement: Placement,
    /// Its position among the plan's flows.
    pub flow: usize,
}

impl Job for FindWorstCase {
    const NAME: &'static str = "find-worst-case";
    const PROGRAM: &'static str = TOOLS_PROGRAM;
    type Progress = ();
    type Output = Result<(WorstCase, Trace), String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        Ok(WorstCases::new(&*network_of(&self.scenario)?, &self.placement)?.of(self.flow))
    }
}
