//! The covering problem as a linear program.

use index_vec::{IndexVec, index_vec};

use super::Covering;
use crate::network::PoolId;
use crate::random::Random;
use crate::solver::lp::{Builder, Lp, Var, Variable};
use crate::solver::model::Model;
use crate::solver::tuning::{COVER_PERTURBATION, MOST_LP_BUNDLES};

/// Its first variables are the covering's columns, unless they are too many.
pub(in crate::solver) struct CoverProgram {
    pub lp: Lp,
    /// For each usable pool, the variable that sums its columns.
    pub open: IndexVec<PoolId, Option<Var>>,
}

impl CoverProgram {
    pub fn new(model: &Model, covering: &Covering, fewest_pools: usize) -> Self {
        let mut lp = Builder::default();
        let (pools, is_listed) = (model.room.len() as f64, covering.len() <= MOST_LP_BUNDLES);
        // Thousands of columns would tie, and stall the simplex. So each costs a little, and its pool that
        // much less at least, which keeps every bound valid.
        let (most_nudge, mut random) = (COVER_PERTURBATION * model.costs.scaled(1), Random::new(0));
        for _ in (0..covering.len()).filter(|_| is_listed) {
            lp.variable(Variable::between(0.0, 1.0).costing(random.between(0.0, most_nudge)));
        }
        let covers: Vec<_> = model.clusters.iter().map(|_| lp.row(Variable::between(1.0, pools))).collect();
        // Where the count is the cost, a floor under it would only hide which covers are the better.
        let fewest_pools = if model.costs.count_pools() { 0 } else { fewest_pools };
        let count = lp.row(Variable::between(fewest_pools as f64, pools));
        let load = covering
            .load_row(model)
            .map(|(parts, needed)| (lp.row(Variable::between(1.0, 2.0 * pools)), parts, needed));
        let mut open = index_vec![None; model.room.len()];
        for pool in model.usable_pools() {
            let cost = model.costs.scaled(model.costs.of(pool)) - most_nudge;
            let row = lp.row(Variable::between(0.0, 1.0).costing(cost));
            if let Some(columns) = covering.columns_at[pool].clone().filter(|_| is_listed) {
                for column in columns {
                    lp.term(row, column, 1.0);
                    covering
                        .members(column)
                        .iter()
                        .for_each(|cluster| lp.term(covers[cluster.index()], column, 1.0));
                }
            } else {
                // With no list, let it serve all in its reach.
                let column = lp.variable(Variable::between(0.0, 1.0));
                lp.term(row, column, 1.0);
                model.choices_at[pool]
                    .iter()
                    .for_each(|choice| lp.term(covers[choice.cluster.index()], column, 1.0));
            }
            lp.term(count, row.sum, 1.0);
            load.iter().for_each(|(load, parts, needed)| lp.term(*load, row.sum, parts[pool] / needed));
            open[pool] = Some(row.sum);
        }
        for set in &covering.needed_twice {
            let row = lp.row(Variable::between(2.0, pools));
            set.iter().filter_map(|&pool| open[pool]).for_each(|open| lp.term(row, open, 1.0));
        }
        Self { lp: lp.finish(), open }
    }
}
