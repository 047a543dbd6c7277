//! What one failure does to a plan. Only the flows that it moves, and those that they meet, are
//! worked out again, so a failure costs little however large the network is.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};

use super::latency::update_queueing;
use super::placement::flow_kinds;
use super::state::{self, PoolUse};
use super::{Flow, Placement, Units, Violation};
use crate::network::{ArcId, Network, Outage, PoolId, RuId};

/// A plan, indexed by what could fail under it.
pub(crate) struct Exposure<'a> {
    network: &'a Network,
    placement: &'a Placement,
    /// Its flows with nothing failed, by RU.
    flows: &'a [Flow],
    /// Positions in `flows`.
    flows_on: IndexVec<ArcId, Vec<usize>>,
    rus_at: IndexVec<PoolId, Vec<RuId>>,
}

/// A plan after one failure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Aftermath {
    /// The RUs that no plan could help.
    pub cut_off: Vec<RuId>,
    /// The unprotected RUs that the failure touches.
    pub dropped: Vec<RuId>,
    /// The RUs with a unit that moves to its standby, and where their units then run.
    pub moved: BTreeMap<RuId, Units>,
    /// The rules that the failure breaks.
    pub violations: Vec<Violation>,
    /// The flows whose route or latency may have changed, as they are now.
    pub changed: Vec<Flow>,
    /// The RUs that no longer run: cut off, dropped, or with nowhere to go.
    pub gone: BTreeSet<RuId>,
    /// Positions among the plan's flows of those that are changed or gone.
    outdated: BTreeSet<usize>,
}

impl<'a> Exposure<'a> {
    /// `flows` are the checker's for this placement.
    pub fn new(network: &'a Network, placement: &'a Placement, flows: &'a [Flow]) -> Self {
        let mut flows_on = index_vec![Vec::new(); network.arcs.len()];
        for (index, flow) in flows.iter().enumerate() {
            flow.hops.iter().for_each(|hop| flows_on[hop.arc].push(index));
        }
        let mut rus_at: IndexVec<PoolId, Vec<RuId>> = index_vec![Vec::new(); network.pools.len()];
        for (ru, hosts) in placement.0.iter_enumerated() {
            hosts.working().pools().into_iter().for_each(|pool| rus_at[pool].push(ru));
        }
        Self { network, placement, flows, flows_on, rus_at }
    }

    pub fn after(&self, outage: &Outage) -> Aftermath {
        let (network, harmed) = (self.network, outage.harmed_arcs(self.network));
        let losses = outage.losses(network);
        let on_harmed: BTreeSet<usize> =
            harmed.iter().flat_map(|&arc| &self.flows_on[arc]).copied().collect();
        let touched: BTreeSet<RuId> = (on_harmed.iter().map(|&flow| self.flows[flow].ru))
            .chain(losses.down.iter().flat_map(|&pool| &self.rus_at[pool]).chain(&losses.cut_off).copied())
            .collect();
        let mut after = Aftermath { cut_off: losses.cut_off.clone(), ..Aftermath::default() };
        for ru in touched {
            let own = self.flows.partition_point(|flow| flow.ru < ru)
                ..self.flows.partition_point(|flow| flow.ru <= ru);
            let Some(units) = self.move_units(outage, ru, &mut after) else {
                after.gone.insert(ru);
                after.outdated.extend(own);
                continue;
            };
            for (direction, section) in flow_kinds() {
                let leg = units.leg(network, ru, section, direction);
                let before = own
                    .clone()
                    .find(|&at| (self.flows[at].direction, self.flows[at].section) == (direction, section));
                let has_same_ends = leg == self.placement.leg(network, ru, section, direction);
                if has_same_ends && before.is_none_or(|at| !on_harmed.contains(&at)) {
                    continue;
                }
                after.outdated.extend(before);
                let kept = before
                    .map(|at| self.flows[at].route())
                    .filter(|route| has_same_ends && outage.spares(route));
                match kept.or_else(|| network.route_after(outage, leg)) {
                    Some(route) if route.is_empty() => {}
                    Some(route) => after.changed.push(Flow::alone(network, ru, section, direction, &route)),
                    None => after.violations.push(Violation::NoRoute { ru, section, direction, leg }),
                }
            }
        }
        self.check_pools(&mut after);
        self.check_flows(outage, &mut after);
        after
    }

    /// Where the units of an RU that the outage touches now run, if it still runs.
    fn move_units(&self, outage: &Outage, ru: RuId, after: &mut Aftermath) -> Option<Units> {
        let (losses, hosts) = (outage.losses(self.network), self.placement.0[ru]);
        if losses.cut_off.binary_search(&ru).is_ok() {
            return None;
        }
        if !self.network.is_protected(ru) {
            after.dropped.push(ru);
            return None;
        }
        let is_down = |pool: &PoolId| losses.down.binary_search(pool).is_ok();
        let (working, standby) = (hosts.working().pools(), hosts.standby.unwrap_or(hosts.working()).pools());
        let pools = [0, 1, 2].map(|unit| if is_down(&working[unit]) { standby[unit] } else { working[unit] });
        if let Some(unit) = pools.iter().position(is_down) {
            after.violations.push(Violation::Stranded { ru, pool: working[unit] });
            return None;
        }
        let units = Units { du: pools[0], cu: [pools[1], pools[2]] };
        if pools != working {
            after.moved.insert(ru, units);
        }
        Some(units)
    }

