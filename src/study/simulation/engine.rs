//! The event loop: packets through strict-priority output ports, with no pre-emption.
//!
//! A packet is a whole burst, or one frame of it. It is ready at a port once all of it has come in
//! and the node has switched it; it waits its turn, is sent, and travels down the link.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::trace::{Passage, Trace};
use crate::network::Network;
use crate::plan::Flow;

/// Queues this long mean an overloaded link. The sources then stop, before memory runs out.
const MOST_WAITING: usize = 1_000_000;

/// When one flow sends, and in how many packets.
pub(super) struct Source {
    pub first_us: f64,
    pub period_us: f64,
    pub bursts: u64,
    pub packets: u32,
}

/// How long a burst was held beyond what the formula allows for a link.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Excess {
    pub first_hop_us: f64,
    /// The largest at any later hop, and which hop that was.
    pub later_us: f64,
    pub later_hop: u32,
}

/// What became of one flow's bursts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub sent: u64,
    pub delivered: u64,
    pub total_us: f64,
    pub max_us: f64,
    pub late: u64,
    /// Of the slowest burst.
    pub worst_sent_us: f64,
    pub worst_excess: Excess,
}

#[derive(Clone, Copy, Default)]
struct Packet {
    flow: u32,
    hop: u32,
    ends_burst: bool,
    sent_us: f64,
    ready_us: f64,
    excess: Excess,
}

#[derive(Clone, Copy)]
enum Event {
    Burst { flow: u32 },
    Ready { packet: u32 },
    Free { port: u32 },
}

/// An entry of a heap that gives the least key first.
struct Least<T> {
    key: (u64, u64),
    item: T,
}

impl<T> Ord for Least<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.cmp(&self.key)
    }
}

impl<T> PartialOrd for Least<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Least<T> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl<T> Eq for Least<T> {}

#[derive(Default)]
struct Port {
    busy_until_us: f64,
    /// By rank, then by turn. While any wait, an `Event::Free` is due.
    waiting: BinaryHeap<Least<u32>>,
}

pub(super) struct Engine<'a> {
    network: &'a Network,
    flows: &'a [Flow],
    sources: &'a [Source],
    /// For each flow, how many flows have a higher priority.
    ranks: Vec<u64>,
    ports: Vec<Port>,
    events: BinaryHeap<Least<Event>>,
    packets: Vec<Packet>,
    spare_packets: Vec<u32>,
    turn: u64,
    pub tallies: Vec<Tally>,
    pub trace: Trace,
    /// When the sources were stopped because the queues would not stop growing.
    pub flooded_at_us: Option<f64>,
}

impl<'a> Engine<'a> {
    pub fn new(network: &'a Network, flows: &'a [Flow], sources: &'a [Source], trace: Trace) -> Self {
        let mut priorities: Vec<f64> = flows.iter().map(|flow| flow.priority).collect();
        priorities.sort_by(|a, b| b.total_cmp(a));
        let rank = |flow: &Flow| priorities.partition_point(|&other| other > flow.priority) as u64;
        Self {
            network,
            flows,
            sources,
            ranks: flows.iter().map(rank).collect(),
            ports: network.arcs.iter().map(|_| Port::default()).collect(),
            events: BinaryHeap::new(),
            packets: Vec::new(),
            spare_packets: Vec::new(),
            turn: 0,
            tallies: vec![Tally::default(); flows.len()],
            trace,
            flooded_at_us: None,
        }
    }

    /// Runs until every burst has arrived, or `until_us`.
    pub fn run(&mut self, until_us: f64) {
        for (flow, source) in (0..).zip(self.sources) {
            self.schedule(source.first_us, Event::Burst { flow });
        }
        while let Some(Least { key, item }) = self.events.pop() {
            let now = f64::from_bits(key.0);
            match item {
                _ if now > until_us => break,
                Event::Burst { flow } => self.send_burst(flow, now),
                Event::Ready { packet } => self.offer(packet, now),
                Event::Free { port } => self.serve_next(port, now),
            }
        }
    }

    /// At one instant packets come in order of priority, and only then does a port choose among them.
    fn schedule(&mut self, at_us: f64, event: Event) {
        let order = |flow: u32| self.ranks[flow as usize] << 32 | u64::from(flow);
        let order = match event {
            Event::Burst { flow } => order(flow),
            Event::Ready { packet } => order(self.packets[packet as usize].flow),
            Event::Free { .. } => u64::MAX,
        };
        // The bits of a float that is not negative sort as the float does.
        self.events.push(Least { key: (at_us.to_bits(), order), item: event });
    }

