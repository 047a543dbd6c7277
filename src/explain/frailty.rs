//! Why a cluster that some pool could serve cannot be served through every failure. It has the network
//! to itself, so what fails here fails in every plan.

use super::limit::families;
use super::reach::{lateness, obstacle, obstacle_but_for_a_pin, obstacle_words, pools_near};
use crate::network::{ClusterId, Leg, Network, Outage, PoolId, RuId, SLACK};
use crate::plan::{Flow, Limit, Violation, add_queueing_on};
use crate::scenario::{Direction, Section};
use crate::words::counted;

/// Pools beyond this many are counted, and their failures not spelt out.
const MOST_POOLS_TOLD: usize = 2;

/// The sentences and the limits, if each pool that could run the cluster's DUs fails it in some failure.
pub(super) fn frailty(network: &Network, cluster: ClusterId) -> Option<(String, Vec<Limit>)> {
    let (mut told, mut limits) = (Vec::new(), vec![Limit::protection(network, cluster)]);
    let pools = pools_near(network, network.clusters[cluster].rus[0], f64::INFINITY);
    for &pool in &pools {
        let rules = match obstacle(network, cluster, pool) {
            Some(rule) => vec![rule],
            None => {
                let (why, rules) = lone_pool(network, cluster, pool, &pools).or_else(|| {
                    network.outages.iter().find_map(|outage| after(network, cluster, pool, outage))
                })?;
                told.push(format!(" At `{}`, {why}.", network.pool_name(pool)));
                rules
            }
        };
        limits.extend(rules.iter().filter_map(|rule| Limit::broken_by(network, rule)));
    }
    let more = told.split_off(told.len().min(MOST_POOLS_TOLD)).len();
    told.extend(
        (more > 0).then(|| format!(" Ruled out too, by some failure: {}.", counted(more, "more pool"))),
    );
    (!told.is_empty()).then(|| (told.concat(), families(limits).concat()))
}

/// Where a standby is needed and no other pool can be one.
fn lone_pool(
    network: &Network,
    cluster: ClusterId,
    pool: PoolId,
    pools: &[PoolId],
) -> Option<(String, Vec<Violation>)> {
    network.has_standbys.then_some(())?;
    let others = pools.iter().filter(|&&other| other != pool);
    let rules: Vec<Violation> = others
        .clone()
        .map(|&other| obstacle_but_for_a_pin(network, cluster, other))
        .collect::<Option<_>>()?;
    let nearest = others.zip(&rules).next().map(|(&other, rule)| {
        format!(": at `{}`, the nearest, {}", network.pool_name(other), obstacle_words(network, rule))
    });
    let why = format!("after the loss of that pool, no other can take over{}", nearest.unwrap_or_default());
    Some((why, rules))
}

/// The rule that the cluster's fronthaul to the pool breaks after the outage, whatever else is planned.
fn after(
    network: &Network,
    cluster: ClusterId,
    pool: PoolId,
    outage: &Outage,
) -> Option<(String, Vec<Violation>)> {
    let losses = outage.losses(network);
    let rus: Vec<RuId> =
        (network.clusters[cluster].rus.iter().copied()).filter(|ru| !losses.cut_off.contains(ru)).collect();
    let rule = if losses.down.contains(&pool) {
        Violation::Stranded { ru: *rus.first().filter(|_| !network.has_standbys)?, pool }
    } else {
        broken_fronthaul(network, &rus, pool, outage)?
    };
    let words = match rule {
        Violation::Late { .. } | Violation::NoRoute { .. } => obstacle_words(network, &rule),
        Violation::Stranded { .. } => "the pool has no route to a DC".into(),
        _ => rule.describe_in(network, Some(outage)),
    };
    Some((format!("after {}, {words}", outage.describe(network)), vec![rule]))
}

fn broken_fronthaul(network: &Network, rus: &[RuId], pool: PoolId, outage: &Outage) -> Option<Violation> {
    let (section, mut flows) = (Section::Fronthaul, Vec::new());
    for (ru, direction) in rus.iter().flat_map(|&ru| Direction::ALL.map(|direction| (ru, direction))) {
        let leg = Leg::between(network.rus[ru].node, network.pools[pool].node, direction);
        let Some(first_left) = network.route_after(outage, leg) else {
            return Some(Violation::NoRoute { ru, section, direction, leg });
        };
        // A flow that might keep another route is left out, which only helps the rest.
        if network.allowed_routes(leg).iter().all(|route| *route == first_left || !outage.spares(route)) {
            flows.push(Flow::alone(network, ru, section, direction, &first_left));
        }
    }
    add_queueing_on(network, &mut flows, |arc| outage.arc(network, arc));
    lateness(&flows).or_else(|| {
        flows.iter().flat_map(|flow| &flow.hops).find_map(|hop| {
            let sharing = flows.iter().filter(|flow| flow.hops.iter().any(|other| other.arc == hop.arc));
            let gbps: f64 = sharing.map(|flow| flow.traffic.gbps).sum();
            (gbps > outage.arc(network, hop.arc).gbps + SLACK)
                .then_some(Violation::ArcOverload { arc: hop.arc, gbps })
        })
    })
}
