//! Subset-row cuts. Of an odd number of clusters, the pools together hold at most half as many pairs,
//! rounded down: of three, one pair.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::column::Column;
use crate::network::ClusterId;
use crate::solver::tuning::{CUT_STARTS, LARGEST_CUT, LEAST_VIOLATION, MOST_CUTS, MOST_NEW_CUTS};
use crate::solver::work::Work;

#[derive(Clone)]
pub(super) struct Cut {
    /// Sorted.
    pub clusters: Vec<ClusterId>,
    pub price: f64,
}

impl Cut {
    pub fn most_pairs(&self) -> f64 {
        (self.clusters.len() / 2) as f64
    }
}

pub(super) struct Cuts {
    pub all: Vec<Cut>,
    /// The cuts that each cluster is in.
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

    pub fn those(&self, stays: impl Fn(&Cut) -> bool) -> Self {
        let mut cuts = Self::none(self.of.len());
        self.all.iter().filter(|cut| stays(cut)).for_each(|cut| cuts.add(cut.clone()));
        cuts
    }

    /// Each cut in which the column holds pairs, with how many. `scratch` saves an allocation.
    pub fn pairs_in<'s>(
        &self,
        column: &Column,
        scratch: &'s mut Vec<u32>,
    ) -> impl Iterator<Item = (u32, f64)> + use<'s> {
        scratch.clear();
        scratch.extend(column.members.iter().flat_map(|choice| &self.of[choice.cluster]));
        scratch.sort_unstable();
        scratch
            .chunk_by(|a, b| a == b)
            .filter(|same| same.len() > 1)
            .map(|same| (same[0], (same.len() / 2) as f64))
    }

    /// Adds the cuts that the columns break most, a few for each cluster.
    pub async fn separate(&mut self, work: &Work, clusters: &[ClusterId], columns: &[Column]) {
        let (mut growth, mut broken) = (Growth::new(self.of.len(), columns), Vec::new());
        for &first in clusters {
            growth.restart(first);
            let mut seconds: Vec<_> = growth.outsiders().collect();
            seconds.sort_by(|a, b| b.1.total_cmp(&a.1));
            // Clusters that always share a pool make no cut by themselves.
            let seconds = seconds.into_iter().filter(|&(_, pairs)| pairs < 1.0 - LEAST_VIOLATION);
            for (second, _) in seconds.take(CUT_STARTS) {
                growth.restart(first);
                growth.add(second);
                while let Some((next, _)) = growth
                    .outsiders()
                    .max_by(|a, b| a.1.total_cmp(&b.1))
                    .filter(|_| growth.members.len() < LARGEST_CUT)
                {
                    growth.add(next);
                    let (size, violation) =
                        (growth.members.len(), growth.pairs - (growth.members.len() / 2) as f64);
                    if size % 2 == 1 && violation > LEAST_VIOLATION {
                        let mut clusters = growth.members.clone();
                        clusters.sort_unstable();
                        broken.push((violation / (size as f64).sqrt(), clusters));
                    }
                }
            }
            work.spend(std::mem::take(&mut growth.steps));
            work.pause().await;
        }
        broken.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut known: FxHashSet<_> = self.all.iter().map(|cut| cut.clusters.clone()).collect();
        let mut new_at = index_vec![0; self.of.len()];
        for (_, clusters) in broken {
            let has_room =
                |&cluster: &ClusterId| new_at[cluster] < MOST_NEW_CUTS && self.of[cluster].len() < MOST_CUTS;
            if clusters.iter().all(has_room) && known.insert(clusters.clone()) {
                clusters.iter().for_each(|&cluster| new_at[cluster] += 1);
                self.add(Cut { clusters, price: 0.0 });
            }
        }
    }
}

/// A set of clusters that grows, with the pairs of them that the columns hold.
struct Growth<'c> {
    columns: &'c [Column],
    columns_of: IndexVec<ClusterId, Vec<u32>>,
    members: Vec<ClusterId>,
    pairs: f64,
    /// Whether each column holds an odd number of the members.
    is_odd: Vec<bool>,
    /// The pairs that each cluster would add, for those that share a column with a member.
    gains: IndexVec<ClusterId, Option<f64>>,
    touched: Vec<ClusterId>,
    steps: usize,
}

impl<'c> Growth<'c> {
    fn new(clusters: usize, columns: &'c [Column]) -> Self {
        let mut columns_of: IndexVec<ClusterId, _> = index_vec![Vec::new(); clusters];
        for (column, at) in columns.iter().zip(0..).filter(|(column, _)| column.value > LEAST_VIOLATION / 5.0)
        {
            column.members.iter().for_each(|choice| columns_of[choice.cluster].push(at));
        }
        Self {
            columns,
            columns_of,
            members: Vec::new(),
            pairs: 0.0,
            is_odd: vec![false; columns.len()],
            gains: index_vec![None; clusters],
            touched: Vec::new(),
            steps: clusters + 20 * columns.len(),
        }
    }

    fn restart(&mut self, first: ClusterId) {
        self.members
            .drain(..)
            .flat_map(|member| &self.columns_of[member])
            .for_each(|&at| self.is_odd[at as usize] = false);
        self.touched.drain(..).for_each(|cluster| self.gains[cluster] = None);
        self.pairs = 0.0;
        self.add(first);
    }

    fn add(&mut self, cluster: ClusterId) {
        self.members.push(cluster);
        for &at in &self.columns_of[cluster] {
            let (Column { members, value, .. }, is_odd) =
                (&self.columns[at as usize], &mut self.is_odd[at as usize]);
            self.pairs += if *is_odd { *value } else { 0.0 };
            *is_odd = !*is_odd;
            for other in members.iter().map(|choice| choice.cluster) {
                *self.gains[other].get_or_insert_with(|| {
                    self.touched.push(other);
                    0.0
                }) += if *is_odd { *value } else { -value };
            }
            self.steps += members.len();
        }
        self.gains[cluster].iter_mut().for_each(|gain| *gain = f64::NEG_INFINITY);
        self.steps += self.touched.len();
    }

    fn outsiders(&self) -> impl Iterator<Item = (ClusterId, f64)> {
        self.touched
            .iter()
            .filter_map(|&cluster| Some((cluster, self.gains[cluster].filter(|&gain| gain > 0.0)?)))
    }
}
