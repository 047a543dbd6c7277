//! A plan in one state of the network: its flows and loads, and the limits that they pass.

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use super::{Flow, Units, Violation};
use crate::network::{ArcId, Network, PoolId, RuId, SLACK};

/// What runs in one pool. DUs and CUs are counted by demand, so an RU has two of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PoolUse {
    pub dus: usize,
    pub cus: usize,
    /// The DUs and CUs that would come here if their own pool were down.
    pub standbys: usize,
    pub load: f64,
}

impl PoolUse {
    pub fn in_use(&self) -> bool {
        self.dus + self.cus + self.standbys > 0
    }
}

/// What runs in each pool, with the units of these RUs.
pub(super) fn pool_use(
    network: &Network,
    running: impl Iterator<Item = (RuId, Units)>,
) -> IndexVec<PoolId, PoolUse> {
    let mut pools = index_vec![PoolUse::default(); network.pools.len()];
    for (ru, units) in running {
        let profile = network.profile_of(ru);
        for cu in units.cu {
            pools[units.du].dus += 1;
            pools[units.du].load += profile.du_load;
            pools[cu].cus += 1;
            pools[cu].load += profile.cu_load;
        }
    }
    pools
}

pub(super) fn arc_gbps<'a>(
    network: &Network,
    flows: impl IntoIterator<Item = &'a Flow>,
) -> IndexVec<ArcId, f64> {
    let mut arc_gbps = index_vec![0.0; network.arcs.len()];
    for flow in flows {
        flow.hops.iter().for_each(|hop| arc_gbps[hop.arc] += flow.traffic.gbps);
    }
    arc_gbps
}

pub(super) fn pool_overload(network: &Network, pool: PoolId, load: f64) -> Option<Violation> {
    (load > network.pools[pool].capacity + SLACK).then_some(Violation::PoolOverload { pool, load })
}

pub(super) fn arc_overload(arc: ArcId, gbps: f64, rate: f64) -> Option<Violation> {
    (gbps > rate + SLACK).then_some(Violation::ArcOverload { arc, gbps })
}

pub(super) fn lateness(flow: &Flow) -> Option<Violation> {
    let (&Flow { ru, section, direction, .. }, latency_us) = (flow, flow.latency_us());
    (latency_us > flow.limit_us + SLACK).then_some(Violation::Late { ru, section, direction, latency_us })
}
