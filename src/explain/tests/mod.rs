//! Tests that span several of the explanations.

mod no_plan;
mod plans;
mod pool_count;
mod repairs;
mod survival;
mod what_if;

use std::rc::Rc;
use std::time::Duration;

use crate::explain::diagnose;
use crate::network::Network;
use crate::plan::Plan;
use crate::scenario::{Kind, Link, Node, Scenario};
use crate::solver::{Goal, Solver};
use crate::testing::{one_site, random_scenario, random_scenario_with_costs};

fn network(scenario: &Scenario) -> Network {
    Network::new(scenario).unwrap()
}

const AMPLE: Duration = Duration::from_secs(3600);

fn solved(scenario: &Scenario, goal: Goal) -> Plan {
    let mut solver = Solver::new(Rc::new(network(scenario)), goal, &[]);
    solver.run(AMPLE, |_, _| true);
    solver.plan()
}

fn diagnosed_within(scenario: &Scenario, limit: Duration) -> Plan {
    let mut plan = solved(scenario, Goal::AnyPlan);
    diagnose(&mut plan, scenario, &network(scenario), limit, &|| true);
    plan
}

fn diagnosed(scenario: &Scenario) -> Plan {
    diagnosed_within(scenario, AMPLE)
}

/// So many without the keys beyond the paper, and as many with them.
fn random_scenarios(count: u64) -> impl Iterator<Item = Scenario> {
    (0..count).map(random_scenario).chain((count..2 * count).map(random_scenario_with_costs))
}

/// The worked example twice over, with pools of 100 PU and this trunk between the switches.
fn two_sites(km: f64, gbps: f64) -> Scenario {
    let mut scenario = one_site();
    scenario.nodes[1].capacity = Some(100.0);
    scenario.nodes.extend([
        Node::new("s2", Kind::Switch),
        Node::new("r2", Kind::Ru),
        Node::pool("p2", 100.0),
    ]);
    let links = [("s1", km, gbps), ("r2", 0.4, 25.0), ("p2", 0.4, 400.0)];
    scenario.links.extend(links.map(|(end, km, gbps)| Link::new(end, "s2", km, gbps)));
    scenario
}
