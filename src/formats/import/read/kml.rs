//! KML: a placemark with a point is a node, and one with a line is a link.

use super::super::report::{Fallible, Problem, Tally, quoted};
use super::super::table::{Origin, Table};
use super::xml::{Element, Xml};
use super::{Contents, Context};

#[derive(Default)]
struct Placemark {
    values: Vec<(String, String)>,
    /// Coordinates in the form of well-known text.
    points: Vec<String>,
    lines: Vec<String>,
}

pub(super) fn read(xml: &mut Xml, root: &Element, context: &mut Context) -> Fallible<Contents> {
    let [mut nodes, mut links] = Table::pair(Origin::Features);
    let (mut name, mut passed, mut remote) = (None, Tally::default(), Tally::default());
    while let Some(element) = xml.next_within(root)? {
        match element.name() {
            "name" if name.is_none() => name = Some(xml.text()?),
            "NetworkLink" => remote.add(|| format!("line {}", element.line)),
            "Placemark" => {
                let Placemark { values, points, lines } = placemark(xml, &element)?;
                // A point beside a line only carries its label.
                let (table, shapes) = match (points.is_empty(), lines.is_empty()) {
                    (_, false) => (&mut links, vec![format!("MULTILINESTRING (({}))", lines.join("), ("))]),
                    (false, _) => {
                        (&mut nodes, points.iter().map(|point| format!("POINT ({point})")).collect())
                    }
                    _ => {
                        passed.add(|| format!("line {}", element.line));
                        continue;
                    }
                };
                for shape in shapes {
                    table.put("geometry", &shape);
                    values.iter().for_each(|(name, value)| table.put(name, value));
                    table.end_row(element.line)?;
                }
            }
            _ => {}
        }
    }
    context.warn(passed.sentence("Passed over {} with neither a point nor a line", "placemark"));
    context.warn(remote.sentence("Did not follow {} to other files", "network link"));
    let name = name.unwrap_or_default();
    Ok(Contents::new("KML", name.trim_end_matches(".kml").trim_end_matches(".kmz"), [nodes, links]))
}

fn placemark(xml: &mut Xml, placemark: &Element) -> Fallible<Placemark> {
    let mut found = Placemark::default();
    found.values.extend(placemark.get("id")?.map(|id| ("feature id".into(), id)));
    while let Some(element) = xml.next_within(placemark)? {
        match element.name() {
            "name" => found.values.push(("name".into(), xml.text()?)),
            "SimpleData" => found.values.push((element.require("name")?, xml.text()?)),
            "Data" => found.values.push((element.require("name")?, child_text(xml, &element, "value")?)),
            "Point" => found.points.push(coordinates(xml, &element)?),
            "LineString" | "LinearRing" => found.lines.push(coordinates(xml, &element)?),
            "Polygon" | "Model" | "author" | "Style" | "description" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(found)
}

fn child_text(xml: &mut Xml, parent: &Element, name: &str) -> Fallible<String> {
    let mut text = String::new();
    while let Some(child) = xml.next_child(parent)? {
        if child.name() == name {
            text = xml.text()?;
        }
    }
    Ok(text)
}

/// Turns `lon,lat,height lon,lat,height` into `lon lat, lon lat`.
fn coordinates(xml: &mut Xml, shape: &Element) -> Fallible<String> {
    // Spaces round the commas are against the standard, but Google Earth takes them.
    let mut tight = String::new();
    for part in child_text(xml, shape, "coordinates")?.split(',') {
        tight += if tight.is_empty() { "" } else { "," };
        tight += part.trim();
    }
    let mut pairs = String::new();
    for tuple in tight.split_whitespace() {
        let parts: Vec<&str> = tuple.trim_end_matches(',').splitn(4, ',').collect();
        let ([lon, lat] | [lon, lat, _]) = parts[..] else {
            return Err(Problem::at_line(
                shape.line,
                format!("{} is not `longitude,latitude`", quoted(tuple)),
            ));
        };
        pairs.extend([if pairs.is_empty() { "" } else { ", " }, lon, " ", lat]);
    }
    Ok(pairs)
}
