//! Why a scenario has no plan, and what would give it one, as a plan file records them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::scenario::{Link, Node, Scenario, Section};

/// One rule of a scenario that a user can loosen, in the scenario's own names.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Limit {
    Capacity {
        pool: String,
    },
    /// The link's ends, in the scenario's order.
    Rate {
        link: [String; 2],
    },
    Latency {
        profile: String,
        section: Section,
    },
    Pin {
        cluster: String,
    },
    Forbidden {
        pool: String,
    },
    /// That the cluster must survive the failures.
    Protection {
        cluster: String,
    },
}

/// A proved cause of `infeasible`. It displays as a few sentences.
// The claim: every placement of `rus` (of all RUs, if empty) lacks a route or breaks one of `limits`,
// where a cluster's protection is broken by any rule that its RUs break after a failure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub(crate) text: String,
    pub(crate) rus: Vec<String>,
    pub(crate) clusters: Vec<String>,
    pub(crate) limits: Vec<Limit>,
}

/// A limit raised to a new value, or a pin, ban or protection lifted, which has no value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Change {
    pub limit: Limit,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<f64>,
}

/// Changes to a scenario with which a plan was found and checked. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Repair {
    pub(crate) text: String,
    pub(crate) changes: Vec<Change>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) new_nodes: Vec<Node>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) new_links: Vec<Link>,
}

impl Change {
    /// A change to something that the scenario lacks does nothing.
    pub fn apply(&self, scenario: &mut Scenario) {
        let nodes = scenario.nodes.iter_mut();
        match &self.limit {
            Limit::Capacity { pool } => {
                nodes.filter(|node| node.id == *pool).for_each(|node| node.capacity = self.to);
            }
            Limit::Forbidden { pool } => {
                nodes.filter(|node| node.id == *pool).for_each(|node| node.forbidden = false);
            }
            Limit::Rate { link: [a, b] } => {
                for link in scenario.links.iter_mut().filter(|link| link.a == *a && link.b == *b) {
                    let gbps = self.to.unwrap_or(link.gbps);
                    // A fade takes the same share of a faster radio.
                    link.faded_gbps = link.faded_gbps.map(|faded| (faded / link.gbps * gbps).min(gbps));
                    link.gbps = gbps;
                }
            }
            Limit::Latency { profile, section } => {
                scenario.profiles.entry(profile.clone()).or_default().service_mut(*section).limit_us =
                    self.to;
            }
            Limit::Protection { cluster } => _ = scenario.unprotected.insert(cluster.clone()),
            Limit::Pin { cluster } => drop(scenario.pins.remove(cluster)),
        }
    }
}

impl Repair {
    /// The scenario that was seen to have a plan, given the one that had none.
    pub fn applied_to(&self, scenario: &Scenario) -> Scenario {
        let mut scenario = scenario.clone();
        self.changes.iter().for_each(|change| change.apply(&mut scenario));
        scenario.nodes.extend(self.new_nodes.iter().cloned());
        scenario.links.extend(self.new_links.iter().cloned());
        scenario
    }

    /// Changes nothing: the start of a real one.
    pub(crate) fn none() -> Self {
        Self { text: String::new(), changes: Vec::new(), new_nodes: Vec::new(), new_links: Vec::new() }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}
