//! Logic-based Benders decomposition. A branch and bound on the covering LP proposes sets of pools
//! within the budget. The exact search then finds a plan in each, or a core that rules out many sets.

use std::rc::Rc;

use super::backjumping::Backjumping;
use super::problem::Problem;
use super::set::{Set, has, members, only, set_of};
use crate::network::PoolId;
use crate::solver::board::Board;
use crate::solver::costs::Cost;
use crate::solver::cover::{CoverProgram, Covering};
use crate::solver::lp::{Basis, Variable};
use crate::solver::target::Target;
use crate::solver::tuning::{FIRST_BACKJUMPING_STEPS, INTEGRALITY};

struct PoolNode {
    open: Set,
    closed: Set,
    basis: Rc<Basis>,
}

struct PoolSets<'p> {
    problem: &'p Problem,
    board: &'p Board,
    program: CoverProgram,
    exact: Backjumping<'p>,
    usable: Set,
    /// Every plan that is left uses a pool of each. They hold for any budget.
    cores: Vec<Set>,
}

/// Runs until the board's goal is met.
pub(super) async fn close_gap(problem: &Problem, covering: &Covering, board: &Board) {
    let mut search = PoolSets {
        problem,
        board,
        program: CoverProgram::new(&problem.model, covering, board.pools_bound()),
        exact: Backjumping::new(problem, board),
        usable: set_of(problem.model.usable_pools()),
        cores: Vec::new(),
    };
    let mut steps = FIRST_BACKJUMPING_STEPS;
    while !board.goal_is_met() && !board.is_withdrawn() {
        let target = Target::now(board);
        let is_exhausted = match target.budget() {
            Some(budget) => search.try_each_set(target, budget.most, steps).await,
            None => search.exact.search(search.usable, target, steps).await.is_some(),
        };
        if target.is_stale(board) {
            steps = FIRST_BACKJUMPING_STEPS;
        } else if is_exhausted {
            target.record_as_searched(board);
        } else {
            steps = steps.saturating_mul(3);
        }
        board.work.pause().await;
    }
}

impl PoolSets<'_> {
    fn cost(&self, pools: Set) -> Cost {
        self.problem.model.costs.sum(members(pools))
    }

    /// False if some set was not settled in `steps`.
    async fn try_each_set(&mut self, target: Target, budget: Cost, steps: usize) -> bool {
        let costs = &self.problem.model.costs;
        let free = set_of(members::<PoolId>(self.usable).filter(|&pool| costs.of(pool) == 0));
        let mut stack =
            vec![PoolNode { open: free, closed: !self.usable, basis: Rc::new(self.program.lp.basis()) }];
        // For each set that was not settled, the pools outside it.
        let mut put_off: Vec<Set> = Vec::new();
        while let Some(mut node) = stack.pop().filter(|_| !target.is_stale(self.board)) {
            self.board.work.pause().await;
            if !self.propagate(&mut node, budget, &put_off) || !self.solve(&mut node, budget).await {
                continue;
            }
            let undecided = !(node.open | node.closed);
            let share = |pool: PoolId| {
                self.program.open[pool].map_or(0.0, |open| self.program.lp.value(open)).max(0.0)
            };
            let likeliest =
                |pools: Set| members(pools & undecided).max_by(|&a, &b| share(a).total_cmp(&share(b)));
            let is_unmet = |&&core: &&Set| {
                core & node.open == 0 && members(core & undecided).map(share).sum::<f64>() < 1.0 - INTEGRALITY
            };
            let unmet = self
                .cores
                .iter()
                .chain(&put_off)
                .filter(is_unmet)
                .min_by_key(|&&core| (core & undecided).count_ones());
            let split = set_of(
                members::<PoolId>(undecided)
                    .filter(|&pool| (INTEGRALITY..1.0 - INTEGRALITY).contains(&share(pool))),
            );
            let mut pools =
                node.open | set_of(members::<PoolId>(undecided).filter(|&pool| share(pool) > 0.5));
            let too_dear = if self.cost(pools) > budget { undecided } else { 0 };
            if let Some(pool) = [unmet.copied().unwrap_or(0), split, too_dear].into_iter().find_map(likeliest)
            {
                stack.push(PoolNode {
                    closed: node.closed | only(pool),
                    basis: Rc::clone(&node.basis),
                    ..node
                });
                stack.push(PoolNode { open: node.open | only(pool), ..node });
                continue;
            }
            // A larger set has every plan of a smaller one, and gives a stronger core.
            for pool in members::<PoolId>(undecided & !pools) {
                pools |= if self.cost(pools | only(pool)) <= budget { only(pool) } else { 0 };
            }
            match self.exact.search(pools, target, steps).await {
                Some(core) => {
                    self.cores.retain(|other| other & core != core);
                    self.cores.push(core);
                }
                None => put_off.push(self.usable & !pools),
            }
            stack.push(node);
        }
        put_off.is_empty()
    }

    /// Opens and closes what the budget and the cores demand. False if they cannot all be met.
    fn propagate(&self, node: &mut PoolNode, budget: Cost, put_off: &[Set]) -> bool {
        let costs = &self.problem.model.costs;
        loop {
            self.board.work.spend(200 + 2 * (self.cores.len() + put_off.len()));
            let Some(left) = budget.checked_sub(self.cost(node.open)) else { return false };
            let before = (node.open, node.closed);
            let undecided = members::<PoolId>(!(node.open | node.closed));
            let cheapest = undecided.clone().map(|pool| costs.of(pool)).min().unwrap_or(0);
            node.closed |= set_of(undecided.clone().filter(|&pool| costs.of(pool) > left));
            // After one of these no other could open, so it must be in every core that is not yet met.
            let last = set_of(undecided.filter(|&pool| costs.of(pool) + cheapest > left));
            for core in self.cores.iter().chain(put_off).filter(|&core| core & before.0 == 0) {
                node.closed |= last & !core & !node.open;
                match (core & !node.closed).count_ones() {
                    0 => return false,
                    1 => node.open |= core & !node.closed,
                    _ => {}
                }
            }
            if (node.open, node.closed) == before {
                return self.problem.could_hold_the_load(members(!node.closed));
            }
        }
    }

    /// False if the covering LP shows that the node has no set within the budget.
    async fn solve(&mut self, node: &mut PoolNode, budget: Cost) -> bool {
        let (model, CoverProgram { lp, open }) = (&self.problem.model, &mut self.program);
        for (pool, open) in open.iter_enumerated().filter_map(|(pool, open)| Some((pool, (*open)?))) {
            let (low, high) = (u8::from(has(node.open, pool)), u8::from(!has(node.closed, pool)));
            lp.variables[open] = Variable { low: low.into(), high: high.into(), ..lp.variables[open] };
        }
        lp.restore(&node.basis);
        let bound = lp.solve(&model.work, model.costs.scaled(budget + 1), usize::MAX).await;
        node.basis = Rc::new(lp.basis());
        bound != f64::INFINITY && model.costs.round_up(bound) <= budget
    }
}
