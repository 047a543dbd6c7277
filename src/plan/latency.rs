//! Each flow's worst-case latency, link by link and term by term.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::network::{Arc, ArcId, Network, RuId};
use crate::scenario::{Direction, Section, Traffic};

/// What one arc adds to a flow's latency.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hop {
    pub arc: ArcId,
    /// The time of flight, with the link's `extra_us`.
    pub propagation_us: f64,
    pub switching_us: f64,
    /// Sending the flow's own burst.
    pub burst_us: f64,
    /// Waiting for the bursts of all other flows of equal or higher priority.
    pub queue_us: f64,
    /// Waiting for the largest burst of lower priority.
    pub blocking_us: f64,
}

impl Hop {
    pub fn total_us(&self) -> f64 {
        self.propagation_us + self.switching_us + self.burst_us + self.queue_us + self.blocking_us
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
            burst_us: network.arcs[arc].sending_us(traffic.frames.into()),
            queue_us: 0.0,
            blocking_us: 0.0,
        };
        Self {
            ru,
            section,
            direction,
            traffic,
            priority: service.priority,
            limit_us: service.limit_us,
            hops: route.iter().map(hop).collect(),
        }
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
    struct Rival {
        flow: usize,
        hop: usize,
        priority: f64,
        frames: u64,
    }
    // Explanations call this for each cluster and pool, so its cost must not grow with the network.
    let mut rivals = FxHashMap::<ArcId, Vec<Rival>>::default();
    for (index, flow) in flows.iter().enumerate() {
        for (hop, Hop { arc, .. }) in flow.hops.iter().enumerate() {
            if network.leaves_switch(*arc) {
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
