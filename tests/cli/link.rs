use crate::run::{PLAN, SCENARIO, file, xhaul, xhaul_with};

const DRAFT: &str = r#"{"version": 1, "nodes": [{"id": "s1", "kind": "switch"}], "links": []}"#;

fn fragment() -> String {
    xhaul(&["link", SCENARIO]).out.trim_end().to_owned()
}

#[test]
fn link_prints_a_fragment_or_with_a_base_the_whole_link() {
    assert!(fragment().starts_with("#v1."));
    let whole = xhaul(&["link", SCENARIO, "--base", "https://example.org/x/"]);
    assert_eq!(whole.out, format!("https://example.org/x/{}\n", fragment()));
}

#[test]
fn a_fragment_a_whole_link_or_a_piped_link_stands_for_the_file() {
    let by_file = xhaul(&["check", SCENARIO, PLAN]).out;
    assert!(by_file.contains("keeps every rule"));
    assert_eq!(xhaul(&["check", &fragment(), PLAN]).out, by_file);
    assert_eq!(xhaul(&["check", &format!("https://example.org/x/{}", fragment()), PLAN]).out, by_file);
    assert_eq!(xhaul_with(&["check", "-", PLAN], fragment() + "\n").out, by_file);
}

#[test]
fn a_cut_or_newer_link_is_bad_input_and_says_which() {
    let golden = file("tests/golden/link-v1.txt");
    for (link, cause) in [(&golden[..90], "cut short"), (&golden.replace("#v1", "#v9"), "newer version")] {
        let ran = xhaul(&["solve", link]);
        assert!(ran.code == 1 && ran.out.is_empty() && ran.errors.contains(cause), "{ran:?}");
    }
}

#[test]
fn a_half_drawn_scenario_gets_a_link_only_on_request_and_is_not_solved() {
    assert_eq!(xhaul_with(&["link", "-"], DRAFT).code, 1);
    let solved = xhaul(&["solve", &xhaul_with(&["link", "-", "--draft"], DRAFT).out]);
    assert!(solved.code == 1 && solved.errors.contains("no DC"), "{solved:?}");
}

#[test]
fn a_long_link_comes_with_a_warning() {
    let large = xhaul(&["generate", "mesh", "--rus", "250"]).out;
    let ran = xhaul_with(&["link", "-"], large);
    assert!(ran.out.len() > 2000 && ran.errors.contains("chat tools may cut it"), "{ran:?}");
}
