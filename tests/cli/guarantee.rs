//! Each command on real switches.

use serde_json::{Value, json};

use crate::run::{Ran, xhaul, xhaul_with};

const EVERY_KEY: &str = "tests/golden/scenario-v1-every-key.json";

/// So many RUs, each 1.5 km from the switch of the one pool.
fn star(rus: usize, latency_model: &str) -> String {
    let mut nodes = vec![
        json!({"id": "s", "kind": "switch"}),
        json!({"id": "p", "kind": "pool", "capacity": 400}),
        json!({"id": "dc", "kind": "dc"}),
    ];
    let mut links = vec![
        json!({"a": "p", "b": "s", "km": 0.4, "gbps": 400}),
        json!({"a": "dc", "b": "s", "km": 10, "gbps": 400}),
    ];
    for ru in (1..=rus).map(|number| format!("r{number}")) {
        nodes.push(json!({"id": ru, "kind": "ru"}));
        links.push(json!({"a": ru, "b": "s", "km": 1.5, "gbps": 25}));
    }
    json!({"version": 1, "latency_model": latency_model, "nodes": nodes, "links": links}).to_string()
}

fn on_a_star(command: &str, rus: usize, latency_model: &str, flags: &[&str]) -> Ran {
    let row = |number| json!({"ru": format!("r{number}"), "du": "p", "cu_up": "p", "cu_down": "p"});
    let name = format!("star-{command}-{rus}-{latency_model}{}", flags.concat());
    let plan = format!("{}/{name}.json", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&plan, json!({"placement": Value::from_iter((1..=rus).map(row))}).to_string()).unwrap();
    xhaul_with(&[&[command, "-", &plan], flags].concat(), star(rus, latency_model))
}

#[test]
fn a_plan_by_the_formula_warns_in_one_line_only_where_it_could_be_late() {
    let warnings = |text: &str| text.lines().filter(|line| line.contains("real switches")).count();
    let late = xhaul_with(&["solve", "-"], star(32, "paper"));
    assert!(late.code == 0 && warnings(&late.out) == 1, "{late:?}");
    assert!(late.out.contains("may take 101.53 µs") && late.out.contains("latency_model"), "{late:?}");
    let as_json = xhaul_with(&["solve", "-", "--json"], star(32, "paper"));
    assert!(as_json.json()["status"] == "optimal" && warnings(&as_json.errors) == 1, "{as_json:?}");
    let checked = on_a_star("check", 32, "paper", &[]);
    assert!(checked.code == 0 && warnings(&checked.out) == 1, "{checked:?}");
    assert!(on_a_star("report", 32, "paper", &[]).out.contains("32 flows could be late"));
    assert_eq!(warnings(&xhaul_with(&["solve", "-"], star(31, "paper")).out), 0);
}

#[test]
fn under_the_guarantee_that_network_has_no_plan_and_the_user_is_told_what_that_means() {
    let ran = xhaul_with(&["solve", "-"], star(32, "frames"));
    for part in [
        "infeasible",
        "plans that this analysis can prove safe",
        "could take 101.5 µs",
        "each other for up to 57.362 µs",
        "Repairs",
    ] {
        assert!(ran.code == 3 && ran.out.contains(part), "{part}: {ran:?}");
    }
    let checked = on_a_star("check", 32, "frames", &[]);
    assert!(checked.code == 1 && checked.out.contains("may take 101.53"), "{checked:?}");
    let report = on_a_star("report", 31, "frames", &[]).out;
    assert!(report.contains("guaranteed on real switches") && report.contains("can prove safe"));
}

