//! Streams: flows that are alike and share a route, as the searches add and remove them.

use crate::network::{Arc, ArcId, Network, SLACK};
use crate::solver::tuning::LIMIT_ROUNDING;

/// The most that may stand against `limit`. It is a hair above what the checker allows, so that
/// rounding never hides a valid plan from a proof.
pub(in crate::solver) fn allowance(limit: f64) -> f64 {
    limit + SLACK + LIMIT_ROUNDING * limit
}

/// All that a queue needs to know of a flow. A higher rank is served first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(in crate::solver) struct Class {
    pub rank: u32,
    pub frames: f64,
}

impl Class {
    /// The frames of the smallest burst among these.
    pub fn smallest_burst(classes: impl IntoIterator<Item = Self>) -> f64 {
        classes.into_iter().map(|class| class.frames).fold(f64::MAX, f64::min)
    }

    /// The frames that two flows on one arc wait for each other, blocking aside.
    pub fn mutual_wait(self, other: Self) -> f64 {
        let ahead = |a: Self, b: Self| if a.rank >= b.rank { a.frames } else { 0.0 };
        ahead(self, other) + ahead(other, self)
    }
}

/// One section and direction of a profile.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct FlowKind {
    pub class: Class,
    pub gbps: f64,
    pub limit_us: f64,
}

/// An arc's constants.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct ArcData {
    /// Propagation and switching.
    pub fixed_us: f64,
    pub frame_us: f64,
    /// The least wait for each frame ahead: `frame_us`, or 0 where nothing queues or frames are `pipelined`.
    pub queue_us: f64,
    pub most_gbps: f64,
    /// No flow waits longer here while the rate is kept.
    pub longest_wait_us: f64,
    /// The arc touches an RU, so it carries one flow at most.
    pub private: bool,
    /// Each frame goes on as it comes in, so a burst's length is paid only on the slowest arc of its route.
    pub pipelined: bool,
}

impl ArcData {
    pub fn new(network: &Network, id: ArcId, arc: Arc, most_frames_per_gbps: f64) -> Self {
        let pipelined = network.is_guaranteed();
        let queue_us = if network.leaves_switch(id) && !pipelined { arc.frame_us } else { 0.0 };
        Self {
            fixed_us: arc.fixed_us(),
            frame_us: arc.frame_us,
            queue_us,
            most_gbps: allowance(arc.gbps),
            longest_wait_us: match pipelined {
                true => f64::INFINITY,
                false => queue_us * allowance(arc.gbps) * most_frames_per_gbps,
            },
            pipelined,
            private: network.ru_at(arc.from).or(network.ru_at(arc.to)).is_some(),
        }
    }

    /// The least that the arc adds to the latency of a burst.
    pub fn alone_us(&self, frames: f64) -> f64 {
        self.fixed_us + if self.pipelined { self.frame_us } else { frames * self.frame_us }
    }
}

#[derive(Clone, Debug)]
pub(in crate::solver) struct Stream {
    pub class: Class,
    pub flows: f64,
    /// The rate of all its flows.
    pub gbps: f64,
    /// The arcs that it may share with others, or that pace its frames.
    pub arcs: Vec<ArcId>,
    /// The summed latency of its flows, if each had the network to itself.
    pub alone_us: f64,
    /// How long its slowest flow may wait for others.
    pub spare_us: f64,
    /// The longest wait that the links' rates allow on its route.
    pub longest_wait_us: f64,
}

impl Stream {
    /// One flow along `route`, unless it breaks a rate or its limit even alone.
    pub fn new(kind: &FlowKind, mut route: Vec<ArcId>, arc_data: &[ArcData]) -> Option<Self> {
        let along = || route.iter().map(|arc| &arc_data[arc.index()]);
        let slowest_us = along().filter(|data| data.pipelined).map(|data| data.frame_us).fold(0.0, f64::max);
        let alone_us = along().map(|data| data.alone_us(kind.class.frames)).sum::<f64>()
            + (kind.class.frames - 1.0) * slowest_us;
        let spare_us = allowance(kind.limit_us) - alone_us;
        if spare_us < 0.0 || along().any(|data| kind.gbps > data.most_gbps) {
            return None;
        }
        route.retain(|arc| !arc_data[arc.index()].private || arc_data[arc.index()].pipelined);
        let longest_wait_us = route.iter().map(|arc| arc_data[arc.index()].longest_wait_us).sum();
        Some(Self {
            class: kind.class,
            flows: 1.0,
            gbps: kind.gbps,
            arcs: route,
            alone_us,
            spare_us,
            longest_wait_us,
        })
    }

    /// Joins the stream to one of `streams` that has the same class and arcs, or else adds it.
    pub fn merge_into(self, streams: &mut Vec<Self>) {
        match streams.iter_mut().find(|other| other.class == self.class && other.arcs == self.arcs) {
            Some(same) => {
                same.flows += self.flows;
                same.gbps += self.gbps;
                same.alone_us += self.alone_us;
                same.spare_us = same.spare_us.min(self.spare_us);
            }
            None => streams.push(self),
        }
    }

    /// Most midhaul and backhaul cannot be late while rates are kept, and needs no watching.
    pub fn can_be_late(&self) -> bool {
        self.longest_wait_us > self.spare_us
    }
}
