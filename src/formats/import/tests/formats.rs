use super::*;
use crate::fuzzing::zipped;

#[track_caller]
fn assert_ring_nodes(report: &Report) {
    let nodes = report.scenario().nodes.iter().map(|node| (node.id.as_str(), node.kind, node.lat, node.lon));
    let expected = [("Aue", 50.0, 8.5), ("Bühl", 50.1, 8.5), ("Celle", 50.1, 8.54)];
    assert_eq!(
        nodes.collect::<Vec<_>>(),
        expected.map(|(id, lat, lon)| (id, Kind::Switch, Some(lat), Some(lon)))
    );
}

#[test]
fn every_format_gives_the_same_ring_whatever_the_file_is_called() {
    for names in [
        "nodes.csv links.csv",
        "links.csv nodes.csv",
        "both.tsv",
        "ring.xlsx",
        "open-fibre-nodes.csv open-fibre-spans.csv",
        "open-fibre.json",
        "ring.gml",
        "ring.graphml",
        "node-link.json",
        "ring.n2p",
        "ring.geojson",
        "ring.kml",
    ] {
        println!("{names}");
        let report = run(&names.split(' ').map(|name| file(sample(name).bytes)).collect::<Vec<_>>());
        let links = report.links();
        assert!(links.len() == 3 && RING.iter().all(|link| links.contains(link)), "{links:?}");
        assert_ring_nodes(&report);
    }
    assert_eq!(read(zipped(&[("doc.kml", &sample("ring.kml").bytes)])).links(), RING);
}

#[test]
fn sndlib_gives_lengths_from_coordinates_and_rates_only_where_installed() {
    // A tenth of a degree of latitude is 11.1195 km; 0.04 of longitude at 50.1° north is 2.853.
    for name in ["sndlib.xml", "sndlib.txt"] {
        let report = run(&[sample(name)]);
        assert_eq!(report.links(), [("Aue", "Bühl", 11.12, 100.0), ("Bühl", "Celle", 2.853, 25.0)]);
        assert_ring_nodes(&report);
    }
}

#[test]
fn pixels_are_a_drawing_and_give_no_lengths() {
    let report = read("NODES (\n a ( 283 248 )\n b ( 451 201 )\n)\nLINKS (\n L ( a b ) 0 0 0 0 ( )\n)");
    assert_eq!(report.links(), [("a", "b", 2.0, 100.0)]);
    assert_eq!((report.scenario().nodes[0].x, report.scenario().nodes[0].lat), (Some(283.0), None));
}

#[test]
fn x_and_y_are_no_degrees_where_the_lengths_say_otherwise() {
    let report = read(
        r#"<network><physicalTopology><node name="a" xCoord="1.5" yCoord="2.5"/><node name="b" xCoord="4.5" yCoord="6.5"/>
        <link originNodeId="0" destinationNodeId="1" linkLengthInKm="5" linkCapacityInErlangs="0"/></physicalTopology></network>"#,
    );
    assert_eq!(report.links(), [("a", "b", 5.0, 100.0)]);
    assert_eq!(report.scenario().nodes[0].lat, None);
}

#[test]
fn repeated_labels_get_distinct_ids_and_junctions_stay() {
    let report = read(
        r#"graph [ node [ id 1 label "None" hyperedge 1 ] node [ id 2 label "None" ] node [ id 3 label "None-2" ]
        edge [ source 1 target 2 ] edge [ source 2 target 2 ] edge [ source 2 target 1 ] ]"#,
    );
    assert_eq!(report.ids(), ["None", "None-3", "None-2"]);
    assert_eq!(report.links(), [("None", "None-3", 2.0, 100.0)]);
    for words in
        ["repeated label", "Merged 1 edge", "Dropped 1 link", "the default", "the paper's", "2 parts"]
    {
        report.assert_notes(words);
    }
}

