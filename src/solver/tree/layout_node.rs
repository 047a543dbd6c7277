//! A node of the layout tree: the bundles that it still allows, and the bound that follows.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};

use super::completion::{Clusters, Completion};
use super::layout_program::LayoutProgram;
use crate::network::{ClusterId, PoolId};
use crate::solver::costs::Cost;
use crate::solver::lp::Basis;
use crate::solver::model::Traffic;
use crate::solver::tuning::{COUNT_ROUNDING, LEEWAY_SHARE, LEEWAY_US, MOST_COMPLETION_STEPS};

#[derive(Clone)]
pub(super) struct LayoutNode {
    /// Positions in `LayoutProgram::bundles`.
    pub bundles: Vec<u32>,
    /// Positions in `LayoutProgram::midhauls`.
    pub midhauls: Vec<u32>,
    pub must_open: IndexVec<PoolId, bool>,
    /// For each limit, whether its backhaul exists, once that is settled.
    pub sends: Vec<Option<bool>>,
    pub bound: f64,
    pub basis: Rc<Basis>,
}

/// A yes-or-no question that splits a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Opens(PoolId),
    /// A position in `LayoutProgram::sites`.
    Takes(usize),
    /// A position in `LayoutProgram::backhaul_limits`.
    Sends(usize),
}

/// What a node's remaining bundles imply.
pub(super) struct Implied {
    /// For each site, whether some bundle has it.
    pub possible: Vec<bool>,
    /// The site of each cluster that has only one left.
    pub fixed: IndexVec<ClusterId, Option<usize>>,
    pub may_open: IndexVec<PoolId, bool>,
}

impl LayoutNode {
    pub fn root(program: &LayoutProgram) -> Self {
        Self {
            bundles: (0..program.bundles.len() as u32).collect(),
            midhauls: (0..program.midhauls.len() as u32).collect(),
            must_open: index_vec![false; program.open.len()],
            sends: vec![None; program.backhaul_limits.len()],
            bound: 0.0,
            basis: Rc::new(program.lp.basis()),
        }
    }

    pub fn child(&self, program: &LayoutProgram, question: Question, answer: bool) -> Self {
        let mut child = self.clone();
        program.model.work.spend(4 * self.bundles.len());
        let mut keep = |wanted: &dyn Fn(PoolId, &[usize]) -> bool| {
            child.bundles.retain(|&bundle| {
                wanted(program.bundles[bundle as usize].pool, &program.bundles[bundle as usize].members)
            });
        };
        match (question, answer) {
            (Question::Sends(limit), answer) => child.sends[limit] = Some(answer),
            (Question::Opens(pool), true) => child.must_open[pool] = true,
            (Question::Opens(pool), false) => keep(&|at, _| at != pool),
            (Question::Takes(site), true) => {
                let rivals = &program.sites_of[program.sites[site].choice.cluster];
                keep(&|_, members| members.iter().all(|member| *member == site || !rivals.contains(member)));
            }
            (Question::Takes(site), false) => keep(&|_, members| !members.contains(&site)),
        }
        child
    }
}

impl<'m> LayoutProgram<'m> {
    /// Bounds the node and drops what cannot lead below `cutoff`. `None` if nothing can.
    pub async fn bound(&mut self, node: &mut LayoutNode, cutoff: f64, most_pivots: usize) -> Option<Implied> {
        self.lp.restore(&node.basis);
        self.propagate(node)?;
        self.drop_unaffordable(node);
        self.drop_incompletable(node);
        let (implied, fronthaul) = self.propagate(node)?;
        let settled_us = self.write(node, &implied, &fronthaul);
        self.lp.leeway = (LEEWAY_SHARE * (cutoff - node.bound)).clamp(LEEWAY_US.0, LEEWAY_US.1);
        let bound = settled_us + self.lp.solve(&self.model.work, cutoff - settled_us, most_pivots).await;
        node.bound = node.bound.max(bound);
        if node.bound >= cutoff {
            return None;
        }
        node.basis = Rc::new(self.lp.basis());
        // A plan may blend a bundle's columns, so a bundle goes only if all of them are too dear.
        let affordable = |variable, more_us| bound + more_us + self.lp.reduced_cost(variable) < cutoff;
        let opening_us: IndexVec<PoolId, f64> =
            self.open.indices().map(|pool| self.opening_us(node, pool)).collect();
        node.bundles.retain(|&bundle| {
            let bundle = &self.bundles[bundle as usize];
            bundle.columns.clone().any(|column| affordable(column, opening_us[bundle.pool]))
        });
        node.midhauls.retain(|&midhaul| affordable(self.midhauls[midhaul as usize].variable, 0.0));
        self.last_bound = bound;
        if let Some(probing) = self.probing(node, &implied, cutoff) {
            let mut stays = probing.survivors(&self.model.work).into_iter();
            node.bundles.retain(|_| stays.next() == Some(true));
        }
        Some(implied)
    }

