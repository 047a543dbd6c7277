//! Which pools could run a cluster's DUs. The cluster has the network to itself, so what fails here
//! fails in every plan. With a choice of routes, each flow has it to itself, on its quickest route.

use std::collections::{BTreeMap, VecDeque};

use index_vec::index_vec;
use serde::Serialize;

use crate::network::{ArcId, ClusterId, Leg, Network, NodeId, PoolId, RuId, SLACK};
use crate::plan::{Flow, Hop, Violation, add_queueing};
use crate::scenario::{Direction, Kind, Section};
use crate::words::{figure, figure_over};

/// How one cluster stands with one pool.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Reach {
    pub pool: String,
    pub in_time: bool,
    /// The fronthaul flow with the least time to spare, unless a route is missing.
    #[serde(flatten)]
    pub tightest: Option<Tightest>,
    /// What keeps the cluster's DUs out of the pool, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub obstacle: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Tightest {
    pub ru: String,
    pub direction: Direction,
    pub latency_us: f64,
    pub limit_us: f64,
    /// Negative where the pool is missed.
    pub spare_us: f64,
}

impl Reach {
    /// One for each pool, those with the most time to spare first.
    pub fn of_cluster(network: &Network, cluster: ClusterId) -> Vec<Self> {
        let mut all: Vec<Self> =
            network.pools.indices().map(|pool| Self::new(network, cluster, pool)).collect();
        let spare = |reach: &Self| reach.tightest.as_ref().map_or(f64::NEG_INFINITY, |flow| flow.spare_us);
        all.sort_by(|a, b| spare(b).total_cmp(&spare(a)));
        all
    }

    fn new(network: &Network, cluster: ClusterId, pool: PoolId) -> Self {
        let flows = fronthaul(network, cluster, pool).unwrap_or_default();
        let tightest = tightest(&flows).map(|flow| Tightest {
            ru: network.ru_name(flow.ru).to_owned(),
            direction: flow.direction,
            latency_us: flow.latency_us(),
            limit_us: flow.limit_us,
            spare_us: spare_us(flow),
        });
        Self {
            pool: network.pool_name(pool).to_owned(),
            in_time: tightest.as_ref().is_some_and(|flow| flow.spare_us >= -SLACK),
            tightest,
            obstacle: obstacle(network, cluster, pool).map(|found| obstacle_words(network, &found)),
        }
    }
}

fn spare_us(flow: &Flow) -> f64 {
    flow.limit_us - flow.latency_us()
}

/// The flow with the least time to spare.
pub(super) fn tightest<'a>(flows: impl IntoIterator<Item = &'a Flow>) -> Option<&'a Flow> {
    flows.into_iter().min_by(|a, b| spare_us(a).total_cmp(&spare_us(b)))
}

/// An RU's fronthaul to a pool, or its backhaul from one, with the network to itself.
pub(super) fn lone_flow(
    network: &Network,
    ru: RuId,
    section: Section,
    direction: Direction,
    pool: PoolId,
) -> Result<Flow, Violation> {
    let pool = network.pools[pool].node;
    let leg = match section {
        Section::Fronthaul => Leg::between(network.rus[ru].node, pool, direction),
        _ => Leg::backhaul(pool, direction),
    };
    let flows = network
        .allowed_routes(leg)
        .into_iter()
        .map(|route| Flow::alone(network, ru, section, direction, &route));
    flows.min_by(|a, b| a.latency_us().total_cmp(&b.latency_us())).ok_or(Violation::NoRoute {
        ru,
        section,
        direction,
        leg,
    })
}

fn fronthaul(network: &Network, cluster: ClusterId, pool: PoolId) -> Result<Vec<Flow>, Violation> {
    let mut flows = (network.clusters[cluster].rus.iter())
        .flat_map(|&ru| {
            Direction::ALL.map(|direction| lone_flow(network, ru, Section::Fronthaul, direction, pool))
        })
        .collect::<Result<Vec<_>, _>>()?;
    if network.route_choices == 1 {
        add_queueing(network, &mut flows);
    }
    Ok(flows)
}

/// The wait that makes the cluster late at its nearest pool, if that is longer than the time on the links.
pub(super) fn decisive_queue_us(network: &Network, cluster: ClusterId) -> Option<f64> {
    let &pool = pools_near(network, network.clusters[cluster].rus[0], f64::INFINITY).first()?;
    let flows = fronthaul(network, cluster, pool).ok()?;
    let sum = |flow: &Flow, term: fn(&Hop) -> f64| flow.hops.iter().map(term).sum::<f64>();
    let late = tightest(&flows).filter(|flow| spare_us(flow) < -SLACK)?;
    let queue_us = sum(late, |hop| hop.queue_us);
    let is_in_time_alone = flows.iter().all(|flow| sum(flow, Hop::alone_us) <= flow.limit_us);
    (is_in_time_alone && queue_us.is_finite() && queue_us > sum(late, |hop| hop.propagation_us))
        .then_some(queue_us)
}

pub(super) fn lateness(flows: &[Flow]) -> Option<Violation> {
    // A flow with no bound at all is better explained by the link that is too full.
    let flow = tightest(flows).filter(|flow| spare_us(flow) < -SLACK && flow.latency_us().is_finite())?;
    let &Flow { ru, section, direction, .. } = flow;
    Some(Violation::Late { ru, section, direction, latency_us: flow.latency_us() })
}