#[test]
fn old_node_link_files_name_ends_by_position() {
    let report = read(
        r#"{"nodes": [{"id": "x", "load": NaN}, {"name": "y"}], "links": [{"source": 1, "target": 0}]}"#,
    );
    assert_eq!(report.links(), [("y", "x", 2.0, 100.0)]);
    let report = read(
        r#"{"nodes": [{"id": 1}, {"id": 0}, {"id": [0, 1]}], "edges": [{"source": 1, "target": [0,1]}]}"#,
    );
    assert_eq!(report.links(), [("1", "[0,1]", 2.0, 100.0)]);
}

#[test]
fn projected_coordinates_give_lengths_in_their_own_metres() {
    let report = read("id,easting,northing\nA1,400000,5500000\nB1,403000,5504000\n\nfrom,to\nA1,B1\n");
    assert_eq!(report.links(), [("A1", "B1", 5.0, 100.0)]);
    let [a, b] = [0, 1].map(|node| report.scenario().nodes[node].position().unwrap());
    assert!(b.x > a.x && b.y < a.y, "north-east is up and to the right");
}

#[test]
fn open_fibre_spans_bring_their_own_ends_and_ids_are_distinct_by_network() {
    let span = |network, a, b| {
        format!(
            r#"{{"geometry": {{"type": "LineString", "coordinates": [[8, 50], [8, 50.1]]}}, "properties": {{
            "network": {{"id": "{network}"}}, "fibreLength": 12000, "start": {{"id": "1", "name": "{a}"}},
            "end": {{"id": "2", "name": "{b}"}}}}}}"#
        )
    };
    let report = read(format!(r#"{{"features": [{}, {}]}}"#, span("n", "A", "B"), span("m", "C", "D")));
    assert_eq!(report.links(), [("A", "B", 12.0, 100.0), ("C", "D", 12.0, 100.0)]);
}

#[test]
fn another_layer_or_sheet_is_read_when_asked_for() {
    let tables = [("IP".into(), true), ("Fibre".into(), false)].into();
    let report = run_with(sample("ring.n2p").bytes, Options { tables, ..Options::default() });
    assert_eq!(report.links(), [("Aue", "Bühl", 1.0, 10.0)]);
    run(&[sample("ring.xlsx")]).assert_notes("Passed over ring.xlsx, `Demands`");
}

#[test]
fn a_geometry_may_spell_its_type_in_any_case() {
    let report = read(r#"{"type": "linestring", "coordinates": [[8, 50], [8, 50.1]]}"#);
    assert_eq!(report.links()[0].2, 11.12);
}

#[test]
fn open_fibre_lengths_are_in_km_unless_the_route_shows_metres() {
    let span = |more: &str| {
        format!(r#"{{"networks": [{{"id": "n", "spans": [{{"start": "1", "end": "2", {more}}}]}}]}}"#)
    };
    assert_eq!(read(span(r#""fibreLength": 12"#)).lengths(), [12.0]);
    let route = r#""route": {"type": "LineString", "coordinates": [[8, 50], [8, 50.1]]}"#;
    assert_eq!(read(span(&format!(r#""fibreLength": 12000, {route}"#))).lengths(), [12.0]);
}

#[test]
fn flattened_open_fibre_cells_are_longitude_first() {
    let nodes = "id,nodes/0/id,nodes/0/name,nodes/0/location/coordinates\nn,1,A,8;50\nn,2,B,8;50.1\n";
    let spans = "id,spans/0/start,spans/0/end,spans/0/route/coordinates\nn,1,2,\"8,50;8,50.2;8,50.1\"\n";
    let report = run(&[file(nodes), file(spans)]);
    report.assert_place("B", 50.1, 8.0);
    assert_eq!(report.links(), [("A", "B", 33.359, 100.0)]);
}

#[test]
fn net2plan_s_virtual_nodes_are_left_out_in_both_spellings() {
    for prefix in ["", "$$$"] {
        let report = read(format!(
            r#"<network><node id="1" name="V"><tag value="{prefix}TAGNODE_INDICATIONVIRTUALDESTINATIONNODE"/></node>
            <node id="2" name="A"/><layer><link originNodeId="2" destinationNodeId="1"/></layer></network>"#
        ));
        assert_eq!(report.ids(), ["A"]);
    }
}
