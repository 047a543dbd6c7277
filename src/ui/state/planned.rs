//! A placement as the page shows it: with its network, the checker's figures, and each pool's colour.

use std::rc::Rc;

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::colours::colour_pools;
use super::{Drawing, Same, Tone};
use crate::explain::Snapshot;
use crate::network::{Network, NodeId, PoolId};
use crate::plan::{Evaluation, Flow, Placement, PlanRow};
use crate::scenario::{Direction, Scenario, Section};

/// Its network may be an earlier or a changed one, so it meets the drawing by ids, not by indices.
pub(crate) struct Planned {
    pub network: Rc<Network>,
    pub placement: Placement,
    pub evaluation: Evaluation,
    /// The plan with nothing failed, if this is one after a failure.
    pub intact: Option<Rc<Self>>,
    /// A number of [`Tone::Series`] for each pool in use.
    colours: IndexVec<PoolId, Option<usize>>,
}

/// Names a flow in a way that outlasts the plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FlowKey {
    pub ru: String,
    pub section: Section,
    pub direction: Direction,
}

impl FlowKey {
    pub fn of(network: &Network, flow: &Flow) -> Self {
        Self { ru: network.ru_name(flow.ru).to_owned(), section: flow.section, direction: flow.direction }
    }

    /// "downlink fronthaul of r1".
    pub fn name(&self) -> String {
        format!("{}link {} of {}", self.direction.name(), self.section.name(), self.ru)
    }
}

/// A plan kept for comparison, with all that it takes to bring it back after a reload.
pub(crate) struct Baseline {
    pub scenario: Rc<Scenario>,
    pub rows: Vec<PlanRow>,
    pub snapshot: Same<Snapshot>,
}

impl Baseline {
    pub(super) fn new(scenario: Rc<Scenario>, planned: &Planned) -> Self {
        Self { scenario, rows: planned.rows(), snapshot: planned.snapshot() }
    }
}

impl Planned {
    /// Pools that were in use in `earlier` keep their colours, unless a neighbour now has one like it.
    pub fn new(
        network: Rc<Network>,
        placement: Placement,
        drawing: &Drawing,
        earlier: Option<&Self>,
    ) -> Self {
        let evaluation = Evaluation::new(&network, &placement);
        let kept = |pool| {
            earlier
                .and_then(|earlier| earlier.colours[earlier.network.pool_named(network.pool_name(pool))?])
        };
        let colours = colour_pools(&network, &placement, drawing, &kept);
        Self { network, placement, evaluation, colours, intact: None }
    }

    pub(super) fn after_a_loss(intact: &Rc<Self>, placement: Placement, evaluation: Evaluation) -> Self {
        let colours = intact
            .colours
            .iter()
            .zip(&evaluation.pool_use)
            .map(|(colour, used)| colour.filter(|_| used.in_use()))
            .collect();
        Self { network: intact.network.clone(), placement, evaluation, colours, intact: Some(intact.clone()) }
    }

    pub fn rows(&self) -> Vec<PlanRow> {
        self.placement.to_rows(&self.network)
    }

    pub fn snapshot(&self) -> Same<Snapshot> {
        Same(Rc::new(Snapshot::new(&self.network, &self.placement, &self.evaluation)))
    }

    /// `None` for a pool that is not in use.
    pub fn tone(&self, pool: PoolId) -> Option<Tone> {
        self.colours[pool].map(Tone::Series)
    }

    /// The share of the pool's capacity that is taken.
    pub fn fill(&self, pool: PoolId) -> f64 {
        let load = self.evaluation.pool_use[pool].load;
        if load > 0.0 { (load / self.network.pools[pool].capacity).min(9.99) } else { 0.0 }
    }

    /// The flow's place in `evaluation.flows`, if this plan has it.
    pub fn flow_index(&self, key: &FlowKey) -> Option<usize> {
        let wanted = (self.network.ru_named(&key.ru)?, key.section, key.direction);
        self.evaluation.flows.iter().position(|flow| (flow.ru, flow.section, flow.direction) == wanted)
    }

    pub fn drawn_node(&self, node: NodeId, drawing: &Drawing) -> Option<usize> {
        drawing.node_named(&self.network.nodes[node].id)
    }

    /// The drawing's nodes that the flow passes, from source to target.
    pub fn route(&self, key: &FlowKey, drawing: &Drawing) -> Vec<usize> {
        self.flow_index(key)
            .map(|flow| self.drawn_route(&self.evaluation.flows[flow], drawing))
            .unwrap_or_default()
    }

    pub fn drawn_route(&self, flow: &Flow, drawing: &Drawing) -> Vec<usize> {
        self.network.nodes_along(flow.route()).filter_map(|node| self.drawn_node(node, drawing)).collect()
    }
}
