//! Writes the rows and columns of the layout LP.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::IndexVec;

use crate::network::{ArcId, ClusterId, PoolId};
use crate::scenario::{Direction, Section};
use crate::solver::cover::Bundle;
use crate::solver::lp::{Builder, Row, Var, Variable};
use crate::solver::model::{Class, Model};
use crate::solver::target::{Budget, Target};
use crate::solver::tree::counters::Counters;
use crate::solver::tree::interference::{Interference, mutual_us, onward_route, own_us};
use crate::solver::tree::latency_rows::{BackhaulLimit, add_wait};
use crate::solver::tuning::{COUNT_ROUNDING, SUM_ROUNDING};

use super::Midhaul;

/// The rows that balance one pool's CUs of one direction.
#[derive(Clone, Copy)]
pub(super) struct Balance {
    sent: Row,
    received: Row,
    pub hosted: Row,
}

/// The variables that count an arc's midhaul and backhaul, and its backhaul alone.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub all: Var,
    backhaul: Option<Var>,
}

pub(super) struct Assembly<'m> {
    model: &'m Model,
    pub lp: Builder,
    covers: IndexVec<ClusterId, Row>,
    pub open: IndexVec<PoolId, Row>,
    pub balances: IndexVec<PoolId, [Balance; 2]>,
    /// For each arc, the variables that send midhaul over it, and those that send backhaul.
    users: BTreeMap<ArcId, [Vec<Var>; 2]>,
    /// The most capacity that the open pools can leave unused.
    idle: f64,
    rus: f64,
}

impl<'m> Assembly<'m> {
    pub fn new(model: &'m Model, target: Target) -> Self {
        let mut lp = Builder::default();
        let rus = model.network.rus.len() as f64;
        let covers = model.clusters.iter().map(|_| lp.row(Variable::between(1.0, 1.0))).collect();
        let open: IndexVec<PoolId, Row> =
            model.room.iter().map(|_| lp.row(Variable::between(0.0, 1.0))).collect();
        if let Some(Budget { least, most }) = target.budget() {
            let costs = &model.costs;
            let cost = lp.row(Variable::between(costs.scaled(least), costs.scaled(most)));
            open.iter_enumerated()
                .for_each(|(pool, row)| lp.term(cost, row.sum, costs.scaled(costs.of(pool))));
        }
        let mut balance = || {
            // The sum of `sent` stands for CUs that a pool sends away only to take in others.
            let sent = lp.row(Variable::between(0.0, rus));
            let received = lp.row(Variable::default());
            lp.term(received, sent.sum, -1.0);
            Balance { sent, received, hosted: lp.row(Variable::between(0.0, rus)) }
        };
        let balances = model.room.iter().map(|_| [balance(), balance()]).collect();
        let idle = most_capacity(model, target) * (1.0 + SUM_ROUNDING) - model.total_load;
        Self { model, lp, covers, open, balances, users: BTreeMap::new(), idle, rus }
    }

    fn send(&mut self, variable: Var, section: Section, route: Vec<ArcId>) {
        for arc in route {
            self.users.entry(arc).or_default()[usize::from(section == Section::Backhaul)].push(variable);
        }
    }

    pub async fn add_midhauls(&mut self) -> Vec<Midhaul> {
        let model = self.model;
        let mut midhauls = Vec::new();
        for (cu, direction) in pools_and_directions(model) {
            let host = self.balances[cu][direction as usize];
            let Some((route, alone_us)) = onward_route(model, direction, Section::Backhaul, cu, cu) else {
                self.lp.variables[host.hosted.sum].high = 0.0;
                continue;
            };
            self.lp.variables[host.hosted.sum].cost = alone_us;
            self.send(host.hosted.sum, Section::Backhaul, route);
            for du in model.usable_pools().filter(|&du| du != cu && !model.choices_at[du].is_empty()) {
                if let Some((route, alone_us)) = onward_route(model, direction, Section::Midhaul, du, cu) {
                    let variable = self.lp.variable(Variable::between(0.0, self.rus).costing(alone_us));
                    self.lp.term(self.balances[du][direction as usize].sent, variable, 1.0);
                    self.lp.term(host.received, variable, 1.0);
                    self.send(variable, Section::Midhaul, route);
                    midhauls.push(Midhaul { variable, pools: [du, cu] });
                }
                model.work.spend(100);
                model.work.pause().await;
            }
        }
        midhauls
    }

