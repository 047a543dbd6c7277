//! A scenario's network in other people's formats. Each is read back by `import` with the same ids,
//! order, kinds, capacities, clusters, lengths and rates.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::csv::{self, Cell};
use super::markup::escaped;
use crate::scenario::{Kind, Link, Node, Scenario};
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

const NODE_COLUMNS: [&str; 10] =
    ["id", "kind", "capacity", "forbidden", "cluster", "profile", "x", "y", "lat", "lon"];
const LINK_COLUMNS: [&str; 4] = ["source", "target", "length_km", "rate_gbps"];

fn node_cells(node: &Node) -> [Cell; 10] {
    let kind = match node.kind {
        Kind::Switch => "switch",
        Kind::Pool => "pool",
        Kind::Ru => "ru",
        Kind::Dc => "dc",
    };
    [
        node.id.as_str().into(),
        kind.into(),
        node.capacity.into(),
        node.forbidden.then_some("true").into(),
        node.cluster.as_deref().into(),
        node.profile.as_deref().into(),
        node.x.into(),
        node.y.into(),
        node.lat.into(),
        node.lon.into(),
    ]
}

fn link_cells(link: &Link) -> [Cell; 4] {
    [link.a.as_str().into(), link.b.as_str().into(), link.km.into(), link.gbps.into()]
}

/// The scenario in this format, or why it cannot be written so.
pub(crate) fn export(scenario: &Scenario, format: Format) -> Result<Export, String> {
    let mut dropped: Vec<String> = Vec::new();
    let mut drop_if = |applies: bool, what: &str| dropped.extend(applies.then(|| what.to_owned()));
    let text = match format {
        Format::GraphMl => {
            let names =
                scenario.nodes.iter().flat_map(|node| [Some(&node.id), node.cluster.as_ref()]).flatten();
            let is_altered =
                |name: &String| escaped(name).matches('\u{FFFD}').count() > name.matches('\u{FFFD}').count();
            drop_if(names.into_iter().any(is_altered), "the control characters in names");
            graphml(scenario)
        }
        Format::NodeTable => {
            drop_if(!scenario.links.is_empty(), "the links (they are in the link table)");
            csv::write(&NODE_COLUMNS, scenario.nodes.iter().map(node_cells))
        }
        Format::LinkTable => {
            drop_if(true, "the nodes' kinds and details (they are in the node table)");
            csv::write(&LINK_COLUMNS, scenario.links.iter().map(link_cells))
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
    Ok(Export {
        text,
        dropped: (!dropped.is_empty()).then(|| format!("This export drops {}.", dropped.join(", "))),
    })
}

fn graphml(scenario: &Scenario) -> String {
    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    );
    for (scope, names) in
        [("graph", &["name"][..]), ("node", &NODE_COLUMNS[1..]), ("edge", &LINK_COLUMNS[2..])]
    {
        for name in names {
            let kind = match *name {
                "name" | "kind" | "cluster" | "profile" => "string",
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
            &NODE_COLUMNS[..8],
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
