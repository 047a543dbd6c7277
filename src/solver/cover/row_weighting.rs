//! Row-weighting local search for cheap covers. A cluster weighs more for each step that it stays
//! uncovered, which drives the search out of dead ends. Each cover is a hint to the local search.

use index_vec::{IndexVec, index_vec};

use super::{Covering, Hints};
use crate::network::{ClusterId, PoolId};
use crate::random::Random;
use crate::solver::board::Board;
use crate::solver::costs::{Cost, Costs, NO_BUDGET};
use crate::solver::model::Model;
use crate::solver::tuning::MOST_COVER_CANDIDATES;

struct CoverSearch<'a> {
    covering: &'a Covering,
    costs: &'a Costs,
    /// The cost of the chosen columns.
    cost: Cost,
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
    seed: u64,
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
        costs: &model.costs,
        cost: 0,
        columns_of,
        chosen: Vec::new(),
        chosen_at: index_vec![None; model.room.len()],
        times_covered: index_vec![0; model.clusters.len()],
        uncovered: model.clusters.indices().collect(),
        weights: index_vec![1; model.clusters.len()],
        moved_at: vec![0; covering.len()],
        step: 10,
        random: Random::new(seed ^ 3),
    };
    let mut cheapest = NO_BUDGET;
    while cheapest > board.cost_bound() {
        if search.uncovered.is_empty() {
            cheapest = search.cost;
            hints.replace(Some(covering.layout(model, search.chosen.iter().copied())));
            model.work.spend(50 * model.clusters.len());
        }
        let Some(budget) = model.costs.below(cheapest.min(board.cost().unwrap_or(NO_BUDGET))) else { return };
        search.drop_down_to(model, budget.saturating_sub(model.costs.cheapest()));
        model.work.spend(50 + 5 * search.cover_one());
        search.drop_down_to(model, budget);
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
        self.cost += self.cost_of(column);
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
        self.cost -= self.cost_of(column);
        self.chosen.retain(|&other| other != column);
        self.chosen_at[self.covering.pool_of[column]] = None;
        self.moved_at[column] = self.step;
    }

    fn cost_of(&self, column: usize) -> Cost {
        self.costs.of(self.covering.pool_of[column])
    }

    /// A weight for each unit of the column's cost, in thousandths. A free one counts as very cheap.
    fn for_its_cost(&self, weight: i64, column: usize) -> i64 {
        (1000.0 * weight as f64 / self.costs.scaled(self.cost_of(column)).max(0.01)) as i64
    }

    /// Drops the columns whose loss weighs least, but not the one just added; the oldest on a tie.
    fn drop_down_to(&mut self, model: &Model, budget: Cost) {
        while self.cost > budget {
            model.work.spend(4 * self.chosen.len());
            let key = |&column: &usize| {
                let loss = self.for_its_cost(self.weight_covered(column, 1), column);
                (self.moved_at[column] == self.step, loss, self.moved_at[column])
            };
            let paid = self.chosen.iter().copied().filter(|&column| self.cost_of(column) > 0);
            let Some(column) = paid.min_by_key(key) else { return };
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
        let stride = columns.len().div_ceil(MOST_COVER_CANDIDATES);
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
                self.for_its_cost(gain, column),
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
