//! The plain checker: a placement's flows, its figures, and every rule that it breaks.

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use super::latency::add_queueing;
use super::{Flow, Placement, Score, Violation};
use crate::network::{ArcId, Network, PoolId, SLACK};
use crate::scenario::{Direction, Section};

/// What runs in one pool. DUs and CUs are counted by demand, so an RU has two of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PoolUse {
    pub dus: usize,
    pub cus: usize,
    pub load: f64,
}

impl PoolUse {
    pub fn in_use(&self) -> bool {
        self.dus + self.cus > 0
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Evaluation {
    /// By RU, then direction, then section. A flow with no route is left out.
    pub flows: Vec<Flow>,
    pub pool_use: IndexVec<PoolId, PoolUse>,
    pub arc_gbps: IndexVec<ArcId, f64>,
    pub violations: Vec<Violation>,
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
        let mut arc_gbps = index_vec![0.0; network.arcs.len()];
        for flow in &flows {
            for hop in &flow.hops {
                arc_gbps[hop.arc] += flow.traffic.gbps;
            }
        }
        let pool_use = pool_use(network, placement);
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
        };
        evaluation.check_clusters(network, placement);
        evaluation.check_limits(network);
        evaluation
    }

    pub fn is_valid(&self) -> bool {
        self.violations.is_empty()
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
            if !all_in(placement.0[cluster.rus[0]].du) {
                self.violations.push(Violation::SplitCluster(id));
            }
            if let Some(pin) = cluster.pin.filter(|&pin| !all_in(pin)) {
                self.violations.push(Violation::BrokenPin { cluster: id, pin });
            }
        }
    }

    fn check_limits(&mut self, network: &Network) {
        for (pool, used) in self.pool_use.iter_enumerated() {
            if used.in_use() && network.pools[pool].forbidden {
                self.violations.push(Violation::ForbiddenPool(pool));
            }
            if used.load > network.pools[pool].capacity + SLACK {
                self.violations.push(Violation::PoolOverload { pool, load: used.load });
            }
        }
        for (arc, &gbps) in self.arc_gbps.iter_enumerated() {
            if gbps > network.arcs[arc].gbps + SLACK {
                self.violations.push(Violation::ArcOverload { arc, gbps });
            }
        }
        for flow in &self.flows {
            let (&Flow { ru, section, direction, .. }, latency_us) = (flow, flow.latency_us());
            if latency_us > flow.limit_us + SLACK {
                self.violations.push(Violation::Late { ru, section, direction, latency_us });
            }
        }
    }
}

fn route_flows(network: &Network, placement: &Placement, violations: &mut Vec<Violation>) -> Vec<Flow> {
    let mut flows = Vec::new();
    for ru in network.rus.indices() {
        for direction in Direction::ALL {
            for section in Section::ALL {
                let leg = placement.leg(network, ru, section, direction);
                match network.route(leg) {
                    Some(route) if route.is_empty() => {}
                    Some(route) => flows.push(Flow::alone(network, ru, section, direction, &route)),
                    None => violations.push(Violation::NoRoute { ru, section, direction, leg }),
                }
            }
        }
    }
    flows
}

fn pool_use(network: &Network, placement: &Placement) -> IndexVec<PoolId, PoolUse> {
    let mut pools = index_vec![PoolUse::default(); network.pools.len()];
    for (ru, hosts) in placement.0.iter_enumerated() {
        let profile = network.profile_of(ru);
        for cu in hosts.cu {
            pools[hosts.du].dus += 1;
            pools[hosts.du].load += profile.du_load;
            pools[cu].cus += 1;
            pools[cu].load += profile.cu_load;
        }
    }
    pools
}
