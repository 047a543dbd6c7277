//! Bounds that need no search, and hold for a network of any size.

use super::board::Board;
use super::costs::Cost;
use super::model::{Class, Model};
use crate::network::ClusterId;
use crate::scenario::{Direction, Section};

pub(super) fn prove_first_bounds(model: &Model, board: &Board) {
    match pools_for_load(model) {
        Some(pools)
            if model.clusters.iter().all(|cluster| !cluster.sites.is_empty()) && dc_links_suffice(model) =>
        {
            board.prove_pools(pools);
            board.prove_cost(cost_of_load(model, pools));
            board.prove_latency_floor(least_latency_us(model));
        }
        _ => board.prove_infeasible(),
    }
}

/// How many of the largest pools it takes to hold the whole load.
fn pools_for_load(model: &Model) -> Option<usize> {
    let mut rooms: Vec<f64> = model.usable_pools().map(|pool| model.room[pool]).collect();
    rooms.sort_by(|a, b| b.total_cmp(a));
    let mut held = 0.0;
    let last = rooms.iter().position(|room| {
        held += room;
        held >= model.total_load
    })?;
    Some(last + 1)
}

/// The least that `pools` or more pools cost, if they hold the whole load. The pools with the most
/// capacity for their cost are taken first, and the last in part.
fn cost_of_load(model: &Model, pools: usize) -> Cost {
    let costs = &model.costs;
    let (mut left, mut paid) = (model.total_load, 0.0);
    for pool in model.pools_by_value() {
        let share = (left / model.useful_room(pool)).clamp(0.0, 1.0);
        paid += share * costs.scaled(costs.of(pool));
        left -= model.useful_room(pool);
    }
    costs.round_up(paid).max(costs.cheapest_of(pools))
}

fn dc_links_suffice(model: &Model) -> bool {
    let network = &model.network;
    let rate: f64 = network.dc_arcs().map(|arc| model.arc_data[arc.index()].most_gbps).sum();
    Direction::ALL.into_iter().all(|direction| {
        let groups = network.rus.indices().map(|ru| &model.groups[model.group_of(ru, direction)]);
        groups.map(|group| group.kind(Section::Backhaul).gbps).sum::<f64>() <= rate
    })
}

/// Each cluster at its best site with the network to itself, and the queueing into the DC.
fn least_latency_us(model: &Model) -> f64 {
    let nearest_us =
        model.least_to_dc_us.each_ref().map(|least| least.iter().copied().fold(f64::MAX, f64::min));
    let alone_us = model.clusters.iter_enumerated().map(|(id, cluster)| {
        if cluster.has_all_sites {
            return cluster.sites.iter().map(|site| model.least_us(id, site)).fold(f64::MAX, f64::min);
        }
        least_access_us(model, id) + model.onward_us(id, |direction| nearest_us[direction as usize])
    });
    alone_us.sum::<f64>() + least_dc_queueing_us(model)
}

/// What the cluster's fronthaul takes on its RUs' own links.
fn least_access_us(model: &Model, cluster: ClusterId) -> f64 {
    let network = &model.network;
    let flows =
        network.clusters[cluster].rus.iter().flat_map(|&ru| Direction::ALL.map(|direction| (ru, direction)));
    let each_us = flows.map(|(ru, direction)| {
        let frames = model.groups[model.group_of(ru, direction)].kind(Section::Fronthaul).class.frames;
        let arcs = network.nodes[network.rus[ru].node]
            .arcs
            .iter()
            .map(|&arc| direction.orient(arc, arc.reversed()).0);
        arcs.map(|arc| model.arc_data[arc.index()].alone_us(frames)).fold(f64::MAX, f64::min)
    });
    each_us.sum()
}

/// Any two uplink backhaul flows on one arc wait at least the smaller burst between them, and both
/// bursts if they have one priority. The least total comes of spreading them evenly over the arcs.
fn least_dc_queueing_us(model: &Model) -> f64 {
    let network = &model.network;
    let arcs: Vec<_> = network.dc_arcs().collect();
    let queue_us =
        arcs.iter().map(|arc| model.arc_data[arc.reversed().index()].queue_us).fold(f64::MAX, f64::min);
    let uplinks = model.groups.iter().filter(|group| group.direction == Direction::Up);
    let classes: Vec<_> = uplinks.map(|group| group.kind(Section::Backhaul).class).collect();
    let frames = Class::smallest_burst(classes.iter().copied());
    let pair_frames =
        if classes.iter().all(|class| class.rank == classes[0].rank) { 2.0 * frames } else { frames };
    let flows = network.rus.len() as f64;
    let pairs = (flows * (flows / arcs.len() as f64 - 1.0) / 2.0).max(0.0);
    queue_us * pair_frames * pairs
}
