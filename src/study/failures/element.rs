//! The things that can fail, and the scenario that is left without one.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::network::{Failure, Network, Outage};
use crate::plan::Evaluation;
use crate::scenario::{Kind, Link, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ElementKind {
    Trunk,
    DcLink,
    Switch,
    Pool,
    Dc,
    PoolLink,
    RuLink,
    /// Every link with one name among its `risks`.
    Duct,
    Fade,
}

impl ElementKind {
    pub fn name(self) -> &'static str {
        ["trunk", "DC link", "switch", "pool", "DC", "pool link", "RU link", "duct", "fade"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Element {
    /// A link's two ends, a node's id or a duct's name. The fade has none.
    #[serde(rename = "element")]
    pub ids: Vec<String>,
    pub kind: ElementKind,
}

impl Element {
    /// Every link, duct and switch, every pool in use, each DC if there are several, and any fade.
    pub fn all(scenario: &Scenario, network: &Network, evaluation: &Evaluation) -> Vec<Self> {
        let one = |id: &str, kind| Self { ids: vec![id.to_owned()], kind };
        let links = network.arcs.iter().step_by(2).map(|arc| {
            let (a, b) = (&network.nodes[arc.from], &network.nodes[arc.to]);
            let kind = match (a.kind, b.kind) {
                (Kind::Dc, _) | (_, Kind::Dc) => ElementKind::DcLink,
                (Kind::Ru, _) | (_, Kind::Ru) => ElementKind::RuLink,
                (Kind::Pool, _) | (_, Kind::Pool) => ElementKind::PoolLink,
                _ => ElementKind::Trunk,
            };
            Self { ids: vec![a.id.clone(), b.id.clone()], kind }
        });
        let (access, shared): (Vec<Self>, Vec<Self>) =
            links.partition(|link| matches!(link.kind, ElementKind::RuLink | ElementKind::PoolLink));
        let switches = network
            .nodes
            .iter()
            .filter(|node| node.kind == Kind::Switch)
            .map(|node| one(&node.id, ElementKind::Switch));
        let pools = evaluation.pools_in_use().map(|pool| one(network.pool_name(pool), ElementKind::Pool));
        let dcs = (network.dcs.iter().filter(|_| network.dcs.len() > 1))
            .map(|&dc| one(&network.nodes[dc].id, ElementKind::Dc));
        let ducts: BTreeSet<&String> = scenario.links.iter().flat_map(|link| &link.risks).collect();
        let ducts = ducts.into_iter().map(|name| one(name, ElementKind::Duct));
        let fade = scenario
            .links
            .iter()
            .any(|link| link.faded_gbps.is_some())
            .then_some(Self { ids: Vec::new(), kind: ElementKind::Fade });
        shared
            .into_iter()
            .chain(switches)
            .chain(pools)
            .chain(dcs)
            .chain(ducts)
            .chain(fade)
            .chain(access)
            .collect()
    }

    /// Such as "trunk s1 – s2".
    pub fn name(&self) -> String {
        match self.kind {
            ElementKind::Fade => "the fading links' full rate".into(),
            _ => format!("{} {}", self.kind.name(), self.ids.join(" – ")),
        }
    }

    pub fn cuts(&self, link: &Link) -> bool {
        match self.kind {
            ElementKind::Fade => false,
            ElementKind::Duct => self.ids.iter().any(|name| link.risks.contains(name)),
            _ => self.ids.iter().all(|id| *id == link.a || *id == link.b),
        }
    }

    /// Positions in the scenario's `links`.
    pub fn cut_links(&self, scenario: &Scenario) -> Vec<usize> {
        (0..scenario.links.len()).filter(|&link| self.cuts(&scenario.links[link])).collect()
    }

    pub(super) fn outage(&self, scenario: &Scenario, network: &Network) -> Outage {
        let pool = self.ids.first().and_then(|id| network.pool_named(id));
        match (self.kind, pool) {
            (ElementKind::Pool, Some(pool)) => Outage::new(Failure::Pool(pool), Vec::new()),
            (ElementKind::Fade, _) => Outage::new(Failure::Fade, Vec::new()),
            _ => Outage::new(Failure::Risk(self.name()), self.cut_links(scenario)),
        }
    }

    /// The scenario after this has failed, with nothing more to survive. A failed node stays, with no
    /// links, so that a plan that names it can still be checked. Clusters stay as they were.
    pub fn removed_from(&self, scenario: &Scenario) -> Scenario {
        let mut left =
            Scenario { survive: BTreeSet::new(), unprotected: BTreeSet::new(), ..scenario.clone() };
        for (node, cluster) in left.nodes.iter_mut().zip(scenario.cluster_names()) {
            node.cluster = cluster.map(str::to_owned);
        }
        left.links.retain(|link| !self.cuts(link));
        for link in left.links.iter_mut().filter(|_| self.kind == ElementKind::Fade) {
            link.gbps = link.faded_gbps.unwrap_or(link.gbps);
        }
        left
    }
}
