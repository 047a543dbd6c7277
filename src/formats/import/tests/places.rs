//! The coordinates on grids were worked out by PROJ 9.

use super::*;

fn point(system: &str, [x, y]: [f64; 2]) -> String {
    let feature = serde_json::json!({"properties": {"name": "A"}, "geometry": {"type": "Point", "coordinates": [x, y]}});
    serde_json::json!({"crs": {"properties": {"name": system}}, "features": [feature]}).to_string()
}

#[test]
fn a_declared_system_gives_the_true_place() {
    let british = r#"PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",
        SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
        PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],
        PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],
        PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#;
    for (system, at, lat, lon) in [
        ("EPSG:27700", [433030.08, 433859.95], 53.8, -1.5),
        (british, [433030.08, 433859.95], 53.8, -1.5),
        ("urn:ogc:def:crs:EPSG::2263", [987020.73, 212522.04], 40.75, -73.99),
        ("http://www.opengis.net/def/crs/EPSG/0/28992", [121819.37, 487013.76], 52.37, 4.9),
        ("2154", [652301.56, 6861302.73], 48.85, 2.35),
        ("EPSG:900913", [1113194.91, 8399737.89], 60.0, 10.0),
        ("+proj=utm +zone=55 +south +datum=WGS84", [320422.82, 5813305.22], -37.81, 144.96),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", [8.5, 50.0], 50.0, 8.5),
    ] {
        read(point(system, at)).assert_place("A", lat, lon);
    }
    read(point("EPSG:1", [5e5, 5e6])).assert_refuses(&["`EPSG:1` is not known"]);
}

#[test]
fn a_table_may_name_its_system_in_a_cell_a_column_or_a_heading() {
    for (text, lat, lon) in [
        ("id,geom\nA,SRID=2180;POINT(639372.99 483508.35)", 52.2, 21.04),
        ("id,x,y,EPSG\nA,639372.99,483508.35,2180", 52.2, 21.04),
        ("id,X (EPSG:2180),Y (EPSG:2180)\nA,639372.99,483508.35", 52.2, 21.04),
        ("id,Easting UTM 34N,Northing UTM 34N\nA,502733.77,5783283.92", 52.2, 21.04),
        ("id,UTM_E,UTM_N,UTM zone\nA,502733.77,5783283.92,34", 52.2, 21.04),
        ("id,Zone,Easting (m),Northing (m)\nA,55H,320422.82,5813305.22", -37.81, 144.96),
        ("id;Zone;Easting;Northing\nA;55H;320 422,82;5 813 305,22", -37.81, 144.96),
        ("id,Zone,Easting,Northing\nA,55 S,320422.82,5813305.22", -37.81, 144.96),
        ("id,Zone,Hemisphere,Easting,Northing\nA,55,South,320422.82,5813305.22", -37.81, 144.96),
        ("id,E,N,Zone\nA,500000,0,31N", 0.0, 3.0),
        ("id,Zone,Easting,Northing\nA,18S,323963.71,4307638.33", 38.9, -77.03),
    ] {
        println!("{text}");
        read(text).assert_place("A", lat, lon);
    }
    let sales_zone = read("id,Zone,Easting,Northing\nA,3,433030,433860\n");
    assert_eq!(sales_zone.scenario().nodes[0].lat, None);
}

#[test]
fn the_user_s_system_serves_the_files_that_declare_none_and_are_not_in_degrees() {
    let files = [
        file("id,x,y\nA,433030.08,433859.95\n"),
        file("id,WKT\nB,POINT (-1.5 53.9)\n"),
        file("from,to\nA,B\n"),
    ];
    assert_eq!(run(&files).asks(), Some(Setting::Crs));
    let options = Options { crs: Some("EPSG:27700".into()), ..Options::default() };
    let km = import(&files, &[], &Settings { options, ..Settings::default() }).lengths()[0];
    assert!((km - 11.12).abs() < 0.005, "{km}");
}

#[test]
fn degrees_may_be_split_over_columns() {
    for text in [
        "id,LAT_DEG,LAT_MIN,LAT_SEC,LAT_DIR,LON_DEG,LON_MIN,LON_SEC,LON_DIR\nA,37,48,54,S,8,15,0,W",
        "id,LatH,LatD,LatM,LatS,LongH,LongD,LongM,LongS\nA,S,37,48,54,W,8,15,",
        "id,Latitude (degrees),Latitude (minutes),Longitude (degrees),Longitude (minutes)\nA,-37,48.9,-8,15",
        "id,Lat,Min,Sec,N/S,Lon,Min,Sec,E/W\nA,37,48,54,South,8,15,0,West",
        "id,Lat °,Lat ',Lon °,Lon '\nA,-37,48.9,-8,15",
        "id,lat,lat_min,lon,lon_min\n,°,min,°,min\nA,-37,4.89E+01,-8,15",
        "id,lat,NS,lon,EW\nA,37.815,S,8.25,W",
        "id,lat,lat_min,lon\nA,-37.815,-38,-8.25",
    ] {
        println!("{text}");
        read(text).assert_place("A", -37.815, -8.25);
    }
}

#[test]
fn a_layout_is_no_map_unless_the_lengths_bear_it_out() {
    let graph = |[a, b]: [&str; 2], length: &str| {
        read(format!(
            r#"{{"nodes": [{{"id": 0, "pos": {a}}}, {{"id": 1, "pos": {b}}}], "links": [{{"source": 0, "target": 1{length}}}]}}"#
        ))
    };
    let round_the_origin = ["[-4.5, 2.5]", "[4.5, -2.5]"];
    for layout in [
        round_the_origin,
        ["[0.5, 1.5]", "[9.5, 8.5]"],
        ["[41.23456789012345, 52.98765432109876]", "[58.1122334455667, 47.55443322110099]"],
    ] {
        let report = graph(layout, "");
        assert_eq!((report.lengths(), report.scenario().nodes[0].lat), (vec![2.0], None), "{layout:?}");
    }
    graph(round_the_origin, r#", "km": 1300"#).assert_place("0", 2.5, -4.5);
    assert_eq!(graph(["[8.5, 50.05]", "[8.5, 50.15]"], "").lengths(), [11.12]);
}
