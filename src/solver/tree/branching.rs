//! Pseudo-cost branching: a layout node is split on the question whose answers are expected to raise
//! the bound most.

use super::layout_node::{Implied, LayoutNode, Question};
use super::layout_program::LayoutProgram;
use crate::solver::model::Traffic;
use crate::solver::tuning::INTEGRALITY;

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
pub(super) struct PseudoCosts {
    means: Vec<[Mean; 2]>,
    overall: [Mean; 2],
    pools: usize,
    sites: usize,
}

impl PseudoCosts {
    pub fn new(program: &LayoutProgram) -> Self {
        let pools = program.open.len();
        let sites = program.sites.len();
        let means = vec![[Mean::default(); 2]; pools + sites + program.backhaul_limits.len()];
        Self { means, overall: [Mean { total: 1.0, count: 1.0 }; 2], pools, sites }
    }

    fn slot(&self, question: Question) -> usize {
        match question {
            Question::Opens(pool) => pool.index(),
            Question::Takes(site) => self.pools + site,
            Question::Sends(limit) => self.pools + self.sites + limit,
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
    node: &LayoutNode,
    (implied, fronthaul): (&Implied, &Traffic),
) -> Vec<Split> {
    let lp = &program.lp;
    program.model.work.spend(10 * node.bundles.len() + 10 * program.sites.len());
    let mut shares = vec![(0.0, 0.0); program.sites.len()];
    for bundle in node.bundles.iter().map(|&bundle| &program.bundles[bundle as usize]) {
        for column in bundle.columns.clone().filter(|&column| lp.value(column) > INTEGRALITY) {
            for &member in &bundle.members {
                let (per_flow_us, cus) = (program.sites[member].backhaul_per_flow_us, program.cus[column]);
                shares[member].0 += lp.value(column);
                shares[member].1 += lp.value(column) * (per_flow_us[0] * cus[0] + per_flow_us[1] * cus[1]);
            }
        }
    }
    let mut splits = Vec::new();
    for (index, site) in program.sites.iter().enumerate() {
        if implied.possible[index] && implied.fixed[site.choice.cluster].is_none() {
            let (share, charged_us) = shares[index];
            let flows = |arc: usize| program.flows_on[arc].map_or(0.0, |flows| lp.value(flows));
            let queueing_us: f64 =
                site.per_flow_us.iter().map(|&(arc, per_flow_us)| per_flow_us * flows(arc.index())).sum();
            let loose =
                |&&(rival, _): &&(usize, f64)| implied.fixed[program.sites[rival].choice.cluster].is_none();
            let mutual_wait_us: f64 =
                site.rivals.iter().filter(loose).map(|&(rival, us)| us * shares[rival].0).sum();
            let hidden_us = (queueing_us + mutual_wait_us - charged_us / share.max(INTEGRALITY)).max(0.0);
            splits.push(Split { question: Question::Takes(index), share: share.min(1.0), hidden_us });
        }
    }
    let paid = program.paid(node);
    for (pool, &open) in program.open.iter_enumerated() {
        let cost = program.model.costs.of(pool);
        let matters = cost > 0 && program.target.budget().is_some_and(|budget| paid + cost <= budget.most);
        if matters && implied.may_open[pool] && !node.must_open[pool] {
            splits.push(Split {
                question: Question::Opens(pool),
                share: lp.value(open).clamp(0.0, 1.0),
                hidden_us: 0.0,
            });
        }
    }
    for (index, limit) in
        program.backhaul_limits.iter().enumerate().filter(|&(index, _)| node.sends[index].is_none())
    {
        let hosted = lp.value(program.hosted[limit.pool][limit.direction as usize]);
        let late_us = lp.value(limit.wait) - limit.allowed_us(fronthaul);
        if hosted > INTEGRALITY && late_us > INTEGRALITY {
            splits.push(Split {
                question: Question::Sends(index),
                share: hosted.min(1.0) / 2.0,
                hidden_us: late_us * hosted,
            });
        }
    }
    if splits.iter().any(|split| split.share > INTEGRALITY) {
        splits.retain(|split| split.share > INTEGRALITY);
    }
    splits
}
