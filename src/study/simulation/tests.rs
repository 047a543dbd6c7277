//! On `one_site`'s links a frame takes 0.49344 µs at 25 Gb/s and 0.03084 µs at 400 Gb/s, so an
//! uplink fronthaul burst of 52 frames takes 25.65888 µs and 1.60368 µs.

use super::trace::Passage;
use super::*;
use crate::network::PoolId;
use crate::plan::{Hosts, Placement};
use crate::scenario::{Direction, Kind, Link, Medium, Node, Scenario, Section};
use crate::testing::{one_site, random_scenario};

const ONCE: Settings = Settings { periods: 1, frame_by_frame: false, aligned: true, seed: 0 };

/// `one_site` with one RU for each priority and distance given.
fn star(rus: &[(f64, f64)]) -> Scenario {
    let mut scenario = one_site();
    scenario.nodes.retain(|node| node.kind != Kind::Ru);
    scenario.links.remove(0);
    for (index, &(priority, km)) in rus.iter().enumerate() {
        let id = format!("r{}", index + 1);
        scenario.profiles.entry(id.clone()).or_default().fronthaul.priority = Some(priority);
        scenario.links.push(Link::new(&id, "s1", km, 25.0));
        scenario.nodes.push(Node { profile: Some(id.clone()), ..Node::new(id, Kind::Ru) });
    }
    scenario
}

fn in_first_pool(scenario: &Scenario) -> (Network, Evaluation) {
    let network = Network::new(scenario).unwrap();
    let hosts = Hosts::new(PoolId::new(0), [PoolId::new(0); 2]);
    let evaluation = Evaluation::new(&network, &Placement(network.rus.iter().map(|_| hosts).collect()));
    (network, evaluation)
}

/// Simulates the fronthaul of one direction alone.
fn fronthaul(scenario: &Scenario, direction: Direction, settings: Settings) -> Report {
    let (network, mut evaluation) = in_first_pool(scenario);
    evaluation.flows.retain(|flow| (flow.section, flow.direction) == (Section::Fronthaul, direction));
    Simulation::new(&network, &evaluation, settings).unwrap().run()
}

fn worst(report: &Report) -> Vec<f64> {
    report.flows.iter().map(|flow| rounded(flow.max_us, 6)).collect()
}

#[test]
fn a_lone_flow_takes_exactly_its_fixed_and_burst_times() {
    // 25.65888 + 2, then 5 + 1.60368 + 2.
    let report = fronthaul(&one_site(), Direction::Up, Settings::default());
    let flow = &report.flows[0];
    assert_eq!((flow.max_us, flow.mean_us, flow.bound_us), (36.26256, 36.26256, 36.4476));
    assert_eq!((flow.sent, flow.delivered, flow.over_bound), (1000, 1000, false));
}

#[test]
fn a_burst_flies_over_a_radio_hop_and_waits_for_its_modems() {
    let mut scenario = one_site();
    (scenario.links[0].medium, scenario.links[0].extra_us) = (Medium::Wireless, Some(10.0));
    // 25.65888 + 0.4 × 3.336 + 10, then 5 + 1.60368 + 2.
    assert_eq!(worst(&fronthaul(&scenario, Direction::Up, ONCE)), [45.59696]);
}

#[test]
fn backhaul_is_sent_to_the_nearer_of_two_dcs() {
    let mut scenario = one_site();
    scenario.nodes.push(Node::new("near", Kind::Dc));
    scenario.links.push(Link { us_per_km: Some(3.0), ..Link::new("near", "s1", 12.0, 400.0) });
    let (network, mut evaluation) = in_first_pool(&scenario);
    evaluation.flows.retain(|flow| flow.section == Section::Backhaul);
    // 0.18504 + 2, then 5 + 0.18504 + 36, either way.
    assert_eq!(worst(&Simulation::new(&network, &evaluation, ONCE).unwrap().run()), [43.37008; 2]);
}

#[test]
fn frame_by_frame_only_the_last_frame_is_sent_twice() {
    // 25.65888 + 2, then 5 + 0.03084 + 2.
    let report = fronthaul(&one_site(), Direction::Up, Settings { frame_by_frame: true, ..ONCE });
    assert_eq!(worst(&report), [34.68972]);
}

#[test]
fn of_two_bursts_that_meet_the_higher_priority_goes_first() {
    let report = fronthaul(&star(&[(3.0, 0.4), (4.0, 0.4)]), Direction::Up, ONCE);
    assert_eq!(worst(&report), [37.86624, 36.26256]);
}

#[test]
fn a_burst_being_sent_is_not_interrupted_but_a_waiting_one_is_overtaken() {
    // They reach the port 0.5 µs apart, and are sent first, third, second.
    let report = fronthaul(&star(&[(3.0, 0.4), (4.0, 0.5), (5.0, 0.6)]), Direction::Up, ONCE);
    assert_eq!(worst(&report), [36.26256, 39.46992, 37.86624]);
}

#[test]
fn bursts_of_equal_priority_leave_in_the_order_that_they_came() {
    let report = fronthaul(&star(&[(3.0, 0.6), (3.0, 0.4), (3.0, 0.5)]), Direction::Up, ONCE);
    assert_eq!(worst(&report), [39.46992, 36.26256, 37.86624]);
}

