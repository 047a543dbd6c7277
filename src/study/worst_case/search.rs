//! Looks for the schedule that delays one flow the most. Port by port, each group of rivals is timed to arrive
//! where it does the most harm; then hill climbing shifts them about.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::replay::{Burst, Replay};
use crate::network::{ArcId, Network};
use crate::plan::Flow;
use crate::random::Random;
use crate::words::rounded;

/// The flow in question, among the replay's flows.
pub(super) const OWN: usize = 0;

/// Bursts that are meant to be sent together go this far apart, so that their order is no tie.
const STAGGER_US: f64 = 1e-4;
/// A schedule is kept only if no order of its ties moves the latency by more.
const MOST_TIE_US: f64 = 0.002;
/// The search ends once it is within this share of the bound.
const CLOSE_ENOUGH: f64 = 0.002;
/// Rivals are left out once one burst of each adds up to so many frames.
const MOST_FRAMES: u64 = 200_000;
const MOST_BURSTS_OF_A_FLOW: u32 = 6;
/// A flow whose period is so many times the latency sends once: a second burst would only cost the clock its precision.
const LONGEST_PERIOD: f64 = 20.0;
/// Hill climbing gives up after so many tries in a row that gain nothing.
const PATIENCE: usize = 400;

/// A flow's bursts: one in each period, from `first_us` on.
#[derive(Clone, Copy, Default)]
struct Train {
    first_us: f64,
    bursts: u32,
}

/// Rivals of one priority that join the route at one port, over one link. Those that leave it soonest are first.
struct Group {
    hop: usize,
    priority: f64,
    /// Each with its own hop at that port.
    members: Vec<(usize, usize)>,
}

pub(super) struct Search<'a> {
    pub replay: Replay<'a>,
    periods_us: Vec<f64>,
    groups: Vec<Group>,
    trains: Vec<Train>,
    pub longest_us: f64,
}

impl<'a> Search<'a> {
    /// `rivals` are the flows that share a link with `own`.
    pub fn new(network: &'a Network, own: &'a Flow, rivals: impl Iterator<Item = &'a Flow>) -> Self {
        let place = |arc: ArcId| own.hops.iter().position(|hop| hop.arc == arc);
        let mut rivals: Vec<&Flow> = rivals.collect();
        rivals.sort_by_key(|rival| (rival.priority < own.priority, rival.traffic.frames));
        let mut frames = 0;
        rivals.retain(|rival| {
            frames += u64::from(rival.traffic.frames);
            frames <= MOST_FRAMES
        });
        rivals.sort_by_key(|rival| rival.hops.iter().filter_map(|hop| place(hop.arc)).max());
        let flows: Vec<&Flow> = [own].into_iter().chain(rivals).collect();

        let mut groups = BTreeMap::new();
        for (index, rival) in flows.iter().enumerate().skip(1) {
            let joins = rival.hops.iter().enumerate().find_map(|(its, hop)| Some((its, place(hop.arc)?)));
            let Some((its, hop)) = joins else { continue };
            let link = its.checked_sub(1).map(|before| rival.hops[before].arc);
            // Equals set the queue up, higher flows cut into it, and a lower frame holds up its start.
            let turn = (rival.priority < own.priority, rival.priority > own.priority);
            let key = (turn.0, hop, turn.1, Reverse(rival.priority.to_bits()), link);
            let group =
                groups.entry(key).or_insert(Group { hop, priority: rival.priority, members: Vec::new() });
            if rival.priority >= own.priority || group.members.is_empty() {
                group.members.push((index, its));
            }
        }
        let mut search = Self {
            periods_us: flows.iter().map(|flow| flow.period_us(network)).collect(),
            groups: groups.into_values().collect(),
            trains: vec![Train::default(); flows.len()],
            replay: Replay::new(network, flows),
            longest_us: 0.0,
        };
        search.trains[OWN].bursts = 1;
        search.longest_us = search.latency_us(&search.schedule(), 0.0);
        search
    }

