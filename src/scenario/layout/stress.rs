//! Spreads a connected graph so that distances on the map follow hops in the graph.
//!
//! This is stress minimised by stochastic gradient descent. Rings come out round and grids square,
//! where a spring layout leaves them folded. A large graph is measured from a few pivots only.

use std::collections::VecDeque;

use super::Point;
use crate::random::Random;

const ROUNDS: i32 = 40;
/// About how many distances to keep, which bounds the time.
const DISTANCES: usize = 40_000;
const FEWEST_PIVOTS: usize = 16;

/// `node` wants to be `hops` away from `from`.
struct Wish {
    node: usize,
    from: usize,
    hops: f64,
    weight: f64,
}

/// A point for each node, with linked nodes about 1 apart.
pub(super) fn spread(edges: &[Vec<usize>]) -> Vec<Point> {
    let random = &mut Random::new(1);
    let mut points: Vec<Point> = edges.iter().map(|_| Point::new(random.unit(), random.unit())).collect();
    let mut wishes = wishes(edges, random);
    let first_step = wishes.iter().map(|wish| 1.0 / wish.weight).fold(1.0, f64::max);
    let cooling = (0.01 / first_step).powf(1.0 / f64::from(ROUNDS - 1));
    for round in 0..ROUNDS {
        let step = first_step * cooling.powi(round);
        random.shuffle(&mut wishes);
        for wish in &wishes {
            let apart = points[wish.node] - points[wish.from];
            let length = apart.length().max(1e-9);
            let pull = (wish.weight * step).min(1.0) * (wish.hops - length) / length;
            points[wish.node] = points[wish.node] + apart * pull;
        }
    }
    straighten(&mut points, edges);
    points
}

fn wishes(edges: &[Vec<usize>], random: &mut Random) -> Vec<Wish> {
    let count = edges.len();
    let pivots = (DISTANCES / count.max(1)).max(FEWEST_PIVOTS).min(count);
    let mut wishes = Vec::new();
    let mut nearest_pivot = vec![u32::MAX; count];
    for _ in 0..pivots {
        let from = (0..count).max_by_key(|&node| nearest_pivot[node]).unwrap_or(0);
        for (node, hops) in hops_from(edges, from).into_iter().enumerate() {
            nearest_pivot[node] = nearest_pivot[node].min(hops);
            let hops = f64::from(hops);
            // A far pivot speaks for the nodes round it too.
            let voices = (count as f64 / pivots as f64).min(hops * hops);
            if node != from {
                wishes.push(Wish { node, from, hops, weight: voices / (hops * hops) });
            }
        }
    }
    if pivots < count {
        for (node, others) in edges.iter().enumerate() {
            for &from in others {
                wishes.push(Wish { node, from, hops: 1.0, weight: 1.0 });
                let from = random.pick(&edges[from]);
                if from != node {
                    wishes.push(Wish { node, from, hops: 2.0, weight: 0.25 });
                }
            }
        }
    }
    wishes
}

fn hops_from(edges: &[Vec<usize>], source: usize) -> Vec<u32> {
    let mut hops = vec![u32::MAX; edges.len()];
    hops[source] = 0;
    let mut queue = VecDeque::from([source]);
    while let Some(node) = queue.pop_front() {
        for &other in &edges[node] {
            if hops[other] == u32::MAX {
                hops[other] = hops[node] + 1;
                queue.push_back(other);
            }
        }
    }
    hops
}

/// Turns the drawing so that it lies along the screen, and a grid stands upright.
fn straighten(points: &mut [Point], edges: &[Vec<usize>]) {
    let middle = Point::mean(points.iter().copied());
    let doubled =
        points.iter().map(|&at| Point::polar((at - middle).length().powi(2), 2.0 * (at - middle).angle()));
    let mut tilt = Point::mean(doubled).angle() / 2.0;
    let pairs =
        edges.iter().enumerate().flat_map(|(node, others)| others.iter().map(move |&other| (node, other)));
    let squareness =
        Point::mean(pairs.map(|(a, b)| Point::polar(1.0, 4.0 * ((points[a] - points[b]).angle() - tilt))));
    if squareness.length() > 0.5 {
        tilt += squareness.angle() / 4.0;
    }
    for at in points {
        *at = Point::polar((*at - middle).length(), (*at - middle).angle() - tilt);
    }
}
