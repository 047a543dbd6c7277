//! The shortest straight links that make one network of its parts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::super::geo::{Nearest, Spot};

/// Prim's tree over the parts, as pairs of nodes with their km. `parts` gives each switch's part. A part
/// with no place is left out.
pub(super) fn bridges(parts: &[Option<usize>], spots: &[Option<Spot>]) -> Vec<([usize; 2], f64)> {
    let placed = || (0..parts.len()).filter_map(|node| Some((node, parts[node]?, spots[node]?)));
    let mut members = vec![Vec::new(); parts.len()];
    placed().for_each(|(node, part, spot)| members[part].push((node, spot)));
    let mut next = members.iter().position(|members| !members.is_empty());
    let mut outside: Nearest =
        placed().filter(|(_, part, _)| Some(*part) != next).map(|(node, _, spot)| (node, spot)).collect();
    let (mut bridges, mut queue) = (Vec::new(), BinaryHeap::new());
    let nearest = |outside: &Nearest, node: usize| {
        let (other, km) = outside.around(spots[node]?).next()?;
        Some(Reverse((km.to_bits(), node, other)))
    };
    while let Some(part) = next.take() {
        let inside = std::mem::take(&mut members[part]);
        inside.iter().filter(|_| !bridges.is_empty()).for_each(|(node, spot)| outside.remove(*node, *spot));
        queue.extend(inside.iter().filter_map(|(node, _)| nearest(&outside, *node)));
        while next.is_none()
            && let Some(Reverse((km, node, other))) = queue.pop()
        {
            next = parts[other].filter(|part| !members[*part].is_empty());
            if next.is_some() {
                bridges.push(([node, other], f64::from_bits(km)));
                queue.push(Reverse((km, node, other)));
            } else {
                // Its nearest has come inside since.
                queue.extend(nearest(&outside, node));
            }
        }
    }
    bridges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_bridges_are_as_short_as_those_that_trying_every_pair_finds() {
        for seed in 0..20 {
            let mut random = Random::new(seed);
            let spots: Vec<_> =
                (0..40).map(|_| Some(Spot::Grid { east: random.unit(), north: random.unit() })).collect();
            let mut parts: Vec<_> = (0..40).map(|node| Some(node % 7)).collect();
            let found: f64 = bridges(&parts, &spots).iter().map(|(_, km)| km).sum();
            let mut least = 0.0;
            for _ in 1..7 {
                let pairs =
                    (0..40).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|(a, b)| parts[*a] != parts[*b]);
                let lengths = pairs
                    .map(|(a, b)| (spots[a].unwrap().km_to(spots[b].unwrap()).unwrap(), parts[a], parts[b]));
                let (km, kept, gone) = lengths.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
                parts.iter_mut().filter(|part| **part == gone).for_each(|part| *part = kept);
                least += km;
            }
            assert!((found - least).abs() < 1e-9, "seed {seed}");
        }
    }
}
