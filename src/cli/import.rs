//! `xhaul import`

use std::path::PathBuf;

use super::flags::not_negative;
use super::{Exit, Failure, Outcome, input, output, source};
use crate::formats::import::{
    Choice, ColumnChoice, Completion, LengthUnit, Options, Plane, RateUnit, Setting, Settings, SourceFile,
    Switches, import,
};
use crate::scenario::{Kind, MOST_NODES, Scenario};
use crate::words::counted;

/// Read a network from tables, GIS files or graph files, and print it as a scenario
///
/// Reads CSV, TSV, xlsx, Open Fibre data, GML, GraphML, node-link JSON, SNDlib, Net2Plan, GeoJSON, KML and
/// KMZ, and tells them apart by content. Notes on each merge, guess and default go to standard error.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The files of one network, or - for standard input
    #[arg(required_unless_present = "sites", value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Making it plannable")]
    additions: Additions,
    #[command(flatten, next_help_heading = "Correcting how it is read")]
    corrections: Corrections,
}

#[derive(clap::Args)]
struct Additions {
    /// Add whichever of RUs, pools and the DC is still missing
    #[arg(long)]
    plannable: bool,
    /// Add a pool on `all` switches, or on those with these ids
    #[arg(long, value_name = "all|ID,…")]
    pools: Vec<String>,
    /// The capacity of each pool that has none [default: twice the largest cluster's DU load]
    #[arg(long, value_name = "PU", value_parser = not_negative)]
    pool_capacity: Option<f64>,
    /// Add the DC, at as many central switches as it needs (`auto`), or at those with these ids
    #[arg(long, value_name = "auto|ID,…")]
    dc: Vec<String>,
    /// Add this many RUs, spread evenly over the switches
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(..=MOST_NODES as i64))]
    rus: Option<u16>,
    /// Add an RU at each site of this file, joined to its nearest switch; alone, propose a network
    #[arg(long, value_name = "FILE")]
    sites: Vec<PathBuf>,
    /// Decides which switches get the RUs of --rus
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

#[derive(clap::Args)]
struct Corrections {
    /// What a column holds, by its heading or letter, such as weight=length, C=rate or notes=ignore
    #[arg(long, value_name = "COLUMN=ROLE", value_parser = column)]
    column: Vec<ColumnChoice>,
    /// The first row is data
    #[arg(long)]
    no_header: bool,
    /// The decimal mark in numbers such as 1,250
    #[arg(long, value_name = "MARK", value_parser = ["comma", "point"])]
    decimal: Option<String>,
    /// The unit of lengths with none in their cell: km, m, mi or ft
    #[arg(long, value_name = "UNIT", value_parser = choice::<LengthUnit>)]
    length_unit: Option<LengthUnit>,
    /// The unit of rates with none in their cell: tbps, gbps, mbps, kbps or bps
    #[arg(long, value_name = "UNIT", value_parser = choice::<RateUnit>)]
    rate_unit: Option<RateUnit>,
    /// What x and y stand for: degrees, m, km or drawing
    #[arg(long, value_name = "KIND", value_parser = choice::<Plane>)]
    coordinates: Option<Plane>,
    /// The length of a link that has neither length nor coordinates [default: 2 between switches]
    #[arg(long, value_name = "KM", value_parser = not_negative)]
    default_km: Option<f64>,
    /// The encoding of files that do not mark theirs, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Read this sheet or layer, which would be passed over
    #[arg(long = "use", value_name = "NAME")]
    used: Vec<String>,
    /// Pass over this sheet or layer
    #[arg(long, value_name = "NAME")]
    skip: Vec<String>,
}

fn choice<C: Choice>(word: &str) -> Result<C, String> {
    let words = || C::ALL.iter().map(|choice| choice.word()).collect::<Vec<_>>().join(", ");
    C::from_word(word).ok_or_else(|| format!("expected one of {}", words()))
}

