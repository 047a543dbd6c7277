//! The set-covering relaxation: bounds on the cost, and DU layouts for the local search to try.

mod bundles;
mod certify;
mod covering;
mod lagrangian;
mod milp;
mod program;
mod row_weighting;
#[cfg(test)]
mod tests;

pub(super) use bundles::{Bundle, Bundles, Packing};
pub(super) use covering::Covering;
pub(super) use program::CoverProgram;
pub(super) use row_weighting::search_covers;

use std::cell::RefCell;

use super::board::Board;
use super::model::{Choice, Model};
use super::tuning::{MOST_COVER_COLUMNS, ROUGH_VOLUME_STEPS, VOLUME_STEPS};
use lagrangian::Lagrangian;

/// A promising DU layout from the bundle model, which ignores CUs and what pools do to each other.
pub(super) type Hints = RefCell<Option<Vec<Choice>>>;

/// Proves what the covering problem can of the cost.
pub(super) async fn bound_cost(model: &Model, covering: &Covering, board: &Board, hints: &Hints) {
    let is_small = covering.len() <= MOST_COVER_COLUMNS && covering.columns_at.iter().all(Option::is_some);
    bound_by_prices(model, covering, board, is_small).await;
    if is_small && model.lists_all_sites && !board.cost_is_proved() {
        let claim = milp::cheapest_cover(model, covering, board, hints).await;
        certify::certify(model, covering, board, claim).await;
    }
}

/// The Lagrangian bound alone. Where an exact method follows, a `rough` one is enough.
pub(super) async fn bound_by_prices(model: &Model, covering: &Covering, board: &Board, rough: bool) {
    if model.lists_all_sites {
        Lagrangian::new(model, covering)
            .raise_bound(board, if rough { ROUGH_VOLUME_STEPS } else { VOLUME_STEPS })
            .await;
    }
}
