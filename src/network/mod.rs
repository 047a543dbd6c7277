//! The checked, indexed form of a scenario, with its table of routes.

mod outage;
#[cfg(test)]
mod route_tests;
mod routes;

use std::cell::OnceCell;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use crate::scenario::{DEFAULT_PROFILE, Faults, Hazard, Kind, LatencyModel, Physics, Profile, Scenario};
pub(crate) use outage::{Failure, Outage, OutageId};
use routes::Routes;
pub(crate) use routes::{End, Leg};

/// How far a load, rate or latency may pass its limit and still count as within it.
pub(crate) const SLACK: f64 = 1e-6;

define_index_type! {
    /// A position in the scenario's `nodes`.
    pub(crate) struct NodeId = u32;
}
define_index_type! {
    /// One direction of a link: link `i` of the scenario is arc `2i` from `a` and `2i + 1` from `b`.
    pub(crate) struct ArcId = u32;
}
define_index_type! { pub(crate) struct RuId = u32; }
define_index_type! { pub(crate) struct PoolId = u32; }
define_index_type! { pub(crate) struct ClusterId = u32; }
define_index_type! { pub(crate) struct ProfileId = u32; }

impl ArcId {
    /// The arc's position in the scenario's `links`.
    pub fn link(self) -> usize {
        self.index() / 2
    }

