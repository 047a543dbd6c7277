//! A program held in memory while it is built.

use std::io;

use index_vec::{IndexVec, define_index_type};

use crate::formats::milp::program::{Bound, Column, ColumnVisitor, Domain, Name, Program, RowVisitor};

define_index_type! { pub(super) struct Variable = u32; }

/// A linear expression.
pub(super) type Sum = Vec<(Variable, f64)>;

/// A linear expression with a value that it never passes.
#[derive(Default)]
pub(super) struct Capped {
    pub sum: Sum,
    pub most: f64,
}

impl Capped {
    pub fn add(&mut self, other: Self, factor: f64) {
        self.sum.extend(other.sum.into_iter().map(|(variable, own)| (variable, own * factor)));
        self.most += other.most * factor;
    }
}

#[derive(Default)]
pub(in crate::formats::milp) struct Matrix {
    columns: IndexVec<Variable, Column>,
    rows: Vec<(Name, Sum, Bound)>,
}

impl Matrix {
    pub(super) fn column(&mut self, name: Name, domain: Domain, cost: f64) -> Variable {
        self.columns.push(Column { name, domain, cost })
    }

    /// Adds up the terms of a variable that comes more than once.
    pub(super) fn row(&mut self, name: Name, terms: impl IntoIterator<Item = (Variable, f64)>, bound: Bound) {
        let mut terms: Sum = terms.into_iter().collect();
        terms.sort_by_key(|&(variable, _)| variable);
        let merged =
            terms.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|term| term.1).sum()));
        self.rows.push((name, merged.filter(|&(_, factor)| factor != 0.0).collect(), bound));
    }

    /// Holds `variable` at `value` or above where `switch` is 1, and leaves it free where that is 0.
    pub(super) fn at_least_if(&mut self, name: Name, variable: Variable, value: Capped, switch: Variable) {
        let terms = value.sum.into_iter().chain([(variable, -1.0), (switch, value.most)]);
        self.row(name, terms, Bound::AtMost(value.most));
    }

    /// A new variable that equals `terms`, with a row of the same numbers to define it.
    pub(super) fn define(&mut self, names: [Name; 2], domain: Domain, cost: f64, terms: Sum) -> Variable {
        let variable = self.column(names[0], domain, cost);
        self.row(names[1], terms.into_iter().chain([(variable, -1.0)]), Bound::Exactly(0.0));
        variable
    }
}

impl Program for Matrix {
    fn each_column(&self, visit: ColumnVisitor) -> io::Result<()> {
        self.columns.iter().copied().try_for_each(visit)
    }

    fn each_row(&self, visit: RowVisitor) -> io::Result<()> {
        self.rows.iter().try_for_each(|(name, terms, bound)| {
            let named: Vec<_> =
                terms.iter().map(|&(variable, factor)| (self.columns[variable].name, factor)).collect();
            visit(*name, &named, *bound)
        })
    }
}
