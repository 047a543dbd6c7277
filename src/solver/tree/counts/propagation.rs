//! Narrows each item's range of counts to what the balances and the limits allow.

use super::items::{Balance, Family, Items};
use super::limits::Limits;
use super::ports::Ports;
use crate::solver::tuning::COUNT_ROUNDING;
use crate::solver::work::Work;

/// The fewest and the most of each item.
#[derive(Clone)]
pub(super) struct Ranges {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
}

impl Ranges {
    pub fn new(items: &Items) -> Self {
        Self { low: vec![0.0; items.all.len()], high: items.all.iter().map(|item| item.most).collect() }
    }

    pub fn width(&self, item: usize) -> f64 {
        self.high[item] - self.low[item]
    }

    /// What the family's counts still have to rise by.
    fn missing(&self, family: &Family) -> f64 {
        family.total - self.low[family.items.clone()].iter().sum::<f64>()
    }

    /// Keeps the sum of `terms` at `total` or, if not `is_exact`, above. `None` if it cannot be; else
    /// whether a range shrank.
    fn keep_sum(
        &mut self,
        terms: impl Iterator<Item = (usize, f64)> + Clone,
        total: f64,
        is_exact: bool,
    ) -> Option<bool> {
        let (mut over, mut under, mut widest) = (-total, total, 0.0);
        for (item, factor) in terms.clone() {
            let (at_low, at_high) = (factor * self.low[item], factor * self.high[item]);
            let (least, most) = if factor > 0.0 { (at_low, at_high) } else { (at_high, at_low) };
            (over, under) = (over + most, under - least);
            widest = if most - least > widest { most - least } else { widest };
        }
        let under = if is_exact { under } else { f64::MAX };
        if over < 0.0 || under < 0.0 {
            return None;
        }
        if widest <= over && widest <= under {
            return Some(false);
        }
        for (item, factor) in terms {
            let (rise, fall) = if factor > 0.0 { (under, over) } else { (over, under) };
            let (low, high, size) = (self.low[item], self.high[item], factor.abs());
            if (high - low) * size > rise {
                self.high[item] = low + whole(rise / size);
            }
            if (high - low) * size > fall {
                self.low[item] = high - whole(fall / size);
            }
            if self.low[item] > self.high[item] {
                return None;
            }
        }
        Some(true)
    }
}

/// Rounds down a quotient that is not negative.
fn whole(quotient: f64) -> f64 {
    f64::from((quotient + COUNT_ROUNDING) as u32)
}

/// What holds of every plan within some ranges.
#[derive(Default)]
pub(super) struct Sure {
    /// The fewest flows in each slot, and the least blocking there.
    pub flows: Vec<f64>,
    pub blockers: Vec<f64>,
    /// For each limit, the least blocking, and the most that the counts may take.
    pub blocked: Vec<f64>,
    pub allowed: Vec<f64>,
    /// For each limit, the least that the counts take.
    taken: Vec<f64>,
    /// For each family and limit, the least that one more of the family takes.
    least: Vec<Vec<f64>>,
    /// For each slot: how many more of a family could use it, and the fewest flows of one.
    users: Vec<(f64, f64)>,
    /// The limits that one more of some item could break.
    binding: Vec<usize>,
}

pub(super) struct Rules {
    pub items: Items,
    pub ports: Ports,
    pub limits: Limits,
}

impl Rules {
    /// `None` if no plan is within the ranges.
    pub fn propagate(&self, ranges: &mut Ranges, sure: &mut Sure, work: &Work) -> Option<()> {
        loop {
            while self.keep_balances(ranges, work)? {}
            self.find_sure_flows(ranges, sure);
            self.find_least_taken(ranges, sure);
            work.spend(self.items.all.len() * (20 + self.limits.all.len() / 3));
            if !self.keep_limits(ranges, sure)? {
                return Some(());
            }
        }
    }

    fn keep_balances(&self, ranges: &mut Ranges, work: &Work) -> Option<bool> {
        work.spend(6 * self.items.all.len());
        let mut shrank = false;
        for family in &self.items.families {
            shrank |= ranges.keep_sum(family.items.clone().map(|item| (item, 1.0)), family.total, true)?;
        }
        for Balance { terms, is_exact } in &self.items.balances {
            shrank |= ranges.keep_sum(terms.iter().copied(), 0.0, *is_exact)?;
        }
        Some(shrank)
    }

