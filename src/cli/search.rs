//! The search that `solve` and `explain` run, and what it came to, in words.

use std::num::NonZeroUsize;
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::interrupt::catch_interrupt;
use super::progress::Progress;
use crate::explain::diagnose;
use crate::network::Network;
use crate::plan::{DEFAULT_GAP, Plan, Status};
use crate::scenario::Scenario;
use crate::solver::{Goal, Solver, Team};
use crate::words::{cost, counted};

/// How to search.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub gap: f64,
    pub seed: u64,
    pub threads: Option<NonZeroUsize>,
}

impl Default for Effort {
    fn default() -> Self {
        Self { gap: DEFAULT_GAP, seed: 0, threads: None }
    }
}

/// Solves with progress and Ctrl-C, until `limit` after `started`. "No plan" comes with its reasons.
pub(super) fn search(
    scenario: &Scenario,
    network: &Rc<Network>,
    Effort { gap, seed, threads }: Effort,
    started: Instant,
    limit: Duration,
) -> (Solver, Plan) {
    let interrupted = catch_interrupt();
    let go_on = || !interrupted.load(Ordering::Relaxed);
    let left = || limit.saturating_sub(started.elapsed());
    let mut team = Team::new(scenario, Rc::clone(network), Goal::Gap(gap), &[], seed, threads);
    let mut progress = Progress::new();
    while !team.solver().is_finished() && !left().is_zero() && go_on() {
        team.step();
        progress.show(|| {
            format!(
                "{:.1} s  {}",
                started.elapsed().as_secs_f64(),
                standing(network, &team.solver().summary())
            )
        });
    }
    drop(progress);
    team.gather();
    let solver = team.into_solver();
    let mut plan = solver.plan();
    diagnose(&mut plan, scenario, network, left(), &go_on);
    plan.seconds = started.elapsed().as_micros() as f64 / 1e6;
    (solver, plan)
}

/// Where things stand, in words.
pub(super) fn standing(network: &Network, plan: &Plan) -> String {
    let cost_bound = cost(plan.cost_bound);
    let Some((pools, paid)) = plan.pools.zip(plan.cost) else {
        return match plan.status {
            Status::Infeasible => "infeasible: proved that there is no plan".into(),
            _ if network.costs_differ => format!("unknown: no plan so far; any costs at least {cost_bound}"),
            _ => format!("unknown: no plan so far; any needs at least {}", counted(plan.pools_bound, "pool")),
        };
    };
    let status = if plan.status == Status::Optimal { "optimal" } else { "feasible" };
    let (size, bound, their) = match network.costs_differ {
        true => (format!("cost {}", cost(paid)), cost_bound, "its"),
        false => (counted(pools, "pool"), plan.pools_bound as f64, "their"),
    };
    match plan.latency_gap().unwrap_or_default() {
        _ if !plan.cost_is_proved() => format!("{status}: {size}, at least {bound} needed"),
        gap if gap < 1e-9 => format!("{status}: {size} and {their} latency, both proved"),
        // Rounded up, so that no more is claimed than is proved.
        gap => format!("{status}: {size}, proved; latency within {:.2}%", (gap * 1e4).ceil() / 100.0),
    }
}

/// The plan's warnings, cut-off RUs, reasons and repairs, if it has any.
pub(super) fn remarks(plan: &Plan) -> Vec<String> {
    let mut lines: Vec<String> = plan.warnings.iter().map(|warning| format!("Warning: {warning}")).collect();
    lines.extend(plan.cut_off.iter().map(ToString::to_string));
    if !plan.reasons.is_empty() {
        lines.extend([String::new(), "Why:".into()]);
        lines.extend(plan.reasons.iter().map(|reason| format!("- {reason}")));
    }
    if !plan.repairs.is_empty() {
        lines.extend([String::new(), "Repairs, each solved and seen to give a plan:".into()]);
        lines.extend(plan.repairs.iter().map(|repair| format!("- {repair}")));
    }
    lines
}
