use super::{CutOff, Evaluation, Exposure, Placement, Plan, PlanRow, StatedPlan};
use crate::network::Network;
use crate::random::Random;
use crate::scenario::{Hazard, Kind, Link, Node, Scenario};
use crate::testing::{Oracle, one_site, random_survival};

/// The worked example, with a second pool on a second switch that has its own link to the DC.
fn two_sites(survive: &[Hazard]) -> Scenario {
    let mut scenario = one_site();
    scenario.nodes.extend([Node::new("s2", Kind::Switch), Node::pool("p2", 12.0)]);
    scenario.links.extend([
        Link::new("s1", "s2", 2.0, 100.0),
        Link::new("p2", "s2", 0.4, 400.0),
        Link::new("dc", "s2", 10.0, 400.0),
    ]);
    scenario.survive = survive.iter().copied().collect();
    scenario
}

fn local() -> PlanRow {
    PlanRow::new("r1", "p1", "p1", "p1")
}

fn broken(scenario: &Scenario, row: PlanRow) -> Vec<String> {
    crate::check(scenario, &[row]).unwrap().broken_rules
}

#[test]
fn the_checker_agrees_with_a_second_reading_of_the_rules() {
    let (mut valid, mut broken_by_a_failure) = (0, 0);
    for seed in 0..480 {
        let (scenario, random) = (random_survival(seed), &mut Random::new(seed));
        assert_eq!(Scenario::from_json(&scenario.to_json()).as_ref(), Ok(&scenario));
        let (oracle, network) = (Oracle::new(&scenario), Network::new(&scenario).unwrap());
        let options = oracle.options();
        for _ in (0..30).filter(|_| !options.iter().any(Vec::is_empty)) {
            let rows: Vec<_> = options.iter().map(|rows| &rows[random.below(rows.len())]).collect();
            let written: Vec<_> = rows.iter().map(|row| oracle.plan_row(row)).collect();
            let placement = Placement::from_rows(&network, &written).unwrap();
            assert_eq!(Placement::from_rows(&network, &placement.to_rows(&network)).as_ref(), Ok(&placement));
            let checked = Evaluation::new(&network, &placement);
            assert_eq!(checked.is_valid(), oracle.score(&rows).is_some(), "seed {seed}: {written:?}");
            if let Some((cost, latency_us)) = oracle.score(&rows) {
                assert!(
                    (checked.cost - cost).abs() + (checked.latency_us - latency_us).abs() < 1e-8,
                    "seed {seed}"
                );
            }
            valid += usize::from(checked.is_valid());
            broken_by_a_failure += usize::from(!checked.breaches.is_empty());
        }
    }
    assert!(
        valid > 1000 && broken_by_a_failure > 500,
        "{valid} valid, {broken_by_a_failure} broken by a failure"
    );
}

#[test]
fn a_standby_is_paid_for_and_its_latency_is_that_of_the_longer_way() {
    let scenario = two_sites(&[Hazard::Pools]);
    let network = Network::new(&scenario).unwrap();
    let placement = Placement::from_rows(&network, &[local().with_standby("p2", "p2", "p2")]).unwrap();
    let checked = Evaluation::new(&network, &placement);
    assert!(checked.is_valid() && checked.cost == 2.0 && (checked.latency_us - 193.24824).abs() < 1e-9);

    // The trunk adds 10 µs of flight, 5 of switching, and 52 or 60 frames of 0.12336 µs.
    let exposure = Exposure::new(&network, &placement, &checked.flows);
    let after = exposure.after(&network.outages[0]);
    let latencies: Vec<_> =
        exposure.flows(&after).iter().map(|flow| format!("{:.5}", flow.latency_us())).collect();
    assert_eq!(latencies, ["57.86232", "57.37008", "62.85840", "58.97376"]);
    assert_eq!(exposure.pool_use(&after).iter().map(|used| used.load).collect::<Vec<_>>(), [0.0, 12.0]);
}

