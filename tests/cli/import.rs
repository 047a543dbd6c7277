use crate::run::{SCENARIO, file, xhaul, xhaul_with};

const LINKS: &str = "tests/cases/import/links.csv";

#[test]
fn a_draft_goes_to_standard_output_and_its_notes_to_standard_error() {
    let ran = xhaul(&["import", "tests/cases/import/nodes.csv", LINKS]);
    assert_eq!(ran.code, 0);
    assert_eq!(
        ran.json()["links"][0],
        serde_json::json!({"a": "Aue", "b": "Bühl", "km": 14.25, "gbps": 100})
    );
    assert!(ran.errors.contains("3 nodes, 3 links") && ran.errors.contains("no DC"), "{ran:?}");
}

#[test]
fn flags_make_a_table_of_links_plannable() {
    let imported = xhaul(&["import", LINKS, "--pools", "all", "--dc", "Aue", "--rus", "3"]);
    let plan = xhaul_with(&["solve", "-", "--json", "--time-limit", "600"], imported.out).json();
    // Bühl and Celle are near enough to share a pool, and Aue is not.
    assert_eq!((plan["status"].as_str(), plan["pools"].as_u64()), (Some("optimal"), Some(2)));
}

#[test]
fn an_ambiguous_cell_is_named_with_the_flag_that_settles_it() {
    let table = "from;to;km\nA;B;1,250\n";
    let ran = xhaul_with(&["import", "-"], table);
    assert_eq!((ran.code, ran.out.as_str()), (1, ""));
    assert!(ran.errors.contains("line 2, cell C2") && ran.errors.contains("--decimal comma"), "{ran:?}");
    assert_eq!(xhaul_with(&["import", "-", "--decimal", "comma"], table).json()["links"][0]["km"], 1.25);
}

#[test]
fn names_cannot_steer_the_terminal() {
    let ran = xhaul_with(&["import", "-"], "from,to\nA,\u{1b}[2JB\n");
    assert!(ran.errors.contains("[2JB") && !(ran.errors + &ran.out).contains('\u{1b}'));
}

#[test]
fn an_export_is_imported_with_the_same_links() {
    let exported = xhaul(&["export", SCENARIO, "--format", "graphml"]);
    let original: serde_json::Value = serde_json::from_str(&file(SCENARIO)).unwrap();
    assert_eq!(xhaul_with(&["import", "-"], exported.out).json()["links"], original["links"]);
    assert!(xhaul(&["export", SCENARIO, "--format", "links"]).errors.contains("drops"));
}

#[test]
fn flags_filter_rows_name_the_system_and_count_the_rus() {
    let sites = "Site,Status,Radios,Easting,Northing\nA,live,2,433030.08,433859.95\nB,gone,3,434000,434000\n";
    let flags =
        ["--crs", "EPSG:27700", "--where", "status!=gone", "--area", "-2,53,-1,54", "--ru-per", "Radios"];
    let nodes = xhaul_with(&[&["import", "--sites", "-"], &flags[..]].concat(), sites).json()["nodes"].take();
    let ids: Vec<_> = nodes.as_array().unwrap().iter().map(|node| node["id"].as_str().unwrap()).collect();
    assert_eq!(ids, ["A-1", "A-2", "proposed-1"]);
    assert!((nodes[0]["lat"].as_f64().unwrap() - 53.8).abs() < 1e-4, "{nodes}");
}

#[test]
fn a_shapefile_brings_the_files_beside_it() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("shapefile");
    let archive = std::fs::File::open("tests/cases/import/ring-shapefiles.zip").unwrap();
    zip::ZipArchive::new(archive).unwrap().extract(&folder).unwrap();
    let node = xhaul(&["import", folder.join("sites.shp").to_str().unwrap()]).json()["nodes"][1].take();
    assert_eq!(node["id"], "Bühl");
    assert!((node["lon"].as_f64().unwrap() - 8.5).abs() < 1e-4, "{node}");
}
