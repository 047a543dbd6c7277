//! The dual simplex method, with steepest-edge pricing and long steps.
//!
//! A curved variable is treated as a chain of unit segments: out of the basis it rests on a whole
//! number, and in the basis it keeps to one segment.

mod leeway;
mod pivot;
mod working;

use super::factor::Factor;
use super::{Columns, Var, Variable};
use crate::solver::tuning::{
    DUAL_ROUNDING, DUAL_TIE, FEWEST_WORKING, FIRST_LEEWAY, INFEASIBILITY_MARGIN, MOST_UPDATES,
    PIVOT_DISAGREEMENT, PIVOTS_BETWEEN_PRICINGS, SUM_ROUNDING,
};
use crate::solver::work::Work;
use pivot::{Candidate, Pivot};
use working::Working;

/// A place to restart from: each basic variable with its segment and its weight.
#[derive(Clone, Debug)]
pub(in crate::solver) struct Basis(Vec<(u32, u32, f32)>);

pub(in crate::solver) struct Lp {
    pub variables: Vec<Variable>,
    columns: Columns,
    sums: Vec<u32>,
    factor: Factor,
    factored: bool,
    basis: Vec<u32>,
    is_basic: Vec<bool>,
    /// Where a variable rests or, in the basis, where its segment begins.
    rest: Vec<f64>,
    reduced: Vec<f64>,
    /// By row: the steepest-edge weight, the basic variable's value, and how far that may go.
    weights: Vec<f64>,
    levels: Vec<f64>,
    ends: Vec<(f64, f64)>,
    values: Vec<f64>,
    /// The variables that may be other than 0.
    live: Vec<u32>,
    working: Working,
    /// About how many variables may be working, and whether some were left out.
    most_working: usize,
    has_parked: bool,
    /// What a solve may underrate each curve's cost by, to save pivots. 0 at first.
    pub leeway: f64,
    leeway_now: f64,
    objective: f64,
    row: Vec<f64>,
    lanes: Vec<[f64; 4]>,
    spare: Vec<f64>,
    candidates: Vec<Candidate>,
    /// The last solve ran out of pivots.
    pub was_cut_short: bool,
    /// The last solve ended at an optimum.
    pub is_solved: bool,
    /// Some solve ended on a bound that was not a number, and so proved nothing.
    pub has_failed: bool,
}

impl Lp {
    pub(super) fn new(columns: Columns, variables: Vec<Variable>, sums: Vec<u32>) -> Self {
        let (each, rows) = (vec![0.0; variables.len()], vec![0.0; sums.len()]);
        Self {
            columns,
            factor: Factor::default(),
            factored: false,
            basis: sums.clone(),
            is_basic: vec![false; variables.len()],
            rest: each.clone(),
            reduced: each.clone(),
            weights: vec![1.0; sums.len()],
            levels: rows.clone(),
            ends: vec![(0.0, 0.0); sums.len()],
            values: each,
            live: Vec::new(),
            working: Working::default(),
            most_working: usize::MAX,
            has_parked: false,
            leeway: 0.0,
            leeway_now: 0.0,
            objective: 0.0,
            row: rows.clone(),
            lanes: vec![[0.0; 4]; sums.len()],
            spare: rows,
            candidates: Vec::new(),
            was_cut_short: false,
            is_solved: false,
            has_failed: false,
            variables,
            sums,
        }
    }

    pub fn basis(&self) -> Basis {
        let rows = self.basis.iter().zip(&self.weights);
        Basis(
            rows.map(|(&variable, &weight)| (variable, self.rest[variable as usize] as u32, weight as f32))
                .collect(),
        )
    }

    pub fn rows(&self) -> usize {
        self.sums.len()
    }

    /// A further row, whose sum it returns. Earlier bases stay valid.
    pub fn add_row(&mut self, sum: Variable, terms: impl Iterator<Item = (Var, f64)>) -> Var {
        let variable = self.variables.len();
        let mut factors = vec![0.0; variable + 1];
        terms.chain([(variable, -1.0)]).for_each(|(term, factor)| factors[term] = factor);
        self.columns.add_row(self.rows() as u32, &factors);
        self.variables.push(sum);
        self.sums.push(variable as u32);
        self.basis.push(variable as u32);
        self.is_basic.push(true);
        self.weights.push(1.0);
        self.ends.push((0.0, 0.0));
        self.lanes.push([0.0; 4]);
        let by_variable = [&mut self.rest, &mut self.reduced, &mut self.values];
        let by_row = [&mut self.levels, &mut self.row, &mut self.spare];
        by_variable.into_iter().chain(by_row).for_each(|numbers| numbers.push(0.0));
        self.factored = false;
        variable
    }

