//! Lateness on real switches. The traffic's own sums are then only an estimate, which picks out suspects.
//! The checker's analysis judges each suspect, with the flows around it.
//!
//! No bound falls when a flow is added. So a flow that is late among a few is late in every plan that has them,
//! and whatever is left out can only let through a plan that the checker will refuse.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::flow::{Flow, INTACT, PortId, State};
use super::load::Port;
use super::router::Router;
use crate::network::{ArcId, Network};
use crate::plan::guarantee::{Analysis, Source, Stop, StreamId, Wait};
use crate::solver::tuning::{ANALYSIS_WORK, LOWER_CLASS_MARGIN, MOST_FLOWS_AROUND, MOST_REFUSALS};
use crate::solver::work::Work;

/// A flow, and how many times it was added.
type Member = (Rc<Flow>, u32);

pub(super) struct Guarantee {
    network: Rc<Network>,
    work: Rc<Work>,
    top_rank: u32,
    refusals: Rc<Cell<u32>>,
    pub suspects: Vec<(State, Rc<Flow>)>,
}

/// Some flows of one state, and for each port on their way that has any, one flow of a lower priority.
#[derive(Default)]
struct Surroundings {
    members: Vec<Member>,
    blockers: Vec<(PortId, Rc<Flow>)>,
}

impl Guarantee {
    pub fn new(router: &Router) -> Option<Self> {
        router.network.is_guaranteed().then(|| Self {
            network: Rc::clone(&router.network),
            work: Rc::clone(&router.work),
            top_rank: router.top_rank,
            refusals: Rc::clone(&router.refusals),
            suspects: Vec::new(),
        })
    }

    /// It doubles with every second plan that the checker refuses.
    fn caution(&self) -> usize {
        1 << (self.refusals.get().min(MOST_REFUSALS) / 2)
    }

    fn trusts_nothing(&self) -> bool {
        self.refusals.get() >= MOST_REFUSALS
    }

    /// How far the flow's true wait may lie above the estimate, as a factor.
    pub fn margin(&self, flow: &Flow) -> f64 {
        self.caution() as f64 * if flow.class.rank == self.top_rank { 1.0 } else { LOWER_CLASS_MARGIN }
    }

    /// Judges the suspects that `added` gave rise to. Fails with flows that cannot all be in time.
    pub fn judge(&mut self, ports: &[Port], added: &[Rc<Flow>]) -> Result<(), Vec<Rc<Flow>>> {
        let mut suspects = std::mem::take(&mut self.suspects);
        if self.trusts_nothing() {
            let states = 0..=self.network.outages.len() as State;
            suspects.extend(states.flat_map(|state| added.iter().map(move |flow| (state, Rc::clone(flow)))));
        }
        // The downlink's bursts are the larger as a rule, and the quicker to judge.
        suspects.sort_by(|a, b| b.1.class.frames.total_cmp(&a.1.class.frames));
        let mut judged = FxHashSet::default();
        for (state, suspect) in suspects {
            if judged.contains(&(state, Rc::as_ptr(&suspect))) {
                continue;
            }
            let around = self.surroundings(ports, state, &suspect);
            let spare_us = |flow: &Flow| flow.route_in(state).map_or(0.0, |route| route.spare_us);
            let (analysis, ends) = self.analyse(ports, state, &around);
            let is_late = |((flow, _), &end): (&Member, _)| {
                let over_us = summed_wait_us(&analysis, end) - spare_us(flow);
                over_us > 0.0 && over_us > analysis.overlap_us(end)
            };
            if around.members.iter().zip(&ends).any(is_late) {
                let members = around.members.into_iter().map(|(flow, _)| flow);
                return Err(members.chain(around.blockers.into_iter().map(|(_, flow)| flow)).collect());
            }
            judged.extend(around.members.iter().map(|(flow, _)| (state, Rc::as_ptr(flow))));
        }
        Ok(())
    }

