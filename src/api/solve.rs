//! Solving, as other programs call it.

use std::num::NonZeroUsize;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

use crate::explain::diagnose;
use crate::network::Network;
use crate::plan::{DEFAULT_GAP, Plan, PlanRow};
use crate::scenario::{Faults, Scenario};
use crate::solver::{Goal, Solver, Team};

/// How [`solve`] searches, and when it stops. Start from [`Options::default`], as later releases may
/// add fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The time for the whole call; 10 s by default.
    pub time_limit: Duration,
    /// The search ends once the objective is proved within this share of the best there is; 1e-4 by
    /// default. Anything below 0 counts as 0.
    pub gap: f64,
    /// For the search's random choices; 0 by default. The same seed and `threads` give the same series
    /// of plans.
    pub seed: u64,
    /// How many threads search; by default one for each core, but fewer on a very large network, to
    /// save memory.
    pub threads: Option<NonZeroUsize>,
    /// A placement to start from. As much of it is kept as fits the scenario; it may be for an
    /// earlier version of the network, and need not be whole.
    pub start: Vec<PlanRow>,
    /// Ends the search early, with the best plan so far.
    pub cancel: Option<Cancel>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            gap: DEFAULT_GAP,
            seed: 0,
            threads: None,
            start: Vec::new(),
            cancel: None,
        }
    }
}

/// A stop button for a search. Its clones are the same button, and any thread may press it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes every search that has this in its [`Options`] return soon.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl PartialEq for Cancel {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Searches for the plan with the least cost, then the least latency.
///
/// # Errors
/// The scenario's faults. One that is sound but has no plan is no error: see [`Plan::status`].
pub fn solve(scenario: &Scenario, options: &Options) -> Result<Plan, Faults> {
    search(scenario, options, |_| {})
}

/// As [`solve`], and shows `watch` the best plan and the bounds each time that one of them improves.
///
/// # Errors
/// The scenario's faults.
pub fn solve_and_watch(
    scenario: &Scenario,
    options: &Options,
    mut watch: impl FnMut(&Plan),
) -> Result<Plan, Faults> {
    search(scenario, options, |solver| watch(&solver.plan()))
}

fn search(
    scenario: &Scenario,
    options: &Options,
    mut on_progress: impl FnMut(&Solver),
) -> Result<Plan, Faults> {
    let started = Instant::now();
    let left = || options.time_limit.saturating_sub(started.elapsed());
    let go_on = || options.cancel.as_ref().is_none_or(|cancel| !cancel.0.load(Ordering::Relaxed));
    let network = Rc::new(Network::new(scenario)?);
    let goal = Goal::Gap(options.gap.max(0.0));
    let mut team =
        Team::new(scenario, Rc::clone(&network), goal, &options.start, options.seed, options.threads);
    // One turn at a time, so that no improvement hides behind the next.
    while !team.solver().is_finished() && !left().is_zero() && go_on() {
        if team.step() {
            on_progress(team.solver());
        }
    }
    // The helpers' last news depends on the clock, and a search that its watcher cancels must repeat.
    if go_on() && team.gather() {
        on_progress(team.solver());
    }
    let mut plan = team.into_solver().plan();
    diagnose(&mut plan, scenario, &network, left(), &go_on);
    Ok(plan)
}
