use super::*;
use crate::scenario::Link;
use crate::testing::{case, one_site, random_scenario};

fn without_positions(mut scenario: Scenario) -> Scenario {
    scenario.nodes.iter_mut().for_each(|node| node.set_position(None));
    scenario
}

fn closest_pair(points: &[Point]) -> f64 {
    let gaps = (0..points.len()).flat_map(|a| (0..a).map(move |b| (points[a] - points[b]).length()));
    gaps.fold(f64::INFINITY, f64::min)
}

fn grid(side: usize) -> Scenario {
    let mut scenario = Scenario::default();
    for at in 0..side * side {
        scenario.nodes.push(Node::new(format!("s{at}"), Kind::Switch));
        let before = [(at % side > 0).then(|| at - 1), at.checked_sub(side)];
        for other in before.into_iter().flatten() {
            scenario.links.push(Link::new(format!("s{at}"), format!("s{other}"), 1.0, 100.0));
        }
    }
    scenario
}

#[test]
fn stored_positions_are_kept_and_the_rest_sit_by_their_switch_without_touching() {
    for name in ["ring10-40ru-c1", "dring16-40ru-c1", "mesh20-30ru-c1"] {
        let given = case(&format!("paper/{name}"));
        for scenario in [without_positions(given.clone()), given] {
            let points = positions(&scenario);
            assert!(closest_pair(&points) > 0.2, "{name}: {}", closest_pair(&points));
            for (index, hub) in hubs(&scenario).into_iter().enumerate() {
                assert!(scenario.nodes[index].position().is_none_or(|at| at == points[index]));
                assert!(hub.is_none_or(|hub| (points[hub] - points[index]).length() < 1.8), "{name} {index}");
            }
        }
    }
}

#[test]
fn the_links_of_a_lone_switch_point_different_ways() {
    let points = positions(&one_site());
    let ways: Vec<Point> =
        points[1..].iter().map(|&at| Point::polar(1.0, (at - points[0]).angle())).collect();
    assert!(closest_pair(&ways) > 1.0, "{ways:?}");
}

#[test]
fn rus_added_one_at_a_time_stand_side_by_side() {
    let mut scenario = grid(2);
    for ru in ["r1", "r2", "r3", "r4"] {
        scenario.nodes.push(Node::new(ru, Kind::Ru));
        scenario.links.push(Link::new(ru, "s0", 0.4, 25.0));
        settle(&mut scenario);
    }
    let rus = &positions(&scenario)[4..];
    assert!(closest_pair(rus) > 0.25, "{rus:?}");
    assert!((1..4).all(|new| rus[..new].iter().any(|&old| (old - rus[new]).length() < 0.3)), "{rus:?}");
}

#[test]
fn a_ring_comes_out_round() {
    let points = positions(&without_positions(case("paper/ring10-40ru-c1")));
    let middle = Point::mean(points[..10].iter().copied());
    let radii: Vec<f64> = points[..10].iter().map(|&at| (at - middle).length()).collect();
    assert!(radii.iter().all(|radius| (radius / radii[0] - 1.0).abs() < 0.05), "{radii:?}");
}

#[test]
fn small_and_large_grids_come_out_unfolded() {
    for side in [4, 30] {
        let points = positions(&grid(side));
        let corners = [points[0], points[side - 1], points[side * (side - 1)], points[side * side - 1]];
        assert!(closest_pair(&corners) > 1.8 * (side - 1) as f64, "{side}: {corners:?}");
        assert!(closest_pair(&points) > 1.4);
    }
}

#[test]
fn awkward_networks_get_distinct_positions_of_two_decimals() {
    for seed in 0..200 {
        let points = positions(&random_scenario(seed));
        assert!(closest_pair(&points) > 0.1, "seed {seed}");
        let decimals = |value: f64| value.to_string().split('.').nth(1).map_or(0, str::len);
        assert!(points.iter().all(|at| decimals(at.x) <= 2 && decimals(at.y) <= 2), "seed {seed}");
    }
}

#[test]
fn real_places_are_drawn_with_north_up_and_east_right() {
    let mut scenario = grid(2);
    for (node, (lat, lon)) in scenario.nodes.iter_mut().zip([(50.0, 10.0), (51.0, 10.0), (50.0, 12.0)]) {
        (node.lat, node.lon) = (Some(lat), Some(lon));
    }
    let points = positions(&scenario);
    assert!(points[1].y < points[0].y && points[1].x == points[0].x);
    assert!(points[2].x > points[0].x && points[2].y == points[0].y);
}

#[test]
fn a_drawing_in_pixels_keeps_its_scale() {
    let mut scenario = case("paper/mesh20-30ru-c1");
    for node in &mut scenario.nodes {
        node.set_position(node.position().map(|at| at * 100.0));
    }
    assert_eq!(spacing(&scenario), 200.0);
    assert!(closest_pair(&positions(&scenario)) > 20.0);
}
