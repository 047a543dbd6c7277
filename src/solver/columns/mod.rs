//! Column generation: bounds and layouts for networks whose bundles are too many to list.

mod column;
mod cuts;
mod delays;
mod dive;
mod latency;
mod master;
mod memo;
mod pricing;
mod program;
mod separation;
mod table;
#[cfg(test)]
mod tests;

pub(super) use dive::Ground;
pub(super) use memo::Memo;
pub(super) use table::Tables;

use std::cmp::Ordering;

use super::board::Board;
use super::costs::{Cost, NO_BUDGET};
use super::cover::Packing;
use super::model::Model;
use super::tuning::{
    CutSearch, MASTER_MOVES, MOST_PRICING_EFFORT, NEAR_THE_MASTER, PRICE_ROUNDING, QUICK_CUTS,
    ROUNDS_BEFORE_CUTS, ROUNDS_TO_GAIN, THOROUGH_CUTS,
};
use crate::network::{ClusterId, PoolId};
use crate::random::Random;
use latency::Latency;
use pricing::Pricing;
use program::Program;

/// Bounds the cost, and then the latency if there is a plan.
pub(super) async fn bound_by_columns(model: &Model, board: &Board) {
    Relaxation::of_cost(model, Tables::new(model), &[]).raise_bound(board).await;
    if let Some(mut relaxation) = Relaxation::of_latency(model, board).await {
        relaxation.raise_bound(board).await;
    }
}

/// A fractional cover of the whole network.
pub(super) struct Relaxation<'m, P> {
    program: Program<'m>,
    pricing: Pricing<'m, P>,
    rounds: usize,
    /// The pools that took long to price in the last round.
    hard_pools: u64,
    budget: Cost,
    cut_search: &'static CutSearch,
    /// The best bound after each round with that budget and that search.
    bounds: Vec<f64>,
}

impl<'m, P: Packing> Relaxation<'m, P> {
    fn new(program: Program<'m>, packing: P) -> Self {
        Self {
            pricing: Pricing::new(program.model, packing),
            hard_pools: program.pools.len() as u64,
            program,
            rounds: 0,
            budget: NO_BUDGET,
            cut_search: &QUICK_CUTS,
            bounds: Vec::new(),
        }
    }

    /// `needed_twice` are sets of pools of which any plan uses two.
    pub fn of_cost(model: &'m Model, packing: P, needed_twice: &[Vec<PoolId>]) -> Self {
        Self::new(Program::of_cost(model, needed_twice), packing)
    }

    pub fn into_packing(self) -> P {
        self.pricing.packing
    }

    /// As far as quick cuts take it.
    pub async fn raise_bound(&mut self, board: &Board) {
        while !self.has_settled(board) {
            self.round(board).await;
        }
    }

    /// Goes on to thorough cuts once the quick ones gain nothing. Stops when those gain nothing either, or
    /// after about so much work, and returns what it took.
    pub async fn tighten(&mut self, board: &Board, most_work: f64) -> f64 {
        let mut taken = 0.0;
        while taken < most_work && (self.program.latency.is_some() || !board.cost_is_proved()) {
            if self.has_settled(board) {
                if *self.cut_search == THOROUGH_CUTS {
                    break;
                }
                (self.cut_search, self.bounds) = (&THOROUGH_CUTS, Vec::new());
            }
            taken += board.work.taken_by(self.round(board)).await.1;
        }
        taken
    }

    /// Whether the bound has stopped rising.
    fn has_settled(&self, board: &Board) -> bool {
        match self.bounds[..] {
            _ if self.rounds <= 2 * ROUNDS_BEFORE_CUTS || self.budget != self.budget_on(board) => false,
            [.., best] => {
                // A bound that is still far below the master gets longer to catch up.
                let patience = if self.is_near(best) { ROUNDS_TO_GAIN } else { 3 * ROUNDS_TO_GAIN };
                let Some(earlier) = self.bounds.iter().rev().nth(patience) else { return false };
                let gain = best - earlier;
                gain.partial_cmp(&(self.cut_search.least_gain * best.abs())) != Some(Ordering::Greater)
            }
            _ => false,
        }
    }

    fn is_near(&self, bound: f64) -> bool {
        self.program.estimate - bound < NEAR_THE_MASTER * bound
    }

    /// Whether its prices are good enough for a dive.
    pub fn can_steer(&self) -> bool {
        self.rounds >= ROUNDS_BEFORE_CUTS
    }

    fn budget_on(&self, board: &Board) -> Cost {
        let best = board.cost().filter(|_| self.program.latency.is_some());
        best.map_or(NO_BUDGET, |cost| cost + board.costs.margin(cost))
    }

    /// Generates columns, shows the board their bound, and finds new cuts and prices.
    async fn round(&mut self, board: &Board) {
        if self.budget != self.budget_on(board) {
            (self.budget, self.bounds) = (self.budget_on(board), Vec::new());
        }
        let program = &mut self.program;
        program.set_budget(self.budget);
        // One pool that is cut short spoils the bound, so the few hard ones share what the rest save.
        let pricing = &mut self.pricing;
        pricing.effort = (program.pools.len() as u64 / (self.hard_pools + 1)).clamp(1, MOST_PRICING_EFFORT);
        pricing.long_searches = 0;
        let bound = program.price(pricing).await - PRICE_ROUNDING * program.size();
        (self.hard_pools, pricing.effort) = (pricing.long_searches, 1);
        match &program.latency {
            Some(latency) => board.prove_latency_within(self.budget, bound * latency.unit_us),
            None => board.prove_cost(board.costs.round_up(bound)),
        }
        self.bounds.push(self.bounds.last().map_or(bound, |best| best.max(bound)));
        self.rounds += 1;
        // New cuts unsettle the prices, so they wait until those have caught up.
        let (is_near, program) = (self.is_near(bound), &mut self.program);
        if self.rounds >= ROUNDS_BEFORE_CUTS && is_near {
            program.renew_cuts(self.cut_search, &mut Random::new(self.rounds as u64)).await;
        }
        program.improve(MASTER_MOVES).await;
    }
}

impl<'m> Relaxation<'m, Tables<'m>> {
    /// Of the latency of plans that are no dearer than the board's, if it has one.
    pub async fn of_latency(model: &'m Model, board: &Board) -> Option<Self> {
        let best = board.best().filter(|_| model.lists_all_sites)?;
        let latency = Latency::new(model, best.evaluation.pools, best.evaluation.latency_us).await;
        Some(Self::new(Program::of_latency(model, latency), Tables::new(model)))
    }

    /// Gives `ground` bundles for the clusters that are not covered, in pools that are not `taken`. A
    /// cluster may be left without. False if it gave up, as they would cost more than `most`.
    pub async fn dive<'g>(
        &mut self,
        taken: &[PoolId],
        is_covered: impl Fn(ClusterId) -> bool,
        most: Cost,
        ground: &mut impl Ground<'g>,
    ) -> bool {
        let (costs, mut rest) = (&self.program.model.costs, self.program.rest(taken, is_covered));
        rest.set_budget(most);
        let fits = dive::dive(rest, &mut self.pricing, ground, costs.scaled(most)).await;
        self.pricing.packing.forget_traffic();
        fits
    }
}