    /// The summed latency of all flows with nothing failed.
    pub fn latency_us(&self, ports: &[Port]) -> f64 {
        self.work.spend(ports.len());
        let mut seen = FxHashSet::default();
        let all = ports.iter().flat_map(|port| port.flows_in(INTACT));
        let members =
            all.filter(|(flow, _)| seen.insert(Rc::as_ptr(flow))).map(|(flow, n)| (Rc::clone(flow), n));
        let all = Surroundings { members: members.collect(), blockers: Vec::new() };
        let (analysis, ends) = self.analyse(ports, INTACT, &all);
        let each_us = |((flow, times), end): (&Member, _)| {
            let wait_us = summed_wait_us(&analysis, end) - analysis.overlap_us(end);
            f64::from(*times) * (flow.alone_us + flow.count * wait_us)
        };
        all.members.iter().zip(ends).map(each_us).sum()
    }

    /// The flows of equal or higher priority that meet the suspect, those that meet them, and so on.
    fn surroundings(&self, ports: &[Port], state: State, suspect: &Flow) -> Surroundings {
        let (least_rank, most) = match self.trusts_nothing() {
            true => (0, usize::MAX),
            false => (suspect.class.rank, MOST_FLOWS_AROUND * self.caution()),
        };
        let route_of =
            |flow: &Flow| flow.route_in(state).map(|route| route.ports.clone()).unwrap_or_default();
        let (mut around, mut way) = (Surroundings::default(), route_of(suspect));
        let (mut seen_flows, mut seen_ports) = (FxHashSet::default(), FxHashSet::default());
        for next in 0.. {
            for port in way.into_iter().filter(|&port| seen_ports.insert(port)) {
                self.work.spend(ANALYSIS_WORK / 4 * (1 + ports[port as usize].watched.len()));
                let mut blocker = None;
                for (flow, times) in ports[port as usize].flows_in(state) {
                    if flow.class.rank < least_rank {
                        blocker.get_or_insert(flow);
                    } else if (next == 0 || around.members.len() < most)
                        && seen_flows.insert(Rc::as_ptr(flow))
                    {
                        around.members.push((Rc::clone(flow), times));
                    }
                }
                around.blockers.extend(blocker.map(|flow| (port, Rc::clone(flow))));
            }
            let Some((flow, _)) = around.members.get(next) else { break };
            way = route_of(flow);
        }
        around
    }

    /// The settled analysis, and each member's last stream in it.
    fn analyse(
        &self,
        ports: &[Port],
        state: State,
        around: &Surroundings,
    ) -> (Analysis, Vec<Option<StreamId>>) {
        let stop = |&port: &PortId| Stop {
            arc: ArcId::from_raw(port),
            frame_us: ports[port as usize].load_in(state).queue_us,
            known: None,
        };
        let source = |flow: &Flow| Source {
            frames: flow.class.frames,
            period_us: self.network.physics.sending_us(flow.class.frames, flow.each),
            priority: flow.class.rank.into(),
        };
        let mut analysis = Analysis::default();
        for (port, flow) in &around.blockers {
            analysis.add(
                source(flow),
                1.0,
                [Stop { known: Some(Wait::default()), ..stop(port) }].into_iter(),
            );
        }
        let add = |(flow, times): &Member| {
            let route = flow.route_in(state).into_iter().flat_map(|route| &route.ports);
            analysis.add(source(flow), f64::from(*times) * flow.count, route.map(stop))
        };
        let ends: Vec<_> = around.members.iter().map(add).collect();
        analysis.settle();
        self.work.spend(ANALYSIS_WORK * (analysis.steps.get() + 10 * ends.len()));
        (analysis, ends)
    }
}

fn summed_wait_us(analysis: &Analysis, end: Option<StreamId>) -> f64 {
    analysis.waits_back_from(end).map(|wait| wait.queue_us + wait.blocking_us).sum()
}
