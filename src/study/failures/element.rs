//! The things that can fail, and the scenario that is left without one.

use serde::{Deserialize, Serialize};

use crate::network::Network;
use crate::plan::Evaluation;
use crate::scenario::{Kind, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ElementKind {
    Trunk,
    DcLink,
    Switch,
    Pool,
    Dc,
}

impl ElementKind {
    pub fn name(self) -> &'static str {
        ["trunk", "DC link", "switch", "pool", "DC"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Element {
    /// A link's two ends, or one node's id.
    #[serde(rename = "element")]
    pub ids: Vec<String>,
    pub kind: ElementKind,
}

impl Element {
    /// Every trunk, DC link and switch, every pool in use, and each DC if there are several.
    pub fn all(network: &Network, evaluation: &Evaluation) -> Vec<Self> {
        let links = network.arcs.iter().step_by(2).filter_map(|arc| {
            let (a, b) = (&network.nodes[arc.from], &network.nodes[arc.to]);
            let kind = match (a.kind, b.kind) {
                (Kind::Switch, Kind::Switch) => ElementKind::Trunk,
                (Kind::Dc, _) | (_, Kind::Dc) => ElementKind::DcLink,
                _ => return None,
            };
            Some(Self { ids: vec![a.id.clone(), b.id.clone()], kind })
        });
        let switches = (network.nodes.iter().filter(|node| node.kind == Kind::Switch))
            .map(|node| Self { ids: vec![node.id.clone()], kind: ElementKind::Switch });
        let pools = (network.pools.indices().filter(|&pool| evaluation.pool_use[pool].in_use()))
            .map(|pool| Self { ids: vec![network.pool_name(pool).to_owned()], kind: ElementKind::Pool });
        let dcs = (network.dcs.iter().filter(|_| network.dcs.len() > 1))
            .map(|&dc| Self { ids: vec![network.nodes[dc].id.clone()], kind: ElementKind::Dc });
        links.chain(switches).chain(pools).chain(dcs).collect()
    }

    /// Such as "trunk s1 – s2".
    pub fn name(&self) -> String {
        format!("{} {}", self.kind.name(), self.ids.join(" – "))
    }

    /// The scenario after this has failed. A failed node stays, with no links, so that a plan that
    /// names it can still be checked. Clusters stay as they were.
    pub fn removed_from(&self, scenario: &Scenario) -> Scenario {
        let mut left = scenario.clone();
        for (node, cluster) in left.nodes.iter_mut().zip(scenario.cluster_names()) {
            node.cluster = cluster.map(str::to_owned);
        }
        left.links.retain(|link| !self.ids.iter().all(|id| *id == link.a || *id == link.b));
        left
    }
}
