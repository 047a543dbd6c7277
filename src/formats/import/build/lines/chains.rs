//! Folds the mesh into links: each chain of pieces from one node, fork or end to the next.

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::super::super::geo::{Spot, apart, to_the_metre};
use super::super::edges::Edge;
use super::mesh::{Mesh, Purpose};
use crate::scenario::Assumption;
use crate::words::figure;

/// A link that takes more than this to reach what it joins is there by our guess.
const SURE_GAP_KM: f64 = 0.05;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum End {
    Node(usize),
    Junction(usize),
}

/// A stretch of a line between two stops, or a join.
struct Piece {
    /// Each stands for all the vertices that are the same point.
    ends: [usize; 2],
    edge: Edge,
    /// Its line, and the km along that at which it starts and ends.
    stretch: Option<(usize, [f64; 2])>,
    /// The part of its length that no line was drawn for.
    added_km: f64,
    is_spur: bool,
}

/// Pieces in order, each with whether it is walked backwards.
type Chain = VecDeque<(usize, bool)>;

struct Folder<'a> {
    mesh: &'a Mesh,
    pieces: Vec<Piece>,
    /// For each vertex, its node, whether it must stay, and the pieces that end at it.
    points: Vec<(Option<usize>, bool, Vec<usize>)>,
}

