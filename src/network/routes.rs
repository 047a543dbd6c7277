//! Shortest routes, found when first asked for.
//!
//! A link weighs its whole metres, and one part in 2^16 of a metre for being a link, so that a tie
//! in length goes to fewer links. A route then walks from its source, always to the earliest node
//! that lies on a shortest way, which is the remaining tie rule. One more vertex, joined to every DC at
//! no length, stands for "any DC".

use std::cell::{Cell, RefCell};

use index_vec::IndexVec;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Arc, ArcId, Network, NodeId, Site};
use crate::scenario::{Direction, Kind};

/// Distances kept before the table starts afresh; about 100 MB.
const MOST_DISTANCES: usize = 4_000_000;

/// Where a flow starts or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum End {
    Node(NodeId),
    AnyDc,
}

/// A flow's source and target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Leg {
    pub source: End,
    pub target: End,
}

impl Leg {
    /// Fronthaul or midhaul, from its end nearer the RU and its end nearer the DC.
    pub fn between(ru_side: NodeId, dc_side: NodeId, direction: Direction) -> Self {
        let (source, target) = direction.orient(End::Node(ru_side), End::Node(dc_side));
        Self { source, target }
    }

    /// The backhaul of a CU that runs at `pool`.
    pub fn backhaul(pool: NodeId, direction: Direction) -> Self {
        let (source, target) = direction.orient(End::Node(pool), End::AnyDc);
        Self { source, target }
    }
}

type Distances = FxHashMap<NodeIndex, u64>;
/// An edge's weight, and its arc unless it touches "any DC".
type Step = (u64, Option<ArcId>);

#[derive(Debug)]
pub(super) struct Routes {
    /// Every node, with the arcs of all but the leaves: a leaf's one link is no choice.
    graph: DiGraph<Kind, Step>,
    any_dc: NodeIndex,
    table: RefCell<Table>,
    nodes_searched: Cell<u64>,
}

#[derive(Debug, Default)]
struct Table {
    /// For each target, the distances to it, as far out as any source so far.
    to_target: FxHashMap<NodeIndex, Distances>,
    size: usize,
}

fn only_arc(site: &Site) -> Option<ArcId> {
    match site.arcs[..] {
        [arc] if matches!(site.kind, Kind::Ru | Kind::Pool) => Some(arc),
        _ => None,
    }
}

fn vertex(node: NodeId) -> NodeIndex {
    NodeIndex::new(node.index())
}

impl Routes {
    pub fn new(nodes: &IndexVec<NodeId, Site>, arcs: &IndexVec<ArcId, Arc>) -> Self {
        let mut graph = DiGraph::with_capacity(nodes.len(), arcs.len());
        for site in nodes {
            graph.add_node(site.kind);
        }
        for (id, arc) in arcs.iter_enumerated() {
            if only_arc(&nodes[arc.from]).is_none() && only_arc(&nodes[arc.to]).is_none() {
                graph.add_edge(vertex(arc.from), vertex(arc.to), (arc.metres << 16 | 1, Some(id)));
            }
        }
        let any_dc = graph.add_node(Kind::Dc);
        for dc in nodes.indices().filter(|&node| nodes[node].kind == Kind::Dc) {
            graph.add_edge(vertex(dc), any_dc, (0, None));
            graph.add_edge(any_dc, vertex(dc), (0, None));
        }
        Self { graph, any_dc, table: RefCell::default(), nodes_searched: Cell::default() }
    }

    /// Whether a route to `target` may pass `node`, or end there.
    fn forwards(&self, node: NodeIndex, target: NodeIndex) -> bool {
        match self.graph[node] {
            Kind::Switch => true,
            Kind::Dc if target == self.any_dc => true,
            _ => node == target,
        }
    }

    /// The distances to `target` of `source` and all that is as near. Links are symmetric, so the
    /// search runs outward from the target.
    fn search(&self, source: NodeIndex, target: NodeIndex) -> Distances {
        let usable =
            |edge: EdgeReference<Step>| self.forwards(edge.source(), target) || edge.target() == self.any_dc;
        let graph = EdgeFiltered::from_fn(&self.graph, usable);
        let found = dijkstra(&graph, target, Some(source), |edge| edge.weight().0);
        self.nodes_searched.set(self.nodes_searched.get() + found.len() as u64);
        // Beyond the source, the search stopped with distances that may still shrink.
        let reach = found.get(&source).copied().unwrap_or(u64::MAX);
        found.into_iter().filter(|&(_, distance)| distance <= reach).collect()
    }

    fn walk(&self, source: NodeIndex, target: NodeIndex, route: &mut Vec<ArcId>) -> Option<()> {
        let table = &mut *self.table.borrow_mut();
        if table.size > MOST_DISTANCES {
            *table = Table::default();
        }
        let distances = table.to_target.entry(target).or_default();
        if !distances.contains_key(&source) {
            table.size -= distances.len();
            *distances = self.search(source, target);
            table.size += distances.len();
        }
        let mut here = source;
        while here != target {
            let left = *distances.get(&here)?;
            let step = (self.graph.edges(here))
                .filter(|edge| here == self.any_dc || self.forwards(edge.target(), target))
                .filter(|edge| {
                    distances.get(&edge.target()).is_some_and(|rest| rest + edge.weight().0 == left)
                })
                .min_by_key(EdgeRef::target)?;
            route.extend(step.weight().1);
            here = step.target();
        }
        Some(())
    }
}

impl Network {
    /// The nodes visited so far in finding routes, for those who count their work.
    pub fn route_search_steps(&self) -> u64 {
        self.routes.nodes_searched.get()
    }

    /// The arcs of the first route, or `None` where there is none. It is empty if the ends are one.
    pub fn route(&self, Leg { source, target }: Leg) -> Option<Vec<ArcId>> {
        let mut route = Vec::new();
        if source == target {
            return Some(route);
        }
        let leaf_arc = |end| if let End::Node(node) = end { only_arc(&self.nodes[node]) } else { None };
        let is = |node: NodeId, end| {
            end == End::Node(node) || (end == End::AnyDc && self.nodes[node].kind == Kind::Dc)
        };
        let is_switch = |node: NodeId| self.nodes[node].kind == Kind::Switch;
        let (mut from, mut to) = (source, target);
        if let Some(first) = leaf_arc(source) {
            route.push(first);
            let next = self.arcs[first].to;
            if is(next, target) {
                return Some(route);
            }
            from = is_switch(next).then_some(End::Node(next))?;
        }
        let last = leaf_arc(target).map(ArcId::reversed);
        if let Some(last) = last {
            let before = self.arcs[last].from;
            if is(before, source) {
                return Some(vec![last]);
            }
            to = is_switch(before).then_some(End::Node(before))?;
        }
        let [from, to] =
            [from, to].map(|end| if let End::Node(node) = end { vertex(node) } else { self.routes.any_dc });
        if from != to {
            self.routes.walk(from, to, &mut route)?;
        }
        route.extend(last);
        Some(route)
    }
}
