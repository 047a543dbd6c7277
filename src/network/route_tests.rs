use super::{Leg, Network, NodeId};
use crate::random::Random;
use crate::scenario::{Direction, Kind, Link, Medium, Node, Scenario};

fn network(kinds: &[(&str, Kind)], links: &[(&str, &str, f64)]) -> Network {
    let mut nodes: Vec<_> = kinds.iter().map(|&(id, kind)| Node::new(id, kind)).collect();
    nodes.push(Node::new("dc", Kind::Dc));
    let links = links.iter().map(|&(a, b, km)| Link::new(a, b, km, 100.0)).collect();
    Network::new(&Scenario { nodes, links, ..Scenario::default() }).unwrap()
}

fn nodes_along(network: &Network, source: NodeId, target: NodeId) -> Option<Vec<NodeId>> {
    let mut nodes = vec![source];
    for arc in network.route(Leg::between(source, target, Direction::Up))? {
        assert_eq!(Some(&network.arcs[arc].from), nodes.last());
        nodes.push(network.arcs[arc].to);
    }
    Some(nodes)
}

/// The route between two nodes with one-letter ids, as a word.
fn spelt(network: &Network, source: &str, target: &str) -> Option<String> {
    let nodes = nodes_along(network, network.node_named(source)?, network.node_named(target)?)?;
    Some(nodes.into_iter().map(|node| network.nodes[node].id.as_str()).collect())
}

fn switches<const COUNT: usize>(ids: [&str; COUNT]) -> [(&str, Kind); COUNT] {
    ids.map(|id| (id, Kind::Switch))
}

#[test]
fn lengths_that_tie_in_whole_metres_go_to_fewer_links() {
    let with = |km| network(&switches(["a", "b", "c"]), &[("a", "b", 1.0), ("b", "c", 1.0), ("a", "c", km)]);
    assert_eq!(spelt(&with(2.0004), "a", "c").unwrap(), "ac");
    assert_eq!(spelt(&with(2.0006), "a", "c").unwrap(), "abc");
}

#[test]
fn a_tie_is_read_from_the_source_so_the_way_back_may_differ() {
    let ring =
        [("s", "a"), ("a", "d"), ("d", "t"), ("s", "b"), ("b", "c"), ("c", "t")].map(|(a, b)| (a, b, 1.0));
    let network = network(&switches(["s", "t", "a", "b", "c", "d"]), &ring);
    assert_eq!(spelt(&network, "s", "t").unwrap(), "sadt");
    assert_eq!(spelt(&network, "t", "s").unwrap(), "tcbs");
}

#[test]
fn a_link_with_its_own_delay_counts_as_the_fibre_that_takes_as_long() {
    let with = |direct: Link, us_per_km| {
        let mut nodes = ["a", "b", "c"].map(|id| Node::new(id, Kind::Switch)).to_vec();
        nodes.push(Node::new("dc", Kind::Dc));
        let links = vec![Link::new("a", "b", 1.0, 100.0), Link::new("b", "c", 1.0, 100.0), direct];
        let mut scenario = Scenario { nodes, links, ..Scenario::default() };
        scenario.physics.us_per_km = Some(us_per_km);
        spelt(&Network::new(&scenario).unwrap(), "a", "c").unwrap()
    };
    // The way round takes 10 µs; 2.9 km of air take 9.6744.
    let radio = Link { medium: Medium::Wireless, ..Link::new("a", "c", 2.9, 25.6) };
    assert_eq!(with(radio.clone(), 5.0), "ac");
    assert_eq!(with(Link { extra_us: Some(0.4), ..radio.clone() }, 5.0), "abc");
    assert_eq!(with(Link { us_per_km: Some(3.5), ..radio.clone() }, 5.0), "abc");
    // Where fibre takes no time, lengths decide.
    assert_eq!(with(radio, 0.0), "abc");
}

#[test]
fn only_switches_forward() {
    let kinds = [("a", Kind::Switch), ("r", Kind::Ru), ("b", Kind::Switch)];
    let network = network(&kinds, &[("a", "r", 1.0), ("r", "b", 1.0)]);
    assert_eq!(spelt(&network, "a", "b"), None);
    assert_eq!(spelt(&network, "r", "b").unwrap(), "rb");
}

/// The least of all simple paths that go on from `path`, by metres, then links, then nodes.
fn best_path(
    network: &Network,
    path: Vec<NodeId>,
    metres: u64,
    target: NodeId,
) -> Option<(u64, usize, Vec<NodeId>)> {
    let here = *path.last().unwrap();
    if here == target {
        return Some((metres, path.len(), path));
    }
    if path.len() > 1 && network.nodes[here].kind != Kind::Switch {
        return None;
    }
    (network.arcs.iter())
        .filter(|arc| arc.from == here && !path.contains(&arc.to))
        .filter_map(|arc| {
            best_path(
                network,
                [&path[..], &[arc.to]].concat(),
                metres + (arc.km * 1000.0).round() as u64,
                target,
            )
        })
        .min()
}

#[test]
fn routes_are_the_best_of_all_simple_paths_in_whatever_order_they_are_asked_for() {
    const IDS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "dc"];
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let kinds: Vec<_> = IDS[..7]
            .iter()
            .map(|&id| {
                (id, if random.chance(0.7) { Kind::Switch } else { random.pick(&[Kind::Ru, Kind::Dc]) })
            })
            .collect();
        let mut pairs: Vec<_> = (0..8).flat_map(|a| (0..8).map(move |b| (a, b))).collect();
        random.shuffle(&mut pairs);
        let links: Vec<_> = (pairs.iter().filter(|(a, b)| a < b))
            .take(5 + random.below(10))
            .map(|&(a, b)| (IDS[a], IDS[b], random.pick(&[0.0, 0.0004, 1.0, 1.0, 1.0004, 2.0])))
            .collect();
        let network = network(&kinds, &links);
        for (source, target) in pairs.into_iter().map(|(a, b)| (NodeId::new(a), NodeId::new(b))) {
            let expected = best_path(&network, vec![source], 0, target).map(|(_, _, nodes)| nodes);
            assert_eq!(nodes_along(&network, source, target), expected, "seed {seed}");
        }
        for node in network.nodes.indices().filter(|&node| network.nodes[node].kind != Kind::Dc) {
            for direction in Direction::ALL {
                let ends = network.dcs.iter().map(|&dc| direction.orient(node, dc));
                let expected =
                    ends.filter_map(|(source, target)| best_path(&network, vec![source], 0, target)).min();
                let found = network.route(Leg::backhaul(node, direction)).map(|route| {
                    let heads = route.iter().map(|&arc| network.arcs[arc].to);
                    [network.arcs[route[0]].from].into_iter().chain(heads).collect::<Vec<_>>()
                });
                assert_eq!(found, expected.map(|(_, _, nodes)| nodes), "seed {seed}");
            }
        }
    }
}
