//! Repairs that loosen what the scenario has: capacities, rates, pins, bans, protection and latency limits.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::problem::Problem;
use super::steps::{FASTEST_FIBRE_GBPS, least_that_works, rate_above, round_above};
use crate::explain::limit::{changed, families, family_name, family_values, liftings};
use crate::explain::trial::{MOST_SEARCHED, Trials, shrink};
use crate::network::{ArcId, SLACK};
use crate::plan::{Change, Limit, Repair};
use crate::scenario::{Kind, Medium};
use crate::words::sentence;

/// How many of a family's limits are tried by themselves, for a second way to mend it.
const MOST_SINGLES: usize = 3;

pub(super) fn larger_pools(problem: &Problem, trials: &mut Trials) -> Vec<Repair> {
    of_blamed(problem, trials, |limit| matches!(limit, Limit::Capacity { .. }))
}

pub(super) fn lifted_rules(problem: &Problem, trials: &mut Trials) -> Vec<Repair> {
    of_blamed(problem, trials, |limit| matches!(limit, Limit::Pin { .. } | Limit::Forbidden { .. }))
}

pub(super) fn less_protection(problem: &Problem, trials: &mut Trials) -> Vec<Repair> {
    of_blamed(problem, trials, |limit| matches!(limit, Limit::Protection { .. }))
}

pub(super) fn higher_limits(problem: &Problem, trials: &mut Trials) -> Vec<Repair> {
    of_blamed(problem, trials, |limit| matches!(limit, Limit::Latency { .. }))
}

/// A faster link also sends each burst sooner, so it is tried for lateness as well as for overload.
pub(super) fn faster_links(problem: &Problem, trials: &mut Trials) -> Vec<Repair> {
    let network = problem.network;
    let overloaded = families(problem.blamed().filter(|limit| is_rate(limit)).cloned()).concat();
    let is_late = problem.blamed().any(|limit| matches!(limit, Limit::Latency { .. }));
    if problem.lacks_a_part() || (overloaded.is_empty() && !is_late) {
        return Vec::new();
    }
    let serves_an_ru = |&arc: &ArcId| {
        [network.arcs[arc].from, network.arcs[arc].to].iter().any(|&end| network.nodes[end].kind == Kind::Ru)
    };
    let links = || network.arcs.indices().step_by(2);
    let shared = links().filter(|arc| !serves_an_ru(arc)).map(|arc| Limit::rate(network, arc)).collect();
    let all = links().map(|arc| Limit::rate(network, arc)).collect();
    let mut mender = Mender::new(problem, trials);
    let level = mender.ample(&overloaded).max(FASTEST_FIBRE_GBPS);
    let mut sets = [overloaded, shared, all].into_iter().filter(|limits| !limits.is_empty());
    sets.find_map(|limits| mender.mend(vec![Raise { limits, level }])).into_iter().collect()
}

/// The families that the reasons name, all at once, or failing that every family.
pub(super) fn several_families(problem: &Problem, trials: &mut Trials) -> Option<Repair> {
    let mut mender = Mender::new(problem, trials);
    let (blamed, all) = (families(problem.blamed().cloned()), mender.whole_families());
    (blamed.len() > 1).then(|| mender.mend_in_full(blamed)).flatten().or_else(|| mender.mend_in_full(all))
}

/// Up to two repairs for each family that the reasons name and `is_wanted` picks.
fn of_blamed(problem: &Problem, trials: &mut Trials, is_wanted: impl Fn(&Limit) -> bool) -> Vec<Repair> {
    let (mut found, mut mender) = (Vec::new(), Mender::new(problem, trials));
    let pairs = families(problem.blamed().cloned()).into_iter().zip(mender.whole_families());
    for (named, whole) in pairs.filter(|(named, _)| is_wanted(&named[0]) && !problem.lacks_a_part()) {
        // A reason is one proof, and mending it may bare another, so the rest of a family stands by.
        let first = (mender.mend_in_full(vec![named.clone()]))
            .or_else(|| (whole != named).then(|| mender.mend_in_full(vec![whole]))?);
        let second = (named.iter().take(if named.len() > 1 { MOST_SINGLES } else { 0 }))
            .filter_map(|limit| mender.mend_in_full(vec![vec![limit.clone()]]))
            .find(|repair| Some(repair) != first.as_ref());
        found.extend(first.into_iter().chain(second));
    }
    found
}

