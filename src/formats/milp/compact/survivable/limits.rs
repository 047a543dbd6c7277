//! The rows that keep every capacity, rate and latency limit in one state of the network.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::way::{Choices, State};
use crate::formats::milp::compact::matrix::{Capped, Matrix, Sum, Variable};
use crate::formats::milp::compact::port::Class;
use crate::formats::milp::program::Bound::AtMost;
use crate::formats::milp::program::{Domain, name};
use crate::network::{ArcId, PoolId, SLACK};
use crate::plan::waits_for;
use crate::scenario::Section;

/// The flows of one class on an arc.
struct Lane {
    class: Class,
    count: Variable,
    most: f64,
}

/// `open` has each pool's variable. With nothing failed, the waits are also charged to the objective.
pub(super) fn keep_limits(
    matrix: &mut Matrix,
    state: State,
    flows: &[Choices],
    open: &IndexVec<PoolId, Variable>,
) {
    limit_loads(matrix, state, flows, open);
    let lanes = count_flows(matrix, state, flows);
    let mut blocking = BTreeMap::new();
    for flow in flows {
        let own = class_of(flow);
        let most_us = |arc: ArcId| state.arc(arc).sending_us(most_frames(state, arc, &lanes[arc], own));
        let slowest_us = (flow.ways.iter())
            .map(|way| {
                flow.alone_us(state, &way.route) + way.route.iter().map(|&arc| most_us(arc)).sum::<f64>()
            })
            .fold(0.0, f64::max);
        if state.outage.is_some() && slowest_us <= flow.service.limit_us {
            continue;
        }
        let mut latency: Sum =
            flow.ways.iter().map(|way| (way.variable, flow.alone_us(state, &way.route))).collect();
        for (arc, passes) in by_arc(flow).into_iter().filter(|&(arc, _)| most_us(arc) > 0.0) {
            let frame_us = state.arc(arc).frame_us;
            let ahead = lanes[arc].iter().map(|lane| (lane.count, own.wait_for(lane.class) * frame_us));
            let blocked = *(blocking.entry((arc, own.priority.to_bits())))
                .or_insert_with(|| largest_lower_burst(matrix, state, arc, &lanes[arc], flow));
            // The count holds the flow's own burst, which it does not wait for.
            let own_us = own.frames * frame_us;
            let queue = Capped {
                sum: ahead.chain(blocked.map(|it| (it, frame_us))).collect(),
                most: most_us(arc) + own_us,
            };
            let cost = if state.outage.is_none() { 1.0 } else { 0.0 };
            let wait =
                matrix.column(name!("wait_f#_a#_e#", state.index, flow.index(), arc), Domain::Real, cost);
            let switch = passes.into_iter().map(|way| (way, queue.most - own_us));
            let terms = queue.sum.into_iter().chain(switch).chain([(wait, -1.0)]);
            matrix.row(name!("waits_f#_a#_e#", state.index, flow.index(), arc), terms, AtMost(queue.most));
            latency.push((wait, 1.0));
        }
        if slowest_us > flow.service.limit_us {
            matrix.row(
                name!("limit_f#_a#", state.index, flow.index()),
                latency,
                AtMost(flow.service.limit_us),
            );
        }
    }
}

fn class_of(flow: &Choices) -> Class {
    Class::new(&flow.service, flow.direction, false)
}

fn by_arc(flow: &Choices) -> BTreeMap<ArcId, Vec<Variable>> {
    let mut ways = BTreeMap::<_, Vec<_>>::new();
    for way in &flow.ways {
        way.route.iter().for_each(|&arc| ways.entry(arc).or_default().push(way.variable));
    }
    ways
}

/// Each demand's DU is where its fronthaul ends, and its CU where its backhaul does.
fn limit_loads(matrix: &mut Matrix, state: State, flows: &[Choices], open: &IndexVec<PoolId, Variable>) {
    let (mut loads, mut total) = (index_vec![Sum::new(); open.len()], 0.0);
    for flow in flows.iter().filter(|flow| flow.section != Section::Midhaul) {
        let profile = state.network.profile_of(flow.ru);
        let load = if flow.section == Section::Fronthaul { profile.du_load } else { profile.cu_load };
        flow.ways.iter().for_each(|way| loads[way.pools[0]].push((way.variable, load)));
        total += load;
    }
    for (pool, terms) in IndexVec::<PoolId, Sum>::into_iter_enumerated(loads) {
        let held = (open[pool], -state.network.pools[pool].capacity.min(total));
        matrix.row(name!("capacity_f#_v#", state.index, pool), terms.into_iter().chain([held]), AtMost(0.0));
    }
}

