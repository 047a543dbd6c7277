//! Ruin and recreate: take a neighbourhood apart, then put it back greedily, with blinks. This file
//! recreates; `ruin` takes apart.

use super::partial_plan::PartialPlan;
use crate::network::{ClusterId, PoolId};
use crate::random::Random;
use crate::solver::costs::{Cost, NO_BUDGET};
use crate::solver::model::{Choice, CuKey, GroupId, Model};
use crate::solver::tuning::{BLINK, CU_CANDIDATES, FAR_POOLS, MOST_REMOTE_CU_US};

pub(super) struct RuinAndRecreate<'m> {
    pub plan: PartialPlan<'m>,
    pub random: Random,
    /// The most that the open pools may cost.
    pub budget: Cost,
    /// What opening a typical pool counts for, in µs, when choosing where something goes.
    pub opening_us: f64,
    /// If any, the only closed pools that may open, besides free ones.
    pub offered: Vec<PoolId>,
    /// Clusters whose DUs wait for a pool.
    pub waiting: Vec<ClusterId>,
    /// Clusters that may have CUs waiting for a pool.
    pub waiting_cus: Vec<ClusterId>,
    /// Clusters that found no place.
    pub left_out: Vec<ClusterId>,
    candidates: Vec<(f64, usize)>,
}

impl<'m> RuinAndRecreate<'m> {
    pub fn new(model: &'m Model, seed: u64) -> Self {
        Self {
            plan: PartialPlan::new(model),
            random: Random::new(seed),
            budget: NO_BUDGET,
            opening_us: 0.0,
            offered: Vec::new(),
            waiting: Vec::new(),
            waiting_cus: Vec::new(),
            left_out: Vec::new(),
            candidates: Vec::new(),
        }
    }

    /// Places what waits. Each cluster that finds no place is put in `left_out` and counts its
    /// `weight`; once those pass `allowed`, it gives up and returns false.
    pub fn recreate(&mut self, weight: impl Fn(ClusterId) -> f64, mut allowed: f64) -> bool {
        self.left_out.clear();
        while allowed >= 0.0 {
            let failed = if let Some(cluster) = self.waiting.pop() {
                (!self.place_dus(cluster)).then_some(cluster)
            } else if !self.waiting_cus.is_empty() {
                let cluster = self.waiting_cus.swap_remove(self.random.below(self.waiting_cus.len()));
                (!self.place_cus(cluster)).then_some(cluster)
            } else {
                break;
            };
            if let Some(cluster) = failed {
                self.plan.remove_cluster(cluster);
                self.left_out.push(cluster);
                allowed -= weight(cluster);
            }
        }
        self.waiting.clear();
        self.waiting_cus.clear();
        self.offered.clear();
        allowed >= 0.0
    }

