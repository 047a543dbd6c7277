//! Reasons, repairs and pins, held against worked sums and brute force.

use std::time::Duration;

use super::{diagnosed, diagnosed_within, network, random_scenarios, solved, two_sites};
use crate::explain::direct::direct_reasons;
use crate::explain::limit::{changed, liftings};
use crate::network::{Network, PoolId};
use crate::plan::{Change, Evaluation, Hosts, Limit, Placement, Reason, Status, Violation};
use crate::scenario::{Kind, Link, Node, Scenario};
use crate::solver::Goal;
use crate::testing::{best_by_brute_force, case, each_valid_placement, one_site, random_scenario};

pub(super) fn with_rus(scenario: &Scenario, keep: impl Fn(&str, &str) -> bool) -> Scenario {
    let mut part = scenario.clone();
    let mut gone = Vec::new();
    for (node, cluster) in part.nodes.iter_mut().zip(scenario.cluster_names()) {
        node.cluster = cluster.map(str::to_owned);
        gone.extend(cluster.filter(|cluster| !keep(&node.id, cluster)).map(|_| node.id.clone()));
    }
    part.nodes.retain(|node| !gone.contains(&node.id));
    part.links.retain(|link| !gone.contains(&link.a) && !gone.contains(&link.b));
    part.pins.retain(|cluster, _| part.nodes.iter().any(|node| node.cluster.as_ref() == Some(cluster)));
    part.unprotected.retain(|cluster| part.nodes.iter().any(|node| node.cluster.as_ref() == Some(cluster)));
    part
}

/// Every placement of the reason's RUs splits a cluster, lacks a route or breaks a limit that it names.
fn assert_true(scenario: &Scenario, reason: &Reason) {
    let part =
        network(&with_rus(scenario, |ru, _| reason.rus.is_empty() || reason.rus.iter().any(|id| id == ru)));
    let (pools, rus) = (part.pools.len(), part.rus.len());
    for mut code in 0..pools.pow((part.clusters.len() + 2 * rus) as u32) {
        let mut next = || {
            let pool = PoolId::new(code % pools);
            code /= pools;
            pool
        };
        let dus: Vec<PoolId> = part.clusters.iter().map(|_| next()).collect();
        let hosts = part.rus.iter().map(|ru| Hosts::new(dus[ru.cluster.index()], [next(), next()]));
        let broken = Evaluation::new(&part, &Placement(hosts.collect())).violations;
        let named = |rule: &Violation| {
            Limit::broken_by(&part, rule).is_none_or(|limit| reason.limits.contains(&limit))
        };
        assert!(
            broken.iter().any(named),
            "{}: {reason}\nbut one placement breaks only {broken:?}",
            scenario.name
        );
    }
}

/// Two clusters of one RU each, and a pool that holds the DUs of one. The other pool holds only CUs.
fn one_seat_for_two() -> Scenario {
    let mut scenario = one_site();
    scenario.nodes.push(Node::pool("p2", 9.0));
    scenario.nodes.push(Node::pool("p3", 9.0));
    scenario.nodes.push(Node { cluster: Some("east".into()), ..Node::new("r2", Kind::Ru) });
    for (node, gbps) in [("p2", 400.0), ("p3", 400.0), ("r2", 25.0)] {
        scenario.links.push(Link::new(node, "s1", 0.4, gbps));
    }
    scenario
}

#[test]
fn a_slow_access_link_is_named_with_its_ru_and_both_rates() {
    let plan = diagnosed(&case("small/no-plan-slow-access"));
    let reasons: Vec<String> = plan.reasons.iter().map(Reason::to_string).collect();
    assert_eq!(
        reasons,
        ["RU `r3` needs 11.113 Gb/s for its downlink fronthaul, but its link to `s1` carries 10 Gb/s."]
    );
    let limit = Limit::Rate { link: ["r3".into(), "s1".into()] };
    assert_eq!(plan.repairs[0].changes, [Change { limit, to: Some(25.0) }]);
}

