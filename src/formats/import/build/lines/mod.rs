//! Makes a network of lines on a map, whose ends are places and not names.
//!
//! Lines meet where their ends touch. Within a tolerance, a node joins the lines that pass it, and a loose
//! end joins the line that it stops at. Lines that merely cross stay apart. What then runs from one node or
//! fork to the next is one link.

mod chains;
mod joining;
mod line;
mod mesh;

use super::super::geo::Spot;
use super::edges::Edge;
use crate::words::{counted, listed};
pub(super) use chains::End;
pub(super) use joining::Anchor;
pub(super) use line::Line;
use mesh::Mesh;

/// From the error of a careful drawing to that of a country's map.
pub(super) const TOLERANCES_M: [f64; 6] = [50.0, 100.0, 200.0, 500.0, 1000.0, 2000.0];

/// About 2% of the median line, since long lines come from coarse maps.
pub(super) fn usual_tolerance_m(lines: &[Line]) -> f64 {
    let mut lengths: Vec<f64> = lines.iter().map(Line::drawn_km).collect();
    let middle = lengths.len() / 2;
    let share_m = 20.0 * *lengths.select_nth_unstable_by(middle, f64::total_cmp).1;
    TOLERANCES_M.into_iter().rfind(|metres| *metres <= share_m).unwrap_or(TOLERANCES_M[0])
}

pub(super) struct Joined {
    pub junctions: Vec<Spot>,
    pub links: Vec<([End; 2], Edge)>,
    /// What was done, in words.
    pub summary: String,
}

pub(super) fn join(lines: Vec<Line>, anchors: Vec<(Spot, Anchor)>, within_km: f64) -> Joined {
    let given = lines.len();
    let mut mesh = Mesh::of(lines);
    let [nodes, ends] = joining::join(&mut mesh, anchors, within_km);
    let (junctions, links) = chains::fold(&mesh, within_km);
    let repeats = given - mesh.lines.len();
    let mut deeds = vec![format!("{} made {}", counted(given, "line"), counted(links.len(), "link"))];
    deeds.extend(
        (nodes > 0).then(|| format!("{} met a line beside it or in mid-course", counted(nodes, "node"))),
    );
    deeds.extend((ends > 0).then(|| format!("{} met another line", counted(ends, "loose end"))));
    deeds.extend(
        (repeats > 0).then(|| format!("{} had no length or repeated another", counted(repeats, "line"))),
    );
    Joined { junctions, links, summary: listed(deeds) }
}
