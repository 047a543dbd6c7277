//! Each kind of repair on a worked case, and all of them on random ones.

use super::{diagnosed, network, random_scenarios, solved, two_sites};
use crate::explain::limit::{changed, liftings};
use crate::plan::{Limit, Repair, Status};
use crate::scenario::{Assumption, Kind, Link, Medium, Node, Scenario};
use crate::solver::Goal;
use crate::testing::{best_by_brute_force, one_site};

/// Two sites, of which the second has no pool.
fn far_site(km: f64, gbps: f64) -> Scenario {
    let mut scenario = two_sites(km, gbps);
    scenario.nodes.retain(|node| node.id != "p2");
    scenario.links.retain(|link| link.a != "p2");
    scenario
}

/// `s2` is reached by way of `s3` and `s4`, over three links of this length.
fn long_way_round(km: f64) -> Scenario {
    let mut scenario = far_site(km, 100.0);
    scenario.nodes.extend(["s3", "s4"].map(|id| Node::new(id, Kind::Switch)));
    scenario.links[3].b = "s3".into();
    scenario.links.extend([Link::new("s3", "s4", km, 100.0), Link::new("s4", "s2", km, 100.0)]);
    scenario
}

/// The repairs, after each has been through a file and has had its plan checked.
pub(super) fn repairs(scenario: &Scenario) -> Vec<Repair> {
    let repairs = diagnosed(scenario).repairs;
    for repair in &repairs {
        let read: Repair = serde_json::from_str(&serde_json::to_string(repair).unwrap()).unwrap();
        let mended = read.applied_to(scenario);
        let rows = solved(&mended, Goal::AnyPlan).placement;
        let verdict = crate::check(&mended, &rows.unwrap_or_default());
        assert!(verdict.is_ok_and(|it| it.broken_rules.is_empty()), "{}: {repair}", scenario.name);
    }
    repairs
}

#[track_caller]
fn assert_offers(scenario: &Scenario, text: &str) {
    let texts: Vec<String> = repairs(scenario).into_iter().map(|repair| repair.text).collect();
    assert!(texts.iter().any(|offered| offered == text), "{texts:#?}");
}

#[test]
fn a_far_site_gets_a_pool_of_its_own_before_a_higher_limit() {
    let texts: Vec<String> = repairs(&far_site(20.0, 100.0)).into_iter().map(|repair| repair.text).collect();
    // One RU's DUs are 10 PU. Its downlink takes 152.86 µs from `p1`, and 100 of them are the distance.
    let wanted = [
        "Add a pool of 10 PU at switch `s2`, on a 0.2 km link of 400 Gb/s.",
        "Raise the fronthaul limit to 153 µs (now 100 µs).",
    ];
    assert_eq!(texts, wanted);
}

#[test]
fn a_new_pool_costs_what_the_others_do_and_takes_no_name_that_is_in_use() {
    let mut scenario = far_site(20.0, 100.0);
    scenario.nodes[1].cost = Some(2.5);
    scenario.nodes.push(Node::new("pool-s2", Kind::Switch));
    let pool = repairs(&scenario).remove(0).new_nodes.remove(0);
    assert_eq!((&*pool.id, pool.cost), ("pool2-s2", Some(2.5)));
}

#[test]
fn a_network_with_no_pool_is_offered_one() {
    let mut scenario = one_site();
    scenario.nodes.remove(1);
    scenario.links.remove(1);
    assert_offers(&scenario, "Add a pool of 12 PU at switch `s1`, on a 0.2 km link of 400 Gb/s.");
}

#[test]
fn a_trunk_that_carries_the_traffic_but_too_slowly_gets_the_least_rate_that_is_in_time() {
    // 45.46 µs and 8 km leave 14.54 µs for the burst: it takes 14.8 at 50 Gb/s, and 7.4 at 100.
    assert_offers(&far_site(8.0, 25.0), "Raise the rate of link `s1`–`s2` to 100 Gb/s (now 25 Gb/s).");
    // By radio 8 km take 26.69 µs, and leave 27.85: the burst takes 28.9 at 25.6 Gb/s.
    let mut by_radio = far_site(8.0, 12.8);
    by_radio.links[3].medium = Medium::Wireless;
    assert_offers(&by_radio, "Raise the rate of link `s1`–`s2` to 51.2 Gb/s (now 12.8 Gb/s).");
}

