//! The paper's formulation, row for row. Its rows and columns are made as they are written.

use std::collections::BTreeMap;
use std::io;
use std::rc::Rc;

use index_vec::{IndexVec, index_vec};

use super::program::Bound::{AtLeast, AtMost, Exactly};
use super::program::{Column, ColumnVisitor, Domain, Name, Program, RowVisitor, name};
use crate::network::{ArcId, Leg, Network, NodeId, PoolId, RuId};
use crate::plan::waits_for;
use crate::scenario::{Direction, Section, Service, Traffic};

pub(super) const NOTATION: &str = "\
The formulation of M. Klinkowski, Appl. Sci. 2020, 10(21), 7429. Row eqN is its equation (N).
Demands d(2n-1) and d(2n) are the uplink and the downlink of RU r(n).
Flows a(3n-2), a(3n-1) and a(3n) are the fronthaul, midhaul and backhaul of demand d(n); b is another flow.
i and j, a flow's source and target, are positions in the scenario's nodes, counted from 1.
Variables that can only be 0 are left out, and (22) holds by having one variable for each pair.
Rows pin and forbid are the scenario's pins and forbidden pools, which the paper does not have.";

/// The sources and targets that a flow may have, and the arcs that their routes use.
#[derive(Default)]
struct Ways {
    ends: Vec<(NodeId, NodeId)>,
    /// Positions in `ends`.
    by_arc: BTreeMap<ArcId, Vec<u32>>,
}

impl Ways {
    fn new(network: &Network, legs: impl Iterator<Item = Leg>) -> Rc<Self> {
        let mut ways = Self::default();
        for route in legs.filter_map(|leg| network.route(leg)) {
            let (Some(&first), Some(&last)) = (route.first(), route.last()) else { continue };
            let (source, target) = (network.arcs[first].from, network.arcs[last].to);
            for arc in route {
                ways.by_arc.entry(arc).or_default().push(ways.ends.len() as u32);
            }
            ways.ends.push((source, target));
        }
        Rc::new(ways)
    }
}

struct Flow {
    section: Section,
    direction: Direction,
    service: Service,
    traffic: Traffic,
    ways: Rc<Ways>,
}

pub(super) struct Paper<'a> {
    network: &'a Network,
    pool_weight: f64,
    /// Three for each demand.
    flows: Vec<Flow>,
    /// The flows that may use each arc.
    users: IndexVec<ArcId, Vec<usize>>,
}

fn way(a: usize, (source, target): (NodeId, NodeId)) -> Name {
    name!("x_a#_i#_j#", a, source, target)
}

fn on_arc(a: usize, e: ArcId) -> Name {
    name!("x_a#_e#", a, e)
}

fn both_on_arc(a: usize, b: usize, e: ArcId) -> Name {
    name!("x_a#_b#_e#", a.min(b), a.max(b), e)
}

const OPEN: &str = "y_v#";
const CLUSTER_AT: &str = "y_c#_v#";
const DU_AT: &str = "uD_d#_v#";
const CU_AT: &str = "uC_d#_v#";
const BOTH_AT: &str = "uCD_d#_v#";
const LATENCY: &str = "w_a#";
const STATIC: &str = "wstat_a#_e#";
const DYNAMIC: [&str; 3] = ["wHEP_a#_e#", "wLP_a#_e#", "wdyn_a#_e#"];

