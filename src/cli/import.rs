//! `xhaul import`

use std::path::{Path, PathBuf};

use super::flags::not_negative;
use super::{Exit, Failure, Outcome, input, output, source};
use crate::formats::import::{
    Area, Choice, ColumnChoice, Completion, DelayUnit, Filter, LengthUnit, Options, Plane, RateUnit, Role,
    RuPer, SHAPEFILE_PARTS, Setting, Settings, SourceFile, Switches, import,
};
use crate::scenario::{Kind, MOST_NODES, Scenario};
use crate::words::counted;

/// Read a network from tables, GIS files or graph files, and print it as a scenario
///
/// Reads CSV, TSV, xlsx, xls, ods, shapefiles, GeoPackage, GeoJSON, KML, KMZ, Open Fibre data, GML, GraphML,
/// node-link JSON, SNDlib and Net2Plan, also in zip or gzip, and tells them apart by content. Notes on each
/// merge, guess and default go to standard error.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The files of one network, or - for standard input
    #[arg(required_unless_present = "sites", value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Making it plannable")]
    additions: Additions,
    #[command(flatten, next_help_heading = "Keeping a part")]
    filters: Filters,
    #[command(flatten, next_help_heading = "Correcting how it is read")]
    corrections: Corrections,
}

#[derive(clap::Args)]
struct Additions {
    /// Add whichever of RUs, pools and DCs is still missing
    #[arg(long)]
    plannable: bool,
    /// Add a pool on `all` switches, or on those with these ids
    #[arg(long, value_name = "all|ID,…")]
    pools: Vec<String>,
    /// The capacity of each pool that has none [default: twice the largest cluster's DU load]
    #[arg(long, value_name = "PU", value_parser = not_negative)]
    pool_capacity: Option<f64>,
    /// Add DCs at as many central switches as are needed (`auto`), or at those with these ids
    #[arg(long, value_name = "auto|ID,…")]
    dc: Vec<String>,
    /// Add this many RUs, spread evenly over the switches
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(..=MOST_NODES as i64))]
    rus: Option<u16>,
    /// Add an RU at each site of this file, joined to its nearest switch; alone, propose a network
    #[arg(long, value_name = "FILE")]
    sites: Vec<PathBuf>,
    /// Give a list of sites an RU for each `row`, for each `site`, or as many as this column counts [default: row]
    #[arg(long, value_name = "row|site|COLUMN")]
    ru_per: Option<String>,
    /// Join the network's parts by straight links between their nearest switches
    #[arg(long)]
    join_parts: bool,
    /// Raise each slower link to this rate
    #[arg(long, value_name = "GBPS", value_parser = not_negative)]
    min_rate: Option<f64>,
    /// Decides which switches get the RUs of --rus
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

#[derive(clap::Args)]
struct Filters {
    /// Keep the rows with one of these values, such as radio=LTE,NR, or with none of them: status!=planned
    #[arg(long = "where", value_name = "COLUMN=VALUE,…", value_parser = filter)]
    values: Vec<Filter>,
    /// Keep what lies in a circle, LAT,LON,KM, or in a box, WEST,SOUTH,EAST,NORTH
    #[arg(long, value_name = "AREA", value_parser = Area::parse, allow_hyphen_values = true)]
    area: Option<Area>,
    /// Leave out the rows that a workbook hides
    #[arg(long)]
    visible_only: bool,
}

