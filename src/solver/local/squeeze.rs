//! Fits every cluster into a limited number of pools.
//!
//! A cluster weighs more for each step that it stays out, and a step may leave out lighter ones in
//! its place. So the gap wanders until it meets spare room.

use index_vec::{IndexVec, index_vec};

use super::draft::Draft;
use super::rebuild::Rebuild;
use crate::network::ClusterId;
use crate::solver::board::Board;
use crate::solver::model::{Choice, Model};

/// High enough that a pool opens only where no open one will do.
const OPENING_US: f64 = 1e5;
/// So a cluster must stay out this many steps before two may go out in its place. With less, the
/// gaps multiply faster than they close.
const FIRST_WEIGHT: f64 = 500.0;
/// A cluster that has stayed out this many steps may have one more pool, if one is to be had.
const STEPS_TO_OPEN: f64 = 300.0;

pub(super) struct Squeeze<'m> {
    pub search: Rebuild<'m>,
    pub out: Vec<ClusterId>,
    weights: IndexVec<ClusterId, f64>,
}

impl<'m> Squeeze<'m> {
    pub fn new(model: &'m Model, seed: u64) -> Self {
        let mut search = Rebuild::new(model, seed);
        search.opening_us = OPENING_US;
        Self { search, out: Vec::new(), weights: index_vec![FIRST_WEIGHT; model.clusters.len()] }
    }

    /// Places whatever waits, one cluster at a time so that a large network does not hold the turn.
    pub async fn place_all(&mut self) {
        let model = self.search.draft.model;
        self.search.shuffle_waiting();
        let waiting = std::mem::take(&mut self.search.waiting);
        let unsettled = std::mem::take(&mut self.search.unsettled);
        let dus = waiting.into_iter().rev().map(|cluster| (cluster, true));
        for (cluster, needs_dus) in dus.chain(unsettled.into_iter().map(|cluster| (cluster, false))) {
            if needs_dus { &mut self.search.waiting } else { &mut self.search.unsettled }.push(cluster);
            self.search.put_back(|_| 0.0, 0.0);
            self.search.draft.commit();
            self.out.extend(&self.search.left_out);
            model.work.pause().await;
        }
    }

    fn forget(&mut self) {
        self.out.clear();
        self.weights.iter_mut().for_each(|weight| *weight = FIRST_WEIGHT);
        self.search.limit = usize::MAX;
    }

    /// Builds a new draft from nothing. Unless `thrifty`, it opens pools freely.
    pub async fn start_from_nothing(&mut self, thrifty: bool) {
        self.forget();
        self.search.opening_us = if thrifty { OPENING_US } else { 0.0 };
        self.search.start_from(|_| [None; 3]).await;
        self.place_all().await;
    }

    /// Goes back to the best plan or, while there is none, builds a new draft.
    pub async fn start_over(&mut self, board: &Board) {
        self.forget();
        if !self.search.start_from_best(board).await {
            // Packing pools tightly may be what stands in the way.
            let thrifty = self.search.random.chance(0.5);
            self.start_from_nothing(thrifty).await;
        }
    }

    /// Empties the least loaded of a few open pools.
    pub async fn close_a_pool(&mut self) {
        let search = &mut self.search;
        let pools = &search.draft.pools;
        let open: Vec<_> = pools.indices().filter(|&pool| pools[pool].is_open()).collect();
        search.draft.model.work.spend(pools.len());
        if open.len() < 2 {
            return;
        }
        let drawn = (0..1 + open.len() / 3).map(|_| search.random.pick(&open));
        if let Some(pool) = drawn.min_by(|&a, &b| pools[a].load.total_cmp(&pools[b].load)) {
            search.limit = open.len() - 1;
            search.opening_us = OPENING_US;
            search.empty_pool(pool);
            self.place_all().await;
        }
    }

    /// Starts afresh from a DU layout, if it has no more than the `wanted` pools.
    pub async fn follow(&mut self, hint: &[Choice], wanted: usize) {
        let model = self.search.draft.model;
        let mut pools: Vec<_> = hint.iter().map(|&choice| model.site(choice).pool).collect();
        pools.sort();
        pools.dedup();
        if pools.len() > wanted {
            return;
        }
        self.forget();
        self.search.opening_us = OPENING_US;
        self.search.draft = Draft::new(model);
        self.search.limit = pools.len();
        for &choice in hint {
            if self.search.draft.try_place_dus(choice) {
                self.search.unsettled.push(choice.cluster);
            } else {
                self.search.waiting.push(choice.cluster);
            }
            model.work.pause().await;
        }
        self.place_all().await;
    }

    /// One try at placing a cluster that is out, of which there must be one. The limit may rise,
    /// but not past `most_pools`.
    pub fn step(&mut self, most_pools: usize) {
        let Self { search, out, weights } = self;
        let seed = out.swap_remove(search.random.below(out.len()));
        let (limit, buys) =
            (search.limit, search.limit < most_pools && weights[seed] > FIRST_WEIGHT + STEPS_TO_OPEN);
        search.limit += usize::from(buys);
        let mut centre = search.pool_near(seed);
        if search.random.chance(0.3) {
            let near = search.draft.model.near(centre);
            centre = near[search.random.below(near.len().min(20))];
        }
        search.ruin(centre);
        // The others that are out come along if they could use the centre.
        let model = search.draft.model;
        let mut joining: Vec<_> =
            out.extract_if(.., |&mut other| model.choice(other, centre).is_some()).collect();
        model.work.spend(10 * out.len());
        joining.push(seed);
        search.waiting.extend(&joining);
        search.shuffle_waiting();
        if search.random.chance(0.5) {
            search.waiting.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
        }
        let allowed: f64 = joining.iter().map(|&cluster| weights[cluster]).sum();
        let allowed = if buys { allowed - weights[seed] } else { allowed };
        if search.put_back(|cluster| weights[cluster], allowed) {
            search.draft.commit();
            joining.clone_from(&search.left_out);
        } else {
            search.draft.roll_back();
        }
        search.limit = limit.max(search.draft.open);
        for &cluster in &joining {
            weights[cluster] += 1.0;
        }
        out.extend(joining);
    }
}
