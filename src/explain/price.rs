//! What protection costs, and which failures make it so.

use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::trial::shrink;
use crate::network::{Failure, Network};
use crate::plan::{Plan, Status, is_cheaper};
use crate::scenario::{Hazard, Scenario};
use crate::solver::{Goal, Solver};

/// The share of the time that the plan without protection may take.
const UNPROTECTED_SHARE: f64 = 0.4;

/// Something that a plan must survive. Standbys come all together or not at all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Demand {
    Failure(Failure),
    Standbys,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Price {
    /// The best plan found with nothing to survive.
    pub pools: usize,
    pub cost: f64,
    pub is_proved: bool,
    /// A plan that survives just these is proved to cost as much as one that survives all, and none of
    /// them can be left out. It is empty unless that was settled in time.
    pub forced_by: Vec<Demand>,
}

/// Searches for a plan that meets only `demands`, until `is_settled` or `deadline`.
fn solve(
    scenario: &Scenario,
    demands: &[Demand],
    deadline: Instant,
    is_settled: impl Fn(&Plan) -> bool,
) -> Option<Plan> {
    let mut scenario = scenario.clone();
    scenario.survive.retain(|&hazard| hazard != Hazard::Pools || demands.contains(&Demand::Standbys));
    let mut network = Network::new(&scenario).ok()?;
    let is_demanded = |failure: &Failure| {
        matches!(failure, Failure::Pool(_)) || demands.contains(&Demand::Failure(failure.clone()))
    };
    network.outages.retain(|outage| is_demanded(&outage.failure));
    let mut solver = Solver::new(Rc::new(network), Goal::Gap(0.0), &[]);
    solver
        .run(deadline.saturating_duration_since(Instant::now()), |solver, _| !is_settled(&solver.summary()));
    Some(solver.summary())
}

impl Price {
    /// `proved_cost` is that of the best plan with protection, if it is known. `report` hears the price
    /// before its cause is sought.
    pub fn find(
        scenario: &Scenario,
        proved_cost: Option<f64>,
        limit: Duration,
        mut report: impl FnMut(&Self),
    ) -> Option<Self> {
        let started = Instant::now();
        let plain = solve(scenario, &[], started + limit.mul_f64(UNPROTECTED_SHARE), Plan::cost_is_proved)?;
        let mut price = Self {
            pools: plain.pools?,
            cost: plain.cost?,
            is_proved: plain.cost_is_proved(),
            forced_by: Vec::new(),
        };
        let Some(cost) = proved_cost.filter(|&cost| is_cheaper(price.cost, cost)) else { return Some(price) };
        report(&price);
        let network = Network::new(scenario).ok()?;
        let failures = network.outages.iter().map(|outage| outage.failure.clone());
        let mut demands: Vec<Demand> = (network.has_standbys.then_some(Demand::Standbys).into_iter())
            .chain(failures.filter(|failure| !matches!(failure, Failure::Pool(_))).map(Demand::Failure))
            .collect();
        let costs_as_much = |plan: &Plan| match plan.cost {
            Some(found) if is_cheaper(found, cost) => Some(false),
            _ => (plan.status != Status::Infeasible && !is_cheaper(plan.cost_bound, cost)).then_some(true),
        };
        let suffices = |some: &[Demand]| {
            costs_as_much(&solve(scenario, some, started + limit, |plan| costs_as_much(plan).is_some())?)
        };
        if shrink(&mut demands, suffices) {
            price.forced_by = demands;
        }
        Some(price)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explain::lessons::LESSONS;
    use crate::testing::{Oracle, random_survival};

    /// A fade or a set of standbys is a word of `survive`, so brute force can be asked about each.
    #[test]
    fn the_price_and_its_cause_are_those_that_brute_force_finds() {
        let mut dearer = 0;
        for seed in (0..480).filter(|seed| (1..8).contains(&(seed % 16))) {
            let scenario = random_survival(seed);
            let cost_with = |survive: &[Hazard]| {
                let scenario = Scenario { survive: survive.iter().copied().collect(), ..scenario.clone() };
                Oracle::new(&scenario).best().map(|(cost, _)| cost)
            };
            let Some(protected) = cost_with(&Vec::from_iter(scenario.survive.clone())) else { continue };
            let price = Price::find(&scenario, Some(protected), Duration::from_secs(600), |_| {}).unwrap();
            assert!(price.is_proved && (price.cost - cost_with(&[]).unwrap()).abs() < 1e-6, "seed {seed}");
            assert_eq!(price.forced_by.is_empty(), price.cost > protected - 1e-6, "seed {seed}");
            let word = |demand: &Demand| match demand {
                Demand::Standbys => Hazard::Pools,
                Demand::Failure(Failure::Fade) => Hazard::Fades,
                Demand::Failure(_) => Hazard::Links,
            };
            let words: Vec<Hazard> = price.forced_by.iter().map(word).collect();
            assert!((cost_with(&words).unwrap() - protected).abs() < 1e-6, "seed {seed}");
            dearer += usize::from(!words.is_empty());
        }
        assert!(dearer > 20, "only {dearer} were dearer");
    }

    /// On the lesson's ring of four, the cut of a trunk rules out a lone pool at either of its ends.
    #[test]
    fn two_opposite_cuts_force_a_second_pool_on_a_ring_of_four() {
        let ring = LESSONS.iter().find(|lesson| lesson.id == "survival").unwrap().scenario();
        let ring = Scenario { survive: [Hazard::Links].into(), ..ring };
        let price = Price::find(&ring, Some(2.0), Duration::from_secs(600), |_| {}).unwrap();
        let cuts = |links: [usize; 2]| links.map(|link| Demand::Failure(Failure::Link(link)));
        assert!(
            price.pools == 1 && (price.forced_by == cuts([0, 2]) || price.forced_by == cuts([1, 3])),
            "{price:?}"
        );
    }
}
