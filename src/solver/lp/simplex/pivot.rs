//! One step of the dual simplex method.

use super::Lp;
use crate::solver::tuning::{
    DUAL_TIE, NEGLIGIBLE_FACTOR, PIVOT_DISAGREEMENT, PRIMAL_TOLERANCE, SMALLEST_PIVOT,
};
use crate::solver::work::Work;

/// A variable that would move towards mending the leaving row, once the dual step reaches `step`.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    step: f64,
    variable: u32,
    /// Positive if it would rise.
    rate: f64,
}

pub(super) enum Pivot {
    Done,
    Optimal,
    /// Nothing can mend the row in `Lp::row`.
    Blocked,
    Unsteady,
}

impl Lp {
    fn leaving_row(&self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (row, (&level, &(low, high))) in self.levels.iter().zip(&self.ends).enumerate() {
            let miss = if level > high { level - high } else { low - level };
            if miss > PRIMAL_TOLERANCE {
                let score = miss * miss / self.weights[self.basis[row] as usize];
                if score > best_score {
                    (best, best_score) = (Some(row), score);
                }
            }
        }
        best
    }

    /// The variable's next breakpoint, if its reduced cost falls at `rate` and it is free to move.
    #[inline]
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
        Some(Candidate { step: (distance.max(0.0) + DUAL_TIE) / rate.abs(), variable: index, rate })
    }

    /// Fills `rates` for the variables in `touched` from `self.row`, and lists the candidates.
    fn find_candidates(&mut self, work: &Work, sign: f64) {
        self.touched.drain(..).for_each(|variable| self.rates[variable as usize] = 0.0);
        let mut entries = 0;
        for (&factor, row) in
            self.row.iter().zip(&self.by_row).filter(|(factor, _)| factor.abs() > NEGLIGIBLE_FACTOR)
        {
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

    pub(super) fn pivot(&mut self, work: &Work) -> Pivot {
        work.spend(2 * self.factor.size() + 3 * self.basis.len());
        let Some(row) = self.leaving_row() else { return Pivot::Optimal };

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
            if (pivot - sign * entering.rate).abs() > PIVOT_DISAGREEMENT * pivot.abs() {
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
            let reached = f64::max(step, next.step - DUAL_TIE / next.rate.abs());
            self.objective += miss * (reached - step);
            step = reached;
            let (variable, rest) =
                (&self.variables[next.variable as usize], &mut self.rest[next.variable as usize]);
            let length = if variable.curve > 0.0 { 1.0 } else { variable.high - variable.low };
            miss -= length * next.rate.abs();
            if miss <= PRIMAL_TOLERANCE {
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
