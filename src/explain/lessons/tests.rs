//! Each lesson's network does what its prose leads the student to expect.

use std::rc::Rc;

use super::*;
use crate::explain::{Cause, is_proved_optimum, trace};
use crate::plan::Status;
use crate::solver::{Goal, Solver};

/// The lesson's scenario after pressing these buttons.
fn scenario_after(id: &str, labels: &[&str]) -> Scenario {
    let lesson = LESSONS.iter().find(|lesson| lesson.id == id).unwrap();
    let mut scenario = lesson.scenario();
    for label in labels {
        let mut tries = lesson.steps.iter().flat_map(|step| step.tries);
        (tries.find(|experiment| experiment.label == *label).unwrap().change)(&mut scenario);
    }
    scenario
}

/// Its network, and the solver at its end.
fn after(id: &str, labels: &[&str]) -> (Rc<Network>, Solver) {
    let network = Rc::new(Network::new(&scenario_after(id, labels)).unwrap());
    let mut solver = Solver::new(Rc::clone(&network), Goal::Gap(0.0), &[]);
    solver.advance(u64::MAX);
    (network, solver)
}

fn pools_after(id: &str, labels: &[&str]) -> Option<usize> {
    after(id, labels).1.plan().pools
}

#[test]
fn every_lesson_is_proved_and_has_readings_and_something_to_try() {
    for lesson in LESSONS {
        let (network, solver) = after(lesson.id, &[]);
        let facts = Facts {
            scenario: &lesson.scenario(),
            network: &network,
            plan: &solver.plan(),
            evaluation: solver.best().unwrap().1,
        };
        assert!(is_proved_optimum(facts.plan), "{}", lesson.id);
        assert!(lesson.steps.iter().any(|step| !step.tries.is_empty()), "{}", lesson.id);
        for step in lesson.steps {
            match step.shows {
                Exhibit::Flow(ru, section, direction) | Exhibit::WorstCase(ru, section, direction) => {
                    assert!(facts.flow(ru, section, direction).is_some())
                }
                Exhibit::Reach(name) => assert!(network.clusters.iter().any(|cluster| cluster.name == name)),
                Exhibit::Packets { port, .. } => {
                    let ends = port.map(|id| network.node_named(id).unwrap());
                    assert!(network.arcs.iter().any(|arc| [arc.from, arc.to] == ends));
                }
                Exhibit::Nothing => {}
                _ => continue,
            }
            assert!((step.reading)(&facts).is_some(), "{}", step.text);
        }
    }
}

#[test]
fn the_first_lesson_is_planned_as_the_papers_figure_2() {
    let rows = after("units", &[]).1.plan().placement.unwrap();
    let hosts: Vec<_> = rows.iter().map(|row| [&*row.du, &*row.cu_up, &*row.cu_down]).collect();
    assert_eq!(hosts, [["p1", "p2", "p2"], ["p3"; 3], ["p3"; 3]]);
    assert_eq!(pools_after("units", &["Give p1 12 PU"]), Some(2));
}

#[test]
fn distance_costs_a_pool_and_either_remedy_wins_it_back() {
    let presses: [&[&str]; 4] =
        [&["7 km"], &["9 km"], &["9 km", "A 400 Gb/s trunk"], &["9 km", "A 200 µs limit"]];
    assert_eq!(presses.map(|labels| pools_after("budget", labels)), [1, 2, 1, 1].map(Some));
}

#[test]
fn the_trunk_takes_five_rus_but_not_six() {
    // Downlink: 3.85 µs from the pool, 15.74 on the trunk and 36.61 to the RU, and 7.4 for each RU: 93.2, 100.6.
    assert_eq!(pools_after("queueing", &["Add an RU"; 2]), Some(1));
    assert_eq!(after("queueing", &["Add an RU"; 3]).1.plan().status, Status::Infeasible);
}

#[test]
fn capacity_saves_pools_until_distance_takes_over() {
    let pools = ["24 PU", "48 PU", "72 PU", "144 PU"].map(|label| pools_after("capacity", &[label]));
    assert_eq!(pools, [6, 3, 2, 2].map(Some));
    let (network, solver) = after("capacity", &["144 PU"]);
    let scenario = scenario_after("capacity", &["144 PU"]);
    assert_eq!(PoolCountCause::of_plan(&scenario, &network, &solver.plan()).unwrap().cause, Cause::Distance);
}

#[test]
fn the_stepped_search_closes_in_on_the_optimum_from_both_sides() {
    for labels in [&[][..], &["Forbid p3"]] {
        let (network, solver) = after("bounds", labels);
        let (moments, optimum) = (trace(network), solver.plan().objective.unwrap());
        assert!(moments.len() >= 4, "{moments:#?}");
        for Plan { bound, objective, .. } in moments.iter().map(|moment| &moment.plan) {
            assert!(*bound <= optimum + 1e-6 && objective.is_none_or(|found| found >= optimum - 1e-6));
        }
        assert!(is_proved_optimum(&moments.last().unwrap().plan));
    }
}

#[test]
fn a_cut_costs_a_second_pool_and_a_shared_duct_two_more() {
    // A flow over three trunks takes 40.5 + 3 × 20.4 µs, so after a cut only the opposite site's pool is
    // sure to be in reach, and the duct takes that away too.
    let presses = ["No protection", "Survive a cut", "One duct", "Survive a pool's loss"];
    assert_eq!(presses.map(|label| pools_after("survival", &[label])), [1, 2, 4, 2].map(Some));
}

#[test]
fn the_guarantee_refuses_a_crowded_pool_and_saves_a_pool_on_a_long_line() {
    // The last of 32 downlink bursts leaves the pool 31 × 1.85 µs late, and then takes 44.1 µs: 101.5, and 99.7 of 31.
    let presses: [&[&str]; 3] = [&[], &["The guarantee"], &["The guarantee", "Take an RU away"]];
    assert_eq!(presses.map(|labels| pools_after("real-switches", labels)), [Some(1), None, Some(1)]);
    // Over three trunks the formula gives 40.5 + 3 × 22.4 µs, and frame by frame each trunk adds only 15.1.
    let presses: [&[&str]; 2] = [&["Build a long line"], &["Build a long line", "The guarantee"]];
    assert_eq!(presses.map(|labels| pools_after("real-switches", labels)), [2, 1].map(Some));
}
