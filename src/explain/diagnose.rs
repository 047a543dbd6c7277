//! Completes a solver's "no plan" with its reasons and repairs.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::direct::direct_reasons;
use super::narrow::narrowed_reason;
use super::repair::repairs;
use super::trial::Trials;
use crate::network::Network;
use crate::plan::{Plan, Reason, Repair, Status};
use crate::scenario::Scenario;

/// Time for the reasons that need no search, even when the search has used up the limit.
const GRACE: Duration = Duration::from_millis(50);

/// Gives an `infeasible` plan at least one reason, and the repairs that can be seen to work before
/// `limit` has passed or `go_on` says no. An `unknown` plan becomes `infeasible` if a reason is
/// plain to see. Any other plan is left as it is.
pub(crate) fn diagnose(
    plan: &mut Plan,
    scenario: &Scenario,
    network: &Network,
    limit: Duration,
    go_on: &dyn Fn() -> bool,
) {
    Diagnosis::of(plan.status, scenario, network, limit, go_on, |_| {}).complete(plan);
}

/// What [`diagnose`] adds to a plan.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Diagnosis {
    reasons: Vec<Reason>,
    repairs: Vec<Repair>,
    seconds: f64,
}

impl Diagnosis {
    /// `status` is the solver's. `on_reasons` sees the diagnosis before the repairs are sought.
    pub fn of(
        status: Status,
        scenario: &Scenario,
        network: &Network,
        limit: Duration,
        go_on: &dyn Fn() -> bool,
        on_reasons: impl FnOnce(&Self),
    ) -> Self {
        let mut found = Self::default();
        if !matches!(status, Status::Infeasible | Status::Unknown) {
            return found;
        }
        let started = Instant::now();
        // Narrowing leaves half the time for repairs.
        let mut trials = Trials::new(limit / 2, go_on);
        found.reasons = direct_reasons(network, &|| trials.has_time() || started.elapsed() < GRACE);
        if found.reasons.is_empty() && status == Status::Infeasible {
            found.reasons.push(narrowed_reason(scenario, network, &mut trials));
        }
        if !found.reasons.is_empty() {
            on_reasons(&found);
            trials.limit = limit;
            found.repairs = repairs(scenario, network, &found.reasons, &mut trials);
        }
        Self { seconds: started.elapsed().as_secs_f64(), ..found }
    }

    pub fn complete(self, plan: &mut Plan) {
        plan.seconds += self.seconds;
        if !self.reasons.is_empty() {
            (plan.status, plan.reasons, plan.repairs) = (Status::Infeasible, self.reasons, self.repairs);
        }
    }
}
