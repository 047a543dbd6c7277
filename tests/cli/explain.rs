//! `xhaul explain`, and the reasons in `xhaul solve`.

use serde_json::json;

use crate::run::{PLAN, SCENARIO, file, xhaul, xhaul_with};

const SLOW_ACCESS: &str = "tests/cases/small/no-plan-slow-access.json";

#[test]
fn no_plan_comes_with_its_reason_and_a_repair_in_text_and_json() {
    for command in ["solve", "explain"] {
        let text = xhaul(&[command, SLOW_ACCESS]);
        assert_eq!(text.code, 3);
        assert!(
            ["`r3` needs 11.113 Gb/s", "carries 10 Gb/s", "to 25 Gb/s"]
                .iter()
                .all(|part| text.out.contains(part))
        );
        let found = xhaul(&[command, SLOW_ACCESS, "--json"]).json();
        assert_eq!(found["reasons"][0]["rus"], json!(["r3"]));
        let change = json!({"limit": {"kind": "rate", "link": ["r3", "s1"]}, "to": 25});
        assert_eq!(found["repairs"][0]["changes"], json!([change]));
    }
}

#[test]
fn a_reason_is_given_even_with_no_time() {
    let ran = xhaul(&["solve", SLOW_ACCESS, "--time-limit", "0", "--json"]);
    assert_eq!((ran.code, ran.json()["reasons"].as_array().map(Vec::len)), (3, Some(1)));
}

#[test]
fn a_flow_of_a_given_plan_is_told_term_by_term() {
    let flow = ["--ru", "Łódź 1", "--section", "fronthaul", "--direction", "up"];
    let found = xhaul(&[&["explain", SCENARIO, PLAN, "--json"][..], &flow].concat()).json();
    assert_eq!(found["flows"].as_array().unwrap().len(), 1);
    // 0.4 km at 4 µs; ten frames of 10,000 bits at 400 Gb/s, behind eight of backhaul.
    let last = &found["flows"][0]["links"][1];
    let terms = ["propagation_us", "switching_us", "burst_us", "queue_us", "blocking_us"];
    assert_eq!(terms.map(|term| last[term].as_f64().unwrap()), [1.6, 2.0, 0.25, 0.0, 0.2]);
    assert_eq!(last["blocking"]["section"], "backhaul");
    assert!(xhaul(&[&["explain", SCENARIO, PLAN][..], &flow].concat()).out.contains("9.650 µs of 100 µs"));
}

#[test]
fn a_cluster_is_shown_each_pool_and_its_obstacle() {
    let found = xhaul(&["explain", SCENARIO, "--cluster", "west", "--json"]).json();
    assert_eq!([&found["reach"][0]["pool"], &found["reach"][1]["pool"]], ["p2", "p1"]);
    assert_eq!(found["reach"][0]["obstacle"], "the cluster is pinned to `p1`");
    assert!(found["reach"][1]["obstacle"].is_null());
}

#[test]
fn a_plan_that_breaks_a_rule_is_explained_with_that_rule() {
    let ran =
        xhaul_with(&["explain", SCENARIO, "-"], file(PLAN).replace(r#""cu_up": "p1""#, r#""cu_up": "p2""#));
    assert_eq!(ran.code, 0);
    assert!(ran.out.contains("`p2` is forbidden") && ran.out.contains("uplink midhaul"), "{ran:?}");
}

#[test]
fn an_unknown_name_is_bad_input_that_quotes_it() {
    for flag in ["--ru", "--cluster"] {
        let ran = xhaul(&["explain", SCENARIO, flag, "nowhere"]);
        assert!(ran.code == 1 && ran.errors.contains("`nowhere`") && ran.out.is_empty(), "{ran:?}");
    }
}
