//! The LP that bounds the plans within some ranges of counts.
//!
//! The flows that are sure to be there are costed exactly, and each further flow pays for meeting
//! them. Among themselves the further flows pay the squares. Each item is the variable of its position.

use super::items::{Balance, Items, Kind};
use super::limits::Limits;
use super::ports::Ports;
use super::propagation::{Ranges, Rules, Sure};
use super::squares::squares;
use crate::network::PoolId;
use crate::solver::lp::{Builder, Lp, Var, Variable};
use crate::solver::model::Model;
use crate::solver::tuning::{INTEGRALITY, LIMIT_ROUNDING};

/// A square in the LP.
struct Counter {
    /// The weighted sum of the flows.
    sum: Var,
    /// The slots, each with its weight.
    weights: Vec<(usize, f64)>,
    /// What the square of the sum costs.
    each_us: f64,
}

pub(super) struct CountProgram<'m> {
    pub model: &'m Model,
    pub rules: Rules,
    pub lp: Lp,
    /// What the last propagation found.
    pub sure: Sure,
    /// Each item's count in the last solution.
    pub counts: Vec<f64>,
    alone_us: Vec<f64>,
    counters: Vec<Counter>,
    /// For each slot and each of its port's, the frames of a pair that no square charges.
    uncharged: Vec<Vec<f64>>,
    /// The sum of each limit's row. It gets one only when a solution breaks it.
    limit_rows: Vec<Option<Var>>,
    /// The balances that have no row so far.
    unwritten: Vec<usize>,
    added_us: Vec<f64>,
}

impl<'m> CountProgram<'m> {
    /// Also gives the ranges that the rules allow. `None` if those show that the pools hold no plan.
    pub fn new(model: &'m Model, pools: &[PoolId]) -> Option<(Self, Ranges)> {
        let items = Items::new(model, pools);
        let ports = Ports::new(model, &items);
        let rules = Rules { limits: Limits::new(model, pools, &items, &ports), items, ports };
        let (mut ranges, mut sure) = (Ranges::new(&rules.items), Sure::default());
        rules.propagate(&mut ranges, &mut sure, &model.work)?;

        let Rules { items, ports, limits } = &rules;
        let mut lp = Builder::default();
        lp.variables.extend(ranges.high.iter().map(|&high| Variable::between(0.0, high)));
        for family in &items.families {
            let row = lp.row(Variable::between(family.total, family.total));
            family.items.clone().for_each(|item| lp.term(row, item, 1.0));
        }
        for Balance { terms, .. } in items.balances.iter().filter(|balance| balance.is_exact) {
            let row = lp.row(Variable::default());
            terms.iter().for_each(|&(item, factor)| lp.term(row, item, factor));
        }
        let (counters, uncharged) = add_squares(&mut lp, &rules, &ranges);
        model.work.spend(300 * (items.all.len() + ports.slots.len()));
        let alone_us = items.all.iter().map(|item| item.streams.iter().map(|stream| stream.alone_us).sum());
        let program = Self {
            model,
            lp: lp.finish(),
            sure,
            counts: vec![0.0; items.all.len()],
            alone_us: alone_us.collect(),
            counters,
            uncharged,
            limit_rows: vec![None; limits.all.len()],
            unwritten: (0..items.balances.len()).filter(|&at| !items.balances[at].is_exact).collect(),
            added_us: Vec::new(),
            rules,
        };
        Some((program, ranges))
    }

    /// Bounds the plans within the ranges, and narrows those to what can lead below `cutoff`.
    pub async fn bound(&mut self, ranges: &mut Ranges, cutoff: f64) -> f64 {
        let work = &*self.model.work;
        if self.rules.propagate(ranges, &mut self.sure, work).is_none() {
            return f64::INFINITY;
        }
        let settled_us = self.write(ranges);
        let bound = loop {
            let bound = settled_us + self.lp.solve(work, cutoff - settled_us, usize::MAX).await;
            if bound >= cutoff {
                return bound;
            }
            self.counts.iter_mut().enumerate().for_each(|(item, count)| *count = self.lp.value(item));
            if !self.add_broken_rows() {
                break bound;
            }
        };
        for item in 0..self.counts.len() {
            let reduced = self.lp.reduced_cost(item);
            if ranges.width(item) * reduced.abs() > cutoff - bound {
                let affordable = ((cutoff - bound) / reduced.abs()).floor();
                if reduced > 0.0 {
                    ranges.high[item] = ranges.low[item] + affordable;
                } else {
                    ranges.low[item] = ranges.high[item] - affordable;
                }
            }
        }
        bound
    }

