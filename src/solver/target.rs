//! What one run of an exact search looks for.

use crate::solver::board::Board;
use crate::solver::costs::Cost;

/// A range of costs. It is proved that no plan costs less than `least`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Budget {
    pub least: Cost,
    pub most: Cost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    AnyPlan,
    /// The plan with the least latency in this range, or that there is none.
    Within(Budget),
}

impl Target {
    pub fn now(board: &Board) -> Self {
        let Some(best) = board.cost() else { return Self::AnyPlan };
        let (costs, least) = (&board.costs, board.cost_bound());
        let most = match costs.below(best) {
            _ if board.cost_is_proved() => best + costs.margin(best),
            // A count rises one at a time. Costs may have very many steps, so all are ruled out at once.
            Some(cheaper) if !costs.count_pools() => cheaper,
            _ => least,
        };
        Self::Within(Budget { least, most })
    }

    pub fn is_stale(self, board: &Board) -> bool {
        self != Self::now(board) || board.is_withdrawn()
    }

    /// Records what follows from a search that found no plan left below the cutoff.
    pub fn record_as_searched(self, board: &Board) {
        match self {
            Self::AnyPlan => board.prove_infeasible(),
            Self::Within(budget) if board.cost_is_proved() => {
                board.prove_latency(budget.most, board.cutoff(budget.most))
            }
            Self::Within(budget) => board.prove_cost(budget.most + 1),
        }
    }

    pub fn budget(self) -> Option<Budget> {
        match self {
            Self::AnyPlan => None,
            Self::Within(budget) => Some(budget),
        }
    }

    pub fn affords(self, cost: Cost) -> bool {
        self.budget().is_none_or(|budget| cost <= budget.most)
    }

    pub fn cutoff(self, board: &Board) -> f64 {
        self.budget().map_or(f64::INFINITY, |budget| board.cutoff(budget.most))
    }
}
