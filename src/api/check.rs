//! Checking, as other programs call it.

use crate::network::Network;
use crate::plan::{CutOff, Evaluation, Flow, Placement, PlanRow};
use crate::scenario::{Fault, Faults, Place, Scenario};

/// A placement's true figures, and the rules that it breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// Pools in use.
    pub pools: usize,
    /// What those pools cost.
    pub cost: f64,
    /// The sum of all flows' latencies.
    pub latency_us: f64,
    /// One sentence for each broken rule, with the failure that breaks it, if any; none where the placement is valid.
    pub broken_rules: Vec<String>,
    /// The RUs that drop out after a failure, because no plan could help them.
    pub cut_off: Vec<CutOff>,
    /// Every flow that has a route: by RU, then direction, then section.
    pub flows: Vec<FlowReport>,
}

/// One flow's route and latency.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowReport {
    /// The RU that it serves.
    pub ru: String,
    /// `fronthaul`, `midhaul` or `backhaul`.
    pub section: &'static str,
    /// `up` or `down`.
    pub direction: &'static str,
    /// The ids of the nodes on its route, from its source to its target.
    pub via: Vec<String>,
    /// Its latency by the scenario's model.
    pub latency_us: f64,
    /// The most that its profile allows.
    pub limit_us: f64,
}

impl FlowReport {
    fn new(network: &Network, flow: &Flow) -> Self {
        Self {
            ru: network.ru_name(flow.ru).to_owned(),
            section: flow.section.name(),
            direction: flow.direction.name(),
            via: network.ids_along(flow.hops.iter().map(|hop| hop.arc)),
            latency_us: flow.latency_us(),
            limit_us: flow.limit_us,
        }
    }
}

/// Judges a placement flow by flow, with none of the solver's arithmetic.
///
/// # Errors
/// The scenario's faults, or each row that names no RU or pool of it, and each RU left out.
pub fn check(scenario: &Scenario, placement: &[PlanRow]) -> Result<Verdict, Faults> {
    let network = Network::new(scenario)?;
    let placement = Placement::from_rows(&network, placement).map_err(|causes| {
        Faults(causes.into_iter().map(|cause| Fault::new(Place::Whole, None, cause)).collect())
    })?;
    let evaluation = Evaluation::new(&network, &placement);
    let Evaluation { pools, cost, latency_us, ref flows, .. } = evaluation;
    Ok(Verdict {
        pools,
        cost,
        latency_us,
        broken_rules: evaluation.broken_rules(&network).collect(),
        cut_off: CutOff::all(&network),
        flows: flows.iter().map(|flow| FlowReport::new(&network, flow)).collect(),
    })
}
