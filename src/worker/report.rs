//! Writes the report in the worker, as it tries every failure.

use serde::{Deserialize, Serialize};

use super::solve::network_of;
use super::{Job, TOOLS_PROGRAM};
use crate::formats::plan_gis::Deployment;
use crate::formats::report;
use crate::plan::{Evaluation, Placement, Plan};
use crate::scenario::Scenario;

#[derive(Serialize, Deserialize)]
pub(crate) struct WriteReport {
    pub scenario: Scenario,
    pub placement: Placement,
    pub proof: Plan,
    pub date: String,
}

impl Job for WriteReport {
    const NAME: &'static str = "write-report";
    const PROGRAM: &'static str = TOOLS_PROGRAM;
    type Progress = ();
    type Output = Result<String, String>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        let Self { scenario, placement, proof, date } = &self;
        let network = &*network_of(scenario)?;
        let evaluation = &Evaluation::new(network, placement);
        Ok(report::write(Deployment { scenario, network, placement, evaluation }, proof, date))
    }
}
