//! A node of the layout tree: the bundles that it still allows, and the bound that follows.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};

use super::completion::{Clusters, Completion};
use super::layout_program::LayoutProgram;
use crate::network::{ClusterId, PoolId};
use crate::solver::lp::Basis;
use crate::solver::model::Traffic;

const MOST_COMPLETION_STEPS: usize = 500_000;

#[derive(Clone)]
pub(super) struct Node {
    /// Positions in `LayoutProgram::offers`.
    pub offers: Vec<u32>,
    /// Positions in `LayoutProgram::transfers`.
    pub transfers: Vec<u32>,
    pub must_open: IndexVec<PoolId, bool>,
    /// For each deadline, whether its backhaul exists, once that is settled.
    pub sends: Vec<Option<bool>>,
    pub bound: f64,
    pub basis: Rc<Basis>,
}

/// A yes-or-no question that splits a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Opens(PoolId),
    /// A position in `LayoutProgram::footprints`.
    Takes(usize),
    /// A position in `LayoutProgram::deadlines`.
    Sends(usize),
}

/// What a node's remaining offers imply.
pub(super) struct Implied {
    /// For each footprint, whether some offer has it.
    pub possible: Vec<bool>,
    /// The footprint of each cluster that has only one left.
    pub fixed: IndexVec<ClusterId, Option<usize>>,
    pub may_open: IndexVec<PoolId, bool>,
}

impl Node {
    pub fn root(program: &LayoutProgram) -> Self {
        Self {
            offers: (0..program.offers.len() as u32).collect(),
            transfers: (0..program.transfers.len() as u32).collect(),
            must_open: index_vec![false; program.open.len()],
            sends: vec![None; program.deadlines.len()],
            bound: 0.0,
            basis: Rc::new(program.lp.basis()),
        }
    }

    pub fn child(&self, program: &LayoutProgram, question: Question, answer: bool) -> Self {
        let mut child = self.clone();
        program.model.work.spend(4 * self.offers.len());
        let mut keep = |wanted: &dyn Fn(PoolId, &[usize]) -> bool| {
            child.offers.retain(|&offer| {
                wanted(program.offers[offer as usize].pool, &program.offers[offer as usize].members)
            });
        };
        match (question, answer) {
            (Question::Sends(deadline), answer) => child.sends[deadline] = Some(answer),
            (Question::Opens(pool), true) => child.must_open[pool] = true,
            (Question::Opens(pool), false) => keep(&|at, _| at != pool),
            (Question::Takes(footprint), true) => {
                let rivals = &program.footprints_of[program.footprints[footprint].choice.cluster];
                keep(&|_, members| {
                    members.iter().all(|member| *member == footprint || !rivals.contains(member))
                });
            }
            (Question::Takes(footprint), false) => keep(&|_, members| !members.contains(&footprint)),
        }
        child
    }
}

impl<'m> LayoutProgram<'m> {
    /// Bounds the node and drops what cannot lead below `cutoff`. `None` if nothing can.
    pub async fn bound(&mut self, node: &mut Node, cutoff: f64, most_pivots: usize) -> Option<Implied> {
        self.lp.restore(&node.basis);
        self.narrow(node)?;
        self.drop_incompletable(node);
        let (implied, fronthaul) = self.narrow(node)?;
        let settled_us = self.write(node, &implied, &fronthaul);
        let bound = settled_us + self.lp.solve(&self.model.work, cutoff - settled_us, most_pivots).await;
        node.bound = node.bound.max(bound);
        if node.bound >= cutoff {
            return None;
        }
        node.basis = Rc::new(self.lp.basis());
        // A plan may blend a bundle's columns, so a bundle goes only if all of them are too dear.
        let affordable = |variable| bound + self.lp.reduced_cost(variable) < cutoff;
        node.offers.retain(|&offer| self.offers[offer as usize].columns.clone().any(affordable));
        node.transfers.retain(|&transfer| affordable(self.transfers[transfer as usize].variable));
        Some(implied)
    }

    /// Drops the offers that leave clusters which the remaining pools cannot cover.
    pub fn drop_incompletable(&self, node: &mut Node) {
        let clusters = self.footprints_of.len();
        let others = self.target.pools().and_then(|pools| u8::try_from(pools - 1).ok());
        let Some(others) = others.filter(|_| clusters <= Clusters::BITS as usize) else { return };
        let set_of = |offer: u32| {
            let members = self.offers[offer as usize].members.iter();
            members.fold(0, |set, &member| set | 1 << self.footprints[member].choice.cluster.index())
        };
        let sets = node.offers.iter().map(|&offer| set_of(offer)).collect();
        let mut completion = Completion::new(clusters, sets, MOST_COMPLETION_STEPS);
        let all = Clusters::MAX >> (Clusters::BITS as usize - clusters);
        node.offers.retain(|&offer| completion.can_cover(all & !set_of(offer), others));
        self.model.work.spend(completion.steps);
    }

