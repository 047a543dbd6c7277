use super::*;
use crate::random::Random;
use crate::scenario::edit::{Edit, History, LinkField};
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Link, Node};
use crate::testing::{case, one_site, random_edit, random_scenario};

fn link_holding(text: &[u8]) -> String {
    format!("#v1.{}", BASE64.encode(compress_to_vec_zlib(text, 1)))
}

/// As JSON, which tells -0 from 0.
fn assert_comes_back(scenario: &Scenario) {
    let link = write(scenario, None);
    assert_eq!(read(&link).unwrap().scenario.to_json(), scenario.to_json());
    assert!(link.ends_with(|last: char| last.is_ascii_alphanumeric()), "{link}");
}

#[test]
fn the_golden_link_of_version_one_opens() {
    let shared = read(include_str!("../../../tests/golden/link-v1.txt")).unwrap();
    assert_eq!(
        shared.scenario,
        Scenario::from_json(include_str!("../../../tests/golden/link-v1.json")).unwrap()
    );
}

#[test]
fn any_scenario_comes_back_exactly_however_it_was_edited() {
    for seed in 0..300 {
        let (mut scenario, random) = (random_scenario(seed), &mut Random::new(seed));
        for _ in 0..seed % 12 {
            let edit = random_edit(&scenario, random);
            let _ = History::default().apply(&mut scenario, edit);
        }
        assert_comes_back(&scenario);
    }
}

#[test]
fn drafts_with_odd_names_and_numbers_come_back_exactly() {
    assert_comes_back(&Scenario::default());
    let mut draft = Scenario { name: "a\tb\n}\r".into(), ..Scenario::default() };
    for (id, x) in [("", -0.0), ("\t\n\"[", 0.1 + 0.2), ("📡", 5e-324), ("📡", f64::MAX)] {
        draft.nodes.push(Node { x: Some(x), ..Node::new(id, Kind::Pool) });
        draft.links.push(Link::new(id, "nowhere", -x, 0.0));
    }
    assert_comes_back(&draft);
}

#[test]
fn forty_rus_fit_in_a_chat_message_even_once_laid_out_and_edited() {
    for name in ["ring10-40ru-c1", "dring16-40ru-c2"] {
        let (mut scenario, random) = (case(&format!("paper/{name}")), &mut Random::new(1));
        let mut edits = vec![Edit::LayOut, Edit::Attach { kind: Kind::Ru, to: 2, count: 4 }];
        for node in 0..scenario.nodes.len() {
            edits.push(Edit::Move { nodes: vec![node], by: Point::new(random.unit(), random.unit()) });
        }
        edits.push(Edit::Rename { node: 0, id: "Central station".into() });
        edits.push(Edit::SetLinks(vec![1, 5], LinkField::Gbps(200.0)));
        History::default().apply(&mut scenario, Edit::Batch(edits)).unwrap();
        let link = join("https://example.org/teaching/xhaul-planner/", &write(&scenario, None));
        assert!(link.len() <= 2000, "{name}: {}", link.len());
    }
}

#[test]
fn a_link_cut_anywhere_says_so() {
    let link = write(&case("small/mixed-profiles"), None);
    for end in 2..link.len() {
        assert_eq!(read(&link[..end]), Err(LinkError::Cut), "{end}");
    }
}

#[test]
fn no_changed_or_lost_character_opens_another_scenario() {
    let link = write(&one_site(), None);
    for at in 0..link.len() {
        for other in ["", "A", "b", "7", "_", ".", "%", "é"] {
            let changed = format!("{}{other}{}", &link[..at], &link[at + 1..]);
            assert!(read(&changed).ok().is_none_or(|shared| shared.scenario == one_site()), "{changed}");
        }
    }
}

#[test]
fn a_newer_tag_or_an_unknown_key_is_from_a_newer_version() {
    assert_eq!(read(&write(&one_site(), None).replace("#v1", "#v2")), Err(LinkError::Newer));
    assert_eq!(read(&link_holding(br#"{"version":1,"weather":"fair"}"#)), Err(LinkError::Newer));
}

#[test]
fn a_link_that_swells_past_the_limit_is_refused() {
    assert_eq!(read(&link_holding(&vec![b' '; MAX_BYTES + 1])), Err(LinkError::TooLarge));
    let long_key = format!("{{\"version\":1}}\nnodes\t{}{}", "k".repeat(1 << 20), "\t0".repeat(100));
    assert_eq!(read(&link_holding(long_key.as_bytes())), Err(LinkError::TooLarge));
}

#[test]
fn a_whole_link_opens_with_its_mode_after_mail_has_folded_it() {
    let link = join("https://example.org/x/#old", &write(&one_site(), Some("lesson-2")));
    assert!(link.starts_with("https://example.org/x/#v1.lesson-2.eN"));
    let shared = read(&format!("<{}\r\n {}>.", &link[..60], &link[60..])).unwrap();
    assert_eq!(shared, Shared { scenario: one_site(), mode: Some("lesson-2".into()), placement: Vec::new() });
}

#[test]
fn a_plan_comes_back_with_its_link_and_the_golden_one_opens() {
    let rows = [PlanRow::new("r1", "p\t\"1", "p2", "Łódź"), PlanRow::new("{", "}", ",", "")];
    let shared = read(&write_with_plan(&one_site(), None, &rows)).unwrap();
    assert_eq!((shared.scenario, shared.placement), (one_site(), rows.into()));

    let golden = read(include_str!("../../../tests/golden/link-v1-plan.txt")).unwrap();
    assert_eq!((golden.scenario, golden.placement), (one_site(), vec![PlanRow::new("r1", "p1", "p1", "p1")]));
}

#[test]
fn a_link_whose_plan_is_no_placement_is_damaged() {
    for plan in ["7", "{}}", r#"{"ru":["r1"]}"#, r#"{"ru":[],"du":["p1"],"cu_up":["p1"],"cu_down":["p1"]}"#] {
        let text = format!("{PLAN_OPENING}{plan},\"version\":1}}");
        assert_eq!(read(&link_holding(text.as_bytes())), Err(LinkError::Damaged), "{plan}");
    }
}
