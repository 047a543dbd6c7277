//! Ruin and recreate for plans with standbys and chosen routes. It finds plans, and proves nothing.

use index_vec::{IndexVec, index_vec};

use super::assignment::{Assignment, Decision, Value, Variable};
use super::problem::Problem;
use crate::network::{ClusterId, PoolId, RuId};
use crate::plan::Hosts;
use crate::random::Random;
use crate::solver::costs::{Cost, NO_BUDGET};
use crate::solver::tuning::{
    BLINK, CU_CANDIDATES, MOST_RUINED_CLUSTERS, NEAR_POOLS, NEARNESS_NOISE, OPENING_US,
};

/// An earlier plan's hosts, for those RUs that it knows.
pub(super) type Earlier = IndexVec<RuId, Option<Hosts>>;

pub(super) struct Neighbourhood<'p> {
    pub plan: Assignment<'p>,
    pub random: Random,
    /// The most that the open pools may cost.
    pub budget: Cost,
    /// What opening a typical pool counts for, in µs, when choosing where something goes.
    pub opening_us: f64,
    /// Each cluster's decisions; none while it is out.
    decisions: IndexVec<ClusterId, Vec<Decision>>,
    /// The cluster of each decision that names the pool.
    users: IndexVec<PoolId, Vec<ClusterId>>,
    /// The clusters freed since the last commit, with the decisions that they had.
    freed: Vec<(ClusterId, Vec<Decision>)>,
    /// If any, the only closed pools that may open, besides free ones.
    offered: Vec<PoolId>,
}

impl<'p> Neighbourhood<'p> {
    pub fn new(problem: &'p Problem, random: Random) -> Self {
        Self {
            plan: Assignment::new(problem),
            random,
            budget: NO_BUDGET,
            opening_us: OPENING_US,
            decisions: index_vec![Vec::new(); problem.model.clusters.len()],
            users: index_vec![Vec::new(); problem.model.room.len()],
            freed: Vec::new(),
            offered: Vec::new(),
        }
    }

    /// How many decisions name the pool.
    pub fn use_of(&self, pool: PoolId) -> usize {
        self.users[pool].len()
    }

    fn keep(&mut self, cluster: ClusterId, decision: Decision) {
        self.users[decision.value.pool].push(cluster);
        self.decisions[cluster].push(decision);
    }

    fn take_out(&mut self, cluster: ClusterId) -> Vec<Decision> {
        let decisions = std::mem::take(&mut self.decisions[cluster]);
        for decision in &decisions {
            self.plan.undo(decision);
            self.users[decision.value.pool].retain(|&other| other != cluster);
        }
        decisions
    }

    /// Takes the cluster out, if it is in, to be placed by the next [`Self::recreate`].
    pub fn free(&mut self, cluster: ClusterId) {
        if self.freed.iter().all(|(other, _)| *other != cluster) {
            let decisions = self.take_out(cluster);
            self.freed.push((cluster, decisions));
        }
    }

    pub fn empty_pool(&mut self, pool: PoolId) {
        while let Some(&cluster) = self.users[pool].last() {
            self.free(cluster);
        }
    }

    pub fn commit(&mut self) {
        self.freed.clear();
        self.offered.clear();
    }

    pub fn roll_back(&mut self) {
        let freed = std::mem::take(&mut self.freed);
        freed.iter().for_each(|&(cluster, _)| _ = self.take_out(cluster));
        for (cluster, decisions) in freed {
            for decision in decisions {
                self.plan.redo(&decision);
                self.keep(cluster, decision);
            }
        }
        self.commit();
    }

