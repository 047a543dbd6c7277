//! Slices, earlier plans, and networks at the edges of what is allowed.

use std::rc::Rc;

use crate::network::Network;
use crate::plan::{PlanRow, Status};
use crate::random::Random;
use crate::scenario::{Direction, Kind, Scenario, Section};
use crate::solver::{Goal, Solver};
use crate::testing::{
    best_score_by_brute_force, case, one_site, random_scenario, random_scenario_with_costs,
};

fn solver(scenario: &Scenario, goal: Goal, start: &[PlanRow]) -> Solver {
    Solver::new(Rc::new(Network::new(scenario).unwrap()), goal, start)
}

#[test]
fn the_size_of_the_slices_does_not_change_the_plan() {
    let scenario = case("paper/mesh20-30ru-c1");
    let (mut whole, mut sliced) =
        (solver(&scenario, Goal::Gap(0.0), &[]), solver(&scenario, Goal::Gap(0.0), &[]));
    whole.advance(10_000_000);
    while sliced.work() < 10_000_000 {
        sliced.advance(1);
    }
    assert!(whole.best().is_some());
    assert_eq!((whole.work(), whole.plan().placement), (sliced.work(), sliced.plan().placement));
}

#[test]
fn an_earlier_plan_is_kept_if_it_still_holds_and_mended_if_not() {
    let mut scenario = case("paper/mesh20-30ru-c2");
    let mut first = solver(&scenario, Goal::Gap(0.0), &[]);
    first.advance(5_000_000);
    let rows = first.plan().placement.unwrap();

    let mut again = solver(&scenario, Goal::AnyPlan, &rows);
    again.advance(1);
    assert_eq!(again.plan().placement.as_ref(), Some(&rows));

    let lost = &rows[0].du;
    scenario.nodes.iter_mut().find(|node| node.id == *lost).unwrap().forbidden = true;
    let mut mended = solver(&scenario, Goal::AnyPlan, &rows);
    mended.advance(5_000_000);
    let new_rows = mended.plan().placement.unwrap();
    let kept = rows.iter().zip(&new_rows).filter(|(old, new)| old.du == new.du).count();
    assert!(new_rows.iter().all(|row| row.du != *lost));
    assert!(kept >= rows.len() / 2, "only {kept} RUs kept their DU pool");
}

#[test]
fn with_no_rus_the_empty_plan_is_optimal() {
    let mut scenario = one_site();
    scenario.nodes.retain(|node| node.kind != Kind::Ru);
    scenario.links.remove(0);
    let mut solver = solver(&scenario, Goal::Gap(0.0), &[]);
    solver.advance(1);
    let plan = solver.plan();
    assert_eq!((plan.status, plan.objective, plan.placement), (Status::Optimal, Some(0.0), Some(Vec::new())));
}

#[test]
fn where_bundles_are_too_many_to_list_the_pools_for_the_load_are_still_found() {
    // 40 RUs of 12 PU in pools of 210 PU need three, and limits this wide let any three do.
    let mut scenario = case("paper/ring10-40ru-c3");
    for ru in scenario.nodes.iter_mut().filter(|node| node.kind == Kind::Ru) {
        ru.cluster = Some(ru.id.clone());
    }
    scenario.profiles.entry("default".into()).or_default().fronthaul.limit_us = Some(500.0);
    let mut solver = solver(&scenario, Goal::Gap(0.0), &[]);
    solver.advance(30_000_000);
    let plan = solver.plan();
    assert_eq!((plan.pools, plan.pools_bound), (Some(3), 3));
}

#[test]
fn extreme_numbers_give_the_answer_of_brute_force() {
    let mut compared = 0;
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let mut scenario = if seed < 200 { random_scenario(seed) } else { random_scenario_with_costs(seed) };
        for cost in scenario.nodes.iter_mut().filter_map(|node| node.cost.as_mut()) {
            *cost = random.pick(&[*cost, *cost, 1e-8, 123_456.789, 1e12]);
        }
        for link in &mut scenario.links {
            link.gbps = random.pick(&[link.gbps, link.gbps, 1e12, 1e30]);
            link.km = random.pick(&[link.km, link.km, link.km, 0.0, 1e6]);
        }
        for capacity in scenario.nodes.iter_mut().filter_map(|node| node.capacity.as_mut()) {
            *capacity = random.pick(&[*capacity, *capacity, 0.0, 1e30]);
        }
        let profile = scenario.profiles.entry("default".into()).or_default();
        profile.cu_load = random.pick(&[None, Some(1e-9), Some(0.1), Some(1e9)]);
        for section in Section::ALL {
            let service = profile.service_mut(section);
            service.limit_us = Some(random.pick(&[1e8, 1e30]));
            service.traffic_mut(random.pick(&Direction::ALL)).frames =
                random.pick(&[None, None, Some(1_000_000)]);
            service.traffic_mut(random.pick(&Direction::ALL)).gbps = random.pick(&[None, Some(1e-6)]);
        }
        let Ok(network) = Network::new(&scenario) else { continue };
        let expected = best_score_by_brute_force(&network);
        let mut solver = Solver::new(Rc::new(network), Goal::Gap(0.0), &[]);
        solver.advance(100_000_000);
        let plan = solver.plan();
        assert_eq!(
            plan.status,
            if expected.is_some() { Status::Optimal } else { Status::Infeasible },
            "seed {seed}"
        );
        assert!(plan.warnings.is_empty(), "seed {seed}: {:?}", plan.warnings);
        if let Some(best) = expected {
            let found = plan.score().unwrap();
            assert!((found.cost - best.cost).abs() <= 1e-6 + 1e-11 * best.cost, "seed {seed}");
            assert!(
                (found.latency_us - best.latency_us).abs() < 2e-6 + 1e-10 * best.latency_us,
                "seed {seed}"
            );
            compared += 1;
        }
    }
    assert!(compared > 60, "only {compared} had a plan");
}
