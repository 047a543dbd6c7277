//! Every placement of a tiny network, judged by the checker alone.

use crate::network::{Network, PoolId, RuId, SLACK};
use crate::plan::{Evaluation, Hosts, Placement, Score, Units};
use crate::scenario::{Direction, Section};

/// The pool count and latency of the best plan, if there is one.
pub(crate) fn best_by_brute_force(network: &Network) -> Option<(usize, f64)> {
    let mut best = None;
    each_valid_placement(network, |_, evaluation| {
        let score = (evaluation.pools, evaluation.latency_us);
        if best.is_none_or(|best| score < best) {
            best = Some(score);
        }
    });
    best
}

/// The cost and latency of the best plan, if there is one.
pub(crate) fn best_score_by_brute_force(network: &Network) -> Option<Score> {
    let mut best = None;
    each_valid_placement(network, |_, evaluation| {
        if best.is_none_or(|best| evaluation.score().beats(best)) {
            best = Some(evaluation.score());
        }
    });
    best
}

pub(crate) fn each_valid_placement(network: &Network, mut visit: impl FnMut(&Placement, &Evaluation)) {
    let mut loads = vec![0.0; network.pools.len()];
    extend(network, &mut Placement::default(), &mut loads, &mut visit);
}

fn extend(
    network: &Network,
    placement: &mut Placement,
    loads: &mut [f64],
    visit: &mut impl FnMut(&Placement, &Evaluation),
) {
    if network.pools.iter().zip(&*loads).any(|(pool, &load)| load > pool.capacity + 2.0 * SLACK) {
        return;
    }
    let ru = placement.0.next_idx();
    if ru.index() == network.rus.len() {
        let evaluation = Evaluation::new(network, placement);
        if evaluation.is_valid() {
            visit(placement, &evaluation);
        }
        return;
    }
    let first_of_cluster = network.clusters[network.rus[ru].cluster].rus[0];
    let profile = network.profile_of(ru);
    let pools = network.pools.len();
    for choice in 0..pools.pow(3) {
        let [du, up, down] =
            [choice % pools, choice / pools % pools, choice / pools / pools].map(PoolId::new);
        if placement.0.get(first_of_cluster).is_some_and(|hosts| hosts.du != du) {
            continue;
        }
        let added = [(du, 2.0 * profile.du_load), (up, profile.cu_load), (down, profile.cu_load)];
        added.iter().for_each(|(pool, load)| loads[pool.index()] += load);
        placement.0.push(Hosts::new(du, [up, down]));
        extend(network, placement, loads, visit);
        placement.0.pop();
        added.iter().for_each(|(pool, load)| loads[pool.index()] -= load);
    }
}

/// Every placement with every choice of routes and standbys, valid or not. False, and none, if there are over `most`.
pub(crate) fn each_choice_of_routes_and_standbys(
    network: &Network,
    most: usize,
    mut visit: impl FnMut(&Placement),
) -> bool {
    let choices: Vec<Vec<Hosts>> = network.rus.indices().map(|ru| all_hosts(network, ru)).collect();
    let count = choices.iter().fold(1_usize, |count, all| count.saturating_mul(all.len()));
    for mut number in (0..count).take_while(|_| count <= most) {
        let pick = |all: &Vec<Hosts>| {
            let hosts = all[number % all.len()];
            number /= all.len();
            hosts
        };
        visit(&Placement(choices.iter().map(pick).collect()));
    }
    count <= most
}

fn all_hosts(network: &Network, ru: RuId) -> Vec<Hosts> {
    let pools = || network.pools.indices();
    let all_units = || {
        pools()
            .flat_map(|du| pools().flat_map(move |up| pools().map(move |down| Units { du, cu: [up, down] })))
    };
    let mut all = Vec::new();
    for units in all_units() {
        let differs = |standby: &Units| standby.pools().iter().zip(units.pools()).all(|(a, b)| *a != b);
        let standbys: Vec<Option<Units>> = if network.needs_standby(ru) {
            all_units().filter(differs).map(Some).collect()
        } else {
            vec![None]
        };
        let mut ways: Vec<Hosts> =
            standbys.into_iter().map(|standby| Hosts { standby, ..Hosts::new(units.du, units.cu) }).collect();
        for (direction, section) in
            Direction::ALL.into_iter().flat_map(|way| Section::ALL.map(|of| (way, of)))
        {
            let routes =
                network.allowed_routes(units.leg(network, ru, section, direction)).len().max(1) as u8;
            let on_each_route = |hosts: Hosts| {
                (0..routes).map(move |rank| {
                    let mut hosts = hosts;
                    hosts.routes[direction as usize][section as usize] = rank;
                    hosts
                })
            };
            ways = ways.into_iter().flat_map(on_each_route).collect();
        }
        all.extend(ways);
    }
    all
}
