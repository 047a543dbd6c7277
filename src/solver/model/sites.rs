//! Finds the pools that can run each cluster's DUs.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::nearest_first::NearestFirst;
use super::{Choice, Cluster, DuSite, Model, allowance};
use crate::network::{ClusterId, Leg, PoolId};
use crate::scenario::{Direction, Section};
use crate::solver::tuning::SiteLimits;

impl Model {
    /// Each cluster with its sites. `site_at` judges a pool that is in reach and has the room.
    pub async fn list_clusters(
        &self,
        limits: SiteLimits,
        mut site_at: impl FnMut(ClusterId, PoolId) -> Option<DuSite>,
    ) -> Vec<Cluster> {
        let each = (limits.most_pairs / self.network.rus.len().max(1)).max(limits.fewest_sites);
        // What one cluster does not use is left for the next.
        let mut pairs_left = limits.most_pairs / 20;
        let mut clusters = Vec::new();
        for (id, given) in self.network.clusters.iter_enumerated() {
            let (mut cluster, rus) = (self.cluster_without_sites(id), given.rus.len());
            pairs_left += each * rus;
            for pool in self.pools_in_reach(id).filter(|&pool| given.pin.is_none_or(|pin| pin == pool)) {
                if pairs_left < rus {
                    cluster.has_all_sites = false;
                    break;
                }
                if let Some(site) = self.could_host(&cluster, pool).then(|| site_at(id, pool)).flatten() {
                    cluster.sites.push(site);
                    pairs_left -= rus;
                }
                self.work.pause().await;
            }
            cluster.sites.sort_by(|a, b| a.alone_us.total_cmp(&b.alone_us));
            clusters.push(cluster);
        }
        clusters
    }

    pub fn with_clusters(mut self, clusters: Vec<Cluster>) -> Self {
        self.lists_all_sites = clusters.iter().all(|cluster| cluster.has_all_sites);
        self.clusters = clusters.into();
        for (cluster, Cluster { sites, .. }) in self.clusters.iter_enumerated() {
            for (site, DuSite { pool, .. }) in sites.iter().enumerate() {
                self.choices_at[*pool].push(Choice { cluster, site });
            }
        }
        let mean_us = |choice: &Choice| {
            let rus = self.network.clusters[choice.cluster].rus.len();
            self.clusters[choice.cluster].sites[choice.site].alone_us / rus as f64
        };
        for choices in &mut self.choices_at {
            choices.sort_by(|a, b| mean_us(a).total_cmp(&mean_us(b)));
        }
        self
    }

    fn cluster_without_sites(&self, id: ClusterId) -> Cluster {
        let rus = &self.network.clusters[id].rus;
        let mut demands = BTreeMap::new();
        for &ru in rus {
            for direction in Direction::ALL {
                *demands.entry(self.group_of(ru, direction)).or_default() += 1;
            }
        }
        Cluster {
            du_load: rus.iter().map(|&ru| 2.0 * self.network.profile_of(ru).du_load).sum(),
            demands: demands.into_iter().collect(),
            sites: Vec::new(),
            has_all_sites: true,
        }
    }

    /// The pools that the cluster's first RU could reach in time by any route at all.
    pub fn pools_in_reach(&self, id: ClusterId) -> impl Iterator<Item = PoolId> {
        let cluster = &self.network.clusters[id];
        let uplink = self.groups[self.group_of(cluster.rus[0], Direction::Up)].kind(Section::Fronthaul);
        NearestFirst::from(self, self.network.rus[cluster.rus[0]].node, uplink.class.frames)
            .take_while(|&(_, latency_us)| latency_us <= allowance(uplink.limit_us))
            .filter_map(|(node, _)| self.network.pool_at(node))
    }

    fn could_host(&self, cluster: &Cluster, pool: PoolId) -> bool {
        let reaches_dc = cluster.demands.iter().all(|&(group, _)| {
            let group = &self.groups[group];
            let allowed_us: f64 = group.cu_kinds().iter().map(|kind| allowance(kind.limit_us)).sum();
            self.least_to_dc_us[group.direction as usize][pool] <= allowed_us
        });
        cluster.du_load <= self.room[pool] && reaches_dc
    }

    /// The cluster's fronthaul on its first routes, unless some flow breaks a rule even alone.
    pub(super) fn du_site(&self, id: ClusterId, pool: PoolId) -> Option<DuSite> {
        let mut streams = Vec::new();
        for &ru in &self.network.clusters[id].rus {
            let (from, to) = (self.network.rus[ru].node, self.network.pools[pool].node);
            for direction in Direction::ALL {
                self.stream(
                    self.group_of(ru, direction),
                    Section::Fronthaul,
                    Leg::between(from, to, direction),
                )?
                .merge_into(&mut streams);
            }
        }
        let alone_us = streams.iter().map(|stream| stream.alone_us).sum();
        Some(DuSite { pool, fronthaul: streams.into_iter().map(Rc::new).collect(), alone_us })
    }
}
