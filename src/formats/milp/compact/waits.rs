//! The rows that span links: each flow's limit, each cluster's waits, and each pool's bundles.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::matrix::{Capped, Matrix, Sum, Variable};
use super::port::{Class, Port};
use super::{Builder, Choice, Stream, bundles, queue_frame_us};
use crate::formats::milp::program::Bound::{AtLeast, AtMost, Exactly};
use crate::formats::milp::program::{Domain, Name, name};
use crate::network::{ArcId, ClusterId, PoolId};
use crate::plan::Flow;
use crate::scenario::{Direction, Profile};

type Ports = IndexVec<ArcId, Port>;

/// What the bundles of all pools are sure to cost.
struct Bundled {
    /// For each arc, the bundles that use it, with their flows there.
    traffic: IndexVec<ArcId, Vec<(Variable, Vec<Class>)>>,
    /// For each cluster, the µs of its waits that each of its bundles makes certain.
    waits: IndexVec<ClusterId, Sum>,
}

/// The µs that `frames` of each of the flow's ports take, all together.
fn along(ports: &Ports, flow: &Flow, frames: fn(&Port, Class) -> Capped) -> Capped {
    let mut total = Capped::default();
    for port in flow.hops.iter().map(|hop| &ports[hop.arc]) {
        total.add(frames(port, Class::of(flow)), port.frame_us);
    }
    total
}

/// The µs that the flow may spend in its queues, the sending of its own burst included.
fn allowance_us(ports: &Ports, flow: &Flow) -> f64 {
    let sending_us: f64 = flow.hops.iter().map(|hop| ports[hop.arc].frame_us * Class::of(flow).frames).sum();
    flow.limit_us - flow.latency_us() + sending_us
}

/// Keeps `spent` within `allowed` where `is_used` is 1.
fn limit(matrix: &mut Matrix, name: Name, spent: Capped, allowed: f64, is_used: Variable) {
    matrix.row(name, spent.sum.into_iter().chain([(is_used, spent.most - allowed)]), AtMost(spent.most));
}

impl Builder<'_> {
    pub(super) fn add_waits(mut self, most_bundles: usize) -> Matrix {
        let network = self.network;
        let ports: Ports = (std::mem::take(&mut self.demands).into_iter_enumerated())
            .map(|(arc, demand)| {
                demand.into_port(&mut self.matrix, arc, network.arcs[arc].gbps, queue_frame_us(network, arc))
            })
            .collect();
        let mut bundled = Bundled {
            traffic: index_vec![Vec::new(); network.arcs.len()],
            waits: index_vec![Sum::new(); network.clusters.len()],
        };
        network.pools.indices().for_each(|pool| self.add_bundles(pool, most_bundles, &mut bundled));
        for (port, bundles) in ports.iter().zip(&bundled.traffic) {
            port.add_convex_waits(&mut self.matrix, bundles);
            port.add_products(&mut self.matrix);
        }

        let mut matrix = self.matrix;
        let waits: IndexVec<ClusterId, Variable> = (bundled.waits.into_iter_enumerated())
            .map(|(cluster, certain)| {
                let waits = matrix.column(name!("wait_c#", cluster), Domain::Real, 1.0);
                let terms = certain.into_iter().map(|(bundle, us)| (bundle, -us)).chain([(waits, 1.0)]);
                matrix.row(name!("certain_c#", cluster), terms, AtLeast(0.0));
                waits
            })
            .collect();
        for (pool, choices) in self.choices.iter_enumerated() {
            for choice in choices {
                let mut rest = Capped::default();
                choice.flows.iter().for_each(|flow| rest.add(along(&ports, flow, Port::rest_for), 1.0));
                matrix.at_least_if(
                    name!("wait_c#_v#", choice.cluster, pool),
                    waits[choice.cluster],
                    rest,
                    choice.variable,
                );
                limit_fronthaul(&mut matrix, &ports, pool, choice);
            }
        }
        for (index, Stream { variable, most, flow }) in self.streams.into_iter().enumerate() {
            let (spent, allowed) =
                (along(&ports, &flow, Port::frames_until_sent), allowance_us(&ports, &flow));
            if spent.most > allowed {
                let is_used = matrix.column(name!("route_#", index), Domain::Binary, 0.0);
                matrix.row(name!("used_#", index), [(variable, 1.0), (is_used, -most)], AtMost(0.0));
                limit(&mut matrix, name!("limit_#", index), spent, allowed, is_used);
            }
        }
        matrix
    }

    fn add_bundles(&mut self, pool: PoolId, most: usize, bundled: &mut Bundled) {
        let (network, choices, open) = (self.network, &self.choices[pool], self.open[pool]);
        let Some(list) = bundles::list(network, pool, choices, most) else {
            for choice in choices {
                let terms = [(choice.variable, 1.0), (open, -1.0)];
                self.matrix.row(name!("open_c#_v#", choice.cluster, pool), terms, AtMost(0.0));
            }
            return;
        };
        let profiles =
            |at: usize| network.clusters[choices[at].cluster].rus.iter().map(|&ru| network.profile_of(ru));
        // With one link, whatever comes down to a DU passes the uplink fronthaul's last queue.
        let way_in = match network.nodes[network.pools[pool].node].arcs[..] {
            [only] => queue_frame_us(network, only.reversed()).unwrap_or(0.0),
            _ => 0.0,
        };
        let mut one_at_most = vec![(open, -1.0)];
        let mut chosen: Vec<Sum> = choices.iter().map(|choice| vec![(choice.variable, -1.0)]).collect();
        let mut local = std::mem::take(&mut self.local_loads[pool]);
        for (index, bundle) in list.iter().enumerate() {
            let variable = self.matrix.column(name!("bundle_v#_#", pool, index), Domain::RealUpTo(1.0), 0.0);
            one_at_most.push((variable, 1.0));
            let served: Vec<&Profile> = bundle.iter().flat_map(|&at| profiles(at)).collect();
            for &at in bundle {
                chosen[at].push((variable, 1.0));
                let frames: f64 = profiles(at).map(|own| certain_frames(own, &served)).sum();
                bundled.waits[choices[at].cluster].push((variable, frames * way_in));
            }
            let room =
                network.pools[pool].capacity - bundle.iter().map(|&at| choices[at].du_load).sum::<f64>();
            local.push((variable, -room.min(served.iter().map(|profile| 2.0 * profile.cu_load).sum())));
            for (arc, classes) in bundles::traffic(bundle.iter().flat_map(|&at| &choices[at].flows)) {
                bundled.traffic[arc].push((variable, classes));
            }
        }
        self.matrix.row(name!("bundles_v#", pool), one_at_most, AtMost(0.0));
        self.matrix.row(name!("local_v#", pool), local, AtMost(0.0));
        for (choice, terms) in choices.iter().zip(chosen) {
            self.matrix.row(name!("member_c#_v#", choice.cluster, pool), terms, Exactly(0.0));
        }
    }
}

