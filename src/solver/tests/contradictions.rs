//! Faults injected into the proofs. None may come out as "optimal" or "infeasible".

use std::rc::Rc;

use crate::network::Network;
use crate::plan::{Plan, Status};
use crate::solver::board::Board;
use crate::solver::{Goal, Solver};
use crate::testing::case;

/// The optimum of `small/plain` by HiGHS.
fn optimum() -> (usize, f64) {
    let known = &super::expected("small")["plain"];
    (known["pools"].as_u64().unwrap() as usize, known["latency_us"].as_f64().unwrap())
}

/// The answer if `fault` strikes at the start, or else once there is a plan.
fn answer_with(fault: &dyn Fn(&Board), at_the_start: bool) -> Plan {
    let mut solver = Solver::new(Rc::new(Network::new(&case("small/plain")).unwrap()), Goal::Gap(0.0), &[]);
    while !at_the_start && solver.best().is_none() {
        solver.advance(1);
    }
    fault(&solver.board);
    solver.advance(3_000_000);
    solver.plan()
}

#[track_caller]
fn assert_withdrawn(plan: &Plan) {
    let (pools, latency_us) = optimum();
    assert_eq!(plan.status, Status::Feasible);
    assert!(plan.pools >= Some(pools) && plan.placement.is_some());
    assert!(
        plan.cost_bound <= pools as f64 && plan.pools_bound <= pools && plan.latency_bound_us <= latency_us
    );
    assert!(plan.warnings.len() == 1 && plan.to_json().contains("withdrawn"), "{:?}", plan.warnings);
}

#[test]
fn a_latency_bound_above_a_plan_is_withdrawn_and_the_plan_is_kept() {
    for at_the_start in [true, false] {
        assert_withdrawn(&answer_with(&|board| board.prove_latency_floor(2.0 * optimum().1), at_the_start));
        assert_withdrawn(&answer_with(&|board| board.prove_latency_floor(f64::INFINITY), at_the_start));
    }
    let at_its_cost = |board: &Board| {
        board.prove_cost(board.cost().unwrap());
        board.prove_latency(board.cost_bound(), 2.0 * optimum().1);
    };
    assert_withdrawn(&answer_with(&at_its_cost, false));
}

#[test]
fn a_cost_bound_above_a_plan_is_withdrawn() {
    assert_withdrawn(&answer_with(&|board| board.prove_cost(board.cost().unwrap() + 1), false));
    assert_withdrawn(&answer_with(&|board| board.prove_pools(99), true));
}

#[test]
fn a_plan_refutes_infeasible() {
    assert_withdrawn(&answer_with(&Board::prove_infeasible, false));
}

#[test]
fn a_bound_that_is_no_number_is_withdrawn() {
    assert_withdrawn(&answer_with(&|board| board.prove_latency_floor(f64::NAN), false));
}
