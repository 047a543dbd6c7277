//! KML: a placemark with a point is a node, and one with a line is a link.

use super::super::notes::{Fallible, Tally, quoted};
use super::super::options::Plane;
use super::super::report::Problem;
use super::super::table::{Origin, Table};
use super::contents::{Contents, Context};
use super::xml::{Element, Xml};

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
    let mut is_index = false;
    for table in [&mut nodes, &mut links] {
        table.conventions.plane = Some(Plane::Degrees);
    }
    while let Some(element) = xml.next_within(root)? {
        match element.name() {
            "name" if name.is_none() => name = Some(xml.text()?),
            "NetworkLink" => {
                let address = address(xml, &element)?;
                match is_at_hand(&address, context) {
                    true => is_index = true,
                    false => remote.add(|| quoted(&address)),
                }
            }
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
    context.warn(remote.sentence("Did not follow {} to files that were not given", "network link"));
    let name = name.unwrap_or_default();
    let name = name.trim_end_matches(".kml").trim_end_matches(".kmz");
    Ok(Contents { is_index, ..Contents::new("KML", name, [nodes, links]) })
}

fn address(xml: &mut Xml, link: &Element) -> Fallible<String> {
    let mut address = String::new();
    while let Some(element) = xml.next_within(link)? {
        if element.name() == "href" {
            address = xml.text()?;
        }
    }
    Ok(address)
}

/// Whether the address is that of a file which is read in any case.
fn is_at_hand(address: &str, context: &Context) -> bool {
    let last = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or_default().replace("%20", " ");
    !address.contains("://") && context.all_files.iter().any(|file| last(file) == last(address))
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
