//! The values that a repair may ask for, and the search for the least that works.

use crate::scenario::{E_BAND_GBPS, Medium};

/// Ethernet's rates. Beyond the last, links are laid side by side.
const FIBRE_GBPS: [f64; 8] = [1.0, 10.0, 25.0, 50.0, 100.0, 200.0, 400.0, FASTEST_FIBRE_GBPS];
pub(super) const FASTEST_FIBRE_GBPS: f64 = 800.0;

/// The next value that a person would type: in tenths up to 10, in ones up to 1000, then to three digits.
pub(super) fn round_above(value: f64) -> f64 {
    let tenths = if value < 10.0 { 1.0 } else { 10f64.powf((value.log10().floor() - 1.0).max(1.0)) };
    ((value * 10.0 / tenths + 1e-9).floor() + 1.0) * tenths / 10.0
}

/// The next rate that can be bought. No radio passes the fastest, which is then the answer.
pub(super) fn rate_above(medium: Medium, gbps: f64) -> f64 {
    let side_by_side = ((gbps / FASTEST_FIBRE_GBPS).floor() + 1.0) * FASTEST_FIBRE_GBPS;
    match medium {
        Medium::Fibre => FIBRE_GBPS.into_iter().find(|&rate| rate > gbps).unwrap_or(side_by_side),
        Medium::Wireless => E_BAND_GBPS.into_iter().find(|&rate| rate > gbps).unwrap_or(E_BAND_GBPS[3]),
    }
}

/// Bisects the steps above `fails` for the least that is seen to work. `enough` is known to.
pub(super) fn least_that_works(
    (mut fails, mut enough): (f64, f64),
    step_above: impl Fn(f64) -> f64,
    mut works: impl FnMut(f64) -> bool,
) -> f64 {
    loop {
        let steps = [(fails * enough).sqrt(), fails].map(&step_above);
        match steps.into_iter().find(|&step| fails < step && step < enough) {
            Some(step) if works(step) => enough = step,
            Some(step) => fails = step,
            None => return enough,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_values_step_by_tenths_then_ones_then_three_digits() {
        let values = [0.0, 0.3, 9.9, 10.0, 11.113, 999.0, 1000.0, 23456.0];
        assert_eq!(values.map(round_above), [0.1, 0.4, 10.0, 11.0, 12.0, 1000.0, 1010.0, 23500.0]);
    }

    #[test]
    fn the_least_rate_is_one_that_can_be_bought() {
        let least = |medium, top, need| {
            least_that_works((0.5, top), |gbps| rate_above(medium, gbps), |gbps| gbps >= need)
        };
        assert_eq!(
            [11.113, 100.0, 1111.0].map(|need| least(Medium::Fibre, 4000.0, need)),
            [25.0, 100.0, 1600.0]
        );
        assert_eq!([11.113, 30.0].map(|need| least(Medium::Wireless, 51.2, need)), [12.8, 51.2]);
    }
}