    /// What opening the pool adds to the last solve's bound.
    pub fn opening_us(&self, node: &LayoutNode, pool: PoolId) -> f64 {
        if node.must_open[pool] { 0.0 } else { self.lp.reduced_cost(self.open[pool]).max(0.0) }
    }

    /// The cost of the pools that the node must open.
    pub fn paid(&self, node: &LayoutNode) -> Cost {
        self.model.costs.sum(node.must_open.indices().filter(|&pool| node.must_open[pool]))
    }

    fn drop_unaffordable(&self, node: &mut LayoutNode) {
        let paid = self.paid(node);
        node.bundles.retain(|&bundle| {
            let pool = self.bundles[bundle as usize].pool;
            node.must_open[pool] || self.target.affords(paid + self.model.costs.of(pool))
        });
    }

    /// Drops the bundles that leave clusters which the remaining pools cannot cover.
    fn drop_incompletable(&self, node: &mut LayoutNode) {
        let clusters = self.sites_of.len();
        let Some(budget) = self.target.budget().filter(|_| clusters <= Clusters::BITS as usize) else {
            return;
        };
        let costs = &self.model.costs;
        let others: IndexVec<PoolId, u8> = (self.open.indices())
            .map(|pool| costs.most_pools(budget.most.saturating_sub(costs.of(pool))).min(clusters) as u8)
            .collect();
        let set_of = |bundle: u32| {
            let members = self.bundles[bundle as usize].members.iter();
            members.fold(0, |set, &member| set | 1 << self.sites[member].choice.cluster.index())
        };
        let sets = node.bundles.iter().map(|&bundle| set_of(bundle)).collect();
        let mut completion = Completion::new(clusters, sets, MOST_COMPLETION_STEPS);
        let all = Clusters::MAX >> (Clusters::BITS as usize - clusters);
        node.bundles.retain(|&bundle| {
            completion.can_cover(all & !set_of(bundle), others[self.bundles[bundle as usize].pool])
        });
        self.model.work.spend(completion.steps);
    }

    /// Draws the consequences of the node's bundles until there are no more. Also returns the
    /// fronthaul of the fixed clusters.
    pub fn propagate(&self, node: &mut LayoutNode) -> Option<(Implied, Traffic<'m>)> {
        let mut fronthaul = Traffic::new(self.model);
        let mut fixed: IndexVec<ClusterId, Option<usize>> = index_vec![None; self.sites_of.len()];
        let mut fixed_at: IndexVec<PoolId, usize> = index_vec![0; self.open.len()];
        loop {
            self.model.work.spend(8 * node.bundles.len() + self.sites.len());
            let mut possible = vec![false; self.sites.len()];
            let mut may_open = index_vec![false; self.open.len()];
            for bundle in node.bundles.iter().map(|&bundle| &self.bundles[bundle as usize]) {
                bundle.members.iter().for_each(|&member| possible[member] = true);
                may_open[bundle.pool] = true;
            }
            let mut newly_fixed = Vec::new();
            for (cluster, sites) in self.sites_of.iter_enumerated() {
                let mut left = sites.clone().filter(|&site| possible[site]);
                let first = left.next()?;
                if fixed[cluster].is_none() && left.next().is_none() {
                    let site = &self.sites[first];
                    fronthaul.try_add(&self.model.site(site.choice).fronthaul, 1).then_some(())?;
                    fixed[cluster] = Some(first);
                    fixed_at[site.pool] += 1;
                    node.must_open[site.pool] = true;
                    newly_fixed.push(first);
                }
            }
            if newly_fixed.is_empty() {
                let midhauls = &self.midhauls;
                node.midhauls
                    .retain(|&midhaul| midhauls[midhaul as usize].pools.iter().all(|&pool| may_open[pool]));
                return Some((Implied { possible, fixed, may_open }, fronthaul));
            }
            let is_fixed = |member: usize| fixed[self.sites[member].choice.cluster].is_some();
            for &(rival, _) in newly_fixed.iter().flat_map(|&site| &self.sites[site].rivals) {
                if possible[rival] && !is_fixed(rival) {
                    possible[rival] = fronthaul.fits(&self.model.site(self.sites[rival].choice).fronthaul);
                }
            }
            node.bundles.retain(|&bundle| {
                let bundle = &self.bundles[bundle as usize];
                bundle.members.iter().all(|&member| possible[member])
                    && bundle.members.iter().filter(|&&member| is_fixed(member)).count()
                        == fixed_at[bundle.pool]
            });
        }
    }