    /// Any two flows on an arc wait at least the smallest burst for each other, and twice that if they
    /// share a priority. With `n` flows on `levels` priorities, at least `(n² / levels - n) / 2` pairs do.
    pub fn add_arcs(&mut self) -> Vec<Option<Counts>> {
        let model = self.model;
        let kinds = || model.groups.iter().flat_map(|group| group.cu_kinds());

        let most_gbps = 2.0 * self.rus * kinds().map(|kind| kind.gbps).fold(0.0, f64::max);
        let levels = [Section::Midhaul, Section::Backhaul].map(|section| {
            let ranks = model.groups.iter().map(|group| group.kind(section).class.rank);
            ranks.collect::<BTreeSet<_>>().len() as f64
        });
        let smallest_burst = self.smallest_burst();
        let mut counters = Counters::default();
        let mut flows_on = vec![None; model.arc_data.len()];
        for (arc, sections) in std::mem::take(&mut self.users) {
            let data = &model.arc_data[arc.index()];
            if data.queue_us == 0.0 && most_gbps <= data.most_gbps {
                continue;
            }
            let half_us = data.queue_us * smallest_burst / 2.0;
            let mut counts = Vec::new();
            for (users, levels) in sections.iter().zip(levels).filter(|(users, _)| !users.is_empty()) {
                let count = counters.sum_of(&mut self.lp, users, 2.0 * self.rus);
                self.lp.variables[count].curve += half_us / levels;
                self.lp.variables[count].cost += half_us * (1.0 / levels - 1.0);
                counts.push(count);
            }
            let total = counters.sum_of(&mut self.lp, &counts, 4.0 * self.rus);
            self.lp.variables[total].curve += half_us;
            let backhaul = counts.last().copied().filter(|_| !sections[1].is_empty());
            flows_on[arc.index()] = Some(Counts { all: total, backhaul });
        }
        flows_on
    }

    fn smallest_burst(&self) -> f64 {
        let kinds = self.model.groups.iter().flat_map(|group| group.cu_kinds());
        Class::smallest_burst(kinds.map(|kind| kind.class))
    }

    /// Only where all backhaul has one priority is it sure that each such flow waits for the others.
    pub fn add_backhaul_limits(&mut self, counted: &[Option<Counts>]) -> Vec<BackhaulLimit> {
        let (model, frames) = (self.model, self.smallest_burst());
        let ranks = |section| model.groups.iter().map(move |group| group.kind(section).class.rank);
        let Some(rank) = ranks(Section::Backhaul)
            .max()
            .filter(|&rank| ranks(Section::Backhaul).all(|other| other == rank))
        else {
            return Vec::new();
        };
        let midhaul_is_ahead = ranks(Section::Midhaul).all(|other| other >= rank);
        let mut backhaul_limits = Vec::new();
        for (pool, direction) in pools_and_directions(model) {
            let groups = (0..model.groups.len()).filter(|&group| model.groups[group].direction == direction);
            let streams: Vec<_> = groups.filter_map(|group| model.backhaul(group, pool)).collect();
            if streams.is_empty() || !streams.iter().all(|stream| stream.can_be_late()) {
                continue;
            }
            let terms = streams[0].arcs.iter().filter_map(|arc| {
                let counts = counted[arc.index()]?;
                let ahead = if midhaul_is_ahead { counts.all } else { counts.backhaul? };
                Some((ahead, frames * model.arc_data[arc.index()].queue_us))
            });
            let own_burst_us = terms.clone().map(|(_, each_us)| each_us).sum();
            let wait = add_wait(&mut self.lp, terms);
            backhaul_limits.push(BackhaulLimit { pool, direction, wait, own_burst_us, streams });
        }
        backhaul_limits
    }

