//! The covering problem that bounds the cost: cover every cluster with maximal bundles, at
//! most one for each pool, from pools that together have room for the whole load.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::Bundles;
use crate::network::{ClusterId, PoolId};
use crate::solver::model::{Choice, Model};

/// The maximal bundles, flat, as columns numbered pool by pool.
pub(in crate::solver) struct Covering {
    pub pool_of: Vec<PoolId>,
    /// `None` for a pool whose bundles are not listed.
    pub columns_at: IndexVec<PoolId, Option<Range<usize>>>,
    /// Sets of pools of which any plan uses two.
    pub needed_twice: Vec<Vec<PoolId>>,
    starts: Vec<u32>,
    members: Vec<ClusterId>,
}

impl Covering {
    pub async fn new(model: &Model, bundles: &Bundles) -> Self {
        let mut covering = Self {
            pool_of: Vec::new(),
            columns_at: IndexVec::new(),
            needed_twice: Vec::new(),
            starts: vec![0],
            members: Vec::new(),
        };
        for (pool, list) in bundles.0.iter_enumerated() {
            let first = covering.len();
            for bundle in list.iter().flatten().filter(|bundle| bundle.is_maximal) {
                covering.members.extend(bundle.choices(model, pool).map(|choice| choice.cluster));
                covering.starts.push(covering.members.len() as u32);
                covering.pool_of.push(pool);
            }
            covering.columns_at.push(list.as_ref().map(|_| first..covering.len()));
            model.work.spend(10 * (covering.len() - first));
            model.work.pause().await;
        }
        covering
    }

    pub fn with_pools_needed_twice(self, needed_twice: Vec<Vec<PoolId>>) -> Self {
        Self { needed_twice, ..self }
    }

    pub fn len(&self) -> usize {
        self.pool_of.len()
    }

    pub fn members(&self, column: usize) -> &[ClusterId] {
        &self.members[self.starts[column] as usize..self.starts[column + 1] as usize]
    }

    /// Each pool's share of the whole load, and the sum that the pools in use must reach. `None` where
    /// all pools are equal, as the fewest pools then say it.
    pub fn load_row(&self, model: &Model) -> Option<(IndexVec<PoolId, f64>, f64)> {
        // Whole parts, rounded up, keep the row valid and well scaled.
        const PARTS: f64 = 1e4;
        let first = model.useful_room(*self.pool_of.first()?);
        let parts = |pool| (PARTS * model.useful_room(pool) / model.total_load).ceil();
        (self.pool_of.iter().any(|&pool| model.useful_room(pool) != first))
            .then(|| (model.room.indices().map(parts).collect(), PARTS))
    }

    /// A DU layout from columns that cover every cluster: each goes to the nearest that covers it.
    pub fn layout(&self, model: &Model, columns: impl Iterator<Item = usize>) -> Vec<Choice> {
        let mut nearest: IndexVec<ClusterId, Option<Choice>> = index_vec![None; model.clusters.len()];
        for column in columns {
            for &cluster in self.members(column) {
                let here = model.choice(cluster, self.pool_of[column]);
                nearest[cluster] = nearest[cluster].into_iter().chain(here).min();
            }
        }
        nearest.into_iter().flatten().collect()
    }
}
