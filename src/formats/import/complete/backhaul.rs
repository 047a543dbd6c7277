//! Foretells whether the links can carry the RUs' traffic to the DCs, and what would mend them.

use super::super::notes::{Notes, Tally, quoted};
use super::super::report::Setting;
use super::estimates::{frames, hop_us};
use super::trunks::{Spread, Trunks};
use crate::scenario::{DEFAULT_PROFILE, Kind, Link, Service};
use crate::words::figure;

/// Ethernet's rates, of which the least that will do is offered.
const RATES_GBPS: [f64; 4] = [10.0, 25.0, 100.0, 400.0];
/// The rest of backhaul's limit is for the link to the pool.
const SHARE_OF_LIMIT: f64 = 0.98;

/// The traffic between the RUs' switches and their nearest DCs, which every plan sends much the same way.
pub(super) struct Backhaul<'a> {
    graph: &'a Trunks<'a>,
    spread: Spread<'a>,
    /// The switches that a DC reaches, each after the one before it.
    order: Vec<usize>,
    /// For each switch, the Gb/s and frames of all the RUs whose way passes it.
    loads: Vec<[f64; 2]>,
}

fn gbps(service: &Service) -> f64 {
    service.up.gbps.max(service.down.gbps)
}

impl<'a> Backhaul<'a> {
    pub fn of(graph: &'a Trunks<'a>) -> Self {
        let physics = graph.scenario.resolved_physics();
        // Ties go to fewer links, as routes do.
        let spread = graph.spread(graph.of_kind(Kind::Dc), &|link| physics.routing_km(link) + 1e-6);
        let mut order: Vec<usize> =
            graph.of_kind(Kind::Switch).filter(|switch| spread[*switch].is_some()).collect();
        order.sort_by_key(|switch| spread[*switch].map(|way| way.cost.to_bits()));
        let mut loads = vec![[0.0; 2]; spread.len()];
        let add = |load: [f64; 2], more: [f64; 2]| [load[0] + more[0], load[1] + more[1]];
        for (ru, (switch, _)) in
            graph.of_kind(Kind::Ru).filter_map(|ru| Some((ru, graph.neighbours[ru].first()?)))
        {
            let profile = graph.scenario.nodes[ru].profile.as_deref().unwrap_or(DEFAULT_PROFILE);
            let backhaul = graph.scenario.resolved_profile(profile).backhaul;
            loads[*switch] = add(loads[*switch], [gbps(&backhaul), frames(&backhaul)]);
        }
        for &switch in order.iter().rev() {
            if let Some((before, _)) = spread[switch].and_then(|way| way.last) {
                loads[before] = add(loads[before], loads[switch]);
            }
        }
        Self { graph, spread, order, loads }
    }

    /// The switches that have traffic, nearest to a DC first, each with the node before it and the link from there.
    fn ways(&self) -> impl DoubleEndedIterator<Item = (usize, usize, &'a Link)> {
        let busy = self.order.iter().filter(|switch| self.loads[**switch][0] > 0.0);
        busy.filter_map(|&switch| self.spread[switch]?.last.map(|(before, link)| (switch, before, link)))
    }

    /// The links that would be overfull, were none slower than `least`.
    fn overfull(&self, least: f64) -> Tally {
        let (scenario, mut overfull) = (self.graph.scenario, Tally::default());
        let mut check = |link: &Link, needed: f64| {
            if needed > link.gbps.max(least) {
                overfull.add(|| {
                    format!(
                        "{}–{} ({} Gb/s for {})",
                        quoted(&link.a),
                        quoted(&link.b),
                        link.gbps,
                        figure(needed)
                    )
                });
            }
        };
        self.ways().for_each(|(switch, _, link)| check(link, self.loads[switch][0]));
        for ru in self.graph.of_kind(Kind::Ru) {
            let profile =
                scenario.resolved_profile(scenario.nodes[ru].profile.as_deref().unwrap_or(DEFAULT_PROFILE));
            if let [(_, link)] = self.graph.neighbours[ru][..] {
                check(link, gbps(&profile.fronthaul));
            }
        }
        // With no RUs or no DC yet, any trunk may come to carry one RU's.
        if self.ways().next().is_none() {
            let needed = gbps(&scenario.resolved_profile(DEFAULT_PROFILE).backhaul);
            self.graph.between_switches().for_each(|(_, link)| check(link, needed));
        }
        overfull
    }

    /// On each way from a DC, the first switch at which backhaul would be late, were no link slower than `least`.
    fn late(&self, least: f64) -> Vec<usize> {
        let scenario = self.graph.scenario;
        let (physics, limit) =
            (scenario.resolved_physics(), scenario.resolved_profile(DEFAULT_PROFILE).backhaul.limit_us);
        let mut us = vec![0.0; self.loads.len()];
        let first_late = |(switch, before, link): (usize, usize, &Link)| {
            us[switch] = us[before] + hop_us(&physics, link, self.loads[switch][1], link.gbps.max(least));
            (us[switch] > SHARE_OF_LIMIT * limit && us[before] <= SHARE_OF_LIMIT * limit).then_some(switch)
        };
        self.ways().filter_map(first_late).collect()
    }

    /// Switches at which more DCs would relieve the trunks that are too slow.
    pub fn relief(&self) -> Vec<usize> {
        let (mut relieved, mut switches) = (vec![0.0; self.loads.len()], Vec::new());
        for (switch, before, link) in
            self.ways().rev().filter(|(_, before, _)| self.graph.is(*before, Kind::Switch))
        {
            let is_overfull = self.loads[switch][0] - relieved[switch] > link.gbps + 1e-6;
            switches.extend(is_overfull.then_some(switch));
            relieved[before] += if is_overfull { self.loads[switch][0] } else { relieved[switch] };
        }
        if switches.is_empty() { self.late(0.0) } else { switches }
    }

    /// Warns where a plan is unlikely, in a sentence that opens so, and gives the rate that would mend that.
    pub fn forecast(&self, opening: &str, notes: &mut Notes) -> Option<f64> {
        let named = |switches: Vec<usize>| {
            let mut tally = Tally::default();
            switches.iter().for_each(|switch| tally.add(|| quoted(&self.graph.scenario.nodes[*switch].id)));
            tally
        };
        let too_far = named(self.late(f64::INFINITY));
        too_far.warn(
            notes,
            "There may be no plan, since backhaul from {} and beyond is far from any DC",
            "switch",
        );
        let late = |least| named(if too_far.count == 0 { self.late(least) } else { Vec::new() });
        let text = self
            .overfull(0.0)
            .sentence(&format!("{opening}, since {{}} would be too slow for the RUs' traffic"), "link");
        let text = text.or_else(|| {
            late(0.0).sentence(&format!("{opening}, since slow links make backhaul late at {{}}"), "switch")
        })?;
        let least =
            if self.ways().next().is_some() { 0.0 } else { Link::usual_gbps(Kind::Switch, Kind::Switch) };
        let offered = RATES_GBPS
            .into_iter()
            .find(|&gbps| gbps >= least && self.overfull(gbps).count + late(gbps).count == 0);
        match offered {
            Some(gbps) => notes.guess(Setting::LeastRate, format!("{text} Links of {gbps} Gb/s would do.")),
            None => notes.warn(text),
        }
        offered
    }
}
