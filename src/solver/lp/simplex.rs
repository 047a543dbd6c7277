//! The dual simplex method, with steepest-edge pricing and long steps.
//!
//! A curved variable is treated as a chain of unit segments: out of the basis it rests on a whole
//! number, and in the basis it keeps to one segment.

use super::factor::Factor;
use super::{Columns, Var, Variable};
use crate::solver::work::Work;

const FEASIBLE: f64 = 1e-7;
const SMALLEST_PIVOT: f64 = 1e-7;
/// Among near ties in the ratio test, this favours the larger pivot.
const TIE: f64 = 1e-8;
const MOST_UPDATES: usize = 40;

/// A place to restart from: each basic variable with its segment.
#[derive(Clone, Debug)]
pub(in crate::solver) struct Basis(Vec<(u32, u32)>);

/// A variable that would move towards mending the leaving row, once the dual step reaches `step`.
#[derive(Clone, Copy)]
struct Candidate {
    step: f64,
    variable: u32,
    /// Positive if it would rise.
    rate: f64,
}

enum Pivot {
    Done,
    Optimal,
    /// Nothing can mend the row in `Lp::row`.
    Blocked,
    Unsteady,
}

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
    weights: Vec<f64>,
    /// By row: the basic variable's value, and the ends of its segment.
    levels: Vec<f64>,
    ends: Vec<(f64, f64)>,
    values: Vec<f64>,
    /// The variables that may be other than 0.
    live: Vec<u32>,
    by_row: ByRow,
    objective: f64,
    row: Vec<f64>,
    column: Vec<f64>,
    spare: Vec<f64>,
    rates: Vec<f64>,
    touched: Vec<u32>,
    candidates: Vec<Candidate>,
    pub pivots: usize,
}

