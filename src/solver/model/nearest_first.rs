//! Nodes in order of their least possible latency from one node.
//!
//! This is a lazy Dijkstra search: petgraph's cannot stop at a radius or after so many pools.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Model;
use crate::network::{ArcId, NodeId};
use crate::scenario::{Direction, Kind};

pub(super) struct NearestFirst<'m> {
    model: &'m Model,
    origins: Vec<NodeId>,
    frames: f64,
    /// `Up` for flows that leave the origin, `Down` for those that come to it.
    direction: Direction,
    through_pools: bool,
    /// Latencies are not negative, so their bits sort as they do.
    frontier: BinaryHeap<Reverse<(u64, NodeId)>>,
    settled: FxHashSet<NodeId>,
}

impl<'m> NearestFirst<'m> {
    /// For a flow of `frames` that leaves `origin`.
    pub fn from(model: &'m Model, origin: NodeId, frames: f64) -> Self {
        Self {
            model,
            origins: vec![origin],
            frames,
            direction: Direction::Up,
            through_pools: false,
            frontier: BinaryHeap::from([Reverse((0, origin))]),
            settled: FxHashSet::default(),
        }
    }

    /// For a demand's way between a pool and any DC, on which its CU's pool may act as a relay.
    pub fn from_dc(model: &'m Model, frames: f64, demand: Direction) -> Self {
        Self::from_ends(model, model.network.dcs.iter().map(|&dc| (dc, 0.0)), frames, demand)
    }

    /// The same, where the way may end at any of `ends`, in order, for what that end adds.
    pub fn from_ends(
        model: &'m Model,
        ends: impl Iterator<Item = (NodeId, f64)>,
        frames: f64,
        demand: Direction,
    ) -> Self {
        let (_, direction) = demand.orient(Direction::Up, Direction::Down);
        let (origins, frontier) =
            ends.map(|(end, added_us)| (end, Reverse((added_us.to_bits(), end)))).unzip();
        Self {
            model,
            origins,
            frames,
            direction,
            through_pools: true,
            frontier,
            settled: FxHashSet::default(),
        }
    }

    fn step_us(&self, arc: ArcId) -> f64 {
        let (arc, _) = self.direction.orient(arc, arc.reversed());
        self.model.arc_data[arc.index()].alone_us(self.frames)
    }
}

impl Iterator for NearestFirst<'_> {
    type Item = (NodeId, f64);

    fn next(&mut self) -> Option<Self::Item> {
        let network = &self.model.network;
        loop {
            let Reverse((bits, node)) = self.frontier.pop()?;
            if !self.settled.insert(node) {
                continue;
            }
            let (site, latency_us) = (&network.nodes[node], f64::from_bits(bits));
            self.model.work.spend(20 + 8 * site.arcs.len());
            let relays = site.kind == Kind::Switch || (self.through_pools && site.kind == Kind::Pool);
            let leads_on = relays || self.origins.binary_search(&node).is_ok();
            for &arc in site.arcs.iter().filter(|_| leads_on) {
                let next = network.arcs[arc].to;
                if network.nodes[next].kind != Kind::Ru && !self.settled.contains(&next) {
                    self.frontier.push(Reverse(((latency_us + self.step_us(arc)).to_bits(), next)));
                }
            }
            return Some((node, latency_us));
        }
    }
}
