use super::{Evaluation, Placement, PlanRow, StatedPlan};
use crate::network::Network;
use crate::scenario::{Kind, Link, Medium, Node, ProfilePatch, Scenario};
use crate::testing::one_site;

fn rows(rows: &[[&str; 4]]) -> Vec<PlanRow> {
    rows.iter().map(|[ru, du, up, down]| PlanRow::new(ru, du, up, down)).collect()
}

fn evaluate(scenario: &Scenario, placement: &[[&str; 4]]) -> Evaluation {
    let network = Network::new(scenario).unwrap();
    Evaluation::new(&network, &Placement::from_rows(&network, &rows(placement)).unwrap())
}

fn broken(scenario: &Scenario, placement: &[[&str; 4]]) -> Vec<String> {
    crate::check(scenario, &rows(placement)).unwrap().broken_rules
}

#[track_caller]
fn assert_close(actual: &[f64], expected: &[f64]) {
    let close = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(close && actual.len() == expected.len(), "{actual:?} is not {expected:?}");
}

fn default_profile(scenario: &mut Scenario) -> &mut ProfilePatch {
    scenario.profiles.entry("default".into()).or_default()
}

const LOCAL: [&str; 4] = ["r1", "p1", "p1", "p1"];

/// The worked example with a second RU and a second pool on its switch, and room in both pools.
fn two_of_each() -> Scenario {
    let mut scenario = one_site();
    scenario.nodes[1].capacity = Some(24.0);
    scenario.nodes.extend([Node::pool("p2", 24.0), Node::new("r2", Kind::Ru)]);
    scenario.links.extend([Link::new("p2", "s1", 0.4, 400.0), Link::new("r2", "s1", 0.4, 25.0)]);
    scenario
}

#[test]
fn the_worked_example_comes_out_term_by_term() {
    let evaluation = evaluate(&one_site(), &[LOCAL]);
    let terms: Vec<f64> = (evaluation.flows[0].hops.iter())
        .flat_map(|hop| [hop.propagation_us, hop.switching_us, hop.burst_us, hop.queue_us, hop.blocking_us])
        .collect();
    assert_close(&terms, &[2.0, 0.0, 25.65888, 0.0, 0.0, 2.0, 5.0, 1.60368, 0.0, 0.18504]);
    let latencies: Vec<f64> = evaluation.flows.iter().map(|flow| flow.latency_us()).collect();
    assert_close(&latencies, &[36.4476, 57.37008, 40.4568, 58.97376]);
    assert_close(&[evaluation.latency_us, evaluation.objective()], &[193.24824, 100_193.248_24]);
    assert!(evaluation.is_valid());
}

#[test]
fn backhaul_goes_to_the_dc_that_is_nearest_in_time_and_a_pool_costs_what_it_says() {
    let mut scenario = one_site();
    scenario.nodes[1].cost = Some(2.5);
    scenario.nodes.push(Node::new("edge", Kind::Dc));
    let radio = Link { medium: Medium::Wireless, extra_us: Some(10.0), ..Link::new("edge", "s1", 4.0, 25.6) };
    scenario.links.push(radio);
    let evaluation = evaluate(&scenario, &[LOCAL]);
    // The hop takes 4 × 3.336 + 10 µs, and 2.89125 µs to send six frames.
    let latencies: Vec<f64> = evaluation.flows.iter().map(|flow| flow.latency_us()).collect();
    assert_close(&latencies, &[36.4476, 33.42029, 40.4568, 35.02397]);
    assert_close(&[evaluation.cost, evaluation.objective()], &[2.5, 250_145.348_66]);

    // With slower modems, 10 km of fibre are nearer again.
    scenario.links[3].extra_us = Some(37.0);
    assert_close(&[evaluate(&scenario, &[LOCAL]).latency_us], &[193.24824]);
}

#[test]
fn a_plan_from_before_costs_counts_each_pool_as_one() {
    let plan: super::Plan = serde_json::from_str(include_str!("../../tests/golden/plan-v1.json")).unwrap();
    assert_eq!((plan.cost, plan.cost_bound), (Some(1.0), 1.0));
}

#[test]
fn a_flow_waits_for_all_equal_and_higher_bursts_and_the_one_largest_lower() {
    let mut scenario = two_of_each();
    default_profile(&mut scenario).midhaul.down.frames = Some(10);
    let evaluation = evaluate(&scenario, &[LOCAL, ["r2", "p1", "p1", "p2"]]);
    // Into p1 go two fronthaul bursts of 52 frames, r1's backhaul of 6 and r2's midhaul of 10.
    let into_p1 = evaluation.flows[0].hops[1].arc;
    let frames: Vec<f64> = (evaluation.flows.iter().flat_map(|flow| &flow.hops))
        .filter(|hop| hop.arc == into_p1)
        .flat_map(|hop| [hop.queue_us / 0.03084, hop.blocking_us / 0.03084])
        .collect();
    assert_close(&frames, &[52.0, 10.0, 114.0, 0.0, 52.0, 10.0, 104.0, 6.0]);
    assert_eq!((evaluation.pools, evaluation.together_share), (2, 0.75));
}