    pub fn restore(&mut self, basis: &Basis) {
        let later_rows = self.sums[basis.0.len()..].iter().map(|&sum| (sum, 0, 1.0));
        for (row, (variable, segment, weight)) in basis.0.iter().copied().chain(later_rows).enumerate() {
            self.factored &= self.basis[row] == variable;
            (self.basis[row], self.weights[row]) = (variable, weight.into());
            self.rest[variable as usize] = segment.into();
        }
    }

    /// The variable's value where the last solve stopped.
    pub fn value(&self, variable: Var) -> f64 {
        self.values[variable]
    }

    /// A variable that starts at 0 and has no curve raises the last bound by this for each unit. It is
    /// always a number.
    pub fn reduced_cost(&self, variable: Var) -> f64 {
        self.reduced[variable]
    }

    /// A proved lower bound on the least cost: infinite if there is no solution. It stops early at
    /// `cutoff`, or after `most_pivots`.
    pub async fn solve(&mut self, work: &Work, cutoff: f64, most_pivots: usize) -> f64 {
        self.is_solved = false;
        if self.variables.iter().any(|variable| variable.low > variable.high) {
            return f64::INFINITY;
        }
        self.list_live(work);
        self.leeway_now = FIRST_LEEWAY * self.leeway;
        self.most_working = FEWEST_WORKING.max(self.live.len() / 3);
        let mut bound = self.refresh(work);
        // The pivots since `bound` and the reduced costs came straight from the data.
        let mut age = 0;
        let mut pivots_left = most_pivots.min(1000 + 50 * self.basis.len());
        while bound < cutoff && pivots_left > 0 {
            pivots_left -= 1;
            let outcome = self.pivot(work);
            work.pause().await;
            match outcome {
                Pivot::Optimal if self.narrow_leeway(cutoff) => continue,
                Pivot::Optimal if age == 0 || !self.has_parked => {
                    self.is_solved = true;
                    break;
                }
                Pivot::Optimal => {}
                Pivot::Blocked if self.row_proves_infeasible() => return f64::INFINITY,
                Pivot::Blocked | Pivot::Unsteady if age == 0 && !self.has_parked => break,
                Pivot::Blocked | Pivot::Unsteady => {
                    (self.most_working, self.factored) = (self.live.len(), false)
                }
                Pivot::Done => {
                    age += 1;
                    let is_sound = self.factor.updates() < MOST_UPDATES || self.refactor(work);
                    let oldest = PIVOTS_BETWEEN_PRICINGS * if self.has_parked { 1 } else { 4 };
                    if is_sound && self.objective < cutoff && age < oldest {
                        continue;
                    }
                }
            }
            (bound, age) = (self.refresh(work), 0);
        }
        self.was_cut_short = pivots_left == 0;
        for &variable in &self.live {
            self.values[variable as usize] = self.rest[variable as usize];
        }
        self.basis
            .iter()
            .zip(&self.levels)
            .for_each(|(&variable, &level)| self.values[variable as usize] = level);
        let bound = if age == 0 { bound } else { self.price(work) };
        if bound == f64::NEG_INFINITY {
            self.has_failed = true;
            self.reduced.fill(0.0);
        }
        bound
    }

    fn list_live(&mut self, work: &Work) {
        self.live.clear();
        self.has_parked = false;
        self.values.fill(0.0);
        for (index, variable) in self.variables.iter().enumerate() {
            if variable.high != 0.0 || variable.low != 0.0 {
                self.live.push(index as u32);
            }
        }
        work.spend(self.variables.len());
    }

