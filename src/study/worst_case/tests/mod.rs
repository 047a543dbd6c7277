mod attacks;
mod tangle;

use super::{Risk, WorstCases};
use crate::network::{Network, PoolId};
use crate::plan::{Evaluation, Flow, Hosts, Placement, Violation, add_queueing};
use crate::scenario::{DEFAULT_PROFILE, Direction, Hazard, Kind, Link, Node, Scenario, Section};
use crate::testing::one_site;
use tangle::{Size, Tangle};

fn all_in_the_first_pool(scenario: &Scenario) -> Placement {
    let (pool, rus) = (PoolId::new(0), scenario.nodes.iter().filter(|node| node.kind == Kind::Ru));
    Placement(rus.map(|_| Hosts::new(pool, [pool; 2])).collect())
}

/// The example in `docs/guarantee.md`.
fn three_rus() -> Scenario {
    let switches = ["s1", "s2"].map(|id| Node::new(id, Kind::Switch));
    let rus = ["r1", "r2", "r3"].map(|id| Node::new(id, Kind::Ru));
    let links = [
        ("p1", "s1", 400.0),
        ("dc", "s1", 400.0),
        ("s1", "s2", 100.0),
        ("r1", "s2", 25.0),
        ("r2", "s2", 25.0),
        ("r3", "s1", 25.0),
    ];
    Scenario {
        nodes: [&switches[..], &rus, &[Node::pool("p1", 99.0), Node::new("dc", Kind::Dc)]].concat(),
        links: links.map(|(a, b, gbps)| Link::new(a, b, 1.0, gbps)).into(),
        ..Scenario::default()
    }
}

/// So many RUs, each 1.5 km from the switch of their pool.
fn star(rus: usize) -> Scenario {
    let mut scenario = one_site();
    scenario.nodes[1].capacity = Some(400.0);
    scenario.links[0].km = 1.5;
    for ru in (2..=rus).map(|number| format!("r{number}")) {
        scenario.links.push(Link::new(&ru, "s1", 1.5, 25.0));
        scenario.nodes.push(Node::new(ru, Kind::Ru));
    }
    scenario
}

fn cases(scenario: &Scenario) -> WorstCases {
    WorstCases::new(&Network::new(scenario).unwrap(), &all_in_the_first_pool(scenario)).unwrap()
}

fn first(cases: &WorstCases, direction: Direction) -> usize {
    let is_it = |flow: &Flow| (flow.section, flow.direction) == (Section::Fronthaul, direction);
    cases.evaluation.flows.iter().position(is_it).unwrap()
}

#[test]
fn the_worked_example_adds_up_and_its_worst_schedule_pays_each_rival_once() {
    let cases = cases(&three_rus());
    let down = first(&cases, Direction::Down);
    let terms = cases.evaluation.flows[down]
        .hops
        .iter()
        .flat_map(|hop| [hop.burst_us, hop.queue_us, hop.blocking_us]);
    let worked = [1.8504, 3.7008, 0.03084, 5.58204, 5.5512, 0.0, 22.32816, 0.0, 0.0];
    assert!(
        terms.zip(worked).all(|(ours, sum)| (ours - sum).abs() < 1e-9),
        "{:?}",
        cases.evaluation.flows[down]
    );

    let (case, trace) = cases.of(down);
    assert_eq!(case.bound_us, Some(64.04344));
    assert!((64.0..=64.04344).contains(&case.max_us), "{case:?}");
    let delays: Vec<_> = case.delays.iter().map(|it| (&*it.from, &*it.ru, it.delay_us)).collect();
    assert_eq!(delays, [("p1", "r3", 1.85), ("p1", "r2", 0.031), ("s1", "r2", 7.402)]);
    let arrivals =
        trace.passages.iter().filter(|passage| passage.flow as usize == down).map(|it| it.arrival_us);
    assert!((arrivals.fold(0.0, f64::max) - case.worst_at_us - case.max_us).abs() < 1e-6);
}

#[test]
fn uplinks_that_come_over_slow_links_do_not_queue_for_a_fast_one() {
    let cases = cases(&three_rus());
    // Its 52 frames at 25 Gb/s, and one at each later port; one frame of `r2` at 100 Gb/s; and at 400 Gb/s, one of
    // `r3` and one of the backhaul.
    let sum_us = 25.0 + 25.65888 + 2.0 * 0.12336 + 3.0 * 0.03084;
    assert!((cases.evaluation.flows[first(&cases, Direction::Up)].latency_us() - sum_us).abs() < 1e-9);
}