    /// Draws the consequences of the node's offers until there are no more. Also returns the
    /// fronthaul of the fixed clusters.
    pub fn narrow(&self, node: &mut Node) -> Option<(Implied, Traffic<'m>)> {
        let mut fronthaul = Traffic::new(self.model);
        let mut fixed: IndexVec<ClusterId, Option<usize>> = index_vec![None; self.footprints_of.len()];
        let mut fixed_at: IndexVec<PoolId, usize> = index_vec![0; self.open.len()];
        loop {
            self.model.work.spend(8 * node.offers.len() + self.footprints.len());
            let mut possible = vec![false; self.footprints.len()];
            let mut may_open = index_vec![false; self.open.len()];
            for offer in node.offers.iter().map(|&offer| &self.offers[offer as usize]) {
                offer.members.iter().for_each(|&member| possible[member] = true);
                may_open[offer.pool] = true;
            }
            let mut newly_fixed = Vec::new();
            for (cluster, footprints) in self.footprints_of.iter_enumerated() {
                let mut left = footprints.clone().filter(|&footprint| possible[footprint]);
                let first = left.next()?;
                if fixed[cluster].is_none() && left.next().is_none() {
                    let footprint = &self.footprints[first];
                    fronthaul.try_add(&self.model.site(footprint.choice).fronthaul, 1).then_some(())?;
                    fixed[cluster] = Some(first);
                    fixed_at[footprint.pool] += 1;
                    node.must_open[footprint.pool] = true;
                    newly_fixed.push(first);
                }
            }
            if newly_fixed.is_empty() {
                let transfers = &self.transfers;
                node.transfers.retain(|&transfer| {
                    transfers[transfer as usize].pools.iter().all(|&pool| may_open[pool])
                });
                return Some((Implied { possible, fixed, may_open }, fronthaul));
            }
            let is_fixed = |member: usize| fixed[self.footprints[member].choice.cluster].is_some();
            for &(rival, _) in newly_fixed.iter().flat_map(|&footprint| &self.footprints[footprint].rivals) {
                if possible[rival] && !is_fixed(rival) {
                    possible[rival] =
                        fronthaul.fits(&self.model.site(self.footprints[rival].choice).fronthaul);
                }
            }
            node.offers.retain(|&offer| {
                let offer = &self.offers[offer as usize];
                offer.members.iter().all(|&member| possible[member])
                    && offer.members.iter().filter(|&&member| is_fixed(member)).count()
                        == fixed_at[offer.pool]
            });
        }
    }

    /// Sets the LP to the node. Returns the latency that the LP leaves out as already settled.
    ///
    /// A fixed cluster's fronthaul presses on every flow that crosses its arcs. One that is not
    /// fixed is charged, in its columns, only for its own pool's backhaul and for fixed rivals.
    fn write(&mut self, node: &Node, implied: &Implied, fronthaul: &Traffic) -> f64 {
        let variables = &mut self.lp.variables;
        self.model.work.spend(variables.len() + 20 * node.offers.len());
        variables.copy_from_slice(&self.at_root);
        let first_column = self.offers.first().map_or(variables.len(), |offer| offer.columns.start);
        variables[first_column..].iter_mut().for_each(|variable| variable.high = 0.0);
        self.transfers.iter().for_each(|transfer| variables[transfer.variable].high = 0.0);
        for transfer in node.transfers.iter().map(|&transfer| &self.transfers[transfer as usize]) {
            variables[transfer.variable].high = self.at_root[transfer.variable].high;
        }
        for (pool, &open) in self.open.iter_enumerated() {
            variables[open].low = u8::from(node.must_open[pool]).into();
            variables[open].high = u8::from(implied.may_open[pool]).into();
        }
        for (arc, flows) in self.model.network.arcs.indices().zip(&self.flows_on) {
            if let Some(flows) = flows.map(|flows| &mut variables[flows]) {
                flows.high = flows.high.min((fronthaul.spare_gbps(arc) / self.least_gbps + 1e-9).floor());
            }
        }
        for (deadline, &sends) in self.deadlines.iter().zip(&node.sends) {
            let (hosted, allowed_us) =
                (self.hosted[deadline.pool][deadline.direction as usize], deadline.allowed_us(fronthaul));
            if sends == Some(true) {
                variables[hosted].low = 1.0;
                variables[deadline.wait].high = variables[deadline.wait].high.min(allowed_us);
            } else if sends == Some(false) || allowed_us < deadline.own_burst_us {
                variables[hosted].high = 0.0;
            }
        }
        let mut rivalry_us = vec![0.0; self.footprints.len()];
        for footprint in implied.fixed.iter().flatten().map(|&footprint| &self.footprints[footprint]) {
            footprint.rivals.iter().for_each(|&(rival, pair_us)| rivalry_us[rival] += pair_us);
            for &(arc, pressure) in &footprint.pressure {
                if let Some(flows) = self.flows_on[arc.index()] {
                    variables[flows].cost += pressure;
                }
            }
        }
        for offer in node.offers.iter().map(|&offer| &self.offers[offer as usize]) {
            let (mut extra_us, mut up_us, mut down_us) = (0.0, 0.0, 0.0);
            for &member in &offer.members {
                let footprint = &self.footprints[member];
                if implied.fixed[footprint.choice.cluster].is_none() {
                    extra_us += rivalry_us[member];
                    up_us += footprint.home_pressure[0];
                    down_us += footprint.home_pressure[1];
                }
            }
            for column in offer.columns.clone() {
                variables[column].high = 1.0;
                variables[column].cost +=
                    extra_us + up_us * self.cus[column][0] + down_us * self.cus[column][1];
            }
        }
        implied.fixed.iter().flatten().map(|&footprint| rivalry_us[footprint] / 2.0).sum()
    }
}
