//! A node or a link in words, for its tooltip and its card.

use super::glyph;
use crate::scenario::{Kind, Medium};
use crate::ui::format::{count, percent, short};
use crate::ui::state::{Planned, State, Target};

/// A title for the target, and what the scenario and the plan say of it.
pub(crate) fn describe(state: &State, target: Target) -> Option<(String, Vec<String>)> {
    let planned = state.shown().filter(|_| !state.shows_stale_plan());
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
            let title = match state.view().folded_with(index) {
                Some(rus) => count(rus.len(), "RU"),
                None => format!("{} {}", glyph::title(node.kind), node.id),
            };
            let lines = match node.kind {
                Kind::Pool => planned.and_then(|planned| pool_use(planned, &node.id)),
                Kind::Ru => planned
                    .and_then(|planned| hosts(planned, &node.id, state.view().folded_with(index).is_none())),
                Kind::Switch | Kind::Dc => None,
            };
            Some((title, lines.into_iter().collect()))
        }
    }
}

fn link_use(planned: &Planned, a: &str, b: &str) -> Option<String> {
    let network = &planned.network;
    let (a, b) = (network.node_named(a)?, network.node_named(b)?);
    let arc = *network.nodes[a].arcs.iter().find(|&&arc| network.arcs[arc].to == b)?;
    let busier = planned.evaluation.arc_gbps[arc].max(planned.evaluation.arc_gbps[arc.reversed()]);
    Some(format!("{} used in its busier direction", percent(busier / network.arcs[arc].gbps)))
}

fn pool_use(planned: &Planned, id: &str) -> Option<String> {
    let pool = planned.network.pool_named(id)?;
    let (used, capacity) =
        (planned.evaluation.pool_use[pool], short(planned.network.pools[pool].capacity, 2));
    Some(if used.in_use() {
        format!(
            "{} of {capacity} PU: {}, {}",
            short(used.load, 2),
            count(used.dus, "DU"),
            count(used.cus, "CU")
        )
    } else {
        format!("Not in use; {capacity} PU free")
    })
}

fn hosts(planned: &Planned, id: &str, with_cus: bool) -> Option<String> {
    let hosts = planned.placement.0[planned.network.ru_named(id)?];
    let [du, up, down] = [hosts.du, hosts.cu[0], hosts.cu[1]].map(|pool| planned.network.pool_name(pool));
    Some(match (du == up, up == down) {
        _ if !with_cus => format!("DUs in {du}"),
        (true, true) => format!("DUs and CUs in {du}"),
        (false, true) => format!("DUs in {du}, CUs in {up}"),
        (_, false) => format!("DUs in {du}, uplink CU in {up}, downlink CU in {down}"),
    })
}
