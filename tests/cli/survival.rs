//! Each command where a plan must survive failures or may choose its routes.

use serde_json::{Value, json};

use crate::run::{Ran, xhaul, xhaul_with};

/// Both pools are on `s`. From `t`, the way by `u` is longer than the direct trunk, but quicker.
const PROTECTED: &str = r#"{"version": 1, "survive": ["links", "pools"], "routes": 2,
 "nodes": [{"id": "s", "kind": "switch"}, {"id": "t", "kind": "switch"}, {"id": "r", "kind": "ru"},
  {"id": "u", "kind": "switch"}, {"id": "dc", "kind": "dc"},
  {"id": "p1", "kind": "pool", "capacity": 12}, {"id": "p2", "kind": "pool", "capacity": 12}],
 "links": [{"a": "r", "b": "t", "km": 0.4, "gbps": 25}, {"a": "dc", "b": "s", "km": 10, "gbps": 400},
  {"a": "p1", "b": "s", "km": 0.4, "gbps": 400}, {"a": "p2", "b": "s", "km": 0.5, "gbps": 400},
  {"a": "t", "b": "s", "km": 1, "gbps": 25}, {"a": "t", "b": "u", "km": 0.6, "gbps": 400},
  {"a": "u", "b": "s", "km": 0.6, "gbps": 400}]}"#;

const PLAN: &str = r#"{"placement": [{"ru": "r", "du": "p1", "cu_up": "p1", "cu_down": "p1",
  "standby": {"du": "p2", "cu_up": "p2", "cu_down": "p2"}}],
 "routes": [{"ru": "r", "section": "fronthaul", "direction": "up", "via": ["r", "t", "u", "s", "p1"]}]}"#;

fn on_the_plan(command: &str, flags: &[&str]) -> Ran {
    let plan = format!("{}/protected-{command}.json", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&plan, PLAN).unwrap();
    xhaul_with(&[&[command, "-", &plan], flags].concat(), PROTECTED)
}

fn failure(ran: &Ran, element: &Value) -> Value {
    let all = ran.json()["failures"].as_array().unwrap().clone();
    all.into_iter().find(|failure| failure["element"] == *element).unwrap()
}

#[test]
fn the_text_has_standbys_chosen_routes_and_who_is_cut_off() {
    let ran = on_the_plan("check", &[]);
    for part in ["Stands by for", "r > t > u > s > p1", "6 failures", "RU `r` is cut off"] {
        assert!(ran.code == 0 && ran.out.contains(part), "{part}: {ran:?}");
    }
    assert!(xhaul_with(&["solve", "-", "--gap", "1"], PROTECTED).out.contains("RU `r` is cut off"));
}

#[test]
fn the_simulation_takes_the_chosen_route() {
    let found = on_the_plan("simulate", &["--json", "--periods", "1"]).json();
    // The worked example's 36.4476 µs, and twice 3 + 5 + 1.60368 more.
    assert_eq!(found["flows"][0]["bound_us"], 55.65496);
}

#[test]
fn the_failure_study_uses_the_standbys() {
    let ran = on_the_plan("failures", &["--json"]);
    for element in [json!(["p1"]), json!(["p1", "s"])] {
        let lost = failure(&ran, &element);
        assert_eq!((&lost["holds"], &lost["to_standby"][0]["to"]), (&json!(true), &json!("p2")), "{lost}");
    }
}

#[test]
fn the_loss_of_one_of_a_pools_two_links_is_studied() {
    let case = "tests/cases/small/dual-homed-pools.json";
    let plan = xhaul(&["solve", case, "--json", "--gap", "0"]).out;
    let lost =
        failure(&xhaul_with(&["failures", case, "-", "--json", "--no-replan"], plan), &json!(["p1", "s1"]));
    assert!(lost["broken"].to_string().contains("RU `r1` takes 105."), "{lost}");
}

#[test]
fn a_sweep_keeps_the_protection_and_the_papers_program_refuses_it() {
    let found =
        xhaul_with(&["sweep", "--scenario", "-", "--vary", "c=2", "--json", "--gap", "1"], PROTECTED).json();
    assert_eq!(found["points"][0]["pools"], 2);
    let ran = xhaul_with(&["export", "-", "--format", "lp", "--model", "paper"], PROTECTED);
    assert!(ran.code == 1 && ran.errors.contains("`routes`") && ran.out.is_empty(), "{ran:?}");
}
