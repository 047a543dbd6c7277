//! Looks for small covers by swapping bundles. A cluster weighs more for each step that it stays
//! uncovered, which drives the search out of dead ends. Each cover is a hint to the local search.

use index_vec::{IndexVec, index_vec};

use super::Covering;
use crate::network::{ClusterId, PoolId};
use crate::random::Random;
use crate::solver::board::Board;
use crate::solver::local::Hints;
use crate::solver::model::Model;

/// The most columns to compare in one step.
const MOST_CANDIDATES: usize = 600;

struct CoverSearch<'a> {
    covering: &'a Covering,
    columns_of: IndexVec<ClusterId, Vec<u32>>,
    chosen: Vec<usize>,
    chosen_at: IndexVec<PoolId, Option<usize>>,
    times_covered: IndexVec<ClusterId, u32>,
    uncovered: Vec<ClusterId>,
    weights: IndexVec<ClusterId, i64>,
    /// The step at which each column last came or went.
    moved_at: Vec<u64>,
    step: u64,
    random: Random,
}

pub(in crate::solver) async fn search_covers(
    model: &Model,
    covering: &Covering,
    board: &Board,
    hints: &Hints,
) {
    let mut columns_of: IndexVec<ClusterId, Vec<u32>> = index_vec![Vec::new(); model.clusters.len()];
    for column in 0..covering.len() {
        covering.members(column).iter().for_each(|&cluster| columns_of[cluster].push(column as u32));
    }
    if columns_of.iter().any(Vec::is_empty) {
        return;
    }
    let mut search = CoverSearch {
        covering,
        columns_of,
        chosen: Vec::new(),
        chosen_at: index_vec![None; model.room.len()],
        times_covered: index_vec![0; model.clusters.len()],
        uncovered: model.clusters.indices().collect(),
        weights: index_vec![1; model.clusters.len()],
        moved_at: vec![0; covering.len()],
        step: 10,
        random: Random::new(3),
    };
    let mut smallest = usize::MAX;
    while smallest > board.pools_bound() {
        if search.uncovered.is_empty() {
            smallest = search.chosen.len();
            hints.replace(Some(covering.layout(model, search.chosen.iter().copied())));
            model.work.spend(50 * model.clusters.len());
        }
        let wanted = smallest.min(board.pools().unwrap_or(usize::MAX)).saturating_sub(1).max(1);
        while search.chosen.len() >= wanted {
            model.work.spend(4 * search.chosen.len());
            search.drop_least_missed();
        }
        model.work.spend(50 + 5 * search.cover_one());
        model.work.pause().await;
    }
}

impl CoverSearch<'_> {
    fn weight_covered(&self, column: usize, times: u32) -> i64 {
        let members = self.covering.members(column).iter();
        members.map(|&cluster| i64::from(self.times_covered[cluster] == times) * self.weights[cluster]).sum()
    }

    fn add(&mut self, column: usize) {
        for &cluster in self.covering.members(column) {
            self.times_covered[cluster] += 1;
        }
        self.uncovered.retain(|&cluster| self.times_covered[cluster] == 0);
        self.chosen.push(column);
        self.chosen_at[self.covering.pool_of[column]] = Some(column);
        self.moved_at[column] = self.step;
    }

    fn remove(&mut self, column: usize) {
        for &cluster in self.covering.members(column) {
            self.times_covered[cluster] -= 1;
            if self.times_covered[cluster] == 0 {
                self.uncovered.push(cluster);
            }
        }
        self.chosen.retain(|&other| other != column);
        self.chosen_at[self.covering.pool_of[column]] = None;
        self.moved_at[column] = self.step;
    }

    /// Drops the column whose loss weighs least, but not the one just added; the oldest on a tie.
    fn drop_least_missed(&mut self) {
        let key = |&column: &usize| {
            (self.moved_at[column] == self.step, self.weight_covered(column, 1), self.moved_at[column])
        };
        if let Some(column) = self.chosen.iter().copied().min_by_key(key) {
            self.remove(column);
        }
    }

    /// Adds the best column for one uncovered cluster, in place of any other at its pool.
    /// Returns how many it compared.
    fn cover_one(&mut self) -> usize {
        if self.uncovered.is_empty() {
            return 0;
        }
        self.step += 1;
        let columns = &self.columns_of[self.random.pick(&self.uncovered)];
        let stride = columns.len().div_ceil(MOST_CANDIDATES);
        let rested = self.step - 2 - self.random.below(3) as u64;
        let mut best = None;
        for &column in columns[self.random.below(stride)..].iter().step_by(stride) {
            let column = column as usize;
            let mut gain = self.weight_covered(column, 0);
            if let Some(rival) = self.chosen_at[self.covering.pool_of[column]] {
                let kept = self.covering.members(column);
                let lost =
                    self.covering.members(rival).iter().filter(|&&cluster| self.times_covered[cluster] == 1);
                gain -= lost
                    .filter(|cluster| !kept.contains(cluster))
                    .map(|&cluster| self.weights[cluster])
                    .sum::<i64>();
            }
            best = best.max(Some((
                self.moved_at[column] < rested,
                gain,
                std::cmp::Reverse(self.moved_at[column]),
                column,
            )));
        }
        let compared = columns.len() / stride;
        if let Some((.., column)) = best {
            if let Some(rival) = self.chosen_at[self.covering.pool_of[column]] {
                self.remove(rival);
            }
            self.add(column);
        }
        self.uncovered.iter().for_each(|&cluster| self.weights[cluster] += 1);
        compared + self.uncovered.len()
    }
}
