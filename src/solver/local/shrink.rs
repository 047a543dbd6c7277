//! Finds a first plan, then plans with fewer and fewer pools: from the best plan by closing a pool,
//! or from a hint.

use std::cell::RefCell;

use super::squeeze::Squeeze;
use crate::plan::PlanRow;
use crate::solver::board::Board;
use crate::solver::model::{Choice, Model};

/// A promising DU layout from the bundle model, which ignores CUs and what pools do to each other.
pub(in crate::solver) type Hints = RefCell<Option<Vec<Choice>>>;

pub(in crate::solver) async fn shrink(model: &Model, board: &Board, start: &[PlanRow], hints: &Hints) {
    let mut squeeze = Squeeze::new(model, 2);
    squeeze.search.start_from_rows(start).await;
    squeeze.place_all().await;
    // Steps on one attempt before going back to the best plan.
    let mut patience = 200 + 20 * model.clusters.len();
    let mut steps = 0;
    loop {
        let wanted = board.pools().map_or(usize::MAX, |pools| pools - 1);
        if squeeze.out.is_empty() {
            squeeze.search.offer(board);
            if board.pools() != Some(squeeze.search.draft.open) {
                squeeze.start_over(board).await;
            }
            // Checking a large plan costs more than closing a pool, so one that is far from its
            // bound closes several at a time.
            let spare = board.pools().map(|pools| pools - board.pools_bound());
            for _ in 0..spare.map_or(0, |spare| 1 + spare / 30) {
                squeeze.close_a_pool().await;
            }
            steps = 0;
        } else if let Some(hint) = hints.take() {
            squeeze.follow(&hint, wanted).await;
            steps = 0;
        } else if squeeze.search.draft.open > wanted || steps > patience {
            patience += patience * usize::from(steps > patience) / 4;
            squeeze.start_over(board).await;
            steps = 0;
        } else {
            squeeze.search.limit = squeeze.search.limit.min(wanted);
            squeeze.step(wanted);
            steps += 1;
        }
        model.work.pause().await;
    }
}