/// The arc that these flows overfill the most. None is certain where they may take other routes.
pub(super) fn overload(network: &Network, flows: &[Flow]) -> Option<Violation> {
    (network.route_choices == 1).then_some(())?;
    let mut carried = BTreeMap::<ArcId, f64>::new();
    for flow in flows {
        flow.hops.iter().for_each(|hop| *carried.entry(hop.arc).or_default() += flow.traffic.gbps);
    }
    let excess = |&(arc, gbps): &(ArcId, f64)| gbps - network.arcs[arc].gbps;
    let worst =
        carried.into_iter().filter(|arc| excess(arc) > SLACK).max_by(|a, b| excess(a).total_cmp(&excess(b)));
    worst.map(|(arc, gbps)| Violation::ArcOverload { arc, gbps })
}

/// The pools, in order, that could run the cluster's DUs if they were large enough.
pub(super) fn pools_in_reach(network: &Network, cluster: ClusterId) -> Vec<PoolId> {
    let ru = network.clusters[cluster].rus[0];
    let mut pools = pools_near(network, ru, network.profile_of(ru).fronthaul.limit_us + SLACK);
    pools.retain(|&pool| {
        matches!(obstacle(network, cluster, pool), None | Some(Violation::PoolOverload { .. }))
    });
    pools.sort_unstable();
    pools
}

/// A rule that every plan with the cluster's DUs in this pool would break. Its capacity is tried last.
pub(super) fn obstacle(network: &Network, cluster: ClusterId, pool: PoolId) -> Option<Violation> {
    if let Some(pin) = network.clusters[cluster].pin.filter(|&pin| pin != pool) {
        return Some(Violation::BrokenPin { cluster, pin });
    }
    obstacle_but_for_a_pin(network, cluster, pool)
}

/// A pin does not bind a standby.
pub(super) fn obstacle_but_for_a_pin(
    network: &Network,
    cluster: ClusterId,
    pool: PoolId,
) -> Option<Violation> {
    let flows = match fronthaul(network, cluster, pool) {
        Ok(flows) => flows,
        Err(no_route) => return Some(no_route),
    };
    let load: f64 =
        network.clusters[cluster].rus.iter().map(|&ru| 2.0 * network.profile_of(ru).du_load).sum();
    lateness(&flows)
        .or(network.pools[pool].forbidden.then_some(Violation::ForbiddenPool(pool)))
        .or_else(|| overload(network, &flows))
        .or((load > network.pools[pool].capacity + SLACK).then_some(Violation::PoolOverload { pool, load }))
}

/// An obstacle as a clause about the pool in question.
pub(super) fn obstacle_words(network: &Network, obstacle: &Violation) -> String {
    let id = |node: NodeId| &network.nodes[node].id;
    match *obstacle {
        Violation::BrokenPin { pin, .. } => format!("the cluster is pinned to `{}`", network.pool_name(pin)),
        Violation::ForbiddenPool(_) => "the pool is forbidden".to_owned(),
        Violation::NoRoute { leg, .. } => {
            format!(
                "there is no route from {} to {}",
                network.end_name(leg.source),
                network.end_name(leg.target)
            )
        }
        Violation::PoolOverload { pool, load } => {
            let capacity = network.pools[pool].capacity;
            format!("the DUs need {} PU and the pool holds {capacity} PU", figure_over(load, capacity))
        }
        Violation::ArcOverload { arc, gbps } => {
            let arc = network.arcs[arc];
            let (from, to, gbps) = (id(arc.from), id(arc.to), figure_over(gbps, arc.gbps));
            format!("the {} Gb/s link from `{from}` to `{to}` would carry {gbps} Gb/s", arc.gbps)
        }
        Violation::Late { ru, section, direction, latency_us } => {
            let limit_us = network.profile_of(ru).service(section).limit_us;
            format!(
                "the {}link {} of `{}` {} {} µs{}, {} µs over its limit of {limit_us} µs",
                direction.name(),
                section.name(),
                network.ru_name(ru),
                if network.is_guaranteed() { "could take" } else { "would take" },
                figure_over(latency_us, limit_us),
                if network.is_guaranteed() { " on real switches" } else { "" },
                figure(latency_us - limit_us).max(0.001),
            )
        }
        Violation::SplitCluster(_) | Violation::Standby { .. } | Violation::Stranded { .. } => {
            obstacle.describe(network)
        }
    }
}

/// The pools to which an RU has a way within `within_us` of propagation and switching, nearest first.
/// No route is quicker than that way, so the pools left out are missed by any route.
pub(super) fn pools_near(network: &Network, ru: RuId, within_us: f64) -> Vec<PoolId> {
    let start = network.rus[ru].node;
    let mut least_us = index_vec![f64::INFINITY; network.nodes.len()];
    least_us[start] = 0.0;
    let mut open = VecDeque::from([start]);
    while let Some(node) = open.pop_front() {
        for arc in network.nodes[node].arcs.iter().map(|&arc| network.arcs[arc]) {
            let us = least_us[node] + arc.fixed_us();
            if us < least_us[arc.to] && us <= within_us {
                least_us[arc.to] = us;
                open.extend((network.nodes[arc.to].kind == Kind::Switch).then_some(arc.to));
            }
        }
    }
    let us = |&pool: &PoolId| least_us[network.pools[pool].node];
    let mut pools: Vec<PoolId> = network.pools.indices().filter(|pool| us(pool).is_finite()).collect();
    pools.sort_by(|a, b| us(a).total_cmp(&us(b)));
    pools
}
