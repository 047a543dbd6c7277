//! Short depth-first searches for whole layouts among a node's bundles.
//!
//! A plan's latency is at least the LP's bound, plus the reduced cost of each of its bundles, plus what
//! the LP leaves out. A whole layout shows most of that: each pool's backhaul meets the other pools'
//! fronthaul. So a bundle goes if no layout with it stays in the gap, and a cheap layout is worth trying.

use std::ops::Range;

use super::layout_node::{Implied, LayoutNode};
use super::layout_program::LayoutProgram;
use crate::solver::costs::Cost;
use crate::solver::tuning::{
    FIRST_PROBING_STEPS, MOST_PROBED_BUNDLES, PROBING_REWARD, STEPS_FOR_A_BUNDLE, STEPS_FOR_A_LAYOUT,
};
use crate::solver::work::Work;

/// A bundle, as the probing sees it.
#[derive(Clone, Copy)]
struct Piece {
    /// A bit for each cluster, and one for its pool.
    clusters: u64,
    pool: u64,
    /// Its least reduced cost.
    least_us: f64,
    rus: u32,
    /// Its position in the node's bundles.
    at: u32,
}

struct Details {
    /// What its pool costs beyond those that must open.
    cost: Cost,
    /// For each column, the reduced cost and the CUs of each direction.
    columns: Vec<(f64, [f64; 2])>,
    /// For each pool and direction, what one backhaul flow from there adds with this fronthaul.
    meets_us: Vec<[f64; 2]>,
}

/// What a layout so far leaves to the other pieces.
#[derive(Clone, Copy)]
struct Left {
    clusters: u64,
    rus: u32,
    pools: u32,
    budget: Cost,
}

pub(super) struct Probing {
    details: Vec<Details>,
    /// The clusters, those in the fewest bundles first.
    order: Vec<u64>,
    everything: Left,
    gap_us: f64,
    /// The layout at each level of the search, with what one backhaul flow of each piece meets.
    chosen: Vec<(Piece, [f64; 2])>,
    /// The pieces that could still join at each level, cheapest first.
    joiners: Vec<Piece>,
    /// The last whole layout, and whether to go on for a cheaper one.
    found: Vec<usize>,
    seeks_cheapest: bool,
    steps: usize,
    most_steps: usize,
}

impl LayoutProgram<'_> {
    /// For the node that was last solved. `None` where there is no cutoff, or the node is too large.
    pub fn probing(&self, node: &LayoutNode, implied: &Implied, cutoff: f64) -> Option<Probing> {
        let (model, clusters, gap_us) = (self.model, self.sites_of.len(), cutoff - self.last_bound);
        let is_small =
            clusters.max(self.open.len()) <= u64::BITS as usize && node.bundles.len() <= MOST_PROBED_BUNDLES;
        let budget = self.target.budget().filter(|_| is_small && gap_us.is_finite())?;
        model.work.spend(100 * node.bundles.len());
        let (mut pieces, details): (Vec<_>, _) =
            (0..node.bundles.len()).map(|at| self.piece(node, implied, at)).unzip();
        pieces.sort_by(|a, b| a.least_us.total_cmp(&b.least_us));
        let mut order: Vec<u64> = (0..clusters).map(|cluster| 1 << cluster).collect();
        order.sort_by_cached_key(|cluster| {
            pieces.iter().filter(|piece| piece.clusters & cluster != 0).count()
        });
        let everything = Left {
            clusters: order.iter().sum(),
            rus: model.network.rus.len() as u32,
            pools: model.costs.most_pools(budget.most) as u32,
            budget: budget.most.saturating_sub(self.paid(node)),
        };
        Some(Probing {
            details,
            order,
            everything,
            gap_us,
            chosen: Vec::new(),
            joiners: pieces,
            found: Vec::new(),
            seeks_cheapest: false,
            steps: 0,
            most_steps: 0,
        })
    }

    fn piece(&self, node: &LayoutNode, implied: &Implied, at: usize) -> (Piece, Details) {
        let (model, bundle) = (self.model, &self.bundles[node.bundles[at] as usize]);
        let opening_us = self.opening_us(node, bundle.pool);
        let column = |column| (opening_us + self.lp.reduced_cost(column).max(0.0), self.cus[column]);
        let columns: Vec<_> = bundle.columns.clone().map(column).collect();
        let least_us = columns.iter().map(|&(us, _)| us).fold(f64::MAX, f64::min);
        let mut piece =
            Piece { clusters: 0, pool: 1 << bundle.pool.index(), least_us, rus: 0, at: at as u32 };
        let mut meets_us = vec![[0.0; 2]; self.open.len()];
        for site in bundle.members.iter().map(|&member| &self.sites[member]) {
            piece.clusters |= 1 << site.choice.cluster.index();
            piece.rus += model.network.clusters[site.choice.cluster].rus.len() as u32;
            // The LP has charged a fixed cluster already.
            if implied.fixed[site.choice.cluster].is_none() {
                for &(pool, more_us) in &site.others_backhaul_us {
                    meets_us[pool.index()] = add(meets_us[pool.index()], more_us);
                }
            }
        }
        let cost = if node.must_open[bundle.pool] { 0 } else { model.costs.of(bundle.pool) };
        (piece, Details { cost, columns, meets_us })
    }
}

fn add(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0] + b[0], a[1] + b[1]]
}

