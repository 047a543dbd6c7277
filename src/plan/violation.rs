//! The rules that a placement can break.

use serde::{Deserialize, Serialize};

use crate::network::{ArcId, ClusterId, Leg, Network, NodeId, Outage, PoolId, RuId};
use crate::scenario::{Direction, Section};
use crate::words::rounded;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Violation {
    SplitCluster(ClusterId),
    BrokenPin {
        cluster: ClusterId,
        pin: PoolId,
    },
    ForbiddenPool(PoolId),
    /// The RU lacks the standbys that it needs, or has some though it may not.
    Standby {
        ru: RuId,
        is_missing: bool,
    },
    /// A unit's pool is down, and it has no standby that is not.
    Stranded {
        ru: RuId,
        pool: PoolId,
    },
    NoRoute {
        ru: RuId,
        section: Section,
        direction: Direction,
        leg: Leg,
    },
    PoolOverload {
        pool: PoolId,
        load: f64,
    },
    ArcOverload {
        arc: ArcId,
        gbps: f64,
    },
    Late {
        ru: RuId,
        section: Section,
        direction: Direction,
        latency_us: f64,
    },
}

/// A figure as a sentence quotes it: to six decimals, the comparisons' slack, without idle zeros.
fn figure(value: f64) -> f64 {
    rounded(value, 6)
}

impl Violation {
    /// The broken rule in the user's own names and numbers.
    pub fn describe(&self, network: &Network) -> String {
        self.describe_in(network, None)
    }

    /// The same, led by the failure that breaks it.
    pub fn describe_after(&self, network: &Network, outage: &Outage) -> String {
        format!("after {}, {}", outage.describe(network), self.describe_in(network, Some(outage)))
    }

    /// The broken rule, with links at the rates that they have in `outage`.
    pub fn describe_in(&self, network: &Network, outage: Option<&Outage>) -> String {
        let id = |node: NodeId| &network.nodes[node].id;
        let flow = |ru, section: Section, direction: Direction| {
            format!("the {}link {} of RU `{}`", direction.name(), section.name(), network.ru_name(ru))
        };
        match *self {
            Self::SplitCluster(cluster) => {
                format!(
                    "cluster `{}` has its DUs{} in more than one pool",
                    network.clusters[cluster].name,
                    if network.has_standbys { ", or their standbys," } else { "" }
                )
            }
            Self::BrokenPin { cluster, pin } => format!(
                "cluster `{}` is pinned to pool `{}`, but has DUs elsewhere",
                network.clusters[cluster].name,
                network.pool_name(pin)
            ),
            Self::ForbiddenPool(pool) => {
                format!("pool `{}` is forbidden, but is in use", network.pool_name(pool))
            }
            Self::Standby { ru, is_missing: true } => {
                format!("RU `{}` has no `standby`, which it needs to survive `pools`", network.ru_name(ru))
            }
            Self::Standby { ru, is_missing: false } => format!(
                "RU `{}` has a `standby`, but {}",
                network.ru_name(ru),
                if network.has_standbys { "is unprotected" } else { "`survive` does not name `pools`" }
            ),
            Self::Stranded { ru, pool } => format!(
                "pool `{}` is down, and RU `{}` has no standby to go to",
                network.pool_name(pool),
                network.ru_name(ru)
            ),
            Self::NoRoute { ru, section, direction, leg } => format!(
                "{} has no route from {} to {}",
                flow(ru, section, direction),
                network.end_name(leg.source),
                network.end_name(leg.target)
            ),
            Self::PoolOverload { pool, load } => format!(
                "pool `{}` carries {} PU, over its capacity of {} PU",
                network.pool_name(pool),
                figure(load),
                network.pools[pool].capacity
            ),
            Self::ArcOverload { arc, gbps } => {
                let arc = outage.map_or(network.arcs[arc], |outage| outage.arc(network, arc));
                format!(
                    "the link from `{}` to `{}` carries {} Gb/s, over its rate of {} Gb/s",
                    id(arc.from),
                    id(arc.to),
                    figure(gbps),
                    arc.gbps
                )
            }
            Self::Late { ru, section, direction, latency_us } if latency_us.is_infinite() => format!(
                "{} has no bound on its latency: a link on its way, or on that of a flow which it meets, is too full",
                flow(ru, section, direction)
            ),
            Self::Late { ru, section, direction, latency_us } => format!(
                "{} {} {} µs, over its limit of {} µs",
                flow(ru, section, direction),
                if network.is_guaranteed() { "may take" } else { "takes" },
                figure(latency_us),
                network.profile_of(ru).service(section).limit_us
            ),
        }
    }
}
