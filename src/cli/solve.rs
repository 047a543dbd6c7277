//! `xhaul solve`

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::figures::{details, labelled};
use super::flags::{not_negative, seconds};
use super::search::{Effort, remarks, search, standing};
use super::worst_case::{risk_line, time_for_risk};
use super::{Outcome, input, output, source};
use crate::explain::PoolCountCause;
use crate::plan::{DEFAULT_GAP, Plan};
use crate::words::cost;

/// Find the plan with the fewest pools, or the least cost where costs differ, then the least latency
///
/// Ctrl-C stops the search and prints the best plan so far.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, a share link, or - for standard input
    file: PathBuf,
    /// Print the plan as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// The time for the whole run, reading the file included; fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    /// Stop once the objective is proved within this share of the best there is
    #[arg(long, value_name = "G", default_value_t = DEFAULT_GAP, value_parser = not_negative, allow_negative_numbers = true)]
    gap: f64,
    /// How many threads search [default: one for each core, but fewer on a very large network]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// For the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Args {
    pub fn run(self) -> Outcome {
        let started = Instant::now();
        let Some((scenario, network)) = input::load_scenario_within(&self.file, self.time_limit)? else {
            return self.give_up_reading(started);
        };
        let effort = Effort { gap: self.gap, seed: self.seed, threads: self.threads };
        let network = Rc::new(network);
        let limit = self.time_limit - time_for_risk(&network).min(self.time_limit / 10);
        let (solver, plan) = search(&scenario, &network, effort, started, limit);
        let caveat = scenario.caveat();
        let risk = solver.best().and_then(|(placement, _)| risk_line(&network, placement));
        if self.json {
            caveat.iter().chain(&risk).for_each(|warning| output::note(&format!("warning: {warning}")));
            output::print(&plan.to_json())?;
        } else {
            let name =
                if scenario.name.is_empty() { source::name_of(&self.file) } else { scenario.name.clone() };
            let mut lines = vec![format!("{name}: {} ({:.2} s)", standing(&network, &plan), plan.seconds)];
            lines.extend(caveat.into_iter().chain(risk));
            lines.extend(network.latency_model.scope().map(String::from));
            lines.extend(remarks(&plan));
            lines.extend(PoolCountCause::of_plan(&scenario, &network, &plan).map(|cause| cause.text));
            if let Some((placement, evaluation)) = solver.best() {
                let paid = format!("{} (at least {})", cost(evaluation.cost), cost(plan.cost_bound));
                let pools = match network.costs_differ {
                    true => evaluation.pools.to_string(),
                    false => format!("{} (at least {})", evaluation.pools, plan.pools_bound),
                };
                let latency =
                    format!("{:.3} µs (at least {:.3})", evaluation.latency_us, plan.latency_bound_us);
                lines.push(String::new());
                lines.extend(network.has_costs().then(|| labelled("Cost", &paid)));
                lines.extend([labelled("Pools in use", &pools), labelled("Total latency", &latency)]);
                lines.extend(details(&network, placement, evaluation));
            }
            output::print_lines(lines)?;
        }
        Ok(plan.status.into())
    }

    fn give_up_reading(&self, started: Instant) -> Outcome {
        let (cause, seconds) = ("time ran out before the scenario was read", started.elapsed().as_secs_f64());
        let plan = Plan { seconds, warnings: vec![format!("The {cause}.")], ..Plan::unknown() };
        if self.json {
            output::print(&plan.to_json())?;
        } else {
            output::print_lines([format!(
                "{}: unknown: {cause} ({seconds:.2} s)",
                source::name_of(&self.file)
            )])?;
        }
        Ok(plan.status.into())
    }
}
