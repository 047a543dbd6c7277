//! One step of the local search: take a neighbourhood apart, then put it back greedily.
//! This file holds the putting back; `ruin` holds the taking apart.

use super::draft::Draft;
use crate::network::{ClusterId, PoolId};
use crate::random::Random;
use crate::solver::model::{Choice, CuKey, GroupId, Model};

/// The chance of overlooking a candidate, so that the same ruin can end in different ways.
const BLINK: f64 = 0.05;
/// Open pools to compare for a batch of CUs.
const CU_CANDIDATES: usize = 10;
/// Pools to try beyond the near ones, when none of those will do.
const FAR_TRIES: usize = 200;

pub(super) struct Rebuild<'m> {
    pub draft: Draft<'m>,
    pub random: Random,
    /// The most pools that may be open.
    pub limit: usize,
    /// What opening a pool counts for, in µs, when choosing where something goes.
    pub opening_us: f64,
    /// If any, the only closed pools that may open.
    pub offered: Vec<PoolId>,
    /// Clusters whose DUs wait for a pool.
    pub waiting: Vec<ClusterId>,
    /// Clusters that may have CUs waiting for a pool.
    pub unsettled: Vec<ClusterId>,
    /// Clusters that found no place.
    pub left_out: Vec<ClusterId>,
    candidates: Vec<(f64, usize)>,
}

impl<'m> Rebuild<'m> {
    pub fn new(model: &'m Model, seed: u64) -> Self {
        Self {
            draft: Draft::new(model),
            random: Random::new(seed),
            limit: usize::MAX,
            opening_us: 0.0,
            offered: Vec::new(),
            waiting: Vec::new(),
            unsettled: Vec::new(),
            left_out: Vec::new(),
            candidates: Vec::new(),
        }
    }

    /// Places what waits. Each cluster that finds no place is put in `left_out` and counts its
    /// `weight`; once those pass `allowed`, it gives up and returns false.
    pub fn put_back(&mut self, weight: impl Fn(ClusterId) -> f64, mut allowed: f64) -> bool {
        self.left_out.clear();
        while allowed >= 0.0 {
            let failed = if let Some(cluster) = self.waiting.pop() {
                (!self.place_dus(cluster)).then_some(cluster)
            } else if !self.unsettled.is_empty() {
                let cluster = self.unsettled.swap_remove(self.random.below(self.unsettled.len()));
                (!self.place_cus(cluster)).then_some(cluster)
            } else {
                break;
            };
            if let Some(cluster) = failed {
                self.draft.remove_cluster(cluster);
                self.left_out.push(cluster);
                allowed -= weight(cluster);
            }
        }
        self.waiting.clear();
        self.unsettled.clear();
        self.offered.clear();
        allowed >= 0.0
    }

    /// What using the pool adds, or `None` if it may not open.
    fn entry_us(&self, pool: PoolId) -> Option<f64> {
        if self.draft.pools[pool].is_open() {
            return Some(0.0);
        }
        let offered = self.offered.is_empty() || self.offered.contains(&pool);
        (offered && self.draft.open < self.limit).then_some(self.opening_us)
    }

    fn take_cheapest(&mut self) -> Option<usize> {
        let cheapest = (0..self.candidates.len())
            .min_by(|&a, &b| self.candidates[a].0.total_cmp(&self.candidates[b].0))?;
        Some(self.candidates.swap_remove(cheapest).1)
    }

    /// Notes a candidate. One that is overlooked comes last.
    fn consider(&mut self, cost_us: f64, candidate: usize) {
        if cost_us.is_finite() {
            let overlooked = if self.random.chance(BLINK) { 1e9 } else { 0.0 };
            self.candidates.push((cost_us + overlooked, candidate));
        }
    }

    fn place_dus(&mut self, id: ClusterId) -> bool {
        let model = self.draft.model;
        let cluster = &model.clusters[id];
        model.work.spend(20 + 3 * cluster.sites.len());
        // What a CU that must leave home will cost is unknown yet, so each step guesses anew.
        let exile_us = self.random.between(0.0, 40.0);
        self.candidates.clear();
        for (index, site) in cluster.sites.iter().enumerate() {
            let state = &self.draft.pools[site.pool];
            if state.du_load + cluster.du_load > model.room[site.pool] {
                continue;
            }
            let Some(entry_us) = self.entry_us(site.pool) else { continue };
            let mut cost_us = entry_us + self.draft.traffic.added_us(&site.fronthaul, 1);
            let mut spare = model.room[site.pool] - state.load - cluster.du_load;
            for &(group, count) in &cluster.demands {
                let home = model
                    .backhaul(group, site.pool)
                    .map(|stream| self.draft.traffic.added_us(&[stream], count));
                let least_us = model.least_to_dc_us[model.groups[group].direction as usize][site.pool];
                cost_us += home.filter(|us| us.is_finite()).unwrap_or(2.0 * least_us * f64::from(count));
                spare -= f64::from(count) * model.groups[group].cu_load;
            }
            let cu_load = model.groups[cluster.demands[0].0].cu_load;
            if spare < 0.0 && cu_load > 0.0 {
                cost_us -= exile_us * spare / cu_load;
            }
            self.consider(cost_us, index);
        }
        while let Some(site) = self.take_cheapest() {
            if self.try_site(Choice { cluster: id, site }) {
                return true;
            }
        }
        false
    }

