//! Reasons for "no plan" that need no search: one RU, one cluster, or one sum is at fault.

use super::frailty::frailty;
use super::limit::{families, fronthaul_need, must_survive, total_load};
use super::reach::{lateness, lone_flow, obstacle, obstacle_words, overload, pools_near};
use crate::network::{ClusterId, Network, PoolId, RuId, SLACK};
use crate::plan::{Limit, Reason, Violation};
use crate::scenario::{Direction, Section};
use crate::words::{counted, figure, figure_over, listed};

/// One slip, such as a limit in the wrong unit, can put every cluster at fault.
const MOST_REASONS: usize = 10;

/// Pools beyond this many are counted, and their obstacles not spelt out.
const MOST_POOLS_TOLD: usize = 2;

/// Each of these is a proof by itself that the network has no plan. Clusters are tried against
/// the pools only while `has_time`.
pub(super) fn direct_reasons(network: &Network, has_time: &dyn Fn() -> bool) -> Vec<Reason> {
    if network.rus.is_empty() {
        return Vec::new();
    }
    if let Some(reason) = no_pools(network) {
        return vec![reason];
    }
    let of_clusters = network.clusters.iter_enumerated().flat_map(|(id, cluster)| {
        let of_rus: Vec<Reason> = cluster.rus.iter().filter_map(|&ru| bad_access(network, ru)).collect();
        if of_rus.is_empty() && has_time() { homeless(network, id) } else { of_rus }
    });
    let of_sums = [too_much_load(network), no_backhaul(network).or_else(|| thin_dc_links(network))];
    of_sums.into_iter().flatten().chain(of_clusters).take(MOST_REASONS).collect()
}

fn of_all(text: String, limits: Vec<Limit>) -> Reason {
    Reason { text, rus: Vec::new(), clusters: Vec::new(), limits }
}

fn of_ru(network: &Network, ru: RuId, text: String, limits: Vec<Limit>) -> Reason {
    Reason { rus: vec![network.ru_name(ru).to_owned()], ..of_all(text, limits) }
}

pub(super) fn of_clusters(
    network: &Network,
    clusters: &[ClusterId],
    text: String,
    limits: Vec<Limit>,
) -> Reason {
    let clusters = || clusters.iter().map(|&cluster| &network.clusters[cluster]);
    Reason {
        rus: clusters().flat_map(|cluster| &cluster.rus).map(|&ru| network.ru_name(ru).to_owned()).collect(),
        clusters: clusters().map(|cluster| cluster.name.clone()).collect(),
        ..of_all(text, limits)
    }
}

fn no_pools(network: &Network) -> Option<Reason> {
    let text = match network.pools.len() {
        0 => "There is no pool to run the DUs and CUs in.",
        _ => "Every pool is forbidden, so the DUs and CUs have nowhere to run.",
    };
    let bans = || network.pools.indices().map(|pool| Limit::forbidden(network, pool)).collect();
    network.pools.iter().all(|pool| pool.forbidden).then(|| of_all(text.to_owned(), bans()))
}

fn too_much_load(network: &Network) -> Option<Reason> {
    let allowed = || network.pools.iter().filter(|pool| !pool.forbidden);
    let (load, capacity) = (total_load(network), allowed().map(|pool| pool.capacity).sum::<f64>());
    if load <= capacity + SLACK * allowed().count() as f64 {
        return None;
    }
    let text = format!(
        "The DUs and CUs of {} need {} PU, but the pools {}hold {} PU in all.",
        counted(network.rus.len(), "RU"),
        figure_over(load, capacity),
        if allowed().count() < network.pools.len() { "that are not forbidden " } else { "" },
        figure(capacity),
    );
    let limit = |pool: PoolId| match network.pools[pool].forbidden {
        true => Limit::forbidden(network, pool),
        false => Limit::capacity(network, pool),
    };
    Some(of_all(text, network.pools.indices().map(limit).collect()))
}

fn thin_dc_links(network: &Network) -> Option<Reason> {
    let arcs: Vec<_> = network.dc_arcs().collect();
    let rate: f64 = arcs.iter().map(|&arc| network.arcs[arc].gbps).sum();
    Direction::ALL.into_iter().find_map(|direction| {
        let need: f64 =
            network.rus.indices().map(|ru| network.profile_of(ru).backhaul.traffic(direction).gbps).sum();
        (need > rate + SLACK * arcs.len() as f64).then(|| {
            let text = format!(
                "The {}link backhaul of {} needs {} Gb/s, but {} {} Gb/s on {} {}.",
                direction.name(),
                counted(network.rus.len(), "RU"),
                figure_over(need, rate),
                match network.dcs[..] {
                    [dc] => format!("the DC `{}` has", network.nodes[dc].id),
                    _ => "the DCs have".into(),
                },
                figure(rate),
                if network.dcs.len() == 1 { "its" } else { "their" },
                counted(arcs.len(), "link"),
            );
            of_all(text, arcs.iter().map(|&arc| Limit::rate(network, arc)).collect())
        })
    })
}

