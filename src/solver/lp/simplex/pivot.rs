//! One step of the dual simplex method.

use super::Lp;
use super::working::{BASIC, resting};
use crate::solver::tuning::{DUAL_TIE, PIVOT_DISAGREEMENT, PRIMAL_TOLERANCE, SMALLEST_PIVOT};
use crate::solver::work::Work;

/// A variable that would move towards mending the leaving row, once the dual step reaches `step`.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    step: f64,
    /// Its place among the working variables.
    position: usize,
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

// A pivot solves for three vectors at once, in these lanes.
/// The entering column.
const COLUMN: usize = 0;
/// The leaving row of the inverse, for the weights.
const OVERLAP: usize = 1;
/// The columns of the variables that a long step has moved.
const MOVED: usize = 2;

impl Lp {
    fn leaving_row(&self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        let rows = self.levels.iter().zip(&self.ends).zip(&self.weights);
        for (row, ((&level, &(low, high)), &weight)) in rows.enumerate() {
            let miss = if level - high > low - level { level - high } else { low - level };
            if miss * miss.abs() > best_score * weight && miss > PRIMAL_TOLERANCE {
                (best, best_score) = (Some(row), miss * miss / weight);
            }
        }
        best
    }

    /// The variable's next breakpoint, if it is free to move the way that its rate pushes it.
    #[inline]
    fn candidate(&self, position: usize) -> Option<Candidate> {
        let (reduced, rate) = (self.working.reduced[position], self.working.rates[position]);
        let (rises, falls) = self.working.rests_between[position];
        let distance = if rate > 0.0 { reduced - rises } else { falls - reduced };
        let step = (distance.max(0.0) + DUAL_TIE) / rate.abs();
        (rate.abs() > SMALLEST_PIVOT && distance.is_finite()).then_some(Candidate { step, position, rate })
    }

    /// The dual step by which the candidate alone would have mended `miss`.
    fn mends_by(&self, candidate: Candidate, miss: f64) -> f64 {
        let index = self.working.variables[candidate.position] as usize;
        let (variable, rest, speed) = (&self.variables[index], self.rest[index], candidate.rate.abs());
        let way = if candidate.rate > 0.0 { variable.high - rest } else { rest - variable.low };
        if way * speed < miss {
            f64::MAX
        } else {
            candidate.step + 2.0 * variable.curve * miss / (speed * speed)
        }
    }

    /// Lists the candidates that the step could reach.
    fn find_candidates(&mut self, leaving: Option<usize>, miss: f64) {
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        let own = leaving.and_then(|position| self.candidate(position));
        let mut longest = own.map_or(f64::MAX, |own| self.mends_by(own, miss));
        let working = self.working.reduced.iter().zip(&self.working.rates).zip(&self.working.rests_between);
        for (position, ((reduced, rate), &(rises, falls))) in working.enumerate() {
            let after = reduced - longest * rate;
            if (after <= rises) | (after >= falls)
                && let Some(candidate) = self.candidate(position)
            {
                longest = longest.min(self.mends_by(candidate, miss) * (1.0 + DUAL_TIE));
                candidates.push(candidate);
            }
        }
        self.candidates = candidates;
    }

    /// Takes a variable out of the basis, or moves it, to rest here.
    fn rest_at(&mut self, index: u32, rest: f64) {
        self.rest[index as usize] = rest;
        if let Some(position) = self.working.position(index) {
            self.working.rests_between[position] = resting(&self.variables[index as usize], rest);
        }
    }

