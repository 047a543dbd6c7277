//! The jobs, run as a worker runs them but with no browser.

use super::*;
use crate::formats::milp::{FileFormat, Formulation};
use crate::plan::Status;
use crate::scenario::Scenario;
use crate::solver::Seat;
use crate::testing::one_site;

/// The model's worked example, summed by hand.
const ONE_SITE_US: f64 = 193.24824;

/// What the job reports on the way, and at its end.
fn run<J: Job>(job: J) -> (Vec<J::Progress>, J::Output) {
    let mut progress = Vec::new();
    let output = job.run(&mut |report| progress.push(report));
    (progress, output)
}

fn search(begin: Option<Scenario>, known_objective: Option<f64>) -> Result<SearchReport, String> {
    let begin = begin.map(|scenario| Beginning { scenario, start: Vec::new(), seat: Seat::ALONE });
    run(Search { begin, news: Vec::new(), seconds: 60.0, known_objective }).1
}

#[test]
fn a_leader_with_no_time_of_its_own_reports_the_plan_that_a_helper_tells_of() {
    let slice = |index: Option<usize>, news, seconds| {
        let seated =
            |index| Beginning { scenario: one_site(), start: Vec::new(), seat: Seat { index, count: 2 } };
        run(Search { begin: index.map(seated), news, seconds, known_objective: None })
    };
    let (mut news, mut report) = slice(Some(1), Vec::new(), 60.0);
    while news.is_empty() {
        (news, report) = slice(None, Vec::new(), 60.0);
    }
    assert_eq!(report.unwrap().plan.placement, None);
    assert_eq!(slice(Some(0), Vec::new(), 0.0).1.unwrap().plan.pools, None);
    let plan = slice(None, news, 0.0).1.unwrap().plan;
    assert!(plan.placement.is_some() && (plan.latency_us.unwrap() - ONE_SITE_US).abs() < 1e-9);
}

#[test]
fn a_search_goes_on_slice_by_slice_and_sends_each_placement_once() {
    let mut report = search(Some(one_site()), None).unwrap();
    assert_eq!(report.plan.placement.as_ref().map(Vec::len), Some(1));
    while !report.finished {
        report = search(None, report.plan.objective).unwrap();
        assert_eq!(report.plan.placement, None);
    }
    assert_eq!(report.plan.status, Status::Optimal);
    assert!((report.plan.latency_us.unwrap() - ONE_SITE_US).abs() < 1e-9);
    assert_eq!(search(None, None).err().as_deref(), Some("there is no search to go on with"));
}

#[test]
fn a_search_of_a_faulty_network_names_the_fault() {
    let mut scenario = one_site();
    scenario.links[0].b = "s9".into();
    assert!(search(Some(scenario), None).err().unwrap().contains("`s9`"));
}

#[test]
fn a_milp_arrives_in_pieces_that_join_to_a_whole_file() {
    let (formulation, format) = (Formulation::Compact, FileFormat::Mps);
    let (progress, outcome) = run(WriteMilp { scenario: one_site(), formulation, format, pool_weight: 1e5 });
    let piece = |report| if let MilpProgress::Piece(text) = report { text } else { String::new() };
    let file: String = progress.into_iter().map(piece).collect();
    assert_eq!(outcome, Ok(()));
    assert!(file.contains("\nROWS\n") && file.trim_end().ends_with("ENDATA"), "{file}");
}