#[test]
fn a_waterfall_names_its_model_and_adds_up() {
    for model in ["paper", "frames"] {
        for flow in
            on_a_star("explain", 3, model, &["--ru", "r1", "--json"]).json()["flows"].as_array().unwrap()
        {
            let us = |value: &Value| value.as_f64().unwrap();
            let mut sum_us = 0.0;
            for link in flow["links"].as_array().unwrap() {
                let terms = ["propagation_us", "switching_us", "burst_us", "queue_us", "blocking_us"];
                sum_us += terms.iter().map(|term| us(&link[term])).sum::<f64>();
                let rivals_us: f64 =
                    link["queue"].as_array().unwrap().iter().map(|it| us(&it["burst_us"])).sum();
                assert!((rivals_us - us(&link["queue_us"])).abs() < 1e-9, "{link}");
            }
            assert!(
                flow["latency_model"] == model && (sum_us - us(&flow["latency_us"])).abs() < 1e-9,
                "{flow}"
            );
        }
    }
}

#[test]
fn the_worst_case_is_the_same_whichever_model_made_the_plan() {
    let [paper, frames] =
        ["paper", "frames"].map(|model| on_a_star("simulate", 2, model, &["--worst", "--json"]));
    assert_eq!(paper.out, frames.out);
    let flows = frames.json()["flows"].as_array().unwrap().clone();
    let down =
        flows.iter().find(|flow| flow["section"] == "fronthaul" && flow["direction"] == "down").unwrap();
    // 2 + 5 + 7.5 on the way, the other burst and two frames at 400 Gb/s, and its own at 25 Gb/s.
    assert_eq!((flows.len(), &down["bound_us"]), (8, &json!(46.01848)));
    assert!(down["max_us"].as_f64() > Some(45.98) && down["schedule"]["bursts"][0]["ru"] == "r2", "{down}");
    let text = on_a_star("simulate", 2, "frames", &["--worst"]).out;
    assert!(text.contains("46.018") && text.contains("Every flow is proved to keep its limit."), "{text}");
}

#[test]
fn a_plain_simulation_forwards_frame_by_frame_and_stays_within_the_bounds() {
    let ran = on_a_star("simulate", 8, "frames", &["--aligned", "--periods", "5"]);
    assert!(ran.out.contains("All 32 flows stayed within their proved bounds"), "{ran:?}");
}

#[test]
fn an_overloaded_link_is_named_and_leaves_no_bound() {
    let ran = on_a_star("check", 37, "frames", &[]);
    assert!(
        ran.code == 1 && ran.out.contains("over its rate") && ran.out.contains("has no bound"),
        "{ran:?}"
    );
    assert_eq!(on_a_star("simulate", 37, "frames", &["--periods", "2"]).code, 0);
}

#[test]
fn exports_that_cannot_hold_the_key_name_it() {
    for format in ["lp", "mps"] {
        let ran = xhaul_with(&["export", "-", "--format", format], star(2, "frames"));
        assert!(ran.code == 1 && ran.errors.contains("latency_model"), "{ran:?}");
    }
    assert!(
        xhaul_with(&["export", "-", "--format", "graphml"], star(2, "frames"))
            .errors
            .contains("latency_model")
    );
}

#[test]
fn an_unknown_model_is_refused_with_the_choices() {
    let ran = xhaul_with(&["solve", "-"], star(1, "frame"));
    assert!(
        ran.code == 1 && ran.errors.contains("latency_model") && ran.errors.contains("frames"),
        "{ran:?}"
    );
}

#[test]
fn the_golden_scenario_with_every_key_is_planned_and_comes_back_from_a_link() {
    let plan = xhaul(&["solve", EVERY_KEY, "--json"]).json();
    assert!(plan["status"] == "optimal" && plan["cost"] == 3.5, "{plan}");
    let (link, plan) = (xhaul(&["link", EVERY_KEY]).out, plan.to_string());
    let by_file = xhaul_with(&["check", EVERY_KEY, "-"], &plan).out;
    assert!(
        by_file.contains("guaranteed on real switches") && by_file.contains("keeps every rule"),
        "{by_file}"
    );
    assert_eq!(xhaul_with(&["check", link.trim(), "-"], &plan).out, by_file);
}
