//! The tables of pools, RUs, flows and links.

use super::document::{Document, known_as};
use super::map::Colours;
use crate::formats::numbers::{cost, number, percent, short};
use crate::formats::plan_gis::Deployment;
use crate::network::RuId;
use crate::plan::{Flow, Hosts};
use crate::scenario::Medium;

const TIGHTEST: usize = 5;
const LINK_HEADS: [&str; 7] = ["From", "To", "Medium", ">km", ">Traffic, Gb/s", ">Rate, Gb/s", ">Use"];

pub(super) fn pools(document: &mut Document, deployment: Deployment, colours: &Colours) {
    let Deployment { network, placement, evaluation, .. } = deployment;
    let rows = evaluation.pools_in_use().map(|id| {
        let (pool, used) = (network.pools[id], evaluation.pool_use[id]);
        let rus = |is_here: &dyn Fn(&Hosts) -> bool| {
            placement.0.iter().filter(|hosts| is_here(hosts)).count().to_string()
        };
        let standbys = || rus(&|hosts| hosts.standby.is_some_and(|units| units.pools().contains(&id)));
        let row = [
            known_as(deployment.pool(id)),
            rus(&|hosts| hosts.du == id),
            rus(&|hosts| hosts.cu.contains(&id)),
            if network.has_standbys { standbys() } else { String::new() },
            short(used.load, 1),
            short(pool.capacity, 1),
            percent(if used.load > 0.0 { used.load / pool.capacity } else { 0.0 }),
            if network.has_costs() { cost(pool.cost) } else { String::new() },
        ];
        (colours[id], row)
    });
    document.heading("Pools in use");
    let heads = [
        "Pool",
        ">RUs with DU here",
        ">With a CU here",
        ">With a standby here",
        ">Load, PU",
        ">Capacity, PU",
        ">Use",
        ">Cost",
    ];
    document.coloured_table(heads, rows);
}

pub(super) fn tightest(document: &mut Document, deployment: Deployment) {
    let Deployment { scenario, network, evaluation, .. } = deployment;
    let share = |flow: &Flow| flow.latency_us() / flow.limit_us;
    let mut flows: Vec<&Flow> = evaluation.flows.iter().collect();
    flows.sort_by(|a, b| share(b).total_cmp(&share(a)));
    document.heading("The flows nearest their limit");
    let row = |flow: &Flow| {
        [
            known_as(deployment.node(network.rus[flow.ru].node)),
            format!("{}link {}", flow.direction.name(), flow.section.name()),
            network.ids_along(flow.route()).join(" → "),
            number(flow.latency_us(), 1),
            short(flow.limit_us, 1),
            percent(share(flow)),
        ]
    };
    document.table(
        ["RU", "Flow", "Route", ">Latency, µs", ">Limit, µs", ">Use"],
        flows.into_iter().take(TIGHTEST).map(row),
    );

    let share = |link: usize| deployment.link_gbps(link) / scenario.links[link].gbps;
    let mut links: Vec<usize> = (0..scenario.links.len()).collect();
    links.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
    document.heading("The busiest links");
    document.table(LINK_HEADS, links.into_iter().take(TIGHTEST).map(|link| link_row(deployment, link)));
}

fn link_row(deployment: Deployment, index: usize) -> [String; 7] {
    let (link, arc) = (&deployment.scenario.links[index], deployment.network.arcs[2 * index]);
    let gbps = deployment.link_gbps(index);
    [
        known_as(deployment.node(arc.from)),
        known_as(deployment.node(arc.to)),
        if link.medium == Medium::Fibre { "" } else { link.medium.name() }.into(),
        short(link.km, 3),
        number(gbps, 1),
        short(link.gbps, 2),
        percent(gbps / link.gbps),
    ]
}

pub(super) fn rus(document: &mut Document, deployment: Deployment) {
    let network = deployment.network;
    let row = |(ru, hosts): (RuId, &Hosts)| {
        let standby = hosts.standby.map(|units| units.pools().map(|pool| network.pool_name(pool)).join(", "));
        [
            known_as(deployment.node(network.rus[ru].node)),
            network.clusters[network.rus[ru].cluster].name.clone(),
            if network.profiles.len() > 1 {
                network.profiles[network.rus[ru].profile].0.clone()
            } else {
                String::new()
            },
            network.pool_name(hosts.du).into(),
            network.pool_name(hosts.cu[0]).into(),
            network.pool_name(hosts.cu[1]).into(),
            standby.unwrap_or_default(),
            deployment.fronthaul_us(ru).map_or("no route".into(), |us| number(us, 1)),
        ]
    };
    document.heading("Every RU");
    let heads =
        ["RU", "Cluster", "Profile", "DU", "Uplink CU", "Downlink CU", "Their standbys", ">Fronthaul, µs"];
    document.table(heads, deployment.placement.0.iter_enumerated().map(row));

    let rerouted = |flow: &&Flow| {
        deployment.placement.0[flow.ru].routes[flow.direction as usize][flow.section as usize] > 0
    };
    let route = |flow: &Flow| {
        let kind = format!("{}link {}", flow.direction.name(), flow.section.name());
        [network.ru_name(flow.ru).to_owned(), kind, network.ids_along(flow.route()).join(" → ")]
    };
    if network.route_choices > 1 {
        document.heading("Flows that do not take the shortest route");
        document
            .table(["RU", "Flow", "Route"], deployment.evaluation.flows.iter().filter(rerouted).map(route));
    }
}

pub(super) fn links(document: &mut Document, deployment: Deployment) {
    document.heading("Every link");
    document.styled("small", "Traffic is that of the busier direction.");
    document.table(LINK_HEADS, (0..deployment.scenario.links.len()).map(|link| link_row(deployment, link)));
}
