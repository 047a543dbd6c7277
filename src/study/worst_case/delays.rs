//! Who delays a burst, and where: the chain of frames that its last frame waits behind, followed back to its source.

use serde::{Deserialize, Serialize};

use super::replay::{Burst, Sent};
use super::search::OWN;
use crate::network::{ArcId, Network};
use crate::plan::Flow;
use crate::scenario::{Direction, Section};
use crate::words::figure;

/// The time that one flow's frames hold the burst up at one port.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Delay {
    pub from: String,
    pub to: String,
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
    pub delay_us: f64,
}

/// The delays of the burst at position `slowest` in the schedule, from its source on. `frames` are all that were sent.
pub(super) fn delays(
    network: &Network,
    flows: &[&Flow],
    schedule: &[Burst],
    frames: &[Sent],
    slowest: usize,
) -> Vec<Delay> {
    let flow_of = |sent: &Sent| flows[schedule[sent.burst].flow];
    let through = |arc: ArcId| -> Vec<&Sent> {
        frames.iter().filter(|sent| flow_of(sent).hops[sent.hop].arc == arc).collect()
    };
    let (own, sent_us) = (flows[OWN], schedule[slowest].at_us);
    // The frame that the chain has come to: its burst, and how many of that burst follow it.
    let (mut found, mut link) = (Vec::<Delay>::new(), (slowest, 0));
    for (place, hop) in own.hops.iter().enumerate().rev() {
        let (port, arc) = (through(hop.arc), network.arcs[hop.arc]);
        let Some(last) = (0..port.len()).rev().filter(|&at| port[at].burst == link.0).nth(link.1) else {
            break;
        };
        let busy_from = (1..=last).rfind(|&at| port[at].start_us > port[at - 1].end_us).unwrap_or(0);
        let came_along = |&at: &usize| {
            let (sent, flow) = (port[at], flow_of(port[at]));
            let arc_before = |flow: &Flow, hop: usize| hop.checked_sub(1).map(|before| flow.hops[before].arc);
            flow.priority == own.priority && arc_before(flow, sent.hop) == arc_before(own, place)
        };
        let first = (busy_from..=last).find(came_along).unwrap_or(last);
        let since_us = port[first].ready_us.max(sent_us);
        let here = found.len();
        for sent in
            port[busy_from..=last].iter().rev().filter(|sent| sent.burst != slowest && sent.end_us > since_us)
        {
            let &Flow { ru, section, direction, .. } = flow_of(sent);
            let (ru, delay_us) = (network.ru_name(ru), sent.end_us - sent.start_us.max(since_us));
            match found[here..]
                .iter_mut()
                .find(|it| (&*it.ru, it.section, it.direction) == (ru, section, direction))
            {
                Some(known) => known.delay_us += delay_us,
                None => {
                    let [from, to] = [arc.from, arc.to].map(|node| network.nodes[node].id.clone());
                    found.push(Delay { from, to, ru: ru.to_owned(), section, direction, delay_us });
                }
            }
        }
        link =
            (port[first].burst, port[first + 1..].iter().filter(|it| it.burst == port[first].burst).count());
    }
    found.reverse();
    found.iter_mut().for_each(|delay| delay.delay_us = figure(delay.delay_us));
    found.retain(|delay| delay.delay_us > 0.0);
    found
}