    /// Places the cluster's DUs there, turning out CUs as need be, and keeps most of its own at home.
    pub fn try_site(&mut self, choice: Choice) -> bool {
        let model = self.draft.model;
        let (cluster, pool) = (&model.clusters[choice.cluster], model.site(choice).pool);
        if self.draft.pools[pool].du_load + cluster.du_load > model.room[pool]
            || !self.draft.try_place_dus(choice)
        {
            return false;
        }
        while self.draft.pools[pool].load > model.room[pool] && !self.draft.pools[pool].tenants.is_empty() {
            let tenants = &self.draft.pools[pool].tenants;
            let guest = tenants.iter().copied().find(|&tenant| self.draft.du_pool(tenant) != Some(pool));
            let tenant = guest.unwrap_or_else(|| self.random.pick(tenants));
            self.draft.remove_cus(tenant, |batch| batch.pool == pool);
            self.unsettled.push(tenant);
        }
        let first = self.random.below(cluster.demands.len());
        for &(group, count) in cluster.demands[first..].iter().chain(&cluster.demands[..first]) {
            let at_home = count.min(self.draft.room_for(pool, group));
            let placed =
                !self.random.chance(BLINK) && self.draft.try_place_cus(choice.cluster, group, pool, at_home);
            if !placed || at_home < count {
                self.unsettled.push(choice.cluster);
            }
        }
        true
    }

    /// Places one batch of the cluster's waiting CUs, and leaves the rest waiting.
    fn place_cus(&mut self, cluster: ClusterId) -> bool {
        let model = self.draft.model;
        let Some(du) = self.draft.du_pool(cluster) else { return true };
        let demands = &model.clusters[cluster].demands;
        model.work.spend(10 * demands.len());
        let first = self.random.below(demands.len());
        let waiting = (demands[first..].iter().chain(&demands[..first]))
            .map(|&(group, count)| (group, count - self.draft.placed_cus(cluster, group)))
            .find(|&(_, count)| count > 0);
        let Some((group, count)) = waiting else { return true };
        let count =
            if self.random.chance(0.7) { count } else { 1 + self.random.below(count as usize) as u32 };
        self.unsettled.push(cluster);
        let near = model.near(du);
        if self.place_batch(cluster, (group, du), count, near.iter().copied()) {
            return true;
        }
        let pools = model.room.len();
        let start = self.random.below(pools);
        let far = (0..pools.min(FAR_TRIES)).map(|step| PoolId::new((start + step) % pools));
        near.len() < pools && self.place_batch(cluster, (group, du), count, far)
    }

    fn place_batch(
        &mut self,
        cluster: ClusterId,
        (group, du): (GroupId, PoolId),
        count: u32,
        pools: impl Iterator<Item = PoolId>,
    ) -> bool {
        let model = self.draft.model;
        self.candidates.clear();
        let (mut open, mut closed) = (0, 0);
        for cu in pools {
            model.work.spend(2);
            let Some(entry_us) = self.entry_us(cu) else { continue };
            let seen = if self.draft.pools[cu].is_open() { &mut open } else { &mut closed };
            let fitting = count.min(self.draft.room_for(cu, group));
            if fitting == 0 || *seen == CU_CANDIDATES {
                continue;
            }
            let Some(path) = model.cu_path(CuKey { group, du, cu }) else { continue };
            let each_us = [fitting, 1]
                .into_iter()
                .map(|count| self.draft.traffic.added_us(&path.streams, count) / f64::from(count))
                .find(|us| us.is_finite());
            let Some(each_us) = each_us else { continue };
            *seen += 1;
            self.consider(entry_us + each_us, cu.index());
        }
        while let Some(pool) = self.take_cheapest().map(PoolId::new) {
            let fitting = count.min(self.draft.room_for(pool, group));
            if self.draft.try_place_cus(cluster, group, pool, fitting)
                || (fitting > 1 && self.draft.try_place_cus(cluster, group, pool, 1))
            {
                return true;
            }
        }
        false
    }
}
