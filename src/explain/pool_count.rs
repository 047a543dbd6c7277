//! Why fewer pools will not do.

use serde::{Deserialize, Serialize};

use super::limit::total_load;
use super::reach::{is_in_time, pools_near};
use crate::network::{ClusterId, Network, PoolId, SLACK};
use crate::plan::Plan;
use crate::words::{counted, figure, figure_over, named};

/// Branches after which the hunt for clusters that lie apart gives up.
const MOST_BRANCHES: usize = 2_000;

/// Clusters times arcs beyond which that hunt is not begun; 1,000 RUs come to a third of it.
const LARGEST_HUNT: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cause {
    Load,
    Distance,
    Search,
}

/// The simplest argument found that no plan has fewer than `pools` pools.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PoolCountCause {
    pub pools: usize,
    pub cause: Cause,
    pub text: String,
    /// With [`Cause::Distance`], clusters of which no two can share a pool.
    pub clusters: Vec<String>,
}

impl PoolCountCause {
    /// The cause of the solver's bound, once it has a plan.
    pub fn of_plan(network: &Network, plan: &Plan) -> Option<Self> {
        plan.pools.and_then(|_| Self::new(network, plan.pools_bound))
    }

    /// `pools` must be a proved bound. Below two pools there is nothing to explain.
    pub fn new(network: &Network, pools: usize) -> Option<Self> {
        if pools < 2 {
            return None;
        }
        let (load, fewer) = (total_load(network), counted(pools - 1, "pool"));
        let allowed = network.pools.iter().filter(|pool| !pool.forbidden);
        let mut capacities: Vec<f64> = allowed.map(|pool| pool.capacity).collect();
        capacities.sort_by(|a, b| b.total_cmp(a));
        let held: f64 = capacities.iter().take(pools - 1).sum();
        let (cause, clusters, why) = if load > held + SLACK * pools as f64 {
            let (load, held) = (figure_over(load, held), figure(held));
            (
                Cause::Load,
                Vec::new(),
                format!("the load is {load} PU, and {fewer} can hold at most {held} PU"),
            )
        } else if let Some(apart) = clusters_apart(network, pools) {
            let names: Vec<String> = apart.iter().map(|&id| network.clusters[id].name.clone()).collect();
            let pinned = apart.iter().any(|&id| network.clusters[id].pin.is_some());
            let why = format!(
                "{} are too far apart{} for {} to share a pool within the fronthaul limit",
                named("cluster", &names),
                if pinned { ", or pinned apart," } else { "" },
                if pools == 2 { "them" } else { "any two" },
            );
            (Cause::Distance, names, why)
        } else {
            (Cause::Search, Vec::new(), format!("the search ruled out every placement in {fewer}"))
        };
        Some(Self { pools, cause, text: format!("No plan has fewer than {pools} pools: {why}."), clusters })
    }
}

/// `count` clusters of which no two reach the same pool in time.
fn clusters_apart(network: &Network, count: usize) -> Option<Vec<ClusterId>> {
    if network.clusters.len().saturating_mul(network.arcs.len()) > LARGEST_HUNT {
        return None;
    }
    let in_time = |id: ClusterId| {
        let (ru, pin) = (network.clusters[id].rus[0], network.clusters[id].pin);
        let mut pools = pools_near(network, ru, network.profile_of(ru).fronthaul.limit_us + SLACK);
        pools.retain(|&pool| {
            !network.pools[pool].forbidden
                && pin.is_none_or(|pin| pin == pool)
                && is_in_time(network, id, pool)
        });
        pools.sort_unstable();
        (id, pools)
    };
    let mut reaches: Vec<_> = network.clusters.indices().map(in_time).collect();
    reaches.sort_by_key(|(_, pools)| pools.len());
    let mut chosen = pick_apart(&reaches.iter().collect::<Vec<_>>(), count, &mut { MOST_BRANCHES })?;
    chosen.sort_unstable();
    Some(chosen)
}

fn pick_apart(
    open: &[&(ClusterId, Vec<PoolId>)],
    count: usize,
    branches: &mut usize,
) -> Option<Vec<ClusterId>> {
    if count == 0 {
        return Some(Vec::new());
    }
    for (index, (cluster, taken)) in open.iter().enumerate().take((open.len() + 1).saturating_sub(count)) {
        *branches = branches.checked_sub(1)?;
        let mut rest = open[index + 1..].to_vec();
        rest.retain(|(_, pools)| pools.iter().all(|pool| taken.binary_search(pool).is_err()));
        if let Some(mut chosen) = pick_apart(&rest, count - 1, branches) {
            chosen.push(*cluster);
            return Some(chosen);
        }
    }
    None
}
