//! A proved upper bound on each flow's waits, on switches that forward frame by frame.
//! `docs/guarantee.md` gives the argument.
//!
//! No bound falls when a flow is added. The solver and the explanations rest on that.

mod curve;
mod port;

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use crate::network::ArcId;
use port::Curves;

/// A wait that passes this is taken to grow for ever.
pub(crate) const MOST_JITTER_US: f64 = 1e9;

/// The error of summing floats, which is forgiven.
const ROUNDING_US: f64 = 1e-9;

/// A jitter is passed on rounded up to this many binary digits, so that the rounds on a ring come to an end.
const JITTER_DIGITS: u32 = 9;

define_index_type! { pub(crate) struct StreamId = u32; }

/// What a flow sends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Source {
    pub frames: f64,
    pub period_us: f64,
    pub priority: f64,
}

/// One port of a flow's route.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub arc: ArcId,
    pub frame_us: f64,
    /// The flow's wait here, where that need not be worked out.
    pub known: Option<Wait>,
}

/// What a port adds to a flow's latency, beyond what it would take alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Wait {
    /// For frames of equal or higher priority. Infinite where there is no bound.
    pub queue_us: f64,
    /// For one frame of lower priority.
    pub blocking_us: f64,
}

/// The parts of the bound, so that tests can show that each is needed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    SourceQueue,
    LaterBursts,
    Jitter,
    HigherPriority,
    Blocking,
}

/// Flows that are alike and have come the same way, at one port.
struct Stream {
    source: Source,
    flows: f64,
    port: usize,
    /// How many ports it has passed.
    depth: usize,
    before: Option<StreamId>,
    after: Vec<StreamId>,
    /// The time of one frame on the slowest link so far.
    spacing_us: f64,
    /// The sum of its waits so far, and the same as its rivals reckon with it.
    jitter_us: f64,
    told_jitter_us: f64,
    wait: Wait,
    is_known: bool,
    is_stale: bool,
}

struct Port {
    frame_us: f64,
    streams: Vec<StreamId>,
    /// The most ports that any of its streams has passed.
    depth: usize,
}

#[derive(Default)]
pub(crate) struct Analysis {
    streams: IndexVec<StreamId, Stream>,
    ports: Vec<Port>,
    port_of: FxHashMap<ArcId, usize>,
    curves: RefCell<Curves>,
    /// How many pairs of streams have been weighed against each other.
    pub steps: Cell<usize>,
    #[cfg(test)]
    pub dropped: Option<Term>,
}

impl Analysis {
    /// Adds so many flows along a route. Returns their stream at its last port.
    pub fn add(&mut self, source: Source, flows: f64, route: impl Iterator<Item = Stop>) -> Option<StreamId> {
        let (mut before, mut spacing_us) = (None, 0.0_f64);
        for (depth, Stop { arc, frame_us, known }) in route.enumerate() {
            let port = *self.port_of.entry(arc).or_insert_with(|| {
                self.ports.push(Port { frame_us, streams: Vec::new(), depth });
                self.ports.len() - 1
            });
            let mut here = self.ports[port].streams.iter().copied();
            let same =
                here.find(|&id| (self.streams[id].before, self.streams[id].source) == (before, source));
            let id = same.unwrap_or_else(|| {
                let id = self.streams.push(Stream {
                    source,
                    flows: 0.0,
                    port,
                    depth,
                    before,
                    after: Vec::new(),
                    spacing_us,
                    jitter_us: 0.0,
                    told_jitter_us: 0.0,
                    wait: known.unwrap_or_default(),
                    is_known: known.is_some(),
                    is_stale: true,
                });
                before.inspect(|&before| self.streams[before].after.push(id));
                self.ports[port].streams.push(id);
                id
            });
            self.streams[id].flows += flows;
            self.ports[port].depth = self.ports[port].depth.max(depth);
            (before, spacing_us) = (Some(id), spacing_us.max(frame_us));
        }
        before
    }

    /// A flow's waits, from its last port back to its first.
    pub fn waits_back_from(&self, last: Option<StreamId>) -> impl Iterator<Item = Wait> {
        std::iter::successors(last, |&id| self.streams[id].before).map(|id| self.streams[id].wait)
    }

    /// Works out every wait. Jitters start at 0 and are raised until they bear each other out.
    pub fn settle(&mut self) {
        let streams = &self.streams;
        let by_priority = |&a: &StreamId, &b: &StreamId| {
            // Adding 0 makes one number of 0 and -0.
            (streams[b].source.priority + 0.0).total_cmp(&(streams[a].source.priority + 0.0))
        };
        for port in &mut self.ports {
            port.streams.sort_by_key(|&id| Reverse(streams[id].before.map(|before| streams[before].port)));
        }
        let mut order: Vec<StreamId> = streams.indices().collect();
        let depth = |&id: &StreamId| self.ports[streams[id].port].depth;
        order.sort_by(|a, b| by_priority(a, b).then(depth(a).cmp(&depth(b))));
        let classes: Vec<&[StreamId]> = order.chunk_by(|a, b| by_priority(a, b).is_eq()).collect();
        for class in classes {
            while class.iter().any(|&id| self.streams[id].is_stale) {
                for &id in class {
                    if std::mem::take(&mut self.streams[id].is_stale) {
                        self.update(id);
                    }
                }
            }
        }
    }

    fn update(&mut self, id: StreamId) {
        if !self.streams[id].is_known {
            self.streams[id].wait = self.wait_of(id);
        }
        let Stream { jitter_us, wait, source, .. } = self.streams[id];
        let jitter_us = jitter_us + wait.queue_us + wait.blocking_us;
        let told_us = rounded_up(jitter_us);
        for at in 0..self.streams[id].after.len() {
            let next = self.streams[id].after[at];
            let next = &mut self.streams[next];
            (next.jitter_us, next.is_stale) = (jitter_us, true);
            if told_us > next.told_jitter_us {
                next.told_jitter_us = told_us;
                for &rival in &self.ports[next.port].streams {
                    let rival = &mut self.streams[rival];
                    rival.is_stale |= rival.source.priority == source.priority;
                }
            }
        }
    }

    #[cfg(test)]
    fn has(&self, term: Term) -> bool {
        self.dropped != Some(term)
    }

    #[cfg(not(test))]
    fn has(&self, _: Term) -> bool {
        true
    }
}

fn rounded_up(jitter_us: f64) -> f64 {
    if jitter_us > MOST_JITTER_US {
        return f64::INFINITY;
    }
    let dropped_digits = (1 << (f64::MANTISSA_DIGITS - JITTER_DIGITS)) - 1;
    f64::from_bits(((jitter_us - ROUNDING_US).max(0.0).to_bits() + dropped_digits) & !dropped_digits)
}
