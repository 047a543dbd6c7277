//! Lines as a graph: the points at which they end, are cut, or are joined to something.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::super::super::geo::{Nearest, Spot, apart};
use super::line::Line;

/// Ends this near are the same point, written twice.
pub(super) const TOUCH_KM: f64 = 0.0005;
/// A search for what is near by fibre gives up here, which keeps the time linear on any input.
const MOST_REACHED: usize = 1000;

pub(super) struct Vertex {
    pub spot: Spot,
    pub node: Option<usize>,
    /// It stays a junction, though only one line may pass it.
    pub is_kept: bool,
    /// The way from here to its node, which each line that comes here goes too.
    pub lead_km: f64,
    /// Each line that it is on, and how far along.
    pub on: Vec<(usize, f64)>,
    pub joins: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// The two are one point.
    Same,
    /// This line goes on to the other vertex.
    Extends(usize),
    /// A link of its own, from a node that cannot be on the line.
    Spur,
}

pub(super) struct Join {
    pub ends: [usize; 2],
    pub km: f64,
    pub purpose: Purpose,
}

#[derive(Default)]
pub(super) struct Mesh {
    pub lines: Vec<Line>,
    /// For each line, the vertices on it in order, each after its distance from the start.
    pub stops: Vec<Vec<(f64, usize)>>,
    pub vertices: Vec<Vertex>,
    pub joins: Vec<Join>,
}

/// For some vertices, the km to each from where a search began.
pub(super) type Reach = FxHashMap<usize, f64>;

impl Mesh {
    /// With a vertex wherever ends touch, and without the lines that have no length or repeat another.
    pub fn of(lines: Vec<Line>) -> Self {
        let ends: Vec<Spot> =
            lines.iter().flat_map(|line| [line.at(0.0), line.at(line.drawn_km())]).collect();
        let nearest: Nearest = ends.iter().copied().enumerate().collect();
        let (mut mesh, mut vertex_of) = (Self::default(), vec![usize::MAX; ends.len()]);
        for (end, spot) in ends.iter().enumerate() {
            if vertex_of[end] == usize::MAX {
                let vertex = mesh.add_vertex(*spot);
                for other in nearest.all_within(*spot, TOUCH_KM).chain([end]) {
                    vertex_of[other] = vertex_of[other].min(vertex);
                }
            }
        }
        let mut known = FxHashMap::<_, usize>::default();
        for (line, ends) in lines.into_iter().zip(vertex_of.chunks_exact(2)) {
            let (from, to, km) = (ends[0], ends[1], line.drawn_km());
            let index = mesh.lines.len();
            let middle = |line: &Line| line.at(line.drawn_km() / 2.0).in_space();
            let key = (from.min(to), from.max(to), (km * 1000.0).round() as u64);
            let is_repeat = |twin: &Line| {
                apart(middle(twin), middle(&line)) < TOUCH_KM
                    && twin.edge.is_like(&line.edge)
                    && twin.edge.km.zip(line.edge.km).is_none_or(|(a, b)| (a - b).abs() < TOUCH_KM)
            };
            if from == to && km < 4.0 * TOUCH_KM
                || known.get(&key).is_some_and(|twin| is_repeat(&mesh.lines[*twin]))
            {
                continue;
            }
            known.insert(key, index);
            mesh.vertices[from].on.push((index, 0.0));
            mesh.vertices[to].on.push((index, km));
            mesh.stops.push(vec![(0.0, from), (km, to)]);
            mesh.lines.push(line);
        }
        mesh
    }

    pub fn add_vertex(&mut self, spot: Spot) -> usize {
        self.vertices.push(Vertex {
            spot,
            node: None,
            is_kept: false,
            lead_km: 0.0,
            on: Vec::new(),
            joins: Vec::new(),
        });
        self.vertices.len() - 1
    }

    fn next_stop(&self, line: usize, along: f64) -> usize {
        self.stops[line].partition_point(|(km, _)| *km < along).clamp(1, self.stops[line].len() - 1)
    }

    /// The stops before and after a point of a line.
    pub fn stops_round(&self, line: usize, along: f64) -> [(f64, usize); 2] {
        let next = self.next_stop(line, along);
        [self.stops[line][next - 1], self.stops[line][next]]
    }

    pub fn cut(&mut self, line: usize, along: f64) -> usize {
        let (vertex, next) = (self.add_vertex(self.lines[line].at(along)), self.next_stop(line, along));
        self.vertices[vertex].on.push((line, along));
        self.stops[line].insert(next, (along, vertex));
        vertex
    }

    pub fn join(&mut self, ends: [usize; 2], km: f64, purpose: Purpose) {
        ends.into_iter().for_each(|end| self.vertices[end].joins.push(self.joins.len()));
        self.joins.push(Join { ends, km, purpose });
    }

    /// The vertices one step from this one, each with the step's km.
    pub fn neighbours(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> {
        let by_lines = self.vertices[vertex].on.iter().flat_map(move |&(line, along)| {
            let stops = &self.stops[line];
            let at = stops.partition_point(|(km, _)| *km < along);
            let beside =
                [at.checked_sub(1), Some(at + 1)].into_iter().flatten().filter_map(|at| stops.get(at));
            beside.map(move |(km, other)| (*other, (km - along).abs()))
        });
        let joins = self.vertices[vertex].joins.iter().map(|join| &self.joins[*join]);
        by_lines.chain(joins.map(move |join| (join.ends[usize::from(join.ends[0] == vertex)], join.km)))
    }

    /// How many ways lead from it, counted up to three.
    pub fn degree(&self, vertex: usize) -> usize {
        self.neighbours(vertex).take(3).count()
    }

    /// What lies within this many km of a vertex, along the lines and their joins.
    pub fn reach(&self, start: usize, km: f64) -> Reach {
        let (mut reach, mut queue) = (Reach::default(), BinaryHeap::from([Reverse((0u64, start))]));
        while let Some(Reverse((bits, vertex))) = queue.pop().filter(|_| reach.len() < MOST_REACHED) {
            let here = f64::from_bits(bits);
            if here <= km && !reach.contains_key(&vertex) {
                reach.insert(vertex, here);
                let onward = self.neighbours(vertex).take(MOST_REACHED);
                queue.extend(onward.map(|(next, step)| Reverse(((here + step).to_bits(), next))));
            }
        }
        reach
    }
}
