//! The variables that the ratio test looks at, side by side in memory.
//!
//! In a wide program, those with the highest reduced costs are parked until the next full pricing. One
//! that should have entered by then moves to its other bound, which costs pivots but no truth.

use super::{Columns, Lp, Variable};
use crate::solver::tuning::{DUAL_TIE, FEWEST_WORKING, NEGLIGIBLE_FACTOR};
use crate::solver::work::Work;

#[derive(Default)]
pub(super) struct Working {
    pub variables: Vec<u32>,
    pub reduced: Vec<f64>,
    /// How fast each reduced cost falls in the present dual step.
    pub rates: Vec<f64>,
    /// A variable rises once its reduced cost is below the first, and falls once it is above the second.
    pub rests_between: Vec<(f64, f64)>,
    /// Each variable's position here, if it has one.
    positions: Vec<Option<u32>>,
    by_row: Vec<Vec<(u32, f64)>>,
}

impl Working {
    fn clear(&mut self, variables: usize, rows: usize) {
        self.positions.resize(variables, None);
        self.variables.drain(..).for_each(|variable| self.positions[variable as usize] = None);
        self.reduced.clear();
        self.rests_between.clear();
        self.by_row.resize(rows, Vec::new());
        self.by_row.iter_mut().for_each(Vec::clear);
    }

    fn push(&mut self, index: u32, reduced: f64, rests_between: (f64, f64), columns: &Columns) {
        let position = self.variables.len() as u32;
        self.positions[index as usize] = Some(position);
        self.variables.push(index);
        self.reduced.push(reduced);
        self.rests_between.push(rests_between);
        columns.get(index).iter().for_each(|&(row, entry)| self.by_row[row as usize].push((position, entry)));
    }

    pub fn position(&self, index: u32) -> Option<usize> {
        self.positions[index as usize].map(|position| position as usize)
    }

    /// Sets the rates to the sum of the rows, each times its factor. Returns the entries that it read.
    pub fn set_rates(&mut self, factors: &[f64], sign: f64) -> usize {
        self.rates.clear();
        self.rates.resize(self.variables.len(), 0.0);
        let (rates, mut entries) = (&mut self.rates[..], 0);
        for (&factor, row) in
            factors.iter().zip(&self.by_row).filter(|(factor, _)| factor.abs() > NEGLIGIBLE_FACTOR)
        {
            entries += row.len();
            let factor = sign * factor;
            row.iter().for_each(|&(position, entry)| rates[position as usize] += factor * entry);
        }
        entries
    }
}

impl Lp {
    /// `has_slipped` says that the last pricing gave a lower bound than the pivots had promised.
    pub(super) fn list_working(&mut self, work: &Work, has_slipped: bool) {
        let most =
            if self.has_parked && has_slipped { 2 * self.most_working } else { self.most_working / 8 * 7 };
        self.most_working = most.min(self.live.len()).max(FEWEST_WORKING);
        self.has_parked = self.live.len() / 3 * 2 > self.most_working;
        let mut dearest = f64::INFINITY;
        if self.has_parked {
            let mut reduced: Vec<f64> = self.live.iter().map(|&index| self.reduced[index as usize]).collect();
            dearest = reduced.select_nth_unstable_by(self.most_working, f64::total_cmp).1.max(DUAL_TIE);
        }
        self.working.clear(self.variables.len(), self.sums.len());
        for &index in &self.live {
            let (variable, reduced) = (&self.variables[index as usize], self.reduced[index as usize]);
            let is_basic = self.is_basic[index as usize];
            let is_parked = reduced > dearest && variable.curve == 0.0 && !is_basic;
            if variable.low < variable.high && !is_parked {
                let rests_between =
                    if is_basic { BASIC } else { resting(variable, self.rest[index as usize]) };
                self.working.push(index, reduced, rests_between, &self.columns);
            }
        }
        work.spend(2 * self.live.len() + 10 * self.working.variables.len());
    }
}

/// `rests_between` of a variable in the basis.
pub(super) const BASIC: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// `rests_between` of a variable that rests at `rest`.
pub(super) fn resting(variable: &Variable, rest: f64) -> (f64, f64) {
    (
        if rest < variable.high { -2.0 * variable.curve * rest } else { BASIC.0 },
        if rest > variable.low { -2.0 * variable.curve * (rest - 1.0) } else { BASIC.1 },
    )
}
