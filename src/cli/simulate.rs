//! `xhaul simulate`

use std::path::PathBuf;

use super::table::Table;
use super::{Exit, Failure, Outcome, input, output};
use crate::plan::Evaluation;
use crate::study::simulation::{Report, Settings, Simulation};

/// Send a plan's bursts through the network's queues, and compare their latency with the plan's
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, or - for standard input
    scenario: PathBuf,
    /// The plan file, or - for standard input
    plan: PathBuf,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// How long to send, in periods of the flow that sends least often
    #[arg(long, value_name = "N", default_value_t = Settings::default().periods, value_parser = clap::value_parser!(u32).range(1..))]
    periods: u32,
    /// Forward each frame as it comes in, instead of storing the whole burst
    #[arg(long)]
    frame_by_frame: bool,
    /// Start every flow at the same moment
    #[arg(long, conflicts_with = "seed")]
    aligned: bool,
    /// Draw the flows' start times from this seed
    #[arg(long, default_value_t = Settings::default().seed)]
    seed: u32,
    /// Search for each flow's worst schedule on real switches, and set it beside the proved bound
    #[arg(long, conflicts_with_all = ["periods", "aligned", "seed"])]
    worst: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (_, network) = input::load_scenario(&self.scenario)?;
        let (_, placement) = input::load_plan(&self.plan, &network)?;
        if self.worst {
            return super::worst_case::print(&network, &placement, self.json);
        }
        let evaluation = Evaluation::new(&network, &placement);
        let Self { periods, frame_by_frame, aligned, seed, .. } = self;
        let settings = Settings { periods, frame_by_frame, aligned, seed };
        let report = Simulation::new(&network, &evaluation, settings).map_err(Failure::input)?.run();
        if self.json {
            output::print_json(&report)?;
        } else {
            output::print_lines(lines(&report))?;
        }
        report.warnings.iter().for_each(|warning| output::note(&format!("warning: {warning}")));
        Ok(Exit::Done)
    }
}

fn lines(report: &Report) -> Vec<String> {
    let promise = [">Formula µs", ">Bound µs"][report.latency_model as usize];
    let mut table = Table::new(&["RU", "Flow", ">Mean µs", ">Worst µs", promise, ">Limit µs", ""]);
    for flow in &report.flows {
        table.row([
            flow.ru.clone(),
            format!("{} {}", flow.section.name(), flow.direction.name()),
            format!("{:.3}", flow.mean_us),
            format!("{:.3}", flow.max_us),
            format!("{:.3}", flow.bound_us),
            flow.limit_us.to_string(),
            flow.finding().into(),
        ]);
    }
    let mut lines = table.lines();
    lines.extend([String::new(), report.verdict()]);
    lines.extend(
        report.flows.iter().filter_map(|flow| Some(format!("- {}: {}", flow.name(), flow.why.as_ref()?))),
    );
    lines
}
