use super::*;
use crate::random::Random;
use crate::scenario::{Assumption, Medium, Node};
use crate::testing::{case, one_site, random_edit, random_scenario};

fn edited(mut scenario: Scenario, edit: Edit) -> Scenario {
    History::default().apply(&mut scenario, edit).unwrap();
    scenario
}

fn refusal(mut scenario: Scenario, edit: Edit) -> String {
    History::default().apply(&mut scenario, edit).unwrap_err()
}

/// For each RU, the first RU of its cluster and the index of the pool that it is pinned to.
fn grouping(scenario: &Scenario) -> Vec<(Option<usize>, Option<usize>)> {
    let names = scenario.cluster_names();
    let pool = |name: &str| scenario.nodes.iter().position(|node| Some(&node.id) == scenario.pins.get(name));
    names
        .iter()
        .flatten()
        .map(|&name| (names.iter().position(|&other| other == Some(name)), pool(name)))
        .collect()
}

#[test]
fn undo_and_redo_pass_through_exactly_the_same_scenarios() {
    let mut steps = 0;
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let (mut scenario, mut history) = (random_scenario(seed), History::default());
        let mut states = vec![scenario.clone()];
        for _ in 0..25 {
            let edit = random_edit(&scenario, random);
            match history.apply(&mut scenario, edit) {
                Ok(Outcome { changed: true, .. }) => states.push(scenario.clone()),
                _ => assert_eq!(Some(&scenario), states.last(), "seed {seed}"),
            }
        }
        for state in states.iter().rev().skip(1) {
            history.undo(&mut scenario).unwrap();
            assert_eq!(scenario, *state, "seed {seed}");
        }
        assert!(!history.can_undo());
        for state in &states[1..] {
            history.redo(&mut scenario).unwrap();
            assert_eq!(scenario, *state, "seed {seed}");
        }
        assert!(!history.can_redo());
        steps += states.len();
    }
    assert!(steps > 2000);
}

#[test]
fn no_edit_leaves_a_repeated_id_a_loose_link_or_a_stale_pin() {
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let (mut scenario, mut history) = (random_scenario(seed), History::default());
        scenario.pins.clear();
        for _ in 0..25 {
            let edit = random_edit(&scenario, random);
            let _ = history.apply(&mut scenario, edit.clone());
            let count = |id: &String| scenario.nodes.iter().filter(|node| node.id == *id).count();
            let ends = scenario.links.iter().flat_map(|link| [&link.a, &link.b]);
            let mut ids =
                ends.chain(scenario.pins.values()).chain(scenario.nodes.iter().map(|node| &node.id));
            assert!(ids.all(|id| count(id) == 1), "seed {seed}: {edit:?}");
            let clusters = scenario.cluster_names();
            assert!(scenario.pins.keys().all(|name| clusters.contains(&Some(name))), "seed {seed}: {edit:?}");
        }
    }
}

#[test]
fn renaming_any_node_keeps_the_clusters_and_their_pins() {
    for seed in 0..200 {
        let mut scenario = random_scenario(seed);
        let clusters: Vec<String> =
            scenario.cluster_names().into_iter().flatten().map(str::to_owned).collect();
        scenario.pins.insert(clusters[0].clone(), "p1".into());
        // One RU joins another's cluster by name.
        scenario.nodes.iter_mut().rfind(|node| node.kind == Kind::Ru).unwrap().cluster =
            Some(clusters[0].clone());
        for node in 0..scenario.nodes.len() {
            for id in ["new", "c1"] {
                let renamed = edited(scenario.clone(), Edit::Rename { node, id: id.into() });
                assert_eq!(renamed.nodes[node].id, id);
                assert_eq!(grouping(&renamed), grouping(&scenario), "seed {seed}, node {node}");
            }
        }
    }
}

#[test]
fn a_network_drawn_from_nothing_has_the_papers_values_and_no_fault() {
    let attach = |kind, count| Edit::Attach { kind, to: 0, count };
    let switch = |x| Edit::Add { kind: Kind::Switch, at: Some(Point::new(x, 0.0)) };
    let steps = [switch(0.0), switch(2.004), Edit::Connect(0, 1), attach(Kind::Ru, 1), attach(Kind::Pool, 1)];
    let scenario = edited(edited(Scenario::default(), Edit::Batch(steps.into())), attach(Kind::Dc, 1));
    let expected = [
        ("s1", "s2", 2.0, 100.0),
        ("r1", "s1", 0.35, 25.0),
        ("p1", "s1", 0.35, 400.0),
        ("dc", "s1", 12.5, 400.0),
    ];
    assert_eq!(scenario.links, expected.map(|(a, b, km, gbps)| Link::new(a, b, km, gbps)));
    assert_eq!(scenario.nodes[3].capacity, Some(100.0));
    assert_eq!(scenario.nodes[1].x, Some(2.0));
    assert_eq!(scenario.faults(), []);
}

