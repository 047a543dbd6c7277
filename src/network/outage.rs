//! The network after one failure: which links are cut or slowed, which pools are down, and which RUs
//! are cut off. Ids stay as they are, so a plan needs no translation.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use index_vec::{IndexVec, define_index_type};
use petgraph::unionfind::UnionFind;
use serde::{Deserialize, Serialize};

use super::routes::{Detours, Leg};
use super::{Arc, ArcId, Network, NodeId, PoolId, RuId};
use crate::scenario::{Hazard, Kind, Scenario, quoted};

define_index_type! {
    /// A position in [`Network::outages`].
    pub(crate) struct OutageId = u32;
}

/// What fails.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Failure {
    /// A position in the scenario's `links`.
    Link(usize),
    /// Every link with this name among its `risks`.
    Risk(String),
    Pool(PoolId),
    Fade,
}

#[derive(Clone, Debug)]
pub(crate) struct Outage {
    pub failure: Failure,
    /// Positions in the scenario's `links`, rising.
    pub cut_links: Vec<usize>,
    losses: OnceCell<Losses>,
    detours: Detours,
}

/// What an outage takes away, whatever the plan. Each list rises.
#[derive(Clone, Debug, Default)]
pub(crate) struct Losses {
    /// The pool that failed, or those that had a route to a DC and now have none.
    pub down: Vec<PoolId>,
    /// The RUs that reach no pool with a route to a DC.
    pub cut_off: Vec<RuId>,
}

impl Outage {
    pub fn new(failure: Failure, mut cut_links: Vec<usize>) -> Self {
        cut_links.sort_unstable();
        cut_links.dedup();
        Self { failure, cut_links, losses: OnceCell::new(), detours: Detours::default() }
    }

    /// The failures of one kind: those that a plan must survive if `survive` names it.
    pub fn all_of(hazard: Hazard, network: &Network, scenario: &Scenario) -> Vec<Self> {
        match hazard {
            Hazard::Links => {
                let is_trunk = |&link: &usize| {
                    let Arc { from, to, .. } = network.arcs[2 * link];
                    let kinds = [from, to].map(|node| network.nodes[node].kind);
                    matches!(kinds, [Kind::Switch, Kind::Switch | Kind::Dc] | [Kind::Dc, Kind::Switch])
                };
                let mut risks = BTreeMap::<&String, Vec<usize>>::new();
                for (index, link) in scenario.links.iter().enumerate() {
                    link.risks.iter().for_each(|name| risks.entry(name).or_default().push(index));
                }
                let trunks = (0..scenario.links.len()).filter(is_trunk);
                (trunks.map(|link| Self::new(Failure::Link(link), vec![link])))
                    .chain(
                        risks.into_iter().map(|(name, links)| Self::new(Failure::Risk(name.clone()), links)),
                    )
                    .collect()
            }
            Hazard::Pools => {
                network.pools.indices().map(|pool| Self::new(Failure::Pool(pool), Vec::new())).collect()
            }
            Hazard::Fades => vec![Self::new(Failure::Fade, Vec::new())],
        }
    }

    pub fn cuts(&self, arc: ArcId) -> bool {
        self.cut_links.binary_search(&arc.link()).is_ok()
    }

    /// Whether the route is still whole.
    pub fn spares(&self, route: &[ArcId]) -> bool {
        !route.iter().any(|&arc| self.cuts(arc))
    }

    /// The arc as it runs in this outage.
    pub fn arc(&self, network: &Network, id: ArcId) -> Arc {
        let arc = network.arcs[id];
        if self.failure != Failure::Fade {
            return arc;
        }
        Arc { gbps: arc.faded_gbps, frame_us: network.physics.sending_us(1.0, arc.faded_gbps), ..arc }
    }

    /// The arcs that are cut or slowed.
    pub fn harmed_arcs(&self, network: &Network) -> Vec<ArcId> {
        match self.failure {
            Failure::Fade => network
                .arcs
                .indices()
                .filter(|&id| network.arcs[id].faded_gbps != network.arcs[id].gbps)
                .collect(),
            _ => self.cut_links.iter().flat_map(|&link| [2 * link, 2 * link + 1].map(ArcId::new)).collect(),
        }
    }

    pub fn losses(&self, network: &Network) -> &Losses {
        self.losses.get_or_init(|| match self.failure {
            Failure::Pool(pool) => Losses { down: vec![pool], cut_off: Vec::new() },
            Failure::Fade => Losses::default(),
            Failure::Link(_) | Failure::Risk(_) => {
                let before = network.served.get_or_init(|| served(network, |_| false));
                let after = served(network, |arc| self.cuts(arc));
                let is_down =
                    |&pool: &PoolId| before[network.pools[pool].node] && !after[network.pools[pool].node];
                Losses {
                    down: network.pools.indices().filter(is_down).collect(),
                    cut_off: network.rus.indices().filter(|&ru| !after[network.rus[ru].node]).collect(),
                }
            }
        })
    }

    /// The failure as a sentence names it after "after".
    pub fn describe(&self, network: &Network) -> String {
        match &self.failure {
            &Failure::Link(link) => {
                let Arc { from, to, .. } = network.arcs[2 * link];
                format!("the cut of the link from `{}` to `{}`", network.nodes[from].id, network.nodes[to].id)
            }
            Failure::Risk(name) => format!("the cut of {}", quoted(name)),
            &Failure::Pool(pool) => format!("the loss of pool `{}`", network.pool_name(pool)),
            Failure::Fade => "the fade".into(),
        }
    }
}

impl Network {
    /// The first route that the outage leaves.
    pub fn route_after(&self, outage: &Outage, leg: Leg) -> Option<Vec<ArcId>> {
        self.route_around(|arc| outage.cuts(arc), &outage.detours, leg)
    }
}

/// For each pool, whether it has a route to a DC; for each RU, whether it has one to such a pool.
fn served(network: &Network, is_cut: impl Fn(ArcId) -> bool) -> IndexVec<NodeId, bool> {
    let kind = |node: NodeId| network.nodes[node].kind;
    let whole =
        || network.arcs.iter_enumerated().filter(|&(id, _)| !is_cut(id)).map(|(_, arc)| (arc.from, arc.to));
    // Only switches forward, so any other node stays a part by itself.
    let mut parts = UnionFind::<u32>::new(network.nodes.len());
    for (from, to) in
        whole().filter(|&(from, to)| from < to && kind(from) == Kind::Switch && kind(to) == Kind::Switch)
    {
        parts.union(from.raw(), to.raw());
    }
    let part = parts.into_labeling();
    let mut served: IndexVec<NodeId, bool> = network.nodes.iter().map(|node| node.kind == Kind::Dc).collect();
    for (server, client) in [(Kind::Dc, Kind::Pool), (Kind::Pool, Kind::Ru)] {
        let mut leads_there: Vec<bool> =
            network.nodes.indices().map(|node| served[node] && kind(node) == server).collect();
        for (_, to) in
            whole().filter(|&(from, to)| served[from] && kind(from) == server && kind(to) == Kind::Switch)
        {
            leads_there[part[to.index()] as usize] = true;
        }
        for (from, _) in
            whole().filter(|&(from, to)| kind(from) == client && leads_there[part[to.index()] as usize])
        {
            served[from] = true;
        }
    }
    served
}