impl<'a> Paper<'a> {
    pub fn new(network: &'a Network, pool_weight: f64) -> Self {
        let pools = || network.pools.iter().map(|pool| pool.node);
        let midhaul = Ways::new(
            network,
            pools().flat_map(|target| pools().map(move |source| Leg::between(source, target, Direction::Up))),
        );
        let backhaul =
            Direction::ALL.map(|way| Ways::new(network, pools().map(|pool| Leg::backhaul(pool, way))));
        let mut flows = Vec::new();
        for (id, ru) in network.rus.iter_enumerated() {
            for direction in Direction::ALL {
                let fronthaul =
                    Ways::new(network, pools().map(|pool| Leg::between(ru.node, pool, direction)));
                let ways = [fronthaul, Rc::clone(&midhaul), Rc::clone(&backhaul[direction as usize])];
                flows.extend(Section::ALL.into_iter().zip(ways).map(|(section, ways)| {
                    let service = *network.profile_of(id).service(section);
                    Flow { section, direction, service, traffic: service.traffic(direction), ways }
                }));
            }
        }
        let mut users = index_vec![Vec::new(); network.arcs.len()];
        for (a, flow) in flows.iter().enumerate() {
            flow.ways.by_arc.keys().for_each(|&arc| users[arc].push(a));
        }
        Self { network, pool_weight, flows, users }
    }

    pub fn size_warning(&self) -> String {
        let pairs: f64 = self.queues().map(|(_, users)| (users.len() as f64).powi(2) / 2.0).sum();
        let entries = |ways: &Ways| ways.by_arc.values().map(|ends| ends.len() as f64).sum::<f64>();
        let (ends, entries) = (self.flows.iter())
            .fold((0.0, 0.0), |sum, flow| (sum.0 + flow.ways.ends.len() as f64, sum.1 + entries(&flow.ways)));
        let hops: f64 = self.users.iter().map(|users| users.len() as f64).sum();
        // Bytes of LP for each part, as measured on the paper's networks.
        let megabytes = (pairs * 250.0 + hops * 300.0 + ends * 60.0 + entries * 45.0) / 1e6;
        format!(
            "the paper's formulation grows with the square of the flows: here it has about {:.0} variables, \
             and takes about {:.0} MB as LP, nearly twice that as MPS",
            pairs + ends + 4.0 * hops,
            megabytes.ceil()
        )
    }

    fn demands(&self) -> impl Iterator<Item = (usize, RuId)> {
        (0..2 * self.network.rus.len()).map(|d| (d, RuId::new(d / 2)))
    }

    fn queues(&self) -> impl Iterator<Item = (ArcId, &Vec<usize>)> {
        self.users.iter_enumerated().filter(|&(arc, _)| self.network.leaves_switch(arc))
    }

    fn burst_us(&self, a: usize, e: ArcId) -> f64 {
        self.network.arcs[e].sending_us(self.flows[a].traffic.frames.into())
    }

    /// Equations 2 to 4 and 14 to 16.
    fn placement_rows(&self, row: RowVisitor) -> io::Result<()> {
        let network = self.network;
        let in_one_pool = |pattern, item: usize| -> Vec<_> {
            network.pools.indices().map(|v| (name!(pattern, item, v), 1.0)).collect()
        };
        for (c, cluster) in network.clusters.iter_enumerated() {
            row(name!("eq2_c#", c), &in_one_pool(CLUSTER_AT, c.index()), Exactly(1.0))?;
            if let Some(pin) = cluster.pin {
                row(name!("pin_c#", c), &[(name!(CLUSTER_AT, c, pin), 1.0)], Exactly(1.0))?;
            }
        }
        for (d, _) in self.demands() {
            row(name!("eq4_d#", d), &in_one_pool(CU_AT, d), Exactly(1.0))?;
        }
        for (v, pool) in network.pools.iter_enumerated() {
            let (open, mut load) = (name!(OPEN, v), Vec::new());
            for (d, ru) in self.demands() {
                let (du, cu, profile) = (name!(DU_AT, d, v), name!(CU_AT, d, v), network.profile_of(ru));
                let cluster = name!(CLUSTER_AT, network.rus[ru].cluster, v);
                row(name!("eq3_d#_v#", d, v), &[(du, 1.0), (cluster, -1.0)], Exactly(0.0))?;
                row(name!("eq14_d#_v#", d, v), &[(du, 1.0), (open, -1.0)], AtMost(0.0))?;
                row(name!("eq15_d#_v#", d, v), &[(cu, 1.0), (open, -1.0)], AtMost(0.0))?;
                load.extend([(du, profile.du_load), (cu, profile.cu_load)]);
            }
            row(name!("eq16_v#", v), &load, AtMost(pool.capacity))?;
            if pool.forbidden {
                row(name!("forbid_v#", v), &[(open, 1.0)], Exactly(0.0))?;
            }
        }
        Ok(())
    }

