//! The queues that the items share, with a slot for each class of flow in each.

use std::collections::BTreeMap;
use std::ops::Range;

use super::items::Items;
use crate::network::ArcId;
use crate::solver::model::{Class, Model};

/// Arcs that carry the same streams, and so have the same queue.
pub(super) struct Port {
    pub arcs: Vec<ArcId>,
    pub queue_us: f64,
    /// Lowest rank first.
    pub slots: Range<usize>,
}

pub(super) struct Ports {
    pub all: Vec<Port>,
    /// The class of each slot, and its port.
    pub slots: Vec<(Class, usize)>,
    /// For each item, the flows that one of it puts in each slot.
    pub flows: Vec<Vec<(usize, f64)>>,
}

impl Ports {
    pub fn new(model: &Model, items: &Items) -> Self {
        let mut users: BTreeMap<ArcId, Vec<(usize, usize)>> = BTreeMap::new();
        for (index, item) in items.all.iter().enumerate() {
            for (part, stream) in item.streams.iter().enumerate() {
                for &arc in stream.arcs.iter().filter(|arc| model.arc_data[arc.index()].queue_us > 0.0) {
                    users.entry(arc).or_default().push((index, part));
                }
            }
        }
        let mut chains: BTreeMap<_, Vec<ArcId>> = BTreeMap::new();
        users.into_iter().for_each(|(arc, users)| chains.entry(users).or_default().push(arc));

        let mut ports = Self { all: Vec::new(), slots: Vec::new(), flows: vec![Vec::new(); items.all.len()] };
        for (mut users, arcs) in chains {
            let stream = |&(item, part): &(usize, usize)| &items.all[item].streams[part];
            users.sort_by_key(|user| (stream(user).class.rank, stream(user).class.frames as u64, user.0));
            let first = ports.slots.len();
            for peers in users.chunk_by(|a, b| stream(a).class == stream(b).class) {
                for own in peers.chunk_by(|a, b| a.0 == b.0) {
                    let flows = own.iter().map(|user| stream(user).flows).sum();
                    ports.flows[own[0].0].push((ports.slots.len(), flows));
                }
                ports.slots.push((stream(&peers[0]).class, ports.all.len()));
            }
            let queue_us = arcs.iter().map(|arc| model.arc_data[arc.index()].queue_us).sum();
            ports.all.push(Port { arcs, queue_us, slots: first..ports.slots.len() });
        }
        ports
    }

    pub fn class(&self, slot: usize) -> Class {
        self.slots[slot].0
    }

    /// The flows in each slot, at these counts.
    pub fn fill(&self, counts: &[f64], flows: &mut Vec<f64>) {
        flows.clear();
        flows.resize(self.slots.len(), 0.0);
        for (own, &count) in self.flows.iter().zip(counts).filter(|&(_, &count)| count > 0.0) {
            own.iter().for_each(|&(slot, each)| flows[slot] += count * each);
        }
    }

    /// For each slot, the frames of the largest burst of lower priority among `flows`.
    pub fn blockers(&self, flows: &[f64], blockers: &mut Vec<f64>) {
        blockers.clear();
        for port in &self.all {
            let (mut rank, mut below, mut largest) = (0, 0.0, 0.0);
            for slot in port.slots.clone() {
                let class = self.class(slot);
                if class.rank > rank {
                    (rank, below) = (class.rank, largest);
                }
                if flows[slot] > 0.0 && class.frames > largest {
                    largest = class.frames;
                }
                blockers.push(below);
            }
        }
    }

    /// The summed waiting of `flows`. Also sets what one more flow in each slot would add, leaving out
    /// the blocking that it causes.
    pub fn waiting_us(&self, flows: &[f64], blockers: &[f64], added_us: &mut Vec<f64>) -> f64 {
        added_us.clear();
        let mut total_us = 0.0;
        for port in &self.all {
            let first = added_us.len();
            added_us.resize(first + port.slots.len(), 0.0);
            for other in port.slots.clone().filter(|&other| flows[other] > 0.0) {
                for slot in port.slots.clone() {
                    added_us[slot] += flows[other] * self.class(slot).mutual_wait(self.class(other));
                }
            }
            for slot in port.slots.clone() {
                let each = added_us[slot] / 2.0 - self.class(slot).frames + blockers[slot];
                total_us += port.queue_us * flows[slot] * each;
                added_us[slot] = port.queue_us * (added_us[slot] + blockers[slot]);
            }
        }
        total_us
    }
}
