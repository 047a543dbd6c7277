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
    let steps = if covering.len() < 2500 { 150 } else { 5000 };
    let (bound, _) = Prices::new(model, covering).raise_bound(board, steps).await;
    if std::env::var("XT").is_ok() {
        eprintln!("covering {} bound {bound} at {}", covering.len(), model.work.spent() / 1000000);
    }
    if !board.count_is_proved() {
        milp::prove_by_milp(model, covering, board, hints).await;
    }
}
