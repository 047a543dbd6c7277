use super::replan::Unit;
use super::*;
use crate::scenario::{Hazard, Kind, Link, Node};
use crate::testing::{each_valid_placement, random_scenario, random_scenario_with_costs, random_survival};

/// Three switches in a ring, with one RU on each of s1 and s2, and the DC on s3. The way round by
/// s3 is too long for fronthaul.
fn triangle() -> Scenario {
    let mut scenario = Scenario::default();
    for site in 1..=3 {
        scenario.nodes.push(Node::new(format!("s{site}"), Kind::Switch));
        if site < 3 {
            scenario.nodes.push(Node::pool(format!("p{site}"), 24.0));
            scenario.nodes.push(Node::new(format!("r{site}"), Kind::Ru));
            scenario.links.push(Link::new(format!("p{site}"), format!("s{site}"), 0.4, 400.0));
            scenario.links.push(Link::new(format!("r{site}"), format!("s{site}"), 0.4, 25.0));
        }
    }
    scenario.nodes.push(Node::new("dc", Kind::Dc));
    for (a, b, km) in [("s1", "s2", 1.0), ("s2", "s3", 10.0), ("s3", "s1", 10.0), ("dc", "s3", 10.0)] {
        scenario.links.push(Link::new(a, b, km, 100.0));
    }
    scenario
}

fn all_in_p1() -> Vec<PlanRow> {
    let row = |ru: &str| PlanRow::new(ru, "p1", "p1", "p1");
    vec![row("r1"), row("r2")]
}

fn all_failures(scenario: &Scenario, rows: &[PlanRow], replan: bool) -> Vec<Failure> {
    let whole = Aftermath::new(scenario.clone(), rows).unwrap();
    let finish = |failure: Failure| match replan && failure.needs_a_new_plan() {
        true => failure.replanned(scenario, rows, Duration::from_secs(3600), &|| true).unwrap(),
        false => failure,
    };
    Failure::check_all(scenario, &whole.network, &whole.placement).unwrap().into_iter().map(finish).collect()
}

fn failure_of(scenario: &Scenario, name: &str) -> Failure {
    all_failures(scenario, &all_in_p1(), true).into_iter().find(|it| it.element.name() == name).unwrap()
}

#[test]
fn every_link_switch_and_pool_in_use_gets_a_row() {
    let rows: Vec<_> = (all_failures(&triangle(), &all_in_p1(), false).into_iter())
        .map(|failure| (failure.element.ids.join("-"), failure.harm, failure.cut_off.join(" ")))
        .collect();
    let expected = [
        ("s1-s2", Harm::Breaks, ""),
        ("s2-s3", Harm::None, ""),
        ("s3-s1", Harm::None, ""),
        ("dc-s3", Harm::LosesRus, "r1 r2"),
        ("s1", Harm::LosesRus, "r1"),
        ("s2", Harm::LosesRus, "r2"),
        ("s3", Harm::LosesRus, "r1 r2"),
        ("p1", Harm::Breaks, ""),
        ("p1-s1", Harm::Breaks, ""),
        ("r1-s1", Harm::LosesRus, "r1"),
        ("p2-s2", Harm::None, ""),
        ("r2-s2", Harm::LosesRus, "r2"),
    ];
    assert_eq!(rows, expected.map(|(name, harm, cut_off)| (name.into(), harm, cut_off.into())));
}

#[test]
fn an_ru_keeps_its_cluster_when_its_first_link_goes() {
    let mut scenario = triangle();
    scenario.links.push(Link::new("r1", "s2", 0.4, 25.0));
    let left = Element { ids: vec!["s1".into()], kind: ElementKind::Switch }.removed_from(&scenario);
    assert_eq!(left.cluster_names(), scenario.cluster_names());
}

#[test]
fn replanning_after_a_lost_trunk_opens_a_pool_and_moves_only_the_dus_that_are_late() {
    let failure = failure_of(&triangle(), "trunk s1 – s2");
    assert!(failure.broken[0].contains("uplink fronthaul of RU `r2` takes"));
    let replan = failure.replan.unwrap();
    assert_eq!((replan.extra_pools, replan.proved, replan.opened), (1, true, vec!["p2".into()]));
    assert_eq!(replan.moved, [Move { ru: "r2".into(), unit: Unit::Du, from: "p1".into(), to: "p2".into() }]);
}

#[test]
fn replanning_leaves_out_the_ru_that_has_no_room() {
    let mut scenario = triangle();
    scenario.nodes.iter_mut().find(|node| node.id == "p2").unwrap().capacity = Some(12.0);
    let failure = failure_of(&scenario, "pool p1");
    assert_eq!((failure.harm, failure.cut_off.len(), failure.lost().count()), (Harm::LosesRus, 0, 1));
}

#[test]
fn replanning_lifts_a_pin_to_a_failed_pool() {
    let mut scenario = triangle();
    scenario.pins.insert("s1".into(), "p1".into());
    let failure = failure_of(&scenario, "pool p1");
    assert_eq!((failure.harm, failure.replan.unwrap().unpinned), (Harm::Moves, vec!["s1".into()]));
}

#[test]
fn with_two_dcs_each_can_fail_and_the_other_takes_the_backhaul() {
    let mut scenario = triangle();
    scenario.nodes.push(Node::new("dc2", Kind::Dc));
    scenario.links.push(Link::new("dc2", "s2", 30.0, 100.0));
    for name in ["DC dc", "DC dc2", "DC link dc – s3", "switch s3"] {
        assert_eq!(failure_of(&scenario, name).harm, Harm::None, "{name}");
    }
}

