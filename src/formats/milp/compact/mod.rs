//! The compact formulation. Demands with the same profile, direction and DU pool are alike, so their
//! CUs are counted instead of placed, and a link's latency follows from its counts of flows.

mod bundles;
mod matrix;
mod port;
pub(super) mod survivable;
mod waits;

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::program::Bound::{AtLeast, AtMost, Exactly};
use super::program::{Domain, Name, name};
use super::too_large;
use crate::network::{ArcId, ClusterId, Leg, Network, PoolId, ProfileId, RuId, SLACK};
use crate::plan::Flow;
use crate::scenario::{Direction, Kind, Section};
use matrix::{Matrix, Sum, Variable};
use port::Demand;

pub(super) const NOTATION: &str = "\
The compact formulation. A plan is read from three kinds of variable:
  y_v            1 if pool v is in use
  y_c_v          1 if the DUs of cluster c run in pool v
  up_k_v_v       the uplink demands of profile k with their DU in the first pool and their CU in the second
  down_k_v_v     the same for downlink demands
The others count the flows of each class q or group g on each link e, and charge their waits.";

/// A pool with more bundles than this goes without.
pub(super) const MOST_BUNDLES: usize = 500;

/// The links of all midhaul routes, past which the program would need gigabytes.
const MOST_HOPS: usize = 20_000_000;

/// A pool that may run a cluster's DUs.
struct Choice {
    cluster: ClusterId,
    variable: Variable,
    du_load: f64,
    /// Its fronthaul.
    flows: Vec<Flow>,
}

/// A variable that counts midhaul or backhaul flows along one route.
struct Stream {
    variable: Variable,
    most: f64,
    /// One of them.
    flow: Flow,
}

struct Builder<'a> {
    network: &'a Network,
    matrix: Matrix,
    open: IndexVec<PoolId, Variable>,
    choices: IndexVec<PoolId, Vec<Choice>>,
    streams: Vec<Stream>,
    demands: IndexVec<ArcId, Demand>,
    /// Each pool's load, and the part of it that is CUs beside their DUs.
    loads: IndexVec<PoolId, Sum>,
    local_loads: IndexVec<PoolId, Sum>,
    hops: usize,
}

/// A frame's µs on an arc where flows can meet in a queue. The arc into an RU carries its one flow.
fn queue_frame_us(network: &Network, arc: ArcId) -> Option<f64> {
    let to_ru = network.nodes[network.arcs[arc].to].kind == Kind::Ru;
    (network.leaves_switch(arc) && !to_ru).then_some(network.arcs[arc].frame_us)
}

pub(super) fn build(network: &Network, pool_weight: f64, most_bundles: usize) -> Result<Matrix, String> {
    let mut matrix = Matrix::default();
    let open: IndexVec<PoolId, _> = (network.pools.iter_enumerated())
        .map(|(id, pool)| matrix.column(name!("y_v#", id), Domain::Binary, pool_weight * pool.cost))
        .collect();
    let mut builder = Builder {
        network,
        matrix,
        choices: network.pools.iter().map(|_| Vec::new()).collect(),
        streams: Vec::new(),
        demands: network.arcs.iter().map(|_| Demand::default()).collect(),
        loads: index_vec![Sum::new(); open.len()],
        local_loads: index_vec![Sum::new(); open.len()],
        open,
        hops: 0,
    };
    network.clusters.indices().for_each(|cluster| builder.place_dus(cluster));
    let mut by_profile: BTreeMap<ProfileId, Vec<RuId>> = BTreeMap::new();
    network.rus.iter_enumerated().for_each(|(id, ru)| by_profile.entry(ru.profile).or_default().push(id));
    for rus in by_profile.values() {
        Direction::ALL.into_iter().try_for_each(|direction| builder.count_cus(rus, direction))?;
    }
    builder.limit_loads();
    Ok(builder.add_waits(most_bundles))
}

