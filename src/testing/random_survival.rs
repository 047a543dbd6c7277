//! Tiny scenarios with every combination of the keys for failures and routes.

use super::random_scenario_with_costs;
use crate::random::Random;
use crate::scenario::{DEFAULT_PROFILE, Hazard, Kind, Link, Node, Scenario};

/// The low bits of the seed choose `links`, `pools`, `fades` and `routes`. It is small enough for
/// [`super::Oracle`].
pub(crate) fn random_survival(seed: u64) -> Scenario {
    let random = &mut Random::new(seed ^ 0x5eed);
    let mut scenario = random_scenario_with_costs(seed);
    scenario.survive = (0..3).filter(|bit| seed >> bit & 1 == 1).map(|bit| Hazard::ALL[bit]).collect();
    scenario.routes = (seed & 8 > 0).then(|| random.pick(&[2, 2, 3]));
    let (pools, rus) = match (scenario.routes, scenario.survive.contains(&Hazard::Pools)) {
        (Some(3), _) => (2, 1),
        (Some(_), _) => random.pick(&[(2, 2), (2, 2), (3, 1)]),
        (None, true) => random.pick(&[(3, 2), (3, 2), (2, 3)]),
        (None, false) => (3, 3),
    };
    let number = |node: &Node| node.id[1..].parse::<usize>().unwrap_or(0);
    scenario.nodes.retain(|node| {
        !(node.kind == Kind::Pool && number(node) > pools || node.kind == Kind::Ru && number(node) > rus)
    });
    let has = |id: &String| scenario.nodes.iter().any(|node| node.id == *id);
    scenario.links.retain(|link| has(&link.a) && has(&link.b));

    // Most networks get the links and the room that it takes to survive.
    let switches: Vec<_> =
        scenario.nodes.iter().filter(|node| node.kind == Kind::Switch).map(|node| node.id.as_str()).collect();
    for end in ["dc", random.pick(&switches), random.pick(&switches), random.pick(&switches)] {
        let other = random.pick(&switches);
        let is_new = !scenario
            .links
            .iter()
            .any(|link| [&link.a, &link.b].iter().all(|id| [end, other].contains(&id.as_str())));
        if end != other && is_new {
            scenario.links.push(Link::new(
                end,
                other,
                random.pick(&[1.0, 1.0, 1.5, 3.0]),
                random.pick(&[12.8, 25.6, 100.0, 100.0]),
            ));
        }
    }
    for capacity in scenario.nodes.iter_mut().filter_map(|node| node.capacity.as_mut()) {
        *capacity *= random.pick(&[1.0, 2.0, 3.0]);
    }
    if random.chance(0.5) {
        scenario.profiles.entry(DEFAULT_PROFILE.into()).or_default().fronthaul.limit_us =
            Some(random.between(80.0, 160.0));
    }
    for link in &mut scenario.links {
        link.faded_gbps = random.chance(0.25).then(|| link.gbps * random.pick(&[0.25, 0.5, 0.8, 1.0]));
        link.risks =
            ["north", "south"].into_iter().filter(|_| random.chance(0.08)).map(String::from).collect();
    }
    let clusters: Vec<String> = scenario.cluster_names().into_iter().flatten().map(String::from).collect();
    scenario.unprotected = clusters.iter().filter(|_| random.chance(0.2)).cloned().collect();
    scenario.pins.clear();
    if random.chance(0.15) {
        scenario.pins.insert(clusters[0].clone(), "p1".into());
    }
    scenario
}
