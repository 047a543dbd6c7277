//! A placement's figures, as `solve` and `check` print them.

use std::collections::BTreeSet;

use index_vec::index_vec;

use super::table::Table;
use crate::network::{ClusterId, Network};
use crate::plan::{Evaluation, Placement};
use crate::scenario::Section;
use crate::study::slices::Slice;
use crate::words::{counted, named, rounded};

/// Each section's worst latency, how many demands stay together, and the table of pools in use.
pub(super) fn details(network: &Network, placement: &Placement, evaluation: &Evaluation) -> Vec<String> {
    let mut lines = Vec::new();
    if placement.0.is_empty() {
        return lines;
    }
    if network.is_guaranteed() {
        lines.push(labelled("Latencies", network.latency_model.title()));
    }
    for section in Section::ALL {
        let figure = evaluation.worst(section).map_or("no flows".into(), |flow| {
            let (ru, direction) = (network.ru_name(flow.ru), flow.direction.name());
            format!("{:.3} µs of {} µs ({ru} {direction})", flow.latency_us(), flow.limit_us)
        });
        lines.push(labelled(&format!("Worst {}", section.name()), &figure));
    }
    let together = format!("{:.1}% of demands", 100.0 * evaluation.together_share);
    lines.push(labelled("DU and CU together", &together));
    if !network.outages.is_empty() && evaluation.is_valid() {
        let unprotected: Vec<_> =
            network.clusters.iter().filter(|it| !it.is_protected).map(|it| &it.name).collect();
        let but = if unprotected.is_empty() {
            String::new()
        } else {
            format!(", but for {}", named("cluster", &unprotected))
        };
        lines.push(labelled("Survives", &format!("{}{but}", counted(network.outages.len(), "failure"))));
    }
    lines.push(String::new());
    lines.extend(pool_table(network, placement, evaluation).lines());
    let mut routes = Table::new(&["RU", "Flow", "Route, where it is not the first"]);
    let rows = placement.to_rows(network);
    for (row, route) in rows.iter().flat_map(|row| row.routes.iter().map(move |route| (row, route))) {
        routes.row([
            row.ru.clone(),
            format!("{} {}", route.section.name(), route.direction.name()),
            route.via.join(" > "),
        ]);
    }
    if rows.iter().any(|row| !row.routes.is_empty()) {
        lines.push(String::new());
        lines.extend(routes.lines());
    }
    if network.profiles.len() > 1 {
        lines.push(String::new());
        lines.extend(profile_table(&Slice::all(network, placement, evaluation)).lines());
    }
    lines
}

fn profile_table(slices: &[Slice]) -> Table {
    let mut table = Table::new(&[
        "Profile",
        ">RUs",
        ">Pools",
        ">Load PU",
        ">Mean µs",
        ">Together",
        ">Worst fronthaul",
        ">midhaul",
        ">backhaul",
    ]);
    for slice in slices {
        let figures = [
            slice.name.clone(),
            slice.rus.to_string(),
            slice.pools.to_string(),
            rounded(slice.load, 3).to_string(),
            format!("{:.1}", slice.mean_latency_us),
            format!("{:.0}%", 100.0 * slice.together_share),
        ];
        table.row(figures.into_iter().chain(Section::ALL.map(|section| slice.worst_of_limit(section))));
    }
    table
}

pub(super) fn labelled(label: &str, figure: &str) -> String {
    format!("{label:<20}{figure}")
}

fn pool_table(network: &Network, placement: &Placement, evaluation: &Evaluation) -> Table {
    let mut clusters = index_vec![BTreeSet::new(); network.pools.len()];
    let mut standbys = clusters.clone();
    for (ru, hosts) in placement.0.iter_enumerated() {
        clusters[hosts.du].insert(network.rus[ru].cluster);
        for pool in hosts.standby.iter().flat_map(|standby| standby.pools()) {
            standbys[pool].insert(network.rus[ru].cluster);
        }
    }
    let standby_title: &[&str] = if network.has_standbys { &["Stands by for"] } else { &[] };
    let cost_title: &[&str] = if network.has_costs() { &[">Cost"] } else { &[] };
    let mut table = Table::new(
        &[&["Pool"], cost_title, &[">Load PU", ">Capacity", ">DUs", ">CUs", "Clusters"], standby_title]
            .concat(),
    );
    for (pool, used) in evaluation.pool_use.iter_enumerated().filter(|(_, used)| used.in_use()) {
        let names = |ids: &BTreeSet<ClusterId>| {
            ids.iter().map(|&id| network.clusters[id].name.as_str()).collect::<Vec<_>>().join(", ")
        };
        let cost = cost_title.iter().map(|_| network.pools[pool].cost.to_string());
        table.row(
            [network.pool_name(pool).to_owned()]
                .into_iter()
                .chain(cost)
                .chain([
                    ((used.load * 1e3).round() / 1e3).to_string(),
                    network.pools[pool].capacity.to_string(),
                    // Counted by demand, and an RU has two.
                    (used.dus as f64 / 2.0).to_string(),
                    (used.cus as f64 / 2.0).to_string(),
                    names(&clusters[pool]),
                ])
                .chain(standby_title.iter().map(|_| names(&standbys[pool]))),
        );
    }
    table
}
