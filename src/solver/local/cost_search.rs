//! Finds a first plan, then cheaper and cheaper ones: from the best plan by closing a pool,
//! or from a hint.

use super::ejection::EjectionSearch;
use crate::plan::PlanRow;
use crate::solver::board::Board;
use crate::solver::costs::{Cost, NO_BUDGET};
use crate::solver::cover::Hints;
use crate::solver::model::Model;

pub(in crate::solver) async fn lower_cost(
    model: &Model,
    board: &Board,
    start: &[PlanRow],
    hints: &Hints,
    seed: u64,
) {
    let mut ejection = EjectionSearch::new(model, seed ^ 2);
    ejection.search.start_from_rows(start).await;
    ejection.place_all().await;
    // Steps on one attempt before going back to the best plan.
    let mut patience = 200 + 20 * model.clusters.len();
    let mut steps = 0;
    loop {
        let wanted = board.cost().map_or(NO_BUDGET, |cost| model.costs.below(cost).unwrap_or(0));
        if ejection.ejected.is_empty() {
            ejection.search.offer(board);
            if board.cost() != Some(ejection.search.plan.cost) {
                ejection.start_over(board).await;
            }
            // Checking a large plan costs more than closing a pool, so one that is far from its
            // bound closes several at a time.
            let spare =
                board.cost().map(|cost| cost.saturating_sub(board.cost_bound()) / model.costs.typical());
            for _ in 0..spare.map_or(0, |spare| 1 + spare.min(model.room.len() as Cost) / 30) {
                ejection.close_a_pool().await;
            }
            steps = 0;
        } else if let Some(hint) = hints.take() {
            ejection.follow(&hint, wanted).await;
            steps = 0;
        } else if ejection.search.plan.cost > wanted || steps > patience {
            patience += patience * usize::from(steps > patience) / 4;
            ejection.start_over(board).await;
            steps = 0;
        } else {
            ejection.search.budget = ejection.search.budget.min(wanted);
            ejection.step(wanted);
            steps += 1;
        }
        model.work.pause().await;
    }
}
