//! Failures in words, the same on the page and the command line.

use std::collections::{BTreeMap, BTreeSet};

use super::{Failure, Harm, Move, Replan};
use crate::network::Network;
use crate::words::counted;

/// The title over the second of [`Failure::figures`].
pub(crate) fn extra_title(network: &Network) -> &'static str {
    if network.costs_differ { "Extra cost" } else { "Extra pools" }
}

/// The findings in one sentence, such as "Of 26 failures, 12 leave the plan whole, 14 lose RUs."
pub(crate) fn summary<'a>(failures: impl Iterator<Item = &'a Failure>) -> String {
    let mut counts = [0; Harm::ALL.len()];
    failures.for_each(|failure| counts[failure.harm as usize] += 1);
    let plurals =
        ["leave the plan whole", "need moves", "break rules", "need more pools", "cost more", "lose RUs"];
    let parts: Vec<String> = (Harm::ALL.into_iter().zip(counts).zip(plurals))
        .filter_map(|((harm, count), plural)| match (count, harm) {
            (0, _) => None,
            (1, Harm::None) => Some("1 leaves the plan whole".into()),
            (1, _) => Some(format!("1 {}", harm.name())),
            _ => Some(format!("{count} {plural}")),
        })
        .collect();
    match counts.iter().sum::<usize>() {
        0 => "No failure was tried.".into(),
        1 => format!("Of 1 failure, {}.", parts.join(", ")),
        all => format!("Of {all} failures, {}.", parts.join(", ")),
    }
}

impl Failure {
    /// Table cells: the RUs lost, the extra pools or cost (with "≤" if unproved), and the RUs with something moved.
    pub fn figures(&self) -> [String; 3] {
        let [extra, moved] = self.replan.as_ref().map_or_else(
            || ["–".into(), "–".into()],
            |replan| {
                let moved: BTreeSet<_> = replan.moved.iter().map(|moved| &moved.ru).collect();
                [
                    format!(
                        "{}{}",
                        if replan.proved || replan.extra() == 0.0 { "" } else { "≤ " },
                        replan.extra()
                    ),
                    moved.len().to_string(),
                ]
            },
        );
        [self.lost().count().to_string(), extra, moved]
    }

    /// Who is lost and what the new plan does, a sentence at a time.
    pub fn account(&self) -> Vec<String> {
        self.at_once().into_iter().chain(self.replan.iter().flat_map(Replan::account)).collect()
    }

    /// What happens before any new plan: who is lost, and which standbys take over.
    pub fn at_once(&self) -> Vec<String> {
        let lost = [("Cut off", &self.cut_off), ("Unprotected, and dropped", &self.dropped)];
        let lost = lost
            .into_iter()
            .filter(|(_, rus)| !rus.is_empty())
            .map(|(why, rus)| format!("{why}: {}.", rus.join(", ")));
        lost.chain(told(&self.to_standby, "their standby, ")).collect()
    }
}

fn told(moves: &[Move], role: &str) -> Vec<String> {
    let mut together = BTreeMap::<_, Vec<&str>>::new();
    for moved in moves {
        together.entry((moved.unit as usize, &moved.from, &moved.to)).or_default().push(&moved.ru);
    }
    let lines = together.into_iter().map(|((unit, from, to), rus)| {
        let units = ["DUs", "uplink CUs", "downlink CUs"][unit];
        format!("From {from} to {role}{to}: the {units} of {}.", rus.join(", "))
    });
    lines.collect()
}

impl Replan {
    fn account(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if !self.unserved.is_empty() {
            lines.push(format!(
                "Still connected, but left out of the new plan: {}.",
                self.unserved.join(", ")
            ));
        }
        lines.push(match (self.pools, self.extra_pools) {
            (0, _) => "No RU is left to serve.".into(),
            _ if self.moved.is_empty() => "The other RUs stay where they are.".into(),
            (pools, _) if self.cost.is_some() => format!(
                "The new plan uses {} and costs {}, {} more than before.",
                counted(pools, "pool"),
                self.cost.unwrap_or_default(),
                if self.extra() == 0.0 { "no".into() } else { self.extra().to_string() }
            ),
            (1, _) => "The new plan uses 1 pool.".into(),
            (pools, 0) => format!("The new plan uses {pools} pools, no more than before."),
            (pools, extra) => format!("The new plan uses {pools} pools, {extra} more than before."),
        });
        if !self.proved {
            let better = if self.cost.is_some() { "cost less" } else { "need fewer pools" };
            lines.push(format!("Time ran out first: a plan might serve more RUs, or {better}."));
        }
        if !self.opened.is_empty() {
            lines.push(format!("It opens {}.", self.opened.join(", ")));
        }
        if !self.unpinned.is_empty() {
            lines.push(format!("It lifts the pin of {}.", self.unpinned.join(", ")));
        }
        lines.extend(told(&self.moved, ""));
        lines
    }
}
