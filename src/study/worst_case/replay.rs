//! Sends a list of bursts through real switches, frame by frame. It knows nothing of the bound.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;

use crate::network::{ArcId, Network};
use crate::plan::Flow;
use crate::random::Random;

/// How far a nudge moves a burst, and the share by which it changes a link's rate: enough to break any tie.
const NUDGE_US: f64 = 1e-7;
const RATE_NUDGE: f64 = 1e-9;

/// One burst of the flow at this position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Burst {
    pub flow: usize,
    pub at_us: f64,
}

/// One frame at one port.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sent {
    /// A position in the schedule.
    pub burst: usize,
    pub hop: usize,
    pub ready_us: f64,
    pub start_us: f64,
    pub end_us: f64,
}

struct Port {
    arc: ArcId,
    frame_us: f64,
    /// By rank, the highest priority first.
    queues: Vec<VecDeque<Waiting>>,
    /// Whether it is to choose a frame at some moment to come.
    is_due: bool,
}

#[derive(Clone, Copy)]
struct Waiting {
    burst: u32,
    hop: u32,
    ready_us: f64,
}

/// At one instant frames join their queues, in the schedule's order, before any port chooses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Joins { burst: u32, hop: u32 },
    Chooses { port: u32 },
}

pub(super) struct Replay<'a> {
    network: &'a Network,
    pub flows: Vec<&'a Flow>,
    ranks: Vec<usize>,
    /// Positions in `ports`.
    routes: Vec<Vec<u32>>,
    ports: Vec<Port>,
    /// How many times a frame has been sent, in all runs.
    pub work: u64,
}

impl<'a> Replay<'a> {
    pub fn new(network: &'a Network, flows: Vec<&'a Flow>) -> Self {
        let mut priorities: Vec<f64> = flows.iter().map(|flow| flow.priority).collect();
        priorities.sort_by(|a, b| b.total_cmp(a));
        priorities.dedup();
        let (mut ports, mut known) = (Vec::new(), FxHashMap::default());
        let mut port_of = |arc: ArcId| {
            *known.entry(arc).or_insert_with(|| {
                let queues = vec![VecDeque::new(); priorities.len()];
                ports.push(Port { arc, frame_us: 0.0, queues, is_due: false });
                ports.len() as u32 - 1
            })
        };
        let routes =
            flows.iter().map(|flow| flow.hops.iter().map(|hop| port_of(hop.arc)).collect()).collect();
        let ranks = flows.iter().map(|flow| priorities.partition_point(|&it| it > flow.priority)).collect();
        Self { network, flows, ranks, routes, ports, work: 0 }
    }

    /// Each burst's latency. `watch` sees each frame as it is sent. No burst may be sent before time 0.
    pub fn run(&mut self, schedule: &[Burst], watch: impl FnMut(Sent)) -> Vec<f64> {
        self.run_nudged(schedule, 0.0, watch)
    }

    /// The same, with each burst and link a hair off. Between them, nudges of 1 and -1 break each tie both ways.
    pub fn run_nudged(&mut self, schedule: &[Burst], nudge: f64, mut watch: impl FnMut(Sent)) -> Vec<f64> {
        let mut random = Random::new(0);
        for port in &mut self.ports {
            let faster = nudge * random.between(-RATE_NUDGE, RATE_NUDGE);
            port.frame_us = self.network.arcs[port.arc].frame_us * (1.0 + faster);
        }
        // The bits of a float that is not negative sort as the float does.
        let at = |us: f64, event| Reverse((us.to_bits(), event));
        let mut events = BinaryHeap::new();
        for (burst, sent) in (0..).zip(schedule) {
            let late_us = nudge.abs() * NUDGE_US + nudge * random.between(-NUDGE_US, NUDGE_US);
            events.push(at(sent.at_us + late_us, Event::Joins { burst, hop: 0 }));
        }
        let mut latencies = vec![0.0; schedule.len()];
        while let Some(Reverse((bits, event))) = events.pop() {
            let now = f64::from_bits(bits);
            match event {
                Event::Joins { burst, hop } => {
                    let flow = schedule[burst as usize].flow;
                    let id = self.routes[flow][hop as usize];
                    let frames = if hop == 0 { self.flows[flow].traffic.frames as usize } else { 1 };
                    let port = &mut self.ports[id as usize];
                    let frame = Waiting { burst, hop, ready_us: now };
                    port.queues[self.ranks[flow]].extend(std::iter::repeat_n(frame, frames));
                    if !std::mem::replace(&mut port.is_due, true) {
                        events.push(at(now, Event::Chooses { port: id }));
                    }
                }
                Event::Chooses { port } => {
                    let port = &mut self.ports[port as usize];
                    let next = port.queues.iter_mut().find_map(VecDeque::pop_front);
                    port.is_due = next.is_some();
                    let Some(Waiting { burst, hop, ready_us }) = next else { continue };
                    let (end_us, sent) = (now + port.frame_us, schedule[burst as usize]);
                    self.work += 1;
                    events.push(at(end_us, event));
                    watch(Sent { burst: burst as usize, hop: hop as usize, ready_us, start_us: now, end_us });
                    let hops = &self.flows[sent.flow].hops[hop as usize..];
                    let arrival_us = end_us + hops[0].propagation_us;
                    match hops.get(1) {
                        Some(next) => {
                            events.push(at(
                                arrival_us + next.switching_us,
                                Event::Joins { burst, hop: hop + 1 },
                            ));
                        }
                        None => latencies[burst as usize] = arrival_us - sent.at_us,
                    }
                }
            }
        }
        latencies
    }
}
