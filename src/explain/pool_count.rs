//! Why fewer pools will not do or, where costs differ, why cheaper ones will not.

use std::cell::OnceCell;

use serde::{Deserialize, Serialize};

use super::limit::total_load;
use super::reach::pools_in_reach;
use super::removal::{Factor, Removals};
use crate::network::{ClusterId, Network, PoolId, SLACK};
use crate::plan::{Plan, is_cheaper};
use crate::scenario::Scenario;
use crate::words::{self, counted, figure, figure_over, named};

/// Branches after which the hunt for clusters that lie apart gives up.
const MOST_BRANCHES: usize = 2_000;

/// Clusters times arcs beyond which that hunt is not begun; 1,000 RUs come to a third of it.
const LARGEST_HUNT: usize = 5_000_000;

/// Clusters times pools beyond which what keeps them apart is not sought: it would take seconds.
const LARGEST_REMOVAL: usize = 5_000;

/// Sets of pools, none beaten by another, beyond which the most that a budget buys is not sought.
const MOST_SETS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Cause {
    Load,
    /// One cluster has only dear pools in reach, or a great many have none in common.
    Reach,
    // These six keep clusters apart.
    Distance,
    Rate,
    Equipment,
    Rules,
    Several,
    Routes,
    Search,
}

/// What every plan is proved to need.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Floor {
    Pools(usize),
    Cost(f64),
}

impl Floor {
    /// Whichever of the two the network's plans are judged by.
    pub fn new(network: &Network, pools: usize, cost: f64) -> Self {
        if network.costs_differ { Self::Cost(cost) } else { Self::Pools(pools) }
    }

    /// The solver's bound, once it has a plan.
    pub fn of_plan(network: &Network, plan: &Plan) -> Option<Self> {
        plan.pools.map(|_| Self::new(network, plan.pools_bound, plan.cost_bound))
    }

    /// Whether any one pool would come to as much, which leaves nothing to explain.
    pub fn is_plain(self, network: &Network) -> bool {
        !allowed(network).any(|pool| is_cheaper(self.price(network, pool), self.height()))
    }

    fn height(self) -> f64 {
        match self {
            Self::Pools(pools) => pools as f64,
            Self::Cost(cost) => cost,
        }
    }

    fn price(self, network: &Network, pool: PoolId) -> f64 {
        match self {
            Self::Pools(_) => 1.0,
            Self::Cost(_) => network.pools[pool].cost,
        }
    }
}

/// The simplest argument found that no plan is below `floor`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PoolCountCause {
    #[serde(flatten)]
    pub floor: Floor,
    pub cause: Cause,
    pub text: String,
    /// Clusters of which no two can share a pool, if the argument rests on those.
    pub clusters: Vec<String>,
}

impl PoolCountCause {
    pub fn of_plan(scenario: &Scenario, network: &Network, plan: &Plan) -> Option<Self> {
        Self::new(scenario, network, Floor::of_plan(network, plan)?)
    }

    /// Only [`Cause::Search`] takes `floor` on trust. The other causes prove it.
    pub fn new(scenario: &Scenario, network: &Network, floor: Floor) -> Option<Self> {
        if floor.is_plain(network) {
            return None;
        }
        let (claim, fewer) = match floor {
            Floor::Pools(pools) => (format!("has fewer than {pools} pools"), counted(pools - 1, "pool")),
            Floor::Cost(cost) => {
                (format!("costs less than {}", words::cost(cost)), "a cheaper set of pools".into())
            }
        };
        let load = total_load(network);
        let held = most_held(network, floor).filter(|held| load > held + SLACK * network.pools.len() as f64);
        let (cause, clusters, why) = if let Some(held) = held {
            let (load, held) = (figure_over(load, held), figure(held));
            (
                Cause::Load,
                Vec::new(),
                format!("the load is {load} PU, and {fewer} can hold at most {held} PU"),
            )
        } else if let Some(apart) = clusters_apart(network, floor) {
            let names: Vec<String> = apart.iter().map(|&id| network.clusters[id].name.clone()).collect();
            let (cause, why) = why_apart(scenario, network, &apart, &named("cluster", &names));
            let priced = apart.len() > 1 && matches!(floor, Floor::Cost(_));
            (
                cause,
                names,
                why + if priced { "; the cheapest pools in their reach add up to that" } else { "" },
            )
        } else {
            (Cause::Search, Vec::new(), format!("the search ruled out every placement in {fewer}"))
        };
        Some(Self { floor, cause, text: format!("No plan {claim}: {why}."), clusters })
    }
}

