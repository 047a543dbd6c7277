//! Routes, found when first asked for: the first, the next few, and the first that a cut leaves.
//!
//! A link weighs its whole metres, and one part in 2^16 of a metre for being a link, so that a tie
//! in length goes to fewer links. A route then walks from its source, always to the earliest node
//! that lies on a shortest way, which is the remaining tie rule. One more vertex, joined to every DC at
//! no length, stands for "any DC".

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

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

/// A source and a target.
type Vertices = (NodeIndex, NodeIndex);
/// The routes found so far around one cut.
pub(super) type Detours = RefCell<FxHashMap<Vertices, Option<Vec<ArcId>>>>;
/// Says which edges a search may take. It must treat both directions of a link alike.
trait Usable: Fn(&EdgeReference<Step>) -> bool + Copy {}
impl<F: Fn(&EdgeReference<Step>) -> bool + Copy> Usable for F {}

type Distances = FxHashMap<NodeIndex, u64>;
/// An edge's weight, and its arc unless it touches "any DC".
type Step = (u64, Option<ArcId>);

#[derive(Clone, Debug)]
pub(super) struct Routes {
    /// Every node, with the arcs of all but the leaves: a leaf's one link is no choice.
    graph: DiGraph<Kind, Step>,
    any_dc: NodeIndex,
    table: RefCell<Table>,
    /// The first few routes between two vertices.
    ranked: RefCell<FxHashMap<Vertices, Vec<Vec<ArcId>>>>,
    nodes_searched: Cell<u64>,
}

#[derive(Clone, Debug, Default)]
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
        Self {
            graph,
            any_dc,
            table: RefCell::default(),
            ranked: RefCell::default(),
            nodes_searched: Cell::default(),
        }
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
    fn search(&self, source: NodeIndex, target: NodeIndex, usable: impl Usable) -> Distances {
        let leads_on = |edge: EdgeReference<Step>| {
            (self.forwards(edge.source(), target) || edge.target() == self.any_dc) && usable(&edge)
        };
        let graph = EdgeFiltered::from_fn(&self.graph, leads_on);
        let found = dijkstra(&graph, target, Some(source), |edge| edge.weight().0);
        self.nodes_searched.set(self.nodes_searched.get() + found.len() as u64);
        // Beyond the source, the search stopped with distances that may still shrink.
        let reach = found.get(&source).copied().unwrap_or(u64::MAX);
        found.into_iter().filter(|&(_, distance)| distance <= reach).collect()
    }

    /// The edges from `source` down the distances to `target`.
    fn walk(
        &self,
        (source, target): Vertices,
        distances: &Distances,
        usable: impl Usable,
    ) -> Option<Vec<EdgeReference<'_, Step>>> {
        let (mut here, mut edges) = (source, Vec::new());
        while here != target {
            let left = *distances.get(&here)?;
            let step = (self.graph.edges(here))
                .filter(|edge| (here == self.any_dc || self.forwards(edge.target(), target)) && usable(edge))
                .filter(|edge| {
                    distances.get(&edge.target()).is_some_and(|rest| rest + edge.weight().0 == left)
                })
                .min_by_key(EdgeRef::target)?;
            edges.push(step);
            here = step.target();
        }
        Some(edges)
    }

    fn first(&self, (source, target): Vertices) -> Option<Vec<EdgeReference<'_, Step>>> {
        let table = &mut *self.table.borrow_mut();
        if table.size > MOST_DISTANCES {
            *table = Table::default();
        }
        let distances = table.to_target.entry(target).or_default();
        if !distances.contains_key(&source) {
            table.size -= distances.len();
            *distances = self.search(source, target, |_: &EdgeReference<Step>| true);
            table.size += distances.len();
        }
        self.walk((source, target), distances, |_: &EdgeReference<Step>| true)
    }

    fn first_among(&self, ends: Vertices, usable: impl Usable) -> Option<Vec<EdgeReference<'_, Step>>> {
        self.walk(ends, &self.search(ends.0, ends.1, usable), usable)
    }

    /// The first `count` loop-free routes, by Yen's algorithm.
    fn first_few(&self, ends: Vertices, count: usize) -> Vec<Vec<ArcId>> {
        let mut found: Vec<_> = self.first(ends).into_iter().collect();
        // Each candidate's weight and vertices, which is the order of routes.
        let mut candidates = BTreeSet::<(u64, Vec<NodeIndex>)>::new();
        while let Some(last) = found.last().filter(|_| found.len() < count) {
            for (at, spur) in last.iter().map(EdgeRef::source).enumerate() {
                if ends.1 == self.any_dc && self.graph[spur] == Kind::Dc {
                    continue;
                }
                let root = &last[..at];
                let taken: Vec<NodeIndex> = found
                    .iter()
                    .filter(|route| route.starts_with(root))
                    .map(|route| route[at].target())
                    .collect();
                let usable = |edge: &EdgeReference<Step>| {
                    [(edge.source(), edge.target()), (edge.target(), edge.source())].iter().all(|&(a, b)| {
                        root.iter().all(|step| step.source() != a) && !(a == spur && taken.contains(&b))
                    })
                };
                if let Some(rest) = self.first_among((spur, ends.1), usable) {
                    let edges = || root.iter().chain(&rest);
                    let vertices = [ends.0].into_iter().chain(edges().map(EdgeRef::target));
                    candidates.insert((edges().map(|edge| edge.weight().0).sum(), vertices.collect()));
                }
            }
            let Some((_, next)) = candidates.pop_first() else { break };
            found.push(
                next.windows(2)
                    .filter_map(|pair| self.graph.edges_connecting(pair[0], pair[1]).next())
                    .collect(),
            );
        }
        found.into_iter().map(arcs_of).collect()
    }
}

