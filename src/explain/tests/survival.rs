//! Reasons, repairs and moves by hand where a plan must survive failures or may choose its routes.

use super::no_plan::with_rus;
use super::repairs::repairs;
use super::{diagnosed, network, two_sites};
use crate::explain::direct::direct_reasons;
use crate::explain::limit::{changed, liftings};
use crate::explain::{Piece, nearest_placement};
use crate::plan::{Evaluation, Limit, Status};
use crate::scenario::{Hazard, Kind, Link, Node, Scenario};
use crate::testing::{Oracle, random_survival};

/// `s2` has no pool. It is 1 km from `s1`, or 20 km by way of `s3`.
fn with_a_long_way_round(gbps: f64) -> Scenario {
    let mut scenario = two_sites(1.0, gbps);
    scenario.nodes.retain(|node| node.id != "p2");
    scenario.links.retain(|link| link.a != "p2");
    scenario.nodes.push(Node::new("s3", Kind::Switch));
    scenario.links.extend(["s1", "s2"].map(|end| Link::new(end, "s3", 10.0, 100.0)));
    scenario
}

fn texts(scenario: &Scenario) -> Vec<String> {
    repairs(scenario).into_iter().map(|repair| repair.text).collect()
}

#[test]
fn a_cut_that_no_pool_survives_is_named_with_its_cluster_and_has_three_repairs() {
    let scenario = Scenario { survive: [Hazard::Links].into(), ..with_a_long_way_round(100.0) };
    let reason = diagnosed(&scenario).reasons.remove(0);
    // 40.4568 µs at one switch, and twice 50 + 5 + 7.4016 more.
    let told = "At `p1`, after the cut of the link from `s1` to `s2`, the downlink fronthaul of `r2` would take 165.26 µs";
    assert!(reason.clusters == ["s2"] && reason.text.contains(told), "{reason}");
    let texts = texts(&scenario);
    for start in
        ["Add a pool of 10 PU at switch `s2`", "Add a link of", "Give up the protection of cluster `s2`."]
    {
        assert!(texts.iter().any(|text| text.starts_with(start)), "{start}: {texts:#?}");
    }
}

#[test]
fn a_cluster_with_no_standby_in_reach_is_told_so() {
    let scenario = Scenario { survive: [Hazard::Pools].into(), ..two_sites(20.0, 100.0) };
    let reason = diagnosed(&scenario).reasons.remove(0);
    assert!(reason.text.contains("no other can take over: at `p2`, the nearest"), "{reason}");
    assert!(texts(&scenario)[0].starts_with("Add a pool of 10 PU at each of switches `s1` and `s2`"));
}

#[test]
fn a_fade_is_named_and_a_faster_link_fades_in_proportion() {
    let mut scenario = Scenario { survive: [Hazard::Fades].into(), ..with_a_long_way_round(25.0) };
    scenario.links[3].faded_gbps = Some(10.0);
    assert!(diagnosed(&scenario).reasons[0].text.contains("after the fade"));
    let faster = repairs(&scenario).into_iter().find(|repair| repair.text.contains("in proportion")).unwrap();
    let link = faster.applied_to(&scenario).links.remove(3);
    assert_eq!((link.gbps, link.faded_gbps), (50.0, Some(20.0)));
}

#[test]
fn a_first_route_that_is_too_slow_is_no_reason_where_a_second_will_do() {
    let mut scenario = with_a_long_way_round(10.0);
    scenario.links.iter_mut().filter(|link| link.b == "s3").for_each(|link| link.km = 1.0);
    assert!(!direct_reasons(&network(&scenario), &|| true).is_empty());
    scenario.routes = Some(2);
    assert_eq!(diagnosed(&scenario).pools, Some(1));
}

#[test]
fn reasons_agree_with_brute_force_and_repairs_give_plans() {
    let (mut of_failures, mut unprotected) = (0, 0);
    for scenario in (0..200).map(random_survival) {
        let whole = network(&scenario);
        if Oracle::new(&scenario).best().is_some() {
            assert_eq!(direct_reasons(&whole, &|| true), [], "{} has a plan", scenario.name);
            continue;
        }
        let plan = diagnosed(&scenario);
        assert_eq!(plan.status, Status::Infeasible, "{}", scenario.name);
        let is_protection = |limit: &Limit| matches!(limit, Limit::Protection { .. });
        for reason in &plan.reasons {
            // Rates stay, as a faster link is also a quicker one; and so do limits that profiles inherit.
            let mut others = liftings(&whole);
            others.retain(|lift| {
                !reason.limits.contains(&lift.limit)
                    && !matches!(lift.limit, Limit::Rate { .. } | Limit::Latency { .. })
            });
            let part = with_rus(&changed(&scenario, &others), |ru, _| {
                reason.rus.is_empty() || reason.rus.iter().any(|id| id == ru)
            });
            assert_eq!(Oracle::new(&part).best(), None, "{}: {reason}", scenario.name);
            of_failures += usize::from(reason.limits.iter().any(is_protection));
        }
        let changes = repairs(&scenario).into_iter().flat_map(|repair| repair.changes);
        unprotected += changes.filter(|change| is_protection(&change.limit)).count();
    }
    assert!(of_failures > 10 && unprotected > 10, "{of_failures} {unprotected}");
}

#[test]
fn a_start_by_hand_has_standbys_and_a_move_to_one_swaps_with_it() {
    let network = network(&Scenario { survive: [Hazard::Pools].into(), ..two_sites(1.0, 100.0) });
    let start = nearest_placement(&network).unwrap();
    let moved = Piece::Dus { cluster: 0.into(), with_cus: true }.moved(&network, &start, 1.into());
    assert_eq!(
        moved.to_rows(&network)[0],
        crate::PlanRow::new("r1", "p2", "p2", "p2").with_standby("p1", "p1", "p1")
    );
    assert!([start, moved].iter().all(|placement| Evaluation::new(&network, placement).is_valid()));
}
