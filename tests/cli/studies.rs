//! `xhaul radio`, `simulate`, `failures` and `sweep`.

use serde_json::{Value, json};

use crate::run::{xhaul, xhaul_with};

const ONE_SITE: &str = r#"{"version": 1, "name": "=One <site>",
 "nodes": [{"id": "s1", "kind": "switch"}, {"id": "p1", "kind": "pool", "capacity": 12},
           {"id": "r1", "kind": "ru"}, {"id": "dc", "kind": "dc"}],
 "links": [{"a": "r1", "b": "s1", "km": 0.4, "gbps": 25}, {"a": "p1", "b": "s1", "km": 0.4, "gbps": 400},
           {"a": "dc", "b": "s1", "km": 10, "gbps": 400}]}"#;

fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))
}

/// Runs a command on `scenario` and the one plan that `ONE_SITE` has.
fn on_the_plan(command: &str, scenario: &str, flags: &[&str]) -> crate::run::Ran {
    let plan = scratch(&format!("{command}{}-plan.json", flags.concat()));
    std::fs::write(&plan, r#"{"placement": [{"ru": "r1", "du": "p1", "cu_up": "p1", "cu_down": "p1"}]}"#)
        .unwrap();
    xhaul_with(&[&[command, "-", &plan], flags].concat(), scenario)
}

#[test]
fn radio_prints_a_profile_that_a_scenario_accepts() {
    let profile = xhaul(&[
        "radio",
        "--bandwidth",
        "400",
        "--spacing",
        "120",
        "--layers",
        "2",
        "--class",
        "high200",
        "--json",
    ])
    .json();
    // 3386 Mb/s for 66.6 µs is 18.8 frames.
    assert_eq!(
        (&profile["backhaul"]["down"]["frames"], &profile["fronthaul"]["limit_us"]),
        (&json!(19), &json!(200))
    );
    let mut scenario: Value = serde_json::from_str(ONE_SITE).unwrap();
    scenario["profiles"] = json!({"default": profile});
    assert_eq!(xhaul_with(&["solve", "-"], scenario.to_string()).code, 0);
}

#[test]
fn radio_shows_its_working_and_refuses_what_cannot_be() {
    let working = xhaul(&["radio"]).out;
    assert!(
        ["273 PRB", "7.534 Gb/s", "1.836 Gb/s"].iter().all(|figure| working.contains(figure)),
        "{working}"
    );
    for flags in [["--bandwidth", "55"], ["--up-share", "2"], ["--preset=paper", "--layers=2"]] {
        let ran = xhaul(&[&["radio"], &flags[..]].concat());
        assert_eq!((ran.code, &*ran.out), (2, ""), "{ran:?}");
    }
}

#[test]
fn simulate_reports_each_flow_beside_the_formula() {
    let report = on_the_plan("simulate", ONE_SITE, &["--json", "--periods", "1", "--aligned"]).json();
    let flow = &report["flows"][0];
    assert_eq!([&flow["ru"], &flow["section"], &flow["direction"]], ["r1", "fronthaul", "up"]);
    assert_eq!([&flow["bound_us"], &flow["max_us"]], [36.4476, 36.26256]);
    assert_eq!(report["flows"].as_array().unwrap().len(), 4);
}

#[test]
fn simulate_warns_of_a_passed_limit_and_still_exits_0() {
    let tight = ONE_SITE.replacen('{', r#"{"profiles": {"default": {"fronthaul": {"limit_us": 38}}},"#, 1);
    let ran = on_the_plan("simulate", &tight, &[]);
    assert_eq!(ran.code, 0);
    assert!(ran.out.contains("OVER ITS LIMIT"), "{ran:?}");
    assert!(ran.errors.starts_with("warning: the downlink fronthaul of RU `r1` took up to"), "{ran:?}");
}

#[test]
fn failures_lists_each_element_as_an_array_and_still_exits_0() {
    for flags in [&["--json"][..], &["--json", "--no-replan"]] {
        let ran = on_the_plan("failures", ONE_SITE, flags);
        let failures = ran.json()["failures"].as_array().unwrap().clone();
        let elements: Value = failures.iter().map(|failure| failure["element"].clone()).collect();
        assert_eq!(
            (ran.code, elements),
            (0, json!([["dc", "s1"], ["s1"], ["p1"], ["r1", "s1"], ["p1", "s1"]]))
        );
        for failure in failures {
            assert_eq!((&failure["holds"], &failure["cut_off"]), (&json!(false), &json!(["r1"])));
            assert_eq!(failure.get("replan").is_some(), flags.len() == 1);
        }
    }
    assert!(on_the_plan("failures", ONE_SITE, &[]).out.starts_with("Of 5 failures, 5 lose RUs."));
}

#[test]
fn sweep_writes_csv_json_and_charts_in_which_a_name_stays_text() {
    let folder = scratch("sweep-charts");
    let sweep = ["sweep", "--scenario", "-", "--vary", "c=0.5,1,2", "--time-limit", "3600"];
    let ran = xhaul_with(&[&sweep[..], &["--json", "--charts", &folder]].concat(), ONE_SITE);
    let points = &ran.json()["points"];
    assert_eq!((ran.code, &points[0]["status"], points[0].get("pools")), (0, &json!("infeasible"), None));
    assert_eq!((&points[1]["mean_latency_us"], &points[1]["best_c"]), (&json!(96.62412), &json!(true)));
    assert_eq!((&points[2]["capacity_pu"], &points[2]["best_c"]), (&json!(24), &json!(false)));
    let chart = std::fs::read_to_string(format!("{folder}/pools.svg")).unwrap();
    assert!(chart.contains("=One &lt;site&gt;") && chart.contains("no plan"));
    let csv = xhaul_with(&sweep, ONE_SITE).out;
    assert!(csv.starts_with("network,c,seed,status,") && csv.contains("\n'=One <site>,1,,optimal,"), "{csv}");
}

#[test]
fn sweep_gives_each_seed_the_network_that_generate_gives() {
    let sweep = xhaul(&[
        "sweep",
        "mesh20",
        "--vary",
        "rus=4",
        "--seeds",
        "2:3",
        "--gap",
        "0",
        "--time-limit",
        "3600",
        "--json",
    ]);
    let scenario = xhaul(&["generate", "mesh20", "--rus", "4", "--seed", "3"]).out;
    let plan = xhaul_with(&["solve", "-", "--json", "--gap", "0", "--time-limit", "3600"], scenario).json();
    let latency = |of: &Value| of["latency_us"].as_f64().unwrap();
    assert!((latency(&sweep.json()["points"][1]) - latency(&plan)).abs() < 1e-5);
}

#[test]
fn sweep_refuses_bad_usage_with_the_cause() {
    for (flags, cause) in [
        ("--vary x=1", "the name must be"),
        ("--vary c=3:1", "not a rising range"),
        ("--vary c=1 --vary m=1 --vary rus=1", "twice at most"),
        ("--vary c=1 --seeds 1.5", "--seeds"),
        ("--preset figure4 --rus 3", "cannot be used with"),
    ] {
        let ran = xhaul(&["sweep"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>());
        assert!(ran.code == 2 && ran.errors.contains(cause), "{ran:?}");
    }
}

#[test]
fn solve_breaks_its_figures_down_by_profile() {
    let ran = xhaul(&["solve", "tests/cases/small/mixed-profiles.json", "--time-limit", "3600"]);
    assert!(
        ran.out.lines().any(|line| line.starts_with("Profile") && line.contains("Worst fronthaul")),
        "{ran:?}"
    );
}
