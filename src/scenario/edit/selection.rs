//! The nodes and links that an edit is about.

use std::collections::BTreeSet;

use crate::scenario::{Scenario, layout};

/// Indices into a scenario's `nodes` and `links`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Selection {
    pub nodes: BTreeSet<usize>,
    pub links: BTreeSet<usize>,
}

impl Selection {
    pub fn of_nodes(nodes: impl IntoIterator<Item = usize>) -> Self {
        Self { nodes: nodes.into_iter().collect(), links: BTreeSet::new() }
    }

    pub fn node(node: usize) -> Self {
        Self::of_nodes([node])
    }

    pub fn link(link: usize) -> Self {
        Self { nodes: BTreeSet::new(), links: BTreeSet::from([link]) }
    }

    pub fn all(scenario: &Scenario) -> Self {
        Self { nodes: (0..scenario.nodes.len()).collect(), links: (0..scenario.links.len()).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.links.is_empty()
    }

    /// With the RUs, pools and DC that sit round the selected nodes, so that a site moves as one.
    pub fn with_satellites(&self, scenario: &Scenario) -> Self {
        let mut wider = self.clone();
        let hubs = layout::hubs(scenario);
        wider
            .nodes
            .extend((0..hubs.len()).filter(|&node| hubs[node].is_some_and(|hub| self.nodes.contains(&hub))));
        wider
    }
}
