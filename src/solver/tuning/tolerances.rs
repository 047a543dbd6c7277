//! What rounding is allowed to do.

// Margins for rounding. Each errs towards a weaker bound, so that it never hides a valid plan.

/// The share by which a limit or a long sum is widened.
pub(in crate::solver) const LIMIT_ROUNDING: f64 = 1e-11;
pub(in crate::solver) const SUM_ROUNDING: f64 = 1e-12;
/// Added to a quotient before it is rounded down to a count, and to the wait that a limit allows.
pub(in crate::solver) const COUNT_ROUNDING: f64 = 1e-9;
pub(in crate::solver) const WAIT_ROUNDING_US: f64 = 1e-7;
/// The share of the duals' size that is taken off an LP's bound.
pub(in crate::solver) const DUAL_ROUNDING: f64 = 1e-13;
/// The same for the prices of column generation.
pub(in crate::solver) const PRICE_ROUNDING: f64 = 1e-9;
/// How far a sum of rows must miss 0 to prove that an LP has no solution.
pub(in crate::solver) const INFEASIBILITY_MARGIN: f64 = 1e-8;
/// The share of a bound on the cost that is given up, before rounding it up, for errors in its sum.
pub(in crate::solver) const COST_BOUND_ROUNDING: f64 = 1e-7;
/// The same for microlp's claims, in typical pools.
pub(in crate::solver) const MICROLP_ROUNDING: f64 = 1e-4;

// Tolerances. They steer the search and the simplex; no bound rests on them.

/// A value this close to a whole number is not worth branching on: for pools and DUs, and for CUs.
pub(in crate::solver) const INTEGRALITY: f64 = 1e-4;
pub(in crate::solver) const CU_INTEGRALITY: f64 = 1e-6;
/// A row that misses its bound by less counts as kept.
pub(in crate::solver) const PRIMAL_TOLERANCE: f64 = 1e-7;
/// Reduced costs this close count as tied. In the ratio test, that favours the larger pivot.
pub(in crate::solver) const DUAL_TIE: f64 = 1e-8;
/// A smaller entry is no pivot, and smaller ones still count as 0: in a row, and in the factors.
pub(in crate::solver) const SMALLEST_PIVOT: f64 = 1e-7;
pub(in crate::solver) const NEGLIGIBLE_FACTOR: f64 = 1e-11;
pub(in crate::solver) const NEGLIGIBLE_ENTRY: f64 = 1e-12;
/// A pivot whose row and column disagree by this share makes the simplex factorise afresh.
pub(in crate::solver) const PIVOT_DISAGREEMENT: f64 = 1e-6;
/// In factorising, a pivot is at least this share of the largest entry that it could be.
pub(in crate::solver) const PIVOT_THRESHOLD: f64 = 0.1;