    /// Sets the LP to the ranges. Returns the constant that it leaves out.
    fn write(&mut self, ranges: &Ranges) -> f64 {
        let (ports, sure, variables) = (&self.rules.ports, &self.sure, &mut self.lp.variables);
        self.model.work.spend(10 * (ports.slots.len() + ranges.low.len()));
        let mut settled_us = ports.waiting_us(&sure.flows, &sure.blockers, &mut self.added_us);
        for Counter { sum, weights, each_us } in &self.counters {
            let least: f64 = weights.iter().map(|&(slot, weight)| weight * sure.flows[slot]).sum();
            (variables[*sum].low, variables[*sum].cost) = (least, each_us * (1.0 - 2.0 * least));
            settled_us += each_us * least * least;
            // The square pairs each flow with itself, too.
            weights.iter().for_each(|&(slot, weight)| self.added_us[slot] -= each_us * weight * weight);
        }
        settled_us -= self.added_us.iter().zip(&sure.flows).map(|(us, flows)| us * flows).sum::<f64>();
        for (item, own) in ports.flows.iter().enumerate() {
            let queueing_us: f64 = own.iter().map(|&(slot, flows)| flows * self.added_us[slot]).sum();
            variables[item] = Variable::between(ranges.low[item], ranges.high[item])
                .costing(self.alone_us[item] + queueing_us);
        }
        for ((row, limit), allowed) in self.limit_rows.iter().zip(&self.rules.limits.all).zip(&sure.allowed) {
            if let Some(sum) = *row {
                variables[sum].high = allowed.min(limit.reachable);
            }
        }
        settled_us
    }

    /// What the last solution takes of each limit.
    fn taken(&self) -> Vec<f64> {
        let mut taken = vec![0.0; self.limit_rows.len()];
        for (takes, &count) in self.rules.limits.taken_by.iter().zip(&self.counts).filter(|(_, n)| **n > 0.0)
        {
            taken.iter_mut().zip(takes).for_each(|(sum, each)| *sum += count * each);
        }
        self.model.work.spend(self.counts.len() + 15 * taken.len());
        taken
    }

    /// Gives rows to the balances that the solution breaks, and to the limit that it breaks most.
    fn add_broken_rows(&mut self) -> bool {
        let (taken, Rules { items, limits, .. }) = (self.taken(), &self.rules);
        let rows = self.lp.rows();
        self.unwritten.retain(|&balance| {
            let terms = &items.balances[balance].terms;
            let holds =
                terms.iter().map(|&(item, factor)| factor * self.counts[item]).sum::<f64>() > -INTEGRALITY;
            if !holds {
                let most = terms.iter().map(|&(_, factor)| factor.max(0.0)).sum();
                self.lp.add_row(Variable::between(0.0, most), terms.iter().copied());
            }
            holds
        });
        let excess = |&limit: &usize| taken[limit] / self.sure.allowed[limit];
        let without_row = (0..taken.len()).filter(|&limit| self.limit_rows[limit].is_none());
        let broken = without_row.filter(|limit| excess(limit) > 1.0 + LIMIT_ROUNDING);
        if let Some(limit) = broken.max_by(|a, b| excess(a).total_cmp(&excess(b))) {
            let terms = limits.all[limit].takes.iter().copied().enumerate();
            self.limit_rows[limit] =
                Some(self.lp.add_row(Variable::between(0.0, self.sure.allowed[limit]), terms));
        }
        self.lp.rows() > rows
    }

    /// The latency at whole `counts`, limits aside.
    pub fn latency_us(&self, counts: &[f64]) -> f64 {
        let (ports, mut flows, mut blockers) = (&self.rules.ports, Vec::new(), Vec::new());
        ports.fill(counts, &mut flows);
        ports.blockers(&flows, &mut blockers);
        let alone_us: f64 = counts.iter().zip(&self.alone_us).map(|(count, us)| count * us).sum();
        alone_us + ports.waiting_us(&flows, &blockers, &mut Vec::new())
    }

