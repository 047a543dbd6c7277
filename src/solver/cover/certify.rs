//! Proves a claimed bound on the cheapest cover, by a branch and bound whose every LP bound is worked
//! out afresh from the data. No other solver's word reaches the board.

use std::rc::Rc;

use super::{CoverProgram, Covering};
use crate::solver::board::Board;
use crate::solver::costs::Cost;
use crate::solver::lp::{Basis, Var};
use crate::solver::model::Model;
use crate::solver::tuning::{INTEGRALITY, MICROLP_ROUNDING, MOST_CERTIFYING_NODES};

struct CoverNode {
    /// The variables that branching has set to 0 or 1.
    fixed: Vec<(Var, f64)>,
    bound: Cost,
    basis: Rc<Basis>,
}

/// Raises the board's bound to `claim`, or as near as is true and can soon be proved.
pub(super) async fn certify(model: &Model, covering: &Covering, board: &Board, claim: Cost) {
    let costs = &model.costs;
    let CoverProgram { mut lp, open } = CoverProgram::new(model, covering, board.pools_bound());
    let at_root = lp.variables.clone();
    let mut stack = vec![CoverNode { fixed: Vec::new(), bound: 0, basis: Rc::new(lp.basis()) }];
    // Every cover outside the stack costs at least this.
    let mut proved = claim;
    for _ in 0..MOST_CERTIFYING_NODES {
        let Some(mut node) = stack.pop() else { break };
        if proved <= board.cost_bound() {
            return;
        }
        lp.variables.copy_from_slice(&at_root);
        for &(variable, value) in &node.fixed {
            (lp.variables[variable].low, lp.variables[variable].high) = (value, value);
        }
        lp.restore(&node.basis);
        let bound = lp.solve(&model.work, f64::INFINITY, usize::MAX).await;
        model.work.pause().await;
        node.bound = node.bound.max(costs.round_up(bound));
        if bound == f64::INFINITY || node.bound >= proved {
            continue;
        }
        let is_free = |&variable: &Var| lp.variables[variable].high > lp.variables[variable].low;
        let is_split = |&variable: &Var| (INTEGRALITY..1.0 - INTEGRALITY).contains(&lp.value(variable));
        let largest = |variables: &mut dyn Iterator<Item = Var>| {
            variables.filter(is_free).filter(is_split).max_by(|&a, &b| lp.value(a).total_cmp(&lp.value(b)))
        };
        let Some(split) =
            largest(&mut open.iter().flatten().copied()).or_else(|| largest(&mut (0..covering.len())))
        else {
            let chosen = (0..covering.len()).filter(|&column| lp.value(column) > 0.5);
            let cost = costs.sum(chosen.map(|column| covering.pool_of[column]));
            if lp.is_solved && costs.scaled(claim.saturating_sub(cost)) > MICROLP_ROUNDING {
                board.warn("microlp's bound on the cost failed its check, and was withdrawn.".into());
            }
            proved = node.bound;
            continue;
        };
        let too_dear = |&column: &Var| costs.round_up(bound + lp.reduced_cost(column)) >= proved;
        let dropped: Vec<_> = (0..covering.len()).filter(is_free).filter(too_dear).collect();
        node.fixed.extend(dropped.into_iter().filter(|&column| column != split).map(|column| (column, 0.0)));
        let basis = Rc::new(lp.basis());
        for value in [0.0, 1.0] {
            let fixed = [&node.fixed[..], &[(split, value)]].concat();
            stack.push(CoverNode { fixed, bound: node.bound, basis: Rc::clone(&basis) });
        }
    }
    board.prove_cost(stack.iter().map(|node| node.bound).fold(proved, Cost::min));
}