#[test]
fn moving_a_node_changes_no_length_moves_no_other_and_keeps_the_plan() {
    let before = case("paper/ring10-40ru-c1");
    let mut scenario = before.clone();
    let edit = Edit::Move { nodes: vec![25], by: Point::new(1.0, 0.0) };
    let outcome = History::default().apply(&mut scenario, edit).unwrap();
    assert_eq!(outcome, Outcome { changed: true, affects_plan: false, select: None });
    assert_eq!(scenario.links, before.links);
    let (old, new) = (layout::positions(&before), layout::positions(&scenario));
    assert_eq!((0..old.len()).filter(|&node| old[node] != new[node]).collect::<Vec<_>>(), [25]);
}

#[test]
fn a_length_matters_to_the_plan_both_ways_and_a_new_edit_ends_redo() {
    let (mut scenario, mut history) = (one_site(), History::default());
    assert!(history.apply(&mut scenario, Edit::SetLinks(vec![0], LinkField::Km(3.0))).unwrap().affects_plan);
    assert!(history.undo(&mut scenario).unwrap().affects_plan);
    assert!(!history.apply(&mut scenario, Edit::SetName("Other".into())).unwrap().affects_plan);
    assert!(!history.can_redo());
}

#[test]
fn a_duplicated_ru_hangs_from_the_same_switch_and_a_duplicated_site_is_whole() {
    let ru = edited(one_site(), Edit::Duplicate(Selection::node(2)));
    assert_eq!(ru.links[3..], [Link::new("r2", "s1", 0.4, 25.0)]);

    let mut site = one_site();
    site.nodes[2].cluster = Some("north".into());
    let site = edited(site.clone(), Edit::Duplicate(Selection::all(&site)));
    assert_eq!(site.links[3..5], [Link::new("r2", "s2", 0.4, 25.0), Link::new("p2", "s2", 0.4, 400.0)]);
    assert_eq!(site.links[5..], [Link::new("dc2", "s2", 10.0, 400.0)]);
    assert_eq!(site.nodes[6].cluster.as_deref(), Some("north2"));
}

#[test]
fn a_clip_brings_its_profile_to_another_scenario() {
    let mut source = one_site();
    source.nodes[2].profile = Some("small".into());
    source.profiles.insert("small".into(), ProfilePatch { du_load: Some(2.0), ..ProfilePatch::default() });
    let clip = Box::new(source.copy(&Selection::node(2)));
    let target = edited(Scenario::default(), Edit::Paste { clip, at: Some(Point::new(3.0, 4.0)) });
    assert_eq!(target.resolved_profile("small").du_load, 2.0);
    assert_eq!((target.nodes[0].position(), target.links.len()), (Some(Point::new(3.0, 4.0)), 0));
}

#[test]
fn a_pin_follows_its_renamed_cluster_and_goes_with_its_pool() {
    let pinned = edited(one_site(), Edit::Pin { cluster: "s1".into(), pool: Some("p1".into()) });
    let renamed = edited(pinned.clone(), Edit::SetNodes(vec![2], NodeField::Cluster(Some("north".into()))));
    assert_eq!(Vec::from_iter(renamed.pins), [("north".into(), "p1".into())]);
    assert!(edited(pinned.clone(), Edit::SetNodes(vec![1], NodeField::Forbidden(true))).pins.is_empty());
    assert!(edited(pinned, Edit::Delete(Selection::node(1))).pins.is_empty());
}

#[test]
fn mending_a_repeated_id_leaves_the_links_with_the_other_node() {
    let mut draft = one_site();
    draft.nodes.push(Node::new("s1", Kind::Switch));
    assert_eq!(edited(draft.clone(), Edit::Rename { node: 4, id: "s2".into() }).links, draft.links);
    assert_eq!(edited(draft.clone(), Edit::Delete(Selection::node(4))).links, draft.links);
}

