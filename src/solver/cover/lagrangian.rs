//! A Lagrangian bound on the cost, for networks of any size.
//!
//! Give each cluster a price and each unit of capacity another, none negative. A plan's pools cover
//! every cluster and hold the whole load, so together they earn at least the sum of all prices. A pool
//! earns at most its best bundle and its capacity. Hence, whatever the prices,
//!
//! ```text
//! cost >= sum of all prices - sum over pools of max(0, most that it earns - its cost)
//! ```
//!
//! A set of pools of which two must open has a price as well. It counts twice, and each of them earns it.

use index_vec::IndexVec;

use super::Covering;
use crate::network::{ClusterId, PoolId};
use crate::solver::board::Board;
use crate::solver::model::Model;
use crate::solver::tuning::{FIRST_VOLUME_STRIDE, HIGHEST_PRICE, LEAST_VOLUME_STRIDE};

/// Prices, or a direction for them: the clusters', that of capacity in mean pools, then those of the
/// sets of pools that are needed twice.
type Vector = Vec<f64>;

pub(super) struct Lagrangian<'a> {
    model: &'a Model,
    covering: &'a Covering,
    /// Each pool's room, and the whole load, in mean pools.
    room: IndexVec<PoolId, f64>,
    load: f64,
    /// For each pool, the prices of the sets needed twice that it is in.
    sets_of: IndexVec<PoolId, Vec<usize>>,
    knapsack: Vec<(f64, ClusterId)>,
}

impl<'a> Lagrangian<'a> {
    pub fn new(model: &'a Model, covering: &'a Covering) -> Self {
        let useful = |pool: PoolId| model.useful_room(pool);
        let mean =
            (model.usable_pools().map(useful).sum::<f64>() / model.usable_pools().count() as f64).max(1e-9);
        let room = model.room.indices().map(|pool| useful(pool) / mean).collect();
        let mut sets_of = index_vec::index_vec![Vec::new(); model.room.len()];
        for (set, price) in covering.needed_twice.iter().zip(model.clusters.len() + 1..) {
            set.iter().for_each(|&pool| sets_of[pool].push(price));
        }
        Self { model, covering, room, sets_of, load: model.total_load / mean, knapsack: Vec::new() }
    }

    /// Raises the board's bound by the volume algorithm, a subgradient method that steers by a
    /// running mean of its directions.
    pub async fn raise_bound(&mut self, board: &Board, most_steps: usize) {
        let size = self.model.clusters.len() + 1 + self.covering.needed_twice.len();
        let (mut centre, mut direction) = (vec![0.0; size], vec![0.0; size]);
        let mut best = self.bound(&centre, &mut direction).await;
        let (mut trial, mut slope) = (centre.clone(), direction.clone());
        let (mut stride, mut failures) = (FIRST_VOLUME_STRIDE, 0);
        for _ in 0..most_steps {
            if stride < LEAST_VOLUME_STRIDE || board.cost_is_proved() {
                break;
            }
            let free = |index: usize| direction[index] > 0.0 || centre[index] > 0.0;
            let norm: f64 =
                (0..size).filter(|&index| free(index)).map(|index| direction[index].powi(2)).sum();
            let step = stride * (0.05 * best + 0.5) / norm.max(1e-9);
            for index in 0..size {
                trial[index] = (centre[index] + step * direction[index]).clamp(0.0, HIGHEST_PRICE);
            }
            let bound = self.bound(&trial, &mut slope).await;
            let agrees = slope.iter().zip(&direction).map(|(a, b)| a * b).sum::<f64>() >= 0.0;
            let weight = (0.2 * stride).clamp(0.01, 0.1);
            direction.iter_mut().zip(&slope).for_each(|(mean, new)| *mean += weight * (new - *mean));
            if bound > best {
                (best, failures) = (bound, 0);
                centre.clone_from(&trial);
                stride = if agrees { (stride * 1.1).min(2.0) } else { stride };
                board.prove_cost(self.model.costs.round_up(best));
            } else {
                failures += 1;
                stride *= if failures % 20 == 0 { 0.66 } else { 1.0 };
            }
        }
    }

    /// The bound at these prices. `slope` becomes the direction in which it rises.
    async fn bound(&mut self, prices: &Vector, slope: &mut Vector) -> f64 {
        let capacity = self.model.clusters.len();
        slope[..capacity].fill(1.0);
        slope[capacity] = self.load;
        slope[capacity + 1..].fill(2.0);
        let mut bound: f64 = prices.iter().zip(&*slope).map(|(price, needed)| price * needed).sum();
        for pool in self.model.usable_pools() {
            self.model.work.spend(self.sets_of[pool].len());
            let earned = self.best_bundle(pool, prices)
                + prices[capacity] * self.room[pool]
                + self.sets_of[pool].iter().map(|&set| prices[set]).sum::<f64>();
            let cost = self.model.costs.scaled(self.model.costs.of(pool));
            if earned > cost {
                bound -= earned - cost;
                slope[capacity] -= self.room[pool];
                self.sets_of[pool].iter().for_each(|&set| slope[set] -= 1.0);
                self.knapsack.iter().for_each(|&(share, cluster)| slope[cluster.index()] -= share);
            }
            self.model.work.pause().await;
        }
        bound
    }

    /// The most that the pool's DUs can earn. Leaves their clusters, each with its share, in `knapsack`.
    fn best_bundle(&mut self, pool: PoolId, prices: &Vector) -> f64 {
        let (model, covering) = (self.model, self.covering);
        let price = |cluster: ClusterId| prices[cluster.index()];
        self.knapsack.clear();
        if let Some(columns) = covering.columns_at[pool].clone() {
            model.work.spend(10 + 3 * columns.len());
            let (mut most, mut best) = (0.0, None);
            for column in columns {
                let earned: f64 = covering.members(column).iter().map(|&cluster| price(cluster)).sum();
                if earned > most {
                    (most, best) = (earned, Some(column));
                }
            }
            self.knapsack.extend(
                best.iter().flat_map(|&column| covering.members(column)).map(|&cluster| (1.0, cluster)),
            );
            return most;
        }
        // With no list, take the clusters in reach by price for their load, the last one in part.
        model.work.spend(15 * model.choices_at[pool].len());
        let load = |cluster: ClusterId| model.clusters[cluster].du_load.max(f64::MIN_POSITIVE);
        let clusters = model.choices_at[pool].iter().map(|choice| choice.cluster);
        self.knapsack.extend(clusters.map(|cluster| (price(cluster) / load(cluster), cluster)));
        self.knapsack.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut spare = model.room[pool];
        for (share, cluster) in &mut self.knapsack {
            *share = (spare / load(*cluster)).clamp(0.0, 1.0);
            spare -= load(*cluster);
        }
        self.knapsack.iter().map(|&(share, cluster)| share * price(cluster)).sum()
    }
}
