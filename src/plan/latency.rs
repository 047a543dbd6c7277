//! Each flow's latency, link by link and term by term.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::guarantee::{Analysis, Source, Stop, Wait};
use crate::network::{Arc, ArcId, Network, RuId};
use crate::scenario::{Direction, Section, Traffic};

/// What one arc adds to a flow's latency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hop {
    pub arc: ArcId,
    /// The time of flight, with the link's `extra_us`.
    pub propagation_us: f64,
    pub switching_us: f64,
    /// Sending the flow's own burst. Frame by frame, that is one frame, and the rest as far as this arc is
    /// slower than all before it.
    pub burst_us: f64,
    /// Waiting for other flows of equal or higher priority.
    pub queue_us: f64,
    /// Waiting for the largest burst of lower priority, or frame by frame, for one frame of it.
    pub blocking_us: f64,
}

impl Hop {
    pub fn total_us(&self) -> f64 {
        self.alone_us() + self.queue_us + self.blocking_us
    }

    pub fn alone_us(&self) -> f64 {
        self.propagation_us + self.switching_us + self.burst_us
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Flow {
    pub ru: RuId,
    pub section: Section,
    pub direction: Direction,
    pub traffic: Traffic,
    pub priority: f64,
    pub limit_us: f64,
    pub hops: Vec<Hop>,
}

impl Flow {
    /// The flow along `route`, with the network to itself.
    pub fn alone(
        network: &Network,
        ru: RuId,
        section: Section,
        direction: Direction,
        route: &[ArcId],
    ) -> Self {
        let service = network.profile_of(ru).service(section);
        let traffic = service.traffic(direction);
        let hop = |&arc: &ArcId| Hop {
            arc,
            propagation_us: network.arcs[arc].flight_us,
            switching_us: network.arcs[arc].switching_us,
            burst_us: 0.0,
            queue_us: 0.0,
            blocking_us: 0.0,
        };
        let mut flow = Self {
            ru,
            section,
            direction,
            traffic,
            priority: service.priority,
            limit_us: service.limit_us,
            hops: route.iter().map(hop).collect(),
        };
        flow.time_own_burst(network, |arc| network.arcs[arc]);
        flow
    }

    fn time_own_burst(&mut self, network: &Network, running: impl Fn(ArcId) -> Arc) {
        let (frames, mut slowest_us) = (f64::from(self.traffic.frames), 0.0_f64);
        for hop in &mut self.hops {
            let arc = running(hop.arc);
            hop.burst_us = match network.is_guaranteed() {
                true => arc.frame_us + (frames - 1.0) * (arc.frame_us - slowest_us).max(0.0),
                false => arc.sending_us(frames),
            };
            slowest_us = slowest_us.max(arc.frame_us);
        }
    }

    /// The least time between two of its bursts.
    pub fn period_us(&self, network: &Network) -> f64 {
        network.physics.sending_us(self.traffic.frames.into(), self.traffic.gbps)
    }

    pub fn route(&self) -> Vec<ArcId> {
        self.hops.iter().map(|hop| hop.arc).collect()
    }

    pub fn latency_us(&self) -> f64 {
        self.hops.iter().map(Hop::total_us).sum()
    }
}

/// Whether a flow of priority `own` queues behind a rival's burst. Of the other rivals, only the
/// largest burst blocks it.
pub(crate) fn waits_for(own: f64, rival: f64) -> bool {
    rival >= own
}

/// Fills in what the flows cost each other where they meet.
pub(crate) fn add_queueing(network: &Network, flows: &mut [Flow]) {
    add_queueing_on(network, flows, |arc| network.arcs[arc]);
}

/// The same, with each arc as `running` says that it runs.
pub(crate) fn add_queueing_on(network: &Network, flows: &mut [Flow], running: impl Fn(ArcId) -> Arc) {
    update_queueing(network, flows, running, |_| true);
}

/// The same, but only on the arcs that are `changed`. Every flow on those must be among `flows`, and under
/// the guarantee, every flow that meets one of these.
pub(super) fn update_queueing(
    network: &Network,
    flows: &mut [Flow],
    running: impl Fn(ArcId) -> Arc,
    changed: impl Fn(ArcId) -> bool,
) {
    match network.is_guaranteed() {
        true => queue_frames(Analysis::default(), network, flows, running, changed),
        false => queue_bursts(network, flows, running, changed),
    }
}

/// The waits that the guarantee allows for.
pub(crate) fn queue_frames(
    mut analysis: Analysis,
    network: &Network,
    flows: &mut [Flow],
    running: impl Fn(ArcId) -> Arc,
    changed: impl Fn(ArcId) -> bool,
) {
    flows.iter_mut().for_each(|flow| flow.time_own_burst(network, &running));
    let stop = |&Hop { arc, queue_us, blocking_us, .. }: &Hop| Stop {
        arc,
        frame_us: running(arc).frame_us,
        known: (!changed(arc)).then_some(Wait { queue_us, blocking_us }),
    };
    let add = |flow: &Flow| {
        let (frames, period_us) = (flow.traffic.frames.into(), flow.period_us(network));
        analysis.add(Source { frames, period_us, priority: flow.priority }, 1.0, flow.hops.iter().map(stop))
    };
    let ends: Vec<_> = flows.iter().map(add).collect();
    analysis.settle();
    for (flow, end) in flows.iter_mut().zip(ends) {
        for (hop, wait) in flow.hops.iter_mut().rev().zip(analysis.waits_back_from(end)) {
            (hop.queue_us, hop.blocking_us) = (wait.queue_us, wait.blocking_us);
        }
        flow.hops.last_mut().into_iter().for_each(|last| last.burst_us -= analysis.overlap_us(end));
    }
}

/// The waits of the paper's formula.
fn queue_bursts(
    network: &Network,
    flows: &mut [Flow],
    running: impl Fn(ArcId) -> Arc,
    changed: impl Fn(ArcId) -> bool,
) {
    struct Rival {
        flow: usize,
        hop: usize,
        priority: f64,
        frames: u64,
    }
    flows.iter_mut().for_each(|flow| flow.time_own_burst(network, &running));
    // Explanations call this for each cluster and pool, so its cost must not grow with the network.
    let mut rivals = FxHashMap::<ArcId, Vec<Rival>>::default();
    for (index, flow) in flows.iter().enumerate() {
        for (hop, Hop { arc, .. }) in flow.hops.iter().enumerate() {
            if network.leaves_switch(*arc) && changed(*arc) {
                let (priority, frames) = (flow.priority, flow.traffic.frames.into());
                rivals.entry(*arc).or_default().push(Rival { flow: index, hop, priority, frames });
            }
        }
    }
    for (arc, mut sharing) in rivals {
        let arc = running(arc);
        sharing.sort_by(|a, b| a.priority.total_cmp(&b.priority));
        let mut equal_or_higher: u64 = sharing.iter().map(|rival| rival.frames).sum();
        let mut largest_lower = 0;
        for peers in sharing.chunk_by(|a, b| waits_for(b.priority, a.priority)) {
            for rival in peers {
                let hop = &mut flows[rival.flow].hops[rival.hop];
                hop.queue_us = arc.sending_us((equal_or_higher - rival.frames) as f64);
                hop.blocking_us = arc.sending_us(largest_lower as f64);
            }
            for rival in peers {
                equal_or_higher -= rival.frames;
                largest_lower = largest_lower.max(rival.frames);
            }
        }
    }
}