    /// Sets the LP to the node. Returns the latency that the LP leaves out as already settled.
    ///
    /// A fixed cluster's fronthaul delays every flow that crosses its arcs. One that is not
    /// fixed is charged, in its columns, only for its own pool's backhaul and for fixed rivals.
    fn write(&mut self, node: &LayoutNode, implied: &Implied, fronthaul: &Traffic) -> f64 {
        let variables = &mut self.lp.variables;
        self.model.work.spend(variables.len() + 20 * node.bundles.len());
        variables.copy_from_slice(&self.at_root);
        let first_column = self.bundles.first().map_or(variables.len(), |bundle| bundle.columns.start);
        variables[first_column..].iter_mut().for_each(|variable| variable.high = 0.0);
        self.midhauls.iter().for_each(|midhaul| variables[midhaul.variable].high = 0.0);
        for midhaul in node.midhauls.iter().map(|&midhaul| &self.midhauls[midhaul as usize]) {
            variables[midhaul.variable].high = self.at_root[midhaul.variable].high;
        }
        for (pool, &open) in self.open.iter_enumerated() {
            variables[open].low = u8::from(node.must_open[pool]).into();
            variables[open].high = u8::from(implied.may_open[pool]).into();
        }
        for (arc, flows) in self.model.network.arcs.indices().zip(&self.flows_on) {
            if let Some(flows) = flows.map(|flows| &mut variables[flows]) {
                flows.high =
                    flows.high.min((fronthaul.spare_gbps(arc) / self.least_gbps + COUNT_ROUNDING).floor());
            }
        }
        for (limit, &sends) in self.backhaul_limits.iter().zip(&node.sends) {
            let (hosted, allowed_us) =
                (self.hosted[limit.pool][limit.direction as usize], limit.allowed_us(fronthaul));
            if sends == Some(true) {
                variables[hosted].low = 1.0;
                variables[limit.wait].high = variables[limit.wait].high.min(allowed_us);
            } else if sends == Some(false) || allowed_us < limit.own_burst_us {
                variables[hosted].high = 0.0;
            }
        }
        let mut mutual_wait_us = vec![0.0; self.sites.len()];
        for site in implied.fixed.iter().flatten().map(|&site| &self.sites[site]) {
            site.rivals.iter().for_each(|&(rival, pair_us)| mutual_wait_us[rival] += pair_us);
            for &(arc, per_flow_us) in &site.per_flow_us {
                if let Some(flows) = self.flows_on[arc.index()] {
                    variables[flows].cost += per_flow_us;
                }
            }
        }
        for bundle in node.bundles.iter().map(|&bundle| &self.bundles[bundle as usize]) {
            let (mut extra_us, mut up_us, mut down_us) = (0.0, 0.0, 0.0);
            for &member in &bundle.members {
                let site = &self.sites[member];
                if implied.fixed[site.choice.cluster].is_none() {
                    extra_us += mutual_wait_us[member];
                    up_us += site.backhaul_per_flow_us[0];
                    down_us += site.backhaul_per_flow_us[1];
                }
            }
            for column in bundle.columns.clone() {
                variables[column].high = 1.0;
                variables[column].cost +=
                    extra_us + up_us * self.cus[column][0] + down_us * self.cus[column][1];
            }
        }
        implied.fixed.iter().flatten().map(|&site| mutual_wait_us[site] / 2.0).sum()
    }
}
