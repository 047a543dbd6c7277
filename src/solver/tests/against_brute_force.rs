use super::{Tiny, is_same};
use crate::plan::Status;
use crate::solver::{Goal, Seat, Solver};

#[test]
fn the_solver_proves_what_brute_force_finds_and_no_bound_passes_it_on_the_way() {
    let (mut with_plan, mut without, mut not_the_fewest, mut fractional, mut free) = (0, 0, 0, 0, 0);
    for Tiny { seed, board, plans, .. } in Tiny::all() {
        let mut solver = Solver::seated(board.network, Goal::Gap(0.0), &[], seed % 3, Seat::ALONE);
        while !solver.is_finished() {
            solver.advance(1);
            let plan = solver.summary();
            assert!(solver.work() < 200_000_000 && plan.warnings.is_empty(), "seed {seed}: {plan:?}");
            if let Some(best) = plans.first() {
                assert!(plan.cost_bound <= best.score.cost + 1e-6, "seed {seed}");
                assert!(plan.pools_bound <= best.pools.len(), "seed {seed}");
                assert!(plan.latency_bound_us <= best.score.latency_us + 2e-6, "seed {seed}");
            }
        }
        let plan = solver.plan();
        let Some(best) = plans.first() else {
            assert_eq!(plan.status, Status::Infeasible, "seed {seed}");
            without += 1;
            continue;
        };
        assert_eq!((plan.status, plan.cost), (Status::Optimal, Some(plan.cost_bound)), "seed {seed}");
        assert!(is_same(plan.score().unwrap(), best.score), "seed {seed}");
        with_plan += 1;
        let is_dearer_with_fewer = |other: &super::Known| {
            other.pools.len() < best.pools.len() && other.score.cost > best.score.cost + 0.01
        };
        not_the_fewest += usize::from(plans.iter().any(is_dearer_with_fewer));
        fractional += usize::from(best.score.cost.fract() != 0.0);
        free += usize::from(best.score.cost == 0.0);
    }
    assert!(with_plan > 300 && without > 100, "{with_plan} with a plan, {without} without");
    assert!(not_the_fewest > 10 && fractional > 30 && free > 20, "{not_the_fewest}, {fractional}, {free}");
}
