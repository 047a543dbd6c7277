//! Plans for real switches, held against every placement that the checker passes.

use std::rc::Rc;

use super::problem::Problem;
use super::{local, prove, prove_bounds_of_reach_and_load};
use crate::network::Network;
use crate::plan::{Evaluation, Exposure, Flow, Score, Status, add_queueing_on};
use crate::scenario::{DEFAULT_PROFILE, Recipe, Scenario, Topology};
use crate::solver::board::Board;
use crate::solver::tests::is_same;
use crate::solver::{Goal, Solver};
use crate::testing::{
    best_score_by_brute_force, case, each_choice_of_routes_and_standbys, random_scenario_with_costs,
    random_survival,
};

/// Limits are drawn in, since frames that are forwarded one by one meet the usual ones with ease.
fn on_real_switches(scenario: &Scenario, seed: u64) -> Rc<Network> {
    let mut scenario = scenario.on_real_switches();
    let profile = scenario.profiles.entry(DEFAULT_PROFILE.into()).or_default();
    profile.fronthaul.limit_us =
        [None, Some(60.0), Some(70.0)][seed as usize / 16 % 3].or(profile.fronthaul.limit_us);
    Rc::new(Network::new(&scenario).unwrap())
}

/// True if there is a plan.
fn assert_proved(network: Rc<Network>, best: Option<Score>, seed: u64) -> bool {
    let mut solver = Solver::new(Rc::clone(&network), Goal::Gap(0.0), &[]);
    while !solver.is_finished() {
        solver.advance(1);
        let plan = solver.summary();
        assert!(solver.work() < 2_000_000_000 && plan.warnings.is_empty(), "seed {seed}: {plan:?}");
        let is_bounded = |best: Score| {
            plan.cost_bound <= best.cost + 1e-6 && plan.latency_bound_us <= best.latency_us + 2e-6
        };
        assert!(best.is_none_or(is_bounded), "seed {seed}");
    }
    let plan = solver.plan();
    assert_eq!(plan.status, if best.is_some() { Status::Optimal } else { Status::Infeasible }, "seed {seed}");
    assert!(
        best.is_none_or(|best| is_same(plan.score().unwrap(), best)),
        "seed {seed}: {plan:?} for {best:?}"
    );

    // The local search could hide a plan that the exact one wrongly prunes.
    let board = Board::new(Rc::clone(&network), Goal::Gap(0.0));
    let problem = board.work.finish(Problem::new(network, Rc::clone(&board.work)));
    prove_bounds_of_reach_and_load(&problem, &board);
    if !board.is_infeasible() {
        board.work.finish(prove(&problem, &board));
    }
    assert!(
        board.score().zip(best).map_or(board.score() == best, |(found, best)| is_same(found, best)),
        "seed {seed}"
    );
    best.is_some()
}

#[test]
fn the_solver_proves_what_brute_force_finds() {
    let has_plan = |&seed: &u64| {
        let network = on_real_switches(&random_scenario_with_costs(seed), seed);
        assert_proved(Rc::clone(&network), best_score_by_brute_force(&network), seed)
    };
    let with_plan = (0..300).filter(has_plan).count();
    assert!((60..240).contains(&with_plan), "{with_plan}");
}

#[test]
fn with_routes_and_failures_the_solver_proves_what_brute_force_finds() {
    let mut with_plan = [0; 16];
    for seed in 0..320 {
        let (network, mut best) = (on_real_switches(&random_survival(seed), seed), None);
        let is_whole = each_choice_of_routes_and_standbys(&network, 3000, |placement| {
            let evaluation = Evaluation::new(&network, placement);
            if evaluation.is_valid() && best.is_none_or(|best| evaluation.score().beats(best)) {
                best = Some(evaluation.score());
            }
        });
        with_plan[seed as usize % 16] += usize::from(is_whole && assert_proved(network, best, seed));
    }
    assert!(with_plan.iter().all(|&count| count > 0), "{with_plan:?}");
}

/// With room for any load, very many bundles tie in the covering LP.
#[test]
fn the_count_of_a_dense_mesh_is_proved_with_little_work() {
    let recipe = Recipe { capacity_factor: 8.0, length_factor: 1.5, ..Recipe::new(Topology::Mesh20, 30) };
    let network = Network::new(&recipe.generate().unwrap().on_real_switches()).unwrap();
    let mut solver = Solver::new(Rc::new(network), Goal::Gap(0.0), &[]);
    solver.advance(80_000_000);
    let plan = solver.summary();
    assert_eq!((plan.pools, plan.warnings.len()), (Some(plan.pools_bound), 0));
}

#[test]
fn a_failure_worked_out_near_it_gives_the_bounds_of_the_whole_network() {
    let network = on_real_switches(&case("survive/pools-ring"), 0);
    let mut solver = Solver::new(Rc::clone(&network), Goal::AnyPlan, &[]);
    solver.advance(500_000_000);
    let (placement, evaluation) = solver.best().unwrap();
    let exposure = Exposure::new(&network, placement, &evaluation.flows);
    for outage in &network.outages {
        let near = exposure.flows(&exposure.after(outage));
        let mut whole = near.clone();
        add_queueing_on(&network, &mut whole, |arc| outage.arc(&network, arc));
        let is_alike = |(a, b): (&Flow, &Flow)| (a.latency_us() - b.latency_us()).abs() < 1e-6;
        assert!(near.iter().zip(&whole).all(is_alike), "{}", outage.describe(&network));
    }
}

#[test]
fn the_local_search_alone_finds_a_plan_however_often_it_was_refused() {
    for refusals in [0, u32::MAX] {
        let network = on_real_switches(&case("survive/pools-ring"), 0);
        let board = Board::new(Rc::clone(&network), Goal::AnyPlan);
        let problem = board.work.finish(Problem::new(network, Rc::clone(&board.work)));
        problem.parts.router.refusals.set(refusals);
        let mut search = std::pin::pin!(local::lower_cost(&problem, &board, &[], 0));
        while board.cost().is_none() {
            _ = board.work.turn(search.as_mut());
            assert!(board.work.spent() < 5_000_000_000);
        }
    }
}
