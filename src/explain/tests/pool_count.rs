//! Why not fewer or cheaper pools: each cause held against brute force, and tested by removing it.

use super::{network, random_scenarios, two_sites};
use crate::explain::{Cause, Floor, PoolCountCause, Reach};
use crate::scenario::{Kind, Recipe, Scenario};
use crate::testing::each_valid_placement;

fn cause(scenario: &Scenario, floor: Floor) -> Option<PoolCountCause> {
    PoolCountCause::new(scenario, &network(scenario), floor)
}

fn without(cause: Cause, scenario: &Scenario) -> Scenario {
    let mut scenario = scenario.clone();
    match cause {
        Cause::Distance => scenario.links.iter_mut().for_each(|link| link.km = 0.0),
        Cause::Rate => scenario.links.iter_mut().for_each(|link| link.gbps = 1e9),
        Cause::Load => scenario.nodes.iter_mut().for_each(|node| node.capacity = node.capacity.map(|_| 1e9)),
        Cause::Equipment => {
            scenario.links.iter_mut().for_each(|link| link.extra_us = link.extra_us.and(Some(0.0)));
            scenario.physics.switch_us = Some(0.0);
        }
        _ => {
            scenario.pins.clear();
            scenario.nodes.iter_mut().for_each(|node| node.forbidden = false);
        }
    }
    scenario
}

/// Whether some pool is open to both clusters, by what `xhaul explain --cluster` shows.
fn can_share(scenario: &Scenario, clusters: [&String; 2]) -> bool {
    let network = network(&without(Cause::Load, scenario));
    let [one, other] = clusters.map(|name| {
        let reach = Reach::of_cluster(&network, network.cluster_named(name).unwrap());
        reach.into_iter().filter(|to| to.obstacle.is_none()).map(|to| to.pool).collect::<Vec<_>>()
    });
    one.iter().any(|pool| other.contains(pool))
}

fn assert_true(scenario: &Scenario, found: &PoolCountCause) {
    let context = format!("{}: {}", scenario.name, found.text);
    let is_single = matches!(found.cause, Cause::Distance | Cause::Rate | Cause::Equipment | Cause::Rules);
    for (index, one) in found.clusters.iter().enumerate() {
        for other in &found.clusters[..index] {
            assert!(!can_share(scenario, [one, other]), "{context}");
            assert!(!is_single || can_share(&without(found.cause, scenario), [one, other]), "{context}");
        }
    }
}

#[test]
fn no_cause_proves_more_than_brute_force_needs_and_each_ends_when_it_is_removed() {
    let mut causes = Vec::new();
    for scenario in random_scenarios(400) {
        let (network, mut fewest, mut cheapest) = (network(&scenario), usize::MAX, f64::INFINITY);
        each_valid_placement(&network, |_, plan| {
            (fewest, cheapest) = (fewest.min(plan.pools), cheapest.min(plan.cost))
        });
        if fewest == usize::MAX {
            continue;
        }
        let too_high = Floor::new(&network, fewest + 1, cheapest + 0.01);
        assert_eq!(cause(&scenario, too_high).unwrap().cause, Cause::Search, "{}", scenario.name);
        let Some(found) = cause(&scenario, Floor::new(&network, fewest, cheapest)) else { continue };
        assert_true(&scenario, &found);
        if found.cause == Cause::Load {
            assert_ne!(cause(&without(Cause::Load, &scenario), found.floor).unwrap().cause, Cause::Load);
        }
        causes.push((found.cause, network.costs_differ));
    }
    for wanted in [(Cause::Load, false), (Cause::Load, true), (Cause::Reach, true), (Cause::Search, true)] {
        assert!(causes.contains(&wanted), "{wanted:?}");
    }
}

#[test]
fn on_the_papers_ring_distance_is_never_blamed_once_the_lengths_are_gone() {
    let mut causes = Vec::new();
    for (seed, length_factor) in (0..12).zip([1.0, 2.0, 4.0].into_iter().cycle()) {
        let recipe = Recipe { seed, length_factor, capacity_factor: 20.0, ..Recipe::default() };
        let ring = recipe.generate().unwrap();
        for (scenario, has_lengths) in [(without(Cause::Distance, &ring), false), (ring, true)] {
            for found in (2..5).filter_map(|pools| cause(&scenario, Floor::Pools(pools))) {
                assert_true(&scenario, &found);
                assert!(has_lengths || !["too far", "too long"].iter().any(|it| found.text.contains(it)));
                causes.push(found.cause);
            }
        }
    }
    assert!(
        [Cause::Distance, Cause::Rate, Cause::Several].iter().all(|it| causes.contains(it)),
        "{causes:?}"
    );
}

#[test]
fn two_sites_are_kept_apart_by_whatever_was_put_between_them() {
    let told = |scenario: &Scenario| {
        let found = cause(scenario, Floor::Pools(2)).unwrap();
        assert_eq!(found.clusters, ["s1", "s2"]);
        found.cause
    };
    // The trunk may add 54.5 µs to its switch's 5. 20 km take 100 µs, and a burst at 12 Gb/s takes 61.7.
    assert_eq!(told(&two_sites(20.0, 100.0)), Cause::Distance);
    assert_eq!(told(&two_sites(0.0, 12.0)), Cause::Rate);
    assert_eq!(told(&two_sites(1.0, 10.0)), Cause::Rate);
    assert_eq!(told(&two_sites(20.0, 10.0)), Cause::Several);
    let mut scenario = two_sites(1.0, 100.0);
    scenario.links[3].extra_us = Some(100.0);
    assert_eq!(told(&scenario), Cause::Equipment);
    scenario.links[3].extra_us = None;
    scenario.pins.extend([("s1".into(), "p1".into()), ("s2".into(), "p2".into())]);
    assert_eq!(told(&scenario), Cause::Rules);
    scenario.links.remove(3);
    assert_eq!(told(&scenario), Cause::Routes);
}

#[test]
fn a_cost_is_explained_by_load_by_distance_or_by_one_clusters_reach() {
    let priced = |km, pools: [(f64, f64); 2], floor| {
        let mut scenario = two_sites(km, 100.0);
        for (node, (capacity, cost)) in
            scenario.nodes.iter_mut().filter(|it| it.kind == Kind::Pool).zip(pools)
        {
            (node.capacity, node.cost) = (Some(capacity), Some(cost));
        }
        cause(&scenario, Floor::Cost(floor)).map(|found| found.text)
    };
    assert_eq!(
        priced(1.0, [(12.0, 0.5), (24.0, 2.5)], 2.5).unwrap(),
        "No plan costs less than 2.5: the load is 24 PU, and a cheaper set of pools can hold at most 12 PU."
    );
    assert!(
        priced(20.0, [(24.0, 0.1), (24.0, 0.2)], 0.1 + 0.2)
            .unwrap()
            .starts_with("No plan costs less than 0.3: clusters `s1` and `s2` are too far apart")
    );
    assert_eq!(
        priced(20.0, [(24.0, 0.0), (24.0, 3.0)], 3.0).unwrap(),
        "No plan costs less than 3: cluster `s2` has no cheaper pool in reach."
    );
    assert_eq!(priced(1.0, [(24.0, 2.0), (24.0, 3.0)], 2.0), None);
}
