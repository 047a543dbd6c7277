//! The state, driven as the page drives it, with the worker's job run in place.

use super::*;
use crate::formats::link;
use crate::plan::PlanRow;
use crate::scenario::edit::LinkField;
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Link, Node};
use crate::solver::Seat;
use crate::testing::one_site;
use crate::worker::{self, Beginning, Job};

fn opened(scenario: Scenario) -> State {
    let mut state = State::default();
    state.open(scenario);
    state
}

fn search_to_the_end(state: &mut State) {
    let start = state.planned.iter().flat_map(|it| it.rows()).collect();
    let mut begin = Some(Beginning { scenario: Scenario::clone(&state.scenario), start, seat: Seat::ALONE });
    while state.search.phase == Phase::Running {
        let known_objective = state.plan.as_ref().and_then(|plan| plan.objective);
        let job = worker::Search { begin: begin.take(), news: Vec::new(), seconds: 60.0, known_objective };
        state.take_report(job.run(&mut drop).unwrap());
    }
}

fn solved(scenario: Scenario) -> State {
    let mut state = opened(scenario);
    search_to_the_end(&mut state);
    state
}

fn latency_us(state: &State) -> f64 {
    state.current().unwrap().evaluation.latency_us
}

#[test]
fn an_edit_that_matters_outdates_the_plan_and_a_move_does_not() {
    let mut state = solved(one_site());
    let before_us = latency_us(&state);
    state.edit(Edit::Move { nodes: vec![0], by: Point::new(1.0, 0.0) });
    assert!(state.current().is_some() && state.search.phase == Phase::Finished);

    state.edit(Edit::SetLinks(vec![2], LinkField::Km(11.0)));
    assert!(state.current().is_none() && state.plan.is_none() && state.shows_stale_plan());
    search_to_the_end(&mut state);
    // Two backhaul flows, each 1 km longer at 5 µs a km.
    assert!((latency_us(&state) - before_us - 10.0).abs() < 1e-9);
}

#[test]
fn a_fault_takes_the_network_away_until_it_is_undone() {
    let mut state = opened(one_site());
    state.select(Selection::node(3));
    state.delete_selection();
    assert!(state.network.is_none() && !state.faults.is_empty());
    state.undo();
    assert!(state.network.is_some() && state.faults.is_empty());
}

#[test]
fn a_refuted_network_shows_no_earlier_placement() {
    let mut state = solved(one_site());
    state.edit(Edit::SetLinks(vec![0], LinkField::Km(50.0)));
    search_to_the_end(&mut state);
    assert_eq!(state.plan.as_ref().unwrap().status, Status::Infeasible);
    assert!(state.shown().is_none());
}

/// Reports the plan that the page has, after `seconds` more, with this bound on its latency.
fn report_after(state: &mut State, seconds: f64, latency_bound_us: f64) -> Phase {
    let plan = Plan { seconds, latency_bound_us, ..Plan::clone(state.plan.as_ref().unwrap()) };
    state.take_report(worker::SearchReport { plan, finished: false });
    state.search.phase
}

#[test]
fn a_search_rests_once_it_has_stopped_gaining_and_then_goes_on_to_its_limit() {
    // Of 30 s, it waits 3.75 for a gain. The plan's latency is 213 µs.
    let mut state = opened_with_plan_in(&two_pools(), "p2");
    assert_eq!(report_after(&mut state, 0.1, 100.0), Phase::Running);
    assert_eq!(report_after(&mut state, 3.0, 150.0), Phase::Running);
    assert_eq!(report_after(&mut state, 3.0, 151.0), Phase::Running);
    assert_eq!(report_after(&mut state, 1.0, 152.0), Phase::Resting);
    state.search.go_on();
    assert_eq!(report_after(&mut state, 29.0, 152.0), Phase::Running);
    assert_eq!(report_after(&mut state, 1.1, 152.0), Phase::OutOfTime);
}

#[test]
fn a_search_with_no_plan_never_rests() {
    let mut state = solved(one_site());
    let none =
        Plan { pools: None, placement: None, seconds: 29.0, ..Plan::clone(state.plan.as_ref().unwrap()) };
    state.open(one_site());
    state.take_report(worker::SearchReport { plan: none, finished: false });
    assert_eq!(state.search.phase, Phase::Running);
}

#[test]
fn a_crashed_worker_is_replaced_once() {
    let mut state = opened(one_site());
    state.take_crash("out of memory");
    assert_eq!(state.search.phase, Phase::Running);
    state.take_crash("out of memory");
    assert_eq!(state.search.phase, Phase::Failed);
}

#[test]
fn a_link_opens_in_its_mode_which_ends_with_its_document() {
    let mut state = State::default();
    state.open_link(&link::write(&one_site(), Some("lesson-budget")));
    assert_eq!(state.link_mode().as_deref(), Some("lesson-budget"));
    state.open(one_site());
    assert_eq!((state.panel, state.lesson), (None, None));
}