    /// False if the basis was singular, and has been given up for that of the rows' sums.
    fn refactor(&mut self, work: &Work) -> bool {
        let Some(sources) = self.factor.rebuild(&self.columns, &mut self.basis) else {
            self.basis.clone_from(&self.sums);
            self.weights.fill(1.0);
            self.refactor(work);
            return false;
        };
        for by_row in [&mut self.weights, &mut self.levels] {
            *by_row = sources.iter().map(|&row| by_row[row as usize]).collect();
        }
        self.ends = sources.iter().map(|&row| self.ends[row as usize]).collect();
        self.factored = true;
        work.spend(12 * self.factor.size());
        true
    }

    /// Works everything out from the basis, and returns the bound.
    fn refresh(&mut self, work: &Work) -> f64 {
        if !self.factored {
            self.refactor(work);
        }
        self.is_basic.fill(false);
        self.basis.iter().for_each(|&variable| self.is_basic[variable as usize] = true);
        for &basic in &self.basis {
            let (variable, rest) = (&self.variables[basic as usize], &mut self.rest[basic as usize]);
            *rest = if variable.curve > 0.0 {
                rest.min(variable.high - 1.0).max(variable.low)
            } else {
                variable.low
            };
        }
        let hoped = self.objective;
        self.objective = self.price(work);
        for &index in self.live.iter().filter(|&&index| !self.is_basic[index as usize]) {
            let index = index as usize;
            let (variable, reduced) = (&self.variables[index], self.reduced[index]);
            // On a tie it stays where it was, which is likely to suit the rows.
            let (least, most) =
                (variable.best_value(reduced + DUAL_TIE), variable.best_value(reduced - DUAL_TIE));
            self.rest[index] = if self.rest[index] >= most { most } else { least };
        }
        self.find_levels();
        self.list_working(work, self.objective < hoped - PIVOT_DISAGREEMENT * hoped.abs());
        self.objective
    }

    /// Sets the reduced costs from the basis's duals, and returns the bound that those prove.
    fn price(&mut self, work: &Work) -> f64 {
        for (dual, &basic) in self.spare.iter_mut().zip(&self.basis) {
            let variable = &self.variables[basic as usize];
            *dual = variable.cost + 2.0 * variable.curve * self.rest[basic as usize];
        }
        self.factor.solve_transposed(&mut self.spare);
        let rounding = DUAL_ROUNDING * self.spare.iter().map(|dual| dual.abs()).sum::<f64>();
        let mut bound = -rounding;
        for &index in &self.live {
            let variable = &self.variables[index as usize];
            let reduced = variable.cost - self.columns.dot(index, &self.spare);
            self.reduced[index as usize] = reduced;
            bound += variable.cost_at(reduced, variable.best_value(reduced));
        }
        work.spend(6 * self.live.len() + self.factor.size());
        if bound.is_finite() { bound } else { f64::NEG_INFINITY }
    }

    fn segment(&self, index: u32) -> (f64, f64) {
        let (variable, start) = (&self.variables[index as usize], self.rest[index as usize]);
        if variable.curve > 0.0 {
            (start, variable.high.min(start + 1.0))
        } else {
            (variable.low, variable.high)
        }
    }

    fn find_levels(&mut self) {
        self.levels.fill(0.0);
        for &variable in &self.live {
            if self.rest[variable as usize] != 0.0 && !self.is_basic[variable as usize] {
                self.columns.add_to(variable, -self.rest[variable as usize], &mut self.levels);
            }
        }
        self.factor.solve(&mut self.levels);
        for row in 0..self.basis.len() {
            self.ends[row] = self.loose_segment(self.basis[row]);
        }
    }

    /// Whether the rows, summed with the factors in `self.row`, cannot come to 0 within the bounds.
    fn row_proves_infeasible(&self) -> bool {
        let (mut least, mut most, mut size) = (0.0, 0.0, 0.0);
        for &index in &self.live {
            let (variable, factor) = (&self.variables[index as usize], self.columns.dot(index, &self.row));
            let (at_low, at_high) = (factor * variable.low, factor * variable.high);
            least += at_low.min(at_high);
            most += at_low.max(at_high);
            size += at_low.abs() + at_high.abs();
        }
        let margin = INFEASIBILITY_MARGIN
            + SUM_ROUNDING * (size + self.row.iter().map(|factor| factor.abs()).sum::<f64>());
        least > margin || most < -margin
    }
}
