//! A sweep's results as files: a table in CSV or JSON, and charts in SVG.

mod scale;
mod svg;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::csv::{self, Cell};
use crate::study::sweep::{Chart, Mark, Outcomes, Sweep};
use crate::words::rounded;
pub(crate) use scale::{Scale, round_step};
pub(crate) use svg::chart_svg;

/// One solved point: its columns' names and values. In JSON an empty cell is left out.
struct Row {
    cells: Vec<(&'static str, Cell)>,
    best_c: bool,
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (key, cell) in &self.cells {
            match *cell {
                Cell::Text(ref text) => map.serialize_entry(key, text)?,
                Cell::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                    map.serialize_entry(key, &(number as i64))?;
                }
                Cell::Number(number) => map.serialize_entry(key, &number)?,
                Cell::Empty => {}
            }
        }
        map.serialize_entry("best_c", &self.best_c)?;
        map.end()
    }
}

/// The keys of what is known of a point's plan, before its measures.
const PLAN_KEYS: [&str; 6] =
    ["status", "pools_bound", "latency_us", "latency_bound_us", "pools_seconds", "seconds"];

fn keys(sweep: &Sweep) -> Vec<&'static str> {
    let axes = sweep.axes().iter().map(|axis| axis.parameter.key());
    let of_plan = PLAN_KEYS.into_iter().chain(sweep.costs_differ().then_some("cost_bound"));
    let measures = sweep.measures().into_iter().map(|measure| measure.names().0);
    ["network"].into_iter().chain(axes).chain(["seed"]).chain(of_plan).chain(measures).collect()
}

fn rows(sweep: &Sweep, outcomes: &Outcomes) -> Vec<Row> {
    let number = |value: Option<f64>| Cell::from(value.map(|value| rounded(value, 6)));
    let solved = sweep.points().iter().zip(outcomes).zip(sweep.best_capacity(outcomes));
    let rows = solved.filter_map(|((point, outcome), best_c)| {
        let outcome = outcome.as_ref()?;
        let plan = &outcome.plan;
        let mut cells = vec![Cell::from(sweep.network_name(point))];
        cells.extend(point.values.iter().map(|&value| Cell::from(value)));
        cells.extend([
            point.seed.map(|seed| seed as f64).into(),
            format!("{:?}", plan.status).to_ascii_lowercase().into(),
            plan.pools_bound.into(),
        ]);
        cells.extend(
            [plan.latency_us, Some(plan.latency_bound_us), outcome.pools_seconds, Some(plan.seconds)]
                .map(number),
        );
        cells.extend(sweep.costs_differ().then(|| number(Some(plan.cost_bound))));
        cells.extend(sweep.measures().into_iter().map(|measure| number(outcome.measure(measure))));
        Some(Row { cells: keys(sweep).into_iter().zip(cells).collect(), best_c })
    });
    rows.collect()
}

/// One line for each point that is solved.
pub(crate) fn sweep_csv(sweep: &Sweep, outcomes: &Outcomes) -> String {
    let line = |row: Row| row.cells.into_iter().map(|(_, cell)| cell).chain([row.best_c.to_string().into()]);
    csv::write(&[keys(sweep), vec!["best_c"]].concat(), rows(sweep, outcomes).into_iter().map(line))
}

/// The same as [`sweep_csv`], as `{"points": [...]}`.
pub(crate) fn sweep_json(sweep: &Sweep, outcomes: &Outcomes) -> String {
    crate::scenario::tidy_json(&std::collections::BTreeMap::from([("points", rows(sweep, outcomes))]))
}

/// One line for each dot of the chart.
pub(crate) fn chart_csv(chart: &Chart) -> String {
    let stops = chart.series.iter().flat_map(|series| series.stops.iter().map(move |stop| (series, stop)));
    let lines = stops.flat_map(|(series, stop)| {
        stop.dots.iter().map(|dot| {
            let standing = match dot.mark {
                Mark::Proved => "proved",
                Mark::Unproved => "unproved",
                Mark::NoPlan => "infeasible",
                Mark::Unknown => "unknown",
            };
            [
                series.name.as_str().into(),
                stop.x.into(),
                dot.seed.map(|seed| seed as f64).into(),
                dot.value.map(|value| rounded(value, 6)).into(),
                standing.into(),
                stop.best_capacity.to_string().into(),
            ]
        })
    });
    csv::write(&["series", chart.x.key(), "seed", chart.measure.names().0, "standing", "best_c"], lines)
}
