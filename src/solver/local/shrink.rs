//! Finds a first plan, then plans with fewer and fewer pools.
//!
//! It closes a pool and searches for a way to place the clusters left out. A cluster weighs more
//! for each step that it stays out, so the gap wanders until it meets spare room.

use std::cell::RefCell;

use index_vec::{IndexVec, index_vec};

use super::draft::Draft;
use super::rebuild::Rebuild;
use crate::network::ClusterId;
use crate::plan::PlanRow;
use crate::solver::board::Board;
use crate::solver::model::{Choice, Model};

/// A promising DU layout from the bundle model, which ignores CUs and what pools do to each other.
pub(in crate::solver) type Hints = RefCell<Option<Vec<Choice>>>;

/// High enough that a pool opens only where no open one will do.
const OPENING_US: f64 = 1e5;
/// Steps on a hint before it may use one more pool.
const HINT_PATIENCE: usize = 150;

struct Shrink<'m> {
    search: Rebuild<'m>,
    out: Vec<ClusterId>,
    weights: IndexVec<ClusterId, f64>,
}

pub(in crate::solver) async fn shrink(model: &Model, board: &Board, start: &[PlanRow], hints: &Hints) {
    let mut shrink = Shrink {
        search: Rebuild::new(model, 2),
        out: Vec::new(),
        weights: index_vec![1.0; model.clusters.len()],
    };
    shrink.search.opening_us = OPENING_US;
    shrink.search.start_from_rows(start).await;
    shrink.place_all().await;
    let mut patience = 200 + 20 * model.clusters.len();
    let mut steps = 0;
    loop {
        let wanted = board.pools().map_or(usize::MAX, |pools| pools - 1);
        if shrink.out.is_empty() {
            shrink.search.offer(board);
            if board.pools() != Some(shrink.search.draft.open) {
                shrink.start_over(board).await;
            }
            shrink.close_a_pool(board).await;
            steps = 0;
        } else if let Some(hint) = hints.take() {
            shrink.follow(&hint, wanted).await;
            steps = 0;
        } else if shrink.search.draft.open > wanted || steps > patience {
            patience += patience * usize::from(steps > patience) / 4;
            shrink.start_over(board).await;
            steps = 0;
        } else {
            shrink.search.limit = shrink.search.limit.min(wanted);
            shrink.step();
            steps += 1;
            if steps % HINT_PATIENCE == 0 && shrink.search.limit < wanted {
                shrink.search.limit += 1;
            }
        }
        model.work.pause().await;
    }
}

impl Shrink<'_> {
    /// Places whatever waits, one cluster at a time so that a large network does not hold the turn.
    async fn place_all(&mut self) {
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

    /// Goes back to the best plan or, while there is none, builds a new draft from nothing.
    async fn start_over(&mut self, board: &Board) {
        self.out.clear();
        self.weights.iter_mut().for_each(|weight| *weight = 1.0);
        self.search.limit = usize::MAX;
        if !self.search.start_from_best(board).await {
            // Packing pools tightly may be what stands in the way.
            self.search.opening_us = self.search.random.pick(&[0.0, OPENING_US]);
            self.search.start_from(|_| [None; 3]).await;
            self.place_all().await;
        }
    }

    /// Empties the least loaded of a few open pools.
    async fn close_a_pool(&mut self, board: &Board) {
        let search = &mut self.search;
        let pools = &search.draft.pools;
        let open: Vec<_> = pools.indices().filter(|&pool| pools[pool].is_open()).collect();
        search.draft.model.work.spend(pools.len());
        if board.pools().is_none() || open.is_empty() {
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

    async fn follow(&mut self, hint: &[Choice], wanted: usize) {
        let model = self.search.draft.model;
        let mut pools: Vec<_> = hint.iter().map(|&choice| model.site(choice).pool).collect();
        pools.sort();
        pools.dedup();
        if pools.len() > wanted {
            return;
        }
        self.out.clear();
        self.weights.iter_mut().for_each(|weight| *weight = 1.0);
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

    fn step(&mut self) {
        let Self { search, out, weights } = self;
        let seed = out.swap_remove(search.random.below(out.len()));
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
        if search.put_back(|cluster| weights[cluster], allowed) {
            search.draft.commit();
            joining.clone_from(&search.left_out);
        } else {
            search.draft.roll_back();
        }
        for &cluster in &joining {
            weights[cluster] += 1.0;
        }
        out.extend(joining);
    }
}
