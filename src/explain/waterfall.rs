//! Why a flow takes as long as it does: each link's terms, and the flows behind each wait.

use std::collections::BTreeMap;

use serde::Serialize;

use super::reach::tightest;
use crate::network::{ArcId, Network, RuId};
use crate::plan::{Evaluation, Flow, Hop, waits_for};
use crate::scenario::{Direction, LatencyModel, Section};
use crate::words::listed;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Waterfall {
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
    pub latency_model: LatencyModel,
    pub latency_us: f64,
    pub limit_us: f64,
    pub links: Vec<Step>,
}

/// One link of the route.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Step {
    pub from: String,
    pub to: String,
    pub km: f64,
    pub gbps: f64,
    pub propagation_us: f64,
    /// The link's `extra_us`, which is part of `propagation_us`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extra_us: Option<f64>,
    pub switching_us: f64,
    pub burst_us: f64,
    pub queue_us: f64,
    pub blocking_us: f64,
    /// The flows of equal or higher priority, whose times add up to `queue_us`.
    pub queue: Vec<Rival>,
    /// The flow of lower priority whose time is `blocking_us`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocking: Option<Rival>,
}

/// Another flow on the same link, and the time that its burst takes there. Under the guarantee that is its part of
/// the wait, which the rivals share by the size of their bursts.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Rival {
    /// Its position in the evaluation's flows.
    #[serde(skip)]
    pub flow: usize,
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
    pub burst_us: f64,
}

impl Waterfall {
    /// `index` is a position in the evaluation's flows.
    pub fn new(network: &Network, evaluation: &Evaluation, index: usize) -> Self {
        let flow = &evaluation.flows[index];
        Self {
            ru: network.ru_name(flow.ru).to_owned(),
            section: flow.section,
            direction: flow.direction,
            latency_model: network.latency_model,
            latency_us: flow.latency_us(),
            limit_us: flow.limit_us,
            links: flow.hops.iter().map(|hop| Step::new(network, &evaluation.flows, index, hop)).collect(),
        }
    }

    /// Each of [`Step::TERMS`], summed over the route.
    pub fn totals(&self) -> [f64; 5] {
        std::array::from_fn(|term| self.links.iter().map(|link| link.terms()[term]).sum())
    }

    /// The position of an RU's flow, if it has that one.
    pub fn find(evaluation: &Evaluation, ru: RuId, section: Section, direction: Direction) -> Option<usize> {
        (evaluation.flows.iter())
            .position(|flow| (flow.ru, flow.section, flow.direction) == (ru, section, direction))
    }

    /// The position of the section's flow with the least time to spare.
    pub fn tightest(evaluation: &Evaluation, section: Section) -> Option<usize> {
        let found = tightest(evaluation.flows.iter().filter(|flow| flow.section == section))?;
        evaluation.flows.iter().position(|flow| std::ptr::eq(flow, found))
    }
}

impl Step {
    /// The names of [`Step::terms`].
    pub const TERMS: [&str; 5] = ["propagation", "switching", "own burst", "queue", "blocking"];

    fn new(network: &Network, flows: &[Flow], own: usize, hop: &Hop) -> Self {
        let arc = network.arcs[hop.arc];
        let (mut queue, lower): (Vec<_>, Vec<_>) = rivals(network, flows, own, hop.arc)
            .partition(|rival| waits_for(flows[own].priority, flows[rival.flow].priority));
        let mut blocking = lower.into_iter().min_by(|a, b| b.burst_us.total_cmp(&a.burst_us));
        if network.is_guaranteed() {
            share_out(hop.queue_us, &mut queue);
            share_out(hop.blocking_us, blocking.as_mut_slice());
        }
        Self {
            from: network.nodes[arc.from].id.clone(),
            to: network.nodes[arc.to].id.clone(),
            km: arc.km,
            gbps: arc.gbps,
            propagation_us: hop.propagation_us,
            extra_us: (arc.extra_us > 0.0).then_some(arc.extra_us),
            switching_us: hop.switching_us,
            burst_us: hop.burst_us,
            queue_us: hop.queue_us,
            blocking_us: hop.blocking_us,
            queue,
            blocking,
        }
    }

    /// The flows behind the term at this place in [`Step::TERMS`]. Only the two waits have any.
    pub fn rivals(&self, term: usize) -> &[Rival] {
        [&[], &[], &[], &self.queue[..], self.blocking.as_slice()][term]
    }

    pub fn terms(&self) -> [f64; 5] {
        [self.propagation_us, self.switching_us, self.burst_us, self.queue_us, self.blocking_us]
    }
}

impl Rival {
    /// The flows by kind: "downlink fronthaul of `r1` and `r2`; uplink backhaul of `r3`".
    pub fn in_brief(rivals: &[Self]) -> String {
        let mut kinds = BTreeMap::<_, Vec<String>>::new();
        for rival in rivals {
            kinds.entry((rival.section, rival.direction)).or_default().push(format!("`{}`", rival.ru));
        }
        let told = kinds.into_iter().map(|((section, direction), rus)| {
            format!("{}link {} of {}", direction.name(), section.name(), listed(rus))
        });
        told.collect::<Vec<_>>().join("; ")
    }
}

fn share_out(wait_us: f64, rivals: &mut [Rival]) {
    let all_us: f64 = rivals.iter().map(|rival| rival.burst_us).sum();
    rivals.iter_mut().for_each(|rival| rival.burst_us *= wait_us / all_us);
}

fn rivals(network: &Network, flows: &[Flow], own: usize, arc: ArcId) -> impl Iterator<Item = Rival> {
    let queues = network.leaves_switch(arc) || network.is_guaranteed();
    let others = flows.iter().enumerate().filter(move |&(index, _)| index != own && queues);
    others.filter_map(move |(index, flow)| {
        let hop = flow.hops.iter().find(|hop| hop.arc == arc)?;
        let whole_us = network.arcs[arc].sending_us(flow.traffic.frames.into());
        Some(Rival {
            flow: index,
            burst_us: if network.is_guaranteed() { whole_us } else { hop.burst_us },
            ru: network.ru_name(flow.ru).to_owned(),
            section: flow.section,
            direction: flow.direction,
        })
    })
}
