//! The problem as both searches see it: the pools that each cluster could use, and the flows of each part.

use std::rc::Rc;

use index_vec::IndexVec;

use super::parts::Parts;
use super::traffic::StateTraffic;
use crate::network::{ClusterId, Network, PoolId};
use crate::solver::model::{DuSite, Model};
use crate::solver::tuning::{MOST_STANDBY_POOLS, SUM_ROUNDING, SiteLimits};
use crate::solver::work::Work;

pub(super) struct Problem {
    /// Its sites are those that hold in every state. They have no streams: `parts` has their flows.
    pub model: Model,
    pub parts: Parts,
    /// The pools where each cluster's DUs could stand by, nearest first; none if it needs no standby.
    pub standby_pools: IndexVec<ClusterId, Vec<PoolId>>,
    /// False where some list of sites or standby pools is cut short.
    pub lists_all_pools: bool,
}

impl Problem {
    pub async fn new(network: Rc<Network>, work: Rc<Work>) -> Self {
        let bare = Model::without_clusters(network, work);
        let parts = Parts::new(&bare).await;
        let mut empty = StateTraffic::new(&parts.router);
        let site_at = |cluster, pool| {
            let site = parts.site(cluster, pool).filter(|site| empty.fits(&site.forced))?;
            Some(DuSite { pool, fronthaul: Vec::new(), alone_us: site.least_us })
        };
        let clusters = bare.list_clusters(SiteLimits::USUAL, site_at).await;
        let model = bare.with_clusters(clusters);
        let mut standby_pools = IndexVec::new();
        for (id, cluster) in model.network.clusters.iter_enumerated() {
            let mut pools = Vec::new();
            for pool in model.pools_in_reach(id).take_while(|_| model.network.needs_standby(cluster.rus[0])) {
                if model.room[pool] >= 0.0
                    && parts.standby_dus(id, None, pool).is_some_and(|flows| empty.fits(&flows))
                {
                    pools.push(pool);
                }
                if pools.len() > MOST_STANDBY_POOLS {
                    break;
                }
                model.work.pause().await;
            }
            standby_pools.push(pools);
        }
        let lists_all_pools =
            model.lists_all_sites && standby_pools.iter().all(|pools| pools.len() <= MOST_STANDBY_POOLS);
        Self { model, parts, standby_pools, lists_all_pools }
    }

    pub fn needs_standby(&self, cluster: ClusterId) -> bool {
        let network = &self.model.network;
        network.needs_standby(network.clusters[cluster].rus[0])
    }

    /// For each cluster that needs a standby, the pools of which any plan uses two.
    pub fn pools_needed_twice(&self) -> Vec<Vec<PoolId>> {
        let pools_of = |cluster: ClusterId| {
            let working = self.model.clusters[cluster].sites.iter().map(|site| site.pool);
            let mut pools: Vec<_> = working.chain(self.standby_pools[cluster].iter().copied()).collect();
            pools.sort_unstable();
            pools.dedup();
            pools
        };
        let clusters = self
            .model
            .clusters
            .indices()
            .filter(|&cluster| self.lists_all_pools && self.needs_standby(cluster));
        clusters.map(pools_of).collect()
    }

    /// Whether these pools hold the whole load, and the protected load without their largest.
    pub fn could_hold_the_load(&self, pools: impl Iterator<Item = PoolId> + Clone) -> bool {
        let network = &self.model.network;
        let rooms = pools.map(|pool| self.model.useful_room(pool) * (1.0 + SUM_ROUNDING));
        let protected =
            network.rus.indices().filter(|&ru| network.needs_standby(ru)).map(|ru| network.profile_of(ru));
        let protected_load: f64 = protected.map(|profile| 2.0 * (profile.du_load + profile.cu_load)).sum();
        let (held, largest) = (rooms.clone().sum::<f64>(), rooms.fold(0.0, f64::max));
        held >= self.model.total_load && held - largest >= protected_load
    }
}
