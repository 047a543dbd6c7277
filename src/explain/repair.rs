//! Changes that give a scenario a plan. Each is offered only after a plan of exactly that changed
//! scenario has passed the checker.

use rustc_hash::FxHashMap;

use super::limit::{changed, families, family_name, family_values, liftings};
use super::trial::{Trials, shrink};
use crate::network::Network;
use crate::plan::{Change, Limit, Reason, Repair};
use crate::scenario::Scenario;
use crate::words::sentence;

const MOST_REPAIRS: usize = 4;

/// How many of a family's limits are tried by themselves.
const MOST_SINGLES: usize = 3;

/// With more changes than this, the needless ones are found by the checker, without a search.
const MOST_CHANGES_SEARCHED: usize = 12;

/// Limits of one family, with the level to which those below it are raised.
#[derive(Clone)]
struct Raise {
    limits: Vec<Limit>,
    level: f64,
}

struct Mender<'a, 'b> {
    scenario: &'a Scenario,
    network: &'a Network,
    trials: &'a mut Trials<'b>,
    /// For each limit that can bind, the value at which it no longer does.
    ceilings: FxHashMap<Limit, f64>,
}

/// Loosens the limits that the reasons name: a family at a time, then one at a time, and if neither
/// is enough, several families at once.
pub(super) fn repairs(
    scenario: &Scenario,
    network: &Network,
    reasons: &[Reason],
    trials: &mut Trials,
) -> Vec<Repair> {
    if reasons.iter().any(|reason| reason.limits.is_empty()) {
        return Vec::new();
    }
    let liftings = liftings(network);
    let ceilings = liftings.iter().map(|lift| (lift.limit.clone(), lift.to.unwrap_or_default())).collect();
    let mut mender = Mender { scenario, network, trials, ceilings };
    let blamed = families(reasons.iter().flat_map(|reason| reason.limits.clone()));
    // A reason is one proof, and mending it may bare another, so the rest of a family stands by.
    let all = families(blamed.iter().flatten().cloned().chain(liftings.into_iter().map(|lift| lift.limit)));
    let mut found: Vec<Repair> = Vec::new();
    for (named, whole) in blamed.iter().zip(&all) {
        let repair = mender.mend(vec![named.clone()]);
        found.extend(repair.or_else(|| (whole != named).then(|| mender.mend(vec![whole.clone()]))?));
    }
    let singles = blamed.iter().filter(|family| family.len() > 1);
    for limit in singles.flat_map(|family| family.iter().take(MOST_SINGLES)) {
        if found.len() < MOST_REPAIRS {
            let repair = mender.mend(vec![vec![limit.clone()]]).filter(|repair| !found.contains(repair));
            found.extend(repair);
        }
    }
    if found.is_empty() {
        let of_blamed = if blamed.len() > 1 { mender.mend(blamed) } else { None };
        found.extend(of_blamed.or_else(|| mender.mend(all)));
    }
    found
}

impl Mender<'_, '_> {
    fn mend(&mut self, families: Vec<Vec<Limit>>) -> Option<Repair> {
        let mut raises: Vec<Raise> = families.into_iter().map(|limits| self.in_full(limits)).collect();
        self.works(&self.changes(&raises))?.then_some(())?;
        shrink(&mut raises, |rest| self.works(&self.changes(rest)));
        for index in 0..raises.len() {
            self.lower(&mut raises, index);
        }
        let mut changes = self.changes(&raises);
        if changes.len() > MOST_CHANGES_SEARCHED {
            self.keep_those_used(&mut changes);
        }
        if changes.len() <= MOST_CHANGES_SEARCHED {
            shrink(&mut changes, |rest| self.works(rest));
        }
        Some(Repair { text: self.words(&changes), changes })
    }

    /// Drops the changes that the last plan found can do without.
    fn keep_those_used(&self, changes: &mut Vec<Change>) {
        let fits = |rest: &[Change]| self.trials.keeps_last_plan(|| changed(self.scenario, rest));
        let broken = self.trials.broken_by_last_plan(self.network);
        let used: Vec<Change> =
            changes.iter().filter(|change| broken.contains(&change.limit)).cloned().collect();
        if fits(&used) == Some(true) {
            *changes = used;
        } else {
            // Some link is within its rate, and yet too slow for a latency limit.
            shrink(changes, fits);
        }
    }

    fn in_full(&self, limits: Vec<Limit>) -> Raise {
        let ceiling = limits.iter().filter_map(|limit| self.ceilings.get(limit)).fold(0.0, |a, &b| b.max(a));
        // A link that just carries its traffic may still be too slow for the latency limit.
        let margin = if matches!(limits[0], Limit::Rate { .. }) { 4.0 } else { 1.0 };
        Raise { limits, level: round_above(margin * ceiling) }
    }

    fn changes(&self, raises: &[Raise]) -> Vec<Change> {
        let change = |limit: &Limit, level: f64| match limit.value(self.network) {
            Some(value) if value >= level => None,
            value => Some(Change { limit: limit.clone(), to: value.map(|_| level) }),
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
            self.trials.has_plan(|| changed(self.scenario, changes))
        }
    }

    /// Bisects for the lowest round level that is seen to work.
    fn lower(&mut self, raises: &mut [Raise], index: usize) {
        let values = raises[index].limits.iter().filter_map(|limit| limit.value(self.network));
        let Some(mut fails) = values.reduce(f64::min) else { return };
        let mut enough = raises[index].level;
        while let Some(level) =
            [(fails * enough).sqrt(), fails].map(round_above).into_iter().find(|&at| at < enough)
        {
            raises[index].level = level;
            match self.works(&self.changes(raises)) {
                Some(true) => enough = level,
                _ if self.trials.has_time() && level > fails => fails = level,
                _ => break,
            }
        }
        raises[index].level = enough;
    }

    fn words(&self, changes: &[Change]) -> String {
        let clause = |family: Vec<Limit>| {
            let name = family_name(self.network, &family);
            let to = changes.iter().find(|change| change.limit == family[0]).and_then(|change| change.to);
            match to.zip(family_values(self.network, &family)) {
                Some((to, now)) => format!("raise {name} to {to} {} (now {now})", family[0].unit()),
                None => format!("lift {name}"),
            }
        };
        let families = families(changes.iter().map(|change| change.limit.clone()));
        sentence(&families.into_iter().map(clause).collect::<Vec<_>>().join(", and "))
    }
}

/// The next value that a person would type: in tenths up to 10, in ones up to 1000, then to three digits.
fn round_above(value: f64) -> f64 {
    let tenths = if value < 10.0 { 1.0 } else { 10f64.powf((value.log10().floor() - 1.0).max(1.0)) };
    ((value * 10.0 / tenths + 1e-9).floor() + 1.0) * tenths / 10.0
}

#[cfg(test)]
mod tests {
    #[test]
    fn round_values_step_by_tenths_then_ones_then_three_digits() {
        let values = [0.0, 0.3, 9.9, 10.0, 11.113, 999.0, 1000.0, 23456.0];
        assert_eq!(values.map(super::round_above), [0.1, 0.4, 10.0, 11.0, 12.0, 1000.0, 1010.0, 23500.0]);
    }
}
