//! A node or a link in words, for its tooltip and its card.

use std::collections::BTreeSet;

use super::glyph;
use crate::network::{Cluster, PoolId, RuId};
use crate::scenario::edit::Selection;
use crate::scenario::{Kind, Medium};
use crate::ui::format::{count, count_units, percent, short};
use crate::ui::state::{Planned, State, Target};
use crate::words::{ending, listed, named};

/// A title for the target, and what the scenario and the plan say of it, with ids in backticks.
pub(super) fn describe(state: &State, target: Target) -> Option<(String, Vec<String>)> {
    // What has failed is described as it was before.
    let planned = state.shown().filter(|_| !state.shows_stale_plan());
    let planned = planned
        .map(|shown| shown.intact.as_ref().filter(|_| state.only_target() == Some(target)).unwrap_or(shown));
    match target {
        Target::Link(index) => {
            let link = state.scenario.links.get(index)?;
            let mut lines = vec![format!("{} km, {} Gb/s", short(link.km, 3), short(link.gbps, 3))];
            if link.medium == Medium::Wireless || link.us_per_km.is_some() || link.extra_us.is_some() {
                let flight_us = state.scenario.resolved_physics().flight_us(link);
                lines[0] += &format!(", {}: {} µs from end to end", link.medium.name(), short(flight_us, 2));
            }
            lines.extend(planned.and_then(|planned| link_use(planned, &link.a, &link.b)));
            Some((format!("Link {} – {}", link.a, link.b), lines))
        }
        Target::Node(index) => {
            let node = state.scenario.nodes.get(index)?;
            if let Some(rus) = state.view().folded_with(index) {
                return Some(describe_rus(state, rus));
            }
            let of_plan = planned.and_then(|planned| match node.kind {
                Kind::Pool => pool_use(planned, &node.id),
                Kind::Ru => hosts(planned, &[planned.network.ru_named(&node.id)?]),
                Kind::Switch => {
                    let rus = &planned.network.clusters[planned.network.cluster_named(&node.id)?].rus;
                    Some(format!("{}: {}", count(rus.len(), "RU"), hosts(planned, rus)?))
                }
                Kind::Dc => None,
            });
            let lines = node.name.iter().map(|name| name.replace('`', "'")).chain(of_plan);
            Some((format!("{} {}", glyph::title(node.kind), node.id), lines.collect()))
        }
    }
}

/// The same for the whole selection.
pub(crate) fn describe_selection(state: &State) -> (String, Vec<String>) {
    let Selection { nodes, links } = &state.selection;
    let is_folded =
        |target: &Target| target.node().is_some_and(|node| state.view().folded_with(node).is_some());
    if let Some(told) =
        state.only_target().filter(|target| !is_folded(target)).and_then(|target| describe(state, target))
    {
        return told;
    }
    if links.is_empty() && nodes.iter().all(|&node| state.scenario.nodes[node].kind == Kind::Ru) {
        return describe_rus(state, &Vec::from_iter(nodes.iter().copied()));
    }
    let parts = [(nodes.len(), "node"), (links.len(), "link")].into_iter().filter(|part| part.0 > 0);
    (parts.map(|(number, noun)| count(number, noun)).collect::<Vec<_>>().join(" and "), Vec::new())
}

fn describe_rus(state: &State, nodes: &[usize]) -> (String, Vec<String>) {
    let planned = state.shown().filter(|_| !state.shows_stale_plan());
    let told = planned.and_then(|planned| {
        let rus = nodes.iter().filter_map(|&node| planned.network.ru_named(&state.scenario.nodes[node].id));
        hosts(planned, &rus.collect::<Vec<_>>())
    });
    (count(nodes.len(), "RU"), told.into_iter().collect())
}

fn link_use(planned: &Planned, a: &str, b: &str) -> Option<String> {
    let network = &planned.network;
    let (a, b) = (network.node_named(a)?, network.node_named(b)?);
    let arc = *network.nodes[a].arcs.iter().find(|&&arc| network.arcs[arc].to == b)?;
    let busier = planned.evaluation.arc_gbps[arc].max(planned.evaluation.arc_gbps[arc.reversed()]);
    Some(format!("{} used in its busier direction", percent(busier / network.arcs[arc].gbps)))
}

fn pool_use(planned: &Planned, id: &str) -> Option<String> {
    let (network, pool) = (&planned.network, planned.network.pool_named(id)?);
    let (used, capacity) = (planned.evaluation.pool_use[pool], short(network.pools[pool].capacity, 2));
    if !used.in_use() {
        return Some(format!("Not in use; {capacity} PU free"));
    }
    let stands_by = |cluster: &&Cluster| {
        planned.placement.0[cluster.rus[0]].standby.is_some_and(|units| units.du == pool)
    };
    let guarded: Vec<&str> =
        network.clusters.iter().filter(stands_by).map(|cluster| cluster.name.as_str()).collect();
    let standby = match &guarded[..] {
        _ if used.standbys == 0 => String::new(),
        [] => ". Stands by for CUs".into(),
        _ => format!(". Stands by for {}", named("cluster", &guarded)),
    };
    let served = network.clusters.iter().filter(|cluster| planned.placement.0[cluster.rus[0]].du == pool);
    let served: Vec<&str> = served.map(|cluster| cluster.name.as_str()).collect();
    let whose = if served.is_empty() { String::new() } else { format!(" for {}", named("cluster", &served)) };
    let (dus, cus) = (count_units(used.dus, "DU"), count_units(used.cus, "CU"));
    Some(format!("{dus}{whose}, and {cus}: {} of {capacity} PU{standby}", short(used.load, 2)))
}

/// Where the DUs and the CUs of these RUs run.
fn hosts(planned: &Planned, rus: &[RuId]) -> Option<String> {
    let name = |pool| format!("`{}`", planned.network.pool_name(pool));
    let hosts = || rus.iter().map(|&ru| &planned.placement.0[ru]);
    let dus: BTreeSet<PoolId> = hosts().map(|hosts| hosts.du).collect();
    let cus: BTreeSet<PoolId> = hosts().flat_map(|hosts| hosts.cu).collect();
    let ([up, down], s) = (hosts().next()?.cu, ending(rus.len(), "DU"));
    let [du_pools, cu_pools] = [&dus, &cus].map(|pools| listed(pools.iter().copied().map(name)));
    let standbys: BTreeSet<PoolId> =
        hosts().filter_map(|hosts| hosts.standby).flat_map(|units| units.pools()).collect();
    let working = match rus {
        _ if dus == cus => format!("DU{s} and CU{s} in {du_pools}"),
        [_] if up != down => {
            format!("DU in {du_pools}; CU in {} for the uplink and {} for the downlink", name(up), name(down))
        }
        _ => format!("DU{s} in {du_pools}; CU{s} in {cu_pools}"),
    };
    Some(if standbys.is_empty() {
        working
    } else {
        format!("{working}; standby in {}", listed(standbys.into_iter().map(name)))
    })
}
