//! The order in which layout nodes are searched.
//!
//! It dives while a node's bound stays near the lowest, which finds plans and keeps the LP warm, and
//! otherwise turns to the lowest, which raises the proved bound.

use std::cmp::Ordering;
use std::collections::{BTreeSet, BinaryHeap};

use super::branching::{PseudoCosts, Split, splits};
use super::cu_search::place_cus;
use super::layout_node::{Implied, LayoutNode};
use super::layout_program::LayoutProgram;
use crate::solver::board::Board;
use crate::solver::lp::NUMERICAL_TROUBLE;
use crate::solver::model::Choice;
use crate::solver::target::Target;
use crate::solver::tuning::{
    DIVE_SHARE, FIRST_CU_NODES, MOST_STORED, PIVOTS_AT_A_TIME, TRIAL_CU_NODES, WORK_BETWEEN_TRIALS,
};

struct Waiting {
    node: LayoutNode,
    /// The split and answer that made it, to learn from.
    origin: Option<(Split, bool)>,
    /// The nodes that its CUs get, if it proves to be a whole layout.
    cu_nodes: usize,
}

impl Waiting {
    fn size(&self) -> usize {
        1000 + self.node.bundles.len() + self.node.midhauls.len()
    }
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.node.bound.total_cmp(&self.node.bound)
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}

struct LayoutSearch<'a> {
    program: LayoutProgram<'a>,
    board: &'a Board,
    target: Target,
    pseudo_costs: PseudoCosts,
    dive: Vec<Waiting>,
    heap: BinaryHeap<Waiting>,
    stored: usize,
    /// The layouts tried for a plan so far, and the work at which to look for another.
    tried: BTreeSet<Vec<Choice>>,
    next_try: u64,
}

/// Searches until no plan is left below the cutoff, or the target is stale.
pub(super) async fn search_layouts(program: LayoutProgram<'_>, board: &Board, target: Target) {
    let root = Waiting { node: LayoutNode::root(&program), origin: None, cu_nodes: FIRST_CU_NODES };
    let pseudo_costs = PseudoCosts::new(&program);
    let mut search = LayoutSearch {
        program,
        board,
        target,
        pseudo_costs,
        dive: vec![root],
        heap: BinaryHeap::new(),
        stored: 0,
        tried: BTreeSet::new(),
        next_try: 0,
    };

    while let Some(waiting) = search.next().filter(|_| !target.is_stale(board)) {
        search.expand(waiting).await;

        if search.program.lp.has_failed {
            board.warn(NUMERICAL_TROUBLE.into());
        }
        if let Some(budget) = target.budget().filter(|_| search.lowest().is_finite()) {
            board.prove_latency(budget.most, search.lowest().min(target.cutoff(board)));
        }
        board.work.pause().await;
    }
}

