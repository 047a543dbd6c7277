//! The search for the best plan, and the proof that it is best. `docs/solver.md` explains it.

mod board;
mod columns;
mod costs;
mod cover;
mod first_bounds;
mod large;
mod local;
mod lp;
mod model;
mod search;
mod seat;
mod survivable;
mod target;
mod team;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;
mod work;

use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use crate::network::Network;
use crate::plan::{CutOff, Evaluation, Placement, Plan, PlanRow, Score, Status};
use board::{Board, Incumbent};
pub(crate) use board::{Goal, News};
pub(crate) use seat::{Seat, is_small};
pub(crate) use team::{Team, roomy_thread};
pub(crate) use tuning::SLICE;
use work::Routine;

pub(crate) struct Solver {
    board: Rc<Board>,
    /// `None` once it has ended.
    search: Option<Routine<'static>>,
    best: Option<Rc<Incumbent>>,
    started: Instant,
}

impl Solver {
    /// `start` is an earlier plan to begin from. It may be empty, or name things that are gone.
    pub fn new(network: Rc<Network>, goal: Goal, start: &[PlanRow]) -> Self {
        Self::seated(network, goal, start, 0, Seat::ALONE)
    }

    /// One of a team, whose members all get the same `seed` and must swap their [`News`].
    pub fn seated(network: Rc<Network>, goal: Goal, start: &[PlanRow], seed: u64, seat: Seat) -> Self {
        let board = Rc::new(Board::seated(network, goal, seat));
        let search = Box::pin(search::search(Rc::clone(&board), start.to_vec(), seat.seed(seed)));
        Self { board, search: Some(search), best: None, started: Instant::now() }
    }

    /// Searches on for about `work` counted steps. True if the plan or a bound improved.
    pub fn advance(&mut self, work: u64) -> bool {
        let board = &*self.board;
        let (before, end) = (board.standing(), board.work.spent().saturating_add(work));
        while let Some(search) = self.search.as_mut().filter(|_| board.work.spent() < end) {
            if board.work.turn(search.as_mut()).is_ready() || board.goal_is_met() {
                self.search = None;
            }
        }
        self.best = board.best();
        board.standing() != before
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

    /// The counted work that should pass between two swaps of news.
    pub fn round(&self) -> u64 {
        self.board.seat.round(&self.board.network)
    }

    pub fn news(&self) -> News {
        self.board.news()
    }

    /// Takes in what others of the team have found. True if the plan or a bound improved.
    pub fn hear<'a>(&mut self, news: impl IntoIterator<Item = &'a News>) -> bool {
        let before = self.board.standing();
        self.board.hear(&news.into_iter().collect::<Vec<_>>());
        if self.board.goal_is_met() {
            self.search = None;
        }
        self.best = self.board.best();
        self.board.standing() != before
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
        let cost_bound = match evaluation {
            Some(best) if board.cost_is_proved() => best.cost,
            _ => board.costs.as_written(board.cost_bound()),
        };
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
            cost_bound,
            latency_us: evaluation.map(|best| best.latency_us),
            latency_bound_us: board.latency_bound(),
            objective: evaluation.map(Evaluation::objective),
            bound: Score { cost: cost_bound, latency_us: board.latency_bound() }.objective(),
            seconds: self.started.elapsed().as_secs_f64(),
            warnings: board.warnings(),
            ..Plan::unknown()
        }
    }

    pub fn plan(&self) -> Plan {
        let placement = self.best().map(|(placement, _)| placement.to_rows(&self.board.network));
        Plan { placement, cut_off: CutOff::all(&self.board.network), ..self.summary() }
    }
}