#[derive(clap::Args)]
struct Corrections {
    /// What a column holds, by its heading or letter, such as weight=length, C=rate or notes=ignore
    #[arg(long, value_name = "COLUMN=ROLE", value_parser = column)]
    column: Vec<ColumnChoice>,
    /// What a word for a kind of node means, such as "Cell site=ru": switch, pool, ru or dc
    #[arg(long, value_name = "WORD=KIND", value_parser = kind)]
    kind: Vec<(String, Kind)>,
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
    /// The unit of delays with none in their cell: us, ms, ns or s
    #[arg(long, value_name = "UNIT", value_parser = choice::<DelayUnit>)]
    delay_unit: Option<DelayUnit>,
    /// The coordinate system of files that declare none: an EPSG code, a PROJ string or well-known text
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
    /// How near a site or a line's end must be to a line to join it [default: 50 to 2000, by the lines' lengths]
    #[arg(long, value_name = "METRES", value_parser = not_negative)]
    join_within: Option<f64>,
    /// What x and y stand for: degrees, m, km, ft or drawing
    #[arg(long, value_name = "KIND", value_parser = choice::<Plane>)]
    coordinates: Option<Plane>,
    /// The length of a link that has neither length nor coordinates [default: 2 between switches]
    #[arg(long, value_name = "KM", value_parser = not_negative)]
    default_km: Option<f64>,
    /// The encoding of files that do not mark theirs, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Read this sheet, layer or archived file, which would be passed over
    #[arg(long = "use", value_name = "NAME")]
    used: Vec<String>,
    /// Pass over this sheet, layer or archived file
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

fn kind(text: &str) -> Result<(String, Kind), String> {
    let (word, kind) = text.rsplit_once('=').ok_or("expected WORD=KIND, such as \"Cell site=ru\"")?;
    Ok((word.into(), choice(kind)?))
}

fn filter(text: &str) -> Result<Filter, String> {
    let (column, values) = text
        .split_once('=')
        .filter(|(_, values)| !values.is_empty())
        .ok_or("expected COLUMN=VALUE or COLUMN!=VALUE")?;
    Ok(Filter {
        column: column.trim_end_matches('!').into(),
        values: values.into(),
        keeps: !column.ends_with('!'),
    })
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
        Setting::Plane => "--coordinates degrees, m, km, ft or drawing, or --crs SYSTEM",
        Setting::Crs => "--crs SYSTEM, such as EPSG:25832",
        Setting::DelayUnit => "--delay-unit us, ms, ns or s",
        Setting::HiddenRows => "--visible-only, which leaves them out",
        Setting::Kinds => "--kind WORD=KIND, with switch, pool, ru or dc",
        Setting::RuPer => "--ru-per row, site or COLUMN",
        Setting::Filter => "--where COLUMN=VALUE, or --area LAT,LON,KM",
        Setting::JoinWithin => "--join-within METRES",
        Setting::Parts => "--join-parts, or for lines a larger --join-within METRES",
        Setting::LeastRate => "--min-rate GBPS",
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
    let unnamed = paths.iter().flat_map(|path| shapefile_parts(path)).filter(|part| !paths.contains(part));
    paths.iter().cloned().chain(unnamed).map(|path| load(&path)).collect()
}

/// The files beside a `.shp` that go with it.
fn shapefile_parts(path: &Path) -> impl Iterator<Item = PathBuf> {
    let is_shapefile = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("shp"));
    SHAPEFILE_PARTS.into_iter().filter(move |_| is_shapefile).filter_map(|ending| {
        [ending.to_owned(), ending.to_uppercase()]
            .map(|ending| path.with_extension(ending))
            .into_iter()
            .find(|part| part.exists())
    })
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
        let Self { files, additions, filters, mut corrections } = self;
        let ru_per = additions.ru_per.map(|word| {
            RuPer::from_word(&word).unwrap_or_else(|| {
                corrections.column.push(ColumnChoice { table: None, column: word, role: Role::RuCount });
                RuPer::Count
            })
        });
        let tables = [(corrections.used, true), (corrections.skip, false)].into_iter();
        let options = Options {
            encoding: corrections.encoding,
            decimal: corrections.decimal.map(|mark| if mark == "comma" { ',' } else { '.' }),
            length_unit: corrections.length_unit,
            rate_unit: corrections.rate_unit,
            delay_unit: corrections.delay_unit,
            plane: corrections.coordinates,
            crs: corrections.crs,
            join_within_m: corrections.join_within,
            visible_only: filters.visible_only,
            kinds: corrections.kind.into_iter().collect(),
            ru_per,
            filters: filters.values,
            area: filters.area,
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
            the_rest_for_sites: false,
            join_parts: additions.join_parts,
            least_gbps: additions.min_rate,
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
