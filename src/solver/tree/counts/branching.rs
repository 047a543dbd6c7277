//! Where to split a range of counts, and what each split is expected to gain.

use rustc_hash::FxHashMap;

use super::items::Kind;
use super::program::CountProgram;
use super::propagation::Ranges;
use crate::solver::tuning::{HIDDEN_SHARE, INTEGRALITY, LATE_US_PER_STEP, LEAST_STEP, SPLIT_SHARE};

/// One child has at least `count` of the item, and the other fewer.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub item: usize,
    pub count: f64,
    /// Whether the LP's solution makes the item's flows late.
    pub is_late: bool,
    /// The first of an item brings its limits and its blocking, so its gains are kept apart.
    key: (Kind, bool),
    /// For fewer and for more: how far the LP's solution must move, and the gain that is foreseen.
    distance: [f64; 2],
    foreseen_us: [f64; 2],
}

/// A split for each item that the last solution wants more of than is sure. Empty only where every
/// count is fixed.
pub(super) fn splits(program: &CountProgram, ranges: &Ranges) -> Vec<Split> {
    let (counts, hidden) = (&program.counts, program.hidden(ranges));
    let split = |item: usize| {
        let (low, hidden) = (ranges.low[item], hidden[item]);
        let wanted = counts[item].max(low).min(ranges.high[item]);
        let is_late = hidden.late_us > 0.0;
        let count = if low == 0.0 && (is_late || 2.0 * hidden.first_us > hidden.each_us * wanted) {
            1.0
        } else {
            (low + SPLIT_SHARE * (wanted - low) - INTEGRALITY).ceil().max(low + 1.0)
        };
        let rise = (count - wanted).max(0.0) + hidden.late_us / LATE_US_PER_STEP + LEAST_STEP;
        Split {
            item,
            count,
            is_late,
            key: (program.rules.items.all[item].kind, count == 1.0),
            distance: [(wanted - count + 1.0).max(0.0), rise],
            foreseen_us: [0.0, HIDDEN_SHARE * (hidden.first_us + hidden.each_us * (count - low))],
        }
    };
    let open = || (0..counts.len()).filter(|&item| ranges.width(item) > 0.0);
    let wanted: Vec<_> =
        open().filter(|&item| counts[item] > ranges.low[item] + INTEGRALITY).map(split).collect();
    if wanted.is_empty() { open().take(1).map(split).collect() } else { wanted }
}

/// The unforeseen gain in bound, and the distance that brought it: for fewer, and for more.
type Record = [(f64, f64); 2];

/// Pseudo-costs. They carry over from one set of pools to the next.
#[derive(Default)]
pub(super) struct Gains {
    by_item: FxHashMap<(Kind, bool), Record>,
    overall: Record,
}

impl Gains {
    pub fn expected_us(&self, split: &Split) -> [f64; 2] {
        let record = self.by_item.get(&split.key).unwrap_or(&self.overall);
        [0, 1].map(|side| {
            let (gain_us, distance) = record[side];
            split.foreseen_us[side] + split.distance[side] * (gain_us.max(0.0) + 0.1) / (distance + 0.01)
        })
    }

    pub fn record(&mut self, split: &Split, gained_us: [f64; 2]) {
        for record in [self.by_item.entry(split.key).or_default(), &mut self.overall] {
            for (side, (gain_us, distance)) in record.iter_mut().enumerate() {
                *gain_us += gained_us[side] - split.foreseen_us[side];
                *distance += split.distance[side];
            }
        }
    }
}
