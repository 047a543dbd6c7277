//! Reads where a row's node is, and works out what a bare x and y stand for.

use std::ops::Range;

use super::super::columns::marks_of;
use super::super::geo::{self, Nearest, Spot};
use super::super::number::{self, Marks, folded};
use super::super::report::{Fallible, quoted};
use super::super::table::Row;
use super::super::{Choice, Plane, Role, Setting};
use super::{Builder, Source};
use crate::scenario::Node;

/// No longitude is this large, and few places on a national grid are this near to its origin.
const GRID_METRES: f64 = 1000.0;

/// How one table's coordinates are read.
pub(super) struct Placing {
    /// For x and y.
    plane: Plane,
    is_guess: bool,
    marks: [Marks; 2],
    /// For well-known text.
    shapes: Plane,
    used_plane: bool,
}

/// Nodes whose x and y were taken for something by their range alone.
pub(super) struct Doubtful {
    title: String,
    pub nodes: Range<usize>,
    pub plane: Plane,
    /// The lengths of their links do not fit that.
    pub contradicted: bool,
}

pub(super) fn spot(plane: Plane, [x, y]: [f64; 2]) -> Fallible<Spot> {
    match plane {
        Plane::Metres => Ok(Spot::Grid { east: x / 1000.0, north: y / 1000.0 }),
        Plane::Kilometres => Ok(Spot::Grid { east: x, north: y }),
        Plane::Degrees | Plane::Drawing => Spot::on_globe(y, x),
    }
}

/// The place that two columns of degrees give.
pub(super) fn lat_lon(source: &Source, row: Row, roles: [Role; 2]) -> Fallible<Option<Spot>> {
    let [Some(lat), Some(lon)] = roles.map(|role| source.roles.of(role)) else { return Ok(None) };
    let angle = |column, sides| {
        let text = row.cell(column).map(|cell| cell.text).filter(|text| !number::is_blank(text));
        text.map(|text| number::degrees(text, sides).map_err(|cause| row.cell_problem(column, cause)))
            .transpose()
    };
    match (angle(lat, ['N', 'S'])?, angle(lon, ['E', 'W'])?) {
        (Some(north), Some(east)) => {
            Spot::on_globe(north, east).map(Some).map_err(|cause| row.problem(cause))
        }
        (None, None) => Ok(None),
        (found, _) => Err(row.cell_problem(
            if found.is_some() { lon } else { lat },
            "a place needs both its latitude and its longitude",
        )),
    }
}

fn pair_of_degrees(text: &str) -> Fallible<Spot> {
    let inner = text.trim_matches(['(', ')', '[', ']']);
    let halves = [";", ", ", " ", ","].iter().find_map(|mark| inner.split_once(mark));
    let (lat, lon) = halves.ok_or_else(|| format!("{} is not `latitude, longitude`", quoted(text)))?;
    Spot::on_globe(number::degrees(lat, ['N', 'S'])?, number::degrees(lon, ['E', 'W'])?)
}

impl Placing {
    fn x_and_y(&self, source: &Source, row: Row) -> Fallible<Option<[f64; 2]>> {
        let value = |role, marks| -> Fallible<Option<f64>> {
            let Some(column) = source.roles.of(role) else { return Ok(None) };
            let Some(cell) = row.cell(column).filter(|cell| !number::is_blank(cell.text)) else {
                return Ok(None);
            };
            match number::parse(cell.text, if cell.is_number { Marks::Decimal('.') } else { marks }) {
                Ok(value) if value.abs() <= 1e30 => Ok(Some(value)),
                Ok(_) => {
                    Err(row
                        .cell_problem(column, format!("{} is too large for a coordinate", quoted(cell.text))))
                }
                Err(cause) => Err(row.cell_problem(column, cause)),
            }
        };
        Ok(value(Role::X, self.marks[0])?.zip(value(Role::Y, self.marks[1])?).map(Into::into))
    }

    /// The row's real place, if it has one. A place in a drawing goes into `node`.
    pub fn read(&mut self, source: &Source, row: Row, node: &mut Node) -> Fallible<Option<Spot>> {
        let cell = |role| source.roles.of(role).and_then(|column| Some((column, row.cell(column)?.text)));
        let mut found = lat_lon(source, row, [Role::Lat, Role::Lon])?;
        if let Some((column, text)) = source.roles.geometry(row).filter(|_| found.is_none()) {
            let first = geo::runs(text).map(|runs| runs.into_iter().flatten().next());
            found = first
                .and_then(|first| first.map(|at| spot(self.shapes, at)).transpose())
                .map_err(|cause| row.cell_problem(column, cause))?;
        }
        if let Some((column, text)) =
            cell(Role::LatLon).filter(|(_, text)| found.is_none() && !number::is_blank(text))
        {
            found = Some(pair_of_degrees(text).map_err(|cause| row.cell_problem(column, cause))?);
        }
        match self.x_and_y(source, row)? {
            Some([x, y]) if self.plane == Plane::Drawing => (node.x, node.y) = (Some(x), Some(y)),
            Some(at) if found.is_none() => {
                found = Some(spot(self.plane, at).map_err(|cause| row.problem(cause))?)
            }
            _ => return Ok(found),
        }
        self.used_plane = true;
        Ok(found)
    }
}

