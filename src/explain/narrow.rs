//! Where no single item is at fault: a few clusters that cannot be served together, and the limits
//! that stop them.
//!
//! Taking an RU away, or loosening a limit, never spoils a plan. So what has no plan after such a
//! step had none before, and a step is kept only where that is proved.

use rustc_hash::FxHashSet;

use super::direct::of_clusters;
use super::limit::{
    changed, families, family_name, family_values, least_gbps, liftings, must_survive, total_traffic,
};
use super::trial::{Trials, shrink};
use crate::network::{ClusterId, Failure, Network, Outage};
use crate::plan::{Limit, Reason};
use crate::scenario::{Direction, Scenario, Section};
use crate::words::{counted, named};

/// `scenario` must be proved to have no plan.
pub(super) fn narrowed_reason(scenario: &Scenario, network: &Network, trials: &mut Trials) -> Reason {
    let mut clusters: Vec<ClusterId> = network.clusters.indices().collect();
    let each_needed = shrink(&mut clusters, |rest| Some(!trials.has_plan(|| part(scenario, network, rest))?));
    let limits = stopping_limits(&part(scenario, network, &clusters), trials);
    let names: Vec<&str> = clusters.iter().map(|&cluster| network.clusters[cluster].name.as_str()).collect();
    let rus: usize = clusters.iter().map(|&cluster| network.clusters[cluster].rus.len()).sum();
    let mut text = format!("No plan serves {} ({})", named("cluster", &names), counted(rus, "RU"));
    text += match (clusters.len(), each_needed) {
        (1, _) => ".",
        (_, true) => " together; leave any one out, and the rest of them can be served.",
        (_, false) => " together. The search for a smaller set was cut short.",
    };
    let (protection, others): (Vec<_>, Vec<_>) =
        limits.iter().partition(|family| matches!(family[0], Limit::Protection { .. }));
    let told = others.into_iter().map(|family| match family_values(network, family) {
        Some(values) => format!("{} ({values})", family_name(network, family)),
        None => family_name(network, family),
    });
    let told = told.collect::<Vec<_>>().join(", or ");
    if !protection.is_empty() {
        let breaks = if told.is_empty() { told } else { format!("breaks {told}, or ") };
        text += &format!(
            " With nothing failed or after some failure, every placement {breaks}is left without a pool or a route."
        );
        if let Some(outage) = fatal_outage(scenario, network, &clusters, trials) {
            text += &format!(" After {}, not even a new plan could serve them.", outage.describe(network));
        }
    } else if told.is_empty() {
        text += " No pool that it reaches has a route on to a DC, directly or through one other pool.";
    } else {
        text += &format!(" Every placement breaks {told}.");
    }
    of_clusters(network, &clusters, text, limits.concat())
}

/// A failure that is proved to leave the protected ones among these clusters with no plan at all, though
/// they have one before it.
fn fatal_outage<'a>(
    scenario: &Scenario,
    network: &'a Network,
    clusters: &[ClusterId],
    trials: &mut Trials,
) -> Option<&'a Outage> {
    let protected: Vec<ClusterId> =
        clusters.iter().copied().filter(|&id| must_survive(network, id)).collect();
    let left_by = |outage: Option<&Outage>| {
        let mut left = scenario.clone();
        left.survive.clear();
        left.pins.retain(|_, _| !network.has_standbys);
        match outage.map(|outage| &outage.failure) {
            Some(&Failure::Pool(pool)) => left.nodes[network.pools[pool].node.index()].forbidden = true,
            Some(Failure::Fade) => {
                left.links.iter_mut().for_each(|link| link.gbps = link.faded_gbps.unwrap_or(link.gbps))
            }
            _ => outage
                .iter()
                .flat_map(|it| it.cut_links.iter().rev())
                .for_each(|&link| _ = left.links.remove(link)),
        }
        part(&left, network, &protected)
    };
    trials.has_plan(|| left_by(None))?.then_some(())?;
    network.outages.iter().find(|outage| {
        let cuts_off =
            outage.losses(network).cut_off.iter().any(|&ru| protected.contains(&network.rus[ru].cluster));
        !cuts_off && trials.has_plan(|| left_by(Some(outage))) == Some(false)
    })
}

/// The scenario with these clusters' RUs alone.
fn part(scenario: &Scenario, network: &Network, clusters: &[ClusterId]) -> Scenario {
    let mut part = scenario.clone();
    let mut gone = FxHashSet::default();
    for (id, cluster) in network.clusters.iter_enumerated() {
        if clusters.contains(&id) {
            // A cluster that is named by a link would change its name with the link.
            for &ru in &cluster.rus {
                part.nodes[network.rus[ru].node.index()].cluster = Some(cluster.name.clone());
            }
        } else {
            gone.extend(cluster.rus.iter().map(|&ru| network.ru_name(ru)));
            part.pins.remove(&cluster.name);
            part.unprotected.remove(&cluster.name);
        }
    }
    part.nodes.retain(|node| !gone.contains(node.id.as_str()));
    part.links.retain(|link| !gone.contains(link.a.as_str()) && !gone.contains(link.b.as_str()));
    part
}

/// By family, limits that leave the scenario with no plan even when all others are lifted.
fn stopping_limits(scenario: &Scenario, trials: &mut Trials) -> Vec<Vec<Limit>> {
    let Ok(network) = Network::new(scenario) else { return Vec::new() };
    let liftings = liftings(&network);
    let is_rate = |limit: &Limit| matches!(limit, Limit::Rate { .. });
    let with_only = |kept: &[Limit]| {
        // A faster link is also a quicker one. Where no rate is kept, thinning the traffic lifts
        // them all and leaves the latencies as they are.
        let thinned = !kept.iter().any(is_rate);
        let kept: FxHashSet<&Limit> = kept.iter().collect();
        let lifted =
            liftings.iter().filter(|lift| !(kept.contains(&lift.limit) || thinned && is_rate(&lift.limit)));
        changed(&spelt_out(scenario, &network, thinned), lifted)
    };
    let mut stops = |kept: &[Limit]| Some(!trials.has_plan(|| with_only(kept))?);
    let mut kept = families(liftings.iter().map(|lift| lift.limit.clone()));
    shrink(&mut kept, |rest| stops(&rest.concat()));
    let mut kept = kept.concat();
    shrink(&mut kept, stops);
    families(kept)
}

/// The scenario with each profile's own limits written down, so that lifting those of `default`
/// lifts no other's. If `thinned`, all its traffic together fits the slowest link.
fn spelt_out(scenario: &Scenario, network: &Network, thinned: bool) -> Scenario {
    let slowest = network.arcs.iter().map(|arc| least_gbps(network, arc)).fold(f64::INFINITY, f64::min);
    let share = if thinned { (slowest / total_traffic(network).0).min(1.0) } else { 1.0 };
    let mut scenario = scenario.clone();
    for (name, profile) in &network.profiles {
        for section in Section::ALL {
            let service = profile.service(section);
            let patch = scenario.profiles.entry(name.clone()).or_default().service_mut(section);
            patch.limit_us = Some(service.limit_us);
            for direction in Direction::ALL {
                patch.traffic_mut(direction).gbps = Some(service.traffic(direction).gbps * share);
            }
        }
    }
    scenario
}
