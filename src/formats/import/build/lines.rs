//! Lines on a map, whose ends are places and not names: which nodes they join.

use super::super::geo::{self, Spot};
use super::super::report::{Fallible, quoted};
use super::super::table::Row;
use super::super::{Plane, Role};
use super::positions::{lat_lon, spot};
use super::{Builder, Source};
use crate::scenario::{Kind, Node};

/// A line ends at a node this near, or within this share of its length, but no further than the last.
const SNAP_KM: f64 = 0.05;
const SNAP_SHARE: f64 = 0.02;
const SNAP_MOST_KM: f64 = 2.0;
/// Two lines' ends meet, and a bend in a line is at a node, within this distance.
pub(super) const TOUCH_KM: f64 = 0.01;

/// The row's lines: its geometry, or else the straight one between its ends' coordinates.
pub(super) fn paths(source: &Source, row: Row, plane: Plane) -> Fallible<Vec<Vec<Spot>>> {
    if let Some((column, text)) = source.roles.geometry(row) {
        let path = |run: Vec<[f64; 2]>| match run.len() {
            0 | 1 => Err("a line needs two points or more".into()),
            _ => run.into_iter().map(|at| spot(plane, at)).collect(),
        };
        let paths = geo::runs(text).and_then(|runs| runs.into_iter().map(path).collect());
        return paths.map_err(|cause| row.cell_problem(column, cause));
    }
    let from = lat_lon(source, row, [Role::FromLat, Role::FromLon])?;
    let to = lat_lon(source, row, [Role::ToLat, Role::ToLon])?;
    Ok(from.zip(to).map(|(from, to)| vec![from, to]).into_iter().collect())
}

impl Builder<'_> {
    /// The node at the end of a line of this length. Where there is none, a junction is made.
    pub(super) fn node_at(&mut self, end: Spot, line_km: f64) -> Fallible<usize> {
        // The two ends of a short line must not fall together.
        let most = (0.4 * line_km).max(1e-6);
        let snap = (SNAP_SHARE * line_km).clamp(SNAP_KM, SNAP_MOST_KM).min(most);
        let touching =
            || self.places.within(end, TOUCH_KM.min(most)).or(self.junctions.within(end, TOUCH_KM.min(most)));
        if let Some(node) = touching().or_else(|| self.places.within(end, snap)) {
            return Ok(node);
        }
        self.junction_count += 1;
        let id = format!("junction-{}", self.junction_count);
        self.links.junctions.add(|| quoted(&id));
        let node = self.draft.add(Node::new(id, Kind::Switch), Some(end))?;
        self.junctions.insert(node, end);
        Ok(node)
    }

    /// Makes all junctions before any link, so that a line is cut where a later one ends on it.
    pub(super) fn add_junctions(&mut self, source: &Source) -> Fallible {
        let plane = self.plane_of_shapes(source);
        let is_unnamed =
            |row: &Row| [Role::From, Role::To].iter().all(|role| source.roles.text(*row, *role).is_none());
        for row in source.table.rows().filter(is_unnamed) {
            for path in paths(source, row, plane)? {
                let km = geo::path_km(&path);
                for end in [path[0], path[path.len() - 1]] {
                    self.node_at(end, km).map_err(|cause| row.problem(cause))?;
                }
            }
        }
        Ok(())
    }

    /// The pieces of a line between the nodes on it, each with its length.
    pub(super) fn pieces(&mut self, path: &[Spot]) -> Fallible<Vec<([usize; 2], f64)>> {
        let (total, last) = (geo::path_km(path), path.len() - 1);
        let [mut from, end] = [self.node_at(path[0], total)?, self.node_at(path[last], total)?];
        for (node, at) in [(from, path[0]), (end, path[last])] {
            if let Some(km) =
                self.draft.spots[node].and_then(|spot| spot.km_to(at)).filter(|km| *km > TOUCH_KM)
            {
                self.links.snapped.add(|| format!("{} ({:.0} m)", self.draft.name(node), km * 1000.0));
            }
        }
        let (mut pieces, mut km) = (Vec::new(), 0.0);
        for at in 1..last {
            km += geo::path_km(&path[at - 1..=at]);
            let node =
                self.places.within(path[at], TOUCH_KM).or_else(|| self.junctions.within(path[at], TOUCH_KM));
            if let Some(node) = node.filter(|node| *node != from && *node != end) {
                self.links.cuts.add(|| self.draft.name(node));
                pieces.push(([std::mem::replace(&mut from, node), node], std::mem::take(&mut km)));
            }
        }
        pieces.push(([from, end], km + geo::path_km(&path[last - 1..])));
        Ok(pieces)
    }
}
