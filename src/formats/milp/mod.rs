//! The problem as a mixed-integer linear program, for other solvers.

mod compact;
mod lp;
mod mps;
mod paper;
mod program;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::network::{Network, NodeId};
use compact::survivable;
use program::{Figure, Padded, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum FileFormat {
    Lp,
    Mps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Formulation {
    /// Counts like flows together: small, and exact for any profiles
    Compact,
    /// The paper's own, with a variable for each pair of flows on each link: huge
    Paper,
}

/// Solvers take 1e20 for infinity, and lose the latency long before that.
pub(crate) const MOST_POOL_WEIGHT: f64 = 1e15;

/// Both formulations hold a route for each pair of pools.
const MOST_POOLS: usize = 1000;

/// A network's program, ready to write.
pub(crate) struct Milp<'a> {
    program: Box<dyn Program + 'a>,
    comments: Vec<String>,
    /// What to tell the user before writing it.
    pub warning: Option<String>,
}

impl<'a> Milp<'a> {
    /// Fails, with the reason, where the program would not fit in memory, or its numbers in a solver.
    pub fn new(network: &'a Network, formulation: Formulation, pool_weight: f64) -> Result<Self, String> {
        if network.is_guaranteed() {
            return Err(
                "a linear program cannot express `\"latency_model\": \"frames\"`: choose the paper's \
                        formula to export one"
                    .into(),
            );
        }
        if network.pools.len() > MOST_POOLS {
            return Err(too_large(&format!("it has more than {MOST_POOLS} pools")));
        }
        if let Some(pool) = network.pools.position(|pool| pool_weight * pool.cost > MOST_POOL_WEIGHT) {
            return Err(format!(
                "the `cost` of pool `{}` times the pool weight is over {MOST_POOL_WEIGHT:e}, which other \
                 solvers cannot take: give the costs in a larger unit",
                network.pool_name(pool)
            ));
        }
        let paid = if network.has_costs() { "the cost of the pools" } else { "pools" };
        let (program, notation, warning): (Box<dyn Program>, _, _) = match formulation {
            Formulation::Paper if !network.has_one_state() => {
                let key = if network.route_choices > 1 { "routes" } else { "survive" };
                return Err(format!(
                    "the paper's formulation has no `{key}`: export the compact one instead"
                ));
            }
            Formulation::Compact if !network.has_one_state() => {
                (Box::new(survivable::build(network, pool_weight)?), survivable::NOTATION, None)
            }
            Formulation::Compact => (
                Box::new(compact::build(network, pool_weight, compact::MOST_BUNDLES)?),
                compact::NOTATION,
                None,
            ),
            Formulation::Paper => {
                let paper = paper::Paper::new(network, pool_weight);
                let warning = paper.size_warning();
                (Box::new(paper), paper::NOTATION, Some(warning))
            }
        };
        let mut comments = vec![
            "DU and CU placement, written by Xhaul Planner.".into(),
            format!(
                "Objective: {} x {paid} in use + the sum of all flows' latencies in us.",
                Figure(pool_weight)
            ),
        ];
        comments.extend(notation.lines().map(str::to_owned));
        comments.extend(legend(network));
        let states = network.outages.iter().zip(2..);
        comments.extend(
            states.map(|(outage, number)| format!("f{number} = after {}", plain(&outage.describe(network)))),
        );
        Ok(Self { program, comments, warning })
    }

    pub fn write(&self, format: FileFormat, out: &mut dyn Write) -> io::Result<()> {
        let program = &Padded(&*self.program);
        match format {
            FileFormat::Lp => lp::write(program, &self.comments, out),
            FileFormat::Mps => mps::write(program, &self.comments, mps::BATCH_ENTRIES, out),
        }
    }
}

fn too_large(cause: &str) -> String {
    format!("the network is too large to export as a MILP: {cause}")
}

/// What the numbers in names stand for. The user's own names appear only here, in comments.
fn legend(network: &Network) -> Vec<String> {
    let node = |node: NodeId| plain(&network.nodes[node].id);
    let pools = network.pools.iter().map(|pool| node(pool.node));
    let clusters = network.clusters.iter().map(|cluster| plain(&cluster.name));
    let rus = network.rus.iter().map(|ru| node(ru.node));
    let profiles = network.profiles.iter().map(|(name, _)| plain(name));
    let arcs = network.arcs.iter().map(|arc| format!("{} to {}", node(arc.from), node(arc.to)));
    let lists: [(&str, &str, Vec<String>); 5] = [
        ("v", "pool", pools.collect()),
        ("c", "cluster", clusters.collect()),
        ("r", "RU", rus.collect()),
        ("k", "profile", profiles.collect()),
        ("e", "link", arcs.collect()),
    ];
    (lists.into_iter())
        .flat_map(|(letter, what, names)| {
            names.into_iter().zip(1..).map(move |(name, number)| format!("{letter}{number} = {what} {name}"))
        })
        .collect()
}

/// A name in quotes and in printable ASCII, short enough for any reader's line.
fn plain(name: &str) -> String {
    let escaped: String = name.escape_default().take(101).collect();
    if escaped.len() > 100 { format!("\"{}\"...", &escaped[..100]) } else { format!("\"{escaped}\"") }
}