#[test]
fn a_broken_rule_names_its_failure() {
    let mut scenario = two_sites(&[Hazard::Pools]);
    scenario.nodes[5].capacity = Some(11.0);
    assert_eq!(
        broken(&scenario, local().with_standby("p2", "p2", "p2")),
        ["after the loss of pool `p1`, pool `p2` carries 12 PU, over its capacity of 11 PU"]
    );
    assert_eq!(broken(&scenario, local()), ["RU `r1` has no `standby`, which it needs to survive `pools`"]);

    let mut scenario = two_sites(&[Hazard::Links, Hazard::Fades]);
    scenario.links[2].faded_gbps = Some(1.0);
    scenario.links[1].risks = vec!["river duct".into()];
    assert_eq!(
        broken(&scenario, local()),
        [
            "after the cut of `river duct`, pool `p1` is down, and RU `r1` has no standby to go to",
            "after the fade, the link from `dc` to `s1` carries 1.111 Gb/s, over its rate of 1 Gb/s",
            "after the fade, the link from `s1` to `dc` carries 1.111 Gb/s, over its rate of 1 Gb/s"
        ]
    );
    scenario.unprotected.insert("s1".into());
    assert_eq!(broken(&scenario, local()), [""; 0]);
}

#[test]
fn rus_that_no_plan_could_help_are_reported() {
    let scenario = Scenario { survive: [Hazard::Links].into(), ..one_site() };
    assert_eq!(broken(&scenario, local()), [""; 0]);
    let told: Vec<_> = CutOff::all(&Network::new(&scenario).unwrap()).iter().map(CutOff::to_string).collect();
    assert_eq!(told, ["After the cut of the link from `dc` to `s1`, RU `r1` is cut off, whatever the plan."]);
}

#[test]
fn a_plan_file_lists_its_routes_apart_and_only_allowed_ones_pass() {
    let text = r#"{"status": "feasible", "pools_bound": 1, "latency_bound_us": 0, "bound": 0, "seconds": 0,
        "placement": [{"ru": "r1", "du": "p1", "cu_up": "p1", "cu_down": "p1"}],
        "routes": [{"ru": "r1", "section": "backhaul", "direction": "up", "via": ["p1", "s1", "s2", "dc"]}]}"#;
    let (plan, stated) = (serde_json::from_str::<Plan>(text).unwrap(), StatedPlan::from_json(text).unwrap());
    assert_eq!(plan.placement.as_ref(), Some(&stated.placement));
    let [written, given] =
        [&plan.to_json(), text].map(|text| serde_json::from_str::<serde_json::Value>(text).unwrap());
    assert_eq!((&written["routes"], &written["placement"]), (&given["routes"], &given["placement"]));

    let refusal = crate::check(&two_sites(&[]), &stated.placement).err().unwrap().to_string();
    assert!(refusal.starts_with("RU `r1`: the route of its uplink backhaul is not its first"), "{refusal}");
    assert!(crate::check(&Scenario { routes: Some(2), ..two_sites(&[]) }, &stated.placement).is_ok());
    let stray = StatedPlan::from_json(&text.replace(r#""ru": "r1", "section""#, r#""ru": "r9", "section""#));
    assert!(stray.unwrap_err().to_string().contains("`routes` names RU `r9`"));
}

#[test]
fn a_bad_key_for_failures_or_routes_names_its_place_and_cause() {
    let text = r#"{"routes": 9, "survive": ["link"],
        "unprotected": ["s2"], "nodes": [{"id": "s1", "kind": "switch"}, {"id": "dc", "kind": "dc"}, {"id": "r1", "kind": "ru"}],
        "links": [{"a": "s1", "b": "dc", "km": 1, "gbps": 10, "faded_gbps": 20, "risks": "duct"},
        {"a": "s1", "b": "r1", "km": 1, "gbps": 10, "faded_gbps": 0, "risks": [7, true]}]}"#;
    let faults: Vec<_> = Scenario::from_json(text).unwrap_err().iter().map(ToString::to_string).collect();
    let expected = [
        "line 1: `routes` is `9`, but must be a whole number from 1 to 8",
        "line 1: `survive` cannot list `link`: did you mean `links`?",
        "line 2: `unprotected`: there is no cluster `s2`",
        "line 3: link `s1` to `dc`: `faded_gbps` is 20, but must be at most its `gbps`, 10",
        "line 3: link `s1` to `dc`: `risks` is `\"duct\"`, but must be a list",
        "line 4: link `s1` to `r1`: `faded_gbps` is 0, but must be above 0",
        "line 4: link `s1` to `r1`: `risks` lists `true`",
    ];
    assert!(
        faults.len() == expected.len()
            && faults.iter().zip(expected).all(|(fault, start)| fault.starts_with(start)),
        "{faults:#?}"
    );
}
