//! Held against `testing::Oracle`, which finds its own routes, and against HiGHS's costs.

use std::rc::Rc;
use std::sync::OnceLock;

use super::packer::Packer;
use super::problem::Problem;
use super::{bound_by_columns, local, prove, prove_bounds_of_reach_and_load};
use crate::network::Network;
use crate::plan::{Score, Status};
use crate::scenario::Hazard;
use crate::solver::board::Board;
use crate::solver::columns::Memo;
use crate::solver::tests::{expected, is_same};
use crate::solver::{Goal, Solver};
use crate::testing::{Oracle, case, random_survival};

const SEEDS: usize = 1280;

/// Brute force takes most of these tests' time, so they share its results.
static BEST: [OnceLock<Option<Score>>; SEEDS] = [const { OnceLock::new() }; SEEDS];

/// Tiny networks with every combination of keys, each with the score of its best plan.
fn tiny() -> impl Iterator<Item = (usize, Rc<Network>, Option<Score>)> {
    (0..SEEDS).map(|seed| {
        let scenario = random_survival(seed as u64);
        let best = BEST[seed].get_or_init(|| {
            Oracle::new(&scenario).best().map(|(cost, latency_us)| Score { cost, latency_us })
        });
        (seed, Rc::new(Network::new(&scenario).unwrap()), *best)
    })
}

#[test]
fn the_solver_proves_what_brute_force_finds_and_no_bound_passes_it_on_the_way() {
    let (mut with_plan, mut without, mut rerouted) = ([0; 16], [0; 16], 0);
    for (seed, network, best) in tiny() {
        let mut solver = Solver::new(network, Goal::Gap(0.0), &[]);
        while !solver.is_finished() {
            solver.advance(1);
            let plan = solver.summary();
            assert!(solver.work() < 200_000_000 && plan.warnings.is_empty(), "seed {seed}: {plan:?}");
            let is_bounded = |best: Score| {
                plan.cost_bound <= best.cost + 1e-6 && plan.latency_bound_us <= best.latency_us + 2e-6
            };
            assert!(best.is_none_or(is_bounded), "seed {seed}");
        }
        let plan = solver.plan();
        assert_eq!(
            plan.status,
            if best.is_some() { Status::Optimal } else { Status::Infeasible },
            "seed {seed}"
        );
        assert!(
            best.is_none_or(|best| is_same(plan.score().unwrap(), best)),
            "seed {seed}: {plan:?} for {best:?}"
        );
        (if best.is_some() { &mut with_plan } else { &mut without })[seed % 16] += 1;
        rerouted += usize::from(plan.placement.iter().flatten().any(|row| !row.routes.is_empty()));
    }
    assert!(
        with_plan.iter().chain(&without).all(|&count| count >= 8) && rerouted > 30,
        "{with_plan:?}, {without:?}, {rerouted}"
    );
}

#[test]
fn the_exact_search_alone_proves_what_brute_force_finds() {
    for (seed, network, best) in tiny() {
        let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
        let problem = board.work.finish(Problem::new(network, Rc::clone(&board.work)));
        prove_bounds_of_reach_and_load(&problem, &board);
        if !board.is_infeasible() {
            board.work.finish(prove(&problem, &board));
        }
        match (best, board.score()) {
            (Some(best), Some(found)) => assert!(is_same(found, best) && board.is_optimal(), "seed {seed}"),
            (best, found) => {
                assert!(best.is_none() && found.is_none() && board.is_infeasible(), "seed {seed}")
            }
        }
    }
}

#[test]
fn no_plan_costs_less_than_the_bound_of_column_generation() {
    let mut raised = 0;
    for (seed, network, best) in tiny() {
        let Some(best) = best else { continue };
        let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
        let problem = board.work.finish(Problem::new(network, Rc::clone(&board.work)));
        let before = board.cost_bound();
        board.work.finish(bound_by_columns(
            &problem,
            &board,
            Memo::new(&problem.model, Packer::new(&problem)),
        ));
        let bound = board.costs.as_written(board.cost_bound());
        assert!(bound <= best.cost + 1e-6 && !board.is_infeasible(), "seed {seed}");
        raised += usize::from(board.cost_bound() > before);
    }
    assert!(raised > 50, "only {raised} bounds rose");
}

#[test]
fn the_local_search_alone_nearly_always_finds_a_valid_plan() {
    let (mut tried, mut found) = (0, 0);
    for (_, network, _) in tiny().filter(|(.., best)| best.is_some()) {
        let board = Board::new(Rc::clone(&network), Goal::AnyPlan);
        let problem = board.work.finish(Problem::new(network, Rc::clone(&board.work)));
        let mut search = std::pin::pin!(local::lower_cost(&problem, &board, &[], 0));
        while board.cost().is_none() && board.work.spent() < 1_000_000 {
            _ = board.work.turn(search.as_mut());
        }
        tried += 1;
        found += usize::from(board.cost().is_some());
    }
    assert!(tried > 300 && found * 100 >= tried * 95, "{found} of {tried}");
}

#[test]
fn the_costs_that_highs_proved_are_proved() {
    for folder in ["survive", "routes"] {
        for (name, known) in expected(folder) {
            let network = Network::new(&case(&format!("{folder}/{name}"))).unwrap();
            let mut solver = Solver::new(Rc::new(network), Goal::Gap(0.0), &[]);
            while !solver.is_finished() && !solver.summary().cost_is_proved() {
                solver.advance(1_000_000);
                assert!(solver.work() < 2_000_000_000, "{name} is not proved");
            }
            let plan = solver.plan();
            assert_eq!(
                (plan.cost, plan.status == Status::Infeasible),
                (known["cost"].as_f64(), known["status"] == "infeasible"),
                "{name}"
            );
        }
    }
}

#[test]
fn a_plan_is_a_start_when_standbys_come_or_go() {
    let mut scenario = case("survive/pools-ring");
    let solve = |scenario: &_, start: &[_]| {
        let mut solver = Solver::new(Rc::new(Network::new(scenario).unwrap()), Goal::AnyPlan, start);
        solver.advance(100_000_000);
        solver.plan().placement.unwrap()
    };
    let protected = solve(&scenario, &[]);
    scenario.survive = [Hazard::Fades].into();
    let plain = solve(&scenario, &protected);
    assert!(plain.iter().zip(&protected).all(|(new, old)| new.du == old.du && new.standby.is_none()));
    scenario.survive = [Hazard::Pools].into();
    assert!(solve(&scenario, &plain).iter().all(|row| row.standby.is_some()));
}

#[test]
fn the_protected_example_has_a_plan() {
    let network = Network::new(&crate::scenario::Example::named("protected").unwrap().scenario()).unwrap();
    let mut solver = Solver::new(Rc::new(network), Goal::AnyPlan, &[]);
    solver.advance(100_000_000);
    assert!(solver.best().is_some());
}
