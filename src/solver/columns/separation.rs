//! Finds cuts that the fractional cover breaks, by a short tabu search on the weights around each cluster.

use index_vec::{IndexVec, index_vec};

use super::column::Column;
use super::cuts::Cut;
use crate::network::ClusterId;
use crate::random::Random;
use crate::solver::tuning::{
    CUT_NOISE, CutSearch, LARGEST_DIVISOR, LEAST_SEPARATED_VALUE, LEAST_VIOLATION, REMAINDER_WORTH,
};
use crate::solver::work::Work;

/// The most broken for their size come first.
pub(super) async fn broken_cuts(
    work: &Work,
    clusters: usize,
    columns: &[Column],
    search: &CutSearch,
    random: &mut Random,
) -> Vec<Cut> {
    let (mut weighing, mut broken) = (Weighing::new(work, clusters, columns), Vec::new());
    for first in (0..clusters).map(ClusterId::new) {
        for divisor in search.divisors.clone() {
            broken.extend(weighing.best_around(first, divisor, search, random));
        }
        work.pause().await;
    }
    broken.sort_by(|a, b| b.0.total_cmp(&a.0));
    broken.into_iter().map(|(_, cut)| cut).collect()
}

/// A new weight for one cluster, and what it adds to the columns' score.
#[derive(Clone, Copy)]
struct Move {
    cluster: ClusterId,
    weight: u8,
    gain: f64,
}

/// The weights of a cut in the making.
struct Weighing<'c> {
    work: &'c Work,
    columns: &'c [Column],
    /// Positions in `columns`, with their values.
    columns_of: IndexVec<ClusterId, Vec<(u32, f64)>>,
    divisor: u8,
    weights: IndexVec<ClusterId, u8>,
    /// The sum of the weights, and how many are above 0.
    total: usize,
    size: usize,
    /// Each column's weight, less whole divisors.
    remainders: Vec<u8>,
    /// The clusters that share a column with one that has had a weight.
    near: Vec<ClusterId>,
    /// For those, the step from which the weight may change.
    free_at: IndexVec<ClusterId, Option<usize>>,
}

impl<'c> Weighing<'c> {
    fn new(work: &'c Work, clusters: usize, columns: &'c [Column]) -> Self {
        let mut columns_of: IndexVec<ClusterId, _> = index_vec![Vec::new(); clusters];
        for (column, at) in columns.iter().zip(0..).filter(|(column, _)| column.value > LEAST_SEPARATED_VALUE)
        {
            column.members.iter().for_each(|choice| columns_of[choice.cluster].push((at, column.value)));
        }
        work.spend(clusters + 20 * columns.len());
        Self {
            work,
            columns,
            columns_of,
            divisor: 2,
            weights: index_vec![0; clusters],
            total: 0,
            size: 0,
            remainders: vec![0; columns.len()],
            near: Vec::new(),
            free_at: index_vec![None; clusters],
        }
    }

    /// The best broken cut on a walk from `first`, with its worth.
    fn best_around(
        &mut self,
        first: ClusterId,
        divisor: u8,
        search: &CutSearch,
        random: &mut Random,
    ) -> Option<(f64, Cut)> {
        // One that is whole in a single column adds nothing to any cut.
        (self.columns_of[first].len() > 1).then_some(())?;
        self.divisor = divisor;
        self.set(first, 1 + random.below(usize::from(divisor) - 1) as u8);
        self.free_at[first] = Some(usize::MAX);
        let remainder_worth = random.between(REMAINDER_WORTH.0, REMAINDER_WORTH.1);
        let (mut score, mut best) = (0.0, None::<(f64, Cut)>);
        for step in 0..search.steps {
            let may_grow = self.size < search.most_clusters;
            let Some(Move { cluster, weight, gain }) =
                self.best_move(step, may_grow, remainder_worth, random)
            else {
                break;
            };
            self.set(cluster, weight);
            self.free_at[cluster] = Some(step + 2 + random.below(3));
            score += gain;
            let violation = score - (self.total / usize::from(divisor)) as f64;
            let worth = violation / (self.size as f64).sqrt();
            if violation > LEAST_VIOLATION && best.as_ref().is_none_or(|best| worth > best.0) {
                best = Some((worth, self.cut()));
            }
        }
        while let Some(cluster) = self.near.pop() {
            self.set(cluster, 0);
            self.free_at[cluster] = None;
        }
        best
    }

    /// A cut is broken by the remainder of its total weight, less the remainders of the columns. A walk that
    /// counts the first at less than 1 will pass through small remainders to where the columns fit better.
    fn best_move(
        &self,
        step: usize,
        may_grow: bool,
        remainder_worth: f64,
        random: &mut Random,
    ) -> Option<Move> {
        let divisor = usize::from(self.divisor);
        let (mut best, mut looked_at) = ((f64::MIN, None), 0);
        for &cluster in &self.near {
            let old = usize::from(self.weights[cluster]);
            if self.free_at[cluster] > Some(step) || (old == 0 && !may_grow) {
                continue;
            }
            let mut by_remainder = [0.0; LARGEST_DIVISOR as usize];
            for &(at, value) in &self.columns_of[cluster] {
                by_remainder[usize::from(self.remainders[at as usize])] += value;
            }
            looked_at += 2 * divisor + self.columns_of[cluster].len();
            if old == 0 && by_remainder[1..].iter().all(|&value| value == 0.0) {
                continue;
            }
            let noise = random.between(0.0, CUT_NOISE);
            for weight in (0..divisor).filter(|&weight| weight != old) {
                let gain = match weight > old {
                    true => by_remainder[divisor + old - weight..].iter().sum::<f64>(),
                    false => -by_remainder[..old - weight].iter().sum::<f64>(),
                };
                let total = self.total + weight - old;
                let allowed = (total as f64 - remainder_worth * (total % divisor) as f64) / divisor as f64;
                if gain - allowed + noise > best.0 {
                    best = (gain - allowed + noise, Some(Move { cluster, weight: weight as u8, gain }));
                }
            }
        }
        self.work.spend(self.near.len() / 2 + looked_at / 2);
        best.1
    }

    fn set(&mut self, cluster: ClusterId, weight: u8) {
        let old = std::mem::replace(&mut self.weights[cluster], weight);
        self.total = self.total + usize::from(weight) - usize::from(old);
        self.size = self.size + usize::from(weight > 0) - usize::from(old > 0);
        for &(at, _) in self.columns_of[cluster].iter().filter(|_| weight != old) {
            let remainder = &mut self.remainders[at as usize];
            *remainder = (*remainder + self.divisor + weight - old) % self.divisor;
            let members = &self.columns[at as usize].members;
            for other in members.iter().filter(|_| old == 0).map(|choice| choice.cluster) {
                self.free_at[other].get_or_insert_with(|| {
                    self.near.push(other);
                    0
                });
            }
            self.work.spend(members.len());
        }
    }

    fn cut(&self) -> Cut {
        let repeated = |&cluster: &ClusterId| std::iter::repeat_n(cluster, self.weights[cluster].into());
        let mut clusters: Vec<_> = self.near.iter().flat_map(repeated).collect();
        clusters.sort_unstable();
        Cut { clusters, divisor: self.divisor, price: 0.0 }
    }
}
