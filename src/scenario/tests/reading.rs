use crate::network::Network;
use crate::plan::{Evaluation, Hosts, Placement};
use crate::random::Random;
use crate::scenario::*;
use crate::testing::{one_site, random_scenario_with_costs};

const GOLDEN: &str = include_str!("../../../tests/golden/scenario-v1.json");

fn faults(text: &str) -> Vec<String> {
    Scenario::from_json(text).unwrap_err().iter().map(Fault::to_string).collect()
}

fn changed(old: &str, new: &str) -> String {
    assert!(GOLDEN.contains(old), "{old}");
    GOLDEN.replacen(old, new, 1)
}

#[test]
fn the_golden_scenario_with_every_optional_key_is_written_back_whole() {
    let text = include_str!("../../../tests/golden/scenario-v1-every-key.json");
    assert_eq!(Scenario::from_json(text).unwrap().to_json(), text);
}

#[test]
fn the_golden_scenario_is_written_back_letter_for_letter() {
    assert_eq!(Scenario::from_json(GOLDEN).unwrap().to_json(), GOLDEN);
}

#[test]
fn random_scenarios_read_back_as_they_were() {
    for seed in 0..200 {
        let scenario = random_scenario_with_costs(seed);
        assert_eq!(Scenario::from_json(&scenario.to_json()), Ok(scenario));
    }
}

#[test]
fn control_codes_in_names_are_written_as_escapes() {
    let scenario = Scenario { name: "a\u{1b}[2J\u{9b}\u{7f}é\"".into(), ..one_site() };
    assert!(scenario.to_json().contains(r#""a\u001b[2J\u009b\u007fé\"""#));
    assert_eq!(Scenario::from_json(&scenario.to_json()), Ok(scenario));
}

#[test]
fn every_fault_is_reported_at_once_in_the_order_of_the_file() {
    let text = r#"{"version": 1,
        "links": [{"a": "s1", "b": "pool11", "km": 1, "gbps": 1},
                  {"a": "s1", "b": "pool1",
                   "km": -2, "gbps": 1}],
        "nodes": [{"id": "s1", "kind": "switch"},
                  {"id": "pool1", "kind": "pool", "capcity": 3},
                  {"id": "s1", "kind": "ru"}]}"#;
    assert_eq!(
        faults(text),
        [
            "line 2: link `s1` to `pool11`: there is no node `pool11`: did you mean `pool1`?",
            "line 4: link `s1` to `pool1`: `km` is -2, but must be 0 or more",
            "line 6: node `pool1`: unknown key `capcity`: did you mean `capacity`?",
            "line 7: node `s1`: the id is repeated: node 1 has it too",
            "there is no DC: at least one node must have the kind `dc`",
        ]
    );
}

#[test]
fn a_bad_cost_or_delay_names_its_node_or_link() {
    let text = r#"{"nodes": [{"id": "s1", "kind": "switch", "cost": 1}, {"id": "dc", "kind": "dc"},
        {"id": "p1", "kind": "pool", "capacity": 3, "cost": -1}, {"id": "dc2", "kind": "dc"}],
        "links": [{"a": "s1", "b": "p1", "km": 1, "gbps": 1, "medium": "wirless"},
        {"a": "s1", "b": "dc", "km": 1, "gbps": 1, "us_per_km": -5, "extra_us": "10"},
        {"a": "s1", "b": "dc2", "km": 1, "gbps": 1, "extra_us": 9e6}]}"#;
    assert_eq!(
        faults(text),
        [
            "line 1: node `s1`: `cost` is only for pools: remove it, or change `kind`",
            "line 2: node `p1`: `cost` is -1, but must be 0 or more",
            "line 3: link `s1` to `p1`: unknown `medium` `wirless`: did you mean `wireless`?",
            "line 4: link `s1` to `dc`: `us_per_km` is -5, but must be 0 or more",
            "line 4: link `s1` to `dc`: `extra_us` is `\"10\"`, but must be a number, without quotes or a unit",
            "line 5: link `s1` to `dc2`: its delay of 9000005 µs is that of more than 1000000 km of fibre, \
             which is the limit",
        ]
    );
}