    /// What using the pool adds, or `None` if it may not open.
    fn entry_us(&self, pool: PoolId) -> Option<f64> {
        if self.plan.pools[pool].is_open() {
            return Some(0.0);
        }
        let (costs, offered) = (&self.plan.model.costs, &self.offered);
        let cost = costs.of(pool);
        let may_open = cost == 0 || offered.is_empty() || offered.contains(&pool);
        (may_open && self.plan.cost + cost <= self.budget).then(|| self.opening_us * costs.scaled(cost))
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
        let model = self.plan.model;
        let cluster = &model.clusters[id];
        model.work.spend(20 + 3 * cluster.sites.len());
        // What a CU that must leave home will cost is unknown yet, so each step guesses anew.
        let remote_cu_us = self.random.between(0.0, MOST_REMOTE_CU_US);
        self.candidates.clear();
        for (index, site) in cluster.sites.iter().enumerate() {
            let state = &self.plan.pools[site.pool];
            if state.du_load + cluster.du_load > model.room[site.pool] {
                continue;
            }
            let Some(entry_us) = self.entry_us(site.pool) else { continue };
            let mut cost_us = entry_us + self.plan.traffic.added_us(&site.fronthaul, 1);
            let mut spare = model.room[site.pool] - state.load - cluster.du_load;
            for &(group, count) in &cluster.demands {
                let home = model
                    .backhaul(group, site.pool)
                    .map(|stream| self.plan.traffic.added_us(&[stream], count));
                let least_us = model.least_to_dc_us[model.groups[group].direction as usize][site.pool];
                cost_us += home.filter(|us| us.is_finite()).unwrap_or(2.0 * least_us * f64::from(count));
                spare -= f64::from(count) * model.groups[group].cu_load;
            }
            let cu_load = model.groups[cluster.demands[0].0].cu_load;
            if spare < 0.0 && cu_load > 0.0 {
                cost_us -= remote_cu_us * spare / cu_load;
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
        let model = self.plan.model;
        let (cluster, pool) = (&model.clusters[choice.cluster], model.site(choice).pool);
        if self.plan.pools[pool].du_load + cluster.du_load > model.room[pool]
            || !self.plan.try_place_dus(choice)
        {
            return false;
        }
        while self.plan.pools[pool].load > model.room[pool] && !self.plan.pools[pool].cu_owners.is_empty() {
            let cu_owners = &self.plan.pools[pool].cu_owners;
            let remote = cu_owners.iter().copied().find(|&owner| self.plan.du_pool(owner) != Some(pool));
            let owner = remote.unwrap_or_else(|| self.random.pick(cu_owners));
            self.plan.remove_cus(owner, |batch| batch.pool == pool);
            self.waiting_cus.push(owner);
        }
        let first = self.random.below(cluster.demands.len());
        for &(group, count) in cluster.demands[first..].iter().chain(&cluster.demands[..first]) {
            let at_home = count.min(self.plan.room_for(pool, group));
            let placed =
                !self.random.chance(BLINK) && self.plan.try_place_cus(choice.cluster, group, pool, at_home);
            if !placed || at_home < count {
                self.waiting_cus.push(choice.cluster);
            }
        }
        true
    }

    /// Places one batch of the cluster's waiting CUs, and leaves the rest waiting.
    fn place_cus(&mut self, cluster: ClusterId) -> bool {
        let model = self.plan.model;
        let Some(du) = self.plan.du_pool(cluster) else { return true };
        let demands = &model.clusters[cluster].demands;
        model.work.spend(10 * demands.len());
        let first = self.random.below(demands.len());
        let waiting = (demands[first..].iter().chain(&demands[..first]))
            .map(|&(group, count)| (group, count - self.plan.placed_cus(cluster, group)))
            .find(|&(_, count)| count > 0);
        let Some((group, count)) = waiting else { return true };
        let count =
            if self.random.chance(0.7) { count } else { 1 + self.random.below(count as usize) as u32 };
        self.waiting_cus.push(cluster);
        let near = model.near(du);
        if self.place_batch(cluster, (group, du), count, near.iter().copied()) {
            return true;
        }
        let pools = model.room.len();
        let start = self.random.below(pools);
        let far = (0..pools.min(FAR_POOLS)).map(|step| PoolId::new((start + step) % pools));
        near.len() < pools && self.place_batch(cluster, (group, du), count, far)
    }

    fn place_batch(
        &mut self,
        cluster: ClusterId,
        (group, du): (GroupId, PoolId),
        count: u32,
        pools: impl Iterator<Item = PoolId>,
    ) -> bool {
        let model = self.plan.model;
        self.candidates.clear();
        let (mut open, mut closed) = (0, 0);
        for cu in pools {
            model.work.spend(2);
            let Some(entry_us) = self.entry_us(cu) else { continue };
            let seen = if self.plan.pools[cu].is_open() { &mut open } else { &mut closed };
            let fitting = count.min(self.plan.room_for(cu, group));
            if fitting == 0 || *seen == CU_CANDIDATES {
                continue;
            }
            let Some(path) = model.cu_path(CuKey { group, du, cu }) else { continue };
            let each_us = [fitting, 1]
                .into_iter()
                .map(|count| self.plan.traffic.added_us(&path.streams, count) / f64::from(count))
                .find(|us| us.is_finite());
            let Some(each_us) = each_us else { continue };
            *seen += 1;
            self.consider(entry_us + each_us, cu.index());
        }
        while let Some(pool) = self.take_cheapest().map(PoolId::new) {
            let fitting = count.min(self.plan.room_for(pool, group));
            if self.plan.try_place_cus(cluster, group, pool, fitting)
                || (fitting > 1 && self.plan.try_place_cus(cluster, group, pool, 1))
            {
                return true;
            }
        }
        false
    }
}
