//! The state, driven as the page drives it, with the worker's job run in place.

use super::*;
use crate::scenario::Kind;
use crate::scenario::edit::LinkField;
use crate::scenario::layout::Point;
use crate::testing::one_site;
use crate::worker::{self, Job};

fn opened(scenario: Scenario) -> State {
    let mut state = State::default();
    state.open(scenario);
    state
}

fn search_to_the_end(state: &mut State) {
    let mut begin = Some((Scenario::clone(&state.scenario), Vec::new()));
    while state.search.phase == Phase::Running {
        let known_objective = state.plan.as_ref().and_then(|plan| plan.objective);
        let job = worker::Search { begin: begin.take(), seconds: 60.0, known_objective };
        state.take_report(job.run(&mut |()| {}).unwrap());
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
    assert_eq!(state.panel.as_ref().and_then(PanelKind::mode).as_deref(), Some("lesson-budget"));
    state.open(one_site());
    assert_eq!(state.panel, None);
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
