//! `xhaul sweep`

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::flags::{not_negative, seconds};
use super::parallel::Threads;
use super::table::Table;
use super::{Exit, Failure, Outcome, generate, input, output};
use crate::formats::sweep::{chart_svg, sweep_csv, sweep_json};
use crate::plan::DEFAULT_GAP;
use crate::study::sweep::{
    self, Axis, Effort, Measure, Outcomes, PRESETS, Parameter, Source, Sweep, TABLE_4_HEADINGS, TABLE_4_NOTE,
    parse_seeds,
};

/// Solve a network over a range of capacities, lengths, RU counts or limits, and print a CSV table
///
/// Ctrl-C stops, and prints the points that are done.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true, after_help = EXAMPLES)]
pub(super) struct Args {
    /// Redraw a figure or table of the paper
    #[arg(long, value_name = "NAME", value_parser = preset_names(), conflicts_with_all = ["vary", "scenario", "Drawing"])]
    preset: Option<String>,
    /// Once or twice: c, m, rus, fronthaul, midhaul or backhaul (its limit in µs), and a list or from:to:step
    #[arg(long, value_name = "NAME=VALUES", value_parser = axis, required_unless_present = "preset")]
    vary: Vec<Axis>,
    /// Vary this scenario instead of a generated one; C multiplies its capacities
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seeds", "Drawing"])]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    drawing: generate::Drawing,
    /// The seeds of the generated networks, as a list or from:to
    #[arg(long, value_name = "SEEDS", default_value = "1")]
    seeds: String,
    /// The time for each point [default: 1.5 once its pool count or cost is proved, and 10 at most]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Stop a point once its objective is proved within this share of the best there is
    #[arg(long, value_name = "G", default_value_t = DEFAULT_GAP, value_parser = not_negative)]
    gap: f64,
    /// Print JSON instead of CSV
    #[arg(long)]
    json: bool,
    /// Print a table to read instead of CSV; with `--preset table4`, beside the paper's figures
    #[arg(long, conflicts_with = "json")]
    table: bool,
    /// Also draw the charts, as SVG files in this folder
    #[arg(long, value_name = "FOLDER")]
    charts: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

const EXAMPLES: &str = "Examples:
  xhaul sweep --preset figure4 --charts figures
  xhaul sweep mesh20 --vary c=1:3:0.5 --vary rus=20,30 --seeds 1:5
  xhaul sweep --scenario mine.json --vary fronthaul=50:150:25 --json";

fn preset_names() -> PossibleValuesParser {
    PossibleValuesParser::new(PRESETS.map(|preset| PossibleValue::new(preset.name).help(preset.summary)))
}

fn axis(text: &str) -> Result<Axis, String> {
    let (name, values) = text.split_once('=').ok_or("expected NAME=VALUES, such as c=1:3:0.5")?;
    let name = name.trim().to_lowercase();
    let is_named = |it: &Parameter| it.key() == name || it.key().strip_suffix("_limit_us") == Some(&name);
    let parameter = Parameter::ALL.into_iter().find(is_named);
    Axis::parse(parameter.ok_or("the name must be c, m, rus, fronthaul, midhaul or backhaul")?, values)
}

impl Args {
    pub fn run(self) -> Outcome {
        let preset = PRESETS.iter().find(|preset| Some(preset.name) == self.preset.as_deref());
        let seeds = parse_seeds(&self.seeds).map_err(|cause| Failure::usage(format!("--seeds: {cause}")))?;
        let sweep = match preset {
            Some(preset) => preset.sweep(&seeds),
            None if self.vary.len() > 2 => Err("--vary can be given twice at most".into()),
            None => Sweep::new(vec![self.source()?], self.vary.clone(), &seeds),
        }
        .map_err(Failure::usage)?;
        if let Some(folder) = &self.charts {
            fs::create_dir_all(folder).map_err(|error| Failure::in_file(folder, [error]))?;
        }
        let usual = preset.map_or(Effort::QUICK, |preset| preset.effort());
        let effort = Effort { gap: self.gap, ..self.time_limit.map_or(usual, Effort::up_to) };
        let outcomes = self.threads.map(sweep.points(), "points", |point, go_on| {
            sweep::Outcome::solve(&sweep.scenario(point)?, effort, go_on)
        })?;

        let figure = preset.filter(|preset| !preset.is_table());
        let measures = &figure.map_or_else(|| sweep.measures(), |figure| figure.measures.to_vec());
        match (self.json, self.table) {
            (true, _) => output::print(&sweep_json(&sweep, &outcomes))?,
            (_, false) => output::print(&sweep_csv(&sweep, &outcomes))?,
            _ if preset.is_some_and(|preset| preset.is_table()) => {
                output::print_lines(table_4(&sweep, &outcomes))?
            }
            _ => output::print_lines(table(&sweep, measures, &outcomes))?,
        }
        if let Some(folder) = &self.charts {
            draw(folder, &sweep, measures, &outcomes)?;
        }
        Ok(Exit::Done)
    }

    fn source(&self) -> Result<Source, Failure> {
        Ok(match &self.scenario {
            Some(path) => Source::Given(input::load_scenario(path)?.0),
            None => Source::Generated(self.drawing.recipe()?),
        })
    }
}

/// Cells under `headings`, with all but the first column to the right.
fn aligned<'a>(headings: impl Iterator<Item = &'a str>, rows: Vec<Vec<String>>) -> Vec<String> {
    let headings: Vec<String> = headings
        .enumerate()
        .map(|(column, it)| if column == 0 { it.into() } else { format!(">{it}") })
        .collect();
    let mut table = Table::new(&headings.iter().map(String::as_str).collect::<Vec<_>>());
    rows.into_iter().for_each(|row| table.row(row));
    table.lines()
}

fn table_4(sweep: &Sweep, outcomes: &Outcomes) -> Vec<String> {
    [aligned(TABLE_4_HEADINGS.into_iter(), sweep.table_4(outcomes)), vec![String::new(), TABLE_4_NOTE.into()]]
        .concat()
}

fn table(sweep: &Sweep, measures: &[Measure], outcomes: &Outcomes) -> Vec<String> {
    let keys = measures.iter().map(|measure| measure.names().0);
    aligned(["point"].into_iter().chain(keys).chain(["standing"]), sweep.table(measures, outcomes))
}

fn draw(folder: &Path, sweep: &Sweep, measures: &[Measure], outcomes: &Outcomes) -> Result<(), Failure> {
    for chart in measures.iter().flat_map(|&measure| sweep.charts(measure, outcomes)) {
        let path = folder.join(format!("{}.svg", chart.key));
        fs::write(&path, chart_svg(&chart)).map_err(|error| Failure::in_file(&path, [error]))?;
    }
    Ok(())
}
