//! Where each RU's DUs and CUs run.

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::PlanRow;
use crate::network::{Leg, Network, PoolId, RuId};
use crate::scenario::{Direction, Section};

/// The pools that serve one RU.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Hosts {
    pub du: PoolId,
    /// Indexed by `Direction`.
    pub cu: [PoolId; 2],
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Placement(pub IndexVec<RuId, Hosts>);

impl Placement {
    /// Fails with one message for each row that does not fit the network, and each RU left out.
    pub fn from_rows(network: &Network, rows: &[PlanRow]) -> Result<Self, Vec<String>> {
        let mut faults = Vec::new();
        let mut listed: IndexVec<RuId, Option<Option<Hosts>>> = network.rus.iter().map(|_| None).collect();
        for row in rows {
            let Some(ru) = network.ru_named(&row.ru) else {
                faults.push(format!("`{}` is not an RU of the scenario", row.ru));
                continue;
            };
            let named = [("du", &row.du), ("cu_up", &row.cu_up), ("cu_down", &row.cu_down)];
            let pools = named.map(|(key, id)| {
                let pool = network.pool_named(id);
                if pool.is_none() {
                    faults.push(format!("RU `{}`: `{key}` is `{id}`, which is not a pool", row.ru));
                }
                pool
            });
            let hosts = match pools {
                [Some(du), Some(up), Some(down)] => Some(Hosts { du, cu: [up, down] }),
                _ => None,
            };
            if listed[ru].replace(hosts).is_some() {
                faults.push(format!("RU `{}` is placed twice", row.ru));
            }
        }
        for ru in listed.indices().filter(|&ru| listed[ru].is_none()) {
            faults.push(format!("RU `{}` is not placed", network.ru_name(ru)));
        }
        if faults.is_empty() {
            Ok(Self(listed.into_iter().flatten().flatten().collect()))
        } else {
            Err(faults)
        }
    }

    pub fn to_rows(&self, network: &Network) -> Vec<PlanRow> {
        let name = |pool| network.pool_name(pool).to_owned();
        (self.0.iter_enumerated())
            .map(|(ru, hosts)| PlanRow {
                ru: network.ru_name(ru).to_owned(),
                du: name(hosts.du),
                cu_up: name(hosts.cu[0]),
                cu_down: name(hosts.cu[1]),
            })
            .collect()
    }

    /// A flow's source and target. They are the same node where there is no such flow.
    pub fn leg(&self, network: &Network, ru: RuId, section: Section, direction: Direction) -> Leg {
        let hosts = self.0[ru];
        let (du, cu) = (network.pools[hosts.du].node, network.pools[hosts.cu[direction as usize]].node);
        match section {
            Section::Fronthaul => Leg::between(network.rus[ru].node, du, direction),
            Section::Midhaul => Leg::between(du, cu, direction),
            Section::Backhaul => Leg::backhaul(cu, direction),
        }
    }
}