fn is_rate(limit: &Limit) -> bool {
    matches!(limit, Limit::Rate { .. })
}

/// Limits of one family, with the level to which those below it are raised.
#[derive(Clone)]
struct Raise {
    limits: Vec<Limit>,
    level: f64,
}

struct Mender<'a, 'b> {
    problem: &'a Problem<'a>,
    trials: &'a mut Trials<'b>,
    /// For each limit that can bind, a change after which it no longer does.
    liftings: Vec<Change>,
    /// The rates of the wireless links.
    radios: FxHashSet<Limit>,
}

impl<'a, 'b> Mender<'a, 'b> {
    fn new(problem: &'a Problem<'a>, trials: &'a mut Trials<'b>) -> Self {
        let radios = (problem.scenario.links.iter().filter(|link| link.medium == Medium::Wireless))
            .map(|link| Limit::Rate { link: [link.a.clone(), link.b.clone()] })
            .collect();
        Self { problem, trials, liftings: liftings(problem.network), radios }
    }

    /// All that can bind, with the families that the reasons name first, and in their order.
    fn whole_families(&self) -> Vec<Vec<Limit>> {
        families(self.problem.blamed().chain(self.liftings.iter().map(|lift| &lift.limit)).cloned())
    }

    /// A level at which none of one family's limits binds.
    fn ample(&self, limits: &[Limit]) -> f64 {
        let ceilings: FxHashMap<_, _> = self.liftings.iter().map(|lift| (&lift.limit, lift.to)).collect();
        let ceiling = limits.iter().filter_map(|limit| *ceilings.get(limit)?).fold(0.0, f64::max);
        // A link that just carries its traffic may still be too slow for the latency limit.
        if limits.iter().all(is_rate) {
            rate_above(Medium::Fibre, 4.0 * ceiling)
        } else {
            round_above(ceiling)
        }
    }

    fn mend_in_full(&mut self, families: Vec<Vec<Limit>>) -> Option<Repair> {
        self.mend(families.into_iter().map(|limits| Raise { level: self.ample(&limits), limits }).collect())
    }

    fn mend(&mut self, mut raises: Vec<Raise>) -> Option<Repair> {
        self.works(&self.changes(&raises))?.then_some(())?;
        shrink(&mut raises, |rest| self.works(&self.changes(rest)));
        (0..raises.len()).for_each(|index| self.lower_level(&mut raises, index));
        let mut changes = self.changes(&raises);
        if changes.len() > MOST_SEARCHED {
            self.keep_those_used(&mut changes);
        }
        // The checker cannot tell which clusters could have kept their protection.
        if changes.len() <= MOST_SEARCHED || !self.problem.network.outages.is_empty() {
            shrink(&mut changes, |rest| self.works(rest));
        }
        self.lower_rates(&mut changes);
        Some(Repair { text: self.words(&changes), changes, ..Repair::none() })
    }

    /// Drops the changes that the last plan found can do without.
    fn keep_those_used(&self, changes: &mut Vec<Change>) {
        let Problem { scenario, network, .. } = self.problem;
        let Some(last) = self.trials.last_plan_on(network) else { return };
        let broken: FxHashSet<Limit> =
            last.violations.iter().filter_map(|rule| Limit::broken_by(network, rule)).collect();
        // A link may be within its rate, and yet too slow for a latency limit.
        let late = last.flows.iter().filter(|flow| flow.latency_us() > flow.limit_us + SLACK);
        let slow: FxHashSet<Limit> =
            late.flat_map(|flow| &flow.hops).map(|hop| Limit::rate(network, hop.arc)).collect();
        let fits = |rest: &[Change]| self.trials.keeps_last_plan(&changed(scenario, rest));
        for with_slow in [false, true] {
            let mut used = changes.clone();
            used.retain(|change| {
                broken.contains(&change.limit) || (with_slow && slow.contains(&change.limit))
            });
            if fits(&used) {
                *changes = used;
                if with_slow {
                    shrink(changes, |rest| self.trials.has_time().then(|| fits(rest)));
                }
                return;
            }
        }
    }

