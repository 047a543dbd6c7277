//! `xhaul simulate --worst`, and the line that other commands print where real switches could be late.

use std::time::Duration;

use serde::Serialize;

use super::table::Table;
use super::{Exit, Failure, Outcome, output};
use crate::network::Network;
use crate::plan::{Placement, Violation};
use crate::study::worst_case::{Risk, WorstCase, WorstCases};
use crate::words::counted;

#[derive(Serialize)]
struct Report {
    flows: Vec<WorstCase>,
    warnings: Vec<String>,
}

/// About how long [`risk_line`] takes, which a search must leave of its time limit.
pub(super) fn time_for_risk(network: &Network) -> Duration {
    let parts = if network.is_guaranteed() { 0 } else { network.rus.len() + 2 * network.outages.len() };
    Duration::from_micros(50) * parts as u32
}

/// One line, where a plan made with the paper's formula is not proved in time on real switches.
pub(super) fn risk_line(network: &Network, placement: &Placement) -> Option<String> {
    let risk = Risk::of(network, placement)?;
    Some(format!("{risk} For a guarantee, plan again with `\"latency_model\": \"frames\"`."))
}

pub(super) fn print(network: &Network, placement: &Placement, as_json: bool) -> Outcome {
    let cases = WorstCases::new(network, placement).map_err(Failure::input)?;
    let faults = (cases.evaluation.violations.iter())
        .filter(|rule| matches!(rule, Violation::NoRoute { .. } | Violation::ArcOverload { .. }));
    let warnings = faults.map(|rule| rule.describe(&cases.network)).collect();
    let report = Report { flows: cases.all().collect(), warnings };
    if as_json {
        output::print_json(&report)?;
    } else {
        output::print_lines(lines(&report.flows))?;
    }
    report.warnings.iter().for_each(|warning| output::note(&format!("warning: {warning}")));
    Ok(Exit::Done)
}

fn lines(cases: &[WorstCase]) -> Vec<String> {
    let mut table = Table::new(&["RU", "Flow", ">Worst found µs", ">Bound µs", ">Limit µs", ""]);
    for case in cases {
        table.row([
            case.ru.clone(),
            format!("{} {}", case.section.name(), case.direction.name()),
            format!("{:.3}", case.max_us),
            case.bound_us.map_or("none".into(), |us| format!("{us:.3}")),
            case.limit_us.to_string(),
            match (case.is_late(), case.is_unproved()) {
                (true, _) => "OVER ITS LIMIT".into(),
                (_, true) => "not proved in time".into(),
                _ => String::new(),
            },
        ]);
    }
    let [late, unproved] = [WorstCase::is_late, WorstCase::is_unproved]
        .map(|test| cases.iter().filter(|case| test(case)).count());
    let verdict = match (late, unproved) {
        (0, 0) => "Every flow is proved to keep its limit.".into(),
        (_, 0) => format!("{} can be late.", counted(late, "flow")),
        (0, _) => format!(
            "No flow was seen to be late, but {} could not be proved in time.",
            counted(unproved, "flow")
        ),
        _ => {
            format!("{} can be late, and {unproved} more could not be proved in time.", counted(late, "flow"))
        }
    };
    let mut lines = table.lines();
    lines.extend([
        String::new(),
        format!("On real switches each flow's true worst case lies between its two figures. {verdict}"),
        "Add --json for the schedules, and for who delays each flow, and where.".into(),
    ]);
    lines
}
