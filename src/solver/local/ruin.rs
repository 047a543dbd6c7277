//! The ways to take a neighbourhood of a draft apart.

use std::cmp::Reverse;

use super::rebuild::Rebuild;
use crate::network::{ClusterId, PoolId};

const MOST_CLUSTERS: usize = 9;

impl Rebuild<'_> {
    /// Frees something near `centre`, in a way drawn at random.
    pub fn ruin(&mut self, centre: PoolId) {
        match self.random.below(10) {
            0..=4 => self.free_clusters_near(centre),
            5..=8 => self.free_pools_near(centre),
            _ => self.free_cus_near(centre),
        }
    }

    /// A pool that the cluster could use, more often a near one.
    pub fn pool_near(&mut self, cluster: ClusterId) -> PoolId {
        let sites = &self.draft.model.clusters[cluster].sites;
        let within = 1 + self.random.below(sites.len());
        sites[self.random.below(within)].pool
    }

    /// Puts the waiting clusters in an order drawn at random; the last is placed first.
    pub fn shuffle_waiting(&mut self) {
        let clusters = &self.draft.model.clusters;
        self.random.shuffle(&mut self.waiting);
        match self.random.below(4) {
            0 => self.waiting.sort_by(|&a, &b| clusters[a].du_load.total_cmp(&clusters[b].du_load)),
            1 => self.waiting.sort_by_key(|&cluster| Reverse(clusters[cluster].sites.len())),
            _ => {}
        }
    }

    pub fn free_cluster(&mut self, cluster: ClusterId) {
        if self.draft.du_pool(cluster).is_some() {
            self.draft.remove_cluster(cluster);
            self.waiting.push(cluster);
        }
    }

    pub fn empty_pool(&mut self, pool: PoolId) {
        while let Some(&cluster) = self.draft.pools[pool].clusters.last() {
            self.free_cluster(cluster);
        }
        while let Some(&tenant) = self.draft.pools[pool].tenants.last() {
            self.draft.remove_cus(tenant, |batch| batch.pool == pool);
            self.unsettled.push(tenant);
        }
    }

    /// Frees the CUs that came to the pool from elsewhere, and those that had to leave it.
    fn free_exiles(&mut self, pool: PoolId) {
        let is_guest = |rebuild: &Self, tenant: ClusterId| rebuild.draft.du_pool(tenant) != Some(pool);
        while let Some(&guest) = self.draft.pools[pool].tenants.iter().find(|&&tenant| is_guest(self, tenant))
        {
            self.draft.remove_cus(guest, |batch| batch.pool == pool);
            self.unsettled.push(guest);
        }
        for at in 0..self.draft.pools[pool].clusters.len() {
            let cluster = self.draft.pools[pool].clusters[at];
            if self.draft.batches(cluster).iter().any(|batch| batch.pool != pool) {
                self.draft.remove_cus(cluster, |batch| batch.pool != pool);
                self.unsettled.push(cluster);
            }
        }
    }

    fn free_clusters_near(&mut self, centre: PoolId) {
        let mut wanted = 1 + self.random.below(MOST_CLUSTERS);
        let (skip, with_exiles) = (self.random.between(0.0, 0.6), self.random.chance(0.5));
        for choice in &self.draft.model.choices_at[centre] {
            let Some(pool) = self.draft.du_pool(choice.cluster) else { continue };
            if wanted == 0 {
                break;
            }
            if !self.random.chance(skip) {
                wanted -= 1;
                self.free_cluster(choice.cluster);
                if with_exiles {
                    self.free_exiles(pool);
                }
            }
        }
    }

    /// Empties up to three pools, and offers each of them or a closed neighbour in its place.
    fn free_pools_near(&mut self, centre: PoolId) {
        let model = self.draft.model;
        let mut wanted = 1 + self.random.below(3);
        let moving = 1.0 / wanted as f64;
        for &pool in model.near(centre) {
            if wanted > 0 && self.draft.pools[pool].is_open() && !self.random.chance(0.2) {
                wanted -= 1;
                self.empty_pool(pool);
                let successor = if self.random.chance(moving) { self.closed_pool_near(pool) } else { pool };
                self.offered.push(successor);
            }
        }
        if self.draft.open + self.offered.len() < self.limit && !self.draft.pools[centre].is_open() {
            self.offered.push(centre);
        }
        if let Some(&offered) = self.offered.last().filter(|_| self.random.chance(0.7)) {
            self.free_clusters_near(offered);
        }
    }

    fn closed_pool_near(&mut self, pool: PoolId) -> PoolId {
        let passing = self.random.pick(&[0.6, 0.9]);
        let others = self.draft.model.near(pool).iter().skip(1).copied();
        let mut closed = others.filter(|&other| !self.draft.pools[other].is_open());
        closed.find(|_| !self.random.chance(passing)).unwrap_or(pool)
    }

    fn free_cus_near(&mut self, centre: PoolId) {
        let mut wanted = 1 + self.random.below(4);
        for &pool in self.draft.model.near(centre) {
            if wanted > 0 && self.draft.pools[pool].is_open() && !self.random.chance(0.3) {
                wanted -= 1;
                self.free_exiles(pool);
                if !self.draft.pools[pool].tenants.is_empty() {
                    let tenant = self.random.pick(&self.draft.pools[pool].tenants);
                    self.draft.remove_cus(tenant, |batch| batch.pool == pool);
                    self.unsettled.push(tenant);
                }
            }
        }
    }
}
