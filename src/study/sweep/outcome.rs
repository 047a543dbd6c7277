//! Solving one point of a sweep, and the measures that are taken of its plan.

use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::network::Network;
use crate::plan::{DEFAULT_GAP, Evaluation, Plan, Status};
use crate::scenario::{Scenario, Section};
use crate::solver::{Goal, Solver};
use crate::words::cost;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Measure {
    Pools,
    /// The mean latency from an RU to its DC, or back.
    MeanLatency,
    /// The share of demands with DU and CU in one pool.
    Together,
    /// 0 where the section has no flow, as the paper draws it.
    Worst(Section),
    /// The total capacity of the pools in use.
    Capacity,
    /// The mean, over the pools in use, of load over capacity.
    MeanUse,
    Cost,
}

impl Measure {
    pub const ALL: [Self; 9] = [
        Self::Pools,
        Self::MeanLatency,
        Self::Together,
        Self::Worst(Section::Fronthaul),
        Self::Worst(Section::Midhaul),
        Self::Worst(Section::Backhaul),
        Self::Capacity,
        Self::MeanUse,
        Self::Cost,
    ];

    /// Its name in files, its title and its unit.
    pub fn names(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Pools => ("pools", "Pools in use", "pools"),
            Self::MeanLatency => ("mean_latency_us", "Mean RU-to-DC latency", "µs"),
            Self::Together => ("together_percent", "DU and CU together", "% of demands"),
            Self::Worst(Section::Fronthaul) => ("worst_fronthaul_us", "Worst fronthaul latency", "µs"),
            Self::Worst(Section::Midhaul) => ("worst_midhaul_us", "Worst midhaul latency", "µs"),
            Self::Worst(Section::Backhaul) => ("worst_backhaul_us", "Worst backhaul latency", "µs"),
            Self::Capacity => ("capacity_pu", "Capacity of the pools in use", "PU"),
            Self::MeanUse => ("mean_use_percent", "Mean use of the pools in use", "% of capacity"),
            Self::Cost => ("cost", "Cost of the pools in use", "cost units"),
        }
    }

    /// The decimals that tell its values apart.
    pub fn decimals(self) -> usize {
        match self {
            Self::Pools => 0,
            Self::Cost => 3,
            _ => 1,
        }
    }

    pub(super) fn of(self, network: &Network, evaluation: &Evaluation) -> f64 {
        let in_use = (network.pools.iter().zip(&evaluation.pool_use)).filter(|(_, used)| used.in_use());
        match self {
            Self::Pools => evaluation.pools as f64,
            Self::Cost => evaluation.cost,
            Self::MeanLatency => evaluation.latency_us / (2 * network.rus.len()).max(1) as f64,
            Self::Together => 100.0 * evaluation.together_share,
            Self::Worst(section) => evaluation.worst(section).map_or(0.0, |flow| flow.latency_us()),
            Self::Capacity => in_use.fold(0.0, |sum, (pool, _)| sum + pool.capacity),
            Self::MeanUse => {
                let shares = in_use
                    .filter(|(pool, _)| pool.capacity > 0.0)
                    .map(|(pool, used)| used.load / pool.capacity);
                100.0 * shares.fold(0.0, |sum, share| sum + share) / evaluation.pools.max(1) as f64
            }
        }
    }
}

/// How long one point is searched.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Effort {
    /// Once its cost is proved, a point stops at this time.
    pub enough: Duration,
    /// It stops at this time whatever is proved.
    pub limit: Duration,
    pub gap: f64,
}

impl Effort {
    /// Quick enough to watch a figure fill in, yet patient with a hard pool count.
    pub const QUICK: Self =
        Self { enough: Duration::from_millis(1500), limit: Duration::from_secs(10), gap: DEFAULT_GAP };

    pub const fn up_to(limit: Duration) -> Self {
        Self { enough: limit, limit, ..Self::QUICK }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub plan: Plan,
    /// When the cost was proved, if it was. That is the pool count, unless costs differ.
    pub pools_seconds: Option<f64>,
    #[serde(default)]
    pub costs_differ: bool,
    /// In the order of [`Measure::ALL`]; empty with no plan.
    pub measures: Vec<f64>,
}

impl Outcome {
    /// Searches until the effort is spent, the plan is proved or `go_on` says no.
    pub fn solve(scenario: &Scenario, effort: Effort, go_on: &dyn Fn() -> bool) -> Result<Self, String> {
        let network = Rc::new(Network::new(scenario).map_err(|faults| faults.to_string())?);
        let mut solver = Solver::new(Rc::clone(&network), Goal::Gap(effort.gap), &[]);
        let proved_at = |plan: &Plan| plan.cost_is_proved().then_some(plan.seconds);
        let mut pools_seconds = None;
        solver.run(effort.limit, |solver, _| {
            let so_far = solver.summary();
            pools_seconds = pools_seconds.or(proved_at(&so_far));
            (pools_seconds.is_none() || so_far.seconds < effort.enough.as_secs_f64()) && go_on()
        });
        let plan = solver.plan();
        let measures = solver.best().map(|(_, best)| Measure::ALL.map(|measure| measure.of(&network, best)));
        Ok(Self {
            pools_seconds: pools_seconds.or(proved_at(&plan)),
            costs_differ: network.costs_differ,
            measures: measures.map_or_else(Vec::new, Vec::from),
            plan,
        })
    }

    pub fn measure(&self, measure: Measure) -> Option<f64> {
        self.measures.get(Measure::ALL.iter().position(|&other| other == measure)?).copied()
    }

    /// Whether the measure is that of a best plan. All but the cost need the latency proved too.
    pub fn proves(&self, measure: Measure) -> bool {
        let is_cost = measure == Measure::Cost || (measure == Measure::Pools && !self.costs_differ);
        self.plan.status == Status::Optimal || (is_cost && self.pools_seconds.is_some())
    }

    /// What is proved, in a few words.
    pub fn standing(&self) -> String {
        let (aim, bound) = match self.costs_differ {
            true => ("cost", cost(self.plan.cost_bound)),
            false => ("pool count", self.plan.pools_bound as f64),
        };
        match (self.plan.status, self.plan.latency_gap()) {
            (Status::Optimal, Some(0.0)) => "optimal".into(),
            (Status::Infeasible, _) => "no plan, proved".into(),
            (_, None) => "no plan found in time".into(),
            (_, Some(gap)) if self.pools_seconds.is_some() => {
                let proved =
                    if self.plan.status == Status::Optimal { "proved" } else { &format!("{aim} proved") };
                format!("{proved}; latency within {}%", (gap * 1e3).ceil() / 10.0)
            }
            _ => format!("{aim} not proved; at least {bound}"),
        }
    }
}
