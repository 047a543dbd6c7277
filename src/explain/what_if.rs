//! Placing DUs and CUs by hand.

use super::reach::pools_near;
use crate::network::{ClusterId, Network, PoolId, RuId};
use crate::plan::{Hosts, Placement};
use crate::scenario::Direction;

/// What can be moved to another pool in one go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A cluster's DUs, and if `with_cus`, those of its CUs that run beside them.
    Dus {
        cluster: ClusterId,
        with_cus: bool,
    },
    Cu(RuId, Direction),
}

impl Piece {
    pub fn pool(self, network: &Network, placement: &Placement) -> PoolId {
        match self {
            Self::Dus { cluster, .. } => placement.0[network.clusters[cluster].rus[0]].du,
            Self::Cu(ru, direction) => placement.0[ru].cu[direction as usize],
        }
    }

    /// The placement with this piece in pool `to`, whatever rules that breaks.
    pub fn moved(self, network: &Network, placement: &Placement, to: PoolId) -> Placement {
        let mut moved = placement.clone();
        match self {
            Self::Dus { cluster, with_cus } => {
                for &ru in &network.clusters[cluster].rus {
                    let Hosts { du, cu, .. } = moved.0[ru];
                    moved.0[ru].du = to;
                    moved.0[ru].cu = cu.map(|cu| if with_cus && cu == du { to } else { cu });
                }
            }
            Self::Cu(ru, direction) => moved.0[ru].cu[direction as usize] = to,
        }
        moved
    }
}

/// Where a student starts: each cluster's DUs and CUs in its pinned pool, or else its nearest. It may
/// break rules. There is none if RUs have no pool at all.
pub(crate) fn nearest_placement(network: &Network) -> Option<Placement> {
    let pools: Vec<PoolId> = (network.clusters.iter())
        .map(|cluster| {
            let near = pools_near(network, cluster.rus[0], f64::INFINITY);
            let allowed = near.into_iter().find(|&pool| !network.pools[pool].forbidden);
            cluster.pin.or(allowed).or(network.pools.indices().next())
        })
        .collect::<Option<_>>()?;
    let hosts = network.rus.iter().map(|ru| pools[ru.cluster.index()]).map(|du| Hosts::new(du, [du; 2]));
    Some(Placement(hosts.collect()))
}
