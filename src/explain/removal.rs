//! What keeps clusters from pools. A cause is stated only once its removal is seen to end the effect.

use std::collections::BTreeMap;

use crate::network::Network;
use crate::scenario::{Kind, Scenario};

/// A rate at which sending takes next to no time.
const BOUNDLESS_GBPS: f64 = 1e6;

/// Something that can keep a cluster's DUs out of a pool. The likeliest come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Factor {
    Distance,
    /// The rates of all links but the RUs' own.
    SharedRate,
    AccessRate,
    /// `switch_us`, and each link's `extra_us`.
    Equipment,
    /// Pins and bans.
    Rules,
}

impl Factor {
    const ALL: [Self; 5] = [Self::Distance, Self::SharedRate, Self::AccessRate, Self::Equipment, Self::Rules];

    fn remove(self, scenario: &mut Scenario) {
        let rus: rustc_hash::FxHashSet<&String> =
            scenario.nodes.iter().filter(|node| node.kind == Kind::Ru).map(|node| &node.id).collect();
        let links = scenario.links.iter_mut();
        match self {
            Self::Distance => links.for_each(|link| link.km = 0.0),
            Self::SharedRate | Self::AccessRate => links
                .filter(|link| (rus.contains(&link.a) || rus.contains(&link.b)) == (self == Self::AccessRate))
                .for_each(|link| link.gbps = link.gbps.max(BOUNDLESS_GBPS)),
            Self::Equipment => {
                links.for_each(|link| link.extra_us = link.extra_us.map(|_| 0.0));
                scenario.physics.switch_us = Some(0.0);
            }
            Self::Rules => {
                scenario.pins.clear();
                scenario.nodes.iter_mut().for_each(|node| node.forbidden = false);
            }
        }
    }

    /// "the links on the way are too long, and the RUs' own links are too slow".
    pub fn told(factors: &[Self]) -> String {
        let (mut clauses, mut rest) = (Vec::new(), factors);
        if let [Self::Distance, Self::SharedRate, others @ ..] = factors {
            (clauses, rest) = (vec!["the links on the way are too long and too slow"], others);
        }
        clauses.extend(rest.iter().map(|factor| match factor {
            Self::Distance => "the links on the way are too long",
            Self::SharedRate => "the links on the way are too slow",
            Self::AccessRate => "the RUs' own links are too slow",
            Self::Equipment => "the equipment on the way adds too much delay",
            Self::Rules => "pins or bans rule pools out",
        }));
        clauses.join(", and ")
    }
}

/// A scenario's network without each set of factors, built when first asked for.
pub(super) struct Removals<'a> {
    scenario: &'a Scenario,
    networks: BTreeMap<Vec<Factor>, Option<Network>>,
}

impl<'a> Removals<'a> {
    pub fn new(scenario: &'a Scenario) -> Self {
        Self { scenario, networks: BTreeMap::new() }
    }

    /// Factors whose removal gives a network that `is_freed`, with none to spare: one, if one will do.
    /// `None` where not even all of them will.
    pub fn cause(&mut self, is_freed: impl Fn(&Network) -> bool) -> Option<Vec<Factor>> {
        let mut frees = |factors: &[Factor]| self.without(factors).is_some_and(&is_freed);
        if let Some(factor) = Factor::ALL.into_iter().find(|&factor| frees(&[factor])) {
            return Some(vec![factor]);
        }
        let mut factors = Some(Factor::ALL.to_vec()).filter(|all| frees(all))?;
        for factor in Factor::ALL.into_iter().rev() {
            let rest: Vec<Factor> = factors.iter().copied().filter(|&other| other != factor).collect();
            if frees(&rest) {
                factors = rest;
            }
        }
        Some(factors)
    }

    fn without(&mut self, factors: &[Factor]) -> Option<&Network> {
        let build = || {
            let mut scenario = self.scenario.clone();
            factors.iter().for_each(|factor| factor.remove(&mut scenario));
            Network::new(&scenario).ok()
        };
        self.networks.entry(factors.to_vec()).or_insert_with(build).as_ref()
    }
}
