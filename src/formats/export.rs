//! A scenario's network in other people's formats. Each is read back by `import` with the same ids,
//! order, and values of every node and link.

use std::collections::BTreeSet;
use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::csv::{self, Cell};
use super::import::Choice;
use super::markup::escaped;
use crate::scenario::{Assumed, Link, Medium, Node, Scenario};
use crate::words::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    GraphMl,
    NodeTable,
    LinkTable,
    GeoJson,
}

pub(crate) struct Export {
    pub text: String,
    /// A sentence on what the format cannot hold, where the scenario has any of it.
    pub dropped: Option<String>,
}

/// GeoJSON leaves out the last two, which are its geometry.
const NODE_COLUMNS: [&str; 13] = [
    "id",
    "kind",
    "name",
    "capacity",
    "cost",
    "forbidden",
    "cluster",
    "profile",
    "assumed",
    "x",
    "y",
    "lat",
    "lon",
];
const LINK_COLUMNS: [&str; 10] = [
    "source",
    "target",
    "length_km",
    "rate_gbps",
    "medium",
    "us_per_km",
    "extra_us",
    "faded_gbps",
    "risks",
    "assumed",
];

fn assumed_cell(assumed: &Assumed) -> Cell {
    let words: Vec<&str> = assumed.iter().map(|assumption| assumption.name()).collect();
    (!words.is_empty()).then(|| words.join(" ")).into()
}

/// Apart by semicolons where the names are plain words, and otherwise as a JSON list.
fn risks_cell(names: &[String]) -> Cell {
    let is_plain = |name: &String| {
        name.len() > 4
            && name.trim() == name
            && name.chars().all(|letter| letter.is_alphanumeric() || letter == ' ')
    };
    let text = if names.iter().all(is_plain) { names.join("; ") } else { json!(names).to_string() };
    (!names.is_empty()).then_some(text).into()
}

fn node_cells(node: &Node) -> [Cell; NODE_COLUMNS.len()] {
    [
        node.id.as_str().into(),
        node.kind.word().into(),
        node.name.as_deref().into(),
        node.capacity.into(),
        node.cost.into(),
        node.forbidden.then_some("true").into(),
        node.cluster.as_deref().into(),
        node.profile.as_deref().into(),
        assumed_cell(&node.assumed),
        node.x.into(),
        node.y.into(),
        node.lat.into(),
        node.lon.into(),
    ]
}

fn link_cells(link: &Link) -> [Cell; LINK_COLUMNS.len()] {
    [
        link.a.as_str().into(),
        link.b.as_str().into(),
        link.km.into(),
        link.gbps.into(),
        (link.medium != Medium::Fibre).then_some(link.medium.name()).into(),
        link.us_per_km.into(),
        link.extra_us.into(),
        link.faded_gbps.into(),
        risks_cell(&link.risks),
        assumed_cell(&link.assumed),
    ]
}

/// A table without those of the `optional` columns that no row fills.
fn table<const N: usize>(names: [&str; N], optional: &[&str], rows: Vec<[Cell; N]>) -> String {
    let is_kept =
        |at: &usize| !optional.contains(&names[*at]) || rows.iter().any(|row| row[*at] != Cell::Empty);
    let kept: Vec<usize> = (0..N).filter(is_kept).collect();
    let header: Vec<&str> = kept.iter().map(|at| names[*at]).collect();
    csv::write(&header, rows.iter().map(|row| kept.iter().map(|at| row[*at].clone())))
}

/// The scenario's keys that no column holds and no other sentence names, so that none is dropped in silence.
fn other_keys(scenario: &Scenario) -> BTreeSet<String> {
    let whole = json!(scenario);
    let known = ["version", "nodes", "links", "physics", "profiles", "pins", "a", "b", "km", "gbps"];
    let items = ["nodes", "links"].into_iter().filter_map(|list| whole[list].as_array()).flatten();
    let keys = items.chain([&whole]).filter_map(Value::as_object).flat_map(|object| object.keys());
    let is_known =
        |key: &str| [&known[..], &NODE_COLUMNS, &LINK_COLUMNS].iter().any(|list| list.contains(&key));
    keys.filter(|key| !is_known(key)).map(|key| format!("`{key}`")).collect()
}