#[test]
fn a_fault_of_every_ru_is_repaired_in_one_go_and_nothing_else_is_touched() {
    let mut scenario = case("paper/ring10-40ru-c3");
    scenario.links.iter_mut().filter(|link| link.gbps == 25.0).for_each(|link| link.gbps = 10.0);
    let plan = diagnosed(&scenario);
    let is_access =
        |change: &Change| matches!(&change.limit, Limit::Rate { link } if link[0].starts_with('r'));
    assert_eq!((plan.reasons.len(), plan.repairs[0].changes.len()), (10, 40));
    assert!(plan.repairs[0].changes.iter().all(is_access));
}

#[test]
fn too_little_capacity_is_told_as_two_sums() {
    // Seven RUs of 12 PU, and four pools of 20 PU.
    let plan = diagnosed(&case("small/no-plan-small-pools"));
    assert!(plan.reasons[0].text.contains("need 84 PU") && plan.reasons[0].text.contains("hold 80 PU"));
    assert!(!plan.repairs.is_empty());
}

#[test]
fn an_ru_with_no_link_or_on_an_island_reaches_no_pool() {
    let mut scenario = one_site();
    scenario.nodes[1].capacity = Some(100.0);
    scenario.nodes.extend([
        Node::new("r2", Kind::Ru),
        Node::new("r3", Kind::Ru),
        Node::new("s2", Kind::Switch),
    ]);
    scenario.links.push(Link::new("r3", "s2", 0.3, 25.0));
    let plan = diagnosed(&scenario);
    assert_eq!(plan.reasons.len(), 2);
    assert!(plan.reasons[0].text.starts_with("RU `r2` has no link"));
    assert!(plan.reasons[1].text.starts_with("RU `r3` reaches no pool"));
}

#[test]
fn clusters_that_fail_only_together_are_named_with_the_limits_that_stop_them() {
    let plan = diagnosed(&one_seat_for_two());
    assert_eq!(plan.reasons[0].clusters, ["s1", "east"]);
    assert!(plan.reasons[0].text.ends_with("breaks the capacity of every pool (9 to 12 PU)."));
    // One more PU seats the second cluster's DUs.
    assert_eq!(plan.repairs[0].text, "Raise the capacity of pool `p2` to 10 PU (now 9 PU).");
}

#[test]
fn with_no_time_left_there_is_still_a_true_reason_and_no_untried_repair() {
    let scenario = one_seat_for_two();
    let plan = diagnosed_within(&scenario, Duration::ZERO);
    assert!(plan.reasons[0].text.contains("cut short"));
    assert_true(&scenario, &plan.reasons[0]);
    assert!(plan.repairs.is_empty());
}

#[test]
fn reasons_agree_with_brute_force() {
    let (mut direct, mut narrowed) = (0, 0);
    for scenario in random_scenarios(300) {
        let whole = network(&scenario);
        let plain_to_see = !direct_reasons(&whole, &|| true).is_empty();
        if best_by_brute_force(&whole).is_some() {
            assert!(!plain_to_see, "{} has a plan", scenario.name);
            continue;
        }
        let plan = diagnosed(&scenario);
        assert!(plan.status == Status::Infeasible && !plan.reasons.is_empty(), "{}", scenario.name);
        plan.reasons.iter().for_each(|reason| assert_true(&scenario, reason));
        *(if plain_to_see { &mut direct } else { &mut narrowed }) += 1;
        let clusters = &plan.reasons[0].clusters;
        for out in clusters.iter().filter(|_| !plain_to_see) {
            let rest = with_rus(&scenario, |_, name| name != out && clusters.iter().any(|kept| kept == name));
            assert!(best_by_brute_force(&network(&rest)).is_some(), "{}: {out} is needless", scenario.name);
        }
        for reason in plan.reasons.iter().filter(|reason| plain_to_see && !reason.limits.is_empty()) {
            let mut lifts = liftings(&whole);
            lifts.retain(|lift| reason.limits.contains(&lift.limit));
            let left = direct_reasons(&network(&changed(&scenario, &lifts)), &|| true);
            let stays = left.iter().any(|other| reason.text.starts_with(&other.text));
            assert!(!stays, "{}: without its limits, still: {reason}", scenario.name);
        }
    }
    assert!(direct > 60 && narrowed > 20, "{direct} {narrowed}");
}

