//! What the loss of each link, duct, switch or pool does to a plan, and what it takes to recover.

mod element;
mod replan;
#[cfg(test)]
mod tests;
mod words;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::network::{self, Leg, Network, NodeId, Outage, PoolId, RuId};
use crate::plan::{Evaluation, Exposure, Placement, PlanRow, Violation};
use crate::scenario::{Direction, Scenario};
pub(crate) use element::{Element, ElementKind};
use replan::{Move, Replan};
pub(crate) use words::{extra_title, summary};

/// How long planning again may take for one failure, unless the user sets another limit.
pub(crate) const REPLAN_LIMIT: Duration = Duration::from_secs(5);

/// How bad a failure is, mildest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Harm {
    None,
    /// Moving DUs or CUs mends it, with no more pools or, where costs differ, at no more cost.
    Moves,
    /// The placement breaks a rule, and no other was looked for.
    Breaks,
    ExtraPools,
    /// Takes the place of `ExtraPools` where costs differ.
    ExtraCost,
    LosesRus,
}

impl Harm {
    pub const ALL: [Self; 6] =
        [Self::None, Self::Moves, Self::Breaks, Self::ExtraPools, Self::ExtraCost, Self::LosesRus];

    pub fn name(self) -> &'static str {
        ["holds", "needs moves", "breaks rules", "needs more pools", "costs more", "loses RUs"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Failure {
    #[serde(flatten)]
    pub element: Element,
    /// The plan, with its standbys, keeps every rule on what is left, and serves every RU.
    pub holds: bool,
    pub harm: Harm,
    /// The rules that the same placement breaks.
    pub broken: Vec<String>,
    /// The RUs that no placement can serve, for want of a route to a pool and on to a DC.
    pub cut_off: Vec<String>,
    /// The unprotected RUs that drop out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dropped: Vec<String>,
    /// The units that go to their standbys.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub to_standby: Vec<Move>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub replan: Option<Replan>,
}

/// A network after one failure, with the placement that it had before.
struct Aftermath {
    scenario: Scenario,
    network: Network,
    placement: Placement,
    evaluation: Evaluation,
}

impl Aftermath {
    fn new(scenario: Scenario, rows: &[PlanRow]) -> Result<Self, String> {
        let network = Network::new(&scenario).map_err(|faults| faults.to_string())?;
        let placement = Placement::from_rows(&network, rows).map_err(|faults| faults.join("\n"))?;
        let evaluation = Evaluation::new(&network, &placement);
        Ok(Self { scenario, network, placement, evaluation })
    }
}

fn reaches(network: &Network, outage: &Outage, node: NodeId, pool: PoolId) -> bool {
    network.route_after(outage, Leg::between(node, network.pools[pool].node, Direction::Up)).is_some()
}

/// The pools with a route to a DC, or to a pool that has one and so could run their CUs.
fn possible_du_hosts(network: &Network, outage: &Outage) -> Vec<PoolId> {
    let (mut hosts, others): (Vec<PoolId>, Vec<PoolId>) = (network.pools.indices())
        .filter(|&pool| !network.pools[pool].forbidden && outage.failure != network::Failure::Pool(pool))
        .partition(|&pool| {
            network.route_after(outage, Leg::backhaul(network.pools[pool].node, Direction::Up)).is_some()
        });
    let through_another: Vec<PoolId> = (others.into_iter())
        .filter(|&pool| hosts.iter().any(|&host| reaches(network, outage, network.pools[host].node, pool)))
        .collect();
    hosts.extend(through_another);
    hosts
}

/// Those of `suspects` that no placement can serve.
fn cut_off(network: &Network, outage: &Outage, mut suspects: BTreeSet<RuId>) -> BTreeSet<RuId> {
    let hosts = LazyCell::new(|| possible_du_hosts(network, outage));
    suspects.retain(|&ru| {
        let node = network.rus[ru].node;
        network.nodes[node].arcs.iter().all(|&arc| outage.cuts(arc))
            || !hosts.iter().any(|&pool| reaches(network, outage, node, pool))
    });
    suspects
}

impl Failure {
    /// Whether the plan holds after each failure. Where it only loses RUs, `replan` says what is left.
    pub fn check_all(
        scenario: &Scenario,
        network: &Network,
        placement: &Placement,
    ) -> Result<Vec<Self>, String> {
        let before = Evaluation::new(network, placement);
        let exposure = Exposure::new(network, placement, &before.flows);
        let names = |rus: &mut dyn Iterator<Item = &RuId>| {
            rus.map(|&ru| network.ru_name(ru).to_owned()).collect::<Vec<_>>()
        };
        let check = |element: Element| {
            let outage = element.outage(scenario, network);
            let after = exposure.after(&outage);
            let unrouted = after.violations.iter().filter_map(|rule| match *rule {
                Violation::NoRoute { ru, .. } | Violation::Stranded { ru, .. } => Some(ru),
                _ => None,
            });
            let cut_off = cut_off(network, &outage, unrouted.chain(after.cut_off.iter().copied()).collect());
            // With nothing to survive, no cluster is less protected than another.
            let dropped = if network.outages.is_empty() { &[][..] } else { &after.dropped };
            let moves = after
                .moved
                .iter()
                .flat_map(|(&ru, &now)| Move::all(network, ru, placement.0[ru].working(), now));
            let mut failure = Self {
                element,
                holds: false,
                harm: Harm::None,
                broken: after
                    .violations
                    .iter()
                    .map(|rule| rule.describe_in(network, Some(&outage)))
                    .collect(),
                cut_off: names(&mut cut_off.iter()),
                dropped: names(&mut dropped.iter()),
                to_standby: moves.collect(),
                replan: None,
            };
            // Only what changes was checked, and only for the RUs that the model keeps. That is rarely too little.
            if !before.violations.is_empty()
                || after.gone.iter().any(|ru| {
                    !cut_off.contains(ru)
                        && !dropped.contains(ru)
                        && (after.cut_off.contains(ru) || after.dropped.contains(ru))
                })
            {
                let (left, rows) = failure.what_is_left(scenario, &placement.to_rows(network));
                let left = Aftermath::new(left, &rows)?;
                failure.broken = left.evaluation.broken_rules(&left.network).collect();
            }
            let (keeps_rules, loses_rus) = (failure.broken.is_empty(), failure.lost().next().is_some());
            failure.holds = keeps_rules && !loses_rus;
            failure.harm = [[Harm::Breaks, Harm::None], [Harm::LosesRus; 2]][usize::from(loses_rus)]
                [usize::from(keeps_rules)];
            failure.replan = (keeps_rules && loses_rus).then(|| {
                Replan::as_it_is(
                    network,
                    &exposure.pool_use(&after).raw.iter().map(|used| used.in_use()).collect::<Vec<_>>(),
                )
            });
            let lose =
                |ru: &RuId| format!("RU `{}` has no route to a pool that can serve it", network.ru_name(*ru));
            failure.broken.extend(after.cut_off.iter().filter(|ru| cut_off.contains(ru)).map(lose));
            Ok(failure)
        };
        Element::all(scenario, network, &before).into_iter().map(check).collect()
    }

    pub fn needs_a_new_plan(&self) -> bool {
        !self.holds && self.replan.is_none()
    }

    /// Plans again for `limit` at most, or until `go_on` says no. `rows` are the plan before the failure.
    pub fn replanned(
        &self,
        scenario: &Scenario,
        rows: &[PlanRow],
        limit: Duration,
        go_on: &dyn Fn() -> bool,
    ) -> Result<Self, String> {
        let before = Aftermath::new(scenario.clone(), rows)?.evaluation;
        let after = Aftermath::new(self.element.removed_from(scenario), &self.rows_after(scenario, rows))?;
        let lost = self.lost().filter_map(|ru| after.network.ru_named(ru)).collect();
        let replan = Replan::find(&before, &after, &lost, limit, go_on)?;
        let harm = match &replan {
            _ if !lost.is_empty() || !replan.unserved.is_empty() => Harm::LosesRus,
            _ if replan.extra() == 0.0 => Harm::Moves,
            _ if after.network.costs_differ => Harm::ExtraCost,
            _ => Harm::ExtraPools,
        };
        Ok(Self { harm, replan: Some(replan), ..self.clone() })
    }

    /// The RUs that go without service: those cut off or dropped, then those that the new plan has no room for.
    pub fn lost(&self) -> impl Iterator<Item = &String> {
        self.cut_off.iter().chain(&self.dropped).chain(self.replan.iter().flat_map(|replan| &replan.unserved))
    }

    /// The plan once its standbys have taken over, with the chosen routes that are still whole.
    fn rows_after(&self, scenario: &Scenario, rows: &[PlanRow]) -> Vec<PlanRow> {
        let cut: Vec<_> = scenario.links.iter().filter(|link| self.element.cuts(link)).collect();
        let is_cut = |hop: &[String]| cut.iter().any(|link| hop.contains(&link.a) && hop.contains(&link.b));
        let mut rows = rows.to_vec();
        for row in &mut rows {
            row.standby = None;
            row.routes.retain(|route| !route.via.windows(2).any(is_cut));
            self.to_standby.iter().for_each(|moved| moved.apply_to(row));
        }
        rows
    }

    /// The network that is left and its placement: the new one if there is one, without the lost RUs.
    pub fn what_is_left(&self, scenario: &Scenario, rows: &[PlanRow]) -> (Scenario, Vec<PlanRow>) {
        let lost: BTreeSet<&str> = self.lost().map(String::as_str).collect();
        let mut rows = self.rows_after(scenario, rows);
        rows.retain(|row| !lost.contains(&*row.ru));
        let mut left = without_rus(&self.element.removed_from(scenario), &lost);
        // A pin does not bind a standby.
        left.pins.retain(|_, _| self.to_standby.is_empty());
        if let Some(replan) = &self.replan {
            left.pins.retain(|cluster, _| !replan.unpinned.contains(cluster));
            rows.iter_mut().for_each(|row| replan.moved.iter().for_each(|moved| moved.apply_to(row)));
            rows = replan.placement.clone().unwrap_or(rows);
        }
        (left, rows)
    }
}

/// The scenario, whose RUs all name their cluster, less some of them and the pins that only they needed.
fn without_rus(scenario: &Scenario, gone: &BTreeSet<&str>) -> Scenario {
    let mut left = scenario.clone();
    left.nodes.retain(|node| !gone.contains(&*node.id));
    left.links.retain(|link| !gone.contains(&*link.a) && !gone.contains(&*link.b));
    left.pins.retain(|cluster, _| left.nodes.iter().any(|node| node.cluster.as_ref() == Some(cluster)));
    left
}
