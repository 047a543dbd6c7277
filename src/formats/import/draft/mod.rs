//! A network between its files and its scenario.

mod drawing;

use rustc_hash::{FxHashMap, FxHashSet};

use super::geo::Spot;
use super::notes::{Fallible, quoted, too_many_nodes};
use crate::scenario::{Kind, Link, MOST_NODES, Node, Scenario};

/// The middle of the paper's range of lengths.
pub(super) fn usual_km(a: Kind, b: Kind) -> f64 {
    let (shortest, longest) = Link::usual_km(a, b);
    (shortest + longest) / 2.0
}

/// A scenario in the making, with the real place of each node that has one.
#[derive(Default)]
pub(super) struct Draft {
    pub scenario: Scenario,
    pub spots: Vec<Option<Spot>>,
}

impl Draft {
    pub fn add(&mut self, node: Node, spot: Option<Spot>) -> Fallible<usize> {
        if self.spots.len() == MOST_NODES {
            return Err(too_many_nodes());
        }
        self.scenario.nodes.push(node);
        self.spots.push(spot);
        Ok(self.spots.len() - 1)
    }

    pub fn km_between(&self, a: usize, b: usize) -> Option<f64> {
        self.spots[a]?.km_to(self.spots[b]?)
    }

    pub fn name(&self, node: usize) -> String {
        quoted(&self.scenario.nodes[node].id)
    }
}

/// Hands out ids that no node has yet.
#[derive(Default)]
pub(super) struct Ids {
    taken: FxHashSet<String>,
    last_number: FxHashMap<String, usize>,
}

impl Ids {
    /// A cluster's name counts as taken, since it stands for the node at the end of an RU's link.
    pub fn beside(scenario: &Scenario) -> Self {
        let names = scenario.nodes.iter().flat_map(|node| [Some(&node.id), node.cluster.as_ref()]);
        Self { taken: names.flatten().cloned().collect(), last_number: FxHashMap::default() }
    }

    /// False if a node has it already.
    pub fn take(&mut self, id: &str) -> bool {
        self.taken.insert(id.into())
    }

    /// `wanted` if it is free, or else `wanted-2`, `wanted-3` and so on.
    pub fn like(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_owned();
        while !self.taken.insert(id.clone()) {
            let number = self.last_number.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            id = format!("{wanted}-{number}");
        }
        id
    }
}
