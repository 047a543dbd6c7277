use crate::run::{PLAN, SCENARIO, file, xhaul, xhaul_with};

#[test]
fn the_golden_plan_keeps_every_rule_of_the_golden_scenario() {
    let ran = xhaul(&["check", SCENARIO, PLAN]);
    assert_eq!((ran.code, ran.errors.as_str()), (0, ""));
    // By hand: fronthaul 9.65 up and 13.7 down, backhaul 43.8 up and 44.25 down.
    for figure in ["111.400 µs", "13.700 µs of 100 µs", "44.250 µs of 500 µs", "keeps every rule"] {
        assert!(ran.out.contains(figure), "{figure}: {ran:?}");
    }
}

#[test]
fn the_golden_plan_is_written_back_whole_and_gains_its_cost() {
    let with_cost =
        file(PLAN).replace(" \"latency_us\"", " \"cost\": 1,\n \"cost_bound\": 1,\n \"latency_us\"");
    assert_eq!(serde_json::from_str::<xhaul::Plan>(&file(PLAN)).unwrap().to_json(), with_cost);
}

#[test]
fn each_broken_rule_and_misreported_figure_is_printed_and_exits_1() {
    let ran = xhaul_with(&["check", SCENARIO, "-"], file(PLAN).replace("p1", "p2"));
    assert_eq!(ran.code, 1);
    for rule in ["breaks 4 rules", "pinned to pool `p1`", "`p2` is forbidden", "says `latency_us` is 111.4"] {
        assert!(ran.out.contains(rule), "{rule}: {ran:?}");
    }
}

#[test]
fn a_plan_for_another_scenario_is_bad_input() {
    let ran = xhaul(&["check", "tests/cases/small/plain.json", PLAN]);
    assert_eq!(ran.code, 1);
    assert!(ran.errors.starts_with(&format!("error: {PLAN}: `Łódź 1` is not an RU")), "{ran:?}");
}
