use super::Tiny;
use crate::plan::Status;
use crate::solver::{Goal, Solver};

#[test]
fn the_solver_proves_what_brute_force_finds_and_no_bound_passes_it_on_the_way() {
    let (mut with_plan, mut without) = (0, 0);
    for Tiny { seed, board, plans, .. } in Tiny::all() {
        let expected = plans.first().map(|&(_, pools, latency_us)| (pools, latency_us));
        let mut solver = Solver::new(board.network, Goal::Gap(0.0), &[]);
        while !solver.is_finished() {
            solver.advance(1);
            let plan = solver.summary();
            assert!(solver.work() < 200_000_000, "seed {seed} does not end");
            if let Some((pools, latency_us)) = expected {
                assert!(
                    plan.pools_bound <= pools && plan.latency_bound_us <= latency_us + 2e-6,
                    "seed {seed}"
                );
            }
        }
        let plan = solver.plan();
        match expected {
            Some((pools, latency_us)) => {
                assert_eq!((plan.status, plan.pools), (Status::Optimal, Some(pools)), "seed {seed}");
                assert!((plan.latency_us.unwrap() - latency_us).abs() < 2e-6, "seed {seed}");
                with_plan += 1;
            }
            None => {
                assert_eq!(plan.status, Status::Infeasible, "seed {seed}");
                without += 1;
            }
        }
    }
    assert!(with_plan > 150 && without > 50, "{with_plan} with a plan, {without} without");
}