    /// The worst schedule so far, in order of time from 0.
    pub fn schedule(&self) -> Vec<Burst> {
        self.bursts_of(&self.trains)
    }

    fn bursts_of(&self, trains: &[Train]) -> Vec<Burst> {
        let each = trains.iter().enumerate().flat_map(|(flow, train)| {
            // A little over the period, so that rounding cannot bring two bursts too close.
            let step_us = self.periods_us[flow] + STAGGER_US / 10.0;
            (0..train.bursts).map(move |nth| Burst { flow, at_us: train.first_us + f64::from(nth) * step_us })
        });
        let mut bursts: Vec<Burst> = each.filter(|burst| burst.at_us.is_finite()).collect();
        bursts.sort_by(|a, b| a.at_us.total_cmp(&b.at_us));
        let first_us = bursts.first().map_or(0.0, |burst| burst.at_us);
        bursts.iter_mut().for_each(|burst| burst.at_us = rounded(burst.at_us - first_us, 6) + 0.0);
        bursts
    }

    fn latency_us(&mut self, schedule: &[Burst], nudge: f64) -> f64 {
        let latencies = self.replay.run_nudged(schedule, nudge, |_| {});
        schedule
            .iter()
            .zip(latencies)
            .filter(|(burst, _)| burst.flow == OWN)
            .fold(0.0, |most, (_, us)| us.max(most))
    }

    /// Keeps the trains if they delay the flow more, whatever the order of ties.
    fn try_out(&mut self, trains: Vec<Train>) -> bool {
        let schedule = self.bursts_of(&trains);
        let latency_us = self.latency_us(&schedule, 0.0);
        let is_worse = latency_us > self.longest_us + MOST_TIE_US
            && [1.0, -1.0]
                .iter()
                .all(|&nudge| (self.latency_us(&schedule, nudge) - latency_us).abs() <= MOST_TIE_US);
        if is_worse {
            (self.trains, self.longest_us) = (trains, latency_us);
        }
        is_worse
    }

    /// Searches until it is close to `bound_us`, or has sent `most_work` frames.
    pub fn run(&mut self, bound_us: f64, most_work: u64) {
        let is_done = |search: &Self| {
            search.longest_us >= bound_us * (1.0 - CLOSE_ENOUGH) || search.replay.work > most_work
        };
        for group in 0..self.groups.len() {
            if group == 0 || !is_done(self) {
                self.time_group(group);
            }
        }
        let (mut random, mut idle) = (Random::new(1), 0);
        while !is_done(self) && !self.groups.is_empty() && idle < PATIENCE {
            let gained = match random.chance(0.05) {
                true => self.time_group(random.below(self.groups.len())),
                false => self.try_out(self.shaken(&mut random)),
            };
            idle = if gained { 0 } else { idle + 1 };
        }
    }

    /// Tries the group's first frame, and its last, just ahead of each moment that matters at its port.
    fn time_group(&mut self, group: usize) -> bool {
        let mut others = self.trains.clone();
        self.groups[group].members.iter().for_each(|&(flow, _)| others[flow].bursts = 0);
        let (together, arrivals_us) = self.sent_together(group);
        let Group { hop, priority, .. } = self.groups[group];
        let mut gained = false;
        for moment_us in self.moments_us(&others, hop) {
            for arrival_us in &arrivals_us {
                let mut trains = others.clone();
                // The lower the priority, the earlier, or it could not get ahead.
                let ahead_us =
                    STAGGER_US * if priority < self.replay.flows[OWN].priority { 3.3 } else { 1.1 };
                for &(flow, at_us) in &together {
                    trains[flow] = Train { first_us: at_us + moment_us - arrival_us - ahead_us, bursts: 1 };
                }
                gained |= self.try_out(trains);
            }
        }
        gained
    }

