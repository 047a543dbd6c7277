//! Rough optima. Most pivots only move a curved variable on to its next segment, for little gain. So
//! a basic one may stray from its segment, though never from its bounds. The bound stays valid, as it
//! does for any duals.

use super::Lp;
use crate::solver::tuning::{LEAST_LEEWAY, LEEWAY_FALL};

impl Lp {
    /// How far a basic variable may stray before it must leave.
    pub(super) fn loose_segment(&self, index: u32) -> (f64, f64) {
        let (variable, (start, end)) = (&self.variables[index as usize], self.segment(index));
        if variable.curve == 0.0 || self.leeway_now == 0.0 {
            return (start, end);
        }
        let stray = (0.25 + self.leeway_now / variable.curve).sqrt() - 0.5;
        (variable.low.max(start - stray), variable.high.min(end + stray))
    }

    /// At a rough optimum, asks for a closer one: down to the caller's leeway, and further while the
    /// cutoff seems in reach. False if this one will do.
    pub(super) fn narrow_leeway(&mut self, cutoff: f64) -> bool {
        let is_close = || self.leeway_now <= self.leeway && self.objective + self.underrated() / 2.0 < cutoff;
        if self.leeway_now == 0.0 || is_close() {
            return false;
        }
        self.leeway_now =
            if self.leeway_now > LEAST_LEEWAY * self.leeway { self.leeway_now / LEEWAY_FALL } else { 0.0 };
        for row in 0..self.basis.len() {
            self.ends[row] = self.loose_segment(self.basis[row]);
        }
        true
    }

    /// About what the present solution costs beyond the bound.
    fn underrated(&self) -> f64 {
        let each = self.basis.iter().zip(&self.levels).map(|(&basic, &level)| {
            let (start, end) = self.segment(basic);
            let stray = (level - end).max(start - level).max(0.0);
            self.variables[basic as usize].curve * stray * (stray + 1.0)
        });
        each.sum()
    }
}
