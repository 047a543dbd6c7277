//! Placing DUs and CUs by hand.

use super::reach::pools_near;
use crate::network::{ClusterId, Network, PoolId, RuId};
use crate::plan::{Hosts, Placement, Units};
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

    /// The placement with this piece in pool `to`, whatever rules that breaks. A unit that goes to its
    /// standby's pool swaps with it, and an RU that moves takes its first routes.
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
        for (now, was) in
            moved.0.iter_mut().zip(&placement.0).filter(|(now, was)| now.working() != was.working())
        {
            let (working, left) = (now.working().pools(), was.working().pools());
            now.routes = Default::default();
            now.standby = now.standby.map(|standby| {
                let [du, up, down] = [0, 1, 2].map(|unit| {
                    if standby.pools()[unit] == working[unit] { left[unit] } else { standby.pools()[unit] }
                });
                Units { du, cu: [up, down] }
            });
        }
        moved
    }
}

/// Where a student starts: each cluster's DUs and CUs in its pinned pool, or else its nearest, with any
/// standbys in the next. It may break rules. There is none if RUs have no pool at all.
pub(crate) fn nearest_placement(network: &Network) -> Option<Placement> {
    let hosts: Vec<Hosts> = (network.clusters.iter())
        .map(|cluster| {
            let mut near = pools_near(network, cluster.rus[0], f64::INFINITY);
            near.retain(|&pool| !network.pools[pool].forbidden);
            let du = cluster.pin.or(near.first().copied()).or(network.pools.indices().next())?;
            let next =
                near.into_iter().find(|&pool| pool != du).filter(|_| network.needs_standby(cluster.rus[0]));
            Some(Hosts { standby: next.map(|du| Units { du, cu: [du; 2] }), ..Hosts::new(du, [du; 2]) })
        })
        .collect::<Option<_>>()?;
    Some(Placement(network.rus.iter().map(|ru| hosts[ru.cluster.index()]).collect()))
}
