use super::*;
use crate::random::Random;

fn completed(network: &[SourceFile], sites: &[SourceFile], completion: Completion) -> Report {
    import(network, sites, &Settings { completion, ..Settings::default() })
}

fn the_rest() -> Completion {
    Completion { the_rest: true, ..Completion::default() }
}

/// Holds by the plain checker, with each RU's DU and CUs in the pool of its own switch.
#[track_caller]
fn assert_has_plan(scenario: &Scenario) {
    let rus = scenario.nodes.iter().zip(scenario.cluster_names());
    let row = |(ru, switch): (&crate::scenario::Node, Option<&str>)| {
        let pool = format!("pool-{}", switch?);
        serde_json::from_value(serde_json::json!({"ru": ru.id, "du": pool, "cu_up": pool, "cu_down": pool}))
            .ok()
    };
    let verdict = crate::check(scenario, &rus.filter_map(row).collect::<Vec<_>>()).unwrap();
    assert!(verdict.broken_rules.is_empty(), "{:?}", verdict.broken_rules);
}

#[test]
fn nothing_is_added_unasked() {
    let report = run(&[sample("nodes.csv")]);
    assert_eq!(report.found, Found { switches: 3, ..Found::default() });
    assert_eq!((report.ids().len(), report.links().len()), (3, 0));
}

#[test]
fn pools_rus_and_the_dc_go_where_they_are_asked_for() {
    let (pools, dc) = (Some(Switches::Chosen("Celle".into())), Some(Switches::Chosen("Aue, Bühl".into())));
    let report = completed(
        &[sample("links.csv")],
        &[],
        Completion { rus: Some(2), pools, dc, ..Completion::default() },
    );
    let added = [
        ("pool-Celle", "Celle", 0.35, 400.0),
        // Bühl's trunk of 25 Gb/s takes too much of the limit, so both RUs stand at the pool.
        ("ru-1", "Celle", 0.35, 25.0),
        ("ru-2", "Celle", 0.35, 25.0),
        ("dc", "Aue", 12.5, 400.0),
        ("dc", "Bühl", 12.5, 400.0),
    ];
    assert_eq!(report.links()[3..], added);
    // Two RUs, each with two demands of 5 PU, twice over.
    assert_eq!(report.scenario().nodes[3].capacity, Some(40.0));
    let pools = Some(Switches::Chosen("Cele".into()));
    completed(&[sample("links.csv")], &[], Completion { pools, ..the_rest() })
        .assert_refuses(&["did you mean `Celle`?"]);
}

#[test]
fn each_site_joins_its_nearest_switch() {
    let sites = [file("name,lat,lon\nMast,50.01,8.5\nAue,50.11,8.54\n")];
    let report = completed(&[sample("ring.gml")], &sites, the_rest());
    assert_eq!(report.links()[3..5], [("Mast", "Aue", 1.112, 25.0), ("Aue-2", "Celle", 1.112, 25.0)]);
    assert_has_plan(report.scenario());
    completed(&[sample("links.csv")], &sites, the_rest()).assert_refuses(&["no coordinates"]);
}

#[test]
fn sites_alone_get_a_connected_proposal_that_has_a_plan() {
    for (seed, count, degrees) in [(1, 1, 0.1), (2, 7, 3.0), (3, 120, 0.02), (4, 300, 0.5)] {
        let mut random = Random::new(seed);
        let rows = (0..count)
            .map(|site| format!("{site},{},{}\n", 40.0 + degrees * random.unit(), degrees * random.unit()));
        let report =
            completed(&[file(format!("site,lat,lon\n{}", rows.collect::<String>()))], &[], the_rest());
        assert!(report.scenario().name.ends_with("(proposed network)"));
        assert_eq!(Found::in_scenario(report.scenario()).rus, count);
        report.assert_notes("a proposal");
        assert!(report.notes.iter().all(|note| !note.text.contains("parts with no link")));
        assert_has_plan(report.scenario());
    }
}

#[test]
fn the_dc_gets_enough_links_for_many_rus_far_apart_and_on_islands() {
    let chain: String = (0..60).filter(|at| *at != 30).map(|at| format!("{at},{},40\n", at + 1)).collect();
    let report =
        completed(&[file(format!("a,b,km\n{chain}"))], &[], Completion { rus: Some(400), ..the_rest() });
    assert_has_plan(report.scenario());
    report.assert_notes("too wide");
    assert!(run(&[sample("links.csv")]).notes.iter().all(|note| !note.text.contains("too wide")));
}
