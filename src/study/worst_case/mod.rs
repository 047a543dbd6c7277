//! The worst that real switches can do to a flow. The truth lies between the worst schedule found here and the
//! bound that the checker proves.

mod delays;
mod replay;
mod risk;
mod search;
#[cfg(test)]
mod tests;

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use super::simulation::{Passage, Trace};
use crate::network::{ArcId, Network, SLACK};
use crate::plan::{Evaluation, Flow, Placement};
use crate::scenario::{Direction, Section};
use crate::words::rounded;
pub(crate) use delays::Delay;
pub(crate) use risk::Risk;
use search::{OWN, Search};

/// The frames that the search may send for one flow, and for all flows together: a few seconds' worth.
const MOST_WORK: u64 = 3_000_000;
const MOST_WORK_IN_ALL: u64 = 40_000_000;
/// A flow whose bound is past this share of its limit always gets the whole search.
const NEAR_THE_LIMIT: f64 = 0.6;
/// Each frame of a burst is held in memory.
const MOST_FRAMES_OF_A_BURST: u32 = 200_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WorstCase {
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
    /// No schedule takes longer. `None` where no bound can be proved.
    pub bound_us: Option<f64>,
    /// What `schedule` takes.
    pub max_us: f64,
    pub limit_us: f64,
    /// When the burst that takes so long is sent.
    pub worst_at_us: f64,
    pub schedule: Schedule,
    pub delays: Vec<Delay>,
}

impl WorstCase {
    pub fn is_late(&self) -> bool {
        self.max_us > self.limit_us + SLACK
    }

    /// No schedule was found to be late, but the bound does not rule one out.
    pub fn is_unproved(&self) -> bool {
        !self.is_late() && self.bound_us.is_none_or(|us| us > self.limit_us + SLACK)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Schedule {
    pub bursts: Vec<ScheduledBurst>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ScheduledBurst {
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
    pub at_us: f64,
}

/// A plan on real switches, whichever model it was made with, and with nothing failed.
pub(crate) struct WorstCases {
    pub network: Network,
    /// Its flows are in the same order under both models.
    pub evaluation: Evaluation,
    flows_on: IndexVec<ArcId, Vec<usize>>,
}

impl WorstCases {
    /// Fails where the bursts are too much to simulate.
    pub fn new(network: &Network, placement: &Placement) -> Result<Self, String> {
        let mut network = network.on_real_switches();
        network.outages.clear();
        let evaluation = Evaluation::new(&network, placement);
        let mut flows_on = index_vec![Vec::new(); network.arcs.len()];
        for (index, flow) in evaluation.flows.iter().enumerate() {
            if flow.traffic.frames > MOST_FRAMES_OF_A_BURST {
                return Err(format!(
                    "a burst of over {MOST_FRAMES_OF_A_BURST} `frames` is too long to simulate"
                ));
            }
            flow.hops.iter().for_each(|hop| flows_on[hop.arc].push(index));
        }
        Ok(Self { network, evaluation, flows_on })
    }

    /// One for each flow.
    pub fn all(&self) -> impl Iterator<Item = WorstCase> {
        let flows = &self.evaluation.flows;
        let is_near = |flow: &Flow| flow.latency_us() > NEAR_THE_LIMIT * flow.limit_us;
        let near = flows.iter().filter(|flow| is_near(flow)).count();
        flows.iter().enumerate().map(move |(index, flow)| {
            let sharing = if is_near(flow) { near } else { flows.len() };
            self.search(index, MOST_WORK.min(MOST_WORK_IN_ALL / sharing as u64)).0
        })
    }

    /// The worst case of the flow at this position, and each frame's passage in it.
    pub fn of(&self, flow: usize) -> (WorstCase, Trace) {
        let (case, passages) = self.search(flow, MOST_WORK);
        let mut trace = Trace::between(0.0, case.worst_at_us + case.max_us);
        passages.into_iter().for_each(|passage| trace.record(passage));
        (case, trace)
    }

    fn search(&self, index: usize, most_work: u64) -> (WorstCase, Vec<Passage>) {
        let (network, all) = (&self.network, &self.evaluation.flows);
        let own = &all[index];
        let mut rivals: Vec<usize> =
            own.hops.iter().flat_map(|hop| &self.flows_on[hop.arc]).copied().collect();
        rivals.sort_unstable();
        rivals.dedup();
        let mut search =
            Search::new(network, own, rivals.iter().filter(|&&it| it != index).map(|&it| &all[it]));
        search.run(own.latency_us(), most_work);

        let (schedule, mut frames) = (search.schedule(), Vec::new());
        let latencies = search.replay.run(&schedule, |sent| frames.push(sent));
        let flows = &search.replay.flows;
        let own_bursts = (0..schedule.len()).filter(|&burst| schedule[burst].flow == OWN);
        let slowest = own_bursts.max_by(|&a, &b| latencies[a].total_cmp(&latencies[b])).unwrap_or(0);
        let bursts = schedule.iter().map(|burst| {
            let &Flow { ru, section, direction, .. } = flows[burst.flow];
            ScheduledBurst { ru: network.ru_name(ru).to_owned(), section, direction, at_us: burst.at_us }
        });
        let case = WorstCase {
            ru: network.ru_name(own.ru).to_owned(),
            section: own.section,
            direction: own.direction,
            bound_us: Some(rounded(own.latency_us(), 9)).filter(|us| us.is_finite()),
            max_us: rounded(search.longest_us, 9),
            limit_us: own.limit_us,
            worst_at_us: schedule[slowest].at_us,
            schedule: Schedule { bursts: bursts.collect() },
            delays: delays::delays(network, flows, &schedule, &frames, slowest),
        };
        let position = |flow: &&Flow| {
            rivals.iter().find(|&&it| std::ptr::eq(&all[it], *flow)).map_or(0, |&it| it as u32)
        };
        let positions: Vec<u32> = flows.iter().map(position).collect();
        let passages = frames.iter().map(|sent| {
            let flow = schedule[sent.burst].flow;
            let hop = flows[flow].hops[sent.hop];
            Passage {
                flow: positions[flow],
                arc: hop.arc,
                switching_us: hop.switching_us,
                ready_us: sent.ready_us,
                start_us: sent.start_us,
                end_us: sent.end_us,
                arrival_us: sent.end_us + hop.propagation_us,
            }
        });
        (case, passages.collect())
    }
}
