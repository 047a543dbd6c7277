//! Whether a search is still gaining enough to be worth a laptop's battery.

/// A search that has gained nothing rests after this share of its time limit, and no sooner than this.
const PATIENT_SHARE: f64 = 0.125;
const LEAST_PATIENCE_SECONDS: f64 = 3.0;
/// A large network's gains come further apart.
const PATIENCE_SECONDS_PER_RU: f64 = 0.008;
/// Latency has gained if the plan's has fallen by this share, or the gap has closed by this share of itself.
const LOWER_LATENCY: f64 = 0.01;
const CLOSER_GAP: f64 = 0.2;

/// The best plan and the bounds at one moment.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Sample {
    pub seconds: f64,
    pub pools: usize,
    pub pools_bound: usize,
    pub cost: f64,
    pub cost_bound: f64,
    pub cost_is_proved: bool,
    pub latency_us: f64,
    pub latency_bound_us: f64,
}

/// Whether the search has gone without a gain for longer than it is worth waiting: at least as long as it
/// took to make the last one. With no plan yet, it never has.
pub(super) fn have_dried_up(trace: &[Sample], spent: f64, time_limit: f64, rus: usize) -> bool {
    let last_gain = trace.iter().reduce(|mark, sample| if gains_on(mark, sample) { sample } else { mark });
    let patience =
        (PATIENT_SHARE * time_limit).max(LEAST_PATIENCE_SECONDS) + PATIENCE_SECONDS_PER_RU * rus as f64;
    last_gain.is_some_and(|gain| spent - gain.seconds >= patience.max(gain.seconds))
}

fn gains_on(mark: &Sample, sample: &Sample) -> bool {
    let gap_us = |sample: &Sample| sample.latency_us - sample.latency_bound_us;
    sample.cost < mark.cost
        || sample.cost_bound > mark.cost_bound
        || sample.latency_us < (1.0 - LOWER_LATENCY) * mark.latency_us
        || gap_us(sample) < (1.0 - CLOSER_GAP) * gap_us(mark)
}
