//! The plain checker: a placement's flows, its figures, and every rule that it breaks.

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::latency::add_queueing;
use super::placement::flow_kinds;
use super::state::{self, PoolUse};
use super::{Aftermath, Exposure, Flow, Placement, Score, Violation};
use crate::network::{ArcId, Network, OutageId, PoolId, RuId};
use crate::scenario::Section;

/// A plan with nothing failed, and what the failures that it must survive do to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Evaluation {
    /// By RU, then direction, then section. A flow with no route is left out.
    pub flows: Vec<Flow>,
    pub pool_use: IndexVec<PoolId, PoolUse>,
    pub arc_gbps: IndexVec<ArcId, f64>,
    /// The rules broken with nothing failed.
    pub violations: Vec<Violation>,
    /// The rules broken after a failure. They are looked for only where `violations` is empty.
    pub breaches: Vec<(OutageId, Violation)>,
    pub pools: usize,
    pub cost: f64,
    pub latency_us: f64,
    /// The share of demands whose DU and CU run in one pool; 1 where there are none.
    pub together_share: f64,
}

impl Evaluation {
    pub fn new(network: &Network, placement: &Placement) -> Self {
        let mut violations = Vec::new();
        let mut flows = route_flows(network, placement, &mut violations);
        add_queueing(network, &mut flows);
        let arc_gbps = state::arc_gbps(network, &flows);
        let mut pool_use =
            state::pool_use(network, placement.0.iter_enumerated().map(|(ru, hosts)| (ru, hosts.working())));
        for standby in placement.0.iter().filter_map(|hosts| hosts.standby) {
            standby.pools().into_iter().chain([standby.du]).for_each(|pool| pool_use[pool].standbys += 1);
        }
        let together = (placement.0.iter()).flat_map(|hosts| hosts.cu.map(|cu| cu == hosts.du));
        let demands = 2 * network.rus.len();
        let in_use = || network.pools.iter().zip(&pool_use).filter(|(_, used)| used.in_use());
        let mut evaluation = Self {
            pools: in_use().count(),
            cost: in_use().fold(0.0, |sum, (pool, _)| sum + pool.cost),
            latency_us: flows.iter().fold(0.0, |sum, flow| sum + flow.latency_us()),
            together_share: match demands {
                0 => 1.0,
                _ => together.filter(|&same| same).count() as f64 / demands as f64,
            },
            flows,
            pool_use,
            arc_gbps,
            violations,
            breaches: Vec::new(),
        };
        evaluation.check_clusters(network, placement);
        evaluation.check_limits(network);
        if evaluation.violations.is_empty() && !network.outages.is_empty() {
            let exposure = Exposure::new(network, placement, &evaluation.flows);
            for (id, outage) in network.outages.iter_enumerated() {
                evaluation
                    .breaches
                    .extend(exposure.after(outage).violations.into_iter().map(|rule| (id, rule)));
            }
        }
        evaluation
    }

    /// The same plan after a failure: its flows and loads then, and the rules that it then breaks. It
    /// costs what it did.
    pub fn after(&self, network: &Network, exposure: &Exposure, after: &Aftermath) -> Self {
        let flows = exposure.flows(after);
        Self {
            arc_gbps: state::arc_gbps(network, &flows),
            pool_use: exposure.pool_use(after),
            latency_us: flows.iter().map(Flow::latency_us).sum(),
            violations: after.violations.clone(),
            breaches: Vec::new(),
            flows,
            ..*self
        }
    }

    pub fn is_valid(&self) -> bool {
        self.violations.is_empty() && self.breaches.is_empty()
    }

    /// One sentence for each broken rule, with the failure that breaks it, if it takes one.
    pub fn broken_rules(&self, network: &Network) -> impl Iterator<Item = String> {
        let breaches = self
            .breaches
            .iter()
            .map(|(outage, rule)| rule.describe_after(network, &network.outages[*outage]));
        self.violations.iter().map(|rule| rule.describe(network)).chain(breaches)
    }

    pub fn pools_in_use(&self) -> impl Iterator<Item = PoolId> {
        self.pool_use.indices().filter(|&pool| self.pool_use[pool].in_use())
    }

    pub fn score(&self) -> Score {
        Score { cost: self.cost, latency_us: self.latency_us }
    }

    pub fn objective(&self) -> f64 {
        self.score().objective()
    }

    /// The section's slowest flow, if it has any.
    pub fn worst(&self, section: Section) -> Option<&Flow> {
        (self.flows.iter())
            .filter(|flow| flow.section == section)
            .max_by(|a, b| a.latency_us().total_cmp(&b.latency_us()))
    }

    fn check_clusters(&mut self, network: &Network, placement: &Placement) {
        for (id, cluster) in network.clusters.iter_enumerated() {
            let all_in = |pool| cluster.rus.iter().all(|&ru| placement.0[ru].du == pool);
            let standby = |&ru: &RuId| placement.0[ru].standby.map(|standby| standby.du);
            let mut standbys = cluster.rus.iter().filter_map(standby);
            let first_standby = standbys.next();
            if !all_in(placement.0[cluster.rus[0]].du) || standbys.any(|pool| Some(pool) != first_standby) {
                self.violations.push(Violation::SplitCluster(id));
            }
            if let Some(pin) = cluster.pin.filter(|&pin| !all_in(pin)) {
                self.violations.push(Violation::BrokenPin { cluster: id, pin });
            }
            let is_missing = network.needs_standby(cluster.rus[0]);
            let amiss = cluster.rus.iter().filter(|ru| standby(ru).is_some() != is_missing);
            self.violations.extend(amiss.map(|&ru| Violation::Standby { ru, is_missing }));
        }
    }

    fn check_limits(&mut self, network: &Network) {
        for (pool, used) in self.pool_use.iter_enumerated() {
            if used.in_use() && network.pools[pool].forbidden {
                self.violations.push(Violation::ForbiddenPool(pool));
            }
            self.violations.extend(state::pool_overload(network, pool, used.load));
        }
        for (arc, &gbps) in self.arc_gbps.iter_enumerated() {
            self.violations.extend(state::arc_overload(arc, gbps, network.arcs[arc].gbps));
        }
        self.violations.extend(self.flows.iter().filter_map(state::lateness));
    }
}

fn route_flows(network: &Network, placement: &Placement, violations: &mut Vec<Violation>) -> Vec<Flow> {
    let mut flows = Vec::new();
    for ru in network.rus.indices() {
        for (direction, section) in flow_kinds() {
            match placement.route(network, ru, section, direction) {
                Some(route) if route.is_empty() => {}
                Some(route) => flows.push(Flow::alone(network, ru, section, direction, &route)),
                None => {
                    let leg = placement.leg(network, ru, section, direction);
                    violations.push(Violation::NoRoute { ru, section, direction, leg });
                }
            }
        }
    }
    flows
}
