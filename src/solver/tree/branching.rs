//! Picks the question that splits a layout node, by how far its answers are expected to raise the
//! bound.

use super::layout_node::{Implied, Node, Question};
use super::layout_program::LayoutProgram;
use crate::solver::model::Traffic;

const WHOLE: f64 = 1e-4;

#[derive(Clone, Copy)]
pub(super) struct Split {
    pub question: Question,
    /// How far the LP says yes.
    pub share: f64,
    /// The queueing that a yes would bring to light in the LP's present solution.
    hidden_us: f64,
}

impl Split {
    /// How far the answer moves the LP's solution.
    fn distance(&self, answer: bool) -> f64 {
        if answer { 1.0 - self.share } else { self.share }
    }

    fn known_gain(&self, answer: bool) -> f64 {
        if answer { self.hidden_us } else { 0.0 }
    }
}

#[derive(Clone, Copy, Default)]
struct Mean {
    total: f64,
    count: f64,
}

/// The gain in bound for each unit of distance, seen so far for each question and answer.
pub(super) struct History {
    means: Vec<[Mean; 2]>,
    overall: [Mean; 2],
    pools: usize,
    footprints: usize,
}

impl History {
    pub fn new(program: &LayoutProgram) -> Self {
        let pools = program.open.len();
        let footprints = program.footprints.len();
        let means = vec![[Mean::default(); 2]; pools + footprints + program.deadlines.len()];
        Self { means, overall: [Mean { total: 1.0, count: 1.0 }; 2], pools, footprints }
    }

    fn slot(&self, question: Question) -> usize {
        match question {
            Question::Opens(pool) => pool.index(),
            Question::Takes(footprint) => self.pools + footprint,
            Question::Sends(deadline) => self.pools + self.footprints + deadline,
        }
    }

    pub fn record(&mut self, split: &Split, answer: bool, gain_us: f64) {
        if split.distance(answer) > 0.02 && gain_us.is_finite() {
            let each = (gain_us - split.known_gain(answer)).max(0.0);
            let slot = self.slot(split.question);
            for mean in [&mut self.means[slot][usize::from(answer)], &mut self.overall[usize::from(answer)]] {
                mean.total += each;
                mean.count += split.distance(answer);
            }
        }
    }

    pub fn expected_gain(&self, split: &Split, answer: bool) -> f64 {
        let own = self.means[self.slot(split.question)][usize::from(answer)];
        let mean = if own.count > 0.0 { own } else { self.overall[usize::from(answer)] };
        split.known_gain(answer) + split.distance(answer) * mean.total / mean.count
    }

    /// The split whose two answers promise most together. No answer can gain more than `room_us`.
    pub fn choose(&self, splits: Vec<Split>, room_us: f64) -> Option<Split> {
        let gain = |split: &Split, answer| self.expected_gain(split, answer).min(room_us) + 1.0;
        let score = |split: &Split| gain(split, false) * gain(split, true);
        splits.into_iter().max_by(|a, b| score(a).total_cmp(&score(b)))
    }
}

/// The open questions, as the LP's present solution sees them.
pub(super) fn splits(
    program: &LayoutProgram,
    node: &Node,
    (implied, fronthaul): (&Implied, &Traffic),
    pools_matter: bool,
) -> Vec<Split> {
    let lp = &program.lp;
    program.model.work.spend(10 * node.offers.len() + 10 * program.footprints.len());
    let mut shares = vec![(0.0, 0.0); program.footprints.len()];
    for offer in node.offers.iter().map(|&offer| &program.offers[offer as usize]) {
        for column in offer.columns.clone().filter(|&column| lp.value(column) > WHOLE) {
            for &member in &offer.members {
                let (pressure, cus) = (program.footprints[member].home_pressure, program.cus[column]);
                shares[member].0 += lp.value(column);
                shares[member].1 += lp.value(column) * (pressure[0] * cus[0] + pressure[1] * cus[1]);
            }
        }
    }
    let mut splits = Vec::new();
    for (index, footprint) in program.footprints.iter().enumerate() {
        if implied.possible[index] && implied.fixed[footprint.choice.cluster].is_none() {
            let (share, charged_us) = shares[index];
            let flows = |arc: usize| program.flows_on[arc].map_or(0.0, |flows| lp.value(flows));
            let pressed_us: f64 =
                footprint.pressure.iter().map(|&(arc, pressure)| pressure * flows(arc.index())).sum();
            let loose = |&&(rival, _): &&(usize, f64)| {
                implied.fixed[program.footprints[rival].choice.cluster].is_none()
            };
            let rivalry_us: f64 =
                footprint.rivals.iter().filter(loose).map(|&(rival, us)| us * shares[rival].0).sum();
            let hidden_us = (pressed_us + rivalry_us - charged_us / share.max(WHOLE)).max(0.0);
            splits.push(Split { question: Question::Takes(index), share: share.min(1.0), hidden_us });
        }
    }
    for (pool, &open) in program.open.iter_enumerated() {
        if pools_matter && implied.may_open[pool] && !node.must_open[pool] {
            splits.push(Split {
                question: Question::Opens(pool),
                share: lp.value(open).clamp(0.0, 1.0),
                hidden_us: 0.0,
            });
        }
    }
    for (index, deadline) in
        program.deadlines.iter().enumerate().filter(|&(index, _)| node.sends[index].is_none())
    {
        let hosted = lp.value(program.hosted[deadline.pool][deadline.direction as usize]);
        let late_us = lp.value(deadline.wait) - deadline.allowed_us(fronthaul);
        if hosted > WHOLE && late_us > WHOLE {
            splits.push(Split {
                question: Question::Sends(index),
                share: hosted.min(1.0) / 2.0,
                hidden_us: late_us * hosted,
            });
        }
    }
    if splits.iter().any(|split| split.share > WHOLE) {
        splits.retain(|split| split.share > WHOLE);
    }
    splits
}
