//! Several solvers, and the news between them.

use std::num::NonZeroUsize;
use std::rc::Rc;

use super::is_same;
use crate::network::{Network, PoolId};
use crate::plan::Status;
use crate::scenario::{Recipe, Scenario, Topology};
use crate::solver::{Goal, News, Seat, Solver, Team};
use crate::testing::{best_score_by_brute_force, case, random_scenario_with_costs};

fn network(scenario: &Scenario) -> Rc<Network> {
    Rc::new(Network::new(scenario).unwrap())
}

fn seated(scenario: &Scenario, index: usize) -> Solver {
    Solver::seated(network(scenario), Goal::Gap(0.0), &[], 0, Seat { index, count: 2 })
}

fn by_wire(news: &News) -> News {
    serde_json::from_str(&serde_json::to_string(news).unwrap()).unwrap()
}

#[test]
fn the_same_seed_threads_and_work_give_the_same_plan() {
    let scenario = Recipe::new(Topology::Mesh(60), 150).generate().unwrap();
    let after_rounds = |seed, threads| {
        let mut team =
            Team::new(&scenario, network(&scenario), Goal::Gap(0.0), &[], seed, NonZeroUsize::new(threads));
        while team.solver().work() < 6 * team.solver().round() {
            team.step();
        }
        let plan = team.solver().plan();
        (plan.placement.unwrap(), plan.bound, team.solver().work())
    };
    let first = after_rounds(1, 3);
    assert!(first == after_rounds(1, 3));
    assert!(first != after_rounds(2, 3) && first != after_rounds(1, 1));
}

#[test]
fn solvers_that_swap_news_as_text_reach_the_answer_of_brute_force() {
    for seed in 0..150 {
        let scenario = random_scenario_with_costs(seed);
        let mut solvers = [0, 1].map(|index| seated(&scenario, index));
        while !solvers[0].is_finished() {
            solvers.iter_mut().for_each(|solver| _ = solver.advance(1));
            let news = solvers.each_ref().map(|solver| by_wire(&solver.news()));
            solvers.iter_mut().for_each(|solver| _ = solver.hear(&news));
        }
        solvers[1].hear([&solvers[0].news()]);
        for plan in solvers.map(|solver| solver.plan()) {
            match best_score_by_brute_force(&network(&scenario)) {
                Some(best) => {
                    assert!(
                        plan.status == Status::Optimal && is_same(plan.score().unwrap(), best),
                        "seed {seed}"
                    )
                }
                None => assert_eq!(plan.status, Status::Infeasible, "seed {seed}"),
            }
        }
    }
}

#[test]
fn a_plan_that_is_heard_goes_through_the_checker() {
    let scenario = case("paper/mesh20-30ru-c1");
    let mut teller = seated(&scenario, 1);
    while teller.best().is_none() {
        teller.advance(1);
    }
    let heard_as = |pool: Option<usize>| {
        let mut news = teller.news();
        let told = news.plan.as_mut().unwrap();
        told.latency_us = 1.0;
        told.placement.0.iter_mut().for_each(|hosts| hosts.du = pool.map_or(hosts.du, PoolId::new));
        let mut hearer = seated(&scenario, 0);
        hearer.hear([&news]);
        hearer.plan().latency_us
    };
    assert_eq!(heard_as(None), teller.plan().latency_us);
    assert_eq!((heard_as(Some(0)), heard_as(Some(999))), (None, None));
}

#[test]
fn bounds_that_one_solver_withdraws_are_withdrawn_by_all() {
    let scenario = case("paper/mesh20-30ru-c1");
    let [mut first, mut second] = [0, 1].map(|index| seated(&scenario, index));
    first.advance(2_000_000);
    second.advance(2_000_000);
    second.board.prove_infeasible();
    assert!(first.plan().bound > 0.0);
    first.hear([&second.news()]);
    let plan = first.plan();
    assert_eq!((plan.status, plan.bound, plan.warnings.len()), (Status::Feasible, 0.0, 1));
}
