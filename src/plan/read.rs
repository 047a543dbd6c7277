//! Reads a plan from any solver or release. Only its `placement` is needed.

use serde::Deserialize;

use super::{Evaluation, PlanRow};
use crate::scenario::{Fault, Faults, Place};

/// How far a plan's own figures may lie from the true ones, as files round them.
const ROUNDING: f64 = 1e-3;

/// A plan as a file states it: its rows, and those of its figures that can be checked.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub(crate) struct StatedPlan {
    pub placement: Vec<PlanRow>,
    pub pools: Option<f64>,
    pub latency_us: Option<f64>,
    pub objective: Option<f64>,
}

impl StatedPlan {
    pub fn from_json(text: &str) -> Result<Self, Faults> {
        serde_json::from_str(text).map_err(|error| Fault::new(Place::Whole, None, error.to_string()).into())
    }

    /// One sentence for each figure that the plan gets wrong.
    pub fn misreported(&self, evaluation: &Evaluation) -> Vec<String> {
        let figures = [
            ("pools", self.pools, evaluation.pools as f64),
            ("latency_us", self.latency_us, evaluation.latency_us),
            ("objective", self.objective, evaluation.objective()),
        ];
        (figures.into_iter())
            .filter_map(|(key, stated, actual)| {
                let stated = stated.filter(|stated| (stated - actual).abs() > ROUNDING)?;
                Some(format!("the plan says `{key}` is {stated}, but it is {}", (actual * 1e6).round() / 1e6))
            })
            .collect()
    }
}