/// Counts each class's flows on each arc, and keeps them within its rate.
fn count_flows(matrix: &mut Matrix, state: State, flows: &[Choices]) -> IndexVec<ArcId, Vec<Lane>> {
    let mut offered: IndexVec<ArcId, Vec<(Class, Sum, f64)>> =
        index_vec![Vec::new(); state.network.arcs.len()];
    for flow in flows {
        for (arc, ways) in by_arc(flow) {
            let (classes, class) = (&mut offered[arc], class_of(flow));
            let at = classes.iter().position(|other| other.0 == class).unwrap_or_else(|| {
                classes.push((class, Sum::new(), 0.0));
                classes.len() - 1
            });
            classes[at].1.extend(ways.into_iter().map(|way| (way, 1.0)));
            classes[at].2 += 1.0;
        }
    }
    let lanes_of = |(arc, classes): (ArcId, Vec<(Class, Sum, f64)>)| {
        let lane = |(index, (class, ways, most)): (usize, (Class, Sum, f64))| {
            let names =
                ["n_f#_e#_q#", "count_f#_e#_q#"].map(|pattern| name!(pattern, state.index, arc, index));
            Lane { class, count: matrix.define(names, Domain::RealUpTo(most), 0.0, ways), most }
        };
        let lanes: Vec<Lane> = classes.into_iter().enumerate().map(lane).collect();
        let gbps = state.arc(arc).gbps;
        if lanes.iter().map(|lane| lane.most * lane.class.gbps).sum::<f64>() > gbps {
            let terms = lanes.iter().map(|lane| (lane.count, lane.class.gbps));
            matrix.row(name!("rate_f#_e#", state.index, arc), terms, AtMost(gbps));
        }
        lanes
    };
    offered.into_iter_enumerated().map(lanes_of).collect()
}

/// No flow of class `own` waits for more frames than this. The link's rate caps its traffic.
fn most_frames(state: State, arc: ArcId, lanes: &[Lane], own: Class) -> f64 {
    if !state.network.leaves_switch(arc) {
        return 0.0;
    }
    let (ahead, lower): (Vec<&Lane>, Vec<&Lane>) =
        lanes.iter().partition(|lane| waits_for(own.priority, lane.class.priority));
    let offered: f64 = ahead.iter().map(|lane| lane.most * lane.class.frames).sum();
    let densest = ahead.iter().map(|lane| lane.class.frames / lane.class.gbps).fold(0.0, f64::max);
    let blocking = lower.iter().map(|lane| lane.class.frames).fold(0.0, f64::max);
    offered.min(densest * (state.arc(arc).gbps + SLACK)) - own.frames + blocking
}

/// A variable no less than the frames of any burst on the arc that `flow` does not wait for in turn.
fn largest_lower_burst(
    matrix: &mut Matrix,
    state: State,
    arc: ArcId,
    lanes: &[Lane],
    flow: &Choices,
) -> Option<Variable> {
    let is_lower = |lane: &Lane| !waits_for(flow.service.priority, lane.class.priority);
    let most = lanes.iter().filter(|lane| is_lower(lane)).map(|lane| lane.class.frames).reduce(f64::max)?;
    let largest =
        matrix.column(name!("block_f#_e#_a#", state.index, arc, flow.index()), Domain::RealUpTo(most), 0.0);
    for (index, lane) in lanes.iter().enumerate().filter(|(_, lane)| is_lower(lane)) {
        let [there, any, blocks] = ["there_f#_e#_a#_q#", "any_f#_e#_a#_q#", "blocks_f#_e#_a#_q#"]
            .map(|pattern| name!(pattern, state.index, arc, flow.index(), index));
        let is_there = matrix.column(there, Domain::Binary, 0.0);
        matrix.row(any, [(lane.count, 1.0), (is_there, -lane.most)], AtMost(0.0));
        matrix.row(blocks, [(is_there, lane.class.frames), (largest, -1.0)], AtMost(0.0));
    }
    Some(largest)
}
