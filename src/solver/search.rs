//! The whole search: which parts run, and how they share the work.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::board::Board;
use super::count::{Bundles, Covering, bound_pools, search_covers};
use super::first_bounds::prove_first_bounds;
use super::local::{Hints, polish, shrink};
use super::model::Model;
use super::tree::close_gap;
use super::work::Routine;
use crate::plan::{Placement, PlanRow};

/// The work that a local search gets at a full share, before its share falls with the work spent.
const FIRST_WORK: f64 = 3e7;
/// No share falls below these, so that each part still gets on in a long run.
const LEAST_SHRINKING: f64 = 0.15;
const LEAST_POLISHING: f64 = 0.1;
const LEAST_PROVING: f64 = 0.03;

pub(super) async fn search(board: Rc<Board>, start: Vec<PlanRow>) {
    let board = &*board;
    if let Ok(placement) = Placement::from_rows(&board.network, &start) {
        board.offer(placement);
    }
    if board.network.rus.is_empty() {
        return board.offer(Placement::default());
    }
    let model = &Model::new(Rc::clone(&board.network), Rc::clone(&board.work)).await;
    prove_first_bounds(model, board);
    if board.is_infeasible() {
        return;
    }
    model.work.end_turn().await;

    let (hints, covering) = (Hints::default(), OnceCell::new());
    let tree_is_hopeful = Cell::new(true);
    let prove = async {
        let bundles = Bundles::list(model).await;
        let listed = Covering::new(model, &bundles).await;
        bound_pools(model, covering.get_or_init(|| listed), board, &hints).await;
        close_gap(model, &bundles, board, &tree_is_hopeful).await;
    };
    let cover = async {
        if let Some(covering) = covering.get() {
            search_covers(model, covering, board, &hints).await;
        }
    };
    let shares = || {
        let spent = model.work.spent() as f64;
        // The longer the pool count stands, the less likely it is to fall.
        let hope = ((board.shrank_at.get() as f64 + FIRST_WORK) / spent).clamp(LEAST_SHRINKING, 1.0);
        let shrinking = if board.count_is_proved() { 0.0 } else { hope };
        let covering = if covering.get().is_some() { shrinking } else { 0.0 };
        let proving = match (tree_is_hopeful.get(), board.count_is_proved()) {
            (true, _) => 1.0,
            // Even a tree that will not close gives a good latency bound at its root.
            (false, true) => 0.5,
            (false, false) => LEAST_PROVING,
        };
        let polishing = match board.pools() {
            None => 0.0,
            Some(_) if board.count_is_proved() && tree_is_hopeful.get() => {
                (FIRST_WORK / spent).clamp(LEAST_POLISHING, 1.0)
            }
            Some(_) => 1.0 + LEAST_POLISHING - shrinking,
        };
        [shrinking, covering, polishing, proving]
    };
    let routines = [
        Box::pin(shrink(model, board, &start, &hints)) as Routine,
        Box::pin(cover),
        Box::pin(polish(model, board)),
        Box::pin(prove),
    ];
    model.work.divide(routines, shares).await;
}
