//! A sweep's outcomes, arranged as charts: what to draw, but not how.

use super::{Measure, Outcome, Outcomes, Parameter, Point, Sweep};
use crate::plan::Status;
use crate::words::rounded;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Proved,
    Unproved,
    /// Proved: there is no plan.
    NoPlan,
    /// Time ran out with no plan.
    Unknown,
}

/// One solved point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dot {
    /// An index into the sweep's points.
    pub point: usize,
    pub seed: Option<u64>,
    pub value: Option<f64>,
    pub mark: Mark,
    /// Its settings, value and standing, in words.
    pub label: String,
}

/// A series at one value along the foot, with a dot for each seed that is solved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stop {
    pub x: f64,
    pub dots: Vec<Dot>,
    /// Over the seeds that have a plan.
    pub mean: Option<f64>,
    pub best_capacity: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Series {
    pub name: String,
    pub stops: Vec<Stop>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chart {
    pub measure: Measure,
    /// Fit to be a file's name, and unique in the sweep.
    pub key: String,
    pub title: String,
    pub x: Parameter,
    /// The largest value on any chart of this measure, so that they share a scale.
    pub largest: f64,
    pub series: Vec<Series>,
}

impl Sweep {
    /// The charts of one measure: one, or one for each value of a third axis.
    pub fn charts(&self, measure: Measure, outcomes: &Outcomes) -> Vec<Chart> {
        let best = self.best_capacity(outcomes);
        let largest = outcomes.iter().flatten().filter_map(|it| it.measure(measure)).fold(0.0, f64::max);
        let stop = |seeds: &[(usize, &Point)]| {
            let dots: Vec<Dot> = (seeds.iter())
                .filter_map(|&(index, _)| {
                    Some(self.dot(index, measure, outcomes[index].as_ref()?, best[index]))
                })
                .collect();
            let values: Vec<f64> = dots.iter().filter_map(|dot| dot.value).collect();
            let mean = (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64);
            Stop { x: seeds[0].1.values[0], dots, mean, best_capacity: best[seeds[0].0] }
        };
        let series = |line: &[(usize, &Point)]| Series {
            name: self.series_name(line[0].1),
            stops: line.chunk_by(|a, b| a.1.values == b.1.values).map(stop).collect(),
        };
        let chart = |panel: Option<(Parameter, f64)>| {
            let shown = |(_, point): &(usize, &Point)| point.values.get(2).copied() == panel.map(|it| it.1);
            let points: Vec<_> = self.points.iter().enumerate().filter(shown).collect();
            let same_line = |a: &Point, b: &Point| (a.source, a.values.get(1)) == (b.source, b.values.get(1));
            let (key, title, _) = measure.names();
            Chart {
                measure,
                key: panel
                    .map_or(key.into(), |(parameter, value)| format!("{key}-{}{value}", parameter.key())),
                title: panel
                    .map_or(title.into(), |(parameter, value)| format!("{title}, {}", parameter.at(value))),
                x: self.axes[0].parameter,
                largest,
                series: points.chunk_by(|a, b| same_line(a.1, b.1)).map(series).collect(),
            }
        };
        match self.axes.get(2) {
            Some(axis) => axis.values.iter().map(|&value| chart(Some((axis.parameter, value)))).collect(),
            None => vec![chart(None)],
        }
    }

    /// A row for each point: its settings, these measures and its standing. An unsolved point's are empty.
    pub fn table(&self, measures: &[Measure], outcomes: &Outcomes) -> Vec<Vec<String>> {
        let rows = self.points.iter().zip(outcomes).zip(self.best_capacity(outcomes));
        let row = |((point, outcome), best): ((&Point, &Option<Outcome>), bool)| {
            let value = |&measure: &Measure| {
                let decimals = measure.decimals();
                Some(format!("{:.decimals$}", outcome.as_ref()?.measure(measure)?))
            };
            let standing = outcome.as_ref().map(|it| it.standing() + if best { "; best C" } else { "" });
            let cells =
                [Some(self.label(point))].into_iter().chain(measures.iter().map(value)).chain([standing]);
            cells.map(Option::unwrap_or_default).collect()
        };
        rows.map(row).collect()
    }

    fn series_name(&self, point: &Point) -> String {
        match self.settings(point).nth(1) {
            Some((parameter, value)) => parameter.at(value),
            None => self.network_name(point),
        }
    }

    fn dot(&self, point: usize, measure: Measure, outcome: &Outcome, best: bool) -> Dot {
        let value = outcome.measure(measure);
        let mark = match outcome.plan.status {
            Status::Infeasible => Mark::NoPlan,
            Status::Unknown => Mark::Unknown,
            _ if outcome.proves(measure) => Mark::Proved,
            _ => Mark::Unproved,
        };
        let unit = measure.names().2;
        let space = if unit.starts_with('%') { "" } else { " " };
        let figure = value
            .map(|value| format!("{}{space}{unit}; ", rounded(value, measure.decimals() as i32)))
            .unwrap_or_default();
        let (settings, best) = (self.label(&self.points[point]), if best { "; best C" } else { "" });
        let label = format!("{settings}: {figure}{}{best}", outcome.standing());
        Dot { point, seed: self.points[point].seed, value, mark, label }
    }
}