fn column(text: &str) -> Result<ColumnChoice, String> {
    let (column, role) = text.rsplit_once('=').ok_or("expected COLUMN=ROLE, such as weight=length")?;
    Ok(ColumnChoice { table: None, column: column.into(), role: choice(role)? })
}

fn switches(values: Vec<String>, automatic: &str) -> Option<Switches> {
    match values.as_slice() {
        [] => None,
        [word] if word == automatic => Some(Switches::Automatic),
        _ => Some(Switches::Chosen(values.join(","))),
    }
}

/// The flags that settle a question or correct a guess.
fn flags(setting: Setting) -> &'static str {
    match setting {
        Setting::Encoding => "--encoding NAME",
        Setting::Decimal => "--decimal comma or --decimal point",
        Setting::LengthUnit => "--length-unit km, m, mi or ft",
        Setting::RateUnit => "--rate-unit gbps, mbps, kbps or bps",
        Setting::Plane => "--coordinates degrees, m, km or drawing",
        Setting::DefaultKm => "--default-km KM, or --column COLUMN=length",
        Setting::Columns => "--column COLUMN=ROLE, such as A=from, C=length or D=ignore",
        Setting::Tables => "--use NAME or --skip NAME",
    }
}

fn load(paths: &[PathBuf]) -> Result<Vec<SourceFile>, Failure> {
    let load = |path: &PathBuf| {
        let bytes = match source::as_link(path) {
            Some(link) => link.into(),
            None => input::read_bytes(path)?,
        };
        Ok(SourceFile { name: source::name_of(path), bytes })
    };
    paths.iter().map(load).collect()
}

fn summary(scenario: &Scenario) -> String {
    let counts = [(scenario.nodes.len(), "node"), (scenario.links.len(), "link")];
    let [nodes, links] = counts.map(|(count, noun)| counted(count, noun));
    let parts = [(Kind::Ru, "RUs"), (Kind::Pool, "pools"), (Kind::Dc, "DC")].into_iter();
    let lacking = parts.filter(|(kind, _)| scenario.nodes.iter().all(|node| node.kind != *kind));
    match lacking.map(|(_, name)| name).collect::<Vec<_>>().join(", no ") {
        lacking if lacking.is_empty() => format!("{nodes}, {links}."),
        lacking => format!("{nodes}, {links}. It is a draft, with no {lacking}: --plannable adds them."),
    }
}

impl Args {
    pub fn run(self) -> Outcome {
        let Self { files, additions, corrections } = self;
        let tables = [(corrections.used, true), (corrections.skip, false)].into_iter();
        let options = Options {
            encoding: corrections.encoding,
            decimal: corrections.decimal.map(|mark| if mark == "comma" { ',' } else { '.' }),
            length_unit: corrections.length_unit,
            rate_unit: corrections.rate_unit,
            plane: corrections.coordinates,
            default_km: corrections.default_km,
            no_header: corrections.no_header,
            columns: corrections.column,
            tables: tables
                .flat_map(|(names, used)| names.into_iter().map(move |name| (name, used)))
                .collect(),
        };
        let completion = Completion {
            the_rest: additions.plannable,
            rus: additions.rus.map(usize::from),
            pools: switches(additions.pools, "all"),
            pool_capacity: additions.pool_capacity,
            dc: switches(additions.dc, "auto"),
            seed: additions.seed,
        };
        let report = import(&load(&files)?, &load(&additions.sites)?, &Settings { options, completion });
        let scenario = report.outcome.map_err(|problem| match problem.setting {
            Some(setting) => Failure::input(
                format!("{}. Settle it with {}", problem.message, flags(setting)).replace("?. ", "? "),
            ),
            None => Failure::input(problem.message),
        })?;
        for note in report.notes {
            let mend = note.setting.map(|setting| format!(" To change that: {}.", flags(setting)));
            output::note(&format!(
                "{}: {}{}",
                if note.warns { "warning" } else { "note" },
                note.text,
                mend.unwrap_or_default()
            ));
        }
        output::note(&format!("note: {}", summary(&scenario)));
        output::print_json(&scenario)?;
        Ok(Exit::Done)
    }
}
