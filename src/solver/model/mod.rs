//! The network as the searches see it: where each cluster's DUs can go, and what that sends where.

mod nearest_first;
mod queue;
mod sites;
mod stream;
mod traffic;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::costs::Costs;
use super::tuning::{MOST_CU_PATHS, NEAR_POOLS, SiteLimits};
use super::work::Work;
use crate::network::{Arc, ArcId, ClusterId, Leg, Network, PoolId, RuId};
use crate::plan::{Hosts, Placement};
use crate::scenario::{Direction, Profile, Section};
use nearest_first::NearestFirst;
pub(super) use queue::Queue;
pub(super) use stream::{ArcData, Class, FlowKind, Stream, allowance};
pub(super) use traffic::Traffic;

/// Demands of one profile and direction. Those whose DUs share a pool are interchangeable.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub direction: Direction,
    pub cu_load: f64,
    /// Indexed by `Section`.
    pub kinds: [FlowKind; 3],
}

/// A position in [`Model::groups`].
pub(super) type GroupId = usize;

/// A pool that can run a cluster's DUs, if nothing else is on the network.
#[derive(Debug)]
pub(super) struct DuSite {
    pub pool: PoolId,
    pub fronthaul: Vec<Rc<Stream>>,
    pub alone_us: f64,
}

#[derive(Debug)]
pub(super) struct Cluster {
    pub du_load: f64,
    pub demands: Vec<(GroupId, u32)>,
    /// Nearest first.
    pub sites: Vec<DuSite>,
    /// False where it has so many sites that only the nearest are listed.
    pub has_all_sites: bool,
}

/// A cluster at one of its sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    pub cluster: ClusterId,
    pub site: usize,
}

/// The midhaul, if any, and the backhaul of one demand.
#[derive(Debug)]
pub(super) struct CuPath {
    pub streams: Vec<Rc<Stream>>,
}

/// So many demands of a group, with their DUs in one pool and their CUs in another or the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CuKey {
    pub group: GroupId,
    pub du: PoolId,
    pub cu: PoolId,
}

/// Things worked out when first asked for; `None` where there proved to be none.
type Found<K, V> = RefCell<FxHashMap<K, Option<Rc<V>>>>;

pub(super) struct Model {
    pub network: Rc<Network>,
    pub work: Rc<Work>,
    pub costs: Costs,
    pub arc_data: Vec<ArcData>,
    pub groups: Vec<Group>,
    pub clusters: IndexVec<ClusterId, Cluster>,
    /// The most load that each pool takes; negative where it is forbidden or cut off from the DC.
    pub room: IndexVec<PoolId, f64>,
    /// The clusters that can go to each pool, nearest first.
    pub choices_at: IndexVec<PoolId, Vec<Choice>>,
    /// Whether every cluster has all its sites.
    pub lists_all_sites: bool,
    /// For each direction, the least latency of any demand between each pool and the DC.
    pub least_to_dc_us: [IndexVec<PoolId, f64>; 2],
    pub total_load: f64,
    near: IndexVec<PoolId, OnceCell<Vec<PoolId>>>,
    paths: Found<CuKey, CuPath>,
    backhaul: Found<(GroupId, PoolId), Stream>,
}

pub(super) fn group_of(network: &Network, ru: RuId, direction: Direction) -> GroupId {
    2 * network.rus[ru].profile.index() + direction as usize
}

fn groups_of(network: &Network) -> Vec<Group> {
    let profiles = || network.profiles.iter().map(|(_, profile)| profile);
    let mut priorities: Vec<f64> = profiles()
        .flat_map(|profile| Section::ALL.map(|section| profile.service(section).priority))
        .collect();
    priorities.sort_by(f64::total_cmp);
    let group = |profile: &Profile, direction| Group {
        direction,
        cu_load: profile.cu_load,
        kinds: Section::ALL.map(|section| {
            let service = profile.service(section);
            let traffic = service.traffic(direction);
            let rank = priorities.partition_point(|&lower| lower < service.priority) as u32;
            let class = Class { rank, frames: traffic.frames.into() };
            FlowKind { class, gbps: traffic.gbps, limit_us: service.limit_us }
        }),
    };
    profiles().flat_map(|profile| Direction::ALL.map(|direction| group(profile, direction))).collect()
}

impl Group {
    pub fn kind(&self, section: Section) -> &FlowKind {
        &self.kinds[section as usize]
    }

    /// The midhaul and the backhaul.
    pub fn cu_kinds(&self) -> &[FlowKind] {
        &self.kinds[1..]
    }
}

