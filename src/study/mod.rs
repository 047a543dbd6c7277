//! Questions that go past one plan: other radios, sweeps, failures, and packets that test the formula.

pub(crate) mod failures;
pub(crate) mod measure;
pub(crate) mod radio;
pub(crate) mod simulation;
pub(crate) mod slices;
pub(crate) mod sweep;

/// `value` to so many decimals, which prints without idle zeros.
pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    if (value * scale).is_finite() { (value * scale).round() / scale } else { value }
}
