//! The parts of the latency that a pool's own bundle decides. Each is the truth or less.

use std::collections::BTreeMap;

use index_vec::IndexVec;

use crate::network::{ArcId, ClusterId, PoolId};
use crate::scenario::{Direction, Section};
use crate::solver::model::{Choice, Class, Model, Stream};
use crate::solver::tuning::{MOST_TABLE_CHOICES, MOST_TABLE_ENTRIES};

/// What some clusters' fronthaul at one pool comes to. Arrays are by direction.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    /// What it waits for itself.
    pub queue_us: f64,
    /// What each backhaul flow of the pool waits for it.
    pub backhaul_us: [f64; 2],
    /// What each midhaul flow into the pool waits for it.
    pub entry_us: f64,
    pub demands: [u32; 2],
}

/// A pool's backhaul in one direction.
pub(super) struct Backhaul {
    pub alone_us: f64,
    /// Each arc with a queue, and what each flow there waits for each other one.
    pub arcs: Vec<(ArcId, f64)>,
}

pub(super) struct PoolDelays {
    /// `None` where the pool can run no such CU.
    pub backhaul: [Option<Backhaul>; 2],
    /// For each choice, with the pool to itself.
    sums: Vec<Sums>,
    /// What each two choices wait for each other; empty where that would take too much memory.
    pairs_us: Vec<f64>,
}

pub(super) struct Delays {
    pub pools: IndexVec<PoolId, PoolDelays>,
    pub least_cu_load: f64,
}

impl Delays {
    pub async fn new(model: &Model) -> Self {
        let (mut pools, mut entries) = (IndexVec::new(), 0);
        for pool in model.room.indices() {
            let has_pairs =
                model.choices_at[pool].len() <= 4 * MOST_TABLE_CHOICES && entries < MOST_TABLE_ENTRIES;
            let delays = PoolDelays::new(model, pool, has_pairs);
            entries += delays.pairs_us.len();
            pools.push(delays);
            model.work.pause().await;
        }
        Self { pools, least_cu_load: model.groups.iter().map(|group| group.cu_load).fold(f64::MAX, f64::min) }
    }
}

pub(super) fn demands_of(model: &Model, cluster: ClusterId) -> u32 {
    model.network.clusters[cluster].rus.len() as u32
}

fn backhaul_of(model: &Model, pool: PoolId, direction: Direction) -> Option<Backhaul> {
    let groups = (0..model.groups.len()).filter(|&group| model.groups[group].direction == direction);
    let streams: Vec<_> = groups.clone().filter_map(|group| model.backhaul(group, pool)).collect();
    let classes = || groups.clone().map(|group| model.groups[group].kind(Section::Backhaul).class);
    let frames =
        classes().flat_map(|a| classes().map(move |b| a.mutual_wait(b))).fold(f64::MAX, f64::min) / 2.0;
    let arcs = streams.first()?.arcs.iter().map(|&arc| (arc, frames * model.arc_data[arc.index()].queue_us));
    Some(Backhaul {
        alone_us: streams.iter().map(|stream| stream.alone_us).fold(f64::MAX, f64::min),
        arcs: arcs.filter(|&(_, wait_us)| wait_us > 0.0).collect(),
    })
}

impl PoolDelays {
    fn new(model: &Model, pool: PoolId, has_pairs: bool) -> Self {
        let (network, choices) = (&model.network, &model.choices_at[pool]);
        let backhaul = Direction::ALL
            .map(|direction| backhaul_of(model, pool, direction).filter(|_| model.room[pool] >= 0.0));
        let entry = match network.nodes[network.pools[pool].node].arcs[..] {
            [only] => Some(only.reversed()),
            _ => None,
        };
        let cu_rank =
            model.groups.iter().flat_map(|group| group.cu_kinds()).map(|kind| kind.class.rank).max();
        let mut on_arc = BTreeMap::<ArcId, Vec<(usize, &Stream)>>::new();
        let mut sums = Vec::new();
        for (position, &choice) in choices.iter().enumerate() {
            let mut own = Sums { demands: [demands_of(model, choice.cluster); 2], ..Sums::default() };
            for stream in &model.site(choice).fronthaul {
                let Class { rank, frames } = stream.class;
                for &arc in &stream.arcs {
                    let burst_us = frames * model.arc_data[arc.index()].queue_us;
                    let (sharing, ahead_us) = (on_arc.entry(arc).or_default(), burst_us * stream.flows);
                    own.queue_us += ahead_us * (stream.flows - 1.0);
                    for (_, other) in sharing.iter().rev().take_while(|(other, _)| *other == position) {
                        own.queue_us += mutual_us(model, arc, stream, other);
                    }
                    sharing.push((position, stream));
                    if Some(rank) >= cu_rank {
                        own.entry_us += if entry == Some(arc) { ahead_us } else { 0.0 };
                        for (wait_us, backhaul) in own.backhaul_us.iter_mut().zip(&backhaul) {
                            let shares = backhaul
                                .iter()
                                .flat_map(|backhaul| &backhaul.arcs)
                                .any(|&(other, _)| other == arc);
                            *wait_us += if shares { ahead_us } else { 0.0 };
                        }
                    }
                }
            }
            sums.push(own);
        }
        let mut pairs_us = vec![0.0; if has_pairs { choices.len().pow(2) } else { 0 }];
        for (&arc, sharing) in on_arc.iter().filter(|_| has_pairs) {
            for (&(a, one), &(b, other)) in sharing.iter().flat_map(|a| sharing.iter().map(move |b| (a, b))) {
                pairs_us[a * choices.len() + b] += mutual_us(model, arc, one, other);
            }
        }
        model.work.spend(300 * choices.len() + 5 * pairs_us.len());
        Self { backhaul, sums, pairs_us }
    }

    /// The sums once the choice at `position` has joined those at `members`.
    pub fn joined(&self, sums: Sums, members: &[usize], position: usize) -> Sums {
        let own = self.sums[position];
        let pair_us =
            |&other: &usize| self.pairs_us.get(position * self.sums.len() + other).copied().unwrap_or(0.0);
        Sums {
            queue_us: sums.queue_us + own.queue_us + members.iter().map(pair_us).sum::<f64>(),
            backhaul_us: [0, 1].map(|way| sums.backhaul_us[way] + own.backhaul_us[way]),
            entry_us: sums.entry_us + own.entry_us,
            demands: [0, 1].map(|way| sums.demands[way] + own.demands[way]),
        }
    }

    pub fn sums_of(&self, choices: &[Choice], members: &[Choice]) -> Sums {
        let positions: Vec<_> =
            (0..choices.len()).filter(|&at| members.binary_search(&choices[at]).is_ok()).collect();
        (0..positions.len())
            .fold(Sums::default(), |sums, at| self.joined(sums, &positions[..at], positions[at]))
    }
}

fn mutual_us(model: &Model, arc: ArcId, one: &Stream, other: &Stream) -> f64 {
    one.flows * other.flows * one.class.mutual_wait(other.class) * model.arc_data[arc.index()].queue_us
}