/// A demand whose backhaul fails from every pool. One RU stands for all of its profile.
fn no_backhaul(network: &Network) -> Option<Reason> {
    let examples =
        network.profiles.indices().filter_map(|profile| network.rus.position(|ru| ru.profile == profile));
    examples.flat_map(|ru| Direction::ALL.map(|direction| (ru, direction))).find_map(|(ru, direction)| {
        let obstacle = |pool: PoolId| match lone_flow(network, ru, Section::Backhaul, direction, pool) {
            Ok(flow) => {
                let flows = [flow];
                let ban = network.pools[pool].forbidden.then_some(Violation::ForbiddenPool(pool));
                lateness(&flows).or_else(|| overload(network, &flows)).or(ban)
            }
            Err(no_route) => Some(no_route),
        };
        let mut obstacles: Vec<_> =
            network.pools.indices().map(|pool| Some((pool, obstacle(pool)?))).collect::<Option<_>>()?;
        obstacles.retain(|(_, obstacle)| !matches!(obstacle, Violation::NoRoute { .. }));
        if obstacles.is_empty() {
            let text = match network.dcs[..] {
                [dc] => format!("No pool has a route to the DC `{}`.", network.nodes[dc].id),
                _ => "No pool has a route to any DC.".into(),
            };
            return Some(of_all(text, Vec::new()));
        }
        let latency_us = |obstacle: &Violation| match obstacle {
            Violation::Late { latency_us, .. } => *latency_us,
            _ => 0.0,
        };
        obstacles.sort_by(|a, b| latency_us(&a.1).total_cmp(&latency_us(&b.1)));
        let (told, limits) = account(network, &obstacles);
        let text =
            format!("No pool can run the {}link CU of RU `{}`{told}", direction.name(), network.ru_name(ru));
        Some(of_ru(network, ru, text, limits))
    })
}

/// An RU with no link, or none fast enough.
fn bad_access(network: &Network, ru: RuId) -> Option<Reason> {
    let (site, name) = (&network.nodes[network.rus[ru].node], network.ru_name(ru));
    let Some(fastest) =
        site.arcs.iter().map(|&arc| network.arcs[arc]).max_by(|a, b| a.gbps.total_cmp(&b.gbps))
    else {
        return Some(of_ru(
            network,
            ru,
            format!("RU `{name}` has no link, so it reaches no pool."),
            Vec::new(),
        ));
    };
    let (direction, need) = fronthaul_need(network, ru);
    (need > fastest.gbps + SLACK).then(|| {
        let text = format!(
            "RU `{name}` needs {need} Gb/s for its {}link fronthaul, but its {} to `{}`{} carries {} Gb/s.",
            direction.name(),
            if site.arcs.len() == 1 { "link" } else { "fastest link," },
            network.nodes[fastest.to].id,
            if site.arcs.len() == 1 { "" } else { "," },
            fastest.gbps,
        );
        of_ru(network, ru, text, site.arcs.iter().map(|&arc| Limit::rate(network, arc)).collect())
    })
}

/// The reasons, if any, why no pool can run the cluster's DUs.
fn homeless(network: &Network, id: ClusterId) -> Vec<Reason> {
    let cluster = &network.clusters[id];
    let reachable = |ru| pools_near(network, ru, f64::INFINITY);
    let pools = cluster.pin.map_or_else(|| reachable(cluster.rus[0]), |pin| vec![pin]);
    let obstacles: Option<Vec<_>> =
        pools.into_iter().map(|pool| Some((pool, obstacle(network, id, pool)?))).collect();
    let name = format!("cluster `{}` ({})", cluster.name, counted(cluster.rus.len(), "RU"));
    let Some(obstacles) = obstacles else {
        let reason =
            must_survive(network, id).then(|| frailty(network, id)).flatten().map(|(told, limits)| {
                of_clusters(
                    network,
                    &[id],
                    format!("No pool can run the DUs of {name} through every failure.{told}"),
                    limits,
                )
            });
        return reason.into_iter().collect();
    };
    let cut_off: Vec<Reason> = (cluster.rus.iter().filter(|&&ru| reachable(ru).is_empty()))
        .map(|&ru| {
            let text =
                format!("RU `{}` reaches no pool: no route over switches leads to one.", network.ru_name(ru));
            of_ru(network, ru, text, Vec::new())
        })
        .collect();
    if !cut_off.is_empty() {
        return cut_off;
    }
    let (told, mut limits) = account(network, &obstacles);
    let text = match cluster.pin {
        Some(pin) => {
            limits.push(Limit::Pin { cluster: cluster.name.clone() });
            let why = obstacle_words(network, &obstacles[0].1);
            format!("The DUs of {name} are pinned to pool `{}`, but {why}.", network.pool_name(pin))
        }
        None => format!("No pool can run the DUs of {name}{told}"),
    };
    vec![of_clusters(network, &[id], text, limits)]
}

/// The rest of a sentence that says no pool will do, and the limits behind it.
fn account(network: &Network, obstacles: &[(PoolId, Violation)]) -> (String, Vec<Limit>) {
    let limits = || obstacles.iter().map(|(_, obstacle)| Limit::broken_by(network, obstacle));
    let mut text = ", even with the network to itself.".to_owned();
    for (pool, obstacle) in obstacles.iter().take(MOST_POOLS_TOLD) {
        text += &format!(" At `{}`, {}.", network.pool_name(*pool), obstacle_words(network, obstacle));
    }
    let mut others: Vec<&str> = (limits().skip(MOST_POOLS_TOLD))
        .map(|limit| match limit {
            Some(Limit::Capacity { .. }) => "capacity",
            Some(Limit::Rate { .. }) => "link rates",
            Some(Limit::Latency { .. }) => "latency",
            Some(_) => "bans",
            None => "missing routes",
        })
        .collect();
    if !others.is_empty() {
        let count = counted(others.len(), "more pool");
        others.sort_unstable();
        others.dedup();
        text += &format!(" Ruled out too, by {}: {count}.", listed(others.into_iter().map(str::to_owned)));
    }
    (text, families(limits().flatten()).concat())
}
