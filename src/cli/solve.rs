//! `xhaul solve`

use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::figures::{details, labelled};
use super::flags::{not_negative, seconds};
use super::search::{remarks, search, standing};
use super::{Outcome, input, output, source};
use crate::explain::PoolCountCause;
use crate::plan::DEFAULT_GAP;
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
    /// The time for the whole run; fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    /// Stop once the objective is proved within this share of the best there is
    #[arg(long, value_name = "G", default_value_t = DEFAULT_GAP, value_parser = not_negative, allow_negative_numbers = true)]
    gap: f64,
}

impl Args {
    pub fn run(self) -> Outcome {
        let started = Instant::now();
        let (scenario, network) = input::load_scenario(&self.file)?;
        let network = Rc::new(network);
        let (solver, plan) = search(&scenario, &network, self.gap, started, self.time_limit);
        let caveat = scenario.caveat();
        if self.json {
            caveat.iter().for_each(|caveat| output::note(&format!("warning: {caveat}")));
            output::print(&plan.to_json())?;
        } else {
            let name =
                if scenario.name.is_empty() { source::name_of(&self.file) } else { scenario.name.clone() };
            let mut lines = vec![format!("{name}: {} ({:.2} s)", standing(&network, &plan), plan.seconds)];
            lines.extend(caveat);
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
}