/// The places of the junctions, and the links.
pub(super) fn fold(mesh: &Mesh, within_km: f64) -> (Vec<Spot>, Vec<([End; 2], Edge)>) {
    let folder = Folder::of(mesh);
    let (mut junctions, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut end_at = |vertex: usize| match folder.points[vertex].0 {
        Some(node) => End::Node(node),
        None => End::Junction(*numbers.entry(vertex).or_insert_with(|| {
            junctions.push(mesh.vertices[vertex].spot);
            junctions.len() - 1
        })),
    };
    let chains = folder.chains();
    let whole: Vec<([End; 2], Edge)> =
        chains.iter().map(|chain| (folder.ends(chain).map(&mut end_at), folder.edge(chain))).collect();
    let pair = |[a, b]: [End; 2]| (a.min(b), a.max(b));
    let mut shortest = FxHashMap::default();
    for (index, (ends, edge)) in whole.iter().enumerate() {
        let known = shortest.entry(pair(*ends)).or_insert(index);
        *known = if edge.km < whole[*known].1.km { index } else { *known };
    }

    // Two nodes have one link at most, so a ring or a second route keeps its way by junctions of its own.
    let mut links = Vec::new();
    for (chain, (ends, edge)) in chains.iter().zip(&whole) {
        let middle = |chain| folder.spot(chain, 0.5).in_space();
        let is_ring = ends[0] == ends[1];
        let other = if is_ring {
            folder.spot(chain, 0.0).in_space()
        } else {
            middle(&chains[shortest[&pair(*ends)]])
        };
        let parts: u8 = if apart(middle(chain), other) <= 2.0 * within_km {
            1
        } else if is_ring {
            3
        } else {
            2
        };
        let mut from = ends[0];
        for part in 1..=parts {
            let to = if part == parts { ends[1] } else { End::Junction(junctions.len()) };
            junctions.extend((part < parts).then(|| folder.spot(chain, f64::from(part) / f64::from(parts))));
            let mut edge = edge.part(1.0 / f64::from(parts));
            let is_whole_line = parts == 1 && chain.len() == 1 && folder.is_whole_line(chain[0].0);
            if !is_whole_line {
                (edge.km, edge.rest.extra_us) = (edge.km.map(to_the_metre), edge.rest.extra_us.map(figure));
            }
            links.push(([std::mem::replace(&mut from, to), to], edge));
        }
    }
    (junctions, links)
}

impl<'a> Folder<'a> {
    fn of(mesh: &'a Mesh) -> Self {
        let mut same = UnionFind::<usize>::new(mesh.vertices.len());
        let is_between_nodes = |ends: [usize; 2]| ends.iter().all(|end| mesh.vertices[*end].node.is_some());
        for join in
            mesh.joins.iter().filter(|join| join.purpose == Purpose::Same && !is_between_nodes(join.ends))
        {
            same.union(join.ends[0], join.ends[1]);
        }
        let mut pieces = Vec::new();
        for (index, (line, stops)) in mesh.lines.iter().zip(&mesh.stops).enumerate() {
            for step in stops.windows(2) {
                let [(from, a), (to, b)] = [step[0], step[1]];
                let mut edge =
                    line.edge.part(if stops.len() == 2 { 1.0 } else { (to - from) / line.drawn_km() });
                // A stated length is the cable's own, and needs nothing added.
                let added_km = mesh.vertices[a].lead_km + mesh.vertices[b].lead_km;
                edge.km = edge.km.map(|km| if edge.is_measured { km + added_km } else { km });
                pieces.push(Piece {
                    ends: [a, b],
                    edge,
                    stretch: Some((index, [from, to])),
                    added_km,
                    is_spur: false,
                });
            }
        }
        for join in &mesh.joins {
            let edge = match join.purpose {
                Purpose::Same => continue,
                Purpose::Extends(line) => mesh.lines[line].edge.part(0.0),
                Purpose::Spur => Edge { is_measured: true, ..Edge::default() },
            };
            let edge = Edge { km: Some(if edge.is_measured { join.km } else { 0.0 }), ..edge };
            pieces.push(Piece {
                ends: join.ends,
                edge,
                stretch: None,
                added_km: join.km,
                is_spur: join.purpose == Purpose::Spur,
            });
        }

        let mut points = vec![(None, false, Vec::new()); mesh.vertices.len()];
        for (index, vertex) in mesh.vertices.iter().enumerate() {
            let (node, is_kept, _) = &mut points[same.find(index)];
            (*node, *is_kept) = (node.or(vertex.node), *is_kept || vertex.is_kept);
        }
        for (index, piece) in pieces.iter_mut().enumerate() {
            piece.ends = piece.ends.map(|end| same.find(end));
            piece.ends.into_iter().for_each(|end| points[end].2.push(index));
        }
        Self { mesh, pieces, points }
    }

    /// The piece by which a chain goes on through a vertex, if nothing there ends it.
    fn onward(&self, vertex: usize, from: usize) -> Option<usize> {
        let (None, false, pieces) = &self.points[vertex] else { return None };
        let &[a, b] = &pieces[..] else { return None };
        let [one, other] = [a, b].map(|piece| &self.pieces[piece]);
        (one.edge.is_like(&other.edge) && !one.is_spur && !other.is_spur).then_some(if a == from {
            b
        } else {
            a
        })
    }

    /// In the order, and the direction, of their first lines.
    fn chains(&self) -> Vec<Chain> {
        let (mut chains, mut is_taken) = (Vec::new(), vec![false; self.pieces.len()]);
        for first in 0..self.pieces.len() {
            if std::mem::replace(&mut is_taken[first], true) {
                continue;
            }
            let mut chain = Chain::from([(first, false)]);
            for side in [1, 0] {
                let (mut piece, mut vertex) = (first, self.pieces[first].ends[side]);
                while let Some(next) = self.onward(vertex, piece).filter(|next| !is_taken[*next]) {
                    let far = usize::from(self.pieces[next].ends[0] == vertex);
                    (is_taken[next], piece, vertex) = (true, next, self.pieces[next].ends[far]);
                    if side == 1 {
                        chain.push_back((next, far != side))
                    } else {
                        chain.push_front((next, far != side))
                    }
                }
            }
            chains.push(chain);
        }
        chains
    }

    fn ends(&self, chain: &Chain) -> [usize; 2] {
        let end = |(piece, is_backwards): (usize, bool), is_last: bool| {
            self.pieces[piece].ends[usize::from(is_backwards != is_last)]
        };
        [end(chain[0], false), end(chain[chain.len() - 1], true)]
    }

    fn is_whole_line(&self, piece: usize) -> bool {
        self.pieces[piece].stretch.is_some_and(|(line, _)| self.mesh.stops[line].len() == 2)
    }

    fn edge(&self, chain: &Chain) -> Edge {
        let pieces = || chain.iter().map(|(piece, _)| &self.pieces[*piece]);
        let sum = |figure: fn(&Edge) -> Option<f64>| {
            pieces().filter_map(|piece| figure(&piece.edge)).reduce(|a, b| a + b)
        };
        let mut edge = self.pieces[chain[0].0].edge.clone();
        (edge.km, edge.rest.extra_us) = (sum(|edge| edge.km), sum(|edge| edge.rest.extra_us));
        let risks: std::collections::BTreeSet<_> =
            pieces().flat_map(|piece| &piece.edge.rest.risks).collect();
        edge.rest.risks = risks.into_iter().cloned().collect();
        edge.is_measured = pieces().all(|piece| piece.edge.is_measured);
        edge.rest.assumed = pieces().flat_map(|piece| &piece.edge.rest.assumed).copied().collect();
        if pieces().any(|piece| piece.is_spur || piece.added_km > SURE_GAP_KM) {
            edge.rest.assumed.extend([Assumption::Link, Assumption::Km]);
        }
        edge
    }

    /// The place at this share of the chain's drawn length.
    fn spot(&self, chain: &Chain, share: f64) -> Spot {
        let stretches = || {
            chain
                .iter()
                .filter_map(|(piece, is_backwards)| Some((self.pieces[*piece].stretch?, *is_backwards)))
        };
        let mut left = share * stretches().map(|((_, [from, to]), _)| to - from).sum::<f64>();
        for ((line, [from, to]), is_backwards) in stretches() {
            if left <= to - from {
                return self.mesh.lines[line].at(if is_backwards { to - left } else { from + left });
            }
            left -= to - from;
        }
        self.mesh.vertices[self.ends(chain)[1]].spot
    }
}
