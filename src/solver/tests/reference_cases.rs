//! The expected figures come from MILPs solved by HiGHS.

use std::rc::Rc;

use serde_json::{Map, Value};

use crate::network::Network;
use crate::plan::{Plan, Status};
use crate::solver::{Goal, Solver};
use crate::testing::case;

pub(in crate::solver) fn expected(folder: &str) -> Map<String, Value> {
    let path = format!("{}/tests/cases/{folder}/expected.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn solve(name: &str, work: u64) -> Plan {
    let mut solver = Solver::new(Rc::new(Network::new(&case(name)).unwrap()), Goal::Gap(0.0), &[]);
    solver.advance(work);
    solver.plan()
}

fn assert_proves(folder: &str, name: &str, known: &Value) {
    let plan = solve(&format!("{folder}/{name}"), 2_000_000_000);
    if known["status"] == "infeasible" {
        return assert_eq!(plan.status, Status::Infeasible, "{name}");
    }
    assert_eq!(
        (plan.status, plan.pools.map(Value::from).as_ref()),
        (Status::Optimal, known.get("pools")),
        "{name}"
    );
    assert!((plan.latency_us.unwrap() - known["latency_us"].as_f64().unwrap()).abs() < 1e-3, "{name}");
}

#[test]
fn every_small_case_is_solved_to_its_known_answer() {
    for (name, known) in expected("small") {
        assert_proves("small", &name, &known);
    }
}

#[test]
fn the_paper_rows_that_highs_proved_have_the_same_optimum() {
    for (name, known) in expected("paper").into_iter().filter(|(_, known)| known["status"] == "optimal") {
        assert_proves("paper", &name, &known);
    }
}

#[test]
fn on_every_paper_row_the_pool_count_is_soon_proved_and_no_bound_passes_a_known_plan() {
    for (name, known) in expected("paper") {
        let plan = solve(&format!("paper/{name}"), 40_000_000);
        let pools = known["pools"].as_u64().unwrap() as usize;
        assert_eq!((plan.pools, plan.pools_bound), (Some(pools), pools), "{name}");
        assert!(plan.latency_bound_us <= known["latency_us"].as_f64().unwrap() + 1e-3, "{name}");
    }
}

#[test]
fn every_case_with_costs_several_dcs_or_radio_hops_has_its_cost_proved() {
    for (name, known) in expected("costs") {
        let plan = solve(&format!("costs/{name}"), 100_000_000);
        let range = known["cost_bound"].as_f64().unwrap()..=known["cost"].as_f64().unwrap();
        assert!(plan.cost_is_proved() && range.contains(&plan.cost_bound), "{name}: {plan:?}");
    }
}

#[test]
fn every_irregular_case_is_settled_within_what_highs_found() {
    for (name, known) in expected("irregular") {
        let plan = solve(&format!("irregular/{name}"), 2_000_000_000);
        if known["status"] == "infeasible" {
            assert_eq!(plan.status, Status::Infeasible, "{name}");
            continue;
        }
        assert_eq!(
            (plan.status, plan.pools.map(Value::from)),
            (Status::Optimal, Some(known["pools"].clone()))
        );
        let saved_us = known["latency_us"].as_f64().unwrap() - plan.latency_us.unwrap();
        assert!(saved_us > -1e-3 && (known["status"] != "optimal" || saved_us < 1e-3), "{name}: {saved_us}");
    }
}