    pub fn reversed(self) -> Self {
        Self::new(self.index() ^ 1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub id: String,
    pub kind: Kind,
    /// The arcs that leave this node.
    pub arcs: Vec<ArcId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub from: NodeId,
    pub to: NodeId,
    pub km: f64,
    pub gbps: f64,
    /// Its rate in a fade, which is `gbps` unless the link says otherwise.
    pub faded_gbps: f64,
    /// Propagation, and the link's own `extra_us`.
    pub flight_us: f64,
    pub extra_us: f64,
    /// Paid where the arc leaves a switch.
    pub switching_us: f64,
    /// The time to send one frame.
    pub frame_us: f64,
    /// Its length for routing.
    metres: u64,
}

impl Arc {
    /// What every flow pays here, whatever its size.
    pub fn fixed_us(&self) -> f64 {
        self.flight_us + self.switching_us
    }

    pub fn sending_us(&self, frames: f64) -> f64 {
        frames * self.frame_us
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ru {
    pub node: NodeId,
    pub cluster: ClusterId,
    pub profile: ProfileId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pool {
    pub node: NodeId,
    pub capacity: f64,
    pub cost: f64,
    pub forbidden: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub name: String,
    pub rus: Vec<RuId>,
    pub pin: Option<PoolId>,
    /// False if `unprotected` names it.
    pub is_protected: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub nodes: IndexVec<NodeId, Site>,
    pub arcs: IndexVec<ArcId, Arc>,
    pub rus: IndexVec<RuId, Ru>,
    pub pools: IndexVec<PoolId, Pool>,
    pub clusters: IndexVec<ClusterId, Cluster>,
    /// The profiles that some RU uses, by name.
    pub profiles: IndexVec<ProfileId, (String, Profile)>,
    pub dcs: Vec<NodeId>,
    /// Whether the cheapest plan may be another than the one with the fewest pools.
    pub costs_differ: bool,
    pub physics: Physics,
    pub latency_model: LatencyModel,
    /// How many routes each flow may choose from.
    pub route_choices: usize,
    /// The failures that a plan must survive.
    pub outages: IndexVec<OutageId, Outage>,
    /// Whether protected RUs have standbys.
    pub has_standbys: bool,
    /// Which pools and RUs are served with nothing failed.
    served: OnceCell<IndexVec<NodeId, bool>>,
    by_id: FxHashMap<String, NodeId>,
    routes: Routes,
}

impl Network {
    pub fn new(scenario: &Scenario) -> Result<Self, Faults> {
        let faults = scenario.faults();
        if !faults.is_empty() {
            return Err(Faults(faults));
        }
        let mut nodes: IndexVec<NodeId, Site> = (scenario.nodes.iter())
            .map(|node| Site { id: node.id.clone(), kind: node.kind, arcs: Vec::new() })
            .collect();
        let by_id: FxHashMap<_, _> =
            nodes.iter_enumerated().map(|(node, site)| (site.id.clone(), node)).collect();
        let physics = scenario.resolved_physics();
        let mut arcs = IndexVec::new();
        for link in &scenario.links {
            let (a, b) = (by_id[&link.a], by_id[&link.b]);
            for (from, to) in [(a, b), (b, a)] {
                let arc = arcs.push(Arc {
                    from,
                    to,
                    km: link.km,
                    gbps: link.gbps,
                    faded_gbps: link.faded_gbps.unwrap_or(link.gbps),
                    flight_us: physics.flight_us(link),
                    extra_us: link.extra_us.unwrap_or(0.0),
                    switching_us: if nodes[from].kind == Kind::Switch { physics.switch_us } else { 0.0 },
                    frame_us: physics.sending_us(1.0, link.gbps),
                    metres: (physics.routing_km(link) * 1000.0 + 0.5) as u64,
                });
                nodes[from].arcs.push(arc);
            }
        }
        let mut network = Self {
            routes: Routes::new(&nodes, &arcs),
            dcs: nodes.indices().filter(|&node| nodes[node].kind == Kind::Dc).collect(),
            costs_differ: scenario.costs_differ(),
            physics,
            latency_model: scenario.latency_model,
            route_choices: scenario.resolved_routes(),
            outages: IndexVec::new(),
            has_standbys: scenario.survive.contains(&Hazard::Pools),
            served: OnceCell::new(),
            nodes,
            arcs,
            by_id,
            rus: IndexVec::new(),
            pools: IndexVec::new(),
            clusters: IndexVec::new(),
            profiles: IndexVec::new(),
        };
        network.index_pools(scenario);
        network.index_rus(scenario);
        network.outages =
            scenario.survive.iter().flat_map(|&hazard| Outage::all_of(hazard, &network, scenario)).collect();
        Ok(network)
    }

    fn index_pools(&mut self, scenario: &Scenario) {
        for (position, node) in scenario.nodes.iter().enumerate() {
            if node.kind == Kind::Pool {
                let (capacity, cost) = (node.capacity.unwrap_or_default(), node.resolved_cost());
                self.pools.push(Pool { node: position.into(), capacity, cost, forbidden: node.forbidden });
            }
        }
    }

    fn index_rus(&mut self, scenario: &Scenario) {
        let (mut clusters, mut profiles) = (FxHashMap::default(), FxHashMap::default());
        for (position, name) in scenario.cluster_names().into_iter().enumerate() {
            let Some(name) = name else { continue };
            let cluster = *clusters.entry(name).or_insert_with(|| {
                let pin = scenario.pins.get(name).and_then(|id| self.pool_named(id));
                self.clusters.push(Cluster {
                    name: name.to_owned(),
                    rus: Vec::new(),
                    pin,
                    is_protected: !scenario.unprotected.contains(name),
                })
            });
            let name = scenario.nodes[position].profile.as_deref().unwrap_or(DEFAULT_PROFILE);
            let profile = *profiles
                .entry(name)
                .or_insert_with(|| self.profiles.push((name.to_owned(), scenario.resolved_profile(name))));
            let ru = self.rus.push(Ru { node: position.into(), cluster, profile });
            self.clusters[cluster].rus.push(ru);
        }
    }

    pub fn node_named(&self, id: &str) -> Option<NodeId> {
        self.by_id.get(id).copied()
    }

    pub fn pool_at(&self, node: NodeId) -> Option<PoolId> {
        self.pools.binary_search_by_key(&node, |pool| pool.node).ok()
    }

    pub fn ru_at(&self, node: NodeId) -> Option<RuId> {
        self.rus.binary_search_by_key(&node, |ru| ru.node).ok()
    }

    pub fn pool_named(&self, id: &str) -> Option<PoolId> {
        self.pool_at(self.node_named(id)?)
    }

    pub fn ru_named(&self, id: &str) -> Option<RuId> {
        self.ru_at(self.node_named(id)?)
    }

    pub fn cluster_named(&self, name: &str) -> Option<ClusterId> {
        self.clusters.position(|cluster| cluster.name == name)
    }

    pub fn pool_name(&self, pool: PoolId) -> &str {
        &self.nodes[self.pools[pool].node].id
    }

    pub fn ru_name(&self, ru: RuId) -> &str {
        &self.nodes[self.rus[ru].node].id
    }

    pub fn profile_of(&self, ru: RuId) -> &Profile {
        &self.profiles[self.rus[ru].profile].1
    }

    /// Whether a plan's cost can be other than its pool count, and so needs showing.
    pub fn has_costs(&self) -> bool {
        self.pools.iter().any(|pool| pool.cost != 1.0)
    }

    /// The arcs that leave any DC, but for those to another DC, which no flow takes.
    pub fn dc_arcs(&self) -> impl Iterator<Item = ArcId> {
        let arcs = self.dcs.iter().flat_map(|&dc| &self.nodes[dc].arcs).copied();
        arcs.filter(|&arc| self.nodes[self.arcs[arc].to].kind != Kind::Dc)
    }

    pub fn is_protected(&self, ru: RuId) -> bool {
        self.clusters[self.rus[ru].cluster].is_protected
    }

    pub fn needs_standby(&self, ru: RuId) -> bool {
        self.has_standbys && self.is_protected(ru)
    }

    /// Whether a placement alone decides each flow's route, and nothing may fail: the paper's problem.
    pub fn has_one_state(&self) -> bool {
        self.route_choices == 1 && self.outages.is_empty()
    }

    /// Whether latencies are proved bounds for real switches, and not the paper's formula.
    pub fn is_guaranteed(&self) -> bool {
        self.latency_model == LatencyModel::Frames
    }

    /// The same network under the guarantee, with the routes that are already found.
    pub fn on_real_switches(&self) -> Self {
        Self { latency_model: LatencyModel::Frames, ..self.clone() }
    }

    /// The nodes on a route, from its source.
    pub fn nodes_along(&self, route: impl IntoIterator<Item = ArcId>) -> impl Iterator<Item = NodeId> {
        let mut route = route.into_iter().map(|arc| self.arcs[arc]).peekable();
        route.peek().map(|arc| arc.from).into_iter().chain(route.map(|arc| arc.to))
    }

    pub fn ids_along(&self, route: impl IntoIterator<Item = ArcId>) -> Vec<String> {
        self.nodes_along(route).map(|node| self.nodes[node].id.clone()).collect()
    }

    /// An end as a sentence names it.
    pub fn end_name(&self, end: End) -> String {
        match (end, &self.dcs[..]) {
            (End::Node(node), _) | (End::AnyDc, &[node]) => format!("`{}`", self.nodes[node].id),
            (End::AnyDc, _) => "any DC".into(),
        }
    }

    /// The paper's formula has queues only on arcs that leave a switch.
    pub fn leaves_switch(&self, arc: ArcId) -> bool {
        self.nodes[self.arcs[arc].from].kind == Kind::Switch
    }
}
