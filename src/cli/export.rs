//! `xhaul export`

use std::path::PathBuf;

use clap::ValueEnum;

use super::{Exit, Failure, Outcome, input, output};
use crate::formats::export;
use crate::formats::milp::{FileFormat, Formulation, MOST_POOL_WEIGHT, Milp};
use crate::formats::plan_gis::Deployment;
use crate::plan::{Evaluation, POOL_WEIGHT};

/// Write a scenario to standard output in another format, such as a MILP for another solver
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, or - for standard input
    file: PathBuf,
    /// What to write
    #[arg(long, value_enum, ignore_case = true)]
    format: Format,
    /// The plan file, for the formats `placement` and `plan-geojson`
    #[arg(long, required_if_eq_any = [("format", "placement"), ("format", "plan-geojson")])]
    plan: Option<PathBuf>,
    /// The MILP's formulation
    #[arg(long, value_enum, default_value_t = Formulation::Compact, ignore_case = true)]
    model: Formulation,
    /// What one unit of cost, by default a pool in use, adds to the MILP's objective, in µs
    #[arg(long, value_name = "W", default_value_t = POOL_WEIGHT, value_parser = weight, allow_negative_numbers = true)]
    pool_weight: f64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// An exact MILP in CPLEX's LP format
    Lp,
    /// An exact MILP in free MPS format
    Mps,
    /// The network as GraphML
    Graphml,
    /// The network as GeoJSON, for nodes with `lat` and `lon`
    Geojson,
    /// The table of nodes, as CSV
    Nodes,
    /// The table of links, as CSV
    Links,
    /// Each RU's pools in a plan, as CSV
    Placement,
    /// A plan as GeoJSON
    PlanGeojson,
}

fn weight(text: &str) -> Result<f64, String> {
    let weight = super::flags::not_negative(text)?;
    if weight <= MOST_POOL_WEIGHT {
        Ok(weight)
    } else {
        Err(format!("expected at most {MOST_POOL_WEIGHT:e}"))
    }
}

impl Args {
    pub fn run(self) -> Outcome {
        match self.format {
            Format::Placement => self.write_plan(|plan| Ok(plan.table())),
            Format::PlanGeojson => self.write_plan(|plan| plan.geojson()),
            _ if self.plan.is_some() => {
                Err(Failure::input("--plan goes only with the formats `placement` and `plan-geojson`"))
            }
            Format::Lp => self.write_milp(FileFormat::Lp),
            Format::Mps => self.write_milp(FileFormat::Mps),
            Format::Graphml => self.write_network(export::Format::GraphMl),
            Format::Geojson => self.write_network(export::Format::GeoJson),
            Format::Nodes => self.write_network(export::Format::NodeTable),
            Format::Links => self.write_network(export::Format::LinkTable),
        }
    }

    fn write_plan(&self, write: fn(&Deployment) -> Result<String, String>) -> Outcome {
        let (scenario, network) = &input::load_scenario(&self.file)?;
        let (_, placement) = &input::load_plan(
            self.plan.as_ref().ok_or_else(|| Failure::input("--plan is needed"))?,
            network,
        )?;
        let evaluation = &Evaluation::new(network, placement);
        if let Some(rule) = evaluation.broken_rules(network).next() {
            output::note(&format!("warning: the plan is broken: {rule}"));
        }
        let text = write(&Deployment { scenario, network, placement, evaluation });
        output::print(&text.map_err(|cause| Failure::in_file(&self.file, [cause]))?)?;
        Ok(Exit::Done)
    }

    fn write_network(&self, format: export::Format) -> Outcome {
        let scenario = input::read_scenario(&self.file, true)?;
        let exported =
            export::export(&scenario, format).map_err(|cause| Failure::in_file(&self.file, [cause]))?;
        if let Some(dropped) = exported.dropped {
            output::note(&format!("note: {dropped}"));
        }
        output::print(&exported.text)?;
        Ok(Exit::Done)
    }

    fn write_milp(&self, format: FileFormat) -> Outcome {
        let (_, network) = input::load_scenario(&self.file)?;
        let milp = Milp::new(&network, self.model, self.pool_weight)
            .map_err(|cause| Failure::in_file(&self.file, [cause]))?;
        if let Some(warning) = &milp.warning {
            output::note(&format!("warning: {warning}"));
        }
        output::stream(|out| milp.write(format, out))?;
        Ok(Exit::Done)
    }
}