    /// For each item, what the last solution would be seen to cost more once that item is sure.
    pub fn hidden(&self, ranges: &Ranges) -> Vec<Hidden> {
        let (Rules { ports, limits, .. }, sure) = (&self.rules, &self.sure);
        self.model.work.spend(15 * (ports.slots.len() + ranges.low.len()));
        let mut flows = Vec::new();
        ports.fill(&self.counts, &mut flows);
        let mut by_slot = vec![(0.0, 0.0); flows.len()];
        for port in &ports.all {
            for slot in port.slots.clone().filter(|&slot| flows[slot] > sure.flows[slot] + INTEGRALITY) {
                let (class, (pairs_us, blocking_us)) = (ports.class(slot), &mut by_slot[slot]);
                for (other, frames) in port.slots.clone().zip(&self.uncharged[slot]) {
                    let itself = if other == slot { 1.0 } else { 0.0 };
                    *pairs_us +=
                        port.queue_us * frames * (flows[other] - sure.flows[other] - itself).max(0.0);
                    if ports.class(other).rank > class.rank {
                        *blocking_us +=
                            port.queue_us * flows[other] * (class.frames - sure.blockers[other]).max(0.0);
                    }
                }
            }
        }
        let taken = self.taken();
        let hidden = |item: usize| {
            let mut hidden = Hidden::default();
            if self.counts[item] > ranges.low[item] + INTEGRALITY {
                for &(slot, flows) in &ports.flows[item] {
                    hidden.each_us += flows * by_slot[slot].0;
                    hidden.first_us += by_slot[slot].1;
                }
                let late = |&(limit, allowed): &(usize, f64)| taken[limit] + sure.blocked[limit] - allowed;
                hidden.late_us = limits.set_by[item].iter().map(late).fold(0.0, f64::max);
            }
            hidden
        };
        (0..self.counts.len()).map(hidden).collect()
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Hidden {
    /// The queueing that each one would add, and the blocking that the first would.
    pub each_us: f64,
    pub first_us: f64,
    /// How far its flows pass their limit.
    pub late_us: f64,
}

fn add_squares(lp: &mut Builder, rules: &Rules, ranges: &Ranges) -> (Vec<Counter>, Vec<Vec<f64>>) {
    let Rules { items, ports, .. } = rules;
    // The guess: each family spreads evenly, and a little midhaul runs each way.
    let mut usual: Vec<f64> = (items.all.iter().zip(&ranges.high))
        .map(|(item, high)| if matches!(item.kind, Kind::Midhaul(_)) { 0.03 * high } else { 0.0 })
        .collect();
    for family in &items.families {
        let room: f64 = ranges.high[family.items.clone()].iter().sum();
        family.items.clone().for_each(|item| usual[item] = family.total * ranges.high[item] / room);
    }
    let (mut usual_flows, mut sure) = (Vec::new(), Sure::default());
    ports.fill(&usual, &mut usual_flows);
    rules.find_sure_flows(ranges, &mut sure);
    usual_flows.iter_mut().zip(&sure.flows).for_each(|(usual, sure)| *usual = (*usual - sure).max(0.0));

    let (mut counters, mut uncharged) = (Vec::new(), Vec::new());
    for port in &ports.all {
        let classes: Vec<_> = port.slots.clone().map(|slot| ports.class(slot)).collect();
        let (found, left) = squares(&classes, &usual_flows[port.slots.clone()], port.queue_us);
        uncharged.extend(left);
        for square in found {
            let each_us = port.queue_us * square.frames / 2.0;
            let row = lp.row(Variable { curve: each_us, ..Variable::default() });
            for (item, own) in ports.flows.iter().enumerate() {
                let here = own.iter().filter(|(slot, _)| port.slots.contains(slot));
                let weight = here.map(|&(slot, flows)| flows * square.weights[slot - port.slots.start]).sum();
                lp.term(row, item, weight);
                lp.variables[row.sum].high += weight * ranges.high[item];
            }
            let weights = port.slots.clone().zip(square.weights).filter(|&(_, weight)| weight > 0.0);
            counters.push(Counter { sum: row.sum, weights: weights.collect(), each_us });
        }
    }
    (counters, uncharged)
}
