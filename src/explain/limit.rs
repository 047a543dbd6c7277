//! A scenario's limits: which one a broken rule belongs to, its value, and how to loosen it.

use crate::network::{Arc, ArcId, ClusterId, Failure, Network, PoolId, RuId};
use crate::plan::guarantee::MOST_JITTER_US;
use crate::plan::{Change, Limit, Violation};
use crate::scenario::{DEFAULT_PROFILE, Direction, Kind, Scenario, Section};
use crate::words::{listed, named};

impl Limit {
    pub(super) fn capacity(network: &Network, pool: PoolId) -> Self {
        Self::Capacity { pool: network.pool_name(pool).to_owned() }
    }

    pub(super) fn forbidden(network: &Network, pool: PoolId) -> Self {
        Self::Forbidden { pool: network.pool_name(pool).to_owned() }
    }

    pub(super) fn protection(network: &Network, cluster: ClusterId) -> Self {
        Self::Protection { cluster: network.clusters[cluster].name.clone() }
    }

    pub(super) fn rate(network: &Network, arc: ArcId) -> Self {
        let arc = network.arcs[ArcId::new(2 * arc.link())];
        Self::Rate { link: [arc.from, arc.to].map(|end| network.nodes[end].id.clone()) }
    }

    /// The limit that the violation breaks. No limit mends a missing route or a split cluster.
    pub fn broken_by(network: &Network, violation: &Violation) -> Option<Self> {
        Some(match *violation {
            Violation::SplitCluster(_)
            | Violation::Standby { .. }
            | Violation::Stranded { .. }
            | Violation::NoRoute { .. } => return None,
            Violation::BrokenPin { cluster, .. } => {
                Self::Pin { cluster: network.clusters[cluster].name.clone() }
            }
            Violation::ForbiddenPool(pool) => Self::forbidden(network, pool),
            Violation::PoolOverload { pool, .. } => Self::capacity(network, pool),
            Violation::ArcOverload { arc, .. } => Self::rate(network, arc),
            Violation::Late { ru, section, .. } => {
                Self::Latency { profile: network.profiles[network.rus[ru].profile].0.clone(), section }
            }
        })
    }

    /// Limits of one family share a unit, and are named and raised together.
    fn family(&self) -> usize {
        match self {
            Self::Capacity { .. } => 0,
            Self::Rate { .. } => 1,
            Self::Pin { .. } => 2,
            Self::Forbidden { .. } => 3,
            Self::Protection { .. } => 4,
            Self::Latency { section, .. } => 5 + *section as usize,
        }
    }

    pub(super) fn unit(&self) -> &'static str {
        match self {
            Self::Capacity { .. } => "PU",
            Self::Rate { .. } => "Gb/s",
            _ => "µs",
        }
    }

    /// The limit's number. A pin, a ban or a protection has none.
    pub(super) fn value(&self, network: &Network) -> Option<f64> {
        match self {
            Self::Capacity { pool } => Some(network.pools[network.pool_named(pool)?].capacity),
            Self::Rate { link: [a, b] } => {
                let mut arcs =
                    network.nodes[network.node_named(a)?].arcs.iter().map(|&arc| network.arcs[arc]);
                arcs.find(|arc| network.nodes[arc.to].id == *b).map(|arc| arc.gbps)
            }
            Self::Latency { profile, section } => {
                let (_, profile) = network.profiles.iter().find(|(name, _)| name == profile)?;
                Some(profile.service(*section).limit_us)
            }
            Self::Pin { .. } | Self::Forbidden { .. } | Self::Protection { .. } => None,
        }
    }
}

pub(super) fn changed<'a>(scenario: &Scenario, changes: impl IntoIterator<Item = &'a Change>) -> Scenario {
    let mut scenario = scenario.clone();
    changes.into_iter().for_each(|change| change.apply(&mut scenario));
    scenario
}

/// The load of the RUs' DUs and CUs, both ways.
pub(super) fn total_load(network: &Network) -> f64 {
    network.rus.indices().map(|ru| network.profile_of(ru)).map(|own| 2.0 * (own.du_load + own.cu_load)).sum()
}

/// The rate and the frames of every flow there could be, summed.
pub(super) fn total_traffic(network: &Network) -> (f64, f64) {
    let services =
        network.rus.indices().flat_map(|ru| Section::ALL.map(|of| network.profile_of(ru).service(of)));
    (services.flat_map(|service| [service.up, service.down]))
        .fold((0.0, 0.0), |(gbps, frames), flow| (gbps + flow.gbps, frames + f64::from(flow.frames)))
}

/// The faster of an RU's two fronthaul flows.
pub(super) fn fronthaul_need(network: &Network, ru: RuId) -> (Direction, f64) {
    let service = network.profile_of(ru).fronthaul;
    let direction = if service.up.gbps > service.down.gbps { Direction::Up } else { Direction::Down };
    (direction, service.traffic(direction).gbps)
}

