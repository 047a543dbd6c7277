//! The plan as it is written to a file.

use serde::{Deserialize, Serialize};

use super::{Reason, Repair, Score, is_cheaper};

/// What is known of a scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The cost is proved, and the objective is within the gap asked for.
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
#[serde(from = "StoredPlan")]
#[non_exhaustive]
pub struct Plan {
    /// What is known.
    pub status: Status,
    /// Pools in use.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pools: Option<usize>,
    /// The best plan has at least this many pools. Where costs differ, it need not meet `pools`.
    pub pools_bound: usize,
    /// The summed `cost` of the pools in use; each costs 1 unless the scenario says otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// No plan costs less.
    pub cost_bound: f64,
    /// The sum of all flows' latencies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latency_us: Option<f64>,
    /// The best plan has at least this latency.
    pub latency_bound_us: f64,
    /// 100000 × `cost` + `latency_us`.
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reasons: Vec<Reason>,
    /// Ways to give an infeasible scenario a plan. Any one is enough.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub repairs: Vec<Repair>,
    /// What the user should know of this answer, such as a bound that was withdrawn.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

/// A plan as any release wrote it. The first had no costs: each pool counted 1.
#[derive(Deserialize)]
struct StoredPlan {
    status: Status,
    pools: Option<usize>,
    pools_bound: usize,
    cost: Option<f64>,
    cost_bound: Option<f64>,
    latency_us: Option<f64>,
    latency_bound_us: f64,
    objective: Option<f64>,
    bound: f64,
    seconds: f64,
    placement: Option<Vec<PlanRow>>,
    #[serde(default)]
    reasons: Vec<Reason>,
    #[serde(default)]
    repairs: Vec<Repair>,
    #[serde(default)]
    warnings: Vec<String>,
}

impl From<StoredPlan> for Plan {
    fn from(stored: StoredPlan) -> Self {
        Self {
            status: stored.status,
            pools: stored.pools,
            pools_bound: stored.pools_bound,
            cost: stored.cost.or(stored.pools.map(|pools| pools as f64)),
            cost_bound: stored.cost_bound.unwrap_or(stored.pools_bound as f64),
            latency_us: stored.latency_us,
            latency_bound_us: stored.latency_bound_us,
            objective: stored.objective,
            bound: stored.bound,
            seconds: stored.seconds,
            placement: stored.placement,
            reasons: stored.reasons,
            repairs: stored.repairs,
            warnings: stored.warnings,
        }
    }
}

impl Plan {
    /// The plan as the text of a file.
    pub fn to_json(&self) -> String {
        crate::scenario::tidy_json(self)
    }

    /// The figures by which plans are compared, if there is a plan.
    pub(crate) fn score(&self) -> Option<Score> {
        Some(Score { cost: self.cost?, latency_us: self.latency_us? })
    }

    /// Whether there is a plan, and none is cheaper. Where costs do not differ, the pool count is proved.
    pub(crate) fn cost_is_proved(&self) -> bool {
        self.score().is_some_and(|score| !is_cheaper(self.cost_bound, score.cost))
    }

    /// The share of the plan's latency that might yet be saved.
    pub(crate) fn latency_gap(&self) -> Option<f64> {
        let latency = self.latency_us?;
        let open = latency - self.latency_bound_us;
        Some(if open > 0.0 { open / latency } else { 0.0 })
    }
}