#[test]
fn one_slip_gives_one_fault_with_its_line_and_cause() {
    for (old, new, line, cause) in [
        (r#""name""#, r#""Name""#, 3, "unknown key `Name`: did you mean `name`?"),
        (r#""links""#, r#""lnks""#, 11, "unknown key `lnks`: did you mean `links`?"),
        (r#""profiles""#, r#""profils""#, 22, "did you mean `profiles`?"),
        (r#""version": 1"#, r#""version": 2, "new": 1"#, 2, "use a newer Xhaul Planner"),
        (r#""version": 1"#, r#""version": 0"#, 2, "`version` is `0`, but must be a whole number from 1"),
        (r#""kind": "dc""#, r#""kind": "DC""#, 9, "unknown `kind` `DC`: did you mean `dc`?"),
        (r#""kind": "pool""#, r#""kind": "server""#, 6, "expected one of `switch`, `pool`, `ru`, `dc`"),
        (r#", "kind": "ru""#, "", 8, "node `Łódź 1`: `kind` is missing"),
        (r#""x": 0"#, r#""x": 0, "x": 1"#, 5, "`x` is given twice"),
        (r#""x": 0"#, r#""capacity": 4"#, 5, "`capacity` is only for pools"),
        (r#""x": 0"#, r#""forbidden": true"#, 5, "`forbidden` is only for pools"),
        (r#""x": 0"#, r#""cluster": "a""#, 5, "`cluster` is only for RUs"),
        (r#""x": 0"#, r#""profile": "light""#, 5, "`profile` is only for RUs"),
        (r#", "capacity": 12.5"#, "", 6, "`capacity` is missing"),
        ("12.5", "-1", 6, "`capacity` is -1, but must be 0 or more"),
        ("12.5", r#""12.5""#, 6, "a number, without quotes"),
        ("12.5", "1e999", 6, "`capacity` is `1e999`, but must be a finite number"),
        ("12.5", "1e308", 6, "`capacity` is 1e308, but must be at most 1e30"),
        ("12.5", "NaN", 6, "`capacity` is `NaN`, but must be a finite number"),
        ("12.5", "-Infinity", 6, "`capacity` is `-Infinity`"),
        ("12.5", "nan", 6, "`capacity` is `nan`"),
        ("12.5", "12,5", 6, "decimal point"),
        ("12.5", "12.5,", 6, "no comma before a closing bracket"),
        (r#""dc"}"#, r#""dc"},"#, 9, "no comma before a closing bracket"),
        ("12.5}", "12.5} // big", 6, "no comments"),
        (r#""capacity""#, "“capacity”", 6, "straight double quotes"),
        ("12.5},", "12.5}", 7, "not valid JSON at column 3"),
        ("true", "1", 7, "`forbidden` is `1`, but must be `true` or `false`"),
        (r#""light"}"#, r#""ligth"}"#, 8, "there is no profile `ligth`: did you mean `light`?"),
        (r#""a": "p2""#, r#""a": "s1""#, 14, "joins a node to itself"),
        (r#""a": "p2", "b": "s1""#, r#""a": "s1", "b": "p1""#, 14, "the link is repeated"),
        (r#""a": "p2""#, r#""a": 2"#, 14, "link 3: `a` is `2`, but must be text"),
        (r#""km": 10, "#, "", 15, "link `dc` to `s1`: `km` is missing"),
        (r#""km": 10"#, r#""km": 1000001"#, 15, "at most 1000000"),
        (r#""gbps": 25"#, r#""gbps": 0"#, 12, "`gbps` is 0, but must be above 0"),
        (r#""gbps": 25"#, r#""gbps": 1e-320"#, 12, "at least 1e-12"),
        (
            r#"{"a": "p2", "b": "s1", "km": 0.2, "gbps": 400}"#,
            "[]",
            14,
            "expected an object, but found a list",
        ),
        ("1250", "0", 20, "physics: `frame_bytes` is 0, but must be above 0"),
        (r#""frames": 20"#, r#""frames": 0"#, 24, "profile `light`: `fronthaul.down.frames` is 0"),
        (r#""frames": 20"#, r#""frames": 2.5"#, 24, "must be a whole number from 1"),
        (
            r#""frames": 20"#,
            r#""frame": 20"#,
            24,
            "unknown key `fronthaul.down.frame`: did you mean `frames`?",
        ),
        ("300", "null", 24, "`midhaul.limit_us` is `null`"),
        (r#""default""#, r#""light""#, 24, "profiles: `light` is given twice"),
        (r#""west": "p1""#, r#""wets": "p1""#, 27, "there is no cluster `wets`: did you mean `west`?"),
        (r#""west": "p1""#, r#""west": "dc""#, 27, "pin of `west`: there is no pool `dc`"),
        (r#""west": "p1""#, r#""west": 1"#, 27, "must be a pool's id"),
    ] {
        let found = faults(&changed(old, new));
        let as_expected = found[0].starts_with(&format!("line {line}: ")) && found[0].contains(cause);
        assert!(found.len() == 1 && as_expected, "{new}: {found:?}");
    }
}

#[test]
fn harmless_spellings_give_the_same_scenario() {
    for text in [
        changed(r#""frames": 20"#, r#""frames": 20.0"#),
        changed(r#""frames": 20"#, r#""frames": 2e1"#),
        changed(r#""version": 1"#, r#""version": 1.0"#),
        changed(r#""version": 1,"#, ""),
        changed(r#""x": 0"#, r#""x": 0, "capacity": null, "forbidden": false"#),
        changed(r#""km""#, r#""\u006bm""#),
        format!("\u{feff}{}", GOLDEN.replace('\n', "\r\n")),
    ] {
        assert_eq!(Scenario::from_json(&text).unwrap().to_json(), GOLDEN);
    }
}

#[test]
fn a_text_of_another_kind_is_named_as_such() {
    assert_eq!(faults(" \n"), ["it is empty, but should hold a scenario"]);
    assert!(faults("a,b,km\n")[0].starts_with("line 1: this is not a scenario"));
    assert_eq!(faults(r#"{"status": "unknown"}"#), ["this is a plan, where a scenario is needed"]);
    assert!(faults(&GOLDEN[..200])[0].contains("ends before"));
}

#[test]
fn a_half_drawn_scenario_is_kept_whole() {
    let mut scenario = one_site();
    scenario.nodes.pop();
    scenario.nodes.push(Node {
        capacity: Some(-1.0),
        profile: Some("gone".into()),
        ..Node::new("s1", Kind::Ru)
    });
    scenario.nodes.push(Node::new("", Kind::Pool));
    scenario.links.push(Link::new("r1", "r1", -3.0, 0.0));
    scenario.pins.insert("nobody".into(), "nowhere".into());
    scenario.profiles.entry("odd".into()).or_default().midhaul.up.frames = Some(0);
    assert_eq!(scenario.faults().len(), 13);
    assert_eq!(Scenario::draft_from_json(&scenario.to_json()), Ok(scenario));
    assert!(Scenario::draft_from_json(&changed("capacity", "capcity")).is_err());
}

#[test]
fn each_limit_admits_its_last_value_and_refuses_the_next() {
    let nested =
        |levels: usize| format!(r#"{{"name": {}{}}}"#, "[".repeat(levels - 1), "]".repeat(levels - 1));
    assert!(!faults(&nested(128)).concat().contains("128 levels"));
    assert_eq!(faults(&nested(129)), ["line 1: it nests deeper than the limit of 128 levels"]);
    assert!(Scenario::from_json(&changed("Every key", &r#"[\"{"#.repeat(200))).is_ok());

    let mut scenario = one_site();
    scenario.nodes.extend((4..20_000).map(|index| Node::new(format!("n{index}"), Kind::Switch)));
    assert!(Scenario::from_json(&scenario.to_json()).is_ok());
    scenario.nodes.push(Node::new("one more", Kind::Switch));
    assert_eq!(faults(&scenario.to_json()), ["line 20005: there are more nodes than the limit of 20000"]);
    assert_eq!(faults(&" ".repeat((64 << 20) + 1)), ["it is larger than the limit of 64 MB"]);
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let found = faults(&format!(r#"{{"nodes": [], "links": [{}{{}}]}}"#, "{},".repeat(100_000)));
    assert_eq!((found.len(), found[1000].as_str()), (1001, "only the first 1000 faults are listed"));
}

#[test]
fn the_most_extreme_numbers_allowed_overflow_no_sum() {
    let mut scenario = one_site();
    scenario.links.iter_mut().for_each(|link| (link.km, link.gbps) = (1e6, 1e-12));
    scenario.physics = PhysicsPatch { us_per_km: Some(1e12), switch_us: Some(1e12), frame_bytes: Some(1e12) };
    scenario.profiles.entry("default".into()).or_default().fronthaul.up.frames = Some(u32::MAX);
    let hosts = Hosts::new(0_usize.into(), [0_usize.into(); 2]);
    let evaluation = Evaluation::new(&Network::new(&scenario).unwrap(), &Placement(vec![hosts].into()));
    assert!(evaluation.latency_us < 1e100);
}

#[test]
fn a_mangled_file_is_refused_or_read_as_plain_serde_reads_it() {
    const PIECES: &[&str] =
        &["", "\"", "{", "}", "[", "]", ",", ":", "-", "0", "e9", "null", "\\", "é", "\n", "\\ud800"];
    let random = &mut Random::new(1);
    let mut accepted = 0;
    for _ in 0..5000 {
        let mut letters: Vec<String> = GOLDEN.chars().map(String::from).collect();
        for _ in 0..1 + random.below(2) {
            let at = random.below(letters.len());
            letters[at] = random.pick(PIECES).into();
        }
        let text = letters.concat();
        match (Scenario::from_json(&text), serde_json::from_str::<Scenario>(&text)) {
            (Ok(ours), Ok(theirs)) => {
                assert_eq!(ours, theirs);
                accepted += usize::from(Network::new(&ours).is_ok());
            }
            (Err(faults), _) => assert!(faults.iter().next().is_some()),
            // Such as a whole number written as `20e0`, or half a letter in an unused profile's name.
            (Ok(_), Err(error)) => assert!(error.is_data() || text.contains("\\ud800"), "{text}"),
        }
    }
    assert!(accepted > 50);
}