#[test]
fn senseless_edits_are_refused_with_a_reason() {
    assert_eq!(refusal(one_site(), Edit::Connect(0, 1)), "s1 and p1 are linked already.");
    assert_eq!(refusal(one_site(), Edit::Connect(0, 0)), "A link needs two different nodes.");
    assert_eq!(
        refusal(one_site(), Edit::Rename { node: 0, id: " p1 ".into() }),
        "Another node is called p1 already."
    );
    assert!(refusal(one_site(), Edit::SetLinks(vec![0], LinkField::Km(f64::INFINITY))).contains("too large"));
}

fn one_site_with_assumptions() -> Scenario {
    let mut scenario = one_site();
    scenario.nodes[1].name = Some("Old mill".into());
    scenario.nodes[1].assumed = Assumption::OF_NODES.into();
    scenario.links[1].assumed = Assumption::OF_LINKS.into();
    scenario
}

#[test]
fn an_edit_clears_the_mark_of_its_own_value_and_a_confirmation_clears_all() {
    let scenario = one_site_with_assumptions();
    let left = |scenario: &Scenario| scenario.caveat().unwrap().split_once(": ").unwrap().1.to_owned();
    assert_eq!(left(&scenario), "1 node, 1 link, 1 length, 1 rate and 1 capacity.");
    let scenario = edited(scenario, Edit::SetLinks(vec![1], LinkField::Km(0.4)));
    let mut scenario = edited(scenario, Edit::SetNodes(vec![1], NodeField::Capacity(Some(20.0))));
    assert_eq!(left(&scenario), "1 node, 1 link and 1 rate.");
    let both = Selection { nodes: [1].into(), links: [1].into() };
    let outcome = History::default().apply(&mut scenario, Edit::Confirm(both)).unwrap();
    assert_eq!((scenario.caveat(), outcome.changed, outcome.affects_plan), (None, true, false));
}

#[test]
fn names_and_assumptions_survive_files_and_the_clipboard() {
    let scenario = one_site_with_assumptions();
    assert_eq!(Scenario::from_json(&scenario.to_json()).as_ref(), Ok(&scenario));
    let clip = Scenario::draft_from_json(&scenario.copy(&Selection::node(1)).to_json()).unwrap();
    let pasted = edited(scenario.clone(), Edit::Paste { clip: Box::new(clip), at: None });
    assert_eq!(pasted.nodes[4].name.as_deref(), Some("Old mill"));
    assert_eq!(pasted.nodes[4].assumed, scenario.nodes[1].assumed);
    assert_eq!(pasted.links[3].assumed, scenario.links[1].assumed);

    let faults =
        Scenario::from_json(&scenario.to_json().replace("\"link\", ", "\"capacity\", ")).unwrap_err();
    assert!(faults.to_string().contains("`assumed` cannot list `capacity`"), "{faults}");
}

#[test]
fn a_copy_keeps_a_pools_cost_and_a_links_delays_and_a_new_kind_drops_the_cost() {
    let on_link =
        [LinkField::Medium(Medium::Wireless), LinkField::UsPerKm(Some(3.4)), LinkField::ExtraUs(Some(10.0))];
    let mut edits = Vec::from(on_link.map(|field| Edit::SetLinks(vec![1], field)));
    edits.extend([
        Edit::SetNodes(vec![0, 1], NodeField::Cost(Some(2.5))),
        Edit::Duplicate(Selection::node(1)),
    ]);
    let scenario = edited(one_site(), Edit::Batch(edits));
    assert_eq!(
        Vec::from_iter(scenario.nodes.iter().map(|node| node.cost)),
        [None, Some(2.5), None, None, Some(2.5)]
    );
    let (medium, us_per_km, extra_us) = (Medium::Wireless, Some(3.4), Some(10.0));
    assert_eq!(scenario.links[3], Link { medium, us_per_km, extra_us, ..Link::new("p2", "s1", 0.4, 400.0) });
    assert_eq!(edited(scenario, Edit::SetNodes(vec![4], NodeField::Kind(Kind::Dc))).faults(), []);
}

#[test]
fn an_unprotected_cluster_follows_its_renaming_and_goes_with_its_last_ru() {
    let unprotected = |scenario: &Scenario| Vec::from_iter(scenario.unprotected.iter().cloned());
    let scenario = edited(one_site(), Edit::Protect("s1".into(), false));
    let scenario = edited(scenario, Edit::Rename { node: 0, id: "hub".into() });
    assert_eq!(unprotected(&scenario), ["hub"]);
    let scenario = edited(scenario, Edit::SetNodes(vec![2], NodeField::Cluster(Some("east".into()))));
    assert_eq!(unprotected(&scenario), ["east"]);
    assert_eq!(unprotected(&edited(scenario, Edit::Delete(Selection::node(2)))), [""; 0]);
}
