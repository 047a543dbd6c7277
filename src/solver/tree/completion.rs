//! Whether the clusters outside a bundle can be covered by the other pools.
//!
//! Where the pool count is tight, most bundles belong to no cover of that size, though the LP would
//! gladly use a fraction of each. The test here lets a pool serve twice and ignores capacity for
//! CUs, so it errs only towards "yes".

use rustc_hash::FxHashMap;

/// A set of clusters, a bit for each.
pub(super) type Clusters = u128;

pub(super) struct Completion {
    /// For each cluster, the maximal sets that hold it.
    sets_with: Vec<Vec<Clusters>>,
    /// For each cluster, all that can share a pool with it.
    mates: Vec<Clusters>,
    /// Clusters with the fewest sets first.
    order: Vec<usize>,
    /// For a set of clusters, the most pools known to be too few, and the fewest taken to be enough.
    known: FxHashMap<Clusters, (u8, u8)>,
    pub steps: usize,
    most_steps: usize,
}

impl Completion {
    /// Past `most_steps`, every answer is "yes".
    pub fn new(clusters: usize, mut sets: Vec<Clusters>, most_steps: usize) -> Self {
        sets.sort_by_key(|set| std::cmp::Reverse(set.count_ones()));
        let (mut sets_with, mut mates) = (vec![Vec::new(); clusters], vec![0; clusters]);
        let mut steps = 10 * sets.len();
        for set in sets.into_iter().filter(|&set| set != 0) {
            let rivals: &Vec<Clusters> = &sets_with[set.trailing_zeros() as usize];
            steps += rivals.len() / 2;
            if rivals.iter().all(|&larger| set & !larger != 0) {
                for cluster in (0..clusters).filter(|cluster| set >> cluster & 1 == 1) {
                    sets_with[cluster].push(set);
                    mates[cluster] |= set;
                }
            }
        }
        let mut order: Vec<usize> = (0..clusters).collect();
        order.sort_by_key(|&cluster| (mates[cluster].count_ones(), sets_with[cluster].len()));
        Self { sets_with, mates, order, known: FxHashMap::default(), steps, most_steps }
    }

    pub fn can_cover(&mut self, wanted: Clusters, pools: u8) -> bool {
        if wanted.count_ones() <= pools.into() || self.steps > self.most_steps {
            return true;
        }
        self.steps += self.order.len();
        // Clusters of which no two can share a pool need one each.
        let (mut apart, mut rest, mut first) = (0, wanted, None);
        for &cluster in self.order.iter().filter(|&&cluster| wanted >> cluster & 1 == 1) {
            if rest >> cluster & 1 == 1 {
                first = first.or(Some(cluster));
                rest &= !self.mates[cluster];
                apart += 1;
            }
        }
        let Some(first) = first.filter(|_| apart <= pools) else { return false };
        if pools == 1 {
            self.steps += self.sets_with[first].len();
            return self.sets_with[first].iter().any(|&set| wanted & !set == 0);
        }
        match self.known.get(&wanted) {
            Some(&(too_few, _)) if pools <= too_few => return false,
            Some(&(_, enough)) if pools >= enough => return true,
            _ => {}
        }
        let covered = (0..self.sets_with[first].len())
            .any(|at| self.can_cover(wanted & !self.sets_with[first][at], pools - 1));
        let (too_few, enough) = self.known.entry(wanted).or_insert((0, u8::MAX));
        *if covered { enough } else { too_few } = pools;
        self.steps += 15;
        covered
    }
}
