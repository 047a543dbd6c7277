//! Solving changed scenarios within one budget of time, and shrinking a set by such trials.

use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use super::direct::direct_reasons;
use crate::network::Network;
use crate::plan::{Evaluation, Placement, PlanRow, Status};
use crate::scenario::Scenario;
use crate::solver::{Goal, SLICE, Solver};

/// Work after which one trial is left open, so that a hard one does not starve the rest.
const TRIAL_WORK: u64 = 60 * SLICE;

/// Open trials in a row after which a set is shrunk no further: time is up, or they are too hard.
const MOST_OPEN: usize = 16;

/// With more changes than this, the needless ones are first found by the checker, without a search.
pub(super) const MOST_SEARCHED: usize = 12;

pub(super) struct Trials<'a> {
    started: Instant,
    /// Counted from `started`.
    limit: Duration,
    go_on: &'a dyn Fn() -> bool,
    /// The last plan found. It often fits the next trial too.
    witness: Vec<PlanRow>,
}

impl<'a> Trials<'a> {
    pub fn new(limit: Duration, go_on: &'a dyn Fn() -> bool) -> Self {
        Self { started: Instant::now(), limit, go_on, witness: Vec::new() }
    }

    pub fn has_time(&self) -> bool {
        self.started.elapsed() < self.limit && (self.go_on)()
    }

    /// Runs `work` with this share of the time that is left.
    pub fn within<T>(&mut self, share: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (whole, spent) = (self.limit, self.started.elapsed());
        self.limit = spent.saturating_add(whole.saturating_sub(spent).mul_f64(share)).min(whole);
        let done = work(self);
        self.limit = whole;
        done
    }

    /// Whether the scenario has a plan, if that is settled in time. Both answers are proved.
    pub fn has_plan(&mut self, scenario: impl FnOnce() -> Scenario) -> Option<bool> {
        let network = Rc::new(self.network(scenario)?);
        if self.witness_fits(&network) {
            return Some(true);
        }
        if !direct_reasons(&network, &|| self.has_time()).is_empty() {
            return Some(false);
        }
        let mut solver = Solver::new(network, Goal::AnyPlan, &self.witness);
        while !solver.is_finished() && solver.work() < TRIAL_WORK && self.has_time() {
            solver.advance(SLICE);
        }
        let plan = solver.plan();
        match plan.placement {
            Some(rows) => {
                self.witness = rows;
                Some(true)
            }
            None => (plan.status == Status::Infeasible).then_some(false),
        }
    }

    /// Whether the last plan found is a plan of this scenario too: quicker than a search, so it is
    /// answered even when time is up.
    pub fn keeps_last_plan(&self, scenario: &Scenario) -> bool {
        Network::new(scenario).is_ok_and(|network| self.witness_fits(&network))
    }

    /// What the last plan found comes to on a network with the same RUs and pools.
    pub fn last_plan_on(&self, network: &Network) -> Option<Evaluation> {
        Some(Evaluation::new(network, &Placement::from_rows(network, &self.witness).ok()?))
    }

    fn network(&self, scenario: impl FnOnce() -> Scenario) -> Option<Network> {
        self.has_time().then(|| Network::new(&scenario()).ok())?
    }

    fn witness_fits(&self, network: &Network) -> bool {
        self.last_plan_on(network).is_some_and(|last| last.is_valid())
    }
}

/// Drops from `items` all that `suffices` shows to be needless, large runs first. `None` from it
/// means "not settled". True if every item left was shown to be needed.
pub(super) fn shrink<T: Clone>(items: &mut Vec<T>, mut suffices: impl FnMut(&[T]) -> Option<bool>) -> bool {
    let (mut run, mut open) = (items.len(), 0);
    loop {
        run = run.div_ceil(2).max(1);
        let (mut end, mut settled) = (items.len(), true);
        while end > 0 {
            let start = end.saturating_sub(run);
            let rest = [&items[..start], &items[end..]].concat();
            let answer = suffices(&rest);
            open = if answer.is_none() { open + 1 } else { 0 };
            match answer {
                Some(true) => *items = rest,
                Some(false) => {}
                None if open == MOST_OPEN => return false,
                None => settled = false,
            }
            end = start;
        }
        if run == 1 {
            return settled;
        }
    }
}