/// The entries of the live variables, row by row.
#[derive(Default)]
struct ByRow(Vec<Vec<(u32, f64)>>);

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
            weights: vec![1.0; variables.len()],
            levels: rows.clone(),
            ends: vec![(0.0, 0.0); sums.len()],
            values: each.clone(),
            live: Vec::new(),
            by_row: ByRow(vec![Vec::new(); sums.len()]),
            objective: 0.0,
            row: rows.clone(),
            column: rows.clone(),
            spare: rows,
            rates: each,
            touched: Vec::new(),
            candidates: Vec::new(),
            pivots: 0,
            variables,
            sums,
        }
    }

    pub fn basis(&self) -> Basis {
        Basis(self.basis.iter().map(|&variable| (variable, self.rest[variable as usize] as u32)).collect())
    }

    pub fn restore(&mut self, basis: &Basis) {
        for (slot, &(variable, segment)) in self.basis.iter_mut().zip(&basis.0) {
            self.factored &= *slot == variable;
            *slot = variable;
            self.rest[variable as usize] = segment.into();
        }
    }

    /// The variable's value where the last solve stopped.
    pub fn value(&self, variable: Var) -> f64 {
        self.values[variable]
    }

    /// A variable that starts at 0 and has no curve raises the last bound by this for each unit.
    pub fn reduced_cost(&self, variable: Var) -> f64 {
        self.reduced[variable]
    }

    /// A proved lower bound on the least cost: infinite if there is no solution. It stops early at
    /// `cutoff`, or after `most_pivots`.
    pub async fn solve(&mut self, work: &Work, cutoff: f64, most_pivots: usize) -> f64 {
        if self.variables.iter().any(|variable| variable.low > variable.high) {
            return f64::INFINITY;
        }
        self.list_live(work);
        let mut bound = self.refresh(work);
        let mut fresh = true;
        for _ in 0..most_pivots.min(1000 + 50 * self.basis.len()) {
            if bound >= cutoff {
                break;
            }
            let outcome = self.pivot(work);
            work.pause().await;
            match outcome {
                Pivot::Optimal => break,
                Pivot::Blocked if self.row_proves_infeasible() => return f64::INFINITY,
                Pivot::Blocked | Pivot::Unsteady if fresh => break,
                Pivot::Done if self.objective < cutoff && self.factor.updates() < MOST_UPDATES => {
                    fresh = false
                }
                Pivot::Done if self.objective >= cutoff => (bound, fresh) = (self.refresh(work), true),
                Pivot::Done => {
                    self.refactor(work);
                    self.find_levels();
                }
                _ => {
                    self.factored = false;
                    (bound, fresh) = (self.refresh(work), true);
                }
            }
        }
        for &variable in &self.live {
            self.values[variable as usize] = self.rest[variable as usize];
        }
        self.basis
            .iter()
            .zip(&self.levels)
            .for_each(|(&variable, &level)| self.values[variable as usize] = level);
        if fresh { bound } else { self.price(work) }
    }

    fn list_live(&mut self, work: &Work) {
        self.live.clear();
        self.by_row.0.iter_mut().for_each(Vec::clear);
        self.values.fill(0.0);
        for (index, variable) in self.variables.iter().enumerate() {
            if variable.high != 0.0 || variable.low != 0.0 {
                self.live.push(index as u32);
            }
            if variable.low < variable.high {
                for &(row, entry) in self.columns.get(index as u32) {
                    self.by_row.0[row as usize].push((index as u32, entry));
                }
            }
        }
        work.spend(self.variables.len() + 6 * self.live.len());
    }

    fn refactor(&mut self, work: &Work) -> bool {
        let sound = self.factor.rebuild(&self.columns, &mut self.basis);
        if !sound {
            self.basis.clone_from(&self.sums);
            self.factor.rebuild(&self.columns, &mut self.basis);
        }
        self.factored = true;
        self.is_basic.fill(false);
        self.basis.iter().for_each(|&variable| self.is_basic[variable as usize] = true);
        work.spend(10 * self.factor.size());
        sound
    }

    /// Works everything out from the basis, and returns the bound.
    fn refresh(&mut self, work: &Work) -> f64 {
        if !self.factored {
            self.refactor(work);
        }
        for &basic in &self.basis {
            let (variable, rest) = (&self.variables[basic as usize], &mut self.rest[basic as usize]);
            *rest = if variable.curve > 0.0 {
                rest.min(variable.high - 1.0).max(variable.low)
            } else {
                variable.low
            };
        }
        self.objective = self.price(work);
        for &index in self.live.iter().filter(|&&index| !self.is_basic[index as usize]) {
            let index = index as usize;
            let (variable, reduced) = (&self.variables[index], self.reduced[index]);
            // On a tie it stays where it was, which is likely to suit the rows.
            let (least, most) = (variable.best_value(reduced + TIE), variable.best_value(reduced - TIE));
            self.rest[index] = if self.rest[index] >= most { most } else { least };
        }
        self.find_levels();
        self.objective
    }

    /// Sets the reduced costs from the basis's duals, and returns the bound that those prove.
    fn price(&mut self, work: &Work) -> f64 {
        for (dual, &basic) in self.spare.iter_mut().zip(&self.basis) {
            let variable = &self.variables[basic as usize];
            *dual = variable.cost + 2.0 * variable.curve * self.rest[basic as usize];
        }
        self.factor.solve_transposed(&mut self.spare);
        let rounding = 1e-13 * self.spare.iter().map(|dual| dual.abs()).sum::<f64>();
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
            self.ends[row] = self.segment(self.basis[row]);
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
        let margin = 1e-8 + 1e-12 * (size + self.row.iter().map(|factor| factor.abs()).sum::<f64>());
        least > margin || most < -margin
    }

    fn leaving_row(&self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (row, (&level, &(low, high))) in self.levels.iter().zip(&self.ends).enumerate() {
            let miss = if level > high { level - high } else { low - level };
            if miss > FEASIBLE {
                let score = miss * miss / self.weights[self.basis[row] as usize];
                if score > best_score {
                    (best, best_score) = (Some(row), score);
                }
            }
        }
        best
    }

    /// The variable's next breakpoint, if its reduced cost falls at `rate` and it is free to move.
    fn candidate(&self, index: u32, rate: f64) -> Option<Candidate> {
        let (variable, rest) = (&self.variables[index as usize], self.rest[index as usize]);
        let slope = self.reduced[index as usize] + 2.0 * variable.curve * rest;
        let distance = if rate > SMALLEST_PIVOT && rest < variable.high {
            slope
        } else if rate < -SMALLEST_PIVOT && rest > variable.low {
            2.0 * variable.curve - slope
        } else {
            return None;
        };
        Some(Candidate { step: (distance.max(0.0) + TIE) / rate.abs(), variable: index, rate })
    }

    /// Fills `rates` for the variables in `touched` from `self.row`, and lists the candidates.
    fn find_candidates(&mut self, work: &Work, sign: f64) {
        self.touched.drain(..).for_each(|variable| self.rates[variable as usize] = 0.0);
        let mut entries = 0;
        for (&factor, row) in self.row.iter().zip(&self.by_row.0).filter(|(factor, _)| factor.abs() > 1e-11) {
            entries += row.len();
            let factor = sign * factor;
            row.iter().for_each(|&(variable, entry)| self.rates[variable as usize] += factor * entry);
        }
        self.candidates.clear();
        for &variable in &self.live {
            let rate = self.rates[variable as usize];
            if rate != 0.0 {
                self.touched.push(variable);
                if !self.is_basic[variable as usize] {
                    self.candidates.extend(self.candidate(variable, rate));
                }
            }
        }
        work.spend(entries / 2 + self.live.len() / 2 + 3 * self.touched.len());
    }

    fn pivot(&mut self, work: &Work) -> Pivot {
        work.spend(2 * self.factor.size() + 3 * self.basis.len());
        let Some(row) = self.leaving_row() else { return Pivot::Optimal };
        self.pivots += 1;
        let (leaving, (low, high)) = (self.basis[row], self.ends[row]);
        let (sign, end) = if self.levels[row] > high { (1.0, high) } else { (-1.0, low) };
        self.row.fill(0.0);
        self.row[row] = 1.0;
        self.factor.solve_transposed(&mut self.row);
        self.find_candidates(work, sign);
        self.rest[leaving as usize] = end;
        self.candidates.extend(self.candidate(leaving, sign));

        let Some((entering, step)) = self.long_step(work, leaving, sign * (self.levels[row] - end)) else {
            return Pivot::Blocked;
        };
        for &variable in &self.touched {
            self.reduced[variable as usize] -= step * self.rates[variable as usize];
        }
        let start = self.rest[entering.variable as usize];
        if entering.variable != leaving {
            self.column.fill(0.0);
            self.columns.add_to(entering.variable, 1.0, &mut self.column);
            self.factor.solve(&mut self.column);
            let pivot = self.column[row];
            if (pivot - sign * entering.rate).abs() > 1e-6 * pivot.abs() {
                return Pivot::Unsteady;
            }
            let change = (self.levels[row] - self.rest[leaving as usize]) / pivot;
            self.levels.iter_mut().zip(&self.column).for_each(|(level, entry)| *level -= change * entry);
            self.levels[row] = start + change;
            self.update_weights(row, entering.variable);
            self.factor.update(row, &self.column);
            self.basis[row] = entering.variable;
            self.is_basic[leaving as usize] = false;
            self.is_basic[entering.variable as usize] = true;
        }
        let variable = &self.variables[entering.variable as usize];
        let below = if variable.curve > 0.0 { start - 1.0 } else { variable.low };
        self.rest[entering.variable as usize] = if entering.rate > 0.0 { start } else { below };
        self.ends[row] = self.segment(entering.variable);
        Pivot::Done
    }

    /// Moves candidates past their breakpoints while that leaves the row still missing its bound by
    /// something. Returns the one that would overshoot, which enters, and the dual step.
    fn long_step(&mut self, work: &Work, leaving: u32, mut miss: f64) -> Option<(Candidate, f64)> {
        let (mut step, mut moved) = (0.0, false);
        loop {
            work.spend(self.candidates.len() / 2);
            let (mut first, mut least) = (0, self.candidates.first()?.step);
            for (at, candidate) in self.candidates.iter().enumerate() {
                if candidate.step < least {
                    (first, least) = (at, candidate.step);
                }
            }
            let next = self.candidates.swap_remove(first);
            let reached = f64::max(step, next.step - TIE / next.rate.abs());
            self.objective += miss * (reached - step);
            step = reached;
            let (variable, rest) =
                (&self.variables[next.variable as usize], &mut self.rest[next.variable as usize]);
            let length = if variable.curve > 0.0 { 1.0 } else { variable.high - variable.low };
            miss -= length * next.rate.abs();
            if miss <= FEASIBLE {
                if moved {
                    self.factor.solve(&mut self.spare);
                    self.levels.iter_mut().zip(&self.spare).for_each(|(level, change)| *level -= change);
                }
                return Some((next, step));
            }
            let change = length.copysign(next.rate);
            *rest = match (variable.curve > 0.0, change > 0.0) {
                (true, _) => *rest + change,
                (false, true) => variable.high,
                (false, false) => variable.low,
            };
            if next.variable != leaving {
                if !std::mem::replace(&mut moved, true) {
                    self.spare.fill(0.0);
                }
                self.columns.add_to(next.variable, change, &mut self.spare);
            }
            self.candidates.extend(self.candidate(next.variable, next.rate));
        }
    }

    /// Each weight is the squared length of its row of the basis's inverse.
    fn update_weights(&mut self, row: usize, entering: u32) {
        let (pivot, weight) = (self.column[row], self.row.iter().map(|entry| entry * entry).sum::<f64>());
        self.factor.solve(&mut self.row);
        for ((&entry, &overlap), &basic) in self.column.iter().zip(&self.row).zip(&self.basis) {
            if entry != 0.0 {
                let (ratio, own) = (entry / pivot, &mut self.weights[basic as usize]);
                *own = (*own + ratio * (ratio * weight - 2.0 * overlap))
                    .max(1e-2 * ratio * ratio * weight)
                    .max(1e-4);
            }
        }
        self.weights[self.basis[row] as usize] = weight;
        self.weights[entering as usize] = weight / (pivot * pivot);
    }
}