    /// Frees some clusters near this one. It may also empty a pool, and offer another in its place.
    /// Returns all that are now freed.
    pub fn ruin(&mut self, near: ClusterId) -> Vec<ClusterId> {
        let (problem, random) = (self.plan.problem, &mut self.random);
        let (model, standbys) = (&problem.model, &problem.standby_pools[near]);
        let sites = &model.clusters[near].sites;
        let centre = if !standbys.is_empty() && random.chance(0.3) {
            random.pick(standbys)
        } else {
            sites[random.below(sites.len())].pool
        };
        if self.random.chance(0.4) {
            let open = model.near(centre).iter().copied().filter(|&pool| self.plan.is_open(pool));
            let open: Vec<PoolId> = open.take(4).collect();
            if !open.is_empty() {
                let emptied = self.random.pick(&open);
                self.empty_pool(emptied);
                let closed: Vec<_> = model
                    .near(emptied)
                    .iter()
                    .copied()
                    .filter(|&pool| !self.plan.is_open(pool))
                    .take(6)
                    .collect();
                self.offered.push(if self.random.chance(0.4) && !self.plan.is_open(centre) {
                    centre
                } else {
                    self.random.pick(&closed)
                });
                if !model.costs.count_pools() {
                    self.offered.push(self.random.pick(&closed));
                }
            }
        }
        let (wanted, skip) =
            (1 + self.random.below(MOST_RUINED_CLUSTERS * 2 / 3), self.random.between(0.0, 0.6));
        let around = self.offered.first().copied().unwrap_or(centre);
        let chosen: Vec<_> =
            model.choices_at[around].iter().filter(|_| !self.random.chance(skip)).take(wanted).collect();
        chosen.into_iter().for_each(|choice| self.free(choice.cluster));
        self.freed.iter().map(|&(cluster, _)| cluster).collect()
    }

    /// Places what is freed, in a random order, as in the `earlier` plan where that still fits. Returns
    /// the clusters that find no place, or `None` as soon as their penalties pass `allowed`.
    pub fn recreate(
        &mut self,
        earlier: Option<&Earlier>,
        penalty: impl Fn(ClusterId) -> f64,
        mut allowed: f64,
    ) -> Option<Vec<ClusterId>> {
        let problem = self.plan.problem;
        let mut waiting: Vec<ClusterId> = self.freed.iter().map(|&(cluster, _)| cluster).collect();
        self.random.shuffle(&mut waiting);
        match self.random.below(4) {
            0 => waiting.sort_by(|&a, &b| {
                problem.model.clusters[b].du_load.total_cmp(&problem.model.clusters[a].du_load)
            }),
            1 => waiting.sort_by_key(|&cluster| problem.model.clusters[cluster].sites.len()),
            2 => waiting.sort_by(|&a, &b| penalty(b).total_cmp(&penalty(a))),
            _ => {}
        }
        // DUs are choosier than CUs, so all of them go first.
        let mut left_out = Vec::new();
        for with_cus in [false, true] {
            for &cluster in &waiting {
                let is_placed = match with_cus {
                    _ if left_out.contains(&cluster) => continue,
                    false => self.place_dus(cluster, earlier),
                    true => self.decide_all(cluster, &Variable::after_dus(problem, cluster)[1], earlier),
                };
                if !is_placed {
                    self.take_out(cluster);
                    left_out.push(cluster);
                    allowed -= penalty(cluster);
                    (allowed >= 0.0).then_some(())?;
                }
            }
        }
        Some(left_out)
    }

    /// Places the cluster's DUs, routes their fronthaul, and gives them a standby.
    fn place_dus(&mut self, cluster: ClusterId, earlier: Option<&Earlier>) -> bool {
        let problem = self.plan.problem;
        let [mut rest, _] = Variable::after_dus(problem, cluster);
        rest.extend(problem.needs_standby(cluster).then_some(Variable::StandbyDu(cluster)));
        let variable = Variable::Du(cluster);
        let known = self
            .known_value(variable, earlier)
            .filter(|value| problem.model.choice(cluster, value.pool).is_some());
        known.into_iter().chain(self.ranked_values(variable)).any(|value| {
            let fits = self.decide(cluster, variable, value) && self.decide_all(cluster, &rest, earlier);
            if !fits {
                self.take_out(cluster);
            }
            fits
        })
    }

