//! Recognises a header, of one row or two, and guesses one where there is none.

use std::ops::Range;

use super::super::super::columns::Roles;
use super::super::super::number::{Unit, folded};
use super::super::super::options::{DelayUnit, Holds, LengthUnit, Options, RateUnit, Role};
use super::super::open_fibre;
use super::record::{Field, Record, is_number};

const GEOMETRY_NAMES: [&str; 8] =
    ["wkt", "geometry", "geom", "thegeom", "shape", "route", "locationcoordinates", "routecoordinates"];
/// OpenCelliD's files for one country come without these.
const OPENCELLID: &str =
    "radio mcc net area cell unit lon lat range samples changeable created updated averageSignal";

/// Folded, so a dash or a sign of degrees is the empty one.
const OTHER_UNITS: [&str; 6] = ["", "deg", "degrees", "min", "sec", "pu"];

fn is_unit(text: &str) -> bool {
    let word = folded(text);
    let is_delay = DelayUnit::spelt(&word).is_some() && word.len() > 1;
    is_delay || LengthUnit::spelt(&word).is_some() || RateUnit::spelt(&word).is_some()
}

/// The headings of some neighbouring columns, and what they would mean for nodes and for links.
pub(super) struct Header {
    pub columns: Range<usize>,
    pub headings: Vec<String>,
    pub nodes: Roles,
    pub links: Roles,
    has_geometry: bool,
    pub open_fibre: Option<open_fibre::Sheet>,
}

impl Header {
    pub fn new(mut headings: Vec<String>, first: usize, title: &str, options: &Options) -> Self {
        let open_fibre = open_fibre::simplify_headings(&mut headings);
        let names: Vec<&str> = headings.iter().map(String::as_str).collect();
        let [nodes, links] = [Holds::Nodes, Holds::Links]
            .map(|holds| Roles::of_headings(&names, first, holds, title, options));
        let has_geometry = links.has(Role::Geometry)
            || names.iter().any(|name| GEOMETRY_NAMES.contains(&folded(name).as_str()));
        Self { columns: first..first + headings.len(), headings, nodes, links, has_geometry, open_fibre }
    }

    /// How many of the headings are known, or 0 if they are too few to read a row by.
    pub fn score(&self) -> usize {
        let names_nodes = [Role::Id, Role::Name, Role::Label].iter().any(|role| self.nodes.has(*role));
        let links = if self.links.place_links() || self.has_geometry { self.links.used().count() } else { 0 };
        let nodes = if names_nodes || self.nodes.place_nodes() { self.nodes.used().count() } else { 0 };
        links.max(nodes) + usize::from(self.has_geometry)
    }

    /// Whether these words could hardly be two nodes' names.
    pub fn is_unmistakable(&self) -> bool {
        self.score() > 2 || self.score() == 2 && self.headings.iter().all(|heading| heading.len() != 1)
    }

    /// One header from two rows, of which the upper may span columns: `Position` over `Latitude` and
    /// `Longitude`. A column takes both rows' words, or those of one where only they are known.
    pub fn of_two_rows(upper: &Record, lower: &Record, title: &str, options: &Options) -> Self {
        let (mut choices, mut span) = (Vec::new(), "");
        for column in 0..upper.width.max(lower.width) {
            let [own, below] = [upper, lower].map(|row| row.get(column).unwrap_or_default());
            span = if own.is_empty() && !below.is_empty() { span } else { own };
            let both = match below {
                _ if span.is_empty() || span == below => below.into(),
                "" => span.into(),
                _ if is_unit(below) => format!("{span} ({})", below.trim_matches(['(', ')', '[', ']'])),
                _ => format!("{span} {below}"),
            };
            choices.push([both, below.into(), own.into()]);
            // A heading that spans both rows does not reach further right.
            span = if below.is_empty() || below == span { "" } else { span };
        }
        let mut header =
            Self::new(choices.iter().map(|choice| choice[0].clone()).collect(), 0, title, options);
        for next in [1, 2, 0] {
            let is_known = |column| header.nodes.used().chain(header.links.used()).any(|used| used == column);
            let heading = |(column, choice): (usize, &[String; 3])| match is_known(column) {
                true => header.headings[column].clone(),
                false => choice[next].clone(),
            };
            header = Self::new(choices.iter().enumerate().map(heading).collect(), 0, title, options);
        }
        header
    }

    /// Takes in a row such as `,,km,Gb/s` beneath the headings. False if the row is no such thing.
    pub fn absorb_units(headings: &mut [String], record: &Record) -> bool {
        let unit = |field: &Field| {
            let could_be_a_name = field.column <= 1 && folded(&field.text).len() <= 1;
            is_unit(&field.text) && (1..headings.len()).contains(&field.column) && !could_be_a_name
        };
        let (units, others): (Vec<&Field>, Vec<&Field>) = record.fields.iter().partition(|field| unit(field));
        let all_units = others.iter().all(|field| OTHER_UNITS.contains(&&*folded(&field.text)));
        for field in units.into_iter().filter(|_| all_units) {
            if !folded(&headings[field.column]).ends_with(&folded(&field.text)) || field.text.len() == 1 {
                headings[field.column] += &format!(" ({})", field.text.trim_matches(['(', ')', '[', ']']));
            }
        }
        all_units
    }
}

/// Headings for rows that have none: a list of links, or of places where that is what the numbers suggest.
pub(super) fn guessed_headings(rows: &[Record]) -> Vec<String> {
    let width = rows.iter().map(|row| row.width).max().unwrap_or(0);
    let fractional =
        |column| rows[0].get(column).is_some_and(|text| is_number(text) && text.contains(['.', ',']));
    let radios = ["GSM", "UMTS", "LTE", "NR", "CDMA"];
    if (8..=14).contains(&width)
        && rows[0].get(0).is_some_and(|radio| radios.contains(&&*radio.to_uppercase()))
    {
        return OPENCELLID.split(' ').take(width).map(Into::into).collect();
    }
    let names: &[&str] = match width {
        2 if fractional(0) && fractional(1) => &["lat", "lon"],
        3.. if fractional(1) && fractional(2) => &["id", "lat", "lon"],
        2..=4 if !fractional(0) && !fractional(1) => &["from", "to", "length", "rate"],
        _ => &[],
    };
    (0..width).map(|column| names.get(column).copied().unwrap_or_default().to_owned()).collect()
}
