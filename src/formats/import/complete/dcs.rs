//! Adds DCs: as few as will serve, each at a switch's own place.

use super::super::draft::usual_km;
use super::super::notes::{Fallible, Tally};
use super::super::settings::Switches;
use super::Completer;
use super::backhaul::Backhaul;
use super::estimates::{frames, hop_us};
use super::trunks::{Spread, Trunks};
use crate::scenario::{DEFAULT_PROFILE, Kind, Link};
use crate::words::counted;

/// The backhaul of this many RUs fills half of a trunk of 100 Gb/s.
const MOST_RUS_A_GATEWAY: usize = 45;
/// The share of backhaul's limit that trunks may take. The rest is for the links of the pool and the DC.
const TRUNKS_SHARE: f64 = 0.8;
/// A switch further than this from every added DC gets one of its own: twice the paper's link.
const MOST_DC_LINK_KM: f64 = 25.0;
/// Each new DC changes the routes, so relief may take a few rounds.
const MOST_ROUNDS: usize = 20;

/// The DCs added so far, each with its switch, and the switches linked to them.
#[derive(Default)]
struct Added {
    dcs: Vec<(usize, usize)>,
    gateways: Tally,
}

impl Completer<'_> {
    pub(super) fn add_dcs(&mut self, wish: &Switches) -> Fallible {
        let mut added = Added::default();
        match wish {
            Switches::Chosen(ids) => self.link_to_dcs(self.chosen(ids)?, &mut added)?,
            Switches::Automatic => {
                self.link_to_dcs(gateways(&Trunks::of(&self.draft.scenario)), &mut added)?;
                self.relieve_slow_links(&mut added)?;
            }
        }
        let (dcs, km) = (counted(added.dcs.len(), "DC"), usual_km(Kind::Dc, Kind::Switch));
        added.gateways.tell(self.notes, &format!("Added {dcs}, with {{}} of {km} km or more, at"), "link");
        Ok(())
    }

    /// More DCs make a plan possible, but faster links are the likelier truth, so those are offered.
    fn relieve_slow_links(&mut self, added: &mut Added) -> Fallible {
        for round in 0..MOST_ROUNDS {
            let graph = Trunks::of(&self.draft.scenario);
            let backhaul = Backhaul::of(&graph);
            let switches = backhaul.relief();
            if switches.is_empty() {
                break;
            } else if round == 0 {
                self.findings.offered_gbps =
                    backhaul.forecast("There would be no plan without more DCs, which are added", self.notes);
            }
            self.link_to_dcs(switches, added)?;
        }
        Ok(())
    }

    /// Links each switch to an added DC that is near, or else to a new one.
    fn link_to_dcs(&mut self, switches: Vec<usize>, added: &mut Added) -> Fallible {
        let scenario = self.draft.scenario.clone();
        let (graph, km) = (Trunks::of(&scenario), |link: &Link| link.km);
        // Where places are not known, the way along the trunks stands for the straight line.
        let mut spread = graph.spread(added.dcs.iter().map(|(_, home)| *home), &km);
        for switch in switches {
            let by_trunks = |home| spread[switch].filter(|way| way.source == home).map(|way| way.cost);
            let apart = |&(dc, home): &(usize, usize)| {
                Some((self.draft.km_between(dc, switch).or(by_trunks(home))?, dc))
            };
            let is_linked = |dc| graph.neighbours[switch].iter().any(|(other, _)| *other == dc);
            match added.dcs.iter().filter_map(apart).min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((km, dc)) if km <= MOST_DC_LINK_KM && !is_linked(dc) => {
                    self.link(dc, switch, km.max(usual_km(Kind::Dc, Kind::Switch)));
                }
                _ => {
                    added.dcs.push((self.attach("dc", Kind::Dc, switch)?, switch));
                    graph.spread_further(&mut spread, [switch], &km);
                }
            }
            added.gateways.add(|| self.draft.name(switch));
        }
        Ok(())
    }
}

/// Switches for the DCs' links: a central one, and more until none serves too many RUs or too far.
fn gateways(graph: &Trunks) -> Vec<usize> {
    let backhaul = graph.scenario.resolved_profile(DEFAULT_PROFILE).backhaul;
    let (physics, rus) = (graph.scenario.resolved_physics(), graph.attached(Kind::Ru));
    let bursts = frames(&backhaul) * graph.of_kind(Kind::Ru).count().min(MOST_RUS_A_GATEWAY) as f64;
    // Links that are too slow are dealt with afterwards, where the user is told.
    let usual_gbps = Link::usual_gbps(Kind::Switch, Kind::Switch);
    let cost = |link: &Link| hop_us(&physics, link, bursts, link.gbps.max(usual_gbps));
    let served: Vec<usize> = graph.of_kind(Kind::Switch).filter(|switch| rus[*switch] > 0).collect();

    let dcs = graph.attached(Kind::Dc);
    let present: Vec<usize> = graph.of_kind(Kind::Switch).filter(|switch| dcs[*switch] > 0).collect();
    let (mut spread, mut gateways) = (graph.spread(present.iter().copied(), &cost), Vec::new());
    let mut next = centre(graph, served.first().copied(), &cost).filter(|_| present.is_empty());
    loop {
        gateways.extend(next);
        graph.spread_further(&mut spread, next, &cost);
        let mut load = vec![0; rus.len()];
        served
            .iter()
            .filter_map(|at| Some((spread[*at]?.source, rus[*at])))
            .for_each(|(gateway, count)| load[gateway] += count);
        let need = |switch: &usize| match spread[*switch] {
            None => Some(f64::INFINITY),
            Some(way) => {
                let is_in_need =
                    way.cost > TRUNKS_SHARE * backhaul.limit_us || load[way.source] > MOST_RUS_A_GATEWAY;
                (is_in_need && way.source != *switch).then_some(way.cost)
            }
        };
        let neediest = served
            .iter()
            .filter_map(|switch| Some((need(switch)?, *switch)))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        next = match neediest {
            // A part that no DC reaches is best served from its middle.
            Some((f64::INFINITY, switch)) => centre(graph, Some(switch), &cost),
            Some((_, switch)) => Some(switch),
            None => return gateways,
        };
    }
}

/// The switch midway between two that are about as far apart as any.
fn centre(graph: &Trunks, start: Option<usize>, cost: &impl Fn(&Link) -> f64) -> Option<usize> {
    let switches = || graph.of_kind(Kind::Switch);
    let from_farthest = |spread: &Spread| {
        let farthest =
            switches().filter_map(|at| Some((spread[at]?.cost, at))).max_by(|a, b| a.0.total_cmp(&b.0));
        graph.spread(farthest.map(|(_, switch)| switch), cost)
    };
    let start = start.or_else(|| switches().max_by_key(|switch| graph.neighbours[*switch].len()))?;
    let one = from_farthest(&graph.spread([start], cost));
    let other = from_farthest(&one);
    let worst = switches().filter_map(|at| Some((one[at]?.cost.max(other[at]?.cost), at)));
    worst.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, switch)| switch)
}
