//! The covering problem, solved exactly by microlp.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::Covering;
use crate::solver::board::Board;
use crate::solver::local::Hints;
use crate::solver::model::Model;

/// Beyond this, microlp's first LP alone would hold the turn too long.
const MOST_COLUMNS: usize = 2500;
const MOST_NODES: u64 = 20_000;

pub(super) fn is_small_enough(covering: &Covering) -> bool {
    covering.len() <= MOST_COLUMNS && covering.columns_at.iter().all(Option::is_some)
}

/// Every pool's bundles must be listed.
pub(super) async fn prove_by_milp(model: &Model, covering: &Covering, board: &Board, hints: &Hints) {
    let (problem, columns) = problem_of(model, covering, board.pools_bound());
    let mut options = SolveOptions::default();
    options.node_limit = Some(2);
    let mut result = problem.solve_with(options);
    model.work.spend(400 * covering.len());
    let mut pivots = 0;
    // An error proves nothing, and "no plan" is left to the searches that check their own arithmetic.
    while let Ok(outcome) = result {
        let stats = outcome.stats();
        model.work.spend((stats.lp_iterations - pivots) as usize * (500 + 6 * covering.len()));
        pivots = stats.lp_iterations;
        if let Some(bound) = stats.best_bound {
            board.prove_pools((bound - 1e-4).ceil() as usize);
        }
        if let Some(solution) = outcome.solution().filter(|_| outcome.is_optimal()) {
            board.prove_pools(solution.objective().round() as usize);
            let chosen = (0..columns.len()).filter(|&column| solution.var_value(columns[column]) > 0.5);
            hints.replace(Some(covering.layout(model, chosen)));
            return;
        }
        model.work.pause().await;
        if board.count_is_proved() || stats.nodes_solved > MOST_NODES {
            return;
        }
        result = outcome.resume();
    }
}

fn problem_of(model: &Model, covering: &Covering, at_least: usize) -> (Problem, Vec<Variable>) {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let columns: Vec<Variable> = (0..covering.len()).map(|_| problem.add_binary_var(1.0)).collect();
    let mut covers = vec![Vec::new(); model.clusters.len()];
    for (column, &variable) in columns.iter().enumerate() {
        covering.members(column).iter().for_each(|cluster| covers[cluster.index()].push((variable, 1.0)));
    }
    for cover in covers {
        problem.add_constraint(cover, ComparisonOp::Ge, 1.0);
    }
    let ones = |variables: &[Variable]| variables.iter().map(|&variable| (variable, 1.0)).collect::<Vec<_>>();
    for range in covering.columns_at.iter().flatten().filter(|range| range.len() > 1) {
        problem.add_constraint(ones(&columns[range.clone()]), ComparisonOp::Le, 1.0);
    }
    problem.add_constraint(ones(&columns), ComparisonOp::Ge, at_least as f64);
    // Among equal pools, `at_least` already says that the load must fit.
    let rooms: Vec<f64> =
        covering.pool_of.iter().map(|&pool| model.room[pool].min(model.total_load)).collect();
    if rooms.iter().any(|&room| room != rooms[0]) {
        // Whole parts in ten thousand, rounded up, keep the row valid and well scaled.
        let parts = rooms.iter().map(|room| (1e4 * room / model.total_load).ceil());
        problem.add_constraint(columns.iter().copied().zip(parts).collect::<Vec<_>>(), ComparisonOp::Ge, 1e4);
    }
    (problem, columns)
}
