//! Reads where a row's node or line is.

use super::super::columns::{angle_text, marks_of};
use super::super::geo::{Spot, wkt};
use super::super::notes::{Fallible, Notes, Tally, quoted};
use super::super::number::{self, Marks};
use super::super::options::{Choice, Options, Plane, Role};
use super::super::report::{Problem, Setting};
use super::super::table::Row;
use super::Builder;
use super::frame::Frame;
use super::sources::Source;
use crate::scenario::Node;

/// How one table's nodes are placed.
pub(super) struct Placing {
    marks: [Marks; 2],
    /// For x and y.
    points: Frame,
    /// For well-known text.
    shapes: Frame,
    halves: Tally,
    /// Each node that x and y placed, with them.
    placed: Vec<(usize, [f64; 2])>,
}

/// Nodes whose x and y were taken for something by their range alone.
pub(super) struct Doubtful {
    title: String,
    view: usize,
    /// In order.
    nodes: Vec<(usize, [f64; 2])>,
    pub plane: Plane,
    /// By the look of the numbers, until the lengths of links tell better.
    pub is_likely: bool,
}

impl Doubtful {
    pub fn has(&self, node: usize) -> bool {
        self.nodes.binary_search_by_key(&node, |(node, _)| *node).is_ok()
    }
}

/// The latitude and longitude in two columns, as far as they are given.
fn angles(source: &Source, row: Row, roles: [Role; 2]) -> Fallible<[Option<f64>; 2]> {
    let [Some(lat), Some(lon)] = roles.map(|role| source.roles.of(role)) else { return Ok([None; 2]) };
    let angle = |column, sides| {
        let text = angle_text(row, column, source.roles.parts_of(column));
        text.map(|text| number::degrees(&text, sides).map_err(|cause| row.cell_problem(column, cause)))
            .transpose()
    };
    Ok([angle(lat, ['N', 'S'])?, angle(lon, ['E', 'W'])?])
}

fn on_globe(row: Row, [lat, lon]: [Option<f64>; 2]) -> Fallible<Option<Spot>> {
    lat.zip(lon).map(|(lat, lon)| Spot::on_globe(lat, lon)).transpose().map_err(|cause| row.problem(cause))
}

/// The row's lines: its geometry, or else the straight one between its ends' coordinates.
pub(super) fn paths(source: &Source, row: Row, frame: &Frame) -> Fallible<Vec<Vec<Spot>>> {
    if let Some((column, text)) = source.roles.geometry(row) {
        let path = |run: Vec<[f64; 2]>| match run.len() {
            0 | 1 => Err("a line needs two points or more".into()),
            _ => frame.spots(row, wkt::srid(text), &run),
        };
        let paths = wkt::runs(text).and_then(|runs| runs.into_iter().map(path).collect());
        return paths.map_err(|cause| row.cell_problem(column, cause));
    }
    let from = on_globe(row, angles(source, row, [Role::FromLat, Role::FromLon])?)?;
    let to = on_globe(row, angles(source, row, [Role::ToLat, Role::ToLon])?)?;
    Ok(from.zip(to).map(|(from, to)| vec![from, to]).into_iter().collect())
}

fn x_and_y(source: &Source, row: Row, marks: [Marks; 2]) -> Fallible<Option<[f64; 2]>> {
    let value = |role, marks| -> Fallible<Option<f64>> {
        let Some(column) = source.roles.of(role) else { return Ok(None) };
        let Some(cell) = row.cell(column).filter(|cell| !number::is_blank(cell.text)) else {
            return Ok(None);
        };
        match number::parse(cell.text, if cell.is_number { Marks::Decimal('.') } else { marks }) {
            Ok(value) if value.abs() <= 1e30 => Ok(Some(value)),
            Ok(_) => {
                Err(row.cell_problem(column, format!("{} is too large for a coordinate", quoted(cell.text))))
            }
            Err(cause) => Err(row.cell_problem(column, cause)),
        }
    };
    Ok(value(Role::X, marks[0])?.zip(value(Role::Y, marks[1])?).map(Into::into))
}

impl Placing {
    pub fn of(source: &Source, options: &Options, notes: &mut Notes) -> Fallible<Self> {
        let Source { table, roles, .. } = source;
        let marks = [Role::X, Role::Y].map(|role| {
            match roles.of(role).map(|column| marks_of(table, roles, column, options, notes)) {
                None | Some(Marks::Unknown) => Marks::Small,
                Some(marks) => marks,
            }
        });
        let points: Vec<[f64; 2]> =
            table.rows().filter_map(|row| x_and_y(source, row, marks).ok()?).collect();
        Ok(Self {
            marks,
            points: Frame::of_points(table, roles, &points, options, notes)?,
            shapes: Frame::of_shapes(table, roles, options, notes)?,
            halves: Tally::default(),
            placed: Vec::new(),
        })
    }

