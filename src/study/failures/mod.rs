//! What the loss of each link, switch or pool does to a plan, and what it takes to recover.

mod element;
mod replan;
#[cfg(test)]
mod tests;
mod words;

use std::collections::BTreeSet;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::network::{Leg, Network, NodeId, PoolId, RuId};
use crate::plan::{Evaluation, Placement, PlanRow, Violation};
use crate::scenario::{Direction, Scenario};
pub(crate) use element::Element;
use replan::Replan;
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
    /// The same placement keeps every rule on what is left.
    pub holds: bool,
    pub harm: Harm,
    /// The rules that the same placement breaks.
    pub broken: Vec<String>,
    /// The RUs that no placement can serve, for want of a route to a pool and on to a DC.
    pub cut_off: Vec<String>,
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

    fn cut_off(&self) -> BTreeSet<RuId> {
        let network = &self.network;
        let mut unrouted: BTreeSet<RuId> = (self.evaluation.violations.iter())
            .filter_map(|violation| match violation {
                Violation::NoRoute { ru, .. } => Some(*ru),
                _ => None,
            })
            .collect();
        if !unrouted.is_empty() {
            let hosts = possible_du_hosts(network);
            unrouted.retain(|&ru| !hosts.iter().any(|&pool| reaches(network, network.rus[ru].node, pool)));
        }
        unrouted
    }
}

fn reaches(network: &Network, node: NodeId, pool: PoolId) -> bool {
    network.route(Leg::between(node, network.pools[pool].node, Direction::Up)).is_some()
}

/// The pools with a route to a DC, or to a pool that has one and so could run their CUs.
fn possible_du_hosts(network: &Network) -> Vec<PoolId> {
    let (mut hosts, others): (Vec<PoolId>, Vec<PoolId>) = (network.pools.indices())
        .filter(|&pool| !network.pools[pool].forbidden)
        .partition(|&pool| network.route(Leg::backhaul(network.pools[pool].node, Direction::Up)).is_some());
    let through_another: Vec<PoolId> = (others.into_iter())
        .filter(|&pool| hosts.iter().any(|&host| reaches(network, network.pools[host].node, pool)))
        .collect();
    hosts.extend(through_another);
    hosts
}

impl Failure {
    /// Fails `element` under the placement of `rows`. Where that breaks it and there is a
    /// `replan_limit`, plans again for that long at most, or until `go_on` says no.
    pub fn assess(
        scenario: &Scenario,
        rows: &[PlanRow],
        element: Element,
        replan_limit: Option<Duration>,
        go_on: &dyn Fn() -> bool,
    ) -> Result<Self, String> {
        let after = Aftermath::new(element.removed_from(scenario), rows)?;
        let holds = after.evaluation.is_valid();
        let cut_off = after.cut_off();
        let replan = match replan_limit {
            Some(limit) if !holds => Some(Replan::find(&after, &cut_off, limit, go_on)?),
            _ => None,
        };
        let harm = match &replan {
            _ if holds => Harm::None,
            _ if !cut_off.is_empty() => Harm::LosesRus,
            None => Harm::Breaks,
            Some(replan) if !replan.unserved.is_empty() => Harm::LosesRus,
            Some(replan) if replan.extra() == 0.0 => Harm::Moves,
            Some(_) if after.network.costs_differ => Harm::ExtraCost,
            Some(_) => Harm::ExtraPools,
        };
        Ok(Self {
            element,
            holds,
            harm,
            broken: after.evaluation.violations.iter().map(|rule| rule.describe(&after.network)).collect(),
            cut_off: cut_off.iter().map(|&ru| after.network.ru_name(ru).to_owned()).collect(),
            replan,
        })
    }

    /// The RUs that go without service: those cut off, then those that the new plan has no room for.
    pub fn lost(&self) -> impl Iterator<Item = &String> {
        self.cut_off.iter().chain(self.replan.iter().flat_map(|replan| &replan.unserved))
    }

    /// The network that is left and its placement: the new one if there is one, without the lost RUs.
    pub fn what_is_left(&self, scenario: &Scenario, rows: &[PlanRow]) -> (Scenario, Vec<PlanRow>) {
        let lost: BTreeSet<&str> = self.lost().map(String::as_str).collect();
        let mut rows: Vec<PlanRow> = rows.iter().filter(|row| !lost.contains(&*row.ru)).cloned().collect();
        for moved in self.replan.iter().flat_map(|replan| &replan.moved) {
            rows.iter_mut().for_each(|row| moved.apply_to(row));
        }
        let mut left = without_rus(&self.element.removed_from(scenario), &lost);
        if let Some(replan) = &self.replan {
            left.pins.retain(|cluster, _| !replan.unpinned.contains(cluster));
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