impl LayoutSearch<'_> {
    fn lowest(&self) -> f64 {
        self.dive
            .iter()
            .chain(self.heap.peek())
            .map(|waiting| waiting.node.bound)
            .fold(f64::INFINITY, f64::min)
    }

    fn next(&mut self) -> Option<Waiting> {
        let cutoff = self.target.cutoff(self.board);
        loop {
            let lowest = self.lowest();
            let Some(waiting) = self.dive.pop() else {
                let waiting = self.heap.pop().filter(|waiting| waiting.node.bound < cutoff)?;
                self.stored -= waiting.size();
                return Some(waiting);
            };
            if waiting.node.bound >= cutoff {
                continue;
            }
            if waiting.node.bound <= lowest + DIVE_SHARE * (cutoff - lowest) || self.stored > MOST_STORED {
                return Some(waiting);
            }
            self.put_off(waiting);
            // The rest of this dive is near the root, and should compete by its bounds.
            while let Some(waiting) = self.dive.pop() {
                self.put_off(waiting);
            }
        }
    }

    fn put_off(&mut self, waiting: Waiting) {
        self.stored += waiting.size();
        self.heap.push(waiting);
    }

    async fn expand(&mut self, Waiting { mut node, origin, cu_nodes }: Waiting) {
        let (cutoff, before) = (self.target.cutoff(self.board), node.bound);
        let mut implied = self.program.bound(&mut node, cutoff, PIVOTS_AT_A_TIME).await;
        if let Some(implied) = implied.as_ref().filter(|_| self.board.work.spent() >= self.next_try) {
            self.try_cheap_layout(&node, implied, cutoff).await;
        }
        if implied.is_some() && self.program.lp.was_cut_short && node.bound > before {
            return self.dive.push(Waiting { node, origin, cu_nodes });
        }
        if let Some((split, answer)) = origin {
            // A node that is ruled out has gained at least the whole gap, and counts as twice that at most.
            let reached = if implied.is_some() { node.bound } else { node.bound.max(cutoff) };
            let gain_us = (reached - before).min(2.0 * (cutoff - before));
            self.pseudo_costs.record(&split, answer, gain_us);
        }
        // Dropping bundles may fix more clusters, and those bring more cost into the LP.
        let (implied, fronthaul) = loop {
            let (Some(old), Some((new, fronthaul))) = (implied, self.program.propagate(&mut node)) else {
                return;
            };
            if new.fixed == old.fixed {
                break (new, fronthaul);
            }
            implied = self.program.bound(&mut node, cutoff, PIVOTS_AT_A_TIME).await;
        };
        let splits = splits(&self.program, &node, (&implied, &fronthaul));
        let Some(split) = self.pseudo_costs.choose(splits, cutoff - node.bound) else {
            return self.settle(node, &implied, cu_nodes).await;
        };
        let likelier =
            self.pseudo_costs.expected_gain(&split, true) <= self.pseudo_costs.expected_gain(&split, false);
        for answer in [!likelier, likelier] {
            let node = node.child(&self.program, split.question, answer);
            self.dive.push(Waiting { node, origin: Some((split, answer)), cu_nodes });
        }
    }

    /// Looks for a better plan where the LP points. It gets a small part of the work.
    async fn try_cheap_layout(&mut self, node: &LayoutNode, implied: &Implied, cutoff: f64) {
        let (program, work) = (&self.program, &self.board.work);
        let started = work.spent();
        let Some(probing) = program.probing(node, implied, cutoff) else { return };
        let found = probing.cheap_layout(&program.model.work);
        let bundles = found.iter().map(|&at| &program.bundles[node.bundles[at] as usize]);
        let pools: Vec<_> = bundles.clone().map(|bundle| bundle.pool).collect();
        let sites = bundles.flat_map(|bundle| &bundle.members);
        let mut layout: Vec<_> = sites.map(|&site| program.sites[site].choice).collect();
        layout.sort();
        if !layout.is_empty() && self.tried.insert(layout.clone()) {
            place_cus(program.model, self.board, self.target, (&layout, &pools), TRIAL_CU_NODES).await;
        }
        self.next_try = work.spent() + WORK_BETWEEN_TRIALS * (work.spent() - started);
    }

    /// Searches the CUs of a whole layout for a while, and puts it back if that did not settle it.
    async fn settle(&mut self, mut node: LayoutNode, implied: &Implied, cu_nodes: usize) {
        let model = self.program.model;
        let layout: Vec<_> =
            implied.fixed.iter().flatten().map(|&at| self.program.sites[at].choice).collect();
        let is_given = |pool| self.target == Target::AnyPlan || model.costs.of(pool) == 0;
        let allowed = |&pool: &_| node.must_open[pool] || (implied.may_open[pool] && is_given(pool));
        let pools: Vec<_> = model.usable_pools().filter(allowed).collect();
        let cost = model.costs.sum(pools.iter().copied());
        if self.target.budget().is_some_and(|budget| !(budget.least..=budget.most).contains(&cost)) {
            return;
        }

        let left = place_cus(model, self.board, self.target, (&layout, &pools), cu_nodes).await;

        if left < self.target.cutoff(self.board) {
            node.bound = node.bound.max(left);
            self.put_off(Waiting { node, origin: None, cu_nodes: cu_nodes.saturating_mul(4) });
        }
    }
}
