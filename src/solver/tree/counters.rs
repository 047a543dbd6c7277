//! LP variables that count the flows on an arc, and carry the convex cost of their queueing.

use rustc_hash::FxHashMap;

use crate::solver::lp::{Builder, Var, Variable};

/// Arcs in a chain carry the same flows, so one counter serves them all.
#[derive(Default)]
pub(super) struct Counters(FxHashMap<Vec<Var>, Var>);

impl Counters {
    /// The variable that equals the sum of `terms`, which is at most `most`.
    pub fn sum_of(&mut self, lp: &mut Builder, terms: &[Var], most: f64) -> Var {
        if let [only] = *terms {
            return only;
        }
        *self.0.entry(terms.to_vec()).or_insert_with(|| {
            let reachable: f64 = terms.iter().map(|&term| lp.variables[term].high).sum();
            let row = lp.row(Variable::between(0.0, most.min(reachable)));
            terms.iter().for_each(|&term| lp.term(row, term, 1.0));
            row.sum
        })
    }
}
