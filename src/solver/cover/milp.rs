//! The covering problem, solved by microlp. Its cover is a hint, and its bound only a claim.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::{Covering, Hints};
use crate::solver::board::Board;
use crate::solver::costs::Cost;
use crate::solver::model::Model;
use crate::solver::tuning::{MICROLP_ROUNDING, MOST_MICROLP_NODES};

/// The cost below which microlp finds no cover. Every pool's bundles must be listed.
pub(super) async fn cheapest_cover(model: &Model, covering: &Covering, board: &Board, hints: &Hints) -> Cost {
    let (problem, columns) = problem_of(model, covering, board);
    let mut options = SolveOptions::default();
    options.node_limit = Some(2);
    let mut result = problem.solve_with(options);
    model.work.spend(400 * covering.len());
    let (mut pivots, mut claim) = (0, 0);
    // An error proves nothing, and "no plan" is left to the searches that check their own arithmetic.
    while let Ok(outcome) = result {
        let stats = outcome.stats();
        model.work.spend((stats.lp_iterations - pivots) as usize * (500 + 6 * covering.len()));
        pivots = stats.lp_iterations;
        if let Some(bound) = stats.best_bound {
            claim = model.costs.round_up(bound - MICROLP_ROUNDING);
        }
        if let Some(solution) = outcome.solution().filter(|_| outcome.is_optimal()) {
            let chosen = || (0..columns.len()).filter(|&column| solution.var_value(columns[column]) > 0.5);
            hints.replace(Some(covering.layout(model, chosen())));
            return claim.max(model.costs.sum(chosen().map(|column| covering.pool_of[column])));
        }
        model.work.pause().await;
        if board.cost().is_some_and(|cost| cost <= claim) || stats.nodes_solved > MOST_MICROLP_NODES {
            break;
        }
        result = outcome.resume();
    }
    claim
}

fn problem_of(model: &Model, covering: &Covering, board: &Board) -> (Problem, Vec<Variable>) {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let cost_of = |&pool| model.costs.scaled(model.costs.of(pool));
    let columns: Vec<Variable> =
        covering.pool_of.iter().map(|pool| problem.add_binary_var(cost_of(pool))).collect();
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
    problem.add_constraint(ones(&columns), ComparisonOp::Ge, board.pools_bound() as f64);
    if let Some((parts, needed)) = covering.load_row(model) {
        let terms: Vec<_> =
            columns.iter().zip(&covering.pool_of).map(|(&column, &pool)| (column, parts[pool])).collect();
        problem.add_constraint(terms, ComparisonOp::Ge, needed);
    }
    (problem, columns)
}
