//! The order in which layout nodes are searched.
//!
//! It dives while a node's bound stays near the lowest, which finds plans and keeps the LP warm, and
//! otherwise turns to the lowest, which raises the proved bound.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Target;
use super::branching::{History, Split, splits};
use super::cu_search::place_cus;
use super::layout_node::{Implied, Node};
use super::layout_program::LayoutProgram;
use crate::solver::board::Board;

/// Numbers stored in waiting nodes, past which it dives to the end rather than store more.
const MOST_STORED: usize = 30_000_000;
const FIRST_CU_NODES: usize = 200;
/// A dive goes on while its bound is in this lowest share of the gap.
const DIVE_SHARE: f64 = 0.5;
/// On a large network, a node shows its bound so far after so many pivots.
const PIVOTS_AT_A_TIME: usize = 3000;

struct Waiting {
    node: Node,
    /// The split and answer that made it, to learn from.
    origin: Option<(Split, bool)>,
    /// The nodes that its CUs get, if it proves to be a whole layout.
    cu_nodes: usize,
}

impl Waiting {
    fn size(&self) -> usize {
        1000 + self.node.offers.len() + self.node.transfers.len()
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
    history: History,
    dive: Vec<Waiting>,
    heap: BinaryHeap<Waiting>,
    stored: usize,
}

/// Searches until no plan is left below the cutoff, or the target is stale.
pub(super) async fn search_layouts(program: LayoutProgram<'_>, board: &Board, target: Target) {
    let root = Waiting { node: Node::root(&program), origin: None, cu_nodes: FIRST_CU_NODES };
    let history = History::new(&program);
    let mut search = LayoutSearch {
        program,
        board,
        target,
        history,
        dive: vec![root],
        heap: BinaryHeap::new(),
        stored: 0,
    };

    while let Some(waiting) = search.next().filter(|_| !target.is_stale(board)) {
        search.expand(waiting).await;

        if let Some(pools) = target.pools().filter(|_| search.lowest().is_finite()) {
            board.prove_latency(pools, search.lowest().min(target.cutoff(board)));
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
        if implied.is_some() && self.program.lp.was_cut_short && node.bound > before {
            return self.dive.push(Waiting { node, origin, cu_nodes });
        }
        if let Some((split, answer)) = origin {
            // A node that is ruled out has gained at least the whole gap, and counts as twice that at most.
            let reached = if implied.is_some() { node.bound } else { node.bound.max(cutoff) };
            let gain_us = (reached - before).min(2.0 * (cutoff - before));
            self.history.record(&split, answer, gain_us);
        }
        // Dropping bundles may fix more clusters, and those bring more cost into the LP.
        let (implied, fronthaul) = loop {
            let (Some(old), Some((new, fronthaul))) = (implied, self.program.narrow(&mut node)) else {
                return;
            };
            if new.fixed == old.fixed {
                break (new, fronthaul);
            }
            implied = self.program.bound(&mut node, cutoff, PIVOTS_AT_A_TIME).await;
        };
        let opened = node.must_open.iter().filter(|&&open| open).count();
        let pools_matter = self.target.pools().is_some_and(|pools| opened < pools);
        let splits = splits(&self.program, &node, (&implied, &fronthaul), pools_matter);
        let Some(split) = self.history.choose(splits, cutoff - node.bound) else {
            return self.settle(node, &implied, cu_nodes).await;
        };
        let likelier = self.history.expected_gain(&split, true) <= self.history.expected_gain(&split, false);
        for answer in [!likelier, likelier] {
            let node = node.child(&self.program, split.question, answer);
            self.dive.push(Waiting { node, origin: Some((split, answer)), cu_nodes });
        }
    }

    /// Searches the CUs of a whole layout for a while, and puts it back if that did not settle it.
    async fn settle(&mut self, mut node: Node, implied: &Implied, cu_nodes: usize) {
        let model = self.program.model;
        let layout: Vec<_> =
            implied.fixed.iter().flatten().map(|&at| self.program.footprints[at].choice).collect();
        let allowed = if self.target == Target::AnyPlan { &implied.may_open } else { &node.must_open };
        let pools: Vec<_> = model.usable_pools().filter(|&pool| allowed[pool]).collect();
        if self.target.pools().is_some_and(|wanted| pools.len() != wanted) {
            return;
        }

        let left = place_cus(model, self.board, self.target, (&layout, &pools), cu_nodes).await;

        if left < self.target.cutoff(self.board) {
            node.bound = node.bound.max(left);
            self.put_off(Waiting { node, origin: None, cu_nodes: cu_nodes.saturating_mul(4) });
        }
    }
}