fn arcs_of(edges: Vec<EdgeReference<Step>>) -> Vec<ArcId> {
    edges.into_iter().filter_map(|edge| edge.weight().1).collect()
}

/// A leg without the one link of a leaf at either end.
struct Trimmed {
    first: Option<ArcId>,
    /// `None` where no route is left to find.
    middle: Option<Vertices>,
    last: Option<ArcId>,
}

impl Trimmed {
    fn around(&self, middle: &[ArcId]) -> Vec<ArcId> {
        self.first.iter().chain(middle).chain(&self.last).copied().collect()
    }
}

impl Network {
    /// The nodes visited so far in finding routes, for those who count their work.
    pub fn route_search_steps(&self) -> u64 {
        self.routes.nodes_searched.get()
    }

    /// `None` where a leaf's link leads nowhere.
    fn trim(&self, Leg { source, target }: Leg) -> Option<Trimmed> {
        let direct = |first| Some(Trimmed { first, middle: None, last: None });
        if source == target {
            return direct(None);
        }
        let leaf_arc = |end| if let End::Node(node) = end { only_arc(&self.nodes[node]) } else { None };
        let is = |node: NodeId, end| {
            end == End::Node(node) || (end == End::AnyDc && self.nodes[node].kind == Kind::Dc)
        };
        let (first, last) = (leaf_arc(source), leaf_arc(target).map(ArcId::reversed));
        if let Some(only) = first
            .into_iter()
            .chain(last)
            .find(|&arc| is(self.arcs[arc].from, source) && is(self.arcs[arc].to, target))
        {
            return direct(Some(only));
        }
        let inner = |end, beyond_leaf: Option<NodeId>| match (beyond_leaf, end) {
            (Some(node), _) => (self.nodes[node].kind == Kind::Switch).then(|| vertex(node)),
            (None, End::Node(node)) => Some(vertex(node)),
            (None, End::AnyDc) => Some(self.routes.any_dc),
        };
        let from = inner(source, first.map(|arc| self.arcs[arc].to))?;
        let to = inner(target, last.map(|arc| self.arcs[arc].from))?;
        Some(Trimmed { first, middle: (from != to).then_some((from, to)), last })
    }

    /// The arcs of the first route, or `None` where there is none. It is empty if the ends are one.
    pub fn route(&self, leg: Leg) -> Option<Vec<ArcId>> {
        let trimmed = self.trim(leg)?;
        let middle = trimmed.middle.map_or(Some(Vec::new()), |ends| self.routes.first(ends).map(arcs_of))?;
        Some(trimmed.around(&middle))
    }

    /// The routes that a flow may take, the first first.
    pub fn allowed_routes(&self, leg: Leg) -> Vec<Vec<ArcId>> {
        let Some(trimmed @ Trimmed { middle: Some(ends), .. }) =
            self.trim(leg).filter(|_| self.route_choices > 1)
        else {
            return self.route(leg).into_iter().collect();
        };
        let mut ranked = self.routes.ranked.borrow_mut();
        let middles = ranked.entry(ends).or_insert_with(|| self.routes.first_few(ends, self.route_choices));
        middles.iter().map(|middle| trimmed.around(middle)).collect()
    }

    /// The allowed route of this rank, counted from 0; the first if there are not so many.
    pub fn ranked_route(&self, leg: Leg, rank: u8) -> Option<Vec<ArcId>> {
        let other = (rank > 0).then(|| self.allowed_routes(leg).into_iter().nth(rank.into())).flatten();
        other.or_else(|| self.route(leg))
    }

    /// The first route with no arc that is cut. `detours` remembers the answers for these cuts.
    pub(super) fn route_around(
        &self,
        is_cut: impl Fn(ArcId) -> bool,
        detours: &Detours,
        leg: Leg,
    ) -> Option<Vec<ArcId>> {
        let is_whole = |route: &[ArcId]| !route.iter().any(|&arc| is_cut(arc));
        let first = self.route(leg)?;
        if is_whole(&first) {
            return Some(first);
        }
        let trimmed = self.trim(leg).filter(|trimmed| is_whole(&trimmed.around(&[])))?;
        let whole = |edge: &EdgeReference<Step>| edge.weight().1.is_none_or(|arc| !is_cut(arc));
        let (ends, mut detours) = (trimmed.middle?, detours.borrow_mut());
        let middle = detours.entry(ends).or_insert_with(|| self.routes.first_among(ends, whole).map(arcs_of));
        Some(trimmed.around(middle.as_ref()?))
    }
}
