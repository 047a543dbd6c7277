//! The streams now on the network, with their total latency kept up to date.
//!
//! Adding a flow never makes another faster, so a set of streams that breaks a rule stays broken
//! whatever joins it. Every search prunes by that.

use std::rc::Rc;

use super::queue::Queue;
use super::{Model, Stream};
use crate::network::ArcId;
use crate::solver::tuning::ARC_WORK;

#[derive(Clone, Default)]
struct Port {
    queue: Queue,
    queue_us: f64,
    gbps: f64,
    most_gbps: f64,
    /// The streams here that could be made late, with how many of each.
    watched: Vec<(Rc<Stream>, u32)>,
}

#[derive(Clone)]
pub(in crate::solver) struct Traffic<'m> {
    model: &'m Model,
    ports: Vec<Port>,
    pub latency_us: f64,
}

impl<'m> Traffic<'m> {
    pub fn new(model: &'m Model) -> Self {
        model.work.spend(model.arc_data.len() * ARC_WORK);
        let ports = (model.arc_data.iter())
            .map(|data| Port { queue_us: data.queue_us, most_gbps: data.most_gbps, ..Port::default() })
            .collect();
        Self { model, ports, latency_us: 0.0 }
    }

    pub fn queue(&self, arc: ArcId) -> &Queue {
        &self.ports[arc.index()].queue
    }

    pub fn spare_gbps(&self, arc: ArcId) -> f64 {
        let port = &self.ports[arc.index()];
        port.most_gbps - port.gbps
    }

    /// What `count` more of the stream would add to the total latency: first without the blocking
    /// that it causes, then that blocking. The first is infinite where a rate would be passed.
    pub fn added_parts(&self, stream: &Stream, count: u32) -> (f64, f64) {
        self.model.work.spend(stream.arcs.len() * ARC_WORK);
        let count = f64::from(count);
        let (mut added_us, mut blocking_us) = (count * stream.alone_us, 0.0);
        for arc in &stream.arcs {
            let port = &self.ports[arc.index()];
            if port.gbps + count * stream.gbps > port.most_gbps {
                return (f64::INFINITY, 0.0);
            }
            if port.queue_us > 0.0 {
                let added = port.queue.added_by(stream.class, count * stream.flows);
                added_us += port.queue_us * added.waiting;
                blocking_us += port.queue_us * added.blocking;
            }
        }
        (added_us, blocking_us)
    }

    /// About what the streams would add: exactly so, unless two of them share an arc.
    pub fn added_us(&self, streams: &[Rc<Stream>], count: u32) -> f64 {
        let parts = streams.iter().map(|stream| self.added_parts(stream, count));
        parts.map(|(added_us, blocking_us)| added_us + blocking_us).sum()
    }

    /// Adds `count` of each stream if all rates and limits then hold; otherwise changes nothing.
    pub fn try_add(&mut self, streams: &[Rc<Stream>], count: u32) -> bool {
        for (done, stream) in streams.iter().enumerate() {
            self.add_one(stream, count);
            if !self.holds_after(stream, count) {
                self.remove(&streams[..=done], count);
                return false;
            }
        }
        true
    }

    pub fn fits(&mut self, streams: &[Rc<Stream>]) -> bool {
        let fits = self.try_add(streams, 1);
        if fits {
            self.remove(streams, 1);
        }
        fits
    }

    /// Adds streams that are known to fit.
    pub fn add(&mut self, streams: &[Rc<Stream>], count: u32) {
        for stream in streams {
            self.add_one(stream, count);
        }
    }

    fn add_one(&mut self, stream: &Rc<Stream>, count: u32) {
        self.model.work.spend(2 * stream.arcs.len() * ARC_WORK);
        let flows = f64::from(count) * stream.flows;
        self.latency_us += f64::from(count) * stream.alone_us;
        for arc in &stream.arcs {
            let port = &mut self.ports[arc.index()];
            port.gbps += f64::from(count) * stream.gbps;
            if port.queue_us == 0.0 {
                continue;
            }
            let added = port.queue.added_by(stream.class, flows);
            self.latency_us += port.queue_us * (added.waiting + added.blocking);
            port.queue.change(stream.class, flows);
            if stream.can_be_late() {
                match port.watched.iter_mut().find(|(other, _)| Rc::ptr_eq(other, stream)) {
                    Some((_, present)) => *present += count,
                    None => port.watched.push((Rc::clone(stream), count)),
                }
            }
        }
    }

    pub fn remove(&mut self, streams: &[Rc<Stream>], count: u32) {
        for stream in streams {
            self.model.work.spend(2 * stream.arcs.len() * ARC_WORK);
            let flows = f64::from(count) * stream.flows;
            self.latency_us -= f64::from(count) * stream.alone_us;
            for arc in &stream.arcs {
                let port = &mut self.ports[arc.index()];
                port.gbps -= f64::from(count) * stream.gbps;
                if port.queue_us == 0.0 {
                    continue;
                }
                port.queue.change(stream.class, -flows);
                let added = port.queue.added_by(stream.class, flows);
                self.latency_us -= port.queue_us * (added.waiting + added.blocking);
                if port.queue.is_empty() {
                    port.gbps = 0.0;
                }
                if stream.can_be_late()
                    && let Some(at) = port.watched.iter().position(|(other, _)| Rc::ptr_eq(other, stream))
                {
                    port.watched[at].1 -= count;
                    if port.watched[at].1 == 0 {
                        port.watched.swap_remove(at);
                    }
                }
            }
        }
    }

    /// Whether the rules still hold on the arcs of a stream that has just been added.
    fn holds_after(&self, stream: &Stream, count: u32) -> bool {
        let added = (stream.class, f64::from(count) * stream.flows);
        stream.arcs.iter().map(|arc| &self.ports[arc.index()]).all(|port| {
            // Higher priorities feel a class only when it first appears.
            let feels = |other: &Stream| {
                other.class.rank <= stream.class.rank || port.queue.classes().contains(&added)
            };
            port.gbps <= port.most_gbps
                && port.watched.iter().all(|(other, _)| !feels(other) || self.slack_us(other, true) >= 0.0)
        })
    }

    /// How much longer a flow of the stream could wait: one that `is_present`, or else one more.
    pub fn slack_us(&self, stream: &Stream, is_present: bool) -> f64 {
        self.model.work.spend(stream.arcs.len() * ARC_WORK / 2);
        let own_frames = if is_present { stream.class.frames } else { 0.0 };
        let ports = stream.arcs.iter().map(|arc| &self.ports[arc.index()]);
        stream.spare_us
            - ports.map(|port| port.queue_us * (port.queue.ahead_of(stream.class) - own_frames)).sum::<f64>()
    }
}
