//! The explanations that need the solver, or may take too long for the page.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Job;
use super::solve::network_of;
use crate::explain::{Diagnosis, Floor, Moment, PoolCountCause, Price, trace};
use crate::plan::Status;
use crate::scenario::Scenario;

const DIAGNOSIS_TIME: Duration = Duration::from_secs(10);
const PRICING_TIME: Duration = Duration::from_secs(20);

/// Why a search that ended in this status has no plan. The reasons come as progress, and then each repair.
#[derive(Serialize, Deserialize)]
pub(crate) struct Diagnose(pub Scenario, pub Status);

impl Job for Diagnose {
    const NAME: &'static str = "diagnose";
    type Progress = Diagnosis;
    type Output = Diagnosis;

    fn run(self, report: &mut dyn FnMut(Diagnosis)) -> Diagnosis {
        let Self(scenario, status) = self;
        let Ok(network) = network_of(&scenario) else { return Diagnosis::default() };
        Diagnosis::of(status, &scenario, &network, DIAGNOSIS_TIME, &|| true, |found| report(found.clone()))
    }
}

/// What forces a proved bound on the pool count or the cost.
#[derive(Serialize, Deserialize)]
pub(crate) struct FindCause(pub Scenario, pub Floor);

impl Job for FindCause {
    const NAME: &'static str = "find-cause";
    type Progress = ();
    type Output = Option<PoolCountCause>;

    fn run(self, _: &mut dyn FnMut(())) -> Self::Output {
        PoolCountCause::new(&self.0, &*network_of(&self.0).ok()?, self.1)
    }
}

/// What protection costs, given the cost with it if that is proved.
#[derive(Serialize, Deserialize)]
pub(crate) struct FindPrice(pub Scenario, pub Option<f64>);

impl Job for FindPrice {
    const NAME: &'static str = "find-price";
    type Progress = Price;
    type Output = Option<Price>;

    fn run(self, report: &mut dyn FnMut(Price)) -> Option<Price> {
        Price::find(&self.0, self.1, PRICING_TIME, |price| report(price.clone()))
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TraceSearch(pub Scenario);

impl Job for TraceSearch {
    const NAME: &'static str = "trace-search";
    type Progress = ();
    type Output = Vec<Moment>;

    fn run(self, _: &mut dyn FnMut(())) -> Vec<Moment> {
        network_of(&self.0).map(trace).unwrap_or_default()
    }
}