#[test]
fn a_new_link_takes_its_length_from_the_route_or_the_places_or_says_how_short_it_must_be() {
    // One trunk of 100 Gb/s makes 52.86 µs, and so may be 9.4 km long. Two more add 24.8 µs.
    assert_offers(
        &long_way_round(2.0),
        "Add a link of 100 Gb/s from `s2` to `s1` (6 km, beside the present route).",
    );
    // At 400 Gb/s it makes 47.31 µs, so 18 km are too many at any rate.
    let mut scenario = long_way_round(6.0);
    assert_offers(
        &scenario,
        "Add a link of 100 Gb/s from `s2` to `s1` (if it can be laid in 9.4 km; the present route is 18 km).",
    );
    // A degree of latitude is 111.195 km, so 0.04 of one and the detour make 6.227 km.
    let place = |scenario: &mut Scenario, lat| {
        for (id, lat) in [("s1", 50.0), ("s2", lat)] {
            let node = scenario.nodes.iter_mut().find(|node| node.id == id).unwrap();
            (node.lat, node.lon) = (Some(lat), Some(20.0));
        }
    };
    place(&mut scenario, 50.04);
    assert_offers(
        &scenario,
        "Add a link of 100 Gb/s from `s2` to `s1` (6.227 km: 1.4 times the straight line).",
    );
    place(&mut scenario, 50.1);
    assert!(repairs(&scenario).iter().all(|repair| repair.new_links.len() == repair.new_nodes.len()));
}

#[test]
fn what_is_cut_off_is_joined_with_a_length_that_is_called_a_guess() {
    for (cut, ends) in [(0, "25 Gb/s from `r1` to `s1` (0.35"), (2, "400 Gb/s from `dc` to `s1` (12.5")] {
        let mut scenario = one_site();
        scenario.links.remove(cut);
        assert_offers(
            &scenario,
            &format!("Add a link of {ends} km, which is a guess: set its true length)."),
        );
    }
}

#[test]
fn two_faults_get_a_link_each_in_one_repair() {
    let mut scenario = one_site();
    scenario.links.retain(|link| link.a == "p1");
    let links = "`dc`–`s1` (400 Gb/s, a guess of 12.5 km) and `r1`–`s1` (25 Gb/s, a guess of 0.35 km)";
    assert_offers(&scenario, &format!("Add 2 links: {links}."));
}

#[test]
fn a_missing_link_and_a_full_pool_are_mended_together() {
    let mut scenario = one_site();
    scenario.nodes.push(Node::new("r2", Kind::Ru));
    let repair = repairs(&scenario).remove(0);
    assert!(repair.text.ends_with("Raise the capacity of pool `p1` to 24 PU (now 12 PU)."), "{repair}");
    assert_eq!(
        repair.new_links,
        [Link { assumed: [Assumption::Km].into(), ..Link::new("r2", "s1", 0.35, 25.0) }]
    );
}

#[test]
fn every_repair_of_a_random_scenario_gives_a_plan_and_none_is_missed_that_loosening_would_give() {
    let mut kinds = [0; 4];
    for scenario in random_scenarios(250).filter(|it| solved(it, Goal::AnyPlan).status == Status::Infeasible)
    {
        let repairs = repairs(&scenario);
        for repair in &repairs {
            let raises =
                |wanted: fn(&Limit) -> bool| repair.changes.iter().any(|change| wanted(&change.limit));
            let is = [
                !repair.new_nodes.is_empty(),
                repair.new_nodes.is_empty() && !repair.new_links.is_empty(),
                raises(|limit| matches!(limit, Limit::Capacity { .. })),
                raises(|limit| matches!(limit, Limit::Rate { .. })),
            ];
            kinds.iter_mut().zip(is).for_each(|(count, is)| *count += usize::from(is));
        }
        if repairs.is_empty() {
            let lifted = network(&changed(&scenario, &liftings(&network(&scenario))));
            assert!(best_by_brute_force(&lifted).is_none(), "{} can be repaired", scenario.name);
        }
    }
    assert!(kinds.iter().all(|&count| count > 15), "{kinds:?}");
}
