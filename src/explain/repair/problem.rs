//! A scenario with no plan, and where its reasons point.

use crate::network::{Network, NodeId};
use crate::plan::{Limit, Reason};
use crate::scenario::{Kind, Scenario};

pub(in crate::explain) struct Problem<'a> {
    pub scenario: &'a Scenario,
    pub network: &'a Network,
    pub reasons: &'a [Reason],
}

impl Problem<'_> {
    /// Whether a pool or a route is missing, which no loosened limit makes up for.
    pub(super) fn lacks_a_part(&self) -> bool {
        self.reasons.iter().any(|reason| reason.limits.is_empty())
    }

    pub(super) fn blamed(&self) -> impl Iterator<Item = &Limit> {
        self.reasons.iter().flat_map(|reason| &reason.limits)
    }

    pub(super) fn neighbours(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.network.nodes[node].arcs.iter().map(|&arc| self.network.arcs[arc].to)
    }

    pub(super) fn is_switch(&self, node: NodeId) -> bool {
        self.network.nodes[node].kind == Kind::Switch
    }

    pub(super) fn switches(&self) -> impl Iterator<Item = NodeId> {
        self.network.nodes.indices().filter(|&node| self.is_switch(node))
    }

    /// The switch that a node hangs from.
    pub(super) fn switch_of(&self, node: NodeId) -> Option<NodeId> {
        self.neighbours(node).find(|&other| self.is_switch(other))
    }

    pub(super) fn rus_of(&self, reason: &Reason) -> impl Iterator<Item = NodeId> {
        reason.rus.iter().filter_map(|ru| self.network.node_named(ru))
    }
}

/// Each once, in order of first mention.
pub(super) fn distinct(nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
    let mut seen = rustc_hash::FxHashSet::default();
    nodes.into_iter().filter(|&node| seen.insert(node)).collect()
}