#[test]
fn a_split_cluster_is_caught() {
    let split = [LOCAL, ["r2", "p2", "p2", "p2"]];
    assert_eq!(broken(&two_of_each(), &split), ["cluster `s1` has its DUs in more than one pool"]);
}

#[test]
fn a_broken_pin_and_a_cu_in_a_forbidden_pool_are_caught() {
    let placement = [LOCAL, ["r2", "p1", "p2", "p1"]];
    let mut pinned = two_of_each();
    assert!(broken(&pinned, &placement).is_empty());
    pinned.pins.insert("s1".into(), "p2".into());
    assert_eq!(broken(&pinned, &placement), ["cluster `s1` is pinned to pool `p2`, but has DUs elsewhere"]);
    let mut forbidden = two_of_each();
    forbidden.nodes[4].forbidden = true;
    assert_eq!(broken(&forbidden, &placement), ["pool `p2` is forbidden, but is in use"]);
}

#[test]
fn a_missing_route_is_caught() {
    let mut scenario = one_site();
    scenario.links.pop();
    assert_eq!(
        broken(&scenario, &[LOCAL]),
        [
            "the uplink backhaul of RU `r1` has no route from `p1` to `dc`",
            "the downlink backhaul of RU `r1` has no route from `dc` to `p1`"
        ]
    );
}

/// Holds that `set` breaks no rule when it falls short of `needed` within the slack, and `rule` beyond.
#[track_caller]
fn assert_limit(needed: f64, set: impl Fn(&mut Scenario, f64), rule: &str) {
    let short_by = |shortfall: f64| {
        let mut scenario = one_site();
        set(&mut scenario, needed - shortfall);
        broken(&scenario, &[LOCAL])
    };
    assert!(short_by(0.9e-6).is_empty());
    assert!(matches!(&short_by(1.1e-6)[..], [only] if only.starts_with(rule)), "{:?}", short_by(1.1e-6));
}

#[test]
fn an_overfull_pool_is_caught() {
    assert_limit(12.0, |scenario, most| scenario.nodes[1].capacity = Some(most), "pool `p1` carries 12 PU");
}

#[test]
fn an_overfull_link_is_caught_in_its_own_direction() {
    let rule = "the link from `s1` to `r1` carries 25 Gb/s";
    assert_limit(
        25.0,
        |scenario, most| {
            scenario.links[0].gbps = most;
            default_profile(scenario).fronthaul.down.gbps = Some(25.0);
        },
        rule,
    );
}

#[test]
fn a_late_flow_is_caught_in_each_section() {
    assert_limit(
        40.4568,
        |scenario, most| default_profile(scenario).fronthaul.limit_us = Some(most),
        "the downlink fronthaul of RU `r1` takes 40.4568 µs",
    );
    assert_limit(
        58.97376,
        |scenario, most| default_profile(scenario).backhaul.limit_us = Some(most),
        "the downlink backhaul of RU `r1` takes 58.97376 µs",
    );
    let mut scenario = two_of_each();
    default_profile(&mut scenario).midhaul.limit_us = Some(9.0);
    // 2 + 0.18504, then 2 + 5 + 0.18504, with nothing else on its way to p2.
    let late = "the uplink midhaul of RU `r2` takes 9.37008 µs, over its limit of 9 µs";
    assert_eq!(broken(&scenario, &[LOCAL, ["r2", "p1", "p2", "p1"]]), [late]);
}

#[test]
fn rows_must_place_each_ru_once_and_in_pools() {
    let placement = rows(&[["r1", "s1", "p1", "p1"], LOCAL, ["p1", "p1", "p1", "p1"]]);
    assert_eq!(
        Placement::from_rows(&Network::new(&two_of_each()).unwrap(), &placement).unwrap_err(),
        [
            "RU `r1`: `du` is `s1`, which is not a pool",
            "RU `r1` is placed twice",
            "`p1` is not an RU of the scenario",
            "RU `r2` is not placed"
        ]
    );
}

#[test]
fn a_plan_needs_only_its_placement_and_may_have_any_other_keys() {
    let text = r#"{"solver": [1], "pools": null,
        "placement": [{"ru": "r1", "du": "p1", "cu_up": "p1", "cu_down": "p1", "note": 1}]}"#;
    let plan = StatedPlan::from_json(text).unwrap();
    assert_eq!(plan.placement, rows(&[LOCAL]));
    assert!(plan.misreported(&evaluate(&one_site(), &[LOCAL])).is_empty());
    let fault = |text: &str| StatedPlan::from_json(text).unwrap_err().to_string();
    assert_eq!(fault(&text.replace("cu_up", "up")), "line 2: row 1 of `placement`: `cu_up` is missing");
    assert_eq!(fault(&one_site().to_json()), "this is a scenario, where a plan is needed");
    assert!(fault(r#"{"status": "infeasible"}"#).contains("infeasible"));
}

#[test]
fn misreported_figures_are_caught_and_rounded_ones_are_not() {
    let text = r#"{"pools": 2, "latency_us": 193.248, "objective": 100193.25, "placement": []}"#;
    assert_eq!(
        StatedPlan::from_json(text).unwrap().misreported(&evaluate(&one_site(), &[LOCAL])),
        [
            "the plan says `pools` is 2, but it is 1",
            "the plan says `objective` is 100193.25, but it is 100193.24824"
        ]
    );
}
