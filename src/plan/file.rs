//! The plan as it is written to a file.

use serde::{Deserialize, Serialize};

use super::{Reason, Repair};

/// What is known of a scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The pool count is proved, and the objective is within the gap asked for.
    Optimal,
    /// A valid plan, not proved that close.
    Feasible,
    /// Proved: there is no plan.
    Infeasible,
    /// Neither a plan nor a proof that there is none.
    Unknown,
}

/// The pools, by id, that serve one RU.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanRow {
    /// The RU.
    pub ru: String,
    /// The pool of its DUs.
    pub du: String,
    /// The pool of its uplink CU.
    pub cu_up: String,
    /// The pool of its downlink CU.
    pub cu_down: String,
}

impl PlanRow {
    /// A row of a placement of your own, to be checked.
    pub fn new(ru: &str, du: &str, cu_up: &str, cu_down: &str) -> Self {
        Self { ru: ru.into(), du: du.into(), cu_up: cu_up.into(), cu_down: cu_down.into() }
    }
}

/// The best plan found, with what is proved of the best there is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// What is known.
    pub status: Status,
    /// Pools in use.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pools: Option<usize>,
    /// No plan uses fewer pools.
    pub pools_bound: usize,
    /// The sum of all flows' latencies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latency_us: Option<f64>,
    /// The best plan has at least this latency.
    pub latency_bound_us: f64,
    /// 100000 × `pools` + `latency_us`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<f64>,
    /// The best plan has at least this objective.
    pub bound: f64,
    /// Time spent.
    pub seconds: f64,
    /// One row for each RU.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub placement: Option<Vec<PlanRow>>,
    /// Why there is no plan: at least one if the status is `infeasible`, and otherwise none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reasons: Vec<Reason>,
    /// Ways to give an infeasible scenario a plan. Any one is enough.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub repairs: Vec<Repair>,
}

impl Plan {
    /// The plan as the text of a file.
    pub fn to_json(&self) -> String {
        crate::scenario::tidy_json(self)
    }

    /// The share of the plan's latency that might yet be saved.
    pub(crate) fn latency_gap(&self) -> Option<f64> {
        let latency = self.latency_us?;
        let open = latency - self.latency_bound_us;
        Some(if open > 0.0 { open / latency } else { 0.0 })
    }
}
