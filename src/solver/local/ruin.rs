//! The ways to take a neighbourhood of a partial plan apart.

use std::cmp::Reverse;

use super::recreate::RuinAndRecreate;
use crate::network::{ClusterId, PoolId};
use crate::solver::tuning::MOST_RUINED_CLUSTERS;

impl RuinAndRecreate<'_> {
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
        let sites = &self.plan.model.clusters[cluster].sites;
        let within = 1 + self.random.below(sites.len());
        sites[self.random.below(within)].pool
    }

    /// Puts the waiting clusters in an order drawn at random; the last is placed first.
    pub fn shuffle_waiting(&mut self) {
        let clusters = &self.plan.model.clusters;
        self.random.shuffle(&mut self.waiting);
        match self.random.below(4) {
            0 => self.waiting.sort_by(|&a, &b| clusters[a].du_load.total_cmp(&clusters[b].du_load)),
            1 => self.waiting.sort_by_key(|&cluster| Reverse(clusters[cluster].sites.len())),
            _ => {}
        }
    }

    pub fn free_cluster(&mut self, cluster: ClusterId) {
        if self.plan.du_pool(cluster).is_some() {
            self.plan.remove_cluster(cluster);
            self.waiting.push(cluster);
        }
    }

    pub fn empty_pool(&mut self, pool: PoolId) {
        while let Some(&cluster) = self.plan.pools[pool].clusters.last() {
            self.free_cluster(cluster);
        }
        while let Some(&owner) = self.plan.pools[pool].cu_owners.last() {
            self.plan.remove_cus(owner, |batch| batch.pool == pool);
            self.waiting_cus.push(owner);
        }
    }

    /// Frees the CUs that came to the pool from elsewhere, and those that had to leave it.
    fn free_remote_cus(&mut self, pool: PoolId) {
        let is_remote = |search: &Self, owner: ClusterId| search.plan.du_pool(owner) != Some(pool);
        while let Some(&remote) =
            self.plan.pools[pool].cu_owners.iter().find(|&&owner| is_remote(self, owner))
        {
            self.plan.remove_cus(remote, |batch| batch.pool == pool);
            self.waiting_cus.push(remote);
        }
        for at in 0..self.plan.pools[pool].clusters.len() {
            let cluster = self.plan.pools[pool].clusters[at];
            if self.plan.batches(cluster).iter().any(|batch| batch.pool != pool) {
                self.plan.remove_cus(cluster, |batch| batch.pool != pool);
                self.waiting_cus.push(cluster);
            }
        }
    }

    fn free_clusters_near(&mut self, centre: PoolId) {
        let mut wanted = 1 + self.random.below(MOST_RUINED_CLUSTERS);
        let (skip, with_remote_cus) = (self.random.between(0.0, 0.6), self.random.chance(0.5));
        for choice in &self.plan.model.choices_at[centre] {
            let Some(pool) = self.plan.du_pool(choice.cluster) else { continue };
            if wanted == 0 {
                break;
            }
            if !self.random.chance(skip) {
                wanted -= 1;
                self.free_cluster(choice.cluster);
                if with_remote_cus {
                    self.free_remote_cus(pool);
                }
            }
        }
    }

    /// Empties up to three pools, and offers each of them or a closed neighbour in its place.
    fn free_pools_near(&mut self, centre: PoolId) {
        let model = self.plan.model;
        let mut wanted = 1 + self.random.below(3);
        let moving = 1.0 / wanted as f64;
        for &pool in model.near(centre) {
            if wanted > 0 && self.plan.pools[pool].is_open() && !self.random.chance(0.2) {
                wanted -= 1;
                self.empty_pool(pool);
                let successor = if self.random.chance(moving) { self.closed_pool_near(pool) } else { pool };
                self.offered.push(successor);
            }
        }
        if !self.plan.pools[centre].is_open() {
            self.offer_if_affordable(centre);
        }
        if !model.costs.count_pools() {
            // Several cheap pools may take the place of a dear one.
            for _ in 0..self.random.below(4) {
                let pool = self.closed_pool_near(centre);
                self.offer_if_affordable(pool);
            }
        }
        if let Some(&offered) = self.offered.last().filter(|_| self.random.chance(0.7)) {
            self.free_clusters_near(offered);
        }
    }

    fn offer_if_affordable(&mut self, pool: PoolId) {
        let costs = &self.plan.model.costs;
        if self.plan.cost + costs.sum(self.offered.iter().copied()) + costs.of(pool) <= self.budget {
            self.offered.push(pool);
        }
    }

    fn closed_pool_near(&mut self, pool: PoolId) -> PoolId {
        let passing = self.random.pick(&[0.6, 0.9]);
        let others = self.plan.model.near(pool).iter().skip(1).copied();
        let mut closed = others.filter(|&other| !self.plan.pools[other].is_open());
        closed.find(|_| !self.random.chance(passing)).unwrap_or(pool)
    }

    fn free_cus_near(&mut self, centre: PoolId) {
        let mut wanted = 1 + self.random.below(4);
        for &pool in self.plan.model.near(centre) {
            if wanted > 0 && self.plan.pools[pool].is_open() && !self.random.chance(0.3) {
                wanted -= 1;
                self.free_remote_cus(pool);
                if !self.plan.pools[pool].cu_owners.is_empty() {
                    let owner = self.random.pick(&self.plan.pools[pool].cu_owners);
                    self.plan.remove_cus(owner, |batch| batch.pool == pool);
                    self.waiting_cus.push(owner);
                }
            }
        }
    }
}
