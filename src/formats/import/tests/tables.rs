use super::*;

fn clean() -> String {
    String::from_utf8(sample("links.csv").bytes).unwrap()
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let clean = clean();
    let continental = clean.replace(',', ";").replace('.', ",");
    let headed = |header: &str| format!("{header}\n{}", clean.split_once('\n').unwrap().1);
    for text in [
        format!("\u{FEFF}{clean}"),
        clean.replace(',', "\t"),
        clean.replace(',', " , "),
        clean.replace(',', "|"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\r\r\n"),
        clean.replace('\n', "\n,,,\n"),
        clean.replace('\n', ",\n"),
        clean.replace("Bühl", "\" Bühl\u{A0}\""),
        clean.replace("14.25", "\"14,25\""),
        clean.replace("14.25", "14250 m").replace("400", "400G"),
        format!("sep=;\n{continental}"),
        format!("Links, as built; March 2024\n\n{continental}"),
        format!("Name,Ring north\nSource,Survey\n\n{clean}\nSource: the survey of 2024\n"),
        format!("# Links of the ring\n{clean}Total,,30.5,\n"),
        clean.replace("Bühl,Celle", "From,To,Length (km),Rate (Gb/s)\nBühl,Celle"),
        continental,
        headed("a,b,km,gbps"),
        headed("SOURCE,TARGET,LENGTH_KM,CAPACITY"),
        headed("Node 1,Node 2,Distance [km],Bandwidth in Gbit/s"),
        headed("Site A,Site B,fibreLengthKm,speed"),
        headed("from,to,length,rate\n,,km,Gb/s"),
        headed("from,to,length,rate\n-,-,km,-"),
        format!("```\n{clean}```\n"),
        headed(""),
        headed("").replace(',', " "),
    ] {
        println!("{text:?}");
        assert_eq!(read(&text).links(), RING);
    }
    assert_eq!(read(clean.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).links(), RING);
    let in_code_page = read(encoding_rs::WINDOWS_1252.encode(&clean).0);
    assert_eq!(in_code_page.links(), RING);
    in_code_page.assert_notes("windows-1252");
}

#[test]
fn nodes_may_have_the_names_of_headings() {
    assert_eq!(read("a,b\na,b\n\nu,v\n").links(), [("a", "b", 2.0, 100.0), ("u", "v", 2.0, 100.0)]);
    assert_eq!(read("from,to,km\nTotal,source,1\nsource,target,3\n").links().len(), 2);
}

#[test]
fn a_number_with_no_clue_asks_and_names_its_cell() {
    let text = "from;to;km\nA;B;7\nB;C;1,250\n";
    read(text).assert_refuses(&["in.txt", "line 3", "cell C3", "`1,250` may mean 1.25 or 1250"]);
    assert_eq!(read(text).asks(), Some(Setting::Decimal));
    for (mark, km) in [(',', 1.25), ('.', 1250.0)] {
        assert_eq!(run_with(text, Options { decimal: Some(mark), ..Options::default() }).links()[1].2, km);
    }
    assert_eq!(read(text.replace('7', "7,5")).links()[1].2, 1.25);
    assert_eq!(read(text.replace('7', "7.5")).links()[1].2, 1250.0);
    assert_eq!(read("from,to,km\nA,B,1.250\n").links()[0].2, 1.25);
    assert_eq!(read("from;to;length_m\nA;B;1.250\n").asks(), Some(Setting::Decimal));
}

#[test]
fn a_unit_that_cannot_be_told_asks() {
    for text in ["from,to,length\nA,B,45000\n", "from,to,Length (chains)\nA,B,45000\n"] {
        assert_eq!(read(text).asks(), Some(Setting::LengthUnit));
        let options = Options { length_unit: Some(LengthUnit::Metres), ..Options::default() };
        assert_eq!(run_with(text, options).links()[0].2, 45.0);
    }
    assert_eq!(read("from,to,length,unit\nA,B,10,miles\n").links()[0].2, 16.09344);
}

#[test]
fn a_mistyped_heading_stops_the_import_until_it_is_settled() {
    let text = "id,kind,capcity\np,pool,12\n";
    read(text).assert_refuses(&["line 1", "`capcity`: did you mean `capacity`?"]);
    for (role, capacity) in [(Role::Capacity, Some(12.0)), (Role::Ignore, None)] {
        let report = run_with(text, Options { columns: vec![choose("capcity", role)], ..Options::default() });
        assert_eq!(report.scenario().nodes[0].capacity, capacity);
    }
    read("from,to,lenght_km\nA,B,3\n").assert_refuses(&["did you mean `length`?"]);
}

#[test]
fn unknown_headings_are_shown_and_can_be_given_roles() {
    let text = "Alku,Loppu,Pituus\nA,B,3\n";
    assert_eq!(read(text).asks(), Some(Setting::Columns));
    assert_eq!(read(text).findings.tables[0].columns[2].name, "Pituus");
    let columns = vec![choose("alku", Role::From), choose("B", Role::To), choose("Pituus", Role::Length)];
    assert_eq!(run_with(text, Options { columns, ..Options::default() }).links(), [("A", "B", 3.0, 100.0)]);
}

#[test]
fn one_table_may_hold_both_nodes_and_links() {
    for text in [
        "id,kind,from,to,km\nr,RU,,,\ns,,,,\n,,r,s,0.4\n",
        "id,kind,,from,to,km\nr,RU,,r,s,0.4\ns,switch\n",
        "id,kind,parent,km\nr,RU,s,0.4\ns,switch,,\n",
        "id,kind\nr,RU\ns,switch\nfrom,to,km\nr,s,0.4\n",
    ] {
        let report = read(text);
        assert_eq!((report.ids(), report.links()), (vec!["r", "s"], vec![("r", "s", 0.4, 25.0)]), "{text}");
    }
    let report = read("from,to,from_lat,from_lon,to_lat,to_lon\nA,B,50,8,50.1,8\n");
    assert_eq!((report.links()[0].2, report.scenario().nodes[1].lat), (11.12, Some(50.1)));
}

#[test]
fn a_link_end_that_no_node_table_has_is_reported_with_the_likely_node() {
    let report = run(&[sample("nodes.csv"), file("from,to\naue,Cele\n")]);
    assert_eq!(report.links(), [("Aue", "Cele", 2.0, 100.0)]);
    report.assert_notes("`Cele` (did you mean `Celle`?)");
}

#[test]
fn a_list_of_neighbours_is_a_list_of_links() {
    assert_eq!(
        read("node,neighbour,km\nA,B,1\nA,C,2\n").links(),
        [("A", "B", 1.0, 100.0), ("A", "C", 2.0, 100.0)]
    );
}

#[test]
fn a_map_export_is_projected_from_its_real_places_and_its_lines_find_their_points() {
    let points =
        "name,X,Y,Latitude (decimal degrees),Longitude (decimal degrees)\nA,8,50,50,8\nB,8,50.1,50.1,8\n";
    let report = run(&[file(points), file("from,to,WKT\n17,18,\"LINESTRING (8 50, 8 50.1)\"\n")]);
    assert_eq!(report.links(), [("A", "B", 11.12, 100.0)]);
    assert!(report.scenario().nodes[1].y < report.scenario().nodes[0].y, "north is up");
}

#[test]
fn sums_and_trailing_zeros_make_no_nodes() {
    assert_eq!(read("id,lat,lon\nA,20,8\nB,21,8\nTotal,41,16\n").ids(), ["A", "B"]);
    assert_eq!(read("link,from,to\nL1,1,2.0\nL2,2,3.0\nTotal,3,5\n").ids(), ["1", "2.0", "3.0"]);
}

#[test]
fn an_accent_written_apart_from_its_letter_names_the_same_node() {
    assert_eq!(read(clean().replacen("Bühl,Celle", "Bu\u{308}hl,Celle", 1)).links(), RING);
    let full_width = read("from,to\nA,B\nＢ,C\n");
    assert_eq!(full_width.ids(), ["A", "B", "Ｂ", "C"]);
    full_width.assert_notes("Kept apart 1 pair");
}

#[test]
fn a_first_row_with_no_geometry_does_not_hide_that_of_the_others() {
    let table = |first: &str| format!("from,to,route\nA,B,{first}\nB,C,\"LINESTRING (8 50, 8 50.1)\"\n");
    for nothing in ["", "n/a", "NULL", "LINESTRING EMPTY"] {
        assert_eq!(read(table(nothing)).links(), [("A", "B", 2.0, 100.0), ("B", "C", 11.12, 100.0)]);
    }
    read(table("by the canal")).assert_refuses(&["cell C2", "`by the canal`"]);
}

#[test]
fn a_matrix_is_a_list_of_links_in_any_of_its_shapes() {
    for text in [
        ",A,B,C\nA,0,2.5,0\nB,2.5,0,4\nC,0,4,0\n",
        "From/To;A;B;C\nA;-;2,5;\nB;;-;4\nC;;;-\n",
        "Distances in metres\n\nSite,A,B,C\nA,,2500,inf\nB,2500,,4000\nC,inf,4000,\n",
        ",a,b,c,Remarks\n,-,-,-\nA,0,2.5,0,checked\nB,2.5,0,4,\nC,0,4,0,new\n",
        "m,B,C\nA,2500,\nB,,4000\nC,,\n",
        "A,B,C\nA,0,2.5,0\nB,2.5,0,4\nC,0,4,0\n",
        "delay (µs),A,B,C\nA,0,12.5,0\nB,12.5,0,20\nC,0,20,0\n",
    ] {
        println!("{text}");
        assert_eq!(read(text).links(), [("A", "B", 2.5, 100.0), ("B", "C", 4.0, 100.0)]);
    }
    assert_eq!(read("0,2.5,0\n2.5,0,4\n0,4,0\n").links(), [("1", "2", 2.5, 100.0), ("2", "3", 4.0, 100.0)]);
    assert_eq!(read(",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n").lengths(), [2.0, 2.0]);
    read(",A,B,C,D\nA,0,1,2,3\nB,1,0,1,2\nC,2,1,0,1\nD,3,2,1,0\n").assert_notes("links every pair");
}

#[test]
fn a_delay_gives_the_length_that_takes_as_long_or_else_the_link_s_own_delay() {
    for table in [
        "delay_ms\nA,B,0.03",
        "delay_ms\n,,ms\nA,B,0.03",
        "Latency (µs)\nA,B,30",
        "delay\nA,B,30us",
        "RTT (ms)\nA,B,0.06",
        "propagation_delay_ns\nA,B,30000",
    ] {
        assert_eq!(read(format!("from,to,{table}\n")).lengths(), [6.0], "{table}");
    }
    assert_eq!(read("from,to,delay\nA,B,30\n").asks(), Some(Setting::DelayUnit));
    assert_eq!(read("from,to,km,delay\nA,B,1,30\n").lengths(), [1.0]);
    assert_eq!(read("from,to,medium,delay_us\nA,B,Microwave,33.36\n").lengths(), [10.0]);
    let report = read("from,to,km,delay_us\nA,B,2,10\nB,C,2,25\nC,D,2,7\nD,E,2,1\n");
    let own: Vec<_> = report.scenario().links.iter().map(|link| (link.us_per_km, link.extra_us)).collect();
    assert_eq!(own, [(None, None), (None, Some(15.0)), (Some(3.5), None), (None, None)]);
    report.assert_notes("too short for light");
}

#[test]
fn a_number_of_fibres_is_no_rate_and_nan_is_no_number() {
    for column in [
        "Capacity\nA,B,48F",
        "Capacity\nA,B,2x96 cores",
        "Capacity (fibres)\nA,B,10",
        "Fibre capacity\nA,B,144",
    ] {
        let report = read(format!("from,to,{column}\n"));
        assert_eq!(report.links(), [("A", "B", 2.0, 100.0)]);
        report.assert_notes("no rate");
    }
    assert_eq!(read("from,to,capacity_gbps\nA,B,48\n").links()[0].3, 48.0);
    assert_eq!(read("from,to,km,gbps\nA,B,nan,NaN\n").links(), [("A", "B", 2.0, 100.0)]);
}

#[test]
fn the_id_column_is_the_one_whose_values_the_links_use() {
    let links = || file("from,to\nAUE,BUE\nBUE,CEL\n");
    for header in ["Region,Exchange,Town", "Region,Exchange,Name", "id,Exchange,Town"] {
        let nodes =
            file(format!("{header},lat,lon\n1,AUE,Aue,50,8\n2,BUE,Bühl,50.1,8\n3,CEL,Celle,50.2,8\n"));
        assert_eq!(
            run(&[nodes, links()]).links(),
            [("AUE", "BUE", 11.12, 100.0), ("BUE", "CEL", 11.12, 100.0)],
            "{header}"
        );
    }
    assert_eq!(read("Mast,lat,lon\nMill,50,8\nBarn,51,8\n").ids(), ["Mill", "Barn"]);
}

#[test]
fn a_word_for_a_kind_is_asked_about_and_then_means_what_the_user_says() {
    let text = "Site,Type\nA,Hub\nB,Cell site\n\nFrom,To\nA,B\n";
    read(text).assert_notes("`Hub`, `Cell site`");
    assert_eq!(read(text).findings.kind_words, ["Hub", "Cell site"]);
    let report =
        run_with(text, Options { kinds: [("cell site".into(), Kind::Ru)].into(), ..Options::default() });
    assert_eq!((report.scenario().nodes[1].kind, report.links()[0].3), (Kind::Ru, 25.0));
}

#[test]
fn ducts_and_rates_in_rain_come_from_their_columns() {
    let failures = |text: &str| -> Vec<_> {
        read(text)
            .scenario()
            .links
            .iter()
            .map(|link| (link.gbps, link.faded_gbps, link.risks.join("+")))
            .collect()
    };
    assert_eq!(
        failures(
            "from,to,km,Rate in rain (Mb/s),Gbps,SRLG\nA,B,1,3200,25.6,river; bridge\nB,C,1,,100,7\nC,D,1,1G,10,\n"
        ),
        [
            (25.6, Some(3.2), "river+bridge".into()),
            (100.0, None, "7".into()),
            (10.0, Some(1.0), String::new())
        ]
    );
    assert_eq!(
        failures("from,to,km,Rate (Mb/s),faded rate,duct\nA,B,1,2000,500,yes\n"),
        [(2.0, Some(0.5), String::new())]
    );
    read("from,to,km,gbps,faded_gbps\nA,B,1,10,0\n").assert_refuses(&["faded_gbps", "not above 0"]);
}

#[test]
fn a_columns_label_names_its_unit_once() {
    for (heading, label) in [
        ("Length (km)", "Length (km)"),
        ("Length [metres]", "Length (m)"),
        ("km", "km"),
        ("Length", "Length (km)"),
    ] {
        let report = read(format!("From,To,{heading}\nAue,Celle,14.25\nCelle,Bühl,3.5\n"));
        assert_eq!(report.findings.tables[0].columns[2].label(), label);
    }
}
