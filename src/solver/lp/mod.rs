//! Linear programs for the branch and bound, which needs what microlp does not offer: duals, costs
//! that change from node to node, convex costs, and a restart from any earlier basis.
//!
//! Every variable has finite bounds and every row reads `sum of terms = the row's own variable`.
//! So any duals at all give a valid bound, and [`Lp::solve`] returns that bound worked out afresh
//! from the data. A numerical slip in the simplex can weaken it, but cannot make it wrong.

mod factor;
mod simplex;
#[cfg(test)]
mod tests;

pub(super) use simplex::{Basis, Lp};

/// What the user is told of an LP that [`Lp::has_failed`].
pub(super) const NUMERICAL_TROUBLE: &str = "A linear program gave a bound that was not a number. That bound was \
    withdrawn and ruled nothing out, so the search may have taken longer.";

/// A variable's position.
pub(super) type Var = usize;

/// A variable `x` costs `cost * x + curve * x * (x - 1)` at whole numbers, and is linear between.
/// One with a curve has whole bounds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Variable {
    pub cost: f64,
    pub curve: f64,
    pub low: f64,
    pub high: f64,
}

impl Variable {
    pub fn between(low: f64, high: f64) -> Self {
        Self { low, high, ..Self::default() }
    }

    pub fn costing(self, cost: f64) -> Self {
        Self { cost, ..self }
    }

    /// Where it costs least, if its linear cost were `reduced`.
    fn best_value(&self, reduced: f64) -> f64 {
        if reduced + 2.0 * self.curve * self.low >= 0.0 {
            self.low
        } else if self.curve > 0.0 {
            (-reduced / (2.0 * self.curve)).ceil().min(self.high)
        } else {
            self.high
        }
    }

    fn cost_at(&self, reduced: f64, value: f64) -> f64 {
        value * (reduced + self.curve * (value - 1.0))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    index: u32,
    /// The variable that equals the row's sum.
    pub sum: Var,
}

#[derive(Default)]
pub(super) struct Builder {
    pub variables: Vec<Variable>,
    entries: Vec<(u32, u32, f64)>,
    sums: Vec<u32>,
}

impl Builder {
    pub fn variable(&mut self, variable: Variable) -> Var {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    /// A new row. Its sum may be a term of other rows, as long as no row comes to depend on itself.
    pub fn row(&mut self, sum: Variable) -> Row {
        let row = Row { index: self.sums.len() as u32, sum: self.variable(sum) };
        self.sums.push(row.sum as u32);
        self.term(row, row.sum, -1.0);
        row
    }

    /// A variable appears in a row at most once.
    pub fn term(&mut self, row: Row, variable: Var, factor: f64) {
        if factor != 0.0 {
            self.entries.push((variable as u32, row.index, factor));
        }
    }

    pub fn finish(self) -> Lp {
        let mut starts = vec![0; self.variables.len() + 1];
        self.entries.iter().for_each(|&(variable, ..)| starts[variable as usize] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut entries = vec![(0, 0.0); self.entries.len()];
        for &(variable, row, factor) in &self.entries {
            starts[variable as usize] -= 1;
            entries[starts[variable as usize] as usize] = (row, factor);
        }
        Lp::new(Columns { starts, entries }, self.variables, self.sums)
    }
}

struct Columns {
    starts: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Columns {
    fn get(&self, variable: u32) -> &[(u32, f64)] {
        let variable = variable as usize;
        &self.entries[self.starts[variable] as usize..self.starts[variable + 1] as usize]
    }

    /// `factors` has one for each variable, and last for the row's own.
    fn add_row(&mut self, row: u32, factors: &[f64]) {
        self.starts.push(self.entries.len() as u32);
        let (mut starts, mut entries) = (vec![0], Vec::with_capacity(self.entries.len() + factors.len()));
        for (variable, &factor) in factors.iter().enumerate() {
            entries.extend_from_slice(self.get(variable as u32));
            entries.extend((factor != 0.0).then_some((row, factor)));
            starts.push(entries.len() as u32);
        }
        *self = Self { starts, entries };
    }

    fn dot(&self, variable: u32, vector: &[f64]) -> f64 {
        self.get(variable).iter().map(|&(row, entry)| entry * vector[row as usize]).sum()
    }

    fn add_to(&self, variable: u32, times: f64, vector: &mut [f64]) {
        self.get(variable).iter().for_each(|&(row, entry)| vector[row as usize] += times * entry);
    }
}
