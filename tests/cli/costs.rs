//! Each command's output where pools differ in cost.

use serde_json::json;

use crate::run::{xhaul, xhaul_with};

/// One RU needs 12 PU. `big` holds them for 5; `a` and `b` hold them together for 0.1 + 0.2.
const PRICED: &str = r#"{"version": 1, "name": "Priced",
 "nodes": [{"id": "s", "kind": "switch"}, {"id": "r", "kind": "ru"}, {"id": "dc", "kind": "dc"},
  {"id": "big", "kind": "pool", "capacity": 12, "cost": 5},
  {"id": "a", "kind": "pool", "capacity": 10, "cost": 0.1}, {"id": "b", "kind": "pool", "capacity": 2, "cost": 0.2}],
 "links": [{"a": "r", "b": "s", "km": 0.4, "gbps": 25, "medium": "wireless", "extra_us": 10},
  {"a": "dc", "b": "s", "km": 10, "gbps": 400}, {"a": "big", "b": "s", "km": 0.4, "gbps": 400},
  {"a": "a", "b": "s", "km": 0.4, "gbps": 400}, {"a": "b", "b": "s", "km": 0.4, "gbps": 400}]}"#;

#[test]
fn solve_leads_with_the_cost_and_says_why_it_is_no_less() {
    let ran = xhaul_with(&["solve", "-", "--gap", "0"], PRICED);
    assert!(ran.out.starts_with("Priced: optimal: cost 0.3 and its latency, both proved"), "{ran:?}");
    for line in
        ["a cheaper set of pools can hold at most 10 PU", "0.3 (at least 0.3)", "Pools in use        2\n"]
    {
        assert!(ran.out.contains(line), "{line}: {ran:?}");
    }
    assert!(!xhaul(&["solve", "tests/cases/small/plain.json"]).out.to_lowercase().contains("cost"));
}

#[test]
fn explain_names_the_cost_and_a_links_extra_delay() {
    let found = xhaul_with(&["explain", "-", "--json"], PRICED).json();
    assert_eq!(found["pool_count"]["cause"], "load");
    assert!((found["pool_count"]["cost"].as_f64().unwrap() - 0.3).abs() < 1e-6);
    assert!(xhaul_with(&["explain", "-"], PRICED).out.contains("includes the link's `extra_us`, 10 µs"));
}

#[test]
fn a_sweep_has_the_cost_and_its_bound() {
    let found = xhaul_with(&["sweep", "--scenario", "-", "--vary", "c=1,2", "--json"], PRICED).json();
    let column = |key: &str| json!([found["points"][0][key], found["points"][1][key]]);
    assert_eq!([column("cost"), column("cost_bound")], [json!([0.3, 0.1]), json!([0.3, 0.1])]);
    assert_eq!(column("pools"), json!([2, 1]));
}
