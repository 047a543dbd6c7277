//! Completes a solver's "no plan" with its reasons and repairs.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::direct::direct_reasons;
use super::narrow::narrowed_reason;
use super::reach::{decisive_queue_us, pools_in_reach};
use super::removal::{Factor, Removals};
use super::repair::{Problem, find_repairs};
use super::trial::Trials;
use crate::network::Network;
use crate::plan::{Limit, Plan, Reason, Repair, Status};
use crate::scenario::{Scenario, Section};
use crate::words::figure;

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
    /// `status` is the solver's. `on_news` sees the diagnosis once it has its reasons, and after each repair.
    pub fn of(
        status: Status,
        scenario: &Scenario,
        network: &Network,
        limit: Duration,
        go_on: &dyn Fn() -> bool,
        mut on_news: impl FnMut(&Self),
    ) -> Self {
        let mut found = Self::default();
        if !matches!(status, Status::Infeasible | Status::Unknown) {
            return found;
        }
        let started = Instant::now();
        let mut trials = Trials::new(limit, go_on);
        // The reasons leave half the time for repairs.
        let reasons = &trials.within(0.5, |trials| {
            let has_time = || trials.has_time() || started.elapsed() < GRACE;
            let mut reasons = direct_reasons(network, &has_time);
            add_causes_of_lateness(&mut reasons, scenario, network, &has_time);
            if reasons.is_empty() && status == Status::Infeasible {
                reasons.push(narrowed_reason(scenario, network, trials));
            }
            reasons
        });
        if !reasons.is_empty() {
            found.reasons.clone_from(reasons);
            on_news(&found);
            find_repairs(&Problem { scenario, network, reasons }, &mut trials, |repair| {
                found.repairs.push(repair);
                on_news(&found);
            });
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

/// Where a cluster is in time at no pool, says what makes it late.
fn add_causes_of_lateness(
    reasons: &mut [Reason],
    scenario: &Scenario,
    network: &Network,
    has_time: &dyn Fn() -> bool,
) {
    let mut removals = Removals::new(scenario);
    let is_late = |limit: &Limit| matches!(limit, Limit::Latency { section: Section::Fronthaul, .. });
    for reason in reasons.iter_mut().filter(|reason| reason.limits.iter().any(is_late) && has_time()) {
        let cluster = reason.clusters.first().and_then(|name| network.cluster_named(name));
        let Some(cluster) = cluster.filter(|&cluster| pools_in_reach(network, cluster).is_empty()) else {
            continue;
        };
        if let Some(queue_us) = decisive_queue_us(network, cluster) {
            reason.text +=
                &format!(" Its RUs' bursts queue behind each other for up to {} µs.", figure(queue_us));
        } else if let Some(factors) = removals.cause(|network| !pools_in_reach(network, cluster).is_empty()) {
            reason.text += &format!(" No pool is in reach because {}.", Factor::told(&factors));
        }
    }
}
