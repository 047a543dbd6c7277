//! A chart's axis: where its values fall, and round values to label.

use crate::words::rounded;

pub(crate) struct Scale {
    pub low: f64,
    pub high: f64,
    /// The positions of `low` and of `high`.
    pub from: f64,
    pub to: f64,
}

impl Scale {
    pub fn position(&self, value: f64) -> f64 {
        let share = if self.high > self.low { (value - self.low) / (self.high - self.low) } else { 0.5 };
        rounded(self.from + share * (self.to - self.from), 1)
    }

    /// The multiples of `step` on the axis.
    pub fn ticks(&self, step: f64) -> impl Iterator<Item = f64> {
        let (first, last) = (rounded(self.low / step, 9).ceil(), rounded(self.high / step, 9).floor());
        (0..=(last - first) as u32).map(move |tick| rounded((first + f64::from(tick)) * step, 9))
    }
}

/// 1, 2 or 5 times a power of ten, which cuts `span` into six parts at most.
pub(crate) fn round_step(span: f64) -> f64 {
    let least = span.max(1e-6) / 6.0;
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_lie_on_the_axis() {
        assert_eq!(
            [100.0, 7.0, 0.3, 361.0].map(|span| rounded(round_step(span), 9)),
            [20.0, 2.0, 0.05, 100.0]
        );
        let scale = Scale { low: 0.3, high: 0.75, from: 100.0, to: 10.0 };
        assert_eq!(scale.ticks(0.1).collect::<Vec<_>>(), [0.3, 0.4, 0.5, 0.6, 0.7]);
        assert_eq!(scale.position(0.6), 40.0);
    }
}
