//! Rank-1 cuts. Give some clusters small whole weights, and let a bundle score its weight over a divisor,
//! rounded down. A plan's bundles share no cluster, so together they score at most what all the clusters would.
//!
//! The simplest has three clusters and the divisor 2: at most one pair of them shares a pool.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::column::Column;
use crate::network::ClusterId;
use crate::solver::tuning::MOST_NEW_CUTS;

#[derive(Clone, Debug)]
pub(super) struct Cut {
    /// Sorted, and each as many times as its weight.
    pub clusters: Vec<ClusterId>,
    pub divisor: u8,
    pub price: f64,
}

impl Cut {
    pub fn most_score(&self) -> f64 {
        self.score(self.clusters.len())
    }

    fn score(&self, weight: usize) -> f64 {
        (weight / usize::from(self.divisor)) as f64
    }
}

pub(super) struct Cuts {
    pub all: Vec<Cut>,
    /// The cuts that each cluster is in, each as many times as its weight there.
    pub of: IndexVec<ClusterId, Vec<u32>>,
}

impl Cuts {
    pub fn none(clusters: usize) -> Self {
        Self { all: Vec::new(), of: index_vec![Vec::new(); clusters] }
    }

    pub fn add(&mut self, cut: Cut) {
        cut.clusters.iter().for_each(|&cluster| self.of[cluster].push(self.all.len() as u32));
        self.all.push(cut);
    }

    /// Takes the first of `found` that are new, until a cluster has a few more, or `most_each` in all.
    pub fn add_some(&mut self, found: Vec<Cut>, most_each: usize) {
        let mut known: FxHashSet<_> =
            self.all.iter().map(|cut| (cut.clusters.clone(), cut.divisor)).collect();
        let mut new_at = index_vec![0; self.of.len()];
        for cut in found {
            let members = || cut.clusters.chunk_by(|a, b| a == b).map(|same| same[0]);
            let has_room =
                |cluster: ClusterId| new_at[cluster] < MOST_NEW_CUTS && self.of[cluster].len() < most_each;
            if members().all(has_room) && known.insert((cut.clusters.clone(), cut.divisor)) {
                members().for_each(|cluster| new_at[cluster] += 1);
                self.add(cut);
            }
        }
    }

    pub fn those(&self, stays: impl Fn(&Cut) -> bool) -> Self {
        let mut cuts = Self::none(self.of.len());
        self.all.iter().filter(|cut| stays(cut)).for_each(|cut| cuts.add(cut.clone()));
        cuts
    }

    /// Each cut in which the column scores, with how much. `scratch` saves an allocation.
    pub fn scores_of<'s>(
        &'s self,
        column: &Column,
        scratch: &'s mut Vec<u32>,
    ) -> impl Iterator<Item = (u32, f64)> + use<'s> {
        scratch.clear();
        scratch.extend(column.members.iter().flat_map(|choice| &self.of[choice.cluster]));
        scratch.sort_unstable();
        scratch
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() > 1)
            .map(|same| (same[0], self.all[same[0] as usize].score(same.len())))
            .filter(|&(_, score)| score > 0.0)
    }

    /// Adds a cluster to a bundle, and returns the price of what that scores. `remainders` has the
    /// bundle's weight in each cut, less whole divisors.
    pub fn put(&self, cluster: ClusterId, remainders: &mut [u8]) -> f64 {
        let mut fine = 0.0;
        for &at in &self.of[cluster] {
            let (cut, remainder) = (&self.all[at as usize], &mut remainders[at as usize]);
            *remainder += 1;
            if *remainder == cut.divisor {
                (*remainder, fine) = (0, fine + cut.price);
            }
        }
        fine
    }

    /// Undoes [`Self::put`].
    pub fn take_back(&self, cluster: ClusterId, remainders: &mut [u8]) {
        for &at in &self.of[cluster] {
            let remainder = &mut remainders[at as usize];
            *remainder = remainder.checked_sub(1).unwrap_or(self.all[at as usize].divisor - 1);
        }
    }
}