/// For each limit that some placement might break, a change after which none can.
pub(super) fn liftings(network: &Network) -> Vec<Change> {
    let (gbps, frames) = total_traffic(network);
    let load = total_load(network);
    let links = || network.arcs.iter_enumerated().step_by(2);
    let slowest_us: f64 = (links().map(|(arc, link)| (network.arcs[arc.reversed()], link)))
        .map(|(back, link)| {
            link.fixed_us().max(back.fixed_us())
                + network.physics.sending_us(frames, least_gbps(network, link))
        })
        .sum();
    let slowest_us = slowest_us + if network.is_guaranteed() { MOST_JITTER_US } else { 0.0 };
    let mut all = Vec::new();
    let mut lift = |limit: Limit, ceiling: f64| match limit.value(network) {
        Some(value) if value >= ceiling => {}
        value => all.push(Change { limit, to: value.map(|_| ceiling.ceil()) }),
    };
    for (id, pool) in network.pools.iter_enumerated() {
        lift(Limit::capacity(network, id), load);
        if pool.forbidden {
            lift(Limit::forbidden(network, id), 0.0);
        }
    }
    for (arc, link) in links() {
        // An RU forwards nothing, so its links carry its own fronthaul alone.
        let ru = network.ru_at(link.from).or(network.ru_at(link.to));
        let to_dc = [link.from, link.to].iter().any(|&end| network.nodes[end].kind == Kind::Dc);
        let carried = ru.map_or(gbps, |ru| if to_dc { 0.0 } else { fronthaul_need(network, ru).1 });
        lift(Limit::rate(network, arc), carried * (link.gbps / least_gbps(network, link)));
    }
    for (profile, _) in &network.profiles {
        for section in Section::ALL {
            lift(Limit::Latency { profile: profile.clone(), section }, slowest_us);
        }
    }
    for cluster in network.clusters.iter().filter(|cluster| cluster.pin.is_some()) {
        lift(Limit::Pin { cluster: cluster.name.clone() }, 0.0);
    }
    for cluster in network.clusters.indices().filter(|&cluster| must_survive(network, cluster)) {
        lift(Limit::protection(network, cluster), 0.0);
    }
    all
}

pub(super) fn must_survive(network: &Network, cluster: ClusterId) -> bool {
    !network.outages.is_empty() && network.clusters[cluster].is_protected
}

/// The arc's rate in the worst weather that the plan must survive.
pub(super) fn least_gbps(network: &Network, arc: &Arc) -> f64 {
    // The fade is the last of the outages.
    if network.outages.last().is_some_and(|outage| outage.failure == Failure::Fade) {
        arc.faded_gbps
    } else {
        arc.gbps
    }
}

/// The limits by family, in order of first mention, each once.
pub(super) fn families(limits: impl IntoIterator<Item = Limit>) -> Vec<Vec<Limit>> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut families: Vec<Vec<Limit>> = Vec::new();
    for limit in limits.into_iter().filter(|limit| seen.insert(limit.clone())) {
        match families.iter_mut().find(|family| family[0].family() == limit.family()) {
            Some(family) => family.push(limit),
            None => families.push(vec![limit]),
        }
    }
    families
}

/// One family's limits as a noun: "the capacity of pools `p1` and `p2`".
pub(super) fn family_name(network: &Network, family: &[Limit]) -> String {
    let names: Vec<&String> = (family.iter())
        .map(|limit| match limit {
            Limit::Capacity { pool: name }
            | Limit::Forbidden { pool: name }
            | Limit::Pin { cluster: name }
            | Limit::Protection { cluster: name }
            | Limit::Latency { profile: name, .. }
            | Limit::Rate { link: [name, _] } => name,
        })
        .collect();
    match &family[0] {
        Limit::Capacity { .. } if family.len() > 2 && family.len() == network.pools.len() => {
            "the capacity of every pool".to_owned()
        }
        Limit::Capacity { .. } => format!("the capacity of {}", named("pool", &names)),
        Limit::Forbidden { .. } => format!("the ban on {}", named("pool", &names)),
        Limit::Protection { .. } => format!("the protection of {}", named("cluster", &names)),
        Limit::Pin { .. } => format!("the pin of {}", named("cluster", &names)),
        Limit::Latency { section, .. } if network.profiles.len() == 1 && names[0] == DEFAULT_PROFILE => {
            format!("the {} limit", section.name())
        }
        Limit::Latency { section, .. } => {
            format!("the {} limit of {}", section.name(), named("profile", &names))
        }
        Limit::Rate { .. } => {
            let links = family.iter().filter_map(|limit| match limit {
                Limit::Rate { link: [a, b] } => Some(format!("`{a}`–`{b}`")),
                _ => None,
            });
            format!("the rate of link{} {}", if family.len() == 1 { "" } else { "s" }, listed(links))
        }
    }
}

/// One family's values, as "20 PU" or "20 to 30 PU".
pub(super) fn family_values(network: &Network, family: &[Limit]) -> Option<String> {
    let values = || family.iter().filter_map(|limit| limit.value(network));
    let (least, most, unit) = (values().reduce(f64::min)?, values().reduce(f64::max)?, family[0].unit());
    Some(if least == most { format!("{least} {unit}") } else { format!("{least} to {most} {unit}") })
}