/// The least frames that one uplink fronthaul flow and the downlink midhaul or backhaul of each RU
/// `served` cost each other, where they all share a queue.
fn certain_frames(own: &Profile, served: &[&Profile]) -> f64 {
    let own = Class::new(&own.fronthaul, Direction::Up, true);
    let ways_down = |profile: &Profile| {
        [profile.midhaul, profile.backhaul].map(|service| Class::new(&service, Direction::Down, false))
    };
    let least = |profile: &&Profile, frames: &dyn Fn(Class) -> f64| {
        let [midhaul, backhaul] = ways_down(profile);
        frames(midhaul).min(frames(backhaul))
    };
    let waits =
        served.iter().map(|profile| least(profile, &|other| own.wait_for(other) + other.wait_for(own)));
    let blocking = served.iter().map(|profile| least(profile, &|other| other.frames - own.wait_for(other)));
    waits.sum::<f64>() + blocking.fold(0.0, f64::max)
}

/// Of the flows with one priority and the same queues, only the one with the least time needs a row.
fn limit_fronthaul(matrix: &mut Matrix, ports: &Ports, pool: PoolId, choice: &Choice) {
    let mut tightest: BTreeMap<_, &Flow> = BTreeMap::new();
    for flow in &choice.flows {
        let queues: Vec<ArcId> =
            flow.hops.iter().map(|hop| hop.arc).filter(|&arc| ports[arc].frame_us > 0.0).collect();
        let known = tightest.entry((flow.priority.to_bits(), queues)).or_insert(flow);
        if allowance_us(ports, flow) < allowance_us(ports, known) {
            *known = flow;
        }
    }
    for flow in tightest.into_values() {
        let (spent, allowed) = (along(ports, flow, Port::frames_until_sent), allowance_us(ports, flow));
        if spent.most > allowed {
            let pattern = ["limit_up_r#_v#", "limit_down_r#_v#"][flow.direction as usize];
            limit(matrix, name!(pattern, flow.ru, pool), spent, allowed, choice.variable);
        }
    }
}
