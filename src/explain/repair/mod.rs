//! Changes that give a scenario a plan. Each is offered only after a plan of exactly that changed
//! scenario has passed the checker.
//!
//! A new kind of repair is one more function in [`REMEDIES`]. A new rule that can be loosened is one
//! more [`Limit`](crate::plan::Limit).

mod loosen;
mod new_link;
mod new_pool;
mod problem;
mod steps;

use super::direct::direct_reasons;
use super::trial::Trials;
use crate::network::Network;
use crate::plan::Repair;
pub(super) use problem::Problem;

type Remedy = fn(&Problem, &mut Trials) -> Vec<Repair>;

/// In the order that they are offered: the smallest jobs, as a rule, come first, and a higher latency
/// limit, which nobody can buy, comes last.
const REMEDIES: [Remedy; 7] = [
    loosen::larger_pools,
    loosen::lifted_rules,
    new_pool::new_pools,
    loosen::faster_links,
    new_link::new_links,
    loosen::less_protection,
    loosen::higher_limits,
];

/// The share of the time left that one remedy may take, so that a hard one does not starve the rest.
const TIME_SHARE: f64 = 0.4;

/// Hands each repair to `offer` as it is found.
pub(super) fn find_repairs(problem: &Problem, trials: &mut Trials, mut offer: impl FnMut(Repair)) {
    let mut offered = 0;
    for remedy in REMEDIES {
        for repair in trials.within(TIME_SHARE, |trials| remedy(problem, trials)) {
            offered += 1;
            offer(repair);
        }
    }
    if offered == 0 {
        several_at_once(problem, trials).into_iter().for_each(offer);
    }
}

/// Where no one kind is enough: lays the links that are missing, and then loosens whatever it takes.
fn several_at_once(problem: &Problem, trials: &mut Trials) -> Option<Repair> {
    if !problem.lacks_a_part() {
        return loosen::several_families(problem, trials);
    }
    let links = new_link::missing_links(problem, trials)?;
    let scenario = &links.applied_to(problem.scenario);
    if trials.has_plan(|| scenario.clone())? {
        return Some(links);
    }
    let network = &Network::new(scenario).ok()?;
    let reasons = &direct_reasons(network, &|| trials.has_time());
    let rest = loosen::several_families(&Problem { scenario, network, reasons }, trials)?;
    Some(Repair { text: format!("{} {}", links.text, rest.text), changes: rest.changes, ..links })
}
