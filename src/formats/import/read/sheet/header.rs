//! Recognises a header row, and sorts the rows beneath it into nodes and links.

use std::ops::Range;

use super::super::super::columns::Roles;
use super::super::super::number::{self, Marks, Unit, folded};
use super::super::super::report::{Fallible, Problem};
use super::super::super::table::{Cell, Origin, Table};
use super::super::super::{Holds, LengthUnit, Options, RateUnit, Role, geo};
use super::super::open_fibre;
use super::{Field, Record};

const GEOMETRY_NAMES: [&str; 6] = ["wkt", "geometry", "geom", "thegeom", "shape", "route"];

pub(super) fn is_number(text: &str) -> bool {
    text.len() < 40
        && text.contains(|letter: char| letter.is_ascii_digit())
        && number::parse(text, Marks::Small).is_ok()
}

/// The headings of some neighbouring columns, and what they would mean for nodes and for links.
pub(super) struct Header {
    pub columns: Range<usize>,
    pub headings: Vec<String>,
    nodes: Roles,
    links: Roles,
    has_geometry: bool,
    open_fibre: Option<open_fibre::Sheet>,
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

    /// Takes in a row such as `,,km,Gb/s` beneath the headings. False if the row is no such thing.
    pub fn absorb_units(headings: &mut [String], record: &Record) -> bool {
        let unit = |field: &Field| {
            let word = folded(&field.text);
            let known = LengthUnit::spelt(&word).is_some() || RateUnit::spelt(&word).is_some();
            known && (1..headings.len()).contains(&field.column) && (field.column > 1 || word.len() > 1)
        };
        let (units, others): (Vec<&Field>, Vec<&Field>) = record.fields.iter().partition(|field| unit(field));
        let all_units =
            others.iter().all(|field| ["-", "–", "°", "deg", "degrees", "PU"].contains(&&*field.text));
        for field in units.into_iter().filter(|_| all_units) {
            headings[field.column] += &format!(" ({})", field.text.trim_matches(['(', ')', '[', ']']));
        }
        all_units
    }
}

/// The tables that fill beneath one header.
pub(super) struct Block {
    pub header: Header,
    nodes: Table,
    links: Table,
}

impl Block {
    pub fn new(header: Header, origin: Origin, line: usize) -> Self {
        let [mut nodes, mut links] = Table::pair(origin);
        for table in [&mut nodes, &mut links] {
            table.header_line = line;
            let blanks = std::iter::repeat_n("", header.columns.start);
            for heading in blanks.chain(header.headings.iter().map(String::as_str)) {
                table.add_column(heading);
            }
            if let Some(sheet) = header.open_fibre {
                table.conventions = open_fibre::CONVENTIONS;
                table.wanted = sheet == open_fibre::Sheet::Main;
            }
        }
        Self { header, nodes, links }
    }

    pub fn holds_links(&self) -> bool {
        self.header.links.place_links()
    }

    pub fn row_count(&self) -> usize {
        self.nodes.row_count() + self.links.row_count()
    }

    /// Whether a row that opens with "Total" is a sum, and no node or link of that name.
    pub fn is_sum(&self, record: &Record) -> bool {
        let Header { nodes, links, .. } = &self.header;
        let words = ["total", "totals", "sum", "subtotal", "grandtotal", "summe", "gesamt", "average"];
        let opening =
            record.fields.first().and_then(|field| field.text.split(' ').next()).unwrap_or_default();
        if opening.len() > 11 || !words.contains(&folded(opening).as_str()) {
            return false;
        }
        // The other end may well be a number, so only its absence tells a sum from a link.
        match links.of(Role::To).filter(|_| links.of(Role::From) == Some(record.fields[0].column)) {
            Some(to) => record.get(to).is_none(),
            None => {
                record.texts().skip(1).all(|text| !number::split_unit(text).0.is_empty())
                    && nodes.of(Role::Kind).is_none_or(|kind| record.get(kind).is_none())
            }
        }
    }

    pub fn add(&mut self, record: &Record) -> Fallible {
        let Header { nodes, links, columns, open_fibre, .. } = &self.header;
        let fields = || record.fields.iter().filter(|field| columns.contains(&field.column));
        // The standard's templates explain each column in rows that are marked so.
        if fields().next().is_none_or(|first| open_fibre.is_some() && first.text.starts_with('#')) {
            return Ok(());
        }
        let filled = |roles: &Roles, role| roles.all(role).any(|column| record.get(column).is_some());
        let is_free =
            |field: &&Field| nodes.may_be_geometry(field.column) && links.may_be_geometry(field.column);
        let shape = fields().filter(is_free).find_map(|field| geo::is_line(&field.text));
        let hangs =
            links.of(Role::From).is_some_and(|from| matches!(nodes.role_of(from), Role::Id | Role::Name));
        let describes_nodes = nodes.has(Role::Kind) || nodes.place_nodes() || shape == Some(false);
        let (is_node, is_link) = if !links.place_links() {
            (shape != Some(true), shape == Some(true))
        } else if hangs {
            (describes_nodes || !filled(links, Role::To), filled(links, Role::To))
        } else {
            let ends =
                [Role::From, Role::To, Role::FromLat, Role::Length].iter().any(|role| filled(links, *role));
            let is_node = !ends && shape != Some(true) && describes_nodes;
            (is_node, !is_node)
        };
        for (table, _) in
            [(&mut self.nodes, is_node), (&mut self.links, is_link)].into_iter().filter(|it| it.1)
        {
            for field in fields() {
                table.put_at(field.column, Cell { text: &field.text, is_number: field.is_number });
            }
            table.end_row(record.line)?;
        }
        Ok(())
    }

    pub fn into_tables(self) -> impl Iterator<Item = Table> {
        [self.nodes, self.links].into_iter().filter(|table| table.row_count() > 0)
    }
}

pub(super) fn too_many_cells(record: &Record, headings: usize, separator: u8) -> Problem {
    let mend = match separator {
        b',' => "a decimal comma or a name with a comma needs quotes round it",
        _ => "give each column a heading",
    };
    Problem::at_line(
        record.line,
        format!("the row has {} cells, but the header has {headings}; {mend}", record.width),
    )
}