#[test]
fn a_cluster_that_is_late_everywhere_is_told_what_makes_it_late() {
    let reason = |km, gbps, extra_us| {
        let mut scenario = two_sites(km, gbps);
        scenario.links[3].extra_us = Some(extra_us);
        scenario.nodes.retain(|node| node.id != "p2");
        scenario.links.retain(|link| link.a != "p2");
        diagnosed(&scenario).reasons.remove(0).text
    };
    // The trunk may add 54.5 µs to its switch's 5. 20 km take 100 µs, and a burst at 12 Gb/s takes 61.7.
    assert!(reason(20.0, 100.0, 0.0).ends_with("because the links on the way are too long."));
    assert!(reason(1.0, 12.0, 0.0).ends_with("because the links on the way are too slow."));
    assert!(reason(20.0, 11.2, 0.0).ends_with("because the links on the way are too long and too slow."));
    assert!(reason(1.0, 100.0, 100.0).ends_with("because the equipment on the way adds too much delay."));
}

#[test]
fn backhaul_that_fits_only_two_dcs_together_is_no_reason() {
    // Each RU's backhaul is 1.111 Gb/s, and each DC's link carries 2.
    let mut scenario = two_sites(20.0, 100.0);
    scenario.links[2].gbps = 2.0;
    assert!(diagnosed(&scenario).reasons[0].text.contains("needs 2.222 Gb/s, but the DC `dc` has 2 Gb/s"));
    scenario.nodes.push(Node::new("dc2", Kind::Dc));
    scenario.links.push(Link::new("dc2", "s2", 10.0, 2.0));
    assert!(direct_reasons(&network(&scenario), &|| true).is_empty());
    assert_eq!(diagnosed(&scenario).pools, Some(2));
}

#[test]
fn the_solver_honours_pins_and_bans_as_brute_force_does() {
    let mut dearer = 0;
    for seed in 0..120 {
        let mut scenario = random_scenario(seed);
        let free = network(&scenario);
        let pool = |offset: usize| PoolId::new((seed as usize + offset) % free.pools.len());
        let (cluster, pin, ban) = (free.clusters.indices().next().unwrap(), pool(0), pool(1));
        let banned = seed % 3 == 0;
        if free.clusters[cluster].pin.is_some() {
            continue;
        }
        // The oracle never sees the new pin or ban: it filters the plans of the free scenario.
        let mut best = None;
        each_valid_placement(&free, |placement, evaluation| {
            let score = (evaluation.pools, evaluation.latency_us);
            let pinned = placement.0[free.clusters[cluster].rus[0]].du == pin;
            if pinned
                && !(banned && evaluation.pool_use[ban].in_use())
                && best.is_none_or(|best| score < best)
            {
                best = Some(score);
            }
        });
        scenario.pins.insert(free.clusters[cluster].name.clone(), free.pool_name(pin).to_owned());
        scenario.nodes[free.pools[ban].node.index()].forbidden |= banned;
        let Ok(_) = Network::new(&scenario) else { continue };
        let plan = solved(&scenario, Goal::Gap(0.0));
        assert_eq!(plan.pools, best.map(|(pools, _)| pools), "seed {seed}");
        assert_eq!(plan.status, if best.is_some() { Status::Optimal } else { Status::Infeasible });
        if let Some((_, latency_us)) = best {
            assert!((plan.latency_us.unwrap() - latency_us).abs() < 1e-6, "seed {seed}");
            dearer += usize::from(best != best_by_brute_force(&free));
        }
    }
    assert!(dearer > 5, "{dearer}");
}