    /// Equations 5 to 13, which tie a flow's ends to its demand's pools.
    fn end_rows(&self, a: usize, row: RowVisitor) -> io::Result<()> {
        use {Direction::*, Section::*};
        let (Flow { section, direction, ways, .. }, d) = (&self.flows[a], a / 3);
        // The row's name, whether the pool is the flow's source, and what runs there.
        let ties: &[_] = match (section, direction) {
            (Midhaul, Up) => &[("eq6_a#_v#", true, DU_AT), ("eq8_a#_v#", false, CU_AT)],
            (Midhaul, Down) => &[("eq7_a#_v#", true, CU_AT), ("eq9_a#_v#", false, DU_AT)],
            (Fronthaul, Up) => &[("eq10_a#_v#", false, DU_AT)],
            (Backhaul, Up) => &[("eq11_a#_v#", true, CU_AT)],
            (Fronthaul, Down) => &[("eq12_a#_v#", true, DU_AT)],
            (Backhaul, Down) => &[("eq13_a#_v#", false, CU_AT)],
        };
        if *section != Midhaul {
            let any_way: Vec<_> = ways.ends.iter().map(|&ends| (way(a, ends), 1.0)).collect();
            row(name!("eq5_a#", a), &any_way, Exactly(1.0))?;
        }
        for &(pattern, is_source, unit) in ties {
            let mut rows: IndexVec<PoolId, _> = index_vec![Vec::new(); self.network.pools.len()];
            for &ends in &ways.ends {
                if let Some(v) = self.network.pool_at(if is_source { ends.0 } else { ends.1 }) {
                    rows[v].push((way(a, ends), 1.0));
                }
            }
            for (v, mut terms) in rows.into_iter_enumerated() {
                terms.extend((*section == Midhaul).then(|| (name!(BOTH_AT, d, v), 1.0)));
                terms.push((name!(unit, d, v), -1.0));
                row(name!(pattern, a, v), &terms, Exactly(0.0))?;
            }
        }
        Ok(())
    }

    /// Equations 17, 18 and 26.
    fn arc_rows(&self, e: ArcId, row: RowVisitor) -> io::Result<()> {
        let arc = self.network.arcs[e];
        let mut rate = Vec::new();
        for &a in &self.users[e] {
            let Flow { ways, traffic, .. } = &self.flows[a];
            let through = ways.by_arc[&e].iter().map(|&at| way(a, ways.ends[at as usize]));
            rate.extend(through.clone().map(|way| (way, traffic.gbps)));
            let terms: Vec<_> = through.map(|way| (way, 1.0)).chain([(on_arc(a, e), -1.0)]).collect();
            row(name!("eq18_a#_e#", a, e), &terms, Exactly(0.0))?;
            let static_us = arc.fixed_us() + self.burst_us(a, e);
            let terms = [(on_arc(a, e), static_us), (name!(STATIC, a, e), -1.0)];
            row(name!("eq26_a#_e#", a, e), &terms, Exactly(0.0))?;
        }
        if rate.is_empty() { Ok(()) } else { row(name!("eq17_e#", e), &rate, AtMost(arc.gbps)) }
    }

