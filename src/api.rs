//! Solving and checking, as other programs call them.

use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use crate::explain::diagnose;
use crate::network::Network;
use crate::plan::{DEFAULT_GAP, Evaluation, Placement, Plan, PlanRow};
use crate::scenario::{Fault, Faults, Place, Scenario};
use crate::solver::{Goal, Solver};

/// When [`solve`] stops. Start from [`Options::default`], as later releases may add fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The time for the whole call; 10 s by default.
    pub time_limit: Duration,
    /// The search ends once the objective is proved within this share of the best there is; 1e-4 by
    /// default. Anything below 0 counts as 0.
    pub gap: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self { time_limit: Duration::from_secs(10), gap: DEFAULT_GAP }
    }
}

/// Searches on this thread for the plan with the fewest pools, then the least latency.
///
/// # Errors
/// The scenario's faults. One that is sound but has no plan is no error: see [`Plan::status`].
pub fn solve(scenario: &Scenario, options: &Options) -> Result<Plan, Faults> {
    let started = Instant::now();
    let left = || options.time_limit.saturating_sub(started.elapsed());
    let network = Rc::new(Network::new(scenario)?);
    let mut solver = Solver::new(Rc::clone(&network), Goal::Gap(options.gap.max(0.0)), &[]);
    solver.run(left(), |_, _| true);
    let mut plan = solver.plan();
    diagnose(&mut plan, scenario, &network, left(), &|| true);
    Ok(plan)
}

/// A placement's true figures, and the rules that it breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// Pools in use.
    pub pools: usize,
    /// The sum of all flows' latencies.
    pub latency_us: f64,
    /// One sentence for each broken rule; none where the placement is valid.
    pub broken_rules: Vec<String>,
}

/// Judges a placement flow by flow, with none of the solver's arithmetic.
///
/// # Errors
/// The scenario's faults, or each row that names no RU or pool of it, and each RU left out.
pub fn check(scenario: &Scenario, placement: &[PlanRow]) -> Result<Verdict, Faults> {
    let network = Network::new(scenario)?;
    let placement = Placement::from_rows(&network, placement).map_err(|causes| {
        Faults(causes.into_iter().map(|cause| Fault::new(Place::Whole, None, cause)).collect())
    })?;
    let Evaluation { pools, latency_us, violations, .. } = Evaluation::new(&network, &placement);
    let broken_rules = violations.iter().map(|violation| violation.describe(&network)).collect();
    Ok(Verdict { pools, latency_us, broken_rules })
}
