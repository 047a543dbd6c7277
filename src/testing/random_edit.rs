//! Edits of every kind, some of them senseless, as a user might make them.

use crate::random::Random;
use crate::scenario::edit::{Edit, LinkField, NodeField, Selection};
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Medium, PhysicsPatch, ProfilePatch, Scenario};

pub(crate) fn random_edit(scenario: &Scenario, random: &mut Random) -> Edit {
    // One past the end, so that some edits name what is not there.
    let [node, other] = [(); 2].map(|()| random.below(scenario.nodes.len() + 1));
    let link = random.below(scenario.links.len() + 1);
    let kind = random.pick(&[Kind::Switch, Kind::Pool, Kind::Ru, Kind::Ru, Kind::Dc]);
    let at = Point::new(random.between(-5.0, 5.0), random.between(-5.0, 5.0));
    let name = random.pick(&["a", "b", "c1", "s1", "s2", "p1", "Łódź <1>"]).to_owned();
    let value = random.between(-1.0, 30.0);
    let some = Selection { nodes: [node, other].into(), links: [link].into() };
    match random.below(28) {
        0 => Edit::Add { kind, at: random.chance(0.5).then_some(at) },
        1 | 2 => Edit::Attach { kind, to: node, count: 1 + random.below(3) },
        3 | 4 => Edit::Connect(node, other),
        5 => Edit::Move { nodes: vec![node, other], by: at },
        6 => Edit::Rename { node, id: name },
        7 => Edit::Delete(some),
        8 => Edit::Duplicate(some.with_satellites(scenario)),
        9 => Edit::Paste { clip: Box::new(scenario.copy(&some)), at: Some(at) },
        10 => Edit::LayOut,
        11 => Edit::SetNodes(vec![node, other], NodeField::Cluster(Some(name))),
        12 => Edit::SetNodes(vec![node], NodeField::Kind(kind)),
        13 => Edit::SetNodes(vec![node, other], NodeField::Forbidden(true)),
        14 => Edit::SetNodes(vec![node], NodeField::Lat(Some(value))),
        15 => Edit::SetLinks(vec![link], LinkField::Km(value)),
        16 => Edit::SetLinks(vec![link], LinkField::B(name)),
        17 => Edit::SetPhysics(PhysicsPatch { switch_us: Some(value), ..scenario.physics }),
        18 => {
            Edit::SetProfile(name, Box::new(ProfilePatch { du_load: Some(value), ..ProfilePatch::default() }))
        }
        19 => Edit::RenameProfile { from: "a".into(), to: name },
        20 => Edit::RemoveProfile(name),
        21 => Edit::Batch(vec![Edit::SetName(name), random_edit(scenario, random)]),
        22 => Edit::SetNodes(vec![node, other], NodeField::Cost(Some(value))),
        23 => Edit::SetLinks(vec![link], LinkField::Medium(Medium::Wireless)),
        24 => Edit::SetLinks(vec![link], LinkField::UsPerKm(Some(value))),
        25 => Edit::SetLinks(vec![link], LinkField::ExtraUs(Some(value))),
        _ => {
            let cluster = scenario.cluster_names().into_iter().skip(node).flatten().next().unwrap_or("s1");
            Edit::Pin { cluster: cluster.to_owned(), pool: Some("p1".into()) }
        }
    }
}