#[test]
fn rivals_that_come_between_a_bursts_frames_cost_little_before_a_slower_link() {
    // Another pool's downlinks come to `s2` over a trunk of their own, and share the next one with that of `r1`.
    let ids = |ids: &[&str], kind| ids.iter().map(|id| Node::new(*id, kind)).collect::<Vec<_>>();
    let mut nodes =
        [ids(&["s1", "s2", "s3", "s4"], Kind::Switch), ids(&["r1", "r2", "r3"], Kind::Ru)].concat();
    nodes.extend([Node::pool("p1", 99.0), Node::pool("p2", 99.0), Node::new("dc", Kind::Dc)]);
    nodes[4].cluster = Some("own".into());
    let trunks = [("s1", "s2"), ("s4", "s2"), ("s2", "s3")].map(|(a, b)| Link::new(a, b, 0.0, 100.0));
    let fast =
        [("p1", "s1"), ("p2", "s4"), ("dc", "s1"), ("dc", "s4")].map(|(a, b)| Link::new(a, b, 0.0, 400.0));
    let slow = ["r1", "r2", "r3"].map(|ru| Link::new(ru, "s3", 0.0, 25.0));
    let scenario = Scenario { nodes, links: [&trunks[..], &fast, &slow].concat(), ..Scenario::default() };
    let hosts = [0, 1, 1].map(PoolId::new).map(|pool| Hosts::new(pool, [pool; 2]));
    let cases =
        WorstCases::new(&Network::new(&scenario).unwrap(), &Placement(hosts.into_iter().collect())).unwrap();
    let (case, _) = cases.of(first(&cases, Direction::Down));
    // Its first frame passes three links, behind a frame of its backhaul and one of a rival; then its 60 take the last.
    let sum_us = 15.0 + 2.0 * 0.03084 + 3.0 * 0.12336 + 29.6064;
    assert!((case.bound_us.unwrap() - sum_us).abs() < 1e-6 && case.max_us > sum_us - 0.1, "{case:?}");
}

fn risk_of(scenario: &Scenario) -> Option<Risk> {
    Risk::of(&Network::new(scenario).unwrap(), &all_in_the_first_pool(scenario))
}

#[test]
fn the_last_of_32_bursts_is_late_though_the_formula_says_not() {
    let (scenario, placement) = (star(32), all_in_the_first_pool(&star(32)));
    assert!(Evaluation::new(&Network::new(&scenario).unwrap(), &placement).is_valid());
    // 2 + 5 + 7.5 on the way, 31 bursts and two frames at 400 Gb/s, and its own burst at 25 Gb/s.
    let sum_us = 14.5 + 31.0 * 1.8504 + 2.0 * 0.03084 + 29.6064;
    let cases = cases(&scenario);
    let (case, _) = cases.of(first(&cases, Direction::Down));
    assert!((case.bound_us.unwrap() - sum_us).abs() < 1e-6 && case.max_us > sum_us - 0.05, "{case:?}");
    assert_eq!(
        risk_of(&scenario).unwrap().to_string(),
        "On real switches 32 flows could be late: the downlink fronthaul of `r1` may take 101.53 µs, against a limit \
         of 100 µs."
    );
    assert_eq!(risk_of(&scenario.on_real_switches()), None);
    assert_eq!(risk_of(&star(31)), None);
}

#[test]
fn a_risk_that_takes_a_failure_names_it() {
    let mut scenario = star(26);
    scenario.survive.insert(Hazard::Fades);
    scenario.links[1].faded_gbps = Some(320.0);
    let risk = risk_of(&scenario).unwrap();
    assert!(risk.after.is_some() && risk.flows == 26, "{risk:?}");
}

#[test]
fn an_overloaded_port_leaves_no_bound_for_the_classes_that_overfill_it() {
    // The fronthaul of 33 RUs fits the pool's link, but not with their backhaul.
    let mut scenario = star(33).on_real_switches();
    scenario.profiles.entry(DEFAULT_PROFILE.into()).or_default().fronthaul.limit_us = Some(200.0);
    let WorstCases { network, evaluation, .. } = cases(&scenario);
    for flow in &evaluation.flows {
        let is_stuck = (flow.section, flow.direction) == (Section::Backhaul, Direction::Up);
        assert_eq!(flow.latency_us().is_infinite(), is_stuck, "{flow:?}");
    }
    assert!(matches!(evaluation.violations[0], Violation::ArcOverload { .. }));
    assert!(evaluation.broken_rules(&network).nth(1).unwrap().contains("`r1` has no bound"));
}

#[test]
fn no_bound_falls_when_a_flow_is_added_or_depends_on_the_order_of_flows() {
    let (mut bounded, mut all) = (0, 0);
    for seed in 0..1500 {
        let Tangle { network, flows } = Tangle::new(seed, Size(6, 12, 8), &[1.0, 1.0, 2.0, 4.0]);
        let mut reversed: Vec<Flow> = flows.iter().rev().cloned().collect();
        add_queueing(&network, &mut reversed);
        let mut fewer = flows[1..].to_vec();
        add_queueing(&network, &mut fewer);
        for ((flow, again), among_fewer) in flows[1..].iter().zip(reversed.iter().rev().skip(1)).zip(&fewer) {
            let [us, again_us, fewer_us] = [flow, again, among_fewer].map(Flow::latency_us);
            assert!(fewer_us <= us + 1e-7, "seed {seed}: {fewer_us} fell to {us}");
            assert!(us == again_us || (us - again_us).abs() < 1e-7, "seed {seed}: {us} or {again_us}");
            (bounded, all) = (bounded + usize::from(us.is_finite()), all + 1);
        }
    }
    assert!(bounded * 100 > all * 95, "{bounded} of {all}");
}

#[test]
fn every_schedule_keeps_the_periods_and_stays_within_the_bound() {
    let cases = cases(&three_rus());
    for case in cases.all() {
        assert!(Some(case.max_us) <= case.bound_us, "{case:?}");
        for (at, burst) in case.schedule.bursts.iter().enumerate() {
            let same = |other: &&super::ScheduledBurst| {
                (&other.ru, other.section, other.direction) == (&burst.ru, burst.section, burst.direction)
            };
            assert!(case.schedule.bursts[..at].iter().filter(same).all(|it| burst.at_us - it.at_us > 66.59));
        }
    }
}
