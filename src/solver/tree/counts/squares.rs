//! A convex underestimate of the waiting at a port.
//!
//! Two flows of classes `a` and `b` wait `mutual_wait(a, b)` for each other, which is not convex in
//! the counts. A square gives each class a whole weight, and charges the pair `frames × wa × wb`.
//! Squares are taken greedily, as long as together they charge no pair more than it waits.

use crate::solver::model::Class;
use crate::solver::tuning::{HEAVIEST_WEIGHT, LEAST_SQUARE_US, MOST_SQUARES};

pub(super) struct Square {
    pub frames: f64,
    /// For each class.
    pub weights: Vec<f64>,
}

/// The squares, and for each pair of classes the frames that they leave uncharged. `usual` is a guess
/// at the flows of each class; it decides only how tight they are.
pub(super) fn squares(classes: &[Class], usual: &[f64], queue_us: f64) -> (Vec<Square>, Vec<Vec<f64>>) {
    let mut left: Vec<Vec<f64>> =
        classes.iter().map(|one| classes.iter().map(|&other| one.mutual_wait(other)).collect()).collect();
    let mut found = Vec::new();
    while found.len() < MOST_SQUARES {
        let (square, charged) = best_square(&left, usual);
        if charged * queue_us / 2.0 < LEAST_SQUARE_US {
            break;
        }
        for (row, one) in left.iter_mut().zip(&square.weights) {
            for (frames, other) in row.iter_mut().zip(&square.weights) {
                *frames = (*frames - square.frames * one * other).max(0.0);
            }
        }
        found.push(square);
    }
    (found, left)
}

/// Tries the class with the most to charge at each weight. The others then join in turn, each as
/// heavy as it can be.
fn best_square(left: &[Vec<f64>], usual: &[f64]) -> (Square, f64) {
    let mut order: Vec<usize> = (0..usual.len()).filter(|&class| left[class][class] > 0.0).collect();
    let stake = |class: usize| usual[class] * left[class][class].sqrt();
    order.sort_by(|&a, &b| stake(b).total_cmp(&stake(a)));
    let mut best = (Square { frames: 0.0, weights: Vec::new() }, 0.0);
    for &first in order.iter().take(3) {
        for weight in (1..=HEAVIEST_WEIGHT).map(f64::from) {
            let frames = left[first][first] / (weight * weight);
            let mut weights = vec![0.0; usual.len()];
            weights[first] = weight;
            for &class in order.iter().filter(|&&class| class != first) {
                let joined = weights.iter().zip(&left[class]).filter(|&(&weight, _)| weight > 0.0);
                let most = joined.map(|(weight, left)| left / frames / weight);
                let own = (left[class][class] / frames).sqrt().min(HEAVIEST_WEIGHT.into());
                weights[class] = most.fold(own, f64::min).floor();
            }
            let sum: f64 = weights.iter().zip(usual).map(|(weight, flows)| weight * flows).sum();
            if frames * sum * sum > 1.05 * best.1 {
                best = (Square { frames, weights }, frames * sum * sum);
            }
        }
    }
    best
}
