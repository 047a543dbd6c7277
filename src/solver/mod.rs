//! The search for the best plan, and the proof that it is best. `docs/solver.md` explains it.

mod board;
mod count;
mod first_bounds;
mod local;
mod lp;
mod model;
mod search;
#[cfg(test)]
mod tests;
mod tree;
mod work;

use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use crate::network::Network;
use crate::plan::{Evaluation, POOL_WEIGHT, Placement, Plan, PlanRow, Status};
use board::{Board, Checked};
use work::Routine;

/// Work for one call of [`Solver::advance`] that keeps a caller responsive: a few milliseconds.
pub(crate) const SLICE: u64 = 1_000_000;

/// What the solver must prove before it stops by itself.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Goal {
    /// Any valid plan, or that there is none.
    AnyPlan,
    /// The pool count, and the objective within this relative gap.
    Gap(f64),
}

pub(crate) struct Solver {
    board: Rc<Board>,
    /// `None` once it has ended.
    search: Option<Routine<'static>>,
    best: Option<Rc<Checked>>,
    started: Instant,
}

impl Solver {
    /// `start` is an earlier plan to begin from. It may be empty, or name things that are gone.
    pub fn new(network: Rc<Network>, goal: Goal, start: &[PlanRow]) -> Self {
        let board = Rc::new(Board::new(network, goal));
        let search = Box::pin(search::search(Rc::clone(&board), start.to_vec()));
        Self { board, search: Some(search), best: None, started: Instant::now() }
    }

    /// Searches on for about `work` counted steps. True if the plan or a bound improved.
    pub fn advance(&mut self, work: u64) -> bool {
        let board = &*self.board;
        let standing = || (board.score(), board.pools_bound(), board.latency_bound(), board.is_infeasible());
        let (before, end) = (standing(), board.work.spent().saturating_add(work));
        while let Some(search) = self.search.as_mut().filter(|_| board.work.spent() < end) {
            if board.work.turn(search.as_mut()).is_ready() || board.goal_is_met() {
                self.search = None;
            }
        }
        self.best = board.best();
        standing() != before
    }

    /// Searches until the goal is met, `limit` has passed or `go_on` says no. `go_on` is asked after
    /// each slice, and told whether that slice improved the plan or a bound.
    pub fn run(&mut self, limit: Duration, mut go_on: impl FnMut(&Self, bool) -> bool) {
        let started = Instant::now();
        while !self.is_finished() && started.elapsed() < limit {
            let improved = self.advance(SLICE);
            if !go_on(self, improved) {
                break;
            }
        }
    }

    pub fn is_finished(&self) -> bool {
        self.search.is_none()
    }

    /// Counted work so far.
    pub fn work(&self) -> u64 {
        self.board.work.spent()
    }

    /// The best placement so far, with the checker's account of it.
    pub fn best(&self) -> Option<(&Placement, &Evaluation)> {
        self.best.as_deref().map(|best| (&best.placement, &best.evaluation))
    }

    /// Where things stand, without the placement: cheap enough to ask after every slice.
    pub fn summary(&self) -> Plan {
        let board = &self.board;
        let evaluation = self.best().map(|(_, evaluation)| evaluation);
        Plan {
            status: match evaluation {
                Some(_) if board.is_optimal() => Status::Optimal,
                Some(_) => Status::Feasible,
                None if board.is_infeasible() => Status::Infeasible,
                None => Status::Unknown,
            },
            pools: evaluation.map(|best| best.pools),
            pools_bound: board.pools_bound(),
            cost: evaluation.map(|best| best.cost),
            cost_bound: board.pools_bound() as f64,
            warnings: Vec::new(),
            latency_us: evaluation.map(|best| best.latency_us),
            latency_bound_us: board.latency_bound(),
            objective: evaluation.map(Evaluation::objective),
            bound: POOL_WEIGHT * board.pools_bound() as f64 + board.latency_bound(),
            seconds: self.started.elapsed().as_secs_f64(),
            placement: None,
            reasons: Vec::new(),
            repairs: Vec::new(),
        }
    }

    pub fn plan(&self) -> Plan {
        let placement = self.best().map(|(placement, _)| placement.to_rows(&self.board.network));
        Plan { placement, ..self.summary() }
    }
}
