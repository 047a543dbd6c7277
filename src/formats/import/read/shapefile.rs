//! Shapefiles: the shapes of a `.shp`, with the attributes and coordinate system of the files beside it.

use std::io::Cursor;

use shapefile::record::traits::HasXY;
use shapefile::{Shape, ShapeReader, ShapeType};

use super::super::geo::wkt::Shapes;
use super::super::notes::Fallible;
use super::super::settings::SHAPEFILE_PARTS;
use super::archive::Member;
use super::contents::{Contents, Context};
use super::dbase;
use super::features::Layer;

const DAMAGED: &str = "the shapefile is damaged or cut short; export the layer again";
const HEADER_BYTES: usize = 100;

fn beside<'a, 'b>(member: &Member, ending: &str, members: &'a [Member<'b>]) -> Option<&'a Member<'b>> {
    let name = format!("{}.{ending}", member.name.rsplit_once('.')?.0);
    members.iter().find(|other| other.name.eq_ignore_ascii_case(&name))
}

/// Whether the file is read with a `.shp`, or is its index, which nothing needs.
pub(super) fn is_part(member: &Member, members: &[Member]) -> bool {
    let ending = member.ending();
    (SHAPEFILE_PARTS.contains(&ending.as_str()) || ending == "shx")
        && beside(member, "shp", members).is_some()
}

pub(super) fn read(member: &Member, members: &[Member], context: &mut Context) -> Fallible<Contents> {
    let [attributes, system, code_page] =
        SHAPEFILE_PARTS.map(|ending| beside(member, ending, members).map(|part| &*part.bytes));
    let [system, code_page] = [system, code_page].map(|bytes| bytes.map(String::from_utf8_lossy));
    let system = system.as_deref().map(|text| text.trim_matches(['\u{FEFF}', '\0']).trim());
    let crs =
        system.filter(|text| !text.is_empty()).map(|text| context.declared(text)).transpose()?.flatten();
    let records = attributes.map(|bytes| dbase::records(bytes, code_page.as_deref(), context)).transpose()?;
    if records.is_none() {
        context
            .warn(Some("Its `.dbf` was not given, so the shapes have no names or other attributes.".into()));
    }

    check_counts(&member.bytes).ok_or(DAMAGED)?;
    let mut reader = ShapeReader::new(Cursor::new(&*member.bytes)).map_err(|_| DAMAGED)?;
    let holds_points =
        matches!(reader.header().shape_type, ShapeType::Point | ShapeType::PointM | ShapeType::PointZ);
    let (mut layer, mut count) = (Layer::new(crs, holds_points), 0);
    for shape in reader.iter_shapes() {
        let shapes = shapes(shape.map_err(|_| DAMAGED)?);
        count += 1;
        match records.as_ref().map(|records| (&records.names, records.rows.get(count - 1))) {
            None => layer.add(count, &shapes, &[], &[])?,
            Some((names, Some(Some(values)))) => layer.add(count, &shapes, names, values)?,
            Some(_) => {}
        }
    }
    if let Some(rows) = records.map(|records| records.rows.len()).filter(|rows| *rows != count) {
        return Err(format!(
            "it has {count} shapes, but its `.dbf` has {rows} records; export the layer again"
        )
        .into());
    }
    Ok(Contents::new("a shapefile", "", layer.finish(context.file, context.notes)))
}

/// The crate makes room for what a record claims to hold, so each claim is held against the record's size.
fn check_counts(bytes: &[u8]) -> Option<()> {
    let word = |bytes: &[u8], at: usize| bytes.get(at..)?.first_chunk::<4>().copied();
    let count = |bytes: &[u8], at: usize| word(bytes, at).map(|word| u32::from_le_bytes(word) as usize);
    let size = |bytes: &[u8], at: usize| (u32::from_be_bytes(word(bytes, at)?) as usize).checked_mul(2);
    let mut rest = bytes.get(HEADER_BYTES..size(bytes, 24)?)?;
    while !rest.is_empty() {
        let (record, after) = rest.get(8..)?.split_at_checked(size(rest, 4)?)?;
        match count(record, 0)? {
            0 | 1 | 11 | 21 => {}
            8 | 18 | 28 => (count(record, 36)? <= record.len() / 16).then_some(())?,
            _ => {
                let (parts, points) = (count(record, 36)?, count(record, 40)?);
                let starts: Vec<usize> =
                    (0..parts).map(|part| count(record, 44 + 4 * part)).collect::<Option<_>>()?;
                (points <= record.len() / 16 && starts.into_iter().chain([points]).is_sorted())
                    .then_some(())?;
            }
        }
        rest = after;
    }
    Some(())
}

fn shapes(shape: Shape) -> Shapes {
    fn run(points: &[impl HasXY]) -> Vec<[f64; 2]> {
        points.iter().map(|point| [point.x(), point.y()]).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> Shapes {
        Shapes { lines: parts.iter().map(|part| run(part)).collect(), points: Vec::new() }
    }
    let points = |points| Shapes { points, lines: Vec::new() };
    match shape {
        Shape::Point(point) => points(run(&[point])),
        Shape::PointM(point) => points(run(&[point])),
        Shape::PointZ(point) => points(run(&[point])),
        Shape::Multipoint(many) => points(run(many.points())),
        Shape::MultipointM(many) => points(run(many.points())),
        Shape::MultipointZ(many) => points(run(many.points())),
        Shape::Polyline(line) => lines(line.parts()),
        Shape::PolylineM(line) => lines(line.parts()),
        Shape::PolylineZ(line) => lines(line.parts()),
        _ => Shapes::default(),
    }
}
