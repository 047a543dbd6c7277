//! A record of every packet's passage over every link during a short while, to be replayed.

use serde::{Deserialize, Serialize};

use crate::network::ArcId;

/// As many as a page can replay smoothly. A busier while is cut short.
const MOST_PASSAGES: usize = 40_000;

/// One packet on one link, from the moment that it is ready at the link's port.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Passage {
    /// An index into the report's flows.
    pub flow: u32,
    pub arc: ArcId,
    /// How long the node held it before it was ready.
    pub switching_us: f64,
    pub ready_us: f64,
    /// The port sends it from `start_us` to `end_us`.
    pub start_us: f64,
    pub end_us: f64,
    /// Its last bit reaches the far end.
    pub arrival_us: f64,
}

/// Where a packet is at some moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Whereabouts {
    Switching,
    Waiting,
    /// This share of the way from its first bit leaving to its last bit arriving.
    Travelling(f64),
}

impl Passage {
    pub fn whereabouts(&self, at_us: f64) -> Option<Whereabouts> {
        if at_us < self.ready_us - self.switching_us || at_us >= self.arrival_us {
            None
        } else if at_us < self.ready_us {
            Some(Whereabouts::Switching)
        } else if at_us < self.start_us {
            Some(Whereabouts::Waiting)
        } else {
            Some(Whereabouts::Travelling((at_us - self.start_us) / (self.arrival_us - self.start_us)))
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Trace {
    pub from_us: f64,
    pub to_us: f64,
    /// In the order in which they were sent.
    pub passages: Vec<Passage>,
}

impl Trace {
    pub(in crate::study) fn between(from_us: f64, to_us: f64) -> Self {
        Self { from_us, to_us, passages: Vec::new() }
    }

    pub(in crate::study) fn record(&mut self, passage: Passage) {
        if passage.ready_us - passage.switching_us < self.to_us && passage.arrival_us > self.from_us {
            self.passages.push(passage);
            if self.passages.len() == MOST_PASSAGES {
                self.to_us = self.to_us.min(passage.start_us.max(self.from_us));
            }
        }
    }

    /// The passages through one port.
    pub fn through(&self, arc: ArcId) -> impl Iterator<Item = &Passage> {
        self.passages.iter().filter(move |passage| passage.arc == arc)
    }

    /// The first moment after `at_us` at which a packet joins the port's queue, leaves it or has been sent.
    pub fn next_event(&self, at_us: f64, port: ArcId) -> Option<f64> {
        self.through(port)
            .flat_map(|passage| [passage.ready_us, passage.start_us, passage.end_us])
            .filter(|&moment| moment > at_us + 1e-9 && moment <= self.to_us)
            .min_by(f64::total_cmp)
    }

    /// The port at which a flow waits longest.
    pub fn longest_wait(&self, flow: usize) -> Option<ArcId> {
        let wait = |passage: &Passage| passage.start_us - passage.ready_us;
        let passages = self.passages.iter().filter(|passage| passage.flow as usize == flow);
        passages.max_by(|a, b| wait(a).total_cmp(&wait(b))).map(|passage| passage.arc)
    }

    /// The ports that send anything, those where packets wait longest in all first.
    pub fn busiest_ports(&self) -> Vec<ArcId> {
        let mut waited = std::collections::BTreeMap::<ArcId, f64>::new();
        for passage in &self.passages {
            *waited.entry(passage.arc).or_default() += passage.start_us - passage.ready_us;
        }
        let mut ports: Vec<ArcId> = waited.keys().copied().collect();
        ports.sort_by(|a, b| waited[b].total_cmp(&waited[a]));
        ports
    }
}
