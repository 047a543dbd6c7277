//! GeoJSON: a point is a node, and a line is a link.

use super::super::Plane;
use super::super::report::{Fallible, Problem, Tally};
use super::super::table::{Origin, Table};
use super::json::{Json, Object};
use super::open_fibre::{self, SpanEnds};
use super::{Contents, Context, Lines};

/// The radius of the sphere that web maps project.
const WEB_MERCATOR_M: f64 = 6_378_137.0;

/// A geometry's points and lines, with their coordinates in the form of well-known text.
#[derive(Default)]
pub(super) struct Shapes {
    points: Vec<String>,
    lines: String,
    mercator: bool,
}

impl Shapes {
    pub fn well_known_text(geometry: Json) -> Fallible<String> {
        let mut shapes = Self::default();
        shapes.add(&geometry.object(), true)?;
        Ok(shapes.line().or(shapes.points.first().cloned()).unwrap_or_default())
    }

    fn line(&self) -> Option<String> {
        (!self.lines.is_empty()).then(|| format!("MULTILINESTRING ({})", self.lines))
    }

    fn add(&mut self, geometry: &Object, outermost: bool) -> Fallible {
        let coordinates = geometry.get("coordinates").filter(|list| list.items().next().is_some());
        match (&*geometry.text("type").trim().to_ascii_lowercase(), coordinates) {
            ("point", Some(point)) => self.add_point(point),
            ("multipoint", Some(points)) => points.items().try_for_each(|point| self.add_point(point)),
            ("linestring", Some(line)) => self.add_line(line),
            ("multilinestring", Some(lines)) => lines.items().try_for_each(|line| self.add_line(line)),
            ("geometrycollection", _) if outermost => {
                let parts = geometry.get("geometries").into_iter().flat_map(Json::items);
                parts.into_iter().try_for_each(|part| self.add(&part.object(), false))
            }
            _ => Ok(()),
        }
    }

    fn add_point(&mut self, position: Json) -> Fallible {
        if self.points.len() > crate::scenario::MOST_NODES {
            return Err(super::super::report::too_many_nodes().into());
        }
        self.points.push(format!("POINT ({})", self.pair(position)?));
        Ok(())
    }

    fn add_line(&mut self, line: Json) -> Fallible {
        self.lines += if self.lines.is_empty() { "(" } else { ", (" };
        for (index, position) in line.items().enumerate() {
            let pair = self.pair(position)?;
            self.lines.extend([if index == 0 { "" } else { ", " }, &pair]);
        }
        self.lines += ")";
        Ok(())
    }

    fn pair(&self, position: Json) -> Fallible<String> {
        let mut parts = position.items().map(Json::text);
        let (Some(Some(x)), Some(Some(y))) = (parts.next(), parts.next()) else {
            return Err(format!("{} is not `[longitude, latitude]`", position.quoted()).into());
        };
        Ok(match (x.parse::<f64>(), y.parse::<f64>()) {
            (Ok(x), Ok(y)) if self.mercator => {
                let (lon, lat) = (x / WEB_MERCATOR_M, (y / WEB_MERCATOR_M).sinh().atan());
                format!("{:.7} {:.7}", lon.to_degrees().clamp(-1e9, 1e9), lat.to_degrees())
            }
            (Ok(_), Ok(_)) => format!("{x} {y}"),
            _ => return Err(format!("{} is not a pair of numbers", position.quoted()).into()),
        })
    }
}

pub(super) fn read(root: Json, top: &Object, lines: &mut Lines, context: &mut Context) -> Fallible<Contents> {
    let system = top.object("crs").object("properties").text("name");
    let mercator = ["3857", "900913", "102100"].iter().any(|code| system.ends_with(code));
    let mut reader =
        Reader { tables: Table::pair(Origin::Features), ends: SpanEnds::default(), passed: Tally::default() };
    let features = top.list("features", lines)?;
    let single = top.get("features").is_none().then_some(root);
    for feature in features.chain(single) {
        let line = lines.of(feature.0);
        let shapes = Shapes { mercator, ..Shapes::default() };
        reader.feature(&feature.object(), shapes, line)?;
    }
    context.warn(reader.passed.sentence("Passed over {} with neither a point nor a line", "feature"));
    if system.is_empty() || system.ends_with("CRS84") || system.ends_with("4326") {
        reader.tables.iter_mut().for_each(|table| table.conventions.plane = Some(Plane::Degrees));
    }
    let [nodes, links] = reader.tables;
    let format = if nodes.conventions.open_fibre || links.conventions.open_fibre {
        "Open Fibre GeoJSON"
    } else {
        "GeoJSON"
    };
    Ok(Contents::new(format, &top.text("name"), [nodes, reader.ends.table, links]))
}

struct Reader {
    tables: [Table; 2],
    ends: SpanEnds,
    passed: Tally,
}

impl Reader {
    fn feature(&mut self, feature: &Object, mut shapes: Shapes, line: usize) -> Fallible {
        let geometry = feature.object("geometry");
        let geometry = if feature.get("coordinates").is_some() { feature } else { &geometry };
        shapes.add(geometry, true).map_err(|cause| Problem::at_line(line, cause.message))?;
        let properties = feature.object("properties");
        let has = |keys: &[&str]| keys.iter().all(|key| properties.get(key).is_some());
        let unplaced = geometry.0.is_empty();
        let [nodes, links] = &mut self.tables;
        let (table, texts) = if let Some(text) = shapes.line() {
            (links, vec![text])
        } else if !shapes.points.is_empty() {
            (nodes, shapes.points)
        } else if unplaced
            && [["a", "b"], ["source", "target"], ["from", "to"], ["start", "end"]]
                .iter()
                .any(|ends| has(ends))
        {
            (links, vec![String::new()])
        } else if unplaced && (has(&["id"]) || has(&["name"])) {
            (nodes, vec![String::new()])
        } else {
            self.passed.add(|| format!("line {line}"));
            return Ok(());
        };
        let network = properties.object("network").text("id");
        let spans = properties.get("start").is_some_and(Json::is_object)
            || has(&["fibreLength"]) && !network.is_empty();
        if spans || !network.is_empty() || ["node", "span"].contains(&&*properties.text("featureType")) {
            table.conventions = open_fibre::CONVENTIONS;
        }
        for text in texts {
            table.put("geometry", &text);
            if !network.is_empty() {
                table.put("network", &network);
            }
            for (name, value) in &properties.0 {
                if value.is_object() && ["start", "end"].contains(&&**name) {
                    table.put(name, &self.ends.add(&value.object(), &network, line)?);
                }
                value.put(table, name);
            }
            feature.get("id").into_iter().for_each(|id| id.put(table, "feature id"));
            table.end_row(line)?;
        }
        Ok(())
    }
}
