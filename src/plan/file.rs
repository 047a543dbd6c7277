//! The plan as it is written to a file.

use serde::{Deserialize, Serialize};

use super::row::give_routes;
use super::{ChosenRoute, CutOff, PlanRow, Reason, Repair, Score, is_cheaper};
use crate::scenario::{Direction, Section};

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

/// The best plan found, with what is proved of the best there is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StoredPlan", into = "StoredPlan")]
#[non_exhaustive]
pub struct Plan {
    /// What is known.
    pub status: Status,
    /// Pools in use.
    pub pools: Option<usize>,
    /// The best plan has at least this many pools. Where costs differ, it need not meet `pools`.
    pub pools_bound: usize,
    /// The summed `cost` of the pools in use; each costs 1 unless the scenario says otherwise.
    pub cost: Option<f64>,
    /// No plan costs less.
    pub cost_bound: f64,
    /// The sum of all flows' latencies.
    pub latency_us: Option<f64>,
    /// The best plan has at least this latency.
    pub latency_bound_us: f64,
    /// 100000 × `cost` + `latency_us`.
    pub objective: Option<f64>,
    /// The best plan has at least this objective.
    pub bound: f64,
    /// Time spent.
    pub seconds: f64,
    /// One row for each RU.
    pub placement: Option<Vec<PlanRow>>,
    /// The RUs that drop out after a failure named by `survive`, because no plan could help them.
    pub cut_off: Vec<CutOff>,
    /// Why there is no plan: at least one if the status is `infeasible`, and otherwise none.
    pub reasons: Vec<Reason>,
    /// Ways to give an infeasible scenario a plan. Any one is enough.
    pub repairs: Vec<Repair>,
    /// What the user should know of this answer, such as a bound that was withdrawn.
    pub warnings: Vec<String>,
}

/// A plan as any release wrote it. The first had no costs: each pool counted 1.
#[derive(Serialize, Deserialize)]
struct StoredPlan {
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    pools: Option<usize>,
    pools_bound: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<f64>,
    cost_bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    latency_us: Option<f64>,
    latency_bound_us: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f64>,
    bound: f64,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    placement: Option<Vec<PlanRow>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    routes: Vec<StoredRoute>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cut_off: Vec<CutOff>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    reasons: Vec<Reason>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    repairs: Vec<Repair>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredRoute {
    ru: String,
    section: Section,
    direction: Direction,
    via: Vec<String>,
}

impl TryFrom<StoredPlan> for Plan {
    type Error = String;

    fn try_from(mut stored: StoredPlan) -> Result<Self, String> {
        let routes = stored.routes.into_iter();
        let routes = routes
            .map(|StoredRoute { ru, section, direction, via }| (ru, ChosenRoute { section, direction, via }));
        give_routes(stored.placement.as_deref_mut().unwrap_or_default(), routes)?;
        Ok(Self {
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
            cut_off: stored.cut_off,
            reasons: stored.reasons,
            repairs: stored.repairs,
            warnings: stored.warnings,
        })
    }
}

impl From<Plan> for StoredPlan {
    fn from(mut plan: Plan) -> Self {
        let mut routes = Vec::new();
        for PlanRow { ru, routes: own, .. } in plan.placement.iter_mut().flatten() {
            let stored = |ChosenRoute { section, direction, via }| StoredRoute {
                ru: ru.clone(),
                section,
                direction,
                via,
            };
            routes.extend(own.drain(..).map(stored));
        }
        Self {
            status: plan.status,
            pools: plan.pools,
            pools_bound: plan.pools_bound,
            cost: plan.cost,
            cost_bound: Some(plan.cost_bound),
            latency_us: plan.latency_us,
            latency_bound_us: plan.latency_bound_us,
            objective: plan.objective,
            bound: plan.bound,
            seconds: plan.seconds,
            placement: plan.placement,
            routes,
            cut_off: plan.cut_off,
            reasons: plan.reasons,
            repairs: plan.repairs,
            warnings: plan.warnings,
        }
    }
}

impl Plan {
    /// No plan, and no bound above 0.
    pub(crate) fn unknown() -> Self {
        Self {
            status: Status::Unknown,
            pools: None,
            pools_bound: 0,
            cost: None,
            cost_bound: 0.0,
            latency_us: None,
            latency_bound_us: 0.0,
            objective: None,
            bound: 0.0,
            seconds: 0.0,
            placement: None,
            cut_off: Vec::new(),
            reasons: Vec::new(),
            repairs: Vec::new(),
            warnings: Vec::new(),
        }
    }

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
