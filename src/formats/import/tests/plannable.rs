use super::*;
use crate::random::Random;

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
    assert_eq!(report.findings.found, Found { switches: 3, ..Found::default() });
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
        // The DC stands at Aue, so its link to Bühl is no shorter than the way between them.
        ("dc", "Bühl", 14.25, 400.0),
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

/// Each node has a place, and no link is shorter than the straight line between its ends.
#[track_caller]
fn assert_is_possible(scenario: &Scenario) {
    let spot =
        |id: &String| geo::Spot::of(scenario.nodes.iter().find(|node| node.id == *id).unwrap()).unwrap();
    for link in &scenario.links {
        assert!(link.km >= spot(&link.a).km_to(spot(&link.b)).unwrap() - 0.001, "{link:?}");
    }
}

#[test]
fn what_is_added_to_any_map_is_possible_and_has_a_plan() {
    for seed in 0..30 {
        let mut random = Random::new(seed);
        let (degrees, count) = (random.pick(&[0.05, 0.5, 8.0]), 2 + random.below(12));
        let nodes: String = (0..count)
            .map(|at| format!("s{at},{},{}\n", 40.0 + degrees * random.unit(), degrees * random.unit()))
            .collect();
        let links: String = (1..count)
            .map(|at| format!("s{at},s{},{}\n", random.below(at), random.pick(&[0.155, 2.5, 10.0, 100.0])))
            .collect();
        let files = [file(format!("id,lat,lon\n{nodes}")), file(format!("from,to,gbps\n{links}"))];
        let report = completed(&files, &[], Completion { rus: Some(1 + random.below(50)), ..the_rest() });
        println!("seed {seed}");
        assert_is_possible(report.scenario());
        assert_has_plan(report.scenario());
    }
}

#[test]
fn slow_links_are_foretold_and_the_offered_rate_mends_them() {
    let slow = [file("from,to,km,gbps\nA,B,100,0.622\n")];
    let at_a = Completion { rus: Some(20), dc: Some(Switches::Chosen("A".into())), ..the_rest() };
    let report = completed(&slow, &[], at_a.clone());
    // Ten RUs at B send 1.111 Gb/s each.
    report.assert_notes(
        "Expect no plan, since 1 link would be too slow for the RUs' traffic: `A`–`B` (0.622 Gb/s for 11.11)",
    );
    assert_eq!(report.findings.offered_gbps, Some(25.0));
    let mended = completed(&slow, &[], Completion { least_gbps: Some(25.0), ..at_a });
    assert_has_plan(mended.scenario());
    assert_eq!(mended.scenario().links[0].assumed, [Assumption::Gbps].into());

    let automatic = completed(&slow, &[], the_rest());
    automatic.assert_notes("without more DCs");
    assert_eq!((automatic.counts().dcs, automatic.findings.offered_gbps), (2, Some(25.0)));
    assert_eq!(run(&slow).findings.offered_gbps, Some(100.0));
}

#[test]
fn what_is_made_up_is_marked_and_what_is_read_is_not() {
    assert_eq!(run(&[sample("nodes.csv"), sample("links.csv")]).scenario().caveat(), None);
    let report = completed(
        &[file("from,to,km,gbps\nA,B,3,\nB,C,,100\n")],
        &[],
        Completion { rus: Some(2), ..the_rest() },
    );
    // Two RUs, three pools and a DC, each with its link; and one rate and one length of the file's own links.
    let caveat = "This answer rests on assumptions: 6 nodes, 6 links, 7 lengths, 7 rates and 3 capacities.";
    assert_eq!(report.scenario().caveat().unwrap(), caveat);
}

#[test]
fn a_node_with_no_place_is_no_short_cut() {
    let report = read("id,lat,lon\nA,50,8\nB,51,8\nhub,,\n\nfrom,to\nA,hub\nhub,B\n");
    assert_eq!(report.lengths(), [55.598, 55.598]);
}

#[test]
fn a_dc_hides_no_parts_and_they_are_joined_only_when_asked() {
    let files = [file("id,lat,lon\nA,50,8\nB,50.01,8\nC,50.03,8\nD,50.04,8\n\nfrom,to\nA,B\nC,D\n")];
    let report = completed(&files, &[], the_rest());
    report.assert_notes("2 parts");
    assert_eq!(report.findings.parts[..5], [Some(0), Some(0), Some(1), Some(1), None]);
    let joined = completed(&files, &[], Completion { join_parts: true, ..Completion::default() });
    assert_eq!((joined.links()[2], joined.findings.parts.len()), (("B", "C", 2.224, 100.0), 0));
    assert!(joined.scenario().links[2].assumed.contains(&Assumption::Link));
}

#[test]
fn rows_at_one_place_are_one_site_with_as_many_rus_as_the_user_says() {
    let sectors = "Site,Cell ID,Lat,Lon\nA,A1,50,8\nA,A2,50,8\nA,A3,50.00001,8\nB,B1,50.2,8\nB,B2,50.2,8\n";
    let counted = "Site,No. of sectors,Lat,Lon\nA,3,50,8\nB,2,50.2,8\nC,0,50.4,8\n";
    let sites = |text, ru_per| {
        let settings = Settings { options: Options { ru_per, ..Options::default() }, completion: the_rest() };
        import(&[], &[file(text)], &settings)
    };
    for (text, ru_per, ids) in [
        (sectors, None, &["A1", "A2", "A3", "B1", "B2"][..]),
        (sectors, Some(RuPer::Site), &["A", "B"]),
        (counted, Some(RuPer::Count), &["A-1", "A-2", "A-3", "B-1", "B-2"]),
    ] {
        let report = sites(text, ru_per);
        assert_eq!(
            (&report.ids()[..ids.len()], report.counts().rus, report.counts().switches),
            (ids, ids.len(), 2)
        );
        assert_has_plan(report.scenario());
    }
    sites(sectors, None).assert_notes("5 RUs stand at 2 sites");
    sites(counted, None).assert_notes("`No. of sectors` may count them");
    assert_eq!(read(sectors).ids(), ["A", "B"]);
}

#[test]
fn a_site_with_no_place_is_skipped_and_named_and_the_others_keep_their_names() {
    let sites = [file("id,name,lat,lon\n1,Mill,50,8\n2,Barn,,\n3,Pier,50.1,\n4,Null Island,0,0\n")];
    let report = completed(&sites, &[], Completion { the_rest_for_sites: true, ..Completion::default() });
    report.assert_notes("Skipped 3 sites with no place: `2`, `3`, `4`.");
    assert_eq!((report.counts().rus, report.scenario().nodes[0].name.as_deref()), (1, Some("Mill")));
}
