use super::*;
use crate::formats::export::{Format, export};
use crate::random::Random;
use crate::scenario::{Link, Medium, Node, Recipe, Topology};

const AWKWARD: [&str; 22] = [
    "=1+1",
    "'=2",
    "-3",
    "@x",
    " padded ",
    "a,b",
    "a;b",
    "\"quoted\"",
    "two\nlines",
    "tab\tbed",
    "<b>&amp;",
    "007",
    "7",
    "7.0",
    "Total",
    "# note",
    "id",
    "from",
    "東京",
    "None",
    "POINT (1 2)",
    "N/A",
];

fn awkward_scenario(seed: u64) -> Scenario {
    let mut random = Random::new(seed);
    let mut scenario = Recipe { seed, ..Recipe::new(Topology::Mesh(6), 9) }.generate().unwrap();
    let mut names = AWKWARD;
    random.shuffle(&mut names);
    for (node, name) in scenario.nodes.iter_mut().zip(names) {
        for end in scenario
            .links
            .iter_mut()
            .flat_map(|link| [&mut link.a, &mut link.b])
            .filter(|end| **end == node.id)
        {
            *end = name.into();
        }
        node.id = name.into();
        node.forbidden = node.kind == Kind::Pool && random.chance(0.3);
        node.cluster = (node.kind == Kind::Ru && random.chance(0.5)).then(|| random.pick(&AWKWARD).into());
        node.name = Some(random.pick(&AWKWARD).to_owned()).filter(|own| own != name && random.chance(0.5));
        node.cost = (node.kind == Kind::Pool && random.chance(0.5)).then(|| random.pick(&[0.0, 2.5, 1.125]));
        node.assumed = Assumption::OF_NODES.into_iter().filter(|_| random.chance(0.3)).collect();
        if node.kind == Kind::Switch || random.chance(0.5) {
            (node.lat, node.lon) = (Some(random.between(-60.0, 60.0)), Some(random.between(-180.0, 180.0)));
        }
    }
    scenario.nodes.push(Node { x: Some(500.0), y: Some(500.0), ..Node::new("second dc", Kind::Dc) });
    scenario.links.push(Link::new("second dc", &scenario.nodes[0].id, 11.0, 400.0));
    for link in &mut scenario.links {
        link.medium = random.pick(&Medium::ALL);
        link.us_per_km = random.chance(0.3).then(|| random.pick(&[0.0, 3.336, 4.9]));
        link.extra_us = random.chance(0.3).then(|| random.pick(&[0.0, 10.0, 1.125]));
        link.risks = ["river duct", "7", "a; b", " \"c\" ", "n/a"]
            .into_iter()
            .filter(|_| random.chance(0.2))
            .map(String::from)
            .collect();
        link.faded_gbps = random.chance(0.3).then_some(0.0005);
        link.assumed = Assumption::OF_LINKS.into_iter().filter(|_| random.chance(0.3)).collect();
    }
    scenario.links[0].km = random.pick(&[0.0, 1.125, 1e-7, 123_456.789]);
    scenario.links[1].gbps = random.pick(&[0.001, 1e30, 12_500.0]);
    random.shuffle(&mut scenario.nodes);
    scenario
}

#[test]
fn what_is_exported_is_read_back_the_same() {
    for seed in 0..40 {
        let original = awkward_scenario(seed);
        for formats in [&[Format::GraphMl][..], &[Format::GeoJson], &[Format::NodeTable, Format::LinkTable]] {
            let files: Vec<_> =
                formats.iter().map(|format| file(export(&original, *format).unwrap().text)).collect();
            let report = run(&files);
            println!("seed {seed}, {formats:?}");
            let read = report.scenario();
            assert_eq!(read.links, original.links);
            assert_eq!(read.nodes.len(), original.nodes.len());
            for (read, original) in read.nodes.iter().zip(&original.nodes) {
                let (x, y) = (original.x.or(read.x), original.y.or(read.y));
                assert_eq!(*read, Node { x, y, ..original.clone() });
            }
        }
    }
}

#[test]
fn an_export_says_what_it_drops() {
    let mut scenario = crate::testing::one_site();
    assert_eq!(export(&scenario, Format::GraphMl).unwrap().dropped, None);
    assert!(export(&scenario, Format::GeoJson).is_err());
    scenario.physics.switch_us = Some(1.0);
    scenario.pins.insert("s1".into(), "p1".into());
    let dropped = export(&scenario, Format::GraphMl).unwrap().dropped;
    assert_eq!(dropped.as_deref(), Some("This export drops the physics, the pins."));
}

#[test]
fn one_of_our_own_files_keeps_all_that_it_has() {
    let mut scenario = crate::testing::case("small/mixed-profiles");
    crate::scenario::layout::settle(&mut scenario);
    assert_eq!(read(scenario.to_json()).scenario(), &scenario);
    assert_eq!(read(crate::formats::link::write(&scenario, None)).scenario(), &scenario);
}
