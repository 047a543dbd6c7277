//! `xhaul solve`

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

use super::explain::no_plan_lines;
use super::figures::{details, labelled};
use super::output;
use super::progress::Progress;
use super::{Outcome, input};
use crate::explain::{PoolCountCause, diagnose};
use crate::network::Network;
use crate::plan::{DEFAULT_GAP, Plan, Status};
use crate::scenario::Scenario;
use crate::solver::{Goal, Solver};
use crate::words::counted;

/// Find the plan with the fewest pools, then the least latency
///
/// Ctrl-C stops the search and prints the best plan so far.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, a share link, or - for standard input
    file: PathBuf,
    /// Print the plan as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// The time for the whole run; fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    /// Stop once the objective is proved within this share of the best there is
    #[arg(long, value_name = "G", default_value_t = DEFAULT_GAP, value_parser = not_negative, allow_negative_numbers = true)]
    gap: f64,
}

pub(super) fn not_negative(text: &str) -> Result<f64, String> {
    let number = text.parse::<f64>().ok().filter(|number| number.is_finite() && *number >= 0.0);
    number.ok_or_else(|| "expected a number, 0 or more".into())
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    Ok(Duration::try_from_secs_f64(not_negative(text)?).unwrap_or(Duration::MAX))
}

/// A flag that Ctrl-C raises from now on. A second Ctrl-C ends the process.
pub(super) fn catch_interrupt() -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    // Where no handler can be set, Ctrl-C keeps its usual effect.
    let _ = signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&interrupted))
        .and_then(|_| signal_hook::flag::register(SIGINT, Arc::clone(&interrupted)));
    interrupted
}

/// Solves with progress and Ctrl-C, until `limit` after `started`. "No plan" comes with its reasons.
pub(super) fn search(
    scenario: &Scenario,
    network: &Rc<Network>,
    gap: f64,
    started: Instant,
    limit: Duration,
) -> (Solver, Plan) {
    let interrupted = catch_interrupt();
    let go_on = || !interrupted.load(Ordering::Relaxed);
    let left = || limit.saturating_sub(started.elapsed());
    let mut solver = Solver::new(Rc::clone(network), Goal::Gap(gap), &[]);
    let mut progress = Progress::new();
    solver.run(left(), |solver, _| {
        progress
            .show(|| format!("{:.1} s  {}", started.elapsed().as_secs_f64(), standing(&solver.summary())));
        go_on()
    });
    drop(progress);
    let mut plan = solver.plan();
    diagnose(&mut plan, scenario, network, left(), &go_on);
    plan.seconds = started.elapsed().as_micros() as f64 / 1e6;
    (solver, plan)
}

impl Args {
    pub fn run(self) -> Outcome {
        let started = Instant::now();
        let (scenario, network) = input::load_scenario(&self.file)?;
        let network = Rc::new(network);
        let (solver, plan) = search(&scenario, &network, self.gap, started, self.time_limit);
        if self.json {
            output::print(&plan.to_json())?;
        } else {
            let name = if scenario.name.is_empty() { input::name_of(&self.file) } else { scenario.name };
            let mut lines = vec![format!("{name}: {} ({:.2} s)", standing(&plan), plan.seconds)];
            lines.extend(no_plan_lines(&plan));
            lines.extend(PoolCountCause::of_plan(&network, &plan).map(|cause| cause.text));
            if let Some((placement, evaluation)) = solver.best() {
                let pools = format!("{} (at least {})", evaluation.pools, plan.pools_bound);
                let latency =
                    format!("{:.3} µs (at least {:.3})", evaluation.latency_us, plan.latency_bound_us);
                lines.extend([
                    String::new(),
                    labelled("Pools in use", &pools),
                    labelled("Total latency", &latency),
                ]);
                lines.extend(details(&network, placement, evaluation));
            }
            output::print_lines(lines)?;
        }
        Ok(plan.status.into())
    }
}

/// Where things stand, in words.
pub(super) fn standing(plan: &Plan) -> String {
    let Some(pools) = plan.pools else {
        return match plan.status {
            Status::Infeasible => "infeasible: proved that there is no plan".into(),
            _ => format!("unknown: no plan so far; any needs at least {}", counted(plan.pools_bound, "pool")),
        };
    };
    let status = if plan.status == Status::Optimal { "optimal" } else { "feasible" };
    let count = counted(pools, "pool");
    match plan.latency_gap().unwrap_or_default() {
        _ if pools > plan.pools_bound => format!("{status}: {count}, at least {} needed", plan.pools_bound),
        gap if gap < 1e-9 => format!("{status}: {count} and their latency, both proved"),
        // Rounded up, so that no more is claimed than is proved.
        gap => format!("{status}: {count}, proved; latency within {:.2}%", (gap * 1e4).ceil() / 100.0),
    }
}
