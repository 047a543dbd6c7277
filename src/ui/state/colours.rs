//! A colour for each pool in use, such that pools whose RUs lie side by side can be told apart.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};

use super::{Drawing, Tone};
use crate::network::{Network, PoolId};
use crate::plan::Placement;
use crate::scenario::layout::Point;

/// Pairs of [`Tone::Series`] that are easily confused: two blues, blue and violet, two oranges, and
/// olive with orange or green.
const ALIKE: [[usize; 2]; 5] = [[0, 5], [0, 6], [1, 4], [1, 7], [2, 7]];
/// Areas are neighbours within this many usual distances between switches.
const NEAR: f64 = 1.3;
/// Each round gives every pool the best colour beside those of the others.
const ROUNDS: usize = 3;

fn likeness(a: usize, b: usize) -> f64 {
    if a == b { 1.0 } else { 0.3 * f64::from(ALIKE.contains(&[a.min(b), a.max(b)])) }
}

/// The switches of a pool and of the RUs whose DUs it runs.
struct Area {
    pool: PoolId,
    points: Vec<Point>,
}

fn areas(network: &Network, placement: &Placement, drawing: &Drawing) -> Vec<Area> {
    let mut hubs = index_vec![BTreeSet::new(); network.pools.len()];
    let hub = |id| drawing.node_named(id).map(|node| drawing.hubs[node].unwrap_or(node));
    for (ru, hosts) in placement.0.iter_enumerated() {
        hubs[hosts.du].insert(hub(network.ru_name(ru)));
        for pool in hosts.standby.into_iter().chain([hosts.working()]).flat_map(|units| units.pools()) {
            hubs[pool].insert(hub(network.pool_name(pool)));
        }
    }
    let in_use = hubs.into_iter_enumerated().filter(|(_, hubs)| !hubs.is_empty());
    in_use
        .map(|(pool, hubs)| Area {
            pool,
            points: hubs.iter().flatten().map(|&hub| drawing.points[hub]).collect(),
        })
        .collect()
}

/// The least distance between each two areas, in usual distances between switches.
fn distances(areas: &[Area], drawing: &Drawing) -> Vec<Vec<f64>> {
    let between = |a: &Area, b: &Area| {
        let gaps = a.points.iter().flat_map(|&from| b.points.iter().map(move |&to| to - from));
        gaps.map(|gap| gap.x * gap.x + gap.y * gap.y).fold(f64::INFINITY, f64::min).sqrt() / drawing.spacing
    };
    areas.iter().map(|a| areas.iter().map(|b| between(a, b)).collect()).collect()
}

/// `None` for a pool that is not in use. `kept` gives the colour that a pool had before.
pub(super) fn colour_pools(
    network: &Network,
    placement: &Placement,
    drawing: &Drawing,
    kept: &dyn Fn(PoolId) -> Option<usize>,
) -> IndexVec<PoolId, Option<usize>> {
    let areas = areas(network, placement, drawing);
    let distances = distances(&areas, drawing);
    let mut colours: Vec<Option<usize>> = areas.iter().map(|area| kept(area.pool)).collect();
    let mut order: Vec<usize> = (0..areas.len()).collect();
    order.sort_by_key(|&area| colours[area].is_some());
    for &area in order.iter().cycle().take(ROUNDS * areas.len()) {
        let mut nearest = [f64::INFINITY; Tone::SERIES];
        for (other, colour) in colours.iter().enumerate().filter(|(other, _)| *other != area) {
            colour.iter().for_each(|&colour| nearest[colour] = nearest[colour].min(distances[area][other]));
        }
        // What counts first is a clash; then staying as it is; then being far from its like.
        let rank = |colour: usize| {
            let others = || (0..Tone::SERIES).map(|other| (likeness(colour, other), nearest[other]));
            let is_shared = areas.len() <= Tone::SERIES && nearest[colour].is_finite();
            let clash: f64 = others().filter(|other| other.1 <= NEAR).map(|other| other.0).sum();
            let closeness =
                others().map(|(likeness, distance)| likeness / distance.max(0.1)).fold(0.0, f64::max);
            [clash, f64::from(is_shared), f64::from(colours[area] != Some(colour)), closeness]
        };
        let ranked = (0..Tone::SERIES).map(|colour| (rank(colour), colour));
        colours[area] =
            ranked.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|best| best.1);
    }
    let mut by_pool = index_vec![None; network.pools.len()];
    areas.iter().zip(colours).for_each(|(area, colour)| by_pool[area.pool] = colour);
    by_pool
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::explain::nearest_placement;
    use crate::scenario::{Recipe, Topology};

    #[test]
    fn pools_on_linked_switches_never_have_like_colours_even_if_they_had_before() {
        for switches in [3, 7, 8, 9, 10, 25] {
            let scenario = Rc::new(Recipe::new(Topology::Ring(switches), 6 * switches).generate().unwrap());
            let (network, drawing) = (Network::new(&scenario).unwrap(), Drawing::new(&scenario, None));
            for before in [None, Some(0)] {
                let colours =
                    colour_pools(&network, &nearest_placement(&network).unwrap(), &drawing, &|_| before).raw;
                assert!(colours.iter().flatten().count() + 1 >= switches);
                for (at, colour) in colours.iter().enumerate() {
                    let pair = colour.zip(colours[(at + 1) % switches]);
                    assert!(pair.is_none_or(|(a, b)| likeness(a, b) == 0.0), "{colours:?}");
                }
            }
        }
    }
}