    fn known_value(&self, variable: Variable, earlier: Option<&Earlier>) -> Option<Value> {
        let value = variable.value_in(self.plan.problem, |ru| earlier?[ru])?;
        // Routes and bystanders name the pool of their DUs, which may have moved since.
        let is_valid = self.plan.values(variable, &[value.pool]).contains(&value);
        (is_valid && self.plan.problem.model.room[value.pool] >= 0.0).then_some(value)
    }

    fn decide_all(&mut self, cluster: ClusterId, variables: &[Variable], earlier: Option<&Earlier>) -> bool {
        variables.iter().all(|&variable| {
            let is_cu = matches!(variable, Variable::Cu(..) | Variable::StandbyCu(..));
            let home = (is_cu && !self.random.chance(BLINK)).then(|| self.plan.home_of(variable).into());
            [self.known_value(variable, earlier), home]
                .into_iter()
                .flatten()
                .any(|value| self.decide(cluster, variable, value))
                || self.ranked_values(variable).into_iter().any(|value| self.decide(cluster, variable, value))
        })
    }

    fn decide(&mut self, cluster: ClusterId, variable: Variable, value: Value) -> bool {
        let decision =
            self.plan.propose(variable, value).filter(|decision| self.plan.try_take(decision).is_ok());
        decision.map(|decision| self.keep(cluster, decision)).is_some()
    }

    /// What using the pool adds, or `None` if it may not open.
    fn entry_us(&self, pool: PoolId) -> Option<f64> {
        let costs = &self.plan.problem.model.costs;
        let cost = if self.plan.is_open(pool) { 0 } else { costs.of(pool) };
        let may_open = cost == 0 || self.offered.is_empty() || self.offered.contains(&pool);
        (may_open && (cost == 0 || self.plan.cost + cost <= self.budget))
            .then(|| self.opening_us * costs.scaled(cost))
    }

    /// The values worth trying, the most promising first, but for a blink now and then.
    fn ranked_values(&mut self, variable: Variable) -> Vec<Value> {
        let model = &self.plan.problem.model;
        let mut pools = Vec::new();
        if let Variable::Cu(ru, _) | Variable::StandbyCu(ru, _) = variable {
            let load = model.network.profile_of(ru).cu_load;
            let near = model.near(self.plan.home_of(variable));
            let far = model.usable_pools().filter(|pool| near.len() < NEAR_POOLS && !near.contains(pool));
            let is_standby = matches!(variable, Variable::StandbyCu(..));
            let has_room = |&pool: &PoolId| {
                (is_standby || self.plan.spare_load(pool) >= load) && self.entry_us(pool).is_some()
            };
            let (open, closed): (Vec<_>, Vec<_>) =
                near.iter().copied().chain(far).filter(has_room).partition(|&pool| self.plan.is_open(pool));
            pools.extend(open.into_iter().take(CU_CANDIDATES).chain(closed.into_iter().take(CU_CANDIDATES)));
            model.work.spend(5 * near.len());
        }
        let mut ranked = Vec::new();
        for (place, value) in self.plan.values(variable, &pools).into_iter().enumerate() {
            let Some(entry_us) = self.entry_us(value.pool) else { continue };
            let added_us = match variable {
                Variable::Du(cluster) => {
                    let Some(site) = model.choice(cluster, value.pool).map(|choice| model.site(choice))
                    else {
                        continue;
                    };
                    let Some(decision) = self.plan.propose(variable, value) else { continue };
                    let alone_us: f64 = decision.flows.iter().map(|flow| flow.alone_us).sum();
                    model.least_us(cluster, site) + self.plan.traffic.added_us(&decision.flows) - alone_us
                }
                Variable::Fronthaul(..) => self
                    .plan
                    .propose(variable, value)
                    .map_or(0.0, |decision| self.plan.traffic.added_us(&decision.flows)),
                // The nearer, the likelier to fit.
                _ => place as f64 + self.random.between(0.0, NEARNESS_NOISE),
            };
            ranked.push((self.random.chance(BLINK), entry_us + added_us, value));
        }
        model.work.spend(20 * ranked.len());
        ranked.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        ranked.into_iter().map(|(.., value)| value).collect()
    }
}
