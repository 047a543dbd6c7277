//! Shortest routes, found when first asked for.
//!
//! A link weighs its whole metres, and one part in 2^16 of a metre for being a link, so that a tie
//! in length goes to fewer links. A route then walks from its source, always to the earliest node
//! that lies on a shortest way, which is the remaining tie rule.

use std::cell::{Cell, RefCell};

use index_vec::IndexVec;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use rustc_hash::FxHashMap;

use super::{Arc, ArcId, Network, NodeId, Site};
use crate::scenario::Kind;

/// Distances kept before the table starts afresh; about 100 MB.
const MOST_DISTANCES: usize = 4_000_000;

type Distances = FxHashMap<NodeIndex, u64>;

#[derive(Debug)]
pub(super) struct Routes {
    /// Every node, with the arcs of all but the leaves: a leaf's one link is no choice.
    graph: DiGraph<Kind, (u64, ArcId)>,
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
        [arc] if site.kind != Kind::Switch => Some(arc),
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
                let metres = (arc.km * 1000.0 + 0.5) as u64;
                graph.add_edge(vertex(arc.from), vertex(arc.to), (metres << 16 | 1, id));
            }
        }
        Self { graph, table: RefCell::default(), nodes_searched: Cell::default() }
    }

    fn forwards(&self, node: NodeIndex, target: NodeIndex) -> bool {
        node == target || self.graph[node] == Kind::Switch
    }

    /// The distances to `target` of `source` and all that is as near. Links are symmetric, so the
    /// search runs outward from the target.
    fn search(&self, source: NodeIndex, target: NodeIndex) -> Distances {
        let usable = |edge: EdgeReference<(u64, ArcId)>| self.forwards(edge.source(), target);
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
                .filter(|edge| self.forwards(edge.target(), target))
                .filter(|edge| {
                    distances.get(&edge.target()).is_some_and(|rest| rest + edge.weight().0 == left)
                })
                .min_by_key(EdgeRef::target)?;
            route.push(step.weight().1);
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

    /// The arcs that a flow takes from `source` to `target`, or `None` where there is no route.
    pub fn route(&self, source: NodeId, target: NodeId) -> Option<Vec<ArcId>> {
        let mut route = Vec::new();
        if source == target {
            return Some(route);
        }
        let is_switch = |node: NodeId| self.nodes[node].kind == Kind::Switch;
        let (mut from, mut to) = (source, target);
        if let Some(first) = only_arc(&self.nodes[source]) {
            route.push(first);
            from = self.arcs[first].to;
            if from == target {
                return Some(route);
            }
            is_switch(from).then_some(())?;
        }
        let last = only_arc(&self.nodes[target]).map(ArcId::reversed);
        if let Some(last) = last {
            to = self.arcs[last].from;
            (to == source || is_switch(to)).then_some(())?;
        }
        if from != to {
            self.routes.walk(vertex(from), vertex(to), &mut route)?;
        }
        route.extend(last);
        Some(route)
    }
}