    fn check_pools(&self, after: &mut Aftermath) {
        let hosts: BTreeSet<PoolId> = after.moved.values().flat_map(|units| units.pools()).collect();
        if hosts.is_empty() {
            return;
        }
        let rus: BTreeSet<RuId> =
            hosts.iter().flat_map(|&pool| &self.rus_at[pool]).chain(after.moved.keys()).copied().collect();
        let used = state::pool_use(self.network, self.running(after, rus.into_iter()));
        after.violations.extend(
            hosts.into_iter().filter_map(|pool| state::pool_overload(self.network, pool, used[pool].load)),
        );
    }

    /// Those of `rus` that still run, each with its units' pools.
    fn running(
        &self,
        after: &Aftermath,
        rus: impl Iterator<Item = RuId>,
    ) -> impl Iterator<Item = (RuId, Units)> {
        let units = |ru: RuId| after.moved.get(&ru).copied().unwrap_or(self.placement.0[ru].working());
        rus.filter(|ru| !after.gone.contains(ru)).map(move |ru| (ru, units(ru)))
    }

    /// Works out the queues of every arc that gained or lost a flow.
    fn check_flows(&self, outage: &Outage, after: &mut Aftermath) {
        let network = self.network;
        let moved = after.outdated.iter().map(|&at| &self.flows[at]).chain(&after.changed);
        let mut carried: BTreeMap<ArcId, f64> =
            moved.flat_map(|flow| &flow.hops).map(|hop| (hop.arc, 0.0)).collect();
        if network.is_guaranteed() {
            self.add_arcs_downstream(&mut carried);
        }
        let met = self.kept_flows_on(carried.keys().copied(), after);
        after.changed.extend(met.iter().map(|&at| self.flows[at].clone()));
        after.outdated.extend(met);
        let changed = after.changed.len();
        if network.is_guaranteed() {
            let arcs: BTreeSet<ArcId> = after.changed.iter().flat_map(Flow::route).collect();
            let unchanged = self.kept_flows_on(arcs.into_iter(), after);
            after.changed.extend(unchanged.iter().map(|&at| self.flows[at].clone()));
        }
        let running = |arc| outage.arc(network, arc);
        update_queueing(network, &mut after.changed, running, |arc| carried.contains_key(&arc));
        after.changed.truncate(changed);
        for flow in &after.changed {
            for hop in &flow.hops {
                carried.entry(hop.arc).and_modify(|gbps| *gbps += flow.traffic.gbps);
            }
        }
        let overloads = carried
            .into_iter()
            .filter_map(|(arc, gbps)| state::arc_overload(arc, gbps, outage.arc(network, arc).gbps));
        after.violations.extend(overloads.chain(after.changed.iter().filter_map(state::lateness)));
    }

    /// The positions of the flows on these arcs that are not outdated.
    fn kept_flows_on(&self, arcs: impl Iterator<Item = ArcId>, after: &Aftermath) -> Vec<usize> {
        let mut kept: Vec<usize> = arcs.flat_map(|arc| &self.flows_on[arc]).copied().collect();
        kept.sort_unstable();
        kept.dedup();
        kept.retain(|at| !after.outdated.contains(at));
        kept
    }

    /// Under the guarantee a flow's waits bunch its frames, and so bear on every queue that it comes to later.
    fn add_arcs_downstream(&self, carried: &mut BTreeMap<ArcId, f64>) {
        let mut open: Vec<ArcId> = carried.keys().copied().collect();
        while let Some(arc) = open.pop() {
            for &flow in &self.flows_on[arc] {
                let next = self.flows[flow].hops.iter().skip_while(|hop| hop.arc != arc).nth(1);
                open.extend(next.map(|hop| hop.arc).filter(|&next| carried.insert(next, 0.0).is_none()));
            }
        }
    }

    /// Every flow after the failure, in the checker's order.
    pub fn flows(&self, after: &Aftermath) -> Vec<Flow> {
        let kept = (0..self.flows.len()).filter(|at| !after.outdated.contains(at)).map(|at| &self.flows[at]);
        let mut flows: Vec<Flow> = kept.chain(&after.changed).cloned().collect();
        flows.sort_by_key(|flow| (flow.ru, flow.direction, flow.section));
        flows
    }

    /// What runs in each pool after the failure.
    pub fn pool_use(&self, after: &Aftermath) -> IndexVec<PoolId, PoolUse> {
        state::pool_use(self.network, self.running(after, self.network.rus.indices()))
    }
}