    pub(super) fn pivot(&mut self, work: &Work) -> Pivot {
        work.spend(self.factor.size() + 4 * self.basis.len());
        let Some(row) = self.leaving_row() else { return Pivot::Optimal };

        let (leaving, (low, high)) = (self.basis[row], self.segment(self.basis[row]));
        let (sign, end) = if self.levels[row] > high { (1.0, high) } else { (-1.0, low) };
        let miss = sign * (self.levels[row] - end);
        self.row.fill(0.0);
        self.row[row] = 1.0;
        self.factor.solve_transposed(&mut self.row);
        work.spend(self.working.set_rates(&self.row, sign) / 2 + self.working.variables.len());
        self.rest_at(leaving, end);
        self.find_candidates(self.working.position(leaving), miss);

        self.lanes.iter_mut().zip(&self.row).for_each(|(lanes, &entry)| *lanes = [0.0, entry, 0.0, 0.0]);
        let Some((candidate, step, has_moved)) = self.long_step(work, leaving, miss) else {
            return Pivot::Blocked;
        };
        let working = &mut self.working;
        working.reduced.iter_mut().zip(&working.rates).for_each(|(reduced, rate)| *reduced -= step * rate);
        working.rests_between[candidate.position] = BASIC;
        let entering = working.variables[candidate.position];
        let start = self.rest[entering as usize];
        if entering != leaving || has_moved {
            self.add_to_lane(COLUMN, entering, 1.0);
            self.factor.solve_lanes(&mut self.lanes);
            self.levels.iter_mut().zip(&self.lanes).for_each(|(level, lanes)| *level -= lanes[MOVED]);
        }
        if entering != leaving {
            let pivot = self.lanes[row][COLUMN];
            if (pivot - sign * candidate.rate).abs() > PIVOT_DISAGREEMENT * pivot.abs() {
                return Pivot::Unsteady;
            }
            let change = (self.levels[row] - self.rest[leaving as usize]) / pivot;
            self.levels
                .iter_mut()
                .zip(&self.lanes)
                .for_each(|(level, lanes)| *level -= change * lanes[COLUMN]);
            self.levels[row] = start + change;
            self.update_weights(row);
            self.factor.update(row, self.lanes.iter().map(|lanes| lanes[COLUMN]), pivot);
            self.basis[row] = entering;
            self.is_basic[leaving as usize] = false;
            self.is_basic[entering as usize] = true;
        }
        let variable = &self.variables[entering as usize];
        let below = if variable.curve > 0.0 { start - 1.0 } else { variable.low };
        self.rest[entering as usize] = if candidate.rate > 0.0 { start } else { below };
        self.ends[row] = self.loose_segment(entering);
        Pivot::Done
    }

    fn add_to_lane(&mut self, lane: usize, variable: u32, times: f64) {
        for &(row, entry) in self.columns.get(variable) {
            self.lanes[row as usize][lane] += times * entry;
        }
    }

    /// Moves candidates past their breakpoints while that leaves the row still missing its bound by
    /// something. Returns the one that would overshoot, which enters; the dual step; and whether any but
    /// the leaving one moved.
    fn long_step(&mut self, work: &Work, leaving: u32, mut miss: f64) -> Option<(Candidate, f64, bool)> {
        let (mut step, mut has_moved) = (0.0, false);
        loop {
            work.spend(10 + self.candidates.len() / 2);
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
            let index = self.working.variables[next.position];
            let variable = self.variables[index as usize];
            let length = if variable.curve > 0.0 { 1.0 } else { variable.high - variable.low };
            miss -= length * next.rate.abs();
            if miss <= PRIMAL_TOLERANCE {
                return Some((next, step, has_moved));
            }
            let change = length.copysign(next.rate);
            let rest = match (variable.curve > 0.0, change > 0.0) {
                (true, _) => self.rest[index as usize] + change,
                (false, true) => variable.high,
                (false, false) => variable.low,
            };
            self.rest_at(index, rest);
            if index != leaving {
                has_moved = true;
                self.add_to_lane(MOVED, index, change);
            }
            self.candidates.extend(self.candidate(next.position));
        }
    }

    /// Each weight is the squared length of its row of the basis's inverse.
    fn update_weights(&mut self, row: usize) {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let (inverse, weight) =
            (1.0 / self.lanes[row][COLUMN], self.row.iter().map(|entry| entry * entry).sum::<f64>());
        for (own, lanes) in self.weights.iter_mut().zip(&self.lanes) {
            let ratio = lanes[COLUMN] * inverse;
            let least = larger(1e-2 * ratio * ratio * weight, 1e-4);
            *own = larger(*own + ratio * (ratio * weight - 2.0 * lanes[OVERLAP]), least);
        }
        self.weights[row] = weight * inverse * inverse;
    }
}
