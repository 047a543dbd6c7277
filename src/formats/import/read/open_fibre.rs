//! The Open Fibre Data Standard: its JSON, and what sets its tables and GeoJSON apart from others.

use rustc_hash::FxHashSet;

use super::super::notes::Fallible;
use super::super::options::{Holds, Plane, RateUnit};
use super::super::report::Problem;
use super::super::table::{Conventions, Origin, Table};
use super::contents::Contents;
use super::geojson_geometry::shapes;
use super::json::{Json, Object};
use super::lines::Lines;

pub(super) const CONVENTIONS: Conventions = Conventions {
    labelled: true,
    open_fibre: true,
    rate_unit: Some(RateUnit::Giga),
    plane: Some(Plane::Degrees),
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sheet {
    Main,
    /// Such as a node's providers, with a row for each.
    Detail,
}

/// Turns `nodes/0/id` into `id`, and the network's own `id` into `network`, if this is such a table.
pub(super) fn simplify_headings(headings: &mut [String]) -> Option<Sheet> {
    let prefix = ["spans/0/", "nodes/0/"]
        .into_iter()
        .find(|prefix| headings.iter().any(|name| name.to_lowercase().starts_with(prefix)))?;
    for heading in &mut *headings {
        *heading = match heading
            .split_at_checked(prefix.len())
            .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        {
            Some((_, own)) => own.to_owned(),
            None if heading.eq_ignore_ascii_case("id") => "network".into(),
            None if heading.is_empty() => String::new(),
            None => format!("network/{heading}"),
        };
    }
    let is_own = |name: &String| {
        !["", "id", "network"].contains(&name.to_lowercase().as_str()) && !name.contains('/')
            || is_flattened(name)
    };
    let has_details = headings.iter().any(|name| name.contains("/0/"));
    Some(if has_details && !headings.iter().any(is_own) { Sheet::Detail } else { Sheet::Main })
}

fn is_flattened(heading: &str) -> bool {
    ["location/coordinates", "route/coordinates"].iter().any(|name| heading.eq_ignore_ascii_case(name))
}

/// The well-known text for a cell of flattened coordinates: `lon;lat` for a node, and `lon,lat;lon,lat` for a span.
pub(super) fn flattened_geometry(heading: &str, text: &str) -> Option<String> {
    let parts = |marks: &'static [char]| text.split(marks).map(|part| part.trim_matches([' ', '[', ']']));
    if !is_flattened(heading) || text.contains('(') || !text.contains(char::is_numeric) {
        return None;
    }
    if heading.starts_with(['l', 'L']) {
        // Semicolons leave a comma free to be the decimal mark.
        let parts = parts(if text.contains(';') { &[';'] } else { &[','] });
        return Some(format!("POINT ({})", parts.collect::<Vec<_>>().join(" ").replace(',', ".")));
    }
    let points: Vec<String> = match (text.contains(';'), text.contains(',')) {
        (true, true) => parts(&[';']).map(|point| point.replace(',', " ")).collect(),
        _ => parts(&[';', ',']).collect::<Vec<_>>().chunks(2).map(|point| point.join(" ")).collect(),
    };
    Some(format!("LINESTRING ({})", points.join(", ")))
}

/// The standard's other tables, of networks, phases and contracts, have ids and names but hold no nodes.
pub(crate) fn drop_side_tables(tables: &mut [&mut Table]) {
    if tables.iter().any(|table| table.conventions.open_fibre) {
        for table in
            tables.iter_mut().filter(|table| !table.conventions.open_fibre && table.origin.is_sheet())
        {
            table.wanted &= !table
                .columns
                .iter()
                .any(|column| column.name.contains("/0/") || column.name.starts_with("publisher/"));
        }
    }
}

fn put_item(table: &mut Table, item: &Object, network: &str, line: usize) -> Fallible {
    table.put("network", network);
    for (name, value) in &item.0 {
        if value.is_object() && ["location", "route"].contains(&&**name) {
            let shapes = shapes(&value.object()).map_err(|cause| Problem::at_line(line, cause.message))?;
            table.put(name, &shapes.line_text().or(shapes.point_texts().next()).unwrap_or_default());
        }
        value.put(table, name);
    }
    table.end_row(line)
}

/// The nodes that GeoJSON spans spell out in full at their ends.
pub(super) struct SpanEnds {
    pub table: Table,
    seen: FxHashSet<(String, String)>,
}

impl Default for SpanEnds {
    fn default() -> Self {
        let mut table = Table::new(Holds::Nodes, Origin::Features);
        table.conventions = CONVENTIONS;
        Self { table, seen: FxHashSet::default() }
    }
}

impl SpanEnds {
    /// Keeps the node if it is new, and gives its id.
    pub fn add(&mut self, node: &Object, network: &str, line: usize) -> Fallible<String> {
        let id = node.get("id").or(node.get("name")).and_then(Json::text).unwrap_or_default().into_owned();
        if !id.is_empty() && self.seen.insert((network.to_owned(), id.clone())) {
            put_item(&mut self.table, node, network, line)?;
        }
        Ok(id)
    }
}

pub(super) fn read_json(root: Json, top: &Object, lines: &mut Lines) -> Fallible<Contents> {
    let mut tables = Table::pair(Origin::Features);
    let mut name = String::new();
    for network in top.list("networks", lines)?.chain(top.get("spans").map(|_| root)) {
        let network = network.object();
        let id = network.text("id");
        name = network.text("name").into();
        for (table, key) in tables.iter_mut().zip(["nodes", "spans"]) {
            table.conventions = CONVENTIONS;
            for item in network.list(key, lines)? {
                put_item(table, &item.object(), &id, lines.of(item.0))?;
            }
        }
    }
    Ok(Contents::new("Open Fibre JSON", &name, tables))
}
