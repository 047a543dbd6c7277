//! Places the nodes that hang from no other: the switches, and anything not linked to one.

use std::collections::VecDeque;

use super::floor::{Floor, corners, usual_gap};
use super::{Point, Scenario, stress};

/// Trunks are drawn a little longer than the spacing, which leaves room for what hangs between them.
const TRUNK: f64 = 1.15;

pub(super) fn place(
    scenario: &Scenario,
    neighbours: &[Vec<usize>],
    hubs: &[Option<usize>],
    spacing: f64,
    points: &mut [Option<Point>],
) {
    let members: Vec<usize> = (0..hubs.len()).filter(|&node| hubs[node].is_none()).collect();
    if members.iter().all(|&node| points[node].is_some()) {
        return;
    }
    let mut floor = Floor::new(0.75 * spacing, members.iter().filter_map(|&node| points[node]));
    if points.iter().all(Option::is_none) {
        for (node, at) in by_geography(scenario, &members, spacing) {
            points[node] = Some(floor.take_near(at));
        }
    }
    grow_from_placed(neighbours, hubs, spacing, &mut floor, points);

    let islands = islands(neighbours, &members, points);
    let mut shelves = Shelves::below(points, islands.iter().map(|island| island.nodes.len()).sum(), spacing);
    for island in islands {
        let shape: Vec<Point> =
            stress::spread(&island.edges).iter().map(|&at| at * (TRUNK * spacing)).collect();
        let shift = shelves.make_room(&shape);
        for (node, at) in island.nodes.into_iter().zip(shape) {
            points[node] = Some(floor.take_near(at + shift));
        }
    }
}

/// Those with a latitude and longitude, as on a map with north up.
fn by_geography(scenario: &Scenario, members: &[usize], spacing: f64) -> Vec<(usize, Point)> {
    let place =
        |&node: &usize| Some((node, Point::new(scenario.nodes[node].lon?, -scenario.nodes[node].lat?)));
    let (nodes, degrees): (Vec<usize>, Vec<Point>) = members.iter().filter_map(place).unzip();
    let middle = Point::mean(degrees.iter().copied());
    let narrowing = middle.y.to_radians().cos();
    let flat: Vec<Point> =
        degrees.iter().map(|at| Point::new((at.x - middle.x) * narrowing, at.y - middle.y)).collect();
    let Some(gap) = usual_gap(&flat) else { return Vec::new() };
    nodes.into_iter().zip(flat.into_iter().map(|at| at * (spacing / gap))).collect()
}

/// Puts each node that is linked to the drawing beside its neighbours there.
fn grow_from_placed(
    neighbours: &[Vec<usize>],
    hubs: &[Option<usize>],
    spacing: f64,
    floor: &mut Floor,
    points: &mut [Option<Point>],
) {
    let middle = Point::mean(points.iter().flatten().copied());
    let mut queue: VecDeque<usize> = (0..points.len()).filter(|&node| points[node].is_some()).collect();
    while let Some(from) = queue.pop_front() {
        for &node in &neighbours[from] {
            if points[node].is_none() && hubs[node].is_none() {
                let known: Vec<Point> = neighbours[node].iter().filter_map(|&other| points[other]).collect();
                let among = Point::mean(known.iter().copied());
                let outwards = if known.len() == 1 { spacing } else { 0.0 };
                points[node] =
                    Some(floor.take_near(among + Point::polar(outwards, (among - middle).angle())));
                queue.push_back(node);
            }
        }
    }
}

/// A connected group of unplaced nodes. `edges` holds positions in `nodes`.
struct Island {
    nodes: Vec<usize>,
    edges: Vec<Vec<usize>>,
}

/// Largest first.
fn islands(neighbours: &[Vec<usize>], members: &[usize], points: &[Option<Point>]) -> Vec<Island> {
    let mut waiting = vec![false; points.len()];
    members.iter().for_each(|&node| waiting[node] = points[node].is_none());
    let mut local = vec![None; points.len()];
    let mut islands = Vec::new();
    for &first in members {
        if !std::mem::take(&mut waiting[first]) {
            continue;
        }
        let mut nodes = vec![first];
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            local[node] = Some(next);
            nodes.extend(neighbours[node].iter().filter(|&&other| std::mem::take(&mut waiting[other])));
            next += 1;
        }
        let edges_of = |&node: &usize| neighbours[node].iter().filter_map(|&other| local[other]).collect();
        islands.push(Island { edges: nodes.iter().map(edges_of).collect(), nodes });
    }
    islands.sort_by_key(|island| std::cmp::Reverse(island.nodes.len()));
    islands
}

/// Sets islands side by side in rows, under whatever is drawn already.
struct Shelves {
    left: f64,
    right: f64,
    next: Point,
    bottom: f64,
    gap: f64,
}

impl Shelves {
    fn below(points: &[Option<Point>], nodes: usize, spacing: f64) -> Self {
        let gap = 1.25 * spacing;
        let drawn = corners(points.iter().flatten().copied());
        let next = drawn.map_or(Point::default(), |(low, high)| Point::new(low.x, high.y + gap));
        Self { left: next.x, right: next.x + 1.5 * gap * (nodes as f64).sqrt(), next, bottom: next.y, gap }
    }

    /// The shift that takes this shape to its place.
    fn make_room(&mut self, shape: &[Point]) -> Point {
        let (low, high) = corners(shape.iter().copied()).unwrap_or_default();
        let size = high - low;
        if self.next.x > self.left && self.next.x + size.x > self.right {
            self.next = Point::new(self.left, self.bottom + self.gap);
        }
        let shift = self.next - low;
        self.bottom = self.bottom.max(self.next.y + size.y);
        self.next.x += size.x + self.gap;
        shift
    }
}