    fn medium(&self, limit: &Limit) -> Medium {
        if self.radios.contains(limit) { Medium::Wireless } else { Medium::Fibre }
    }

    fn changes(&self, raises: &[Raise]) -> Vec<Change> {
        let change = |limit: &Limit, level: f64| {
            let level = if is_rate(limit) { rate_above(self.medium(limit), level - SLACK) } else { level };
            match limit.value(self.problem.network) {
                Some(value) if value >= level => None,
                value => Some(Change { limit: limit.clone(), to: value.map(|_| level) }),
            }
        };
        raises
            .iter()
            .flat_map(|raise| raise.limits.iter().filter_map(|limit| change(limit, raise.level)))
            .collect()
    }

    fn works(&mut self, changes: &[Change]) -> Option<bool> {
        if changes.is_empty() {
            Some(false)
        } else {
            self.trials.has_plan(|| changed(self.problem.scenario, changes))
        }
    }

    fn lower_level(&mut self, raises: &mut [Raise], index: usize) {
        let values = raises[index].limits.iter().filter_map(|limit| limit.value(self.problem.network));
        let Some(now) = values.reduce(f64::min) else { return };
        let of_rates = is_rate(&raises[index].limits[0]);
        let step_above = |value| if of_rates { rate_above(Medium::Fibre, value) } else { round_above(value) };
        raises[index].level = least_that_works((now, raises[index].level), step_above, |level| {
            raises[index].level = level;
            self.works(&self.changes(raises)) == Some(true)
        });
    }

    /// Gives each link its own least rate or, where they are many, each group of like links.
    fn lower_rates(&mut self, changes: &mut [Change]) {
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for (index, Change { limit, .. }) in changes.iter().enumerate().filter(|(_, it)| is_rate(&it.limit)) {
            let now = limit.value(self.problem.network).unwrap_or_default();
            let alone = (changes.len() <= MOST_SEARCHED).then_some(index);
            groups.entry((now.to_bits(), self.radios.contains(limit), alone)).or_default().push(index);
        }
        for ((now, ..), group) in groups {
            let (medium, enough) =
                (self.medium(&changes[group[0]].limit), changes[group[0]].to.unwrap_or_default());
            let set =
                |changes: &mut [Change], gbps| group.iter().for_each(|&index| changes[index].to = Some(gbps));
            let least = least_that_works(
                (f64::from_bits(now), enough),
                |gbps| rate_above(medium, gbps),
                |gbps| {
                    set(changes, gbps);
                    self.works(changes) == Some(true)
                },
            );
            set(changes, least);
        }
    }

    fn words(&self, changes: &[Change]) -> String {
        let network = self.problem.network;
        let mut levels: Vec<Option<f64>> = changes.iter().map(|change| change.to).collect();
        levels.sort_by(|a, b| a.unwrap_or_default().total_cmp(&b.unwrap_or_default()));
        levels.dedup();
        let clauses = levels.into_iter().flat_map(|to| {
            let limits = changes.iter().filter(|change| change.to == to).map(|change| change.limit.clone());
            families(limits).into_iter().map(move |family| {
                let name = family_name(network, &family);
                match to.zip(family_values(network, &family)) {
                    Some((to, now)) => format!("raise {name} to {to} {} (now {now})", family[0].unit()),
                    None if matches!(family[0], Limit::Protection { .. }) => format!("give up {name}"),
                    None => format!("lift {name}"),
                }
            })
        });
        let fades = self.problem.scenario.links.iter().filter(|link| link.faded_gbps.is_some()).any(|link| {
            changes.iter().any(|change| matches!(&change.limit, Limit::Rate { link: [a, b] } if *a == link.a && *b == link.b))
        });
        sentence(&clauses.collect::<Vec<_>>().join(", and "))
            + if fades { " A faded rate rises in proportion." } else { "" }
    }
}