impl Builder<'_> {
    /// The flow between two nodes, if it keeps its limit and every rate with the network to itself.
    fn flow(&self, ru: RuId, section: Section, direction: Direction, leg: Leg) -> Option<Flow> {
        let flow = Flow::alone(self.network, ru, section, direction, &self.network.route(leg)?);
        let fits = flow.hops.iter().all(|hop| flow.traffic.gbps <= self.network.arcs[hop.arc].gbps + SLACK);
        (fits && flow.latency_us() <= flow.limit_us + SLACK).then_some(flow)
    }

    fn carry(&mut self, flow: &Flow, variable: Variable, source: usize, most: f64) {
        self.hops += flow.hops.len();
        flow.hops.iter().for_each(|hop| self.demands[hop.arc].add(flow, variable, source, most));
    }

    fn place_dus(&mut self, id: ClusterId) {
        let (network, cluster) = (self.network, &self.network.clusters[id]);
        let du_load = cluster.rus.iter().map(|&ru| 2.0 * network.profile_of(ru).du_load).sum();
        let mut somewhere = Sum::new();
        for (at, pool) in network.pools.iter_enumerated() {
            if pool.forbidden || cluster.pin.is_some_and(|pin| pin != at) || du_load > pool.capacity + SLACK {
                continue;
            }
            let flows: Option<Vec<Flow>> = (cluster.rus.iter())
                .flat_map(|&ru| Direction::ALL.map(|direction| (ru, direction)))
                .map(|(ru, way)| {
                    self.flow(ru, Section::Fronthaul, way, Leg::between(network.rus[ru].node, pool.node, way))
                })
                .collect();
            let Some(flows) = flows.filter(|flows| bundles::can_share(network, flows.iter())) else {
                continue;
            };
            let cost = flows.iter().map(Flow::latency_us).sum();
            let variable = self.matrix.column(name!("y_c#_v#", id, at), Domain::Binary, cost);
            flows.iter().for_each(|flow| self.carry(flow, variable, flow.ru.index(), 1.0));
            somewhere.push((variable, 1.0));
            self.loads[at].push((variable, du_load));
            self.choices[at].push(Choice { cluster: id, variable, du_load, flows });
        }
        self.matrix.row(name!("place_c#", id), somewhere, Exactly(1.0));
    }

    /// Sends the demands of `rus`, which share a profile, from their DUs' pools to their CUs' pools.
    fn count_cus(&mut self, rus: &[RuId], direction: Direction) -> Result<(), String> {
        let (network, ru, all) = (self.network, rus[0], rus.len() as f64);
        let (id, profile) = (network.rus[ru].profile, network.profile_of(ru));
        let named = |patterns: [&'static str; 2], pools: &[PoolId]| {
            let indices: Vec<usize> =
                [id.index()].into_iter().chain(pools.iter().map(|pool| pool.index())).collect();
            Name::new(patterns[direction as usize], &indices)
        };
        // A load of 0 gives infinite room.
        let room = |pool: PoolId, load: f64| ((network.pools[pool].capacity + SLACK) / load).floor().min(all);
        let mut hosts: Vec<(PoolId, Flow, Sum)> = (network.pools.iter_enumerated())
            .filter(|&(at, pool)| !pool.forbidden && room(at, profile.cu_load) > 0.0)
            .filter_map(|(at, pool)| {
                Some((
                    at,
                    self.flow(ru, Section::Backhaul, direction, Leg::backhaul(pool.node, direction))?,
                    Sum::new(),
                ))
            })
            .collect();
        for du in network.pools.indices() {
            let count = |choice: &Choice| {
                network.clusters[choice.cluster]
                    .rus
                    .iter()
                    .filter(|&&ru| network.rus[ru].profile == id)
                    .count() as f64
            };
            let mut balance: Sum =
                self.choices[du].iter().map(|choice| (choice.variable, -count(choice))).collect();
            let here = room(du, 2.0 * profile.du_load).min(balance.iter().map(|term| -term.1).sum());
            if balance.iter().all(|term| term.1 == 0.0) {
                continue;
            }
            for (cu, _, hosted) in &mut hosts {
                let leg = Leg::between(network.pools[du].node, network.pools[*cu].node, direction);
                let Some(flow) = self.flow(ru, Section::Midhaul, direction, leg) else { continue };
                let (name, most) = (
                    named(["up_k#_v#_v#", "down_k#_v#_v#"], &[du, *cu]),
                    here.min(room(*cu, profile.cu_load)),
                );
                let variable = self.matrix.column(name, Domain::WholeUpTo(most), flow.latency_us());
                balance.push((variable, 1.0));
                hosted.push((variable, 1.0));
                if du == *cu {
                    self.local_loads[du].push((variable, profile.cu_load));
                }
                self.carry(&flow, variable, id.index(), all);
                self.streams.push(Stream { variable, most, flow });
            }
            self.matrix.row(named(["dus_up_k#_v#", "dus_down_k#_v#"], &[du]), balance, Exactly(0.0));
            if self.hops > MOST_HOPS {
                return Err(too_large("its routes between pools are too many"));
            }
        }
        for (cu, flow, hosted) in hosts {
            let names = [["cu_up_k#_v#", "cu_down_k#_v#"], ["cus_up_k#_v#", "cus_down_k#_v#"]]
                .map(|pair| named(pair, &[cu]));
            let most = room(cu, profile.cu_load);
            let variable = self.matrix.define(names, Domain::RealUpTo(most), flow.latency_us(), hosted);
            let terms = [(variable, 1.0), (self.open[cu], -most)];
            self.matrix.row(named(["open_up_k#_v#", "open_down_k#_v#"], &[cu]), terms, AtMost(0.0));
            self.loads[cu].push((variable, profile.cu_load));
            self.carry(&flow, variable, id.index(), all);
            self.streams.push(Stream { variable, most, flow });
        }
        Ok(())
    }

    fn limit_loads(&mut self) {
        let network = self.network;
        let profiles = network.rus.indices().map(|ru| network.profile_of(ru));
        let total: f64 = profiles.map(|profile| 2.0 * (profile.du_load + profile.cu_load)).sum();
        for (at, pool) in network.pools.iter_enumerated() {
            let terms = std::mem::take(&mut self.loads[at])
                .into_iter()
                .chain([(self.open[at], -pool.capacity.min(total))]);
            self.matrix.row(name!("capacity_v#", at), terms, AtMost(0.0));
        }
        // The fewest pools that hold the whole load, which the relaxation would not round up.
        let mut capacities: Vec<f64> = network.pools.iter().map(|pool| pool.capacity + 2.0 * SLACK).collect();
        capacities.sort_by(|a, b| b.total_cmp(a));
        let before_each =
            capacities.iter().scan(0.0, |held, capacity| Some(std::mem::replace(held, *held + capacity)));
        let fewest = before_each.take_while(|&held| held < total).count();
        self.matrix.row(name!("fewest"), self.open.iter().map(|&open| (open, 1.0)), AtLeast(fewest as f64));
    }
}