    fn send_burst(&mut self, flow: u32, now: f64) {
        let source = &self.sources[flow as usize];
        if self.packets.len() - self.spare_packets.len() > MOST_WAITING {
            self.flooded_at_us.get_or_insert(now);
        }
        if self.flooded_at_us.is_some() && self.tallies[flow as usize].sent > 0 {
            return;
        }
        for left in (0..source.packets).rev() {
            let packet = Packet { flow, ends_burst: left == 0, sent_us: now, ..Packet::default() };
            let slot = self.spare_packets.pop().unwrap_or_else(|| {
                self.packets.push(packet);
                self.packets.len() as u32 - 1
            });
            self.packets[slot as usize] = packet;
            self.offer(slot, now);
        }
        let tally = &mut self.tallies[flow as usize];
        tally.sent += 1;
        if tally.sent < source.bursts {
            let next_us = source.first_us + tally.sent as f64 * source.period_us;
            self.schedule(next_us, Event::Burst { flow });
        }
    }

    fn offer(&mut self, slot: u32, now: f64) {
        let packet = &mut self.packets[slot as usize];
        packet.ready_us = now;
        let arc = self.flows[packet.flow as usize].hops[packet.hop as usize].arc;
        let port = &mut self.ports[arc.index()];
        let (first_in_line, free_us) = (port.waiting.is_empty(), port.busy_until_us);
        if first_in_line && free_us <= now {
            return self.transmit(slot, now);
        }
        self.turn += 1;
        port.waiting.push(Least { key: (self.ranks[packet.flow as usize], self.turn), item: slot });
        if first_in_line {
            self.schedule(free_us, Event::Free { port: arc.raw() });
        }
    }

    fn serve_next(&mut self, port: u32, now: f64) {
        let Some(next) = self.ports[port as usize].waiting.pop() else { return };
        self.transmit(next.item, now);
        let Port { busy_until_us, waiting } = &self.ports[port as usize];
        if !waiting.is_empty() {
            self.schedule(*busy_until_us, Event::Free { port });
        }
    }

    fn transmit(&mut self, slot: u32, now: f64) {
        let packet = &mut self.packets[slot as usize];
        let (index, flow) = (packet.flow as usize, &self.flows[packet.flow as usize]);
        let hop = &flow.hops[packet.hop as usize];
        let burst_us = self.network.arcs[hop.arc].sending_us(flow.traffic.frames.into());
        let end_us = now + burst_us / f64::from(self.sources[index].packets);
        let arrival_us = end_us + hop.propagation_us;
        self.ports[hop.arc.index()].busy_until_us = end_us;
        self.trace.record(Passage {
            flow: packet.flow,
            arc: hop.arc,
            switching_us: hop.switching_us,
            ready_us: packet.ready_us,
            start_us: now,
            end_us,
            arrival_us,
        });

        let excess_us = end_us - packet.ready_us - (hop.burst_us + hop.queue_us + hop.blocking_us);
        if packet.hop == 0 {
            packet.excess.first_hop_us = excess_us;
        } else if excess_us > packet.excess.later_us {
            (packet.excess.later_us, packet.excess.later_hop) = (excess_us, packet.hop);
        }
        packet.hop += 1;
        if let Some(next) = flow.hops.get(packet.hop as usize) {
            return self.schedule(arrival_us + next.switching_us, Event::Ready { packet: slot });
        }
        // A flow's packets share every queue, so they keep their order: the last one completes the burst.
        if packet.ends_burst {
            self.tallies[index].deliver(packet, arrival_us - packet.sent_us, flow.limit_us);
        }
        self.spare_packets.push(slot);
    }
}

impl Tally {
    fn deliver(&mut self, packet: &Packet, latency_us: f64, limit_us: f64) {
        self.delivered += 1;
        self.total_us += latency_us;
        self.late += u64::from(latency_us > limit_us + crate::network::SLACK);
        // Bursts that differ only by rounding are equally slow, and the first is quickest to replay.
        if latency_us > self.max_us + 1e-9 {
            (self.worst_sent_us, self.worst_excess) = (packet.sent_us, packet.excess);
        }
        self.max_us = self.max_us.max(latency_us);
    }
}