fn allowed(network: &Network) -> impl Iterator<Item = PoolId> {
    network.pools.indices().filter(|&pool| !network.pools[pool].forbidden)
}

/// The largest capacity of any set of pools below the floor: a knapsack, by Nemhauser and Ullmann's lists.
fn most_held(network: &Network, floor: Floor) -> Option<f64> {
    let mut sets = vec![(0.0, 0.0)];
    for pool in allowed(network) {
        let (price, capacity) = (floor.price(network, pool), network.pools[pool].capacity);
        let with_it = sets.iter().map(|(paid, held)| (paid + price, held + capacity));
        let with_it: Vec<(f64, f64)> =
            with_it.filter(|&(paid, _)| is_cheaper(paid, floor.height())).collect();
        sets.extend(with_it);
        sets.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
        sets.dedup_by(|dearer, cheaper| dearer.1 <= cheaper.1);
        (sets.len() <= MOST_SETS).then_some(())?;
    }
    sets.last().map(|&(_, held)| held)
}

/// A cluster, the pools in its reach, and the price of the cheapest.
struct Need {
    cluster: ClusterId,
    pools: Vec<PoolId>,
    price: f64,
}

fn overlap(some: &[PoolId], others: &[PoolId]) -> bool {
    some.iter().any(|pool| others.binary_search(pool).is_ok())
}

/// Clusters of which no two reach the same pool, and whose cheapest pools come to the floor.
fn clusters_apart(network: &Network, floor: Floor) -> Option<Vec<ClusterId>> {
    if network.clusters.len().saturating_mul(network.arcs.len()) > LARGEST_HUNT {
        return None;
    }
    let need = |cluster| {
        let pools = pools_in_reach(network, cluster);
        let price = pools.iter().map(|&pool| floor.price(network, pool)).reduce(f64::min)?;
        (price > 0.0).then_some(Need { cluster, pools, price })
    };
    let mut needs: Vec<Need> = network.clusters.indices().filter_map(need).collect();
    needs.sort_by(|a, b| b.price.total_cmp(&a.price).then(a.pools.len().cmp(&b.pools.len())));
    let mut chosen =
        pick_apart(&needs.iter().collect::<Vec<_>>(), 0.0, floor.height(), &mut { MOST_BRANCHES })?;
    chosen.sort_unstable();
    Some(chosen)
}

fn pick_apart(open: &[&Need], paid: f64, height: f64, branches: &mut usize) -> Option<Vec<ClusterId>> {
    if !is_cheaper(paid, height) {
        return Some(Vec::new());
    }
    for (index, need) in open.iter().enumerate() {
        if is_cheaper(open[index..].iter().fold(paid, |sum, need| sum + need.price), height) {
            break;
        }
        *branches = branches.checked_sub(1)?;
        let mut rest = open[index + 1..].to_vec();
        rest.retain(|other| !overlap(&other.pools, &need.pools));
        if let Some(mut chosen) = pick_apart(&rest, paid + need.price, height, branches) {
            chosen.push(need.cluster);
            return Some(chosen);
        }
    }
    None
}

/// Names only what must be removed for every two of the clusters to have a pool in reach in common.
fn why_apart(scenario: &Scenario, network: &Network, apart: &[ClusterId], names: &str) -> (Cause, String) {
    if apart.len() == 1 {
        return (Cause::Reach, format!("{names} has no cheaper pool in reach"));
    }
    if apart.len() * network.pools.len() > LARGEST_REMOVAL {
        return (Cause::Reach, format!("no two of {names} have a pool in reach in common"));
    }
    let factors = Removals::new(scenario).cause(|network| {
        let reaches = vec![OnceCell::new(); apart.len()];
        let reach = |at: usize| reaches[at].get_or_init(|| pools_in_reach(network, apart[at]));
        (0..apart.len()).all(|one| (0..one).all(|other| overlap(reach(one), reach(other))))
    });
    let cause = match factors.as_deref() {
        Some([Factor::Distance]) => {
            let who = if apart.len() == 2 { "them" } else { "any two" };
            let why =
                format!("{names} are too far apart for {who} to share a pool within the fronthaul limit");
            return (Cause::Distance, why);
        }
        Some([Factor::SharedRate | Factor::AccessRate] | [Factor::SharedRate, Factor::AccessRate]) => {
            Cause::Rate
        }
        Some([Factor::Equipment]) => Cause::Equipment,
        Some([Factor::Rules]) => Cause::Rules,
        Some(_) => Cause::Several,
        None => Cause::Routes,
    };
    let because = factors.map_or("routes between them are missing".into(), |factors| Factor::told(&factors));
    (cause, format!("{names} need a pool each, because {because}"))
}
