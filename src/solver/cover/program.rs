//! The covering problem as a linear program.

use index_vec::{IndexVec, index_vec};

use super::Covering;
use crate::network::PoolId;
use crate::solver::lp::{Builder, Lp, Var, Variable};
use crate::solver::model::Model;
use crate::solver::tuning::MOST_LP_BUNDLES;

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
        (0..covering.len()).filter(|_| is_listed).for_each(|_| _ = lp.variable(Variable::between(0.0, 1.0)));
        let covers: Vec<_> = model.clusters.iter().map(|_| lp.row(Variable::between(1.0, pools))).collect();
        let count = lp.row(Variable::between(fewest_pools as f64, pools));
        let load = covering
            .load_row(model)
            .map(|(parts, needed)| (lp.row(Variable::between(1.0, 2.0 * pools)), parts, needed));
        let mut open = index_vec![None; model.room.len()];
        for pool in model.usable_pools() {
            let row = lp.row(Variable::between(0.0, 1.0).costing(model.costs.scaled(model.costs.of(pool))));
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