impl Model {
    pub async fn new(network: Rc<Network>, work: Rc<Work>) -> Self {
        Self::with_sites_cut_at(network, work, SiteLimits::USUAL).await
    }

    pub async fn with_sites_cut_at(network: Rc<Network>, work: Rc<Work>, limits: SiteLimits) -> Self {
        let model = Self::without_clusters(network, work);
        let mut empty = Traffic::new(&model);
        let site_at = |cluster, pool| model.du_site(cluster, pool).filter(|site| empty.fits(&site.fronthaul));
        let clusters = model.list_clusters(limits, site_at).await;
        model.with_clusters(clusters)
    }

    pub fn without_clusters(network: Rc<Network>, work: Rc<Work>) -> Self {
        let groups = groups_of(&network);
        let loads = network.rus.indices().map(|ru| network.profile_of(ru));
        let mut model = Self {
            costs: Costs::new(&network),
            arc_data: Vec::new(),
            total_load: loads.map(|profile| 2.0 * (profile.du_load + profile.cu_load)).sum(),
            clusters: IndexVec::new(),
            room: IndexVec::new(),
            choices_at: network.pools.iter().map(|_| Vec::new()).collect(),
            lists_all_sites: true,
            least_to_dc_us: Default::default(),
            near: network.pools.iter().map(|_| OnceCell::new()).collect(),
            paths: RefCell::default(),
            backhaul: RefCell::default(),
            groups,
            network,
            work,
        };
        model.arc_data = model.arc_data_of(|arc| model.network.arcs[arc]);
        model.least_to_dc_us = Direction::ALL.map(|direction| model.least_to_dc(direction));
        model.room = (model.network.pools.iter().zip(&model.least_to_dc_us[0]))
            .map(
                |(pool, to_dc)| {
                    if pool.forbidden || to_dc.is_infinite() { -1.0 } else { allowance(pool.capacity) }
                },
            )
            .collect();
        model
    }

    /// Each arc's constants, if it runs as `running` says.
    pub fn arc_data_of(&self, running: impl Fn(ArcId) -> Arc) -> Vec<ArcData> {
        let kinds = self.groups.iter().flat_map(|group| &group.kinds);
        let frames_per_gbps = kinds.map(|kind| kind.class.frames / kind.gbps).fold(0.0, f64::max);
        self.network
            .arcs
            .indices()
            .map(|id| ArcData::new(&self.network, id, running(id), frames_per_gbps))
            .collect()
    }

    /// The summed latency of a cluster's demands between its DUs and a DC, if each takes `each_us`.
    pub fn onward_us(&self, cluster: ClusterId, each_us: impl Fn(Direction) -> f64) -> f64 {
        let demands = self.clusters[cluster].demands.iter();
        demands.map(|&(group, count)| f64::from(count) * each_us(self.groups[group].direction)).sum()
    }

    /// The least latency of all a cluster's flows, with its DUs at this site.
    pub fn least_us(&self, cluster: ClusterId, site: &DuSite) -> f64 {
        site.alone_us
            + self.onward_us(cluster, |direction| self.least_to_dc_us[direction as usize][site.pool])
    }

    fn smallest_cu_burst(&self, direction: Direction) -> f64 {
        let groups = self.groups.iter().filter(|group| group.direction == direction);
        Class::smallest_burst(groups.flat_map(Group::cu_kinds).map(|kind| kind.class))
    }

