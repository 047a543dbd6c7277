//! Joins nodes and loose ends to the lines near them. Nothing is joined to what it already reaches by a
//! short way, so fragments and bends make no short cuts.

use super::super::super::geo::{SAME_SITE_KM, Spot, apart};
use super::line::{Approach, LineSearch};
use super::mesh::{Mesh, Purpose, Reach, TOUCH_KM};

/// A gap up to this is the drawing's error, and no fibre is added for it.
const SLIP_KM: f64 = 0.05;
/// Where lines end at each other, they join a third only if they are on it. They may be fragments of one
/// that passes by.
const ON_LINE_KM: f64 = 0.002;
/// A way of up to this many tolerances is a short one.
const SHORT_WAY: f64 = 3.0;
const MOST_SEGMENTS_TRIED: usize = 2000;
const MOST_JOINS_A_NODE: usize = 16;

/// Something with a place, which lines may serve.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Anchor {
    Switch(usize),
    /// An RU, pool or DC. It forwards nothing, so no line may run through it.
    Leaf {
        node: usize,
        has_link: bool,
    },
    /// The place of an RU that is added later, and will need a junction.
    Site,
}

struct Joiner<'a> {
    mesh: &'a mut Mesh,
    search: LineSearch,
    within_km: f64,
}

/// How many nodes, and how many loose ends, were joined to a line that did not end at them.
pub(super) fn join(mesh: &mut Mesh, anchors: Vec<(Spot, Anchor)>, within_km: f64) -> [usize; 2] {
    let line_ends = mesh.vertices.len();
    let mut joiner = Joiner { search: LineSearch::of(&mesh.lines), mesh, within_km: within_km.max(TOUCH_KM) };
    let nearest = |(spot, anchor)| Some((spot, anchor, joiner.search.around(spot, joiner.within_km).next()?));
    let (sites, mut nodes): (Vec<_>, Vec<_>) =
        anchors.into_iter().filter_map(nearest).partition(|(_, anchor, _)| *anchor == Anchor::Site);

    // The nearest has the first claim to a line's end, and a switch comes before what stands beside it.
    let claim = |(_, anchor, near): &(Spot, Anchor, Approach)| {
        let is_at_end = joiner
            .mesh
            .stops_round(near.line, near.along)
            .iter()
            .any(|(km, _)| (km - near.along).abs() < TOUCH_KM);
        near.gap_km
            + if is_at_end { 0.0 } else { SAME_SITE_KM }
            + if matches!(anchor, Anchor::Switch(_)) { 0.0 } else { TOUCH_KM }
    };
    nodes.sort_by(|a, b| claim(a).total_cmp(&claim(b)));
    let beside = nodes.iter().filter(|node| claim(node) > 2.0 * TOUCH_KM).count();
    let mut switches = Vec::new();
    for (spot, anchor, near) in nodes {
        let (Anchor::Switch(node) | Anchor::Leaf { node, .. }) = anchor else { continue };
        let vertex = joiner.mesh.add_vertex(spot);
        joiner.mesh.vertices[vertex].node = Some(node);
        joiner.join_node(vertex, anchor, near);
        switches.extend((anchor == Anchor::Switch(node)).then_some((vertex, anchor)));
    }
    for (vertex, anchor) in switches {
        for _ in 1..MOST_JOINS_A_NODE {
            let Some(near) = joiner.unreached(vertex, joiner.within_km) else { break };
            joiner.join_node(vertex, anchor, near);
        }
    }
    let ends = (0..line_ends).filter(|vertex| joiner.join_end(*vertex)).count();
    for (spot, _, near) in sites {
        let vertex = joiner.vertex_at(spot, near, joiner.within_km, true);
        joiner.mesh.vertices[vertex].is_kept = true;
    }
    [beside, ends]
}