    /// Adds a bundle's columns, and returns the CUs of each.
    pub fn add_columns<'f>(
        &mut self,
        pool: PoolId,
        bundle: Bundle,
        members: impl Iterator<Item = &'f Interference> + Clone,
    ) -> Vec<[f64; 2]> {
        let model = self.model;
        let sites: Vec<_> = bundle.choices(model, pool).map(|choice| model.site(choice)).collect();
        let pairs = (0..sites.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
        let fronthaul_us = sites.iter().map(|site| own_us(model, site)).sum::<f64>()
            + pairs.map(|(one, other)| mutual_us(model, sites[one], sites[other])).sum::<f64>();
        let sum = |each: &dyn Fn(&Interference) -> f64| members.clone().map(each).sum::<f64>();
        let own = sum(&|member| model.network.clusters[member.choice.cluster].rus.len() as f64);
        let spare = model.room[pool] - sum(&|member| model.clusters[member.choice.cluster].du_load);
        let corners = corners(own, self.rus, self.cu_range(spare));
        for cus in &corners {
            let (sent, received) =
                (cus.map(|count| (own - count).max(0.0)), cus.map(|count| (count - own).max(0.0)));
            let entering = own + received[0] + received[1];
            let blocking = |member: &Interference, way: usize| {
                if cus[way] > 0.0 { member.backhaul_blocking_us[way] } else { 0.0 }
            };
            let met_us = sum(&|member| {
                member.entry_per_flow_us * entering
                    + member.entry_blocking_us
                    + blocking(member, 0)
                    + blocking(member, 1)
            });
            let column = self.lp.variable(Variable::between(0.0, 1.0).costing(fronthaul_us + met_us));
            self.lp.term(self.open[pool], column, 1.0);
            members.clone().for_each(|member| self.lp.term(self.covers[member.choice.cluster], column, 1.0));
            for (way, balance) in self.balances[pool].into_iter().enumerate() {
                self.lp.term(balance.sent, column, -sent[way]);
                self.lp.term(balance.received, column, -received[way]);
                self.lp.term(balance.hosted, column, cus[way]);
            }
            model.work.spend(100);
        }
        corners
    }

    /// The fewest and most CUs of a pool with `spare` capacity beside its DUs.
    fn cu_range(&self, spare: f64) -> (f64, f64) {
        let loads = || self.model.groups.iter().map(|group| group.cu_load.max(f64::MIN_POSITIVE));
        let fewest = ((spare - self.idle) / loads().fold(0.0, f64::max) - COUNT_ROUNDING).ceil();
        let most = (spare / loads().fold(f64::MAX, f64::min) + COUNT_ROUNDING).floor();
        (fewest.max(0.0), most.clamp(0.0, 2.0 * self.rus))
    }
}

/// The most capacity that the target's budget buys: that of the largest pools, as many as it could
/// pay for.
fn most_capacity(model: &Model, target: Target) -> f64 {
    let mut rooms: Vec<f64> = model.usable_pools().map(|pool| model.room[pool]).collect();
    rooms.sort_by(|a, b| b.total_cmp(a));
    rooms.iter().take(target.budget().map_or(usize::MAX, |budget| model.costs.most_pools(budget.most))).sum()
}

fn pools_and_directions(model: &Model) -> impl Iterator<Item = (PoolId, Direction)> {
    model.usable_pools().flat_map(|pool| Direction::ALL.map(|direction| (pool, direction)))
}

/// The corners of the regions into which a pool's `own` demands cut its possible numbers of uplink
/// and downlink CUs. A column's cost is concave within each region, so a blend of corners never costs
/// more than the point that it stands for.
fn corners(own: f64, rus: f64, (fewest, most): (f64, f64)) -> Vec<[f64; 2]> {
    let mut corners = Vec::new();
    for one in [0.0, own, rus] {
        for other in [0.0, own, rus, fewest - one, most - one] {
            if (0.0..=rus).contains(&other) && (fewest..=most).contains(&(one + other)) {
                for corner in [[one, other], [other, one]] {
                    if !corners.contains(&corner) {
                        corners.push(corner);
                    }
                }
            }
        }
    }
    corners
}