#[test]
fn a_damaged_link_leaves_the_open_document_alone() {
    let mut state = opened(one_site());
    state.open_link("#v1.AAAA");
    assert!(matches!(state.dialog, Some(DialogKind::BadLink(_))));
    assert_eq!(*state.scenario, one_site());
}

#[test]
fn a_tool_clicked_on_a_switch_adds_its_node_there() {
    let mut state = opened(one_site());
    state.map.take_tool(Tool::Add(Kind::Ru));
    state.click(Some(Target::Node(0)), Point::default(), false);
    assert_eq!(state.network.as_ref().unwrap().rus.len(), 2);
    assert_eq!(state.drawing.hubs[4], Some(0));
}

/// The worked example, with a second pool 1 km further off: 5 µs more for each of four flows.
fn two_pools() -> Scenario {
    let mut scenario = one_site();
    scenario.nodes.push(Node::pool("p2", 12.0));
    scenario.links.push(Link::new("p2", "s1", 1.4, 400.0));
    scenario
}

fn opened_with_plan_in(scenario: &Scenario, pool: &str) -> State {
    let mut state = State::default();
    state.open_link(&link::write_with_plan(scenario, None, &[PlanRow::new("r1", pool, pool, pool)]));
    state
}

#[test]
fn a_links_plan_shows_at_once_proves_nothing_and_is_bettered() {
    let mut state = opened_with_plan_in(&two_pools(), "p2");
    let plan = state.plan.clone().unwrap();
    assert_eq!((plan.status, plan.bound, plan.pools_bound), (Status::Feasible, 0.0, 0));
    assert!((latency_us(&state) - 213.24824).abs() < 1e-9);
    search_to_the_end(&mut state);
    assert_eq!(state.plan.as_ref().unwrap().status, Status::Optimal);
    assert!((latency_us(&state) - 193.24824).abs() < 1e-9);
}

#[test]
fn a_links_plan_that_breaks_a_rule_or_names_no_pool_is_set_aside() {
    let mut scenario = two_pools();
    scenario.nodes[4].capacity = Some(1.0);
    for pool in ["p2", "p9"] {
        let state = opened_with_plan_in(&scenario, pool);
        assert!(state.plan.is_none() && state.shown().is_none() && state.network.is_some());
        assert!(state.notice.unwrap().text.contains(pool));
    }
}

#[test]
fn a_proof_that_a_checked_plan_contradicts_is_withdrawn() {
    let mut state = opened_with_plan_in(&two_pools(), "p1");
    let mut worse = Plan::clone(&opened_with_plan_in(&two_pools(), "p2").plan.unwrap());
    (worse.status, worse.bound) = (Status::Optimal, worse.objective.unwrap());
    state.take_report(worker::SearchReport { plan: worse, finished: true });
    let plan = state.plan.clone().unwrap();
    assert_eq!((plan.status, plan.bound, plan.warnings.len()), (Status::Feasible, 0.0, 1));
    assert!((latency_us(&state) - 193.24824).abs() < 1e-9);
}

#[test]
fn a_bound_that_the_solver_withdraws_does_not_stay_on_the_page() {
    let mut state = solved(one_site());
    let known = Plan::clone(state.plan.as_ref().unwrap());
    let plan = Plan { status: Status::Feasible, bound: 0.0, warnings: vec!["withdrawn".into()], ..known };
    state.take_report(worker::SearchReport { plan, finished: false });
    assert_eq!(state.plan.unwrap().bound, 0.0);
}

#[test]
fn a_session_brings_back_the_lesson_the_moves_and_the_baseline() {
    let mut before = solved(two_pools());
    before.keep_baseline();
    before.begin_lesson(1);
    before.go_to_step(2);
    before.edit(Edit::SetLinks(vec![0], LinkField::Km(9.0)));
    search_to_the_end(&mut before);
    before.open_panel(PanelKind::Challenge(Stage::Yours));
    before.by_hand = before.planned.clone();

    let mut after = opened(one_site());
    after.resume(&before.session());
    assert_eq!(
        (&after.scenario, after.lesson, &after.panel),
        (&before.scenario, before.lesson, &before.panel)
    );
    assert_eq!(after.moved_by_hand().unwrap().rows(), before.by_hand.unwrap().rows());
    assert!(**after.baseline.as_ref().unwrap().snapshot == **before.baseline.unwrap().snapshot);
    after.close_panel();
    assert_eq!(after.panel, Some(PanelKind::Lesson));
}

#[test]
fn a_damaged_session_changes_nothing() {
    for session in ["", "{\"less", r#"{"panel":"Lesson","baseline":"x","by_hand":[]}"#] {
        let mut state = opened(one_site());
        state.resume(session);
        assert!(state.panel.is_none() && state.baseline.is_none() && *state.scenario == one_site());
    }
}
