//! Planning again after a failure. In order, it wants RUs served, no extra cost, and few moves.
//! Unless costs differ, the cost is the pool count.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{Aftermath, reaches, without_rus};
use crate::network::{Failure, Network, Outage, RuId};
use crate::plan::{Evaluation, Flow, Hosts, Placement, PlanRow, Status, Units, Violation, is_cheaper};
use crate::scenario::{Direction, Scenario, Section};
use crate::solver::{Goal, Solver};
use crate::words::cost;

/// One of an RU's three places in a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Unit {
    Du,
    CuUp,
    CuDown,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Move {
    pub ru: String,
    pub unit: Unit,
    pub from: String,
    pub to: String,
}

impl Move {
    pub(super) fn all(network: &Network, ru: RuId, was: Units, now: Units) -> impl Iterator<Item = Self> {
        let places =
            [Unit::Du, Unit::CuUp, Unit::CuDown].into_iter().zip(was.pools().into_iter().zip(now.pools()));
        places.filter(|(_, (from, to))| from != to).map(move |(unit, (from, to))| {
            let [from, to] = [from, to].map(|pool| network.pool_name(pool).to_owned());
            Self { ru: network.ru_name(ru).to_owned(), unit, from, to }
        })
    }

    /// The flows that end at the unit lose their chosen routes.
    pub(super) fn apply_to(&self, row: &mut PlanRow) {
        if row.ru == self.ru {
            [&mut row.du, &mut row.cu_up, &mut row.cu_down][self.unit as usize].clone_from(&self.to);
            row.routes.retain(|route| match self.unit {
                Unit::Du => route.section == Section::Backhaul,
                cu => {
                    route.section == Section::Fronthaul
                        || (route.direction == Direction::Up) != (cu == Unit::CuUp)
                }
            });
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Replan {
    pub pools: usize,
    /// Pools in use beyond the old plan's count.
    pub extra_pools: usize,
    /// These two only where costs differ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extra_cost: Option<f64>,
    /// False where time ran out first: a plan might serve more RUs, or cost less.
    pub proved: bool,
    /// The pools that the old plan did not use.
    pub opened: Vec<String>,
    pub moved: Vec<Move>,
    /// The RUs that still have routes, but fit no plan beside those that are served.
    pub unserved: Vec<String>,
    /// The clusters whose pin was lifted, because they can no longer reach its pool.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unpinned: Vec<String>,
    /// Only where there is a choice of routes, which the moves alone do not tell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub placement: Option<Vec<PlanRow>>,
}

/// A plan's cost and its rows.
type Priced = (f64, Vec<PlanRow>);

/// What a search came to. `settled` is false where it ran out of time.
struct Found {
    plan: Option<Priced>,
    settled: bool,
}

struct Planner<'a> {
    /// The old plan with nothing failed.
    before: &'a Evaluation,
    after: &'a Aftermath,
    /// What is left of the scenario, less the pins that cannot be kept.
    scenario: Scenario,
    old_rows: Vec<PlanRow>,
    limit: Duration,
    started: Instant,
    go_on: &'a dyn Fn() -> bool,
}

impl Replan {
    /// The extra cost where costs differ, and otherwise the extra pools.
    pub fn extra(&self) -> f64 {
        self.extra_cost.unwrap_or(self.extra_pools as f64)
    }

    /// The old plan, where all the RUs that are left can stay. `in_use` has one for each pool.
    pub(super) fn as_it_is(network: &Network, in_use: &[bool]) -> Self {
        let pools = || network.pools.iter().zip(in_use).filter(|(_, in_use)| **in_use);
        Self {
            pools: pools().count(),
            extra_pools: 0,
            cost: network.costs_differ.then(|| cost(pools().map(|(pool, _)| pool.cost).sum())),
            extra_cost: network.costs_differ.then_some(0.0),
            proved: true,
            opened: Vec::new(),
            moved: Vec::new(),
            unserved: Vec::new(),
            unpinned: Vec::new(),
            placement: None,
        }
    }

    pub(super) fn find(
        before: &Evaluation,
        after: &Aftermath,
        cut_off: &BTreeSet<RuId>,
        limit: Duration,
        go_on: &dyn Fn() -> bool,
    ) -> Result<Self, String> {
        let network = &after.network;
        let unpinned = hopeless_pins(after, cut_off);
        let mut scenario = after.scenario.clone();
        scenario.pins.retain(|cluster, _| !unpinned.contains(cluster));
        let old_rows = after.placement.to_rows(network);
        let planner = Planner { before, after, scenario, old_rows, limit, started: Instant::now(), go_on };

        let mut left_out = cut_off.clone();
        let mut found = planner.cheapest(&left_out, None)?;
        if found.plan.is_none() {
            let (most, settled) = planner.serve_most(&mut left_out)?;
            found = planner.cheapest(&left_out, Some(most))?;
            found.settled &= settled;
        }
        let (_, rows) = found.plan.ok_or("the RUs that the failure left alone have no plan")?;
        let unserved = left_out.difference(cut_off).map(|&ru| network.ru_name(ru).to_owned()).collect();

        let old = planner.old_placement(&left_out)?;
        let new = Placement::from_rows(&old.network, &rows).map_err(|faults| faults.join("\n"))?;
        let new = planner.undo_needless_moves(&old, new);
        let evaluation = Evaluation::new(&old.network, &new);
        let opened = (network.pools.indices())
            .filter(|&pool| evaluation.pool_use[pool].in_use() && !before.pool_use[pool].in_use());
        Ok(Self {
            pools: evaluation.pools,
            extra_pools: evaluation.pools.saturating_sub(before.pools),
            cost: network.costs_differ.then(|| cost(evaluation.cost)),
            extra_cost: network.costs_differ.then(|| cost(planner.extra(evaluation.cost))),
            proved: found.settled,
            opened: opened.map(|pool| network.pool_name(pool).to_owned()).collect(),
            moved: moves(&old, &new),
            unserved,
            unpinned,
            placement: (network.route_choices > 1).then(|| new.to_rows(&old.network)),
        })
    }
}

impl Planner<'_> {
    /// What this cost adds to the old plan's; 0 if nothing.
    fn extra(&self, cost: f64) -> f64 {
        let before = self.before.cost;
        if is_cheaper(before, cost) { cost - before } else { 0.0 }
    }

    fn without(&self, left_out: &BTreeSet<RuId>) -> Scenario {
        without_rus(&self.scenario, &left_out.iter().map(|&ru| self.after.network.ru_name(ru)).collect())
    }

    fn old_placement(&self, left_out: &BTreeSet<RuId>) -> Result<Aftermath, String> {
        let kept = (self.old_rows.iter().enumerate()).filter(|(ru, _)| !left_out.contains(&RuId::new(*ru)));
        Aftermath::new(self.without(left_out), &kept.map(|(_, row)| row.clone()).collect::<Vec<_>>())
    }

    /// Searches for `share` of the time that is left, or until a plan costs nothing extra.
    fn search(
        &self,
        scenario: &Scenario,
        goal: Goal,
        start: &[PlanRow],
        share: f64,
    ) -> Result<Found, String> {
        let network = Network::new(scenario).map_err(|faults| faults.to_string())?;
        let mut solver = Solver::new(Rc::new(network), goal, start);
        let enough =
            |solver: &Solver| solver.best().is_some_and(|(_, evaluation)| self.extra(evaluation.cost) == 0.0);
        let limit = self.limit.saturating_sub(self.started.elapsed()).mul_f64(share);
        solver
            .run(limit, |solver, _| !enough(solver) && !solver.summary().cost_is_proved() && (self.go_on)());
        let plan = solver.plan();
        Ok(Found {
            settled: enough(&solver) || plan.status == Status::Infeasible || plan.cost_is_proved(),
            plan: plan.cost.zip(plan.placement),
        })
    }

    /// Tries the old placement, then one that keeps the DUs whose fronthaul is unhurt, then any. A
    /// later try wins only with less extra cost. `known` is a plan for the same RUs.
    fn cheapest(&self, left_out: &BTreeSet<RuId>, known: Option<Priced>) -> Result<Found, String> {
        const LEAST_COST: Goal = Goal::Gap(1.0);
        let old = self.old_placement(left_out)?;
        if old.evaluation.is_valid() {
            let plan = Some((old.evaluation.cost, old.placement.to_rows(&old.network)));
            return Ok(Found { plan, settled: true });
        }
        let by_extra = |a: &Priced, b: &Priced| self.extra(a.0).total_cmp(&self.extra(b.0));
        let hurt = hurt_rus(&old, &[Section::Fronthaul]);
        let mut pinned = old.scenario.clone();
        for cluster in old.network.clusters.iter().filter(|it| it.rus.iter().all(|ru| !hurt.contains(ru))) {
            let pool = old.network.pool_name(old.placement.0[cluster.rus[0]].du);
            pinned.pins.insert(cluster.name.clone(), pool.to_owned());
        }
        let near = self.search(&pinned, LEAST_COST, &self.old_rows, 0.2)?.plan;
        let best = near.into_iter().chain(known).min_by(by_extra);
        if best.as_ref().is_some_and(|plan| self.extra(plan.0) == 0.0) {
            return Ok(Found { plan: best, settled: true });
        }
        let start = best.as_ref().map_or(&self.old_rows, |(_, rows)| rows);
        let free = self.search(&old.scenario, LEAST_COST, start, 0.6)?;
        Ok(Found { plan: best.into_iter().chain(free.plan).min_by(by_extra), settled: free.settled })
    }

    /// Where not all fit: keeps the unhurt RUs, and takes the others back while there is a plan, a
    /// cluster at a time and then singly. Adds the rest to `left_out`. False if any search ran out of time.
    fn serve_most(&self, left_out: &mut BTreeSet<RuId>) -> Result<(Priced, bool), String> {
        let hurt = &hurt_rus(self.after, &Section::ALL) - left_out;
        left_out.extend(&hurt);
        let kept = self.old_placement(left_out)?;
        let (mut best, mut settled) = ((kept.evaluation.cost, kept.placement.to_rows(&kept.network)), true);
        let mut groups: std::collections::VecDeque<Vec<RuId>> = (self.after.network.clusters.iter())
            .map(|cluster| cluster.rus.iter().copied().filter(|ru| hurt.contains(ru)).collect())
            .filter(|group: &Vec<RuId>| !group.is_empty())
            .collect();
        while let Some(group) = groups.pop_front() {
            let fewer = left_out.iter().copied().filter(|ru| !group.contains(ru)).collect();
            let share = 1.0 / (groups.len() + 2) as f64;
            let found = self.search(&self.without(&fewer), Goal::AnyPlan, &best.1, share)?;
            match found.plan {
                Some(plan) => (best, *left_out) = (plan, fewer),
                None if group.len() > 1 => groups.extend(group.into_iter().map(|ru| vec![ru])),
                None => settled &= found.settled,
            }
        }
        Ok((best, settled))
    }

    /// Puts back whatever can go back with no rule broken and no extra cost.
    fn undo_needless_moves(&self, old: &Aftermath, mut new: Placement) -> Placement {
        let network = &old.network;
        let budget = Evaluation::new(network, &new).cost.max(self.before.cost);
        let put_back = |new: &mut Placement, rus: &[RuId], mend: &dyn Fn(&mut Hosts, Hosts)| {
            let mut tried = new.clone();
            rus.iter().for_each(|&ru| mend(&mut tried.0[ru], old.placement.0[ru]));
            let better = tried != *new && self.started.elapsed() < self.limit && {
                let evaluation = Evaluation::new(network, &tried);
                evaluation.is_valid() && !is_cheaper(budget, evaluation.cost)
            };
            if better {
                *new = tried;
            }
        };
        loop {
            let before = new.clone();
            for cluster in &network.clusters {
                put_back(&mut new, &cluster.rus, &|hosts, old| *hosts = old);
                put_back(&mut new, &cluster.rus, &|hosts, old| hosts.du = old.du);
            }
            for ru in network.rus.indices() {
                put_back(&mut new, &[ru], &|hosts, old| hosts.cu[0] = old.cu[0]);
                put_back(&mut new, &[ru], &|hosts, old| hosts.cu[1] = old.cu[1]);
            }
            if new == before {
                return new;
            }
        }
    }
}

/// The clusters whose standby has taken over from their pin's pool, or whose pool is now of no use to
/// some RU of theirs that is not cut off.
fn hopeless_pins(after: &Aftermath, cut_off: &BTreeSet<RuId>) -> Vec<String> {
    let (network, nothing_more) = (&after.network, Outage::new(Failure::Risk(String::new()), Vec::new()));
    let mut hosts = None;
    let hopeless = network.clusters.iter().filter(|cluster| {
        let Some(pin) = cluster.pin else { return false };
        let usable =
            hosts.get_or_insert_with(|| super::possible_du_hosts(network, &nothing_more)).contains(&pin);
        (cluster.rus.iter().filter(|ru| !cut_off.contains(ru))).any(|&ru| {
            !usable
                || after.placement.0[ru].du != pin
                || !reaches(network, &nothing_more, network.rus[ru].node, pin)
        })
    });
    hopeless.map(|cluster| cluster.name.clone()).collect()
}

/// The RUs with a part in some broken rule, where rules on flows count only in these sections.
fn hurt_rus(state: &Aftermath, sections: &[Section]) -> BTreeSet<RuId> {
    let mut hurt = BTreeSet::new();
    for violation in &state.evaluation.violations {
        match *violation {
            Violation::NoRoute { ru, section, .. } | Violation::Late { ru, section, .. } => {
                hurt.extend(sections.contains(&section).then_some(ru));
            }
            Violation::Standby { ru, .. } | Violation::Stranded { ru, .. } => _ = hurt.insert(ru),
            Violation::ArcOverload { arc, .. } => {
                let crosses = |flow: &&Flow| flow.hops.iter().any(|hop| hop.arc == arc);
                let flows = state.evaluation.flows.iter().filter(|flow| sections.contains(&flow.section));
                hurt.extend(flows.filter(crosses).map(|flow| flow.ru));
            }
            Violation::SplitCluster(cluster) | Violation::BrokenPin { cluster, .. } => {
                hurt.extend(&state.network.clusters[cluster].rus);
            }
            Violation::ForbiddenPool(pool) | Violation::PoolOverload { pool, .. } => {
                let uses = |hosts: Hosts| hosts.du == pool || hosts.cu.contains(&pool);
                hurt.extend(state.network.rus.indices().filter(|&ru| uses(state.placement.0[ru])));
            }
        }
    }
    hurt
}

fn moves(old: &Aftermath, new: &Placement) -> Vec<Move> {
    let of = |ru: RuId| Move::all(&old.network, ru, old.placement.0[ru].working(), new.0[ru].working());
    old.network.rus.indices().flat_map(of).collect()
}
