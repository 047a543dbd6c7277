//! The whole search: which parts run, and how they share the work.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::board::Board;
use super::columns::bound_by_columns;
use super::cover::{Bundles, Covering, Hints, bound_cost, search_covers};
use super::first_bounds::prove_first_bounds;
use super::local::{lower_cost, lower_latency};
use super::model::Model;
use super::seat::is_small;
use super::tree::{Favourite, annealing_share, close_gap, close_gap_by_counts};
use super::tuning::{FIRST_WORK, LEAST_COST_SHARE, LEAST_LATENCY_SHARE, LEAST_PROOF_SHARE, MOST_LP_BUNDLES};
use super::work::Routine;
use crate::plan::{Placement, PlanRow};

pub(super) async fn search(board: Rc<Board>, start: Vec<PlanRow>, seed: u64) {
    let board = &*board;
    if let Ok(placement) = Placement::from_rows(&board.network, &start) {
        board.offer(placement);
    }
    if board.network.rus.is_empty() {
        return board.offer(Placement::default());
    }
    if !board.network.has_one_state() || board.network.is_guaranteed() {
        return super::survivable::search(board, &start, seed).await;
    }
    let model = &Model::new(Rc::clone(&board.network), Rc::clone(&board.work)).await;
    prove_first_bounds(model, board);
    if board.is_infeasible() || board.is_withdrawn() {
        return;
    }
    model.work.end_turn().await;
    if !is_small(&board.network) {
        return super::large::search(model, board, &start, seed).await;
    }

    let (hints, covering) = (Hints::default(), OnceCell::new());
    let tree_is_hopeful = Cell::new(true);
    let favourite = if board.seat.leads() { Favourite::of(model) } else { Favourite::LayoutsAlone };
    let prove = async {
        // Proofs draw no random numbers, so a second would only repeat the first.
        if !board.seat.leads() {
            return tree_is_hopeful.set(false);
        }
        let bundles = Bundles::list(model).await;
        let listed = Covering::new(model, &bundles).await;
        bound_cost(model, covering.get_or_init(|| listed), board, &hints).await;
        if !bundles.are_few(MOST_LP_BUNDLES) {
            bound_by_columns(model, board).await;
        }
        close_gap(model, &bundles, board, &tree_is_hopeful).await;
    };
    let cover = async {
        if let Some(covering) = covering.get() {
            search_covers(model, covering, board, &hints, seed).await;
        }
    };
    let shares = || {
        let spent = model.work.spent() as f64;
        // The longer the cost stands, the less likely it is to fall.
        let hope = ((board.cheapened_at.get() as f64 + FIRST_WORK) / spent).clamp(LEAST_COST_SHARE, 1.0);
        let cost_share = if board.cost_is_proved() { 0.0 } else { hope };
        let cover_share = if covering.get().is_some() { cost_share } else { 0.0 };
        let proof_share = match (tree_is_hopeful.get(), board.cost_is_proved()) {
            (true, _) => 1.0,
            // Even a tree that will not close gives a good latency bound at its root.
            (false, true) => 0.5,
            (false, false) => LEAST_PROOF_SHARE,
        };
        let latency_share = match board.cost() {
            None => 0.0,
            Some(_) if board.cost_is_proved() && tree_is_hopeful.get() => annealing_share(model, spent),
            Some(_) => 1.0 + LEAST_LATENCY_SHARE - cost_share,
        };
        let [by_layouts, by_counts] = favourite.shares(spent);
        [cost_share, cover_share, latency_share, proof_share * by_layouts, by_counts]
    };
    let routines = [
        Box::pin(lower_cost(model, board, &start, &hints, seed)) as Routine,
        Box::pin(cover),
        Box::pin(lower_latency(model, board, seed)),
        Box::pin(prove),
        Box::pin(close_gap_by_counts(model, board)),
    ];
    model.work.divide(routines, shares).await;
}