    /// When each member must be sent for the group to reach its port in a bunch; and when its last and its first
    /// frame then do.
    fn sent_together(&mut self, group: usize) -> (Vec<(usize, f64)>, Vec<f64>) {
        let members = &self.groups[group].members;
        let mut trains = vec![Train::default(); self.trains.len()];
        for (&(flow, its), place) in members.iter().zip(0_u32..) {
            let way = self.replay.flows[flow].hops[..its].iter();
            let way_us: f64 = way.map(|hop| hop.propagation_us + hop.switching_us).sum();
            trains[flow] = Train { first_us: f64::from(place) * STAGGER_US - way_us, bursts: 1 };
        }
        let schedule = self.bursts_of(&trains);
        let hop_of: BTreeMap<usize, usize> = members.iter().copied().collect();
        let (mut first_us, mut last_us) = (f64::MAX, 0.0_f64);
        self.replay.run(&schedule, |sent| {
            if sent.hop == hop_of[&schedule[sent.burst].flow] {
                (first_us, last_us) = (first_us.min(sent.ready_us), last_us.max(sent.ready_us));
            }
        });
        (schedule.iter().map(|burst| (burst.flow, burst.at_us)).collect(), vec![last_us, first_us])
    }

    /// At one port of the route: when the flow's last burst begins and ends to arrive, when its last frame is
    /// sent, and when the port last became busy before it came.
    fn moments_us(&mut self, trains: &[Train], hop: usize) -> Vec<f64> {
        let schedule = self.bursts_of(trains);
        let own_bursts = || schedule.iter().enumerate().filter(|(_, burst)| burst.flow == OWN);
        let (Some((_, first)), Some((last, _))) = (own_bursts().next(), own_bursts().next_back()) else {
            return Vec::new();
        };
        let (flows, mut frames) = (self.replay.flows.clone(), Vec::new());
        self.replay.run(&schedule, |sent| {
            if flows[schedule[sent.burst].flow].hops[sent.hop].arc == flows[OWN].hops[hop].arc {
                frames.push(sent);
            }
        });
        let (Some(head), Some(tail)) = (
            frames.iter().position(|sent| sent.burst == last),
            frames.iter().rfind(|sent| sent.burst == last),
        ) else {
            return Vec::new();
        };
        let idle =
            (1..=head).rfind(|&at| frames[at].start_us > frames[at - 1].end_us + STAGGER_US).unwrap_or(0);
        let mut moments = vec![frames[head].ready_us, tail.ready_us, tail.start_us, frames[idle].ready_us];
        moments.iter_mut().for_each(|us| *us += trains[OWN].first_us - first.at_us);
        moments.sort_by(|a, b| b.total_cmp(a));
        moments.dedup();
        moments
    }

    /// The present trains, with some rivals moved, or sent once more.
    fn shaken(&self, random: &mut Random) -> Vec<Train> {
        let mut trains = self.trains.clone();
        let members = &self.groups[random.below(self.groups.len())].members;
        let at = random.below(members.len());
        let chosen =
            random.pick(&[&members[..], &members[..], &members[at..=at], &members[..=at], &members[at..]]);
        let mut flows: Vec<usize> = chosen.iter().map(|&(flow, _)| flow).collect();
        let shift_us = random.between(-1.0, 1.0) * self.longest_us / f64::from(1 << random.below(10));
        let (kind, anywhere_us) = (random.below(8), random.between(-1.0, 1.0) * self.longest_us);
        flows.extend((kind == 0 && random.chance(0.5)).then_some(OWN));
        let own_us = trains[OWN].first_us;
        for (flow, place) in flows.into_iter().zip(0_u32..) {
            let train = &mut trains[flow];
            match kind {
                _ if train.bursts == 0 => {
                    *train =
                        Train { first_us: own_us + anywhere_us + f64::from(place) * STAGGER_US, bursts: 1 };
                }
                0 | 1
                    if train.bursts < MOST_BURSTS_OF_A_FLOW
                        && self.periods_us[flow] < LONGEST_PERIOD * self.longest_us =>
                {
                    train.first_us -= if kind == 0 { self.periods_us[flow] + STAGGER_US / 10.0 } else { 0.0 };
                    train.bursts += 1;
                }
                _ => train.first_us += shift_us,
            }
        }
        trains
    }
}