/// The scenario in this format, or why it cannot be written so.
pub(crate) fn export(scenario: &Scenario, format: Format) -> Result<Export, String> {
    let mut dropped: Vec<String> = Vec::new();
    let mut drop_if = |applies: bool, what: &str| dropped.extend(applies.then(|| what.to_owned()));
    let text = match format {
        Format::GraphMl => {
            let names = scenario
                .nodes
                .iter()
                .flat_map(|node| [Some(&node.id), node.name.as_ref(), node.cluster.as_ref()])
                .flatten();
            let is_altered =
                |name: &String| escaped(name).matches('\u{FFFD}').count() > name.matches('\u{FFFD}').count();
            drop_if(names.into_iter().any(is_altered), "the control characters in names");
            graphml(scenario)
        }
        Format::NodeTable => {
            drop_if(!scenario.links.is_empty(), "the links (they are in the link table)");
            table(NODE_COLUMNS, &["name", "cost", "assumed"], scenario.nodes.iter().map(node_cells).collect())
        }
        Format::LinkTable => {
            drop_if(true, "the nodes' kinds and details (they are in the node table)");
            table(LINK_COLUMNS, &LINK_COLUMNS[4..], scenario.links.iter().map(link_cells).collect())
        }
        Format::GeoJson => {
            let unplaced = scenario.nodes.iter().filter(|node| place(node).is_none()).count();
            if unplaced == scenario.nodes.len() {
                return Err(
                    "GeoJSON needs real places, but no node has `lat` and `lon`; export GraphML instead"
                        .into(),
                );
            }
            drop_if(
                unplaced > 0,
                &format!(
                    "the geometry of {} with no `lat` and `lon` (the features stay)",
                    counted(unplaced, "node")
                ),
            );
            geojson(scenario)
        }
    };
    drop_if(matches!(format, Format::NodeTable | Format::LinkTable) && !scenario.name.is_empty(), "the name");
    drop_if(scenario.physics != Default::default(), "the physics");
    drop_if(!scenario.profiles.is_empty(), "the profiles' values");
    drop_if(!scenario.pins.is_empty(), "the pins");
    dropped.extend(other_keys(scenario));
    Ok(Export {
        text,
        dropped: (!dropped.is_empty()).then(|| format!("This export drops {}.", dropped.join(", "))),
    })
}

/// A GraphML key is declared once, so these serve the graph, its nodes and its edges alike.
const SHARED_KEYS: [&str; 2] = ["name", "assumed"];

fn graphml(scenario: &Scenario) -> String {
    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    );
    for (scope, names) in
        [("all", &SHARED_KEYS[..]), ("node", &NODE_COLUMNS[1..]), ("edge", &LINK_COLUMNS[2..])]
    {
        for name in names.iter().filter(|name| scope == "all" || !SHARED_KEYS.contains(name)) {
            let kind = match *name {
                "name" | "kind" | "cluster" | "profile" | "medium" | "risks" | "assumed" => "string",
                "forbidden" => "boolean",
                _ => "double",
            };
            let _ = writeln!(
                xml,
                " <key id=\"{name}\" for=\"{scope}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>"
            );
        }
    }
    let _ = writeln!(
        xml,
        " <graph edgedefault=\"undirected\">\n  {}",
        data(&["name"], &[scenario.name.as_str().into()])
    );
    for node in &scenario.nodes {
        let _ = writeln!(
            xml,
            "  <node id=\"{}\">{}</node>",
            escaped(&node.id),
            data(&NODE_COLUMNS[1..], &node_cells(node)[1..])
        );
    }
    for link in &scenario.links {
        let (a, b, data) =
            (escaped(&link.a), escaped(&link.b), data(&LINK_COLUMNS[2..], &link_cells(link)[2..]));
        let _ = writeln!(xml, "  <edge source=\"{a}\" target=\"{b}\">{data}</edge>");
    }
    xml + " </graph>\n</graphml>\n"
}

fn data(keys: &[&str], cells: &[Cell]) -> String {
    let element = |(key, cell): (&&str, &Cell)| match cell {
        Cell::Text(text) if text.trim() != text => {
            format!("<data key=\"{key}\" xml:space=\"preserve\">{}</data>", escaped(text))
        }
        Cell::Text(text) => format!("<data key=\"{key}\">{}</data>", escaped(text)),
        Cell::Number(number) => format!("<data key=\"{key}\">{number}</data>"),
        Cell::Empty => String::new(),
    };
    keys.iter().zip(cells).map(element).collect()
}

fn place(node: &Node) -> Option<[f64; 2]> {
    Some([node.lon?, node.lat?]).filter(|[lon, lat]| lon.abs() <= 180.0 && lat.abs() <= 90.0)
}

fn geojson(scenario: &Scenario) -> String {
    let places: FxHashMap<&String, [f64; 2]> =
        scenario.nodes.iter().filter_map(|node| Some((&node.id, place(node)?))).collect();
    let feature = |geometry: Option<Value>, keys: &[&str], cells: &[Cell]| {
        let property = |(key, cell): (&&str, &Cell)| match cell {
            Cell::Text(_) if *key == "forbidden" => Some(format!("\"{key}\": true")),
            Cell::Text(text) => Some(format!("\"{key}\": {}", json!(text))),
            Cell::Number(number) => Some(format!("\"{key}\": {}", json!(number))),
            Cell::Empty => None,
        };
        let properties = keys.iter().zip(cells).filter_map(property).collect::<Vec<_>>().join(", ");
        format!(
            "  {{\"type\": \"Feature\", \"properties\": {{{properties}}}, \"geometry\": {}}}",
            json!(geometry)
        )
    };
    let nodes = scenario.nodes.iter().map(|node| {
        feature(
            place(node).map(|at| json!({"type": "Point", "coordinates": at})),
            &NODE_COLUMNS[..NODE_COLUMNS.len() - 2],
            &node_cells(node),
        )
    });
    let links = scenario.links.iter().map(|link| {
        let ends = places.get(&link.a).zip(places.get(&link.b));
        feature(
            ends.map(|(a, b)| json!({"type": "LineString", "coordinates": [a, b]})),
            &LINK_COLUMNS,
            &link_cells(link),
        )
    });
    let features = nodes.chain(links).collect::<Vec<_>>().join(",\n");
    format!(
        "{{\n \"type\": \"FeatureCollection\",\n \"name\": {},\n \"features\": [\n{features}\n ]\n}}\n",
        json!(scenario.name)
    )
}
