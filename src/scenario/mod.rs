//! What the user describes: nodes, links and profiles. A scenario may be half drawn;
//! [`Scenario::faults`] says what keeps it from being planned.

mod assumed;
pub(crate) mod edit;
mod fault;
mod generate;
pub(crate) mod json;
mod latency_model;
pub(crate) mod layout;
mod physics;
mod profile;
mod read;
mod survival;
#[cfg(test)]
mod tests;
mod validate;
mod wording;
mod write;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

pub(crate) use assumed::{Assumed, Assumption};
use fault::MOST_FAULTS;
pub(crate) use fault::Place;
pub use fault::{Fault, Faults};
pub(crate) use generate::{EXAMPLES, Example, Irregular, Recipe, Topology};
pub(crate) use latency_model::LatencyModel;
pub(crate) use physics::Physics;
pub(crate) use profile::*;
pub(crate) use survival::{Hazard, MOST_ROUTES};
pub(crate) use wording::{did_you_mean, quoted};
pub(crate) use write::tidy_json;

/// The scenario format that this release writes.
pub(crate) const VERSION: u32 = 1;

/// The limits on every input: its size, also once unpacked, its nodes, and how deeply it nests.
pub(crate) const MOST_BYTES: usize = 64 << 20;
pub(crate) const MOST_NODES: usize = 20_000;
pub(crate) const MOST_LEVELS: usize = 128;

/// A network to plan, as its file describes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub(crate) version: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) name: String,
    pub(crate) nodes: Vec<Node>,
    pub(crate) links: Vec<Link>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) physics: PhysicsPatch,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) profiles: BTreeMap<String, ProfilePatch>,
    /// For a cluster's name, the id of the pool that must run its DUs.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) pins: BTreeMap<String, String>,
    /// A flow may take any of its first so many routes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) routes: Option<u32>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) survive: BTreeSet<Hazard>,
    /// The clusters that need not survive.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) unprotected: BTreeSet<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) latency_model: LatencyModel,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            version: VERSION,
            name: String::new(),
            nodes: Vec::new(),
            links: Vec::new(),
            physics: PhysicsPatch::default(),
            profiles: BTreeMap::new(),
            pins: BTreeMap::new(),
            routes: None,
            survive: BTreeSet::new(),
            unprotected: BTreeSet::new(),
            latency_model: LatencyModel::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Switch,
    Pool,
    Ru,
    Dc,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Node {
    pub id: String,
    pub kind: Kind,
    /// What people call the site. Unlike an id, it may be repeated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Pools only, in processing units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub capacity: Option<f64>,
    /// Pools only: what is paid if the pool is in use.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// Pools only: no DU or CU may run here.
    #[serde(default, skip_serializing_if = "is_default")]
    pub forbidden: bool,
    /// RUs only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cluster: Option<String>,
    /// RUs only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub profile: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lat: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lon: Option<f64>,
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    pub assumed: Assumed,
}

impl Node {
    pub fn new(id: impl Into<String>, kind: Kind) -> Self {
        Self {
            id: id.into(),
            kind,
            name: None,
            capacity: None,
            cost: None,
            forbidden: false,
            cluster: None,
            profile: None,
            x: None,
            y: None,
            lat: None,
            lon: None,
            assumed: Assumed::new(),
        }
    }

    pub fn pool(id: impl Into<String>, capacity: f64) -> Self {
        Self { capacity: Some(capacity), ..Self::new(id, Kind::Pool) }
    }

    /// What a map calls it: its name, or else its id.
    pub fn label(&self) -> &str {
        self.name.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or(&self.id)
    }

    /// A pool's `cost`, which is 1 unless it says otherwise.
    pub fn resolved_cost(&self) -> f64 {
        self.cost.unwrap_or(1.0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Medium {
    #[default]
    Fibre,
    Wireless,
}

impl Medium {
    pub const ALL: [Self; 2] = [Self::Fibre, Self::Wireless];

    pub fn name(self) -> &'static str {
        ["fibre", "wireless"][self as usize]
    }
}

/// The rates of an E-band radio, in O-RAN WG9's packet-switched architecture.
pub(crate) const E_BAND_GBPS: [f64; 4] = [3.2, 12.8, 25.6, 51.2];

/// A full-duplex link, with `gbps` in each direction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Link {
    pub a: String,
    pub b: String,
    pub km: f64,
    pub gbps: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub medium: Medium,
    /// In place of that of its medium.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub us_per_km: Option<f64>,
    /// The delay of its modems or transponders.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extra_us: Option<f64>,
    /// Its rate in a fade.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub faded_gbps: Option<f64>,
    /// Links that share one of these names, such as a duct's, are cut together.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub risks: Vec<String>,
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    pub assumed: Assumed,
}

impl Link {
    pub fn new(a: impl Into<String>, b: impl Into<String>, km: f64, gbps: f64) -> Self {
        let (a, b) = (a.into(), b.into());
        Self {
            a,
            b,
            km,
            gbps,
            medium: Medium::Fibre,
            us_per_km: None,
            extra_us: None,
            faded_gbps: None,
            risks: Vec::new(),
            assumed: Assumed::new(),
        }
    }

    /// The paper's rate for a link between nodes of these kinds.
    pub fn usual_gbps(a: Kind, b: Kind) -> f64 {
        match (a, b) {
            (Kind::Ru, _) | (_, Kind::Ru) => 25.0,
            (Kind::Switch, Kind::Switch) => 100.0,
            _ => 400.0,
        }
    }

    /// The paper's shortest and longest length for a link between nodes of these kinds.
    pub fn usual_km(a: Kind, b: Kind) -> (f64, f64) {
        match (a, b) {
            (Kind::Dc, _) | (_, Kind::Dc) => (10.0, 15.0),
            (Kind::Switch, Kind::Switch) => (1.0, 3.0),
            _ => (0.2, 0.5),
        }
    }
}

impl Scenario {
    /// The sentence that goes with any answer, for as long as something is assumed.
    pub(crate) fn caveat(&self) -> Option<String> {
        let nodes = self.nodes.iter().map(|node| &node.assumed);
        let summary = assumed::summary(nodes.chain(self.links.iter().map(|link| &link.assumed)))?;
        Some(format!("This answer rests on assumptions: {summary}."))
    }

    /// Whether the cheapest plan may be another than the one with the fewest pools.
    pub(crate) fn costs_differ(&self) -> bool {
        let mut costs = self.nodes.iter().filter(|node| node.kind == Kind::Pool).map(Node::resolved_cost);
        costs.next().is_some_and(|first| first == 0.0 || costs.any(|cost| cost != first))
    }

    /// Each node's cluster name, in the order of `nodes`; `None` for all but RUs.
    pub(crate) fn cluster_names(&self) -> Vec<Option<&str>> {
        let mut first_neighbour = rustc_hash::FxHashMap::default();
        for link in &self.links {
            first_neighbour.entry(&link.a).or_insert(&link.b);
            first_neighbour.entry(&link.b).or_insert(&link.a);
        }
        self.nodes
            .iter()
            .map(|node| {
                let by_link = first_neighbour.get(&node.id).copied();
                let name = node.cluster.as_ref().or(by_link).unwrap_or(&node.id);
                (node.kind == Kind::Ru).then_some(name.as_str())
            })
            .collect()
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
