use super::element::ElementKind;
use super::replan::{Move, Unit};
use super::*;
use crate::scenario::{Kind, Link, Node};
use crate::testing::{each_valid_placement, random_scenario, random_scenario_with_costs};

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
    let limit = replan.then_some(Duration::from_secs(3600));
    (Element::all(&whole.network, &whole.evaluation).into_iter())
        .map(|element| Failure::assess(scenario, rows, element, limit, &|| true).unwrap())
        .collect()
}

fn failure_of(scenario: &Scenario, name: &str) -> Failure {
    all_failures(scenario, &all_in_p1(), true).into_iter().find(|it| it.element.name() == name).unwrap()
}

#[test]
fn every_trunk_dc_link_switch_and_pool_in_use_gets_a_row() {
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
    for scenario in (0..150).map(random_scenario).chain((150..250).map(random_scenario_with_costs)) {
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
