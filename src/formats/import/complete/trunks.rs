//! A draft's links as a graph. A draft may lack RUs, pools and DCs, so it has no `Network` yet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::scenario::{Kind, Link, Scenario};

pub(super) struct Trunks<'a> {
    pub scenario: &'a Scenario,
    /// For each node, its neighbours and the links to them.
    pub neighbours: Vec<Vec<(usize, &'a Link)>>,
}

/// How a switch is reached from its nearest source.
#[derive(Clone, Copy)]
pub(super) struct Way<'a> {
    pub cost: f64,
    pub source: usize,
    /// The node before it, and the link from there.
    pub last: Option<(usize, &'a Link)>,
}

pub(super) type Spread<'a> = Vec<Option<Way<'a>>>;

impl<'a> Trunks<'a> {
    pub fn of(scenario: &'a Scenario) -> Self {
        let index: FxHashMap<&String, usize> = scenario.nodes.iter().map(|node| &node.id).zip(0..).collect();
        let mut neighbours = vec![Vec::new(); scenario.nodes.len()];
        for link in &scenario.links {
            if let (Some(&a), Some(&b)) = (index.get(&link.a), index.get(&link.b)) {
                neighbours[a].push((b, link));
                neighbours[b].push((a, link));
            }
        }
        Self { scenario, neighbours }
    }

    pub fn is(&self, node: usize, kind: Kind) -> bool {
        self.scenario.nodes[node].kind == kind
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = usize> {
        (0..self.neighbours.len()).filter(move |node| self.is(*node, kind))
    }

    /// Each link between two switches, once, after its ends.
    pub fn between_switches(&self) -> impl Iterator<Item = ([usize; 2], &'a Link)> {
        self.of_kind(Kind::Switch).flat_map(move |a| {
            let onward = self.neighbours[a].iter().filter(move |(b, _)| *b > a && self.is(*b, Kind::Switch));
            onward.map(move |(b, link)| ([a, *b], *link))
        })
    }

    /// How many nodes of this kind hang from each node.
    pub fn attached(&self, kind: Kind) -> Vec<usize> {
        let count =
            |others: &Vec<(usize, _)>| others.iter().filter(|(other, _)| self.is(*other, kind)).count();
        self.neighbours.iter().map(count).collect()
    }

    /// The cheapest way from any of the sources to each switch.
    pub fn spread(
        &self,
        sources: impl IntoIterator<Item = usize>,
        cost: &impl Fn(&Link) -> f64,
    ) -> Spread<'a> {
        let mut spread = vec![None; self.neighbours.len()];
        self.spread_further(&mut spread, sources, cost);
        spread
    }

    /// Adds sources, which take over the switches that are nearer to them than to any other.
    pub fn spread_further(
        &self,
        spread: &mut Spread<'a>,
        sources: impl IntoIterator<Item = usize>,
        cost: &impl Fn(&Link) -> f64,
    ) {
        let mut queue = BinaryHeap::new();
        for source in sources {
            spread[source] = Some(Way { cost: 0.0, source, last: None });
            queue.push(Reverse((0, source)));
        }
        while let Some(Reverse((bits, node))) = queue.pop() {
            let Some(way) = spread[node].filter(|way| way.cost.to_bits() == bits) else { continue };
            for &(next, link) in self.neighbours[node].iter().filter(|(next, _)| self.is(*next, Kind::Switch))
            {
                let cost = way.cost + cost(link).max(0.0);
                if spread[next].is_none_or(|known| cost < known.cost) {
                    spread[next] = Some(Way { cost, source: way.source, last: Some((node, link)) });
                    queue.push(Reverse((cost.to_bits(), next)));
                }
            }
        }
    }

    /// Each switch's part, numbered from the largest. Only switches forward, so a DC or a pool joins no parts.
    pub fn parts(&self) -> Vec<Option<usize>> {
        let mut sets = UnionFind::<usize>::new(self.neighbours.len());
        self.between_switches().for_each(|([a, b], _)| _ = sets.union(a, b));
        let mut sizes = vec![0; self.neighbours.len()];
        self.of_kind(Kind::Switch).for_each(|switch| sizes[sets.find(switch)] += 1);
        let mut roots: Vec<usize> = (0..sizes.len()).filter(|root| sizes[*root] > 0).collect();
        roots.sort_by_key(|root| Reverse(sizes[*root]));
        let numbers: FxHashMap<usize, usize> = roots.into_iter().zip(0..).collect();
        (0..sizes.len()).map(|node| numbers.get(&sets.find(node)).copied()).collect()
    }
}
