//! GeoJSON: a point is a node, and a line is a link.

use super::super::notes::{Fallible, Tally};
use super::super::report::Problem;
use super::super::table::{Origin, Table};
use super::contents::{Contents, Context};
use super::geojson_geometry::shapes;
use super::json::{Json, Object};
use super::lines::Lines;
use super::open_fibre::{self, SpanEnds};

pub(super) fn read(root: Json, top: &Object, lines: &mut Lines, context: &mut Context) -> Fallible<Contents> {
    // The first standard could name its system, or give its code.
    let system = top.object("crs").object("properties");
    let system =
        [system.text("name"), system.text("code"), top.text("crs")].into_iter().find(|name| !name.is_empty());
    let crs = system.map(|name| context.declared(&name)).transpose()?.flatten();
    let mut reader =
        Reader { tables: Table::pair(Origin::Features), ends: SpanEnds::default(), passed: Tally::default() };
    let features = top.list("features", lines)?;
    let single = top.get("features").is_none().then_some(root);
    for feature in features.chain(single) {
        let line = lines.of(feature.0);
        reader.feature(&feature.object(), line)?;
    }
    context.warn(reader.passed.sentence("Passed over {} with neither a point nor a line", "feature"));
    for table in reader.tables.iter_mut().chain([&mut reader.ends.table]) {
        table.crs.clone_from(&crs);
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
    fn feature(&mut self, feature: &Object, line: usize) -> Fallible {
        let geometry = feature.object("geometry");
        let geometry = if feature.get("coordinates").is_some() { feature } else { &geometry };
        let shapes = shapes(geometry).map_err(|cause| Problem::at_line(line, cause.message))?;
        let properties = feature.object("properties");
        let has = |keys: &[&str]| keys.iter().all(|key| properties.get(key).is_some());
        let unplaced = geometry.0.is_empty();
        let [nodes, links] = &mut self.tables;
        let (table, texts) = if let Some(text) = shapes.line_text() {
            (links, vec![text])
        } else if !shapes.points.is_empty() {
            (nodes, shapes.point_texts().collect())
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
