use std::process::{Command, Stdio};

use crate::run::{PLAN, Ran, SCENARIO, file, xhaul, xhaul_with};

#[test]
fn json_is_the_plan_and_nothing_else() {
    let ran = xhaul(&["solve", SCENARIO, "--json", "--gap", "0", "--time-limit", "600.5"]);
    assert_eq!((ran.code, ran.errors.as_str()), (0, ""));
    let (plan, golden) = (ran.json(), serde_json::from_str::<serde_json::Value>(&file(PLAN)).unwrap());
    for key in ["status", "pools", "pools_bound", "placement"] {
        assert_eq!(plan[key], golden[key]);
    }
    for key in ["latency_us", "objective", "bound"] {
        assert!((plan[key].as_f64().unwrap() - golden[key].as_f64().unwrap()).abs() < 1e-3, "{key}");
    }
}

#[test]
fn the_summary_has_a_table_of_pools_and_cannot_steer_the_terminal() {
    let ran = xhaul_with(&["solve", "-"], file(SCENARIO).replace("p1", r"p\u001b[2J"));
    assert!(ran.out.starts_with("Every key of version 1: optimal: 1 pool"), "{ran:?}");
    let last: Vec<_> = ran.out.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(last, [r"p\u{1b}[2J", "5", "12.5", "1", "1", "west"]);
}

#[test]
fn a_scenario_saved_as_utf_16_reads_the_same() {
    let text = format!("\u{feff}{}", file(SCENARIO));
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(xhaul_with(&["solve", "-", "--json"], bytes).json()["placement"][0]["ru"], "Łódź 1");
}

#[test]
fn with_no_rus_the_empty_plan_is_optimal() {
    let ran = xhaul_with(&["solve", "-", "--json"], r#"{"nodes": [{"id": "d", "kind": "dc"}], "links": []}"#);
    let plan = ran.json();
    assert_eq!((ran.code, &plan["status"], &plan["pools"]), (0, &"optimal".into(), &0.into()));
    assert_eq!(plan["placement"], serde_json::json!([]));
}

#[test]
fn no_plan_exits_3_with_proof_and_4_without() {
    for (case, limit, code, status) in
        [("small/no-plan-small-pools", "600", 3, "infeasible"), ("paper/mesh20-30ru-c1", "0", 4, "unknown")]
    {
        let ran = xhaul(&["solve", &format!("tests/cases/{case}.json"), "--json", "--time-limit", limit]);
        let plan = ran.json();
        assert_eq!((ran.code, plan["status"].as_str()), (code, Some(status)));
        assert!(["placement", "pools", "latency_us", "objective"].iter().all(|key| plan.get(key).is_none()));
    }
}

#[test]
fn bad_input_exits_1_and_names_the_file_the_line_and_the_mend() {
    let ran = xhaul_with(&["solve", "-"], file(SCENARIO).replacen("capacity", "capcity", 1));
    let error = "error: standard input: line 6: node `p1`: unknown key `capcity`: did you mean `capacity`?\n";
    assert_eq!((ran.code, ran.out.as_str(), ran.errors.as_str()), (1, "", error));
    let ran = xhaul(&["solve", "no-such-file.json"]);
    assert!(ran.code == 1 && ran.errors.contains("no-such-file.json"), "{ran:?}");
    let ran = xhaul_with(&["solve", "-"], vec![b' '; 65 << 20]);
    assert!(ran.code == 1 && ran.errors.contains("64 MB"), "{ran:?}");
}

#[test]
fn the_time_limit_ends_a_wait_for_input_that_never_comes() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_xhaul"))
        .args(["solve", "-", "--json", "--time-limit", "0.2"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let _open_pipe = child.stdin.take();
    let ran = Ran::of(child);
    assert_eq!((ran.code, ran.json()["status"].as_str()), (4, Some("unknown")));
    assert!(ran.out.contains("before the scenario was read"), "{ran:?}");
}

#[test]
fn bad_usage_exits_2() {
    for flags in [
        ["--gap", "-1"],
        ["--gap", "NaN"],
        ["--time-limit", "-0.5"],
        ["--time-limit", "soon"],
        ["--threads", "0"],
    ] {
        assert_eq!(xhaul(&["solve", SCENARIO, flags[0], flags[1]]).code, 2);
    }
    assert_eq!(xhaul(&[]).code, 2);
}

/// Waits on the processor time that the search has had, which only Linux tells so simply.
#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_the_best_plan_so_far() {
    use crate::run::start;

    let scenario = xhaul(&["generate", "mesh", "--rus", "250"]).out;
    let child = start(&["solve", "-", "--json", "--gap", "0", "--time-limit", "3600"], &scenario);
    let id = child.id().to_string();
    loop {
        let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).unwrap();
        let fields: Vec<&str> = stat.rsplit(") ").next().unwrap().split(' ').collect();
        assert_ne!(fields[0], "Z", "the search ended by itself");
        let user_centiseconds: u64 = fields[11].parse().unwrap();
        if user_centiseconds >= 200 {
            break;
        }
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    assert!(Command::new("sh").args(["-c", "kill -INT $0", &id]).status().unwrap().success());
    let ran = Ran::of(child);
    let plan: xhaul::Plan = serde_json::from_value(ran.json()).unwrap();
    assert_eq!((ran.code, plan.status), (0, xhaul::Status::Feasible));
    let verdict = xhaul::check(&xhaul::Scenario::from_json(&scenario).unwrap(), &plan.placement.unwrap());
    assert_eq!(verdict.unwrap().broken_rules, [""; 0]);
}

#[test]
fn an_answer_says_that_it_rests_on_assumptions_also_from_a_link() {
    let plain = file(SCENARIO);
    let marked = plain.replacen("\"km\":", "\"assumed\": [\"km\"], \"km\":", 2);
    let caveat = "This answer rests on assumptions: 2 lengths.";
    let link = xhaul_with(&["link", "-"], &marked).out;
    assert_eq!(xhaul_with(&["solve", "-"], link).out.lines().nth(1), Some(caveat));
    assert!(xhaul_with(&["solve", "-", "--json"], marked).errors.contains(caveat));
    assert!(!xhaul_with(&["solve", "-"], plain).out.contains("assumptions"));
}