impl Probing {
    /// For each of the node's bundles, whether it stays. The dearest are probed first, for as long as
    /// that pays.
    pub fn survivors(mut self, work: &Work) -> Vec<bool> {
        let pieces = self.joiners.len();
        let (mut stays, mut is_needed) = (vec![true; pieces], vec![false; pieces]);
        let mut allowed = FIRST_PROBING_STEPS;
        for rank in (0..pieces).rev() {
            let piece = self.joiners[rank];
            if self.steps > allowed || is_needed[piece.at as usize] {
                continue;
            }
            self.most_steps = self.steps + STEPS_FOR_A_BUNDLE;
            if self.completes(piece, 0, 0, self.everything) {
                self.found.drain(..).for_each(|at| is_needed[at] = true);
            } else {
                self.joiners.remove(rank);
                stays[piece.at as usize] = false;
                allowed += PROBING_REWARD / pieces;
            }
        }
        work.spend(self.steps);
        stays
    }

    /// The cheapest layout that is soon found, as positions in the node's bundles; or none.
    pub fn cheap_layout(mut self, work: &Work) -> Vec<usize> {
        (self.seeks_cheapest, self.most_steps) = (true, STEPS_FOR_A_LAYOUT);
        self.branch(0..self.joiners.len(), 0, self.everything, 0);
        work.spend(self.steps);
        self.found
    }

    /// Whether the layout from `chosen` on, with `piece`, can be completed by the joiners from `joiners`
    /// on. Out of steps, the answer is yes.
    fn completes(&mut self, piece: Piece, chosen: usize, joiners: usize, left: Left) -> bool {
        let budget = left.budget.checked_sub(self.details[piece.at as usize].cost);
        let Some((budget, pools)) = budget.zip(left.pools.checked_sub(1)) else { return false };
        let left =
            Left { clusters: left.clusters & !piece.clusters, rus: left.rus - piece.rus, pools, budget };
        let (chosen_end, joiners_end) = (self.chosen.len(), self.joiners.len());
        let spare_us = self.gap_us - self.choose(piece, chosen);
        let completes = if spare_us <= 0.0 {
            false
        } else if left.clusters == 0 {
            self.found = self.chosen[chosen_end..].iter().map(|(piece, _)| piece.at as usize).collect();
            self.gap_us -= if self.seeks_cheapest { spare_us } else { 0.0 };
            !self.seeks_cheapest
        } else if self.steps > self.most_steps {
            true
        } else {
            let (covered, most_rus) = self.keep_joiners(piece, joiners, spare_us);
            covered == left.clusters && left.rus <= left.pools * most_rus && {
                let fewest_rus = left.rus.saturating_sub((left.pools - 1) * most_rus);
                self.branch(joiners_end..self.joiners.len(), chosen_end, left, fewest_rus)
            }
        };
        self.chosen.truncate(chosen_end);
        self.joiners.truncate(joiners_end);
        completes
    }

    /// Tries each of the joiners that holds the scarcest cluster left.
    fn branch(&mut self, joiners: Range<usize>, chosen: usize, left: Left, fewest_rus: u32) -> bool {
        let scarcest = self.order.iter().find(|&&cluster| left.clusters & cluster != 0).copied().unwrap_or(0);
        joiners.clone().any(|at| {
            let piece = self.joiners[at];
            piece.clusters & scarcest != 0
                && piece.rus >= fewest_rus
                && self.completes(piece, chosen, joiners.start, left)
        })
    }

    /// Appends the layout from `first` on, with `piece` added. Returns the least that it costs.
    fn choose(&mut self, piece: Piece, first: usize) -> f64 {
        let (end, mut met_us) = (self.chosen.len(), [0.0; 2]);
        let meets_us = |one: Piece, other: Piece| {
            self.details[one.at as usize].meets_us[other.pool.trailing_zeros() as usize]
        };
        for at in first..end {
            let (other, others_us) = self.chosen[at];
            self.chosen.push((other, add(others_us, meets_us(piece, other))));
            met_us = add(met_us, meets_us(other, piece));
        }
        self.chosen.push((piece, met_us));
        self.steps += 10 * (self.chosen.len() - end);
        let least_us = |&(piece, met_us): &(Piece, [f64; 2])| {
            if met_us == [0.0; 2] {
                return piece.least_us;
            }
            let columns = self.details[piece.at as usize].columns.iter();
            columns.map(|(us, cus)| us + cus[0] * met_us[0] + cus[1] * met_us[1]).fold(f64::MAX, f64::min)
        };
        self.chosen[end..].iter().map(least_us).sum()
    }

    /// Appends the joiners from `first` on that go with `piece`. Returns the clusters that they hold,
    /// and the RUs of the largest.
    fn keep_joiners(&mut self, piece: Piece, first: usize, spare_us: f64) -> (u64, u32) {
        let cheap = self.joiners[first..].partition_point(|other| other.least_us < spare_us);
        self.steps += 10 + cheap;
        let (mut covered, mut most_rus) = (0, 0);
        for at in first..first + cheap {
            let other = self.joiners[at];
            if (other.clusters & piece.clusters) | (other.pool & piece.pool) == 0 {
                (covered, most_rus) = (covered | other.clusters, most_rus.max(other.rus));
                self.joiners.push(other);
            }
        }
        (covered, most_rus)
    }
}