#[test]
fn where_costs_differ_a_failure_is_judged_by_its_extra_cost() {
    let priced = |cost| {
        let mut scenario = triangle();
        scenario.nodes.iter_mut().find(|node| node.id == "p2").unwrap().cost = Some(cost);
        scenario
    };
    let dearer = failure_of(&priced(2.5), "pool p1");
    assert_eq!((dearer.harm, &*dearer.figures()[1]), (Harm::ExtraCost, "1.5"));
    assert_eq!(dearer.account()[0], "The new plan uses 1 pool and costs 2.5, 1.5 more than before.");
    let free = failure_of(&priced(0.0), "trunk s1 – s2");
    assert_eq!((free.harm, free.replan.unwrap().extra_pools), (Harm::Moves, 1));
}

#[test]
fn standbys_take_over_and_an_unprotected_ru_drops_out() {
    let mut scenario = Scenario { survive: [Hazard::Pools].into(), ..triangle() };
    scenario.unprotected.insert("s2".into());
    let mut rows = all_in_p1();
    rows[0] = rows[0].clone().with_standby("p2", "p2", "p2");
    let failure =
        all_failures(&scenario, &rows, true).into_iter().find(|it| it.element.name() == "pool p1").unwrap();
    assert_eq!((failure.harm, failure.broken.len(), failure.to_standby.len()), (Harm::LosesRus, 0, 3));
    assert_eq!(
        failure.at_once()[..2],
        ["Unprotected, and dropped: r2.", "From p1 to their standby, p2: the DUs of r1."]
    );
    assert_eq!(failure.what_is_left(&scenario, &rows).1, [PlanRow::new("r1", "p2", "p2", "p2")]);
}

#[test]
fn a_duct_cuts_all_its_links_and_a_fade_slows_its_own() {
    let mut scenario = triangle();
    for link in scenario.links.iter_mut().filter(|link| link.km == 10.0 && link.a != "dc") {
        link.risks = ["river".to_owned()].into();
    }
    scenario.links.iter_mut().find(|link| link.km == 1.0).unwrap().faded_gbps = Some(10.0);
    assert_eq!(failure_of(&scenario, "duct river").cut_off, ["r1", "r2"]);
    let fade = failure_of(&scenario, "the fading links' full rate");
    assert!(
        fade.broken.iter().any(|rule| rule.ends_with("11.113 Gb/s, over its rate of 10 Gb/s")),
        "{fade:?}"
    );
    assert_eq!(fade.harm, Harm::ExtraPools);
}

#[test]
fn the_quick_check_agrees_with_a_whole_one_of_what_is_left() {
    let mut counts = [0; 2];
    for scenario in (0..200).map(random_survival) {
        let network = Network::new(&scenario).unwrap();
        let Some(mut placement) = crate::explain::nearest_placement(&network) else { continue };
        placement.0.iter_mut().for_each(|hosts| hosts.routes[0] = [u8::from(network.route_choices > 1); 3]);
        let rows = placement.to_rows(&network);
        for failure in all_failures(&scenario, &rows, false).into_iter().filter(|it| it.cut_off.is_empty()) {
            let (left, rows) = failure.what_is_left(&scenario, &rows);
            let is_valid = Aftermath::new(left, &rows).unwrap().evaluation.is_valid();
            assert_eq!(failure.broken.is_empty(), is_valid, "{}: {failure:?}", scenario.name);
            counts[usize::from(is_valid)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

/// The least cost, and a plan that has it.
fn cheapest(scenario: &Scenario) -> Option<(f64, Vec<PlanRow>)> {
    let (network, mut best) = (Network::new(scenario).unwrap(), None::<(f64, Vec<PlanRow>)>);
    each_valid_placement(&network, |valid, evaluation| {
        if best.as_ref().is_none_or(|best| evaluation.cost < best.0) {
            best = Some((evaluation.cost, valid.to_rows(&network)));
        }
    });
    best
}

#[test]
fn replanning_agrees_with_brute_force_on_extra_cost_and_lost_rus() {
    let mut harms = BTreeSet::new();
    for scenario in (0..80).map(random_scenario).chain((150..210).map(random_scenario_with_costs)) {
        let Some((before, rows)) = cheapest(&scenario) else { continue };
        for failure in all_failures(&scenario, &rows, true) {
            let context = format!("{}: {failure:?}", scenario.name);
            harms.insert(failure.harm);
            let (left, new_rows) = failure.what_is_left(&scenario, &rows);
            let now = Aftermath::new(left.clone(), &new_rows).unwrap().evaluation;
            assert!(now.is_valid(), "{context}");
            let Some(replan) = &failure.replan else { continue };
            let extra = (cheapest(&left).unwrap().0 - before).max(0.0);
            assert_eq!((replan.pools, replan.proved), (now.pools, true), "{context}");
            assert!((replan.extra() - extra).abs() < 1e-6, "{extra}; {context}");
            for ru in failure.lost() {
                let others = failure.lost().filter(|other| *other != ru).map(String::as_str).collect();
                let mut with_it = without_rus(&failure.element.removed_from(&scenario), &others);
                with_it.pins.retain(|cluster, _| !replan.unpinned.contains(cluster));
                assert!(cheapest(&with_it).is_none(), "{ru} could be served; {context}");
            }
        }
    }
    assert_eq!(harms, [Harm::None, Harm::Moves, Harm::ExtraPools, Harm::ExtraCost, Harm::LosesRus].into());
}