    /// The row's real place, if it has one. A place in a drawing goes into `node`.
    pub fn read(&mut self, source: &Source, row: Row, node: &mut Node) -> Fallible<Option<Spot>> {
        let cell = |role| source.roles.of(role).and_then(|column| Some((column, row.cell(column)?.text)));
        let angles = angles(source, row, [Role::Lat, Role::Lon])?;
        let mut found = on_globe(row, angles)?;
        if let Some((column, text)) = source.roles.geometry(row).filter(|_| found.is_none()) {
            let spots =
                wkt::runs(text).and_then(|runs| self.shapes.spots(row, wkt::srid(text), &runs.concat()));
            found = spots.map_err(|cause| row.cell_problem(column, cause))?.first().copied();
        }
        if let Some((column, text)) =
            cell(Role::LatLon).filter(|(_, text)| found.is_none() && !number::is_blank(text))
        {
            let spot = number::pair_of_degrees(text).and_then(|[lat, lon]| Spot::on_globe(lat, lon));
            found = Some(spot.map_err(|cause| row.cell_problem(column, cause))?);
        }
        match x_and_y(source, row, self.marks)? {
            Some([x, y]) if self.points.plane == Plane::Drawing => (node.x, node.y) = (Some(x), Some(y)),
            Some(at) if found.is_none() => {
                found = self.points.spots(row, None, &[at]).map_err(|cause| row.problem(cause))?.pop();
            }
            _ => {}
        }
        if found.is_none() && angles != [None; 2] {
            self.halves.add(|| quoted(&node.id));
        }
        Ok(found)
    }

    /// Notes that this row made this node.
    pub fn remember(&mut self, source: &Source, row: Row, node: usize) {
        self.placed.extend(x_and_y(source, row, self.marks).ok().flatten().map(|at| (node, at)));
    }
}

impl Builder<'_> {
    fn show_plane(&mut self, view: usize, word: &str) {
        let columns = self.findings.tables[view].columns.iter_mut();
        columns
            .filter(|column| matches!(column.role, Role::X | Role::Y))
            .for_each(|column| column.unit = Some(word.into()));
    }

    pub(super) fn finish_placing(&mut self, placing: Placing, source: &Source) {
        placing.halves.warn(
            self.notes,
            "Gave no place to {} with only one of latitude and longitude",
            "node",
        );
        let Frame { plane, guess, crs, .. } = placing.points;
        if placing.placed.is_empty() || source.roles.has(Role::Crs) {
            return;
        }
        self.show_plane(source.view, crs.as_ref().map_or(plane.word(), |crs| &crs.name));
        self.doubtful.extend(guess.map(|is_likely| Doubtful {
            title: source.table.title(),
            view: source.view,
            nodes: placing.placed,
            plane,
            is_likely,
        }));
    }

    /// Says what each bare x and y was taken for, and makes a drawing of those that are unlikely places.
    pub(super) fn report_positions(&mut self) {
        for Doubtful { title, view, nodes, mut plane, is_likely } in std::mem::take(&mut self.doubtful) {
            if !is_likely {
                for (node, [x, y]) in nodes {
                    self.draft.spots[node].take().into_iter().for_each(|spot| self.places.remove(node, spot));
                    let node = &mut self.draft.scenario.nodes[node];
                    (node.x, node.y) = (Some(x), Some(0.0 - y));
                }
                plane = Plane::Drawing;
                self.show_plane(view, plane.word());
            }
            self.notes
                .guess(Setting::Plane, format!("{title}: The x and y are taken for {}.", plane.label()));
        }
        if let Some(node) = self.draft.spots.iter().position(|spot| *spot == Some(Spot::NOWHERE)) {
            let name = self.draft.name(node);
            self.notes.warn(format!(
                "{name} lies at latitude 0 and longitude 0, which often stands for an unknown place."
            ));
        }
    }

    /// Places on an unknown grid cannot be set beside those on the globe.
    pub(super) fn check_one_frame(&self) -> Fallible {
        let first = |on_grid| {
            self.draft
                .spots
                .iter()
                .position(|spot| spot.is_some_and(|spot| matches!(spot, Spot::Grid { .. }) == on_grid))
        };
        let Some([grid, globe]) =
            first(true).zip(first(false)).map(|(a, b)| [a, b].map(|node| self.draft.name(node)))
        else {
            return Ok(());
        };
        let message = format!(
            "{globe} has a latitude and longitude, but {grid} is on a grid whose system is not declared"
        );
        Err(Problem::asking(Setting::Crs, message))
    }
}
