//! Gives the DC enough links that one plan is sure to hold: every RU served at its own switch.

use std::cmp::Reverse;

use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use super::{Drawn, draw_metres};
use crate::random::Random;
use crate::scenario::{Kind, Link, Physics, Profile};

/// The backhaul's time on a pool's own link, behind the largest cluster's fronthaul, rounded up.
const AT_THE_POOL_US: f64 = 100.0;

/// Adds DC links, at switches whose backhaul would overload a link or come late, until none does.
pub(super) fn relieve(
    trunks: &[Drawn<(usize, usize)>],
    cluster_sizes: &[usize],
    dc_links: &mut Vec<Drawn<usize>>,
    random: &mut Random,
) {
    let shortest = (Link::usual_km(Kind::Dc, Kind::Switch).0 * 1000.0) as u32;
    while let Some(switch) = troubled_switch(trunks, cluster_sizes, dc_links) {
        match dc_links.iter_mut().find(|(linked, _)| *linked == switch) {
            // Its backhaul passes its own DC link by; none is shorter than this.
            Some((_, metres)) => *metres = shortest,
            None => dc_links.push((switch, draw_metres(random, Kind::Dc, Kind::Switch))),
        }
    }
}

/// A switch that needs a DC link of its own. Where routes tie, every one of them is charged.
fn troubled_switch(
    trunks: &[Drawn<(usize, usize)>],
    cluster_sizes: &[usize],
    dc_links: &[Drawn<usize>],
) -> Option<usize> {
    let (physics, service) = (Physics::PAPER, Profile::PAPER.backhaul);
    let dc = cluster_sizes.len();
    let to_dc = dc_links.iter().map(|&(switch, metres)| ((switch, dc), metres));
    let graph: UnGraph<(), u32, usize> =
        UnGraph::from_edges(trunks.iter().copied().chain(to_dc).map(|((a, b), metres)| (a, b, metres)));
    let found = dijkstra(&graph, NodeIndex::new(dc), None, |edge| *edge.weight());
    let distance: Vec<u32> = graph.node_indices().map(|node| found[&node]).collect();
    let steps = |switch: usize| {
        let edges = graph.edges(NodeIndex::new(switch)).map(|edge| (edge.target().index(), *edge.weight()));
        let distance = &distance;
        edges.filter(move |&(next, metres)| distance[next] + metres == distance[switch])
    };
    let gbps = |next| Link::usual_gbps(Kind::Switch, if next == dc { Kind::Dc } else { Kind::Switch });

    let mut farthest_first: Vec<usize> = (0..dc).collect();
    farthest_first.sort_by_key(|&switch| Reverse(distance[switch]));
    let mut flows: Vec<f64> = cluster_sizes.iter().map(|&size| size as f64).chain([0.0]).collect();
    for &switch in &farthest_first {
        for (next, _) in steps(switch) {
            if flows[switch] * service.up.gbps > gbps(next) {
                let feeders = (0..dc).filter(|&other| steps(other).any(|(next, _)| next == switch));
                let busiest = feeders.max_by(|&a, &b| flows[a].total_cmp(&flows[b]));
                return if next == dc { busiest } else { Some(switch) };
            }
            flows[next] += flows[switch];
        }
    }
    let mut latency_us = vec![AT_THE_POOL_US; dc + 1];
    farthest_first.into_iter().rev().find(|&switch| {
        for (next, metres) in steps(switch) {
            let link = Link::new("", "", f64::from(metres) / 1000.0, gbps(next));
            let frames = flows[switch] * f64::from(service.up.frames);
            let hop_us = physics.flight_us(&link) + physics.switch_us + physics.sending_us(frames, link.gbps);
            latency_us[switch] = latency_us[switch].max(latency_us[next] + hop_us);
        }
        cluster_sizes[switch] > 0 && latency_us[switch] > service.limit_us
    })
}
