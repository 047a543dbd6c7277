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
