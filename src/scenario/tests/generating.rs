use std::collections::BTreeSet;

use crate::network::{Network, PoolId};
use crate::plan::{Evaluation, Hosts, Placement};
use crate::scenario::*;
use crate::testing::case;

/// The links whose ends are switches or the DC.
fn backbone(scenario: &Scenario) -> BTreeSet<[&str; 2]> {
    let links = scenario.links.iter().filter(|link| link.a.starts_with(['s', 'd']));
    links.map(|link| [link.a.as_str(), link.b.as_str()]).collect()
}

/// The checker's account of serving every RU in the pool of its own switch.
fn served_locally(scenario: &Scenario) -> Evaluation {
    let network = Network::new(scenario).unwrap();
    let hosts = network.rus.iter().map(|ru| {
        let du: PoolId = network.pool_named(&network.clusters[ru.cluster].name.replace('s', "p")).unwrap();
        Hosts::new(du, [du; 2])
    });
    Evaluation::new(&network, &Placement(hosts.collect()))
}

#[test]
fn the_papers_topologies_match_the_reconstructions() {
    for (topology, name) in [
        (Topology::Ring10, "ring10-40ru-c1"),
        (Topology::DoubleRing16, "dring16-40ru-c1"),
        (Topology::Mesh20, "mesh20-30ru-c1"),
    ] {
        let generated = Recipe::new(topology, 40).generate().unwrap();
        assert_eq!(backbone(&generated), backbone(&case(&format!("paper/{name}"))));
    }
}

#[test]
fn a_seed_gives_the_same_network_in_every_release() {
    for (recipe, golden) in [
        (Recipe::default(), include_str!("../../../tests/golden/generated-ring10.json")),
        (
            Recipe {
                length_factor: 1.5,
                dc_links: Some(3),
                seed: u64::MAX,
                ..Recipe::new(Topology::Mesh(7), 9)
            },
            include_str!("../../../tests/golden/generated-mesh7.json"),
        ),
    ] {
        assert_eq!(recipe.generate(), Ok(Scenario::from_json(golden).unwrap()));
    }
}

#[test]
fn lengths_rates_and_capacities_follow_the_papers_rules() {
    let recipe = Recipe { capacity_factor: 3.0, length_factor: 2.0, dc_links: Some(4), ..Recipe::default() };
    let scenario = recipe.generate().unwrap();
    for (initial, count, km, gbps) in [
        ('r', 40, 0.4..=1.0, 25.0),
        ('p', 10, 0.4..=1.0, 400.0),
        ('s', 10, 2.0..=6.0, 100.0),
        ('d', 4, 20.0..=30.0, 400.0),
    ] {
        let links: Vec<_> = scenario.links.iter().filter(|link| link.a.starts_with(initial)).collect();
        assert_eq!(links.len(), count);
        assert!(links.iter().all(|link| km.contains(&link.km) && link.gbps == gbps));
    }
    let network = Network::new(&scenario).unwrap();
    let largest = network.clusters.iter().map(|cluster| cluster.rus.len()).max().unwrap();
    assert!(network.pools.iter().all(|pool| pool.capacity == 5.0 * largest as f64 * 2.0 * 3.0));
}

#[test]
fn more_rus_leave_the_other_links_as_they_were() {
    let [few, many] = [20, 40].map(|rus| Recipe::new(Topology::Mesh20, rus).generate().unwrap().links);
    assert!(few.iter().all(|link| many.contains(link)));
}

#[test]
fn the_defaults_give_a_plan_at_every_size() {
    use Topology::*;
    let sizes = [(1, 32), (2, 0), (2, 64), (3, 5), (7, 200), (30, 960), (100, 250), (400, 10), (400, 1000)];
    let any_size =
        sizes.into_iter().flat_map(|(switches, rus)| [(Ring(switches), rus), (Mesh(switches), rus)]);
    let papers = [Ring10, DoubleRing16, Mesh20].into_iter().flat_map(|shape| [(shape, 40), (shape, 320)]);
    for (topology, rus) in any_size.chain(papers) {
        for seed in 0..8 {
            let scenario = Recipe { seed, ..Recipe::new(topology, rus) }.generate().unwrap();
            assert_eq!(served_locally(&scenario).violations, [], "{}", scenario.name);
        }
    }
}

#[test]
fn a_recipe_that_cannot_be_met_says_why() {
    let usual = Recipe::default();
    for (recipe, cause) in [
        (Recipe::new(Topology::Ring(0), 0), "at least one switch"),
        (Recipe::new(Topology::Mesh(usize::MAX), usize::MAX), "limit of 20000 nodes"),
        (Recipe { rus: 321, ..usual }, "at least 11 switches"),
        (Recipe { dc_links: Some(11), ..usual }, "from 1 to 10 links"),
        (Recipe { capacity_factor: f64::NAN, ..usual }, "C is NaN"),
        (Recipe { length_factor: 0.0, ..usual }, "M is 0"),
    ] {
        assert!(recipe.generate().unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn every_example_is_sound_and_found_by_its_own_name() {
    for example in EXAMPLES {
        assert_eq!(example.scenario().faults(), []);
        assert_eq!(Example::named(example.id).unwrap().title, example.title);
    }
}
