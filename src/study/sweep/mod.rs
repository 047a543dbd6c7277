//! Sweeps: one network or several, solved at every combination of a few parameters' values.

mod axis;
mod chart;
mod outcome;
mod paper;
#[cfg(test)]
mod tests;

pub(crate) use axis::{Axis, Parameter, parse_seeds};
pub(crate) use chart::{Chart, Dot, Mark, Series};
pub(crate) use outcome::{Effort, Measure, Outcome};
pub(crate) use paper::{PRESETS, Preset, TABLE_4_HEADINGS, TABLE_4_NOTE};

use crate::scenario::{DEFAULT_PROFILE, Recipe, Scenario};
use crate::words::rounded;

const MOST_POINTS: usize = 2000;

/// A network to vary.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    /// Drawn afresh for each seed, with the swept values in place of the recipe's.
    Generated(Recipe),
    /// C multiplies each of its capacities, and M each of its lengths, but no `extra_us`.
    Given(Scenario),
}

impl Source {
    pub fn name(&self) -> String {
        match self {
            Self::Generated(recipe) => recipe.topology.to_string(),
            Self::Given(scenario) if scenario.name.is_empty() => "Your network".into(),
            Self::Given(scenario) => scenario.name.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Point {
    /// An index into the sweep's sources.
    pub source: usize,
    /// One for each axis.
    pub values: Vec<f64>,
    /// `None` on a given network.
    pub seed: Option<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sweep {
    sources: Vec<Source>,
    /// A chart has the first along its foot, a line for each value of the second, and is drawn once
    /// for each value of the third.
    axes: Vec<Axis>,
    points: Vec<Point>,
}

/// One place for each point of a sweep, filled as it is solved.
pub(crate) type Outcomes = [Option<Outcome>];

impl Sweep {
    /// Fails, with the cause, if any of its points could not be built.
    pub fn new(sources: Vec<Source>, axes: Vec<Axis>, seeds: &[u64]) -> Result<Self, String> {
        if axes.is_empty() {
            return Err("choose something to vary".into());
        }
        if (1..axes.len()).any(|index| axes[..index].iter().any(|it| it.parameter == axes[index].parameter)) {
            return Err("the same parameter cannot be varied twice".into());
        }
        let mut points = Vec::new();
        for (source, network) in sources.iter().enumerate() {
            let seeds: Vec<Option<u64>> = match network {
                Source::Generated(_) => seeds.iter().copied().map(Some).collect(),
                Source::Given(_) => vec![None],
            };
            let count =
                points.len() + axes.iter().map(|axis| axis.values.len()).product::<usize>() * seeds.len();
            if count > MOST_POINTS {
                return Err(format!("that is {count} points, and a sweep has {MOST_POINTS} at most"));
            }
            for values in combinations(&axes) {
                points.extend(seeds.iter().map(|&seed| Point { source, values: values.clone(), seed }));
            }
        }
        let sweep = Self { sources, axes, points };
        // Each limit on a value is a least or a most, so the first and last points try them all.
        for point in sweep.points.first().into_iter().chain(sweep.points.last()) {
            if let Some(fault) = sweep.scenario(point)?.faults().first() {
                return Err(format!("at {}: {fault}", sweep.label(point)));
            }
        }
        Ok(sweep)
    }

    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    pub fn costs_differ(&self) -> bool {
        self.sources.iter().any(|source| matches!(source, Source::Given(scenario) if scenario.costs_differ()))
    }

    /// What there is to show. The cost leads where costs differ, and otherwise says nothing new.
    pub fn measures(&self) -> Vec<Measure> {
        let others = Measure::ALL.into_iter().filter(|&measure| measure != Measure::Cost);
        self.costs_differ().then_some(Measure::Cost).into_iter().chain(others).collect()
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn network_name(&self, point: &Point) -> String {
        self.sources[point.source].name()
    }

    fn settings<'a>(&'a self, point: &'a Point) -> impl Iterator<Item = (Parameter, f64)> + 'a {
        self.axes.iter().map(|axis| axis.parameter).zip(point.values.iter().copied())
    }

    /// Such as "RING-10, C = 1.5, 30 RUs, seed 2".
    pub fn label(&self, point: &Point) -> String {
        let mut parts = vec![self.network_name(point)];
        parts.extend(self.settings(point).map(|(parameter, value)| parameter.at(value)));
        parts.extend(point.seed.map(|seed| format!("seed {seed}")));
        parts.join(", ")
    }

    pub fn scenario(&self, point: &Point) -> Result<Scenario, String> {
        let swept = |wanted| self.settings(point).find(|&(parameter, _)| parameter == wanted).map(|it| it.1);
        let (capacity, length) = (swept(Parameter::Capacity), swept(Parameter::Length));
        let mut scenario = match &self.sources[point.source] {
            Source::Generated(recipe) => Recipe {
                capacity_factor: capacity.unwrap_or(recipe.capacity_factor),
                length_factor: length.unwrap_or(recipe.length_factor),
                rus: swept(Parameter::Rus).map_or(recipe.rus, |rus| rus as usize),
                seed: point.seed.unwrap_or(recipe.seed),
                ..*recipe
            }
            .generate()?,
            Source::Given(_) if swept(Parameter::Rus).is_some() => {
                return Err("the number of RUs can be varied only on a generated network".into());
            }
            Source::Given(scenario) => scaled(scenario, capacity, length),
        };
        for (parameter, value) in self.settings(point) {
            if let Parameter::Limit(section) = parameter {
                scenario.profiles.entry(DEFAULT_PROFILE.into()).or_default();
                scenario.profiles.values_mut().for_each(|it| it.service_mut(section).limit_us = Some(value));
            }
        }
        scenario.name = self.label(point);
        Ok(scenario)
    }

    /// For each point, whether its C is the best among the points that differ from it in C and seed
    /// alone: of those with the least cost, the one with the least total capacity. Seeds are summed,
    /// so a C with no plan for some seed is out. None is marked until all of its rivals are solved.
    pub fn best_capacity(&self, outcomes: &Outcomes) -> Vec<bool> {
        let mut best = vec![false; self.points.len()];
        let Some(axis) = self.axes.iter().position(|axis| axis.parameter == Parameter::Capacity) else {
            return best;
        };
        let mut groups = std::collections::BTreeMap::<_, Vec<usize>>::new();
        for (index, point) in self.points.iter().enumerate() {
            let mut others: Vec<u64> = point.values.iter().map(|value| value.to_bits()).collect();
            others.remove(axis);
            groups.entry((point.source, others)).or_default().push(index);
        }
        for group in groups.values().filter(|group| group.iter().all(|&index| outcomes[index].is_some())) {
            let total = |seeds: &[usize], measure| {
                let values = seeds.iter().map(|&index| outcomes[index].as_ref()?.measure(measure));
                values.sum::<Option<f64>>().map(|sum| rounded(sum, 6))
            };
            let winner = (group.chunk_by(|&a, &b| self.points[a].values == self.points[b].values))
                .filter_map(|seeds| {
                    Some((total(seeds, Measure::Cost)?, total(seeds, Measure::Capacity)?, seeds))
                })
                .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            winner.into_iter().flat_map(|(_, _, seeds)| seeds).for_each(|&index| best[index] = true);
        }
        best
    }
}

/// Every choice of one value from each axis, with the first axis changing fastest.
fn combinations(axes: &[Axis]) -> Vec<Vec<f64>> {
    let Some((last, others)) = axes.split_last() else { return vec![Vec::new()] };
    let firsts = combinations(others);
    last.values.iter().flat_map(|value| firsts.iter().map(|first| [&first[..], &[*value]].concat())).collect()
}

fn scaled(scenario: &Scenario, capacity: Option<f64>, length: Option<f64>) -> Scenario {
    let times = |value: f64, factor: Option<f64>| factor.map_or(value, |factor| rounded(value * factor, 9));
    let mut scenario = scenario.clone();
    scenario.nodes.iter_mut().for_each(|node| node.capacity = node.capacity.map(|it| times(it, capacity)));
    scenario.links.iter_mut().for_each(|link| link.km = times(link.km, length));
    scenario
}