impl Joiner<'_> {
    /// The nearest point of a line, within `km` of the vertex, to which it has no short way yet.
    fn unreached(&self, vertex: usize, km: f64) -> Option<Approach> {
        let (short_km, mut reach) = (SHORT_WAY * km.max(SLIP_KM), None::<Reach>);
        let own = &self.mesh.vertices[vertex];
        self.search.around(own.spot, km).take(MOST_SEGMENTS_TRIED).find(|near| {
            let is_here = own
                .on
                .iter()
                .take(8)
                .any(|(line, along)| *line == near.line && (along - near.along).abs() <= short_km);
            !is_here && {
                let reach = reach.get_or_insert_with(|| self.mesh.reach(vertex, short_km));
                let is_short = |(along, stop): &(f64, usize)| {
                    reach.get(stop).is_some_and(|km| km + (along - near.along).abs() <= short_km)
                };
                !self.mesh.stops_round(near.line, near.along).iter().any(is_short)
            }
        })
    }

    /// The vertex at which to meet a line. An end or fork within `km` of `from` serves, and so leaves no
    /// stub; one that has a node serves only if it is `shared`.
    fn vertex_at(&mut self, from: Spot, near: Approach, km: f64, shared: bool) -> usize {
        let mesh = &*self.mesh;
        let distance = |vertex: usize| apart(mesh.vertices[vertex].spot.in_space(), from.in_space());
        let serves = |&(along, vertex): &(f64, usize)| {
            let stop = &mesh.vertices[vertex];
            let is_fork = if stop.node.is_some() { shared } else { stop.is_kept || mesh.degree(vertex) != 2 };
            (along - near.along).abs() < TOUCH_KM || is_fork && distance(vertex) <= km
        };
        let stops =
            mesh.stops_round(near.line, near.along).into_iter().filter(serves).map(|(_, vertex)| vertex);
        let found = stops.min_by(|a, b| distance(*a).total_cmp(&distance(*b)));
        found.unwrap_or_else(|| self.mesh.cut(near.line, near.along))
    }

    fn snap_km(&self, near: Approach) -> f64 {
        self.within_km.min(near.gap_km + SLIP_KM)
    }

    fn join_node(&mut self, vertex: usize, anchor: Anchor, near: Approach) {
        let (spot, node) = (self.mesh.vertices[vertex].spot, self.mesh.vertices[vertex].node);
        let is_switch = matches!(anchor, Anchor::Switch(_));
        let target = self.vertex_at(spot, near, self.snap_km(near), !is_switch);
        let may_take = is_switch || self.mesh.degree(target) == 1;
        let stop = &mut self.mesh.vertices[target];
        if may_take && stop.node.is_none() {
            (stop.node, stop.lead_km) = (node, if near.gap_km > SLIP_KM { near.gap_km } else { 0.0 });
            self.mesh.join([vertex, target], near.gap_km, Purpose::Same);
        } else if !matches!(anchor, Anchor::Leaf { has_link: true, .. }) {
            let km = apart(spot.in_space(), stop.spot.in_space());
            self.mesh.join([vertex, target], km, Purpose::Spur);
        }
    }

    /// False where it is at a node, or has nothing near.
    fn join_end(&mut self, vertex: usize) -> bool {
        let end = &self.mesh.vertices[vertex];
        let (spot, Some(&(line, along)), None) = (end.spot, end.on.first(), end.node) else { return false };
        let is_loose = end.on.len() == 1;
        let Some(near) =
            self.unreached(vertex, if is_loose { self.within_km } else { ON_LINE_KM.min(self.within_km) })
        else {
            return false;
        };
        let target = self.vertex_at(spot, near, self.snap_km(near), true);
        let (here, there) = (spot.in_space(), self.mesh.vertices[target].spot.in_space());
        let gap_km = apart(here, there);
        // A line that overshoots has been drawn to its target already.
        let behind = self.mesh.lines[line].at(if along == 0.0 { gap_km } else { along - gap_km }).in_space();
        let km = if apart(behind, there) < gap_km { 0.0 } else { gap_km };
        self.mesh.join(
            [vertex, target],
            km,
            if gap_km <= ON_LINE_KM { Purpose::Same } else { Purpose::Extends(line) },
        );
        true
    }
}
