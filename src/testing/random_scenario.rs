//! Tiny, awkward scenarios: tight limits, mixed profiles, tied routes, islands, pins, no plan.

use crate::random::Random;
use crate::scenario::{
    DEFAULT_PROFILE, Direction, Kind, Link, Medium, Node, ProfilePatch, Scenario, Section,
};

/// A valid scenario that is small enough for brute force.
pub(crate) fn random_scenario(seed: u64) -> Scenario {
    let random = &mut Random::new(seed);
    let (pools, rus) = random.pick(&[(2, 3), (2, 4), (3, 2), (3, 3), (3, 3), (4, 2)]);
    let switches = 1 + random.below(4);
    let mut scenario = Scenario { name: format!("random {seed}"), ..Scenario::default() };
    let tied = random.chance(0.3);
    let attach = |scenario: &mut Scenario, random: &mut Random, node: Node, links: usize| {
        for _ in 0..links {
            // Now and then a link goes to something other than a switch.
            let count = if random.chance(0.05) { usize::MAX } else { switches };
            let count = count.min(scenario.nodes.len());
            let Some(other) = scenario.nodes.get(random.below(count)) else { continue };
            let (shortest, longest) = Link::usual_km(node.kind, other.kind);
            let km = if tied { shortest } else { random.between(shortest, longest) };
            let gbps = Link::usual_gbps(node.kind, other.kind) * random.pick(&[1.0, 1.0, 1.0, 2.0, 0.5]);
            if !scenario.links.iter().any(|link| link.a == node.id && link.b == other.id) {
                scenario.links.push(Link::new(&node.id, &other.id, km, gbps));
            }
        }
        scenario.nodes.push(node);
    };
    for switch in 1..=switches {
        let links = if random.chance(0.04) { 0 } else { 1 + random.below(2) };
        attach(&mut scenario, random, Node::new(format!("s{switch}"), Kind::Switch), links);
    }
    let homes = |random: &mut Random| 1 + usize::from(random.chance(0.15));
    for pool in 1..=pools {
        let capacity = random.pick(&[3.0, 10.0, 11.0, 12.0, 20.0, 21.0, 22.5, 24.0, 30.0, 33.0, 60.0]);
        let node = Node { forbidden: random.chance(0.04), ..Node::pool(format!("p{pool}"), capacity) };
        let links = homes(random);
        attach(&mut scenario, random, node, links);
    }
    let links = homes(random);
    attach(&mut scenario, random, Node::new("dc", Kind::Dc), links);
    let mixed = random.chance(0.4);
    for ru in 1..=rus {
        let node = Node {
            cluster: random.chance(0.5).then(|| format!("c{}", random.below(4))),
            profile: (mixed && random.chance(0.6)).then(|| random.pick(&["a", "b"]).to_owned()),
            ..Node::new(format!("r{ru}"), Kind::Ru)
        };
        let links = homes(random);
        attach(&mut scenario, random, node, links);
    }
    for name in [DEFAULT_PROFILE, "a", "b"] {
        if if name == DEFAULT_PROFILE { random.chance(0.5) } else { mixed } {
            scenario.profiles.insert(name.into(), random_profile(random));
        }
    }
    if random.chance(0.1) {
        let cluster = scenario.cluster_names().pop().flatten().unwrap().to_owned();
        scenario.pins.insert(cluster, format!("p{}", 1 + random.below(pools)));
    }
    if random.chance(0.1) {
        scenario.physics.switch_us = Some(random.pick(&[0.0, 1.5, 9.0]));
        scenario.physics.us_per_km = Some(random.pick(&[0.0, 3.4]));
    }
    random.shuffle(&mut scenario.nodes);
    scenario
}

/// The same, now and then with pool costs, more DCs, and links with delays of their own.
pub(crate) fn random_scenario_with_costs(seed: u64) -> Scenario {
    let mut scenario = random_scenario(seed);
    let random = &mut Random::new(!seed);
    let prices: &[f64] = random.pick(&[
        &[1.0, 1.0, 2.0, 3.0, 5.0][..],
        &[0.0, 0.0, 1.0, 2.5],
        &[0.1, 0.2, 0.3, 0.7],
        &[1.0 / 3.0, 0.577, std::f64::consts::PI],
        &[0.0],
        &[1.0],
    ]);
    let one_large = random.chance(0.4);
    for pool in scenario.nodes.iter_mut().filter(|node| node.kind == Kind::Pool) {
        if one_large {
            pool.capacity = Some(if pool.id == "p1" { 60.0 } else { 22.0 });
        }
        // Dear pools are large, so that the cheapest plan is often not the one with the fewest.
        let is_large = pool.capacity > Some(23.0);
        pool.cost = Some(random.pick(prices) * if is_large && prices.len() > 1 { 3.0 } else { 1.0 });
    }
    for dc in 0..random.below(3) {
        let other = &scenario.nodes[random.below(scenario.nodes.len())];
        let end = if random.chance(0.15) { &other.id } else { "s1" };
        let link =
            Link::new(format!("dc{dc}"), end, random.pick(&[2.0, 10.0, 12.0]), random.pick(&[2.0, 400.0]));
        scenario.links.push(link);
        scenario.nodes.insert(random.below(scenario.nodes.len()), Node::new(format!("dc{dc}"), Kind::Dc));
    }
    for link in &mut scenario.links {
        link.medium = if random.chance(0.15) { Medium::Wireless } else { Medium::Fibre };
        link.us_per_km = random.chance(0.1).then(|| random.pick(&[0.0, 3.35, 8.0]));
        link.extra_us = random.chance(0.1).then(|| random.pick(&[0.0, 2.0, 10.0]));
    }
    scenario
}

fn random_profile(random: &mut Random) -> ProfilePatch {
    let mut profile = ProfilePatch {
        du_load: random.chance(0.4).then(|| random.pick(&[0.0, 2.0, 3.5, 7.0])),
        cu_load: random.chance(0.4).then(|| random.pick(&[0.0, 0.5, 2.0, 4.0])),
        ..ProfilePatch::default()
    };
    for (section, tightest, widest) in
        [(Section::Fronthaul, 50.0, 130.0), (Section::Midhaul, 10.0, 70.0), (Section::Backhaul, 70.0, 140.0)]
    {
        let service = profile.service_mut(section);
        service.limit_us = random.chance(0.4).then(|| random.between(tightest, widest));
        service.priority = random.chance(0.35).then(|| random.below(5) as f64);
        for direction in Direction::ALL {
            let traffic = service.traffic_mut(direction);
            traffic.frames = random.chance(0.3).then(|| random.pick(&[1, 13, 18, 40]));
            traffic.gbps = random.chance(0.2).then(|| random.pick(&[0.3, 2.4, 12.0]));
        }
    }
    profile
}