#[test]
fn frame_by_frame_a_higher_priority_waits_for_one_frame_at_most() {
    // Each frame of r2 comes 0.01 µs after one of r1, and waits for the other 0.02084 µs of it.
    let scenario = star(&[(3.0, 0.4), (4.0, 0.402)]);
    let report = fronthaul(&scenario, Direction::Up, Settings { frame_by_frame: true, ..ONCE });
    assert_eq!(worst(&report), [34.68972, 34.72056]);
}

#[test]
fn a_queue_at_the_pool_beats_the_formula_and_is_reported() {
    // The second burst of 60 frames waits 1.8504 µs to leave the pool; the formula says 40.4568 µs.
    let mut scenario = star(&[(3.0, 0.4), (3.0, 0.4)]);
    scenario.profiles.get_mut("r2").unwrap().fronthaul.limit_us = Some(41.0);
    let report = fronthaul(&scenario, Direction::Down, ONCE);
    assert_eq!(worst(&report), [40.4568, 42.3072]);
    let marks: Vec<_> = report.flows.iter().map(|flow| (flow.over_bound, flow.over_limit)).collect();
    assert_eq!(marks, [(false, false), (true, true)]);
    assert!(report.flows[1].why.as_ref().unwrap().starts_with("it queued 1.85 µs to leave `p1`"));
    assert!(report.warnings[0].contains("RU `r2` took up to 42.307 µs, over its limit of 41 µs"));
}

#[test]
fn a_rival_that_sends_more_often_beats_the_formula_and_is_reported() {
    // r2 sends one frame every µs, and overtakes r1 again and again while r1 waits behind r3.
    let mut scenario = star(&[(3.0, 0.41), (4.0, 0.4), (3.0, 0.4)]);
    scenario.links[0].gbps = 40.0;
    let up = &mut scenario.profiles.get_mut("r2").unwrap().fronthaul.up;
    (up.frames, up.gbps) = (Some(1), Some(12.336));
    let report = fronthaul(&scenario, Direction::Up, Settings { periods: 3, ..ONCE });
    assert!(report.flows[0].why.as_ref().unwrap().contains("at `s1` towards `p1`"));
}

#[test]
fn no_burst_is_lost_and_every_excess_has_a_reason() {
    let mut excesses = 0;
    for seed in 0..150 {
        let (network, evaluation) = in_first_pool(&random_scenario(seed.into()));
        let settings = Settings { periods: 3, frame_by_frame: seed % 3 == 0, aligned: seed % 2 == 0, seed };
        let report = Simulation::new(&network, &evaluation, settings).unwrap().run();
        for (seen, flow) in report.flows.iter().zip(&evaluation.flows) {
            let bits = seen.sent as f64 * f64::from(flow.traffic.frames) * 1542.0 * 8.0;
            let due = flow.traffic.gbps * 1000.0 * report.duration_us;
            assert!((bits - due).abs() <= bits / seen.sent as f64 + 1e-3, "seed {seed}: {seen:?}");
            assert!(seen.sent >= 3 && seen.delivered == seen.sent, "seed {seed}: {seen:?}");
            assert_eq!(seen.why.as_ref().is_some_and(|why| !why.is_empty()), seen.over_bound);
            excesses += usize::from(seen.over_bound);
        }
    }
    assert!(excesses > 0);
}

#[test]
fn a_port_sends_one_packet_at_a_time_never_idles_and_keeps_priority() {
    for seed in 0..60 {
        let (network, evaluation) = in_first_pool(&random_scenario(seed.into()));
        let settings = Settings { periods: 2, frame_by_frame: false, aligned: seed % 2 == 0, seed };
        let trace = Simulation::new(&network, &evaluation, settings).unwrap().trace(0.0);
        let priority = |passage: &Passage| evaluation.flows[passage.flow as usize].priority;
        for port in trace.busiest_ports() {
            let sent: Vec<_> = trace.through(port).filter(|passage| passage.start_us < trace.to_us).collect();
            for (turn, passage) in sent.iter().enumerate().skip(1) {
                assert_eq!(passage.start_us, passage.ready_us.max(sent[turn - 1].end_us), "seed {seed}");
                let mut passed_over = sent[turn..].iter().filter(|later| later.ready_us <= passage.start_us);
                assert!(passed_over.all(|later| priority(later) <= priority(passage)), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_seed_gives_the_same_run_and_another_seed_another() {
    let (network, evaluation) = in_first_pool(&one_site());
    let trace = |seed| {
        Simulation::new(&network, &evaluation, Settings { seed, ..Settings::default() }).unwrap().trace(0.0)
    };
    assert_eq!(trace(1), trace(1));
    assert_ne!(trace(1), trace(2));
}

#[test]
fn an_overloaded_link_ends_the_run_with_a_warning() {
    let mut scenario = one_site();
    scenario.links[0].gbps = 0.01;
    let settings = Settings { periods: 30_000, frame_by_frame: true, ..ONCE };
    let report = fronthaul(&scenario, Direction::Up, settings);
    assert!(report.warnings[0].contains("the queues kept growing"));
    assert!(report.flows[0].over_limit && report.flows[0].delivered == report.flows[0].sent);
}
