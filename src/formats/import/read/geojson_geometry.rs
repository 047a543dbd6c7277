//! A GeoJSON geometry, which Open Fibre data has too.

use super::super::geo::wkt::Shapes;
use super::super::notes::Fallible;
use super::json::{Json, Object};

pub(super) fn shapes(geometry: &Object) -> Fallible<Shapes> {
    let mut shapes = Shapes::default();
    add(&mut shapes, geometry, true)?;
    Ok(shapes)
}

fn add(shapes: &mut Shapes, geometry: &Object, outermost: bool) -> Fallible {
    let coordinates = geometry.get("coordinates").filter(|list| list.items().next().is_some());
    match (&*geometry.text("type").trim().to_ascii_lowercase(), coordinates) {
        ("point", Some(point)) => shapes.points.push(pair(point)?),
        ("multipoint", Some(points)) => shapes.points.extend(run(points)?),
        ("linestring", Some(line)) => shapes.lines.push(run(line)?),
        ("multilinestring", Some(lines)) => {
            shapes.lines.extend(lines.items().map(run).collect::<Fallible<Vec<_>>>()?)
        }
        ("geometrycollection", _) if outermost => {
            for part in geometry.get("geometries").into_iter().flat_map(Json::items) {
                add(shapes, &part.object(), false)?;
            }
        }
        _ => {}
    }
    Ok(())
}

fn run(positions: Json) -> Fallible<Vec<[f64; 2]>> {
    positions.items().map(pair).collect()
}

fn pair(position: Json) -> Fallible<[f64; 2]> {
    let mut parts = position.items().map(Json::text);
    let (Some(Some(x)), Some(Some(y))) = (parts.next(), parts.next()) else {
        return Err(format!("{} is not `[longitude, latitude]`", position.quoted()).into());
    };
    match (x.parse(), y.parse()) {
        (Ok(x), Ok(y)) => Ok([x, y]),
        _ => Err(format!("{} is not a pair of numbers", position.quoted()).into()),
    }
}
