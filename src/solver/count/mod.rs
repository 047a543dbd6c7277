//! Bounds on the number of pools.

mod bundles;
mod cover_search;
mod covering;
mod milp;
mod prices;

pub(super) use bundles::{Bundle, Bundles};
pub(super) use cover_search::search_covers;
pub(super) use covering::Covering;

use super::board::Board;
use super::local::Hints;
use super::model::Model;
use prices::Prices;

/// Proves what the covering problem can of the pool count.
pub(super) async fn bound_pools(model: &Model, covering: &Covering, board: &Board, hints: &Hints) {
    if !model.lists_all_sites {
        return;
    }
    // Where microlp takes over, a rough bound is enough.
    let steps = if milp::is_small_enough(covering) { 150 } else { 5000 };
    Prices::new(model, covering).raise_bound(board, steps).await;
    if milp::is_small_enough(covering) && !board.count_is_proved() {
        milp::prove_by_milp(model, covering, board, hints).await;
    }
}
