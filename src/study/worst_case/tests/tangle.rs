//! Small rings that are hard on a bound: full links, mixed rates, periods and priorities, and flows that go round
//! either way, so that they depend on each other in a circle.

use super::super::replay::Burst;
use crate::network::{ArcId, Network, NodeId, RuId};
use crate::plan::guarantee::{Analysis, Term};
use crate::plan::{Flow, add_queueing, queue_frames};
use crate::random::Random;
use crate::scenario::{Direction, Kind, LatencyModel, Link, Node, Scenario, Section, Traffic};

pub(super) struct Tangle {
    pub network: Network,
    pub flows: Vec<Flow>,
}

/// The most switches, flows, and frames in a burst.
#[derive(Clone, Copy)]
pub(super) struct Size(pub usize, pub usize, pub usize);

impl Tangle {
    pub fn new(seed: u64, Size(switches, flows, frames): Size, rates: &[f64]) -> Self {
        let random = &mut Random::new(seed);
        let switches = 1 + random.below(switches);
        let network = ring(switches, random, rates);
        let classes = random.pick(&[1, 1, 2, 3]);
        let (hosts, one_way) = (1 + random.below(3 * switches), random.chance(0.5));
        let mut all: Vec<Flow> = Vec::new();
        for _ in 0..2 + random.below(flows - 1) {
            let host = random.below(hosts);
            let step = if one_way || random.chance(0.5) { 1 } else { switches - 1 };
            let mut nodes = vec![switches + host];
            nodes.extend((0..=random.below(switches)).map(|hops| (host + hops * step) % switches));
            nodes.push(nodes[nodes.len() - 1] + switches * (1 + random.below(3)));
            // Long bursts bunch the short and frequent ones.
            let frames = random.pick(&[1, 1 + frames / 8, frames / 3, frames]).max(1) as u32;
            let traffic = Traffic { gbps: random.pick(&[1.0, 1.0, 0.3, 3.0]), frames };
            let flow = Flow { priority: random.below(classes) as f64, ..along(&network, &nodes, traffic) };
            let twin = all.last().filter(|_| random.chance(0.15)).cloned();
            all.push(twin.unwrap_or(flow));
        }
        // Each flow's rate is cut or raised as far as the fullest link of its route asks.
        let mut loads = vec![0.0; network.arcs.len()];
        for (flow, hop) in all.iter().flat_map(|flow| flow.hops.iter().map(move |hop| (flow, hop))) {
            loads[hop.arc.index()] += flow.traffic.gbps / network.arcs[hop.arc].gbps;
        }
        let fill = random.pick(&[0.4, 0.7, 0.9, 0.99, 1.0]);
        for flow in &mut all {
            flow.traffic.gbps *=
                fill / flow.hops.iter().map(|hop| loads[hop.arc.index()]).fold(0.0, f64::max);
        }
        add_queueing(&network, &mut all);
        Self { network, flows: all }
    }

    /// On one switch, a long burst holds up a frequent flow, whose bunched frames then meet a third on a slow link.
    pub fn bunching() -> Self {
        let mut network = ring(1, &mut Random::new(0), &[1.0]);
        network.arcs.iter_mut().for_each(|arc| (arc.flight_us, arc.switching_us) = (0.0, 0.0));
        network
            .arcs
            .iter_mut()
            .filter(|arc| arc.to == 3)
            .for_each(|arc| (arc.gbps, arc.frame_us) = (0.5, 2.0));
        let flows = [([1, 0, 2], 6, 0.3), ([1, 0, 3], 1, 0.25), ([2, 0, 3], 1, 0.1)];
        let mut flows = flows.map(|(nodes, frames, gbps)| along(&network, &nodes, Traffic { gbps, frames }));
        add_queueing(&network, &mut flows);
        Self { network, flows: flows.into() }
    }

    /// Each flow's bound, with one term left out if so asked.
    pub fn bounds_us(&self, dropped: Option<Term>) -> Vec<f64> {
        let (mut analysis, mut flows) = (Analysis::default(), self.flows.clone());
        analysis.dropped = dropped;
        queue_frames(analysis, &self.network, &mut flows, |arc| self.network.arcs[arc], |_| true);
        flows.iter().map(Flow::latency_us).collect()
    }

    /// Most bursts follow the last as soon as they may, and many flows begin together.
    pub fn random_schedule(&self, random: &mut Random) -> Vec<Burst> {
        let (span_us, mut schedule) = (random.pick(&[0.01, 2.0, 10.0, 40.0]), Vec::new());
        for (flow, sender) in self.flows.iter().enumerate() {
            let (mut at_us, period_us) = (random.between(0.0, span_us), sender.period_us(&self.network));
            for _ in 0..random.below(8) {
                schedule.push(Burst { flow, at_us });
                at_us += period_us * if random.chance(0.8) { 1.0 } else { random.between(1.0, 2.0) };
            }
        }
        schedule
    }
}

fn along(network: &Network, nodes: &[usize], traffic: Traffic) -> Flow {
    let arc = |ends: &[usize]| {
        let mut arcs = network.nodes[NodeId::new(ends[0])].arcs.iter().copied();
        arcs.find(|&arc| network.arcs[arc].to == ends[1]).unwrap()
    };
    let route: Vec<ArcId> = nodes.windows(2).map(arc).collect();
    Flow { traffic, ..Flow::alone(network, RuId::new(0), Section::Fronthaul, Direction::Up, &route) }
}

/// The switches are nodes 0 to n - 1, and node i from n to 4n - 1 hangs on switch i mod n. A frame takes 1 µs at 1 Gb/s.
fn ring(switches: usize, random: &mut Random, rates: &[f64]) -> Network {
    let mut scenario = Scenario { latency_model: LatencyModel::Frames, ..Scenario::default() };
    (scenario.physics.frame_bytes, scenario.physics.switch_us) =
        (Some(125.0), Some(random.pick(&[0.0, 1.0])));
    for node in 0..4 * switches {
        let kind = match node - node.min(switches - 1) {
            0 => Kind::Switch,
            1 => Kind::Ru,
            _ => Kind::Dc,
        };
        scenario.nodes.push(Node::new(node.to_string(), kind));
        let other = if kind == Kind::Switch { (node + 1) % switches } else { node % switches };
        if kind != Kind::Switch || switches > 2 || other > node {
            let link =
                Link::new(node.to_string(), other.to_string(), random.pick(&[0.0, 0.2]), random.pick(rates));
            scenario.links.push(link);
        }
    }
    Network::new(&scenario).unwrap()
}
