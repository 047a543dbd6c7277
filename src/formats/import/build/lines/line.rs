//! One drawn line, and the search for the lines near a place.

use rstar::{AABB, PointDistance, RTree, RTreeObject};

use super::super::super::geo::{self, Spot, apart};
use super::super::edges::Edge;
use crate::scenario::Medium;

/// A straight stretch is searched in steps, since its chord runs under the ground.
const STEP_KM: f64 = 2.0;
const MOST_STEPS: f64 = 16.0;

pub(crate) struct Line {
    path: Vec<Spot>,
    /// The km from its start to each point.
    along: Vec<f64>,
    pub edge: Edge,
    /// False for a radio hop, and for a link of which only the ends are known.
    can_be_cut: bool,
}

impl Line {
    pub fn new(path: Vec<Spot>, edge: Edge, is_drawn: bool) -> Self {
        let mut along = vec![0.0];
        path.windows(2).for_each(|step| along.push(along[along.len() - 1] + geo::path_km(step)));
        Self { can_be_cut: is_drawn && edge.rest.medium == Medium::Fibre, path, along, edge }
    }

    pub fn drawn_km(&self) -> f64 {
        self.along[self.along.len() - 1]
    }

    /// The place this many km from its start.
    pub fn at(&self, km: f64) -> Spot {
        let next = self.along.partition_point(|along| *along <= km).clamp(1, self.path.len() - 1);
        let span = self.along[next] - self.along[next - 1];
        let share = if span > 0.0 { (km - self.along[next - 1]) / span } else { 1.0 };
        self.path[next - 1].towards(self.path[next], share)
    }

    fn segments(&self, line: usize) -> Vec<Segment> {
        let segment = |along: [f64; 2]| Segment { ends: along.map(|km| self.at(km).in_space()), along, line };
        if !self.can_be_cut {
            return vec![segment([0.0; 2]), segment([self.drawn_km(); 2])];
        }
        let steps = self.along.windows(2).flat_map(|stretch| {
            let count = ((stretch[1] - stretch[0]) / STEP_KM).ceil().clamp(1.0, MOST_STEPS);
            let km = move |step: u8| stretch[0] + (stretch[1] - stretch[0]) * f64::from(step) / count;
            (0..count as u8).map(move |step| [km(step), km(step + 1)])
        });
        steps.map(segment).collect()
    }
}

struct Segment {
    ends: [[f64; 3]; 2],
    along: [f64; 2],
    line: usize,
}

impl Segment {
    /// The share of the way at which it comes nearest to the point, and how near.
    fn approach(&self, point: [f64; 3]) -> (f64, f64) {
        let [a, b] = self.ends;
        let towards =
            |to: [f64; 3]| (0..3).map(|axis| (to[axis] - a[axis]) * (b[axis] - a[axis])).sum::<f64>();
        let share = if towards(b) > 0.0 { (towards(point) / towards(b)).clamp(0.0, 1.0) } else { 0.0 };
        (share, apart(point, [0, 1, 2].map(|axis| a[axis] + share * (b[axis] - a[axis]))))
    }
}

impl RTreeObject for Segment {
    type Envelope = AABB<[f64; 3]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.ends[0], self.ends[1])
    }
}

impl PointDistance for Segment {
    fn distance_2(&self, point: &[f64; 3]) -> f64 {
        self.approach(*point).1.powi(2)
    }
}

/// Where a line comes near a place.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub line: usize,
    pub along: f64,
    pub gap_km: f64,
}

pub(super) struct LineSearch(RTree<Segment>);

impl LineSearch {
    pub fn of(lines: &[Line]) -> Self {
        Self(RTree::bulk_load(lines.iter().zip(0..).flat_map(|(line, index)| line.segments(index)).collect()))
    }

    /// The nearest first. A line is met once for each of its segments.
    pub fn around(&self, spot: Spot, km: f64) -> impl Iterator<Item = Approach> {
        let point = spot.in_space();
        let approaches = self.0.nearest_neighbor_iter(point).map(move |segment| {
            let ((share, gap_km), [from, to]) = (segment.approach(point), segment.along);
            Approach { line: segment.line, along: from + share * (to - from), gap_km }
        });
        approaches.take_while(move |approach| approach.gap_km <= km)
    }
}
