//! The repair that adds a pool at a switch, or at a few.

use rustc_hash::FxHashSet;

use super::problem::{Problem, distinct};
use super::steps::{least_that_works, round_above};
use crate::explain::limit::total_load;
use crate::explain::trial::{MOST_SEARCHED, Trials, shrink};
use crate::network::{Network, NodeId};
use crate::plan::Repair;
use crate::scenario::{Kind, Link, Node};
use crate::words::named;

/// How many of the likeliest switches are tried by themselves.
const MOST_SINGLES: usize = 3;

pub(super) fn new_pools(problem: &Problem, trials: &mut Trials) -> Vec<Repair> {
    let builder = Builder::new(problem);
    let ample = round_above(total_load(problem.network));
    let works = |trials: &mut Trials, sites: &[NodeId], capacity: f64| match sites {
        [] => Some(false),
        _ => trials.has_plan(|| builder.pools_at(sites, capacity).applied_to(problem.scenario)),
    };
    let rus = problem.reasons.iter().flat_map(|reason| problem.rus_of(reason));
    let blamed = distinct(rus.filter_map(|ru| problem.switch_of(ru)));
    let all = distinct(blamed.iter().copied().chain(busiest_first(problem)));
    // Where a pool at every switch is proved not to help, fewer need no trial.
    if works(trials, &all, ample) == Some(false) {
        return Vec::new();
    }
    let mut sets = (all.iter().take(MOST_SINGLES).map(|&site| vec![site])).chain([blamed, all.clone()]);
    let Some(mut sites) = sets.find(|sites| works(trials, sites, ample) == Some(true)) else {
        return Vec::new();
    };
    // The last plan found says what is enough, in case time runs out before a search finds less.
    let loads = |trials: &Trials, sites: &[NodeId]| {
        let network = Network::new(&builder.pools_at(sites, ample).applied_to(problem.scenario)).ok()?;
        Some(trials.last_plan_on(&network)?.pool_use.raw.split_off(problem.network.pools.len()))
    };
    if let Some(loads) = loads(trials, &sites).filter(|_| sites.len() > MOST_SEARCHED) {
        sites =
            sites.into_iter().zip(loads).filter(|(_, used)| used.in_use()).map(|(site, _)| site).collect();
    }
    shrink(&mut sites, |rest| works(trials, rest, ample));
    let most_load = loads(trials, &sites).map(|loads| loads.iter().map(|used| used.load).fold(0.0, f64::max));
    let enough = (most_load.map(round_above)).filter(|&capacity| {
        trials.keeps_last_plan(&builder.pools_at(&sites, capacity).applied_to(problem.scenario))
    });
    let capacity = least_that_works((0.0, enough.unwrap_or(ample)), round_above, |capacity| {
        works(trials, &sites, capacity) == Some(true)
    });
    vec![builder.pools_at(&sites, capacity)]
}

/// Every switch, those with the most RUs first.
fn busiest_first(problem: &Problem) -> Vec<NodeId> {
    let rus =
        |&switch: &NodeId| problem.neighbours(switch).filter_map(|node| problem.network.ru_at(node)).count();
    let mut switches: Vec<NodeId> = problem.switches().collect();
    switches.sort_by_cached_key(|switch| std::cmp::Reverse(rus(switch)));
    switches
}

struct Builder<'a> {
    problem: &'a Problem<'a>,
    /// Ids and cluster names.
    taken: FxHashSet<&'a str>,
    /// The middle one of the present pools' costs, unless that is the default.
    cost: Option<f64>,
}

impl<'a> Builder<'a> {
    fn new(problem: &'a Problem<'a>) -> Self {
        let names = problem.scenario.nodes.iter().flat_map(|node| [Some(&node.id), node.cluster.as_ref()]);
        let mut costs: Vec<f64> = problem.network.pools.iter().map(|pool| pool.cost).collect();
        costs.sort_by(f64::total_cmp);
        let cost = costs.get(costs.len() / 2).copied().filter(|&cost| cost != 1.0);
        Self { problem, taken: names.flatten().map(String::as_str).collect(), cost }
    }

    fn pool_id(&self, site: NodeId) -> String {
        let switch = &self.problem.network.nodes[site].id;
        let (mut id, mut number) = (format!("pool-{switch}"), 1);
        while self.taken.contains(&*id) {
            number += 1;
            id = format!("pool{number}-{switch}");
        }
        id
    }

    fn pools_at(&self, sites: &[NodeId], capacity: f64) -> Repair {
        let (km, gbps) =
            (Link::usual_km(Kind::Pool, Kind::Switch).0, Link::usual_gbps(Kind::Pool, Kind::Switch));
        let switches: Vec<&Node> =
            sites.iter().map(|site| &self.problem.scenario.nodes[site.index()]).collect();
        let mut repair = Repair::none();
        for (&site, switch) in sites.iter().zip(&switches) {
            let pool = Node::pool(self.pool_id(site), capacity);
            repair.new_links.push(Link::new(&pool.id, &switch.id, km, gbps));
            repair.new_nodes.push(Node { cost: self.cost, lat: switch.lat, lon: switch.lon, ..pool });
        }
        repair.text = format!(
            "Add a pool of {capacity} PU{} at {}{}, on a {km} km link of {gbps} Gb/s.",
            self.cost.map(|cost| format!(" and cost {cost}")).unwrap_or_default(),
            if sites.len() > 1 { "each of " } else { "" },
            named("switch", &switches.iter().map(|switch| &switch.id).collect::<Vec<_>>()),
        );
        repair
    }
}
