//! Completes a solver's "no plan" with its reasons and repairs.

use std::time::Duration;

use web_time::Instant;

use super::direct::direct_reasons;
use super::narrow::narrowed_reason;
use super::repair::repairs;
use super::trial::Trials;
use crate::network::Network;
use crate::plan::{Plan, Status};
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
    diagnose_in_stages(plan, scenario, network, limit, go_on, |_| {});
}

/// As [`diagnose`], and shows the plan to `on_reasons` before the repairs are sought.
pub(crate) fn diagnose_in_stages(
    plan: &mut Plan,
    scenario: &Scenario,
    network: &Network,
    limit: Duration,
    go_on: &dyn Fn() -> bool,
    on_reasons: impl FnOnce(&Plan),
) {
    if !matches!(plan.status, Status::Infeasible | Status::Unknown) {
        return;
    }
    let started = Instant::now();
    // Narrowing leaves half the time for repairs.
    let mut trials = Trials::new(limit / 2, go_on);
    plan.reasons = direct_reasons(network, &|| trials.has_time() || started.elapsed() < GRACE);
    if plan.reasons.is_empty() && plan.status == Status::Infeasible {
        plan.reasons.push(narrowed_reason(scenario, network, &mut trials));
    }
    if !plan.reasons.is_empty() {
        plan.status = Status::Infeasible;
        on_reasons(plan);
        trials.limit = limit;
        plan.repairs = repairs(scenario, network, &plan.reasons, &mut trials);
    }
    plan.seconds += started.elapsed().as_secs_f64();
}