    /// Equations 19 to 25.
    fn queue_rows(&self, a: usize, e: ArcId, row: RowVisitor) -> io::Result<()> {
        let [higher, lower, dynamic] = DYNAMIC.map(|pattern| name!(pattern, a, e));
        let mut ahead = vec![(higher, -1.0)];
        for &b in self.users[e].iter().filter(|&&b| b != a) {
            let (both, a_on, b_on) = (both_on_arc(a, b, e), on_arc(a, e), on_arc(b, e));
            if a < b {
                row(name!("eq19_a#_b#_e#", a, b, e), &[(both, 1.0), (a_on, -1.0)], AtMost(0.0))?;
                row(name!("eq20_a#_b#_e#", a, b, e), &[(both, 1.0), (b_on, -1.0)], AtMost(0.0))?;
                row(
                    name!("eq21_a#_b#_e#", a, b, e),
                    &[(both, 1.0), (a_on, -1.0), (b_on, -1.0)],
                    AtLeast(-1.0),
                )?;
            }
            let wait = (both, self.burst_us(b, e));
            if waits_for(self.flows[a].service.priority, self.flows[b].service.priority) {
                ahead.push(wait);
            } else {
                row(name!("eq24_a#_b#_e#", a, b, e), &[wait, (lower, -1.0)], AtMost(0.0))?;
            }
        }
        row(name!("eq23_a#_e#", a, e), &ahead, Exactly(0.0))?;
        row(name!("eq25_a#_e#", a, e), &[(higher, 1.0), (lower, 1.0), (dynamic, -1.0)], Exactly(0.0))
    }

    /// The columns whose sum is the flow's latency.
    fn latency_parts(&self, a: usize) -> impl Iterator<Item = Name> {
        self.flows[a].ways.by_arc.keys().flat_map(move |&e| {
            let dynamic = self.network.leaves_switch(e).then(|| name!(DYNAMIC[2], a, e));
            dynamic.into_iter().chain([name!(STATIC, a, e)])
        })
    }
}

impl Program for Paper<'_> {
    fn each_column(&self, visit: ColumnVisitor) -> io::Result<()> {
        let mut column = |name, domain, cost| visit(Column { name, domain, cost });
        for v in self.network.pools.indices() {
            column(name!(OPEN, v), Domain::Binary, self.pool_weight * self.network.pools[v].cost)?;
            let clusters = self.network.clusters.indices().map(|c| name!(CLUSTER_AT, c, v));
            let units =
                self.demands().flat_map(|(d, _)| [DU_AT, CU_AT, BOTH_AT].map(|unit| name!(unit, d, v)));
            clusters.chain(units).try_for_each(|name| column(name, Domain::Binary, 0.0))?;
        }
        for (a, Flow { ways, .. }) in self.flows.iter().enumerate() {
            let mut routed =
                ways.ends.iter().map(|&ends| way(a, ends)).chain(ways.by_arc.keys().map(|&e| on_arc(a, e)));
            routed.try_for_each(|name| column(name, Domain::Binary, 0.0))?;
            self.latency_parts(a).try_for_each(|name| column(name, Domain::Real, 0.0))?;
            column(name!(LATENCY, a), Domain::Real, 1.0)?;
        }
        for (e, users) in self.queues() {
            for (position, &a) in users.iter().enumerate() {
                DYNAMIC[..2]
                    .iter()
                    .try_for_each(|pattern| column(name!(pattern, a, e), Domain::Real, 0.0))?;
                users[position + 1..]
                    .iter()
                    .try_for_each(|&b| column(both_on_arc(a, b, e), Domain::Binary, 0.0))?;
            }
        }
        Ok(())
    }

    fn each_row(&self, row: RowVisitor) -> io::Result<()> {
        self.placement_rows(row)?;
        (0..self.flows.len()).try_for_each(|a| self.end_rows(a, row))?;
        self.network.arcs.indices().try_for_each(|e| self.arc_rows(e, row))?;
        for (e, users) in self.queues() {
            users.iter().try_for_each(|&a| self.queue_rows(a, e, row))?;
        }
        for (a, flow) in self.flows.iter().enumerate() {
            let latency = name!(LATENCY, a);
            let parts: Vec<_> =
                self.latency_parts(a).map(|part| (part, 1.0)).chain([(latency, -1.0)]).collect();
            row(name!("eq27_a#", a), &parts, Exactly(0.0))?;
            row(name!("eq28_a#", a), &[(latency, 1.0)], AtMost(flow.service.limit_us))?;
        }
        Ok(())
    }
}
