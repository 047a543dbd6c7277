//! Depth-first branch and bound on the counts of one set of pools.

use super::branching::{Gains, Split, splits};
use super::program::CountProgram;
use super::propagation::Ranges;
use crate::network::PoolId;
use crate::solver::board::Board;
use crate::solver::lp::{Basis, NUMERICAL_TROUBLE};
use crate::solver::model::Model;
use crate::solver::target::Target;
use crate::solver::tuning::{GAP_WITHOUT_A_PLAN, INTEGRALITY, LEAST_GAIN_SHARE, MOST_SPLITS_TRIED};

/// Ranges that have been bounded, and not ruled out.
struct Node {
    ranges: Ranges,
    bound: f64,
    basis: Basis,
    splits: Vec<Split>,
}

pub(super) struct CountSearch<'a> {
    program: CountProgram<'a>,
    board: &'a Board,
    target: Target,
    stack: Vec<Node>,
}

impl<'a> CountSearch<'a> {
    /// `None` if the pools hold no plan below the cutoff.
    pub async fn new(model: &'a Model, board: &'a Board, target: Target, pools: &[PoolId]) -> Option<Self> {
        let (program, ranges) = CountProgram::new(model, pools)?;
        let mut search = Self { program, board, target, stack: Vec::new() };
        let root = search.node(ranges, 0.0).await?;
        search.stack.push(root);
        Some(search)
    }

    /// No plan that is left has less latency.
    pub fn lowest(&self) -> f64 {
        self.stack.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min)
    }

    pub fn is_done(&self) -> bool {
        self.stack.is_empty()
    }

    /// Splits the next node. If the most promising split gains far less than the next one promises,
    /// that is tried too.
    pub async fn step(&mut self, gains: &mut Gains) {
        let cutoff = self.target.cutoff(self.board);
        let Some(node) = self.stack.pop().filter(|node| node.bound < cutoff) else { return };
        let gap_us =
            if cutoff.is_finite() { cutoff - node.bound } else { GAP_WITHOUT_A_PLAN * node.bound + 1.0 };
        let score = |gained_us: [f64; 2]| -> f64 {
            gained_us.iter().map(|us| (us / gap_us).clamp(0.0, 1.0) + LEAST_GAIN_SHARE).product()
        };
        let mut splits: Vec<_> =
            node.splits.iter().map(|split| (score(gains.expected_us(split)), split)).collect();
        splits.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut best: Option<(f64, [Option<Node>; 2])> = None;
        for (promised, split) in splits.into_iter().take(MOST_SPLITS_TRIED) {
            if best.as_ref().is_some_and(|(best, _)| promised <= 2.0 * best) {
                break;
            }
            let children = [self.child(&node, split, false).await, self.child(&node, split, true).await];
            let gain_us = |child: &Option<Node>| {
                child.as_ref().map_or(gap_us, |child| gap_us.min(child.bound - node.bound))
            };
            let gained_us = children.each_ref().map(gain_us);
            gains.record(split, gained_us);
            let score = if children.iter().any(Option::is_none) { f64::MAX } else { score(gained_us) };
            if best.as_ref().is_none_or(|(best, _)| score > *best) {
                best = Some((score, children));
            }
        }
        let first = self.stack.len();
        self.stack.extend(best.into_iter().flat_map(|(_, children)| children).flatten());
        self.stack[first..].sort_by(|a, b| b.bound.total_cmp(&a.bound));
    }

    async fn child(&mut self, parent: &Node, split: &Split, more: bool) -> Option<Node> {
        let mut ranges = parent.ranges.clone();
        if more {
            ranges.low[split.item] = split.count;
        } else {
            ranges.high[split.item] = split.count - 1.0;
        }
        self.program.lp.restore(&parent.basis);
        self.node(ranges, parent.bound).await
    }

    async fn node(&mut self, mut ranges: Ranges, known: f64) -> Option<Node> {
        let cutoff = self.target.cutoff(self.board);
        let bound = self.program.bound(&mut ranges, cutoff).await.max(known);
        if self.program.lp.has_failed {
            self.board.warn(NUMERICAL_TROUBLE.into());
        }
        if bound >= cutoff {
            return None;
        }
        let (splits, counts) = (splits(&self.program, &ranges), &self.program.counts);
        if splits.is_empty() {
            self.offer(&ranges.low);
            return None;
        }
        let is_whole = |count: &f64| (count - count.round()).abs() < INTEGRALITY;
        if !splits.iter().any(|split| split.is_late) && counts.iter().all(is_whole) {
            self.offer(&counts.iter().map(|count| count.round()).collect::<Vec<_>>());
        }
        Some(Node { ranges, bound, basis: self.program.lp.basis(), splits })
    }

    fn offer(&self, counts: &[f64]) {
        let (model, items) = (self.program.model, &self.program.rules.items);
        let cost = model.costs.sum(items.pools_in_use(counts));
        if self.board.would_improve(cost, self.program.latency_us(counts))
            && let Some(placement) = items.placement(model, counts)
        {
            self.board.offer(placement);
        }
    }
}