impl Builder<'_> {
    pub(super) fn placing(&mut self, source: &Source) -> Fallible<Placing> {
        let Source { table, roles, .. } = source;
        let marks = [Role::X, Role::Y].map(|role| match roles.of(role) {
            Some(column) => match marks_of(table, roles, column, self.options, self.notes) {
                Marks::Unknown => Marks::Small,
                marks => marks,
            },
            None => Marks::Small,
        });
        let shapes = self.plane_of_shapes(source);
        let mut placing =
            Placing { plane: Plane::Drawing, is_guess: false, marks, shapes, used_plane: false };
        let points = table.rows().filter_map(|row| placing.x_and_y(source, row).transpose());
        let points = points.collect::<Fallible<Vec<[f64; 2]>>>()?;
        let heading = roles.of(Role::X).map(|column| folded(&table.columns[column].name)).unwrap_or_default();
        let in_degrees = points.iter().all(|at| geo::in_degrees(*at));
        let values = || points.iter().flatten();
        // Layout programs keep within 1 of the origin, and drawings made by hand have whole numbers.
        let like_a_map = values().any(|value| value.abs() > 1.5)
            && 2 * values().filter(|value| value.fract() != 0.0).count() > points.len();
        (placing.plane, placing.is_guess) = match (self.options.plane, table.conventions.plane) {
            _ if roles.has(Role::Lat) || roles.has(Role::Geometry) => (Plane::Drawing, false),
            (Some(plane), _) => (plane, false),
            (_, Some(Plane::Degrees)) if !in_degrees => (Plane::Drawing, true),
            (_, Some(plane)) => (plane, false),
            _ if heading == "xkm" => (Plane::Kilometres, false),
            _ if heading == "xm" || heading.starts_with("easting") => (Plane::Metres, false),
            _ if in_degrees && like_a_map => (Plane::Degrees, true),
            _ if values().all(|value| (10.0 * GRID_METRES..1e8).contains(&value.abs())) => {
                (Plane::Metres, true)
            }
            _ => (Plane::Drawing, true),
        };
        Ok(placing)
    }

    /// What the coordinates of a table's well-known text stand for, judged by the first.
    pub(super) fn plane_of_shapes(&mut self, source: &Source) -> Plane {
        let first = source.table.rows().find_map(|row| source.roles.geometry(row));
        let first = first.and_then(|(_, text)| geo::runs(text).ok()?.into_iter().flatten().next());
        match self.options.plane {
            Some(plane @ (Plane::Metres | Plane::Kilometres)) => plane,
            None if first.is_some_and(|at| at.iter().all(|value| value.abs() > GRID_METRES)) => {
                let text = format!(
                    "{}: The coordinates are not degrees. They are taken for metres on a map grid, so lengths \
                     are wrong if the grid is in feet or is a web map's.",
                    source.table.title()
                );
                if self.notes.0.iter().all(|note| note.text != text) {
                    self.notes.guess(Setting::Plane, text);
                }
                Plane::Metres
            }
            _ => Plane::Degrees,
        }
    }

    pub(super) fn keep_placing(&mut self, placing: Placing, source: &Source, first: usize) {
        if !placing.used_plane {
            return;
        }
        for column in self.views[source.view]
            .columns
            .iter_mut()
            .filter(|column| matches!(column.role, Role::X | Role::Y))
        {
            column.unit = Some(placing.plane.word().into());
        }
        if placing.is_guess {
            let nodes = first..self.draft.spots.len();
            self.doubtful.push(Doubtful {
                title: source.table.title(),
                nodes,
                plane: placing.plane,
                contradicted: false,
            });
        }
    }

    /// Says what each bare x and y was taken for, and makes a drawing of those that the lengths contradict.
    pub(super) fn report_positions(&mut self) {
        for Doubtful { title, nodes, mut plane, contradicted } in std::mem::take(&mut self.doubtful) {
            if contradicted {
                for node in nodes {
                    let (x, y) = match self.draft.spots[node].take() {
                        Some(Spot::Globe { lat, lon }) => (lon, lat),
                        Some(Spot::Grid { east, north }) => (east, north),
                        None => continue,
                    };
                    (self.draft.scenario.nodes[node].x, self.draft.scenario.nodes[node].y) =
                        (Some(x), Some(0.0 - y));
                }
                plane = Plane::Drawing;
                self.places = Nearest::default();
                let spots = self.draft.spots.iter().enumerate();
                spots.for_each(|(node, spot)| spot.iter().for_each(|spot| self.places.insert(node, *spot)));
                let columns = self
                    .views
                    .iter_mut()
                    .filter(|view| view.title == title)
                    .flat_map(|view| &mut view.columns);
                columns
                    .filter(|column| matches!(column.role, Role::X | Role::Y))
                    .for_each(|column| column.unit = Some(plane.word().into()));
            }
            self.notes
                .guess(Setting::Plane, format!("{title}: The x and y are taken for {}.", plane.label()));
        }
        let nowhere =
            self.draft.spots.iter().position(|spot| *spot == Some(Spot::Globe { lat: 0.0, lon: 0.0 }));
        if let Some(node) = nowhere {
            let name = self.draft.name(node);
            self.notes.warn(format!(
                "{name} lies at latitude 0 and longitude 0, which often stands for an unknown place."
            ));
        }
    }
}