    fn usable_among<'m>(&'m self, nodes: NearestFirst<'m>) -> impl Iterator<Item = (PoolId, f64)> {
        let pools = nodes.filter_map(|(node, latency_us)| Some((self.network.pool_at(node)?, latency_us)));
        pools.filter(|&(pool, _)| self.room[pool] >= 0.0)
    }

    /// The usable pools, by the least that uplink midhaul takes from `pool` to each.
    pub fn pools_by_midhaul(&self, pool: PoolId) -> impl Iterator<Item = (PoolId, f64)> {
        self.usable_among(NearestFirst::from(
            self,
            self.network.pools[pool].node,
            self.smallest_cu_burst(Direction::Up),
        ))
    }

    /// The usable pools, each with the least of any pool's `added_us`, from 0 up, and the midhaul to it.
    pub fn pools_by_onward(
        &self,
        direction: Direction,
        added_us: &IndexVec<PoolId, [f64; 2]>,
    ) -> impl Iterator<Item = (PoolId, f64)> + use<'_> {
        let ends = self
            .usable_pools()
            .map(|pool| (self.network.pools[pool].node, added_us[pool][direction as usize].abs()));
        self.usable_among(NearestFirst::from_ends(self, ends, self.smallest_cu_burst(direction), direction))
    }

    fn least_to_dc(&self, direction: Direction) -> IndexVec<PoolId, f64> {
        let frames = self.smallest_cu_burst(direction);
        let mut least: IndexVec<PoolId, f64> = self.network.pools.iter().map(|_| f64::INFINITY).collect();
        for (node, latency_us) in NearestFirst::from_dc(self, frames, direction) {
            if let Some(pool) = self.network.pool_at(node) {
                least[pool] = latency_us;
            }
        }
        least
    }

    pub fn group_of(&self, ru: RuId, direction: Direction) -> GroupId {
        group_of(&self.network, ru, direction)
    }

    pub fn site(&self, choice: Choice) -> &DuSite {
        &self.clusters[choice.cluster].sites[choice.site]
    }

    pub fn choice(&self, cluster: ClusterId, pool: PoolId) -> Option<Choice> {
        let site = self.clusters[cluster].sites.iter().position(|site| site.pool == pool)?;
        Some(Choice { cluster, site })
    }

    pub fn usable_pools(&self) -> impl Iterator<Item = PoolId> {
        self.room.indices().filter(|&pool| self.room[pool] >= 0.0)
    }

    /// As much of the pool's capacity as any plan could use.
    pub fn useful_room(&self, pool: PoolId) -> f64 {
        self.room[pool].clamp(0.0, self.total_load)
    }

    /// The pools that can hold some load, those with the least cost for it first.
    pub fn pools_by_value(&self) -> Vec<PoolId> {
        let price = |pool| self.costs.scaled(self.costs.of(pool)) / self.useful_room(pool);
        let mut pools: Vec<_> = self.usable_pools().filter(|&pool| self.useful_room(pool) > 0.0).collect();
        pools.sort_by(|&a, &b| price(a).total_cmp(&price(b)));
        pools
    }

    /// One flow of a group.
    fn stream(&self, group: GroupId, section: Section, leg: Leg) -> Option<Stream> {
        let group = &self.groups[group];
        let searched = self.network.route_search_steps();
        let route = self.network.route(leg);
        self.work.spend(150 + 40 * (self.network.route_search_steps() - searched) as usize);
        Stream::new(group.kind(section), route?, &self.arc_data)
    }

    /// `None` where the demand could not run so even alone.
    pub fn cu_path(&self, key: CuKey) -> Option<Rc<CuPath>> {
        self.work.spend(5);
        let mut paths = self.paths.borrow_mut();
        if paths.len() > MOST_CU_PATHS {
            paths.clear();
        }
        paths.entry(key).or_insert_with(|| self.new_cu_path(key).map(Rc::new)).clone()
    }

    fn new_cu_path(&self, CuKey { group, du, cu }: CuKey) -> Option<CuPath> {
        if self.groups[group].cu_load > self.room[cu] {
            return None;
        }
        let mut streams = vec![self.backhaul(group, cu)?];
        if du != cu {
            let [du, cu] = [du, cu].map(|pool| self.network.pools[pool].node);
            streams.push(Rc::new(self.stream(
                group,
                Section::Midhaul,
                Leg::between(du, cu, self.groups[group].direction),
            )?));
        }
        Some(CuPath { streams })
    }

    pub fn backhaul(&self, group: GroupId, cu: PoolId) -> Option<Rc<Stream>> {
        let new = || {
            self.stream(
                group,
                Section::Backhaul,
                Leg::backhaul(self.network.pools[cu].node, self.groups[group].direction),
            )
        };
        self.backhaul.borrow_mut().entry((group, cu)).or_insert_with(|| new().map(Rc::new)).clone()
    }

    /// The usable pools nearest to `pool`, itself first.
    pub fn near(&self, pool: PoolId) -> &[PoolId] {
        self.near[pool].get_or_init(|| {
            let nodes = NearestFirst::from(self, self.network.pools[pool].node, 1.0);
            self.usable_among(nodes).map(|(pool, _)| pool).take(NEAR_POOLS).collect()
        })
    }

    /// The placement with each cluster's DUs at `du`, and its CUs drawn in turn from `next_cu`.
    pub fn placement(
        &self,
        du: impl Fn(ClusterId) -> PoolId,
        mut next_cu: impl FnMut(ClusterId, GroupId) -> PoolId,
    ) -> Placement {
        let hosts = self.network.rus.iter_enumerated().map(|(id, ru)| {
            Hosts::new(
                du(ru.cluster),
                Direction::ALL.map(|direction| next_cu(ru.cluster, self.group_of(id, direction))),
            )
        });
        Placement(hosts.collect())
    }
}