    /// A family's missing counts must use a slot, as far as its other items cannot hold them.
    pub fn find_sure_flows(&self, ranges: &Ranges, sure: &mut Sure) {
        self.ports.fill(&ranges.low, &mut sure.flows);
        sure.users.resize(self.ports.slots.len(), (0.0, 0.0));
        for family in &self.items.families {
            let open = || family.items.clone().filter(|&item| ranges.width(item) > 0.0);
            let to_spare = open().map(|item| ranges.width(item)).sum::<f64>() - ranges.missing(family);
            for item in open() {
                for &(slot, flows) in &self.ports.flows[item] {
                    let (room, fewest) = sure.users[slot];
                    let fewest = if room == 0.0 || flows < fewest { flows } else { fewest };
                    sure.users[slot] = (room + ranges.width(item), fewest);
                }
            }
            for &(slot, _) in open().flat_map(|item| &self.ports.flows[item]) {
                let (room, fewest) = std::mem::take(&mut sure.users[slot]);
                if room > to_spare {
                    sure.flows[slot] += (room - to_spare) * fewest;
                }
            }
        }
        self.ports.blockers(&sure.flows, &mut sure.blockers);
    }

    fn find_least_taken(&self, ranges: &Ranges, sure: &mut Sure) {
        let Self { items, ports, limits } = self;
        let add = |sums: &mut [f64], times: f64, each: &[f64]| {
            sums.iter_mut().zip(each).for_each(|(sum, each)| *sum += times * each);
        };
        sure.taken.clear();
        sure.taken.resize(limits.all.len(), 0.0);
        sure.allowed.clear();
        sure.allowed.extend(limits.all.iter().map(|limit| limit.allowed));
        for (item, &count) in ranges.low.iter().enumerate().filter(|&(_, &count)| count > 0.0) {
            add(&mut sure.taken, count, &limits.taken_by[item]);
            for &(limit, allowed) in &limits.set_by[item] {
                sure.allowed[limit] = sure.allowed[limit].min(allowed);
            }
        }
        sure.blocked.clear();
        sure.blocked.extend(limits.all.iter().map(|limit| {
            let each_us = |&slot: &usize| ports.all[ports.slots[slot].1].queue_us * sure.blockers[slot];
            limit.slots.iter().map(each_us).sum::<f64>()
        }));
        add(&mut sure.allowed, -1.0, &sure.blocked);
        sure.least.resize(items.families.len(), Vec::new());
        for (family, least) in items.families.iter().zip(&mut sure.least) {
            let mut open = family.items.clone().filter(|&item| ranges.width(item) > 0.0);
            let Some(first) = open.next() else { continue };
            least.clone_from(&limits.taken_by[first]);
            for item in open {
                for (least, &taken) in least.iter_mut().zip(&limits.taken_by[item]) {
                    *least = if taken < *least { taken } else { *least };
                }
            }
            add(&mut sure.taken, ranges.missing(family), least);
        }
    }

    fn keep_limits(&self, ranges: &mut Ranges, sure: &mut Sure) -> Option<bool> {
        sure.binding.clear();
        for (index, limit) in self.limits.all.iter().enumerate() {
            if sure.taken[index] > sure.allowed[index] {
                return None;
            }
            if sure.allowed[index] < limit.reachable {
                sure.binding.push(index);
            }
        }
        let in_families = self.items.families.iter().zip(&sure.least);
        let in_families =
            in_families.flat_map(|(family, least)| family.items.clone().map(move |item| (item, Some(least))));
        let midhaul = (self.items.first_midhaul()..self.items.all.len()).map(|item| (item, None));
        let mut shrank = false;
        for (item, least) in in_families.chain(midhaul) {
            let mut width = ranges.width(item);
            if width == 0.0 {
                continue;
            }
            let takes = &self.limits.taken_by[item];
            let mut keep = |limit: usize, allowed: f64| {
                let extra = takes[limit] - least.map_or(0.0, |least| least[limit]);
                let slack = allowed - sure.taken[limit];
                if width * extra > slack {
                    width = if slack < 0.0 { 0.0 } else { whole(slack / extra) };
                }
            };
            sure.binding.iter().for_each(|&limit| keep(limit, sure.allowed[limit]));
            for &(limit, allowed) in &self.limits.set_by[item] {
                keep(limit, allowed - sure.blocked[limit]);
            }
            shrank |= width < ranges.width(item);
            ranges.high[item] = ranges.low[item] + width;
        }
        Some(shrank)
    }
}
