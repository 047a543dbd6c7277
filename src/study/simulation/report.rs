//! What the simulation saw of each flow, beside what the formula promised.

use serde::{Deserialize, Serialize};

use super::Settings;
use super::engine::Tally;
use crate::network::{Network, SLACK};
use crate::plan::Flow;
use crate::scenario::{Direction, LatencyModel, Section};
use crate::words::{counted, rounded};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FlowReport {
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
    /// The plan's latency: the formula's, or the proved bound.
    pub bound_us: f64,
    pub max_us: f64,
    pub mean_us: f64,
    pub limit_us: f64,
    pub sent: u64,
    pub delivered: u64,
    /// Bursts that took longer than `limit_us`.
    pub late: u64,
    /// When the slowest burst was sent.
    pub worst_at_us: f64,
    pub over_bound: bool,
    pub over_limit: bool,
    /// Why the slowest burst took longer than the formula says, if it did.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub why: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Report {
    pub settings: Settings,
    /// Where each flow's `bound_us` comes from.
    pub latency_model: LatencyModel,
    /// How long the sources sent for.
    pub duration_us: f64,
    /// In the order of the evaluation's flows.
    pub flows: Vec<FlowReport>,
    /// What a reader must not miss: flows that passed their limit, and a run that was cut short.
    pub warnings: Vec<String>,
}

impl FlowReport {
    pub(super) fn new(network: &Network, flow: &Flow, tally: &Tally) -> Self {
        let over_bound = tally.max_us > flow.latency_us() + SLACK;
        Self {
            ru: network.ru_name(flow.ru).to_owned(),
            section: flow.section,
            direction: flow.direction,
            // Nine decimals drop the rounding error of a clock that has run for a while.
            bound_us: rounded(flow.latency_us(), 9),
            max_us: rounded(tally.max_us, 9),
            mean_us: rounded(tally.total_us / tally.delivered.max(1) as f64, 9),
            limit_us: flow.limit_us,
            sent: tally.sent,
            delivered: tally.delivered,
            late: tally.late,
            worst_at_us: tally.worst_sent_us,
            over_bound,
            over_limit: tally.late > 0,
            why: over_bound.then(|| why_over_bound(network, flow, tally)),
        }
    }

    /// The mark of a flow that went over something; empty for the others.
    pub fn finding(&self) -> &'static str {
        match (self.over_limit, self.over_bound) {
            (true, _) => "OVER ITS LIMIT",
            (_, true) => "over the formula",
            _ => "",
        }
    }

    /// What became of its slowest burst, in full sentences.
    pub fn story(&self) -> String {
        let [sent, took, bound] = [self.worst_at_us, self.max_us, self.bound_us].map(|us| rounded(us, 2));
        let why = self.why.as_ref().map(|why| format!(" It took longer because {why}.")).unwrap_or_default();
        format!(
            "The slowest burst of {} was sent at {sent} µs and took {took} µs. The plan says {bound} µs, \
             and the limit is {} µs.{why}",
            self.name(),
            self.limit_us
        )
    }

    pub fn name(&self) -> String {
        format!("the {}link {} of RU `{}`", self.direction.name(), self.section.name(), self.ru)
    }
}

/// A burst that beat the formula was held too long at some port: this names the first hop's, and the worst other.
fn why_over_bound(network: &Network, flow: &Flow, tally: &Tally) -> String {
    let ends = |hop: usize| {
        let arc = network.arcs[flow.hops[hop].arc];
        (&network.nodes[arc.from].id, &network.nodes[arc.to].id)
    };
    let excess = tally.worst_excess;
    let least_us = SLACK / flow.hops.len() as f64;
    let mut causes = Vec::new();
    if excess.first_hop_us > least_us {
        causes.push(format!(
            "it queued {} µs to leave `{}`, and the formula counts queues only at switches",
            rounded(excess.first_hop_us, 3),
            ends(0).0
        ));
    }
    if excess.later_us > least_us {
        let (from, to) = ends(excess.later_hop as usize);
        causes.push(format!(
            "it queued {} µs longer at `{from}` towards `{to}` than the formula allows, which counts one \
             burst of each rival: here more came, bunched up or sent more often",
            rounded(excess.later_us, 3)
        ));
    }
    causes.join("; and ")
}

impl Report {
    /// The finding, with its reason and whether it matters.
    pub fn verdict(&self) -> String {
        let (all, over) = (self.flows.len(), self.flows.iter().filter(|flow| flow.over_bound).count());
        if over == 0 && self.flows.iter().all(|flow| !flow.over_limit) {
            let promise = ["the formula's latency", "their proved bounds"][self.latency_model as usize];
            return format!("All {all} flows stayed within {promise}, and within their limits.");
        }
        let most_us = self.flows.iter().map(|flow| flow.max_us - flow.bound_us).fold(0.0, f64::max);
        let why = format!(
            ", by up to {} µs: it counts queues only at switches, and one burst of each rival",
            rounded(most_us, 2).max(0.01)
        );
        let outcome = match self.flows.iter().filter(|flow| flow.over_limit).count() {
            0 => "It did no harm: every flow stayed within its limit.".into(),
            late => format!("{} went over the limit.", counted(late, "flow")),
        };
        if over == 0 && self.latency_model == LatencyModel::Frames {
            return outcome;
        }
        let why = if over > 0 { &why } else { "" };
        format!("{over} of {all} flows took longer than the formula says{why}. {outcome}")
    }

    pub(super) fn warn_of_late_flows(&mut self) {
        for flow in self.flows.iter().filter(|flow| flow.over_limit) {
            self.warnings.push(format!(
                "{} took up to {} µs, over its limit of {} µs, in {} of {} bursts",
                flow.name(),
                rounded(flow.max_us, 3),
                flow.limit_us,
                flow.late,
                flow.delivered
            ));
        }
    }
}
