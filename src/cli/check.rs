//! `xhaul check`

use std::path::PathBuf;

use super::figures::{details, labelled};
use super::output;
use super::worst_case::risk_line;
use super::{Exit, Outcome, input};
use crate::plan::{CutOff, Evaluation};
use crate::words::{cost, counted};

/// Print a plan's true figures, and each rule that it breaks
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, a share link, or - for standard input
    scenario: PathBuf,
    /// The plan file, or - for standard input
    plan: PathBuf,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (_, network) = input::load_scenario(&self.scenario)?;
        let (plan, placement) = input::load_plan(&self.plan, &network)?;
        let evaluation = Evaluation::new(&network, &placement);
        let mut faults: Vec<String> = evaluation.broken_rules(&network).collect();
        faults.extend(plan.misreported(&evaluation));

        let mut lines =
            Vec::from_iter(network.has_costs().then(|| labelled("Cost", &cost(evaluation.cost).to_string())));
        lines.extend([
            labelled("Pools in use", &evaluation.pools.to_string()),
            labelled("Total latency", &format!("{:.3} µs", evaluation.latency_us)),
            labelled("Objective", &format!("{:.3}", evaluation.objective())),
        ]);
        lines.extend(details(&network, &placement, &evaluation));
        lines.push(String::new());
        lines.extend(CutOff::all(&network).iter().map(ToString::to_string));
        lines.push(match faults.len() {
            0 => "The plan keeps every rule.".into(),
            count => format!("The plan breaks {}:", counted(count, "rule")),
        });
        lines.extend(faults.iter().map(|fault| format!("- {fault}")));
        lines.extend(faults.is_empty().then(|| risk_line(&network, &placement)).flatten());
        output::print_lines(lines)?;
        Ok(if faults.is_empty() { Exit::Done } else { Exit::BadInput })
    }
}
