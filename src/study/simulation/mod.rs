//! A packet simulation of a plan, to see whether the latency formula holds.

mod engine;
mod report;
#[cfg(test)]
mod tests;
mod trace;

use serde::{Deserialize, Serialize};

use crate::network::Network;
use crate::plan::{Evaluation, Flow, Violation};
use crate::random::Random;
use crate::words::rounded;
use engine::{Engine, Source};
pub(crate) use report::{FlowReport, Report};
pub(crate) use trace::{Passage, Trace, Whereabouts};

/// The most times that one run sends a packet over a link: about a minute's work.
const MOST_PASSAGES: f64 = 5e8;

/// The most frames that one burst of every flow may add up to, as each is held in memory.
const MOST_FRAMES: f64 = 5e6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    /// How long the sources send, in periods of the flow that sends least often.
    pub periods: u32,
    /// Switches forward each frame as it comes in, instead of storing the whole burst. Under the guarantee they
    /// always do.
    pub frame_by_frame: bool,
    /// Every flow starts at time 0, instead of at a time drawn from `seed`.
    pub aligned: bool,
    pub seed: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { periods: 1000, frame_by_frame: false, aligned: false, seed: 1 }
    }
}

/// A plan's flows, each with its timetable.
pub(crate) struct Simulation<'a> {
    network: &'a Network,
    evaluation: &'a Evaluation,
    settings: Settings,
    sources: Vec<Source>,
    duration_us: f64,
    shortened: bool,
}

impl<'a> Simulation<'a> {
    /// Fails where even one burst of each flow is too much to simulate.
    pub fn new(network: &'a Network, evaluation: &'a Evaluation, settings: Settings) -> Result<Self, String> {
        let flows = &evaluation.flows;
        let settings =
            Settings { frame_by_frame: settings.frame_by_frame || network.is_guaranteed(), ..settings };
        let packets = |flow: &Flow| if settings.frame_by_frame { flow.traffic.frames } else { 1 };
        let period_us = |flow: &Flow| flow.period_us(network);
        if flows.iter().map(|flow| f64::from(packets(flow))).sum::<f64>() > MOST_FRAMES {
            return Err("the bursts have too many frames to simulate one by one: forward them whole".into());
        }
        let passages_per_us: f64 = flows
            .iter()
            .map(|flow| f64::from(packets(flow)) * flow.hops.len() as f64 / period_us(flow))
            .sum();
        let wanted_us = f64::from(settings.periods) * flows.iter().map(period_us).fold(0.0, f64::max);
        let sending_us: f64 = flows.iter().flat_map(|flow| &flow.hops).map(|hop| hop.alone_us()).sum();
        if !(wanted_us + passages_per_us + sending_us).is_finite() {
            return Err("the flows' rates are too extreme to simulate".into());
        }
        let duration_us = if flows.is_empty() { 0.0 } else { wanted_us.min(MOST_PASSAGES / passages_per_us) };
        let mut random = Random::new(settings.seed.into());
        let source = |flow: &Flow| {
            let period_us = period_us(flow);
            let first_us = if settings.aligned { 0.0 } else { random.unit() * period_us.min(duration_us) };
            let bursts = rounded((duration_us - first_us) / period_us, 6).ceil() as u64;
            Source { first_us, period_us, bursts, packets: packets(flow) }
        };
        let sources = flows.iter().map(source).collect();
        Ok(Self { network, evaluation, settings, sources, duration_us, shortened: duration_us < wanted_us })
    }

    /// Sends every burst, and waits for the last to arrive.
    pub fn run(&self) -> Report {
        let engine = self.engine_after(Trace::default(), f64::INFINITY);
        let flows = self.evaluation.flows.iter().zip(&engine.tallies);
        let mut report = Report {
            settings: self.settings,
            latency_model: self.network.latency_model,
            duration_us: engine.flooded_at_us.unwrap_or(self.duration_us),
            flows: flows.map(|(flow, tally)| FlowReport::new(self.network, flow, tally)).collect(),
            warnings: Vec::new(),
        };
        let cut_short = |cause| format!("the run ended after {} µs, {cause}", report.duration_us.round());
        if engine.flooded_at_us.is_some() {
            report.warnings.push(cut_short("because the queues kept growing"));
        } else if self.shortened {
            report.warnings.push(cut_short("because all its periods would take too long"));
        }
        for violation in &self.evaluation.violations {
            let effect = match violation {
                Violation::NoRoute { .. } => "it is left out",
                Violation::ArcOverload { .. } => "its queue grows for as long as the run lasts",
                _ => continue,
            };
            report.warnings.push(format!("{}, so {effect}", violation.describe(self.network)));
        }
        report.warn_of_late_flows();
        report
    }

    /// What the same run does from `from_us` on, for long enough to follow any burst to its end.
    pub fn trace(&self, from_us: f64) -> Trace {
        let slowest_us = self
            .evaluation
            .flows
            .iter()
            .map(Flow::latency_us)
            .filter(|us| us.is_finite())
            .fold(0.0, f64::max);
        let period_us = self.sources.iter().map(|source| source.period_us).reduce(f64::min).unwrap_or(0.0);
        let span_us = slowest_us + 2.0 * period_us;
        // A packet is recorded when it is sent, so run on for those that are still waiting at the end.
        self.engine_after(Trace::between(from_us, from_us + span_us), from_us + 2.0 * span_us).trace
    }

    fn engine_after(&self, trace: Trace, until_us: f64) -> Engine<'_> {
        let mut engine = Engine::new(self.network, &self.evaluation.flows, &self.sources, trace);
        engine.run(until_us);
        engine
    }
}
