//! Proposes switches and trunks for sites that come with no network. It is a starting point, not a design:
//! it knows nothing of ducts or streets.

use std::collections::BTreeSet;

use super::super::geo::{Spot, apart};
use super::super::report::{Fallible, quoted};
use super::Completer;
use crate::scenario::{Kind, Node};
use crate::words::counted;

/// The paper's largest cluster.
const MOST_SITES: usize = 5;
/// Half of what fronthaul can span, which leaves the other half for trunks.
const MOST_RADIUS_KM: f64 = 5.0;
/// Each switch has trunks to this many of its nearest, so that it has a way round a cut.
const NEIGHBOURS: usize = 3;

type Point = [f64; 3];

impl Completer<'_> {
    pub(super) fn propose(&mut self) -> Fallible {
        if !self.draft.scenario.links.is_empty() {
            return Ok(());
        }
        let mut switches = self.of_kind(Kind::Switch);
        let has_switches = !switches.is_empty();
        if !has_switches {
            let sites = self.of_kind(Kind::Ru);
            let mut centres = Vec::new();
            group(&mut self.points(&sites)?, &mut centres);
            let on_grid = sites.iter().any(|site| matches!(self.draft.spots[*site], Some(Spot::Grid { .. })));
            for (index, centre) in centres.into_iter().enumerate() {
                let spot = match Spot::over(centre) {
                    Spot::Globe { lat, lon } if !on_grid => {
                        Spot::Globe { lat: (lat * 1e6).round() / 1e6, lon: (lon * 1e6).round() / 1e6 }
                    }
                    _ => Spot::Grid { east: centre[0], north: centre[1] },
                };
                let id = self.ids.like(&format!("proposed-{}", index + 1));
                switches.push(self.draft.add(Node::new(id, Kind::Switch), Some(spot))?);
            }
        } else if switches.len() == 1 {
            return Ok(());
        }
        let trunks = trunks(&self.points(&switches)?);
        for &(a, b) in &trunks {
            self.link(switches[a], switches[b], self.draft.km_between(switches[a], switches[b]));
        }
        let trunks = counted(trunks.len(), "straight trunk");
        self.draft.scenario.name += " (proposed network)";
        self.notes.warn(match (has_switches, switches.len()) {
            (true, _) => {
                format!("The trunks are a proposal, not a real network: {trunks} between near neighbours.")
            }
            (false, count) => format!(
                "The switches and trunks are a proposal, not a real network: a switch amid each small group \
                 of sites, {count} in all, and {trunks} between near neighbours."
            ),
        });
        Ok(())
    }

    fn points(&self, nodes: &[usize]) -> Fallible<Vec<Point>> {
        let point = |node: &usize| {
            let name = || quoted(&self.draft.scenario.nodes[*node].id);
            let spot = self.draft.spots[*node]
                .ok_or_else(|| format!("{} has no coordinates, which a proposed network needs", name()))?;
            Ok(spot.in_space())
        };
        nodes.iter().map(point).collect()
    }
}

/// Halves the sites across their longest extent until each group is small and close, and lists the middles.
fn group(sites: &mut [Point], centres: &mut Vec<Point>) {
    let Some(&first) = sites.first() else { return };
    let centre = [0, 1, 2].map(|axis| sites.iter().map(|site| site[axis]).sum::<f64>() / sites.len() as f64);
    let farthest = |from: Point| {
        sites.iter().copied().max_by(|a, b| apart(*a, from).total_cmp(&apart(*b, from))).unwrap_or(first)
    };
    let (one_end, radius) = (farthest(centre), apart(farthest(centre), centre));
    // Sites on one mast would all join the same switch, however many stood there.
    if sites.len() == 1 || radius < 0.001 || sites.len() <= MOST_SITES && radius <= MOST_RADIUS_KM {
        return centres.push(centre);
    }
    let other_end = farthest(one_end);
    let along = |site: &Point| {
        (0..3).map(|axis| (site[axis] - one_end[axis]) * (other_end[axis] - one_end[axis])).sum::<f64>()
    };
    sites.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let gap = |at: &usize| along(&sites[*at]) - along(&sites[at - 1]);
    let cut = match sites.len() {
        ..=MOST_SITES => (1..sites.len()).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(1),
        count => count.div_ceil(MOST_SITES) / 2 * count / count.div_ceil(MOST_SITES),
    };
    let (near, far) = sites.split_at_mut(cut);
    group(near, centres);
    group(far, centres);
}

/// The shortest tree through all the switches, and each one's nearest neighbours.
fn trunks(switches: &[Point]) -> BTreeSet<(usize, usize)> {
    let mut trunks = BTreeSet::new();
    let mut outside: Vec<(usize, usize, f64)> =
        (1..switches.len()).map(|switch| (switch, 0, f64::INFINITY)).collect();
    let mut next = (!switches.is_empty()).then_some(0);
    while let Some(newest) = next {
        let km = |other: usize| apart(switches[newest], switches[other]);
        let mut nearest = [(f64::INFINITY, newest); NEIGHBOURS];
        for other in (0..switches.len()).filter(|other| *other != newest) {
            if km(other) < nearest[NEIGHBOURS - 1].0 {
                nearest[NEIGHBOURS - 1] = (km(other), other);
                nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
        trunks.extend(
            nearest
                .iter()
                .filter(|(_, other)| *other != newest)
                .map(|&(_, other)| (newest.min(other), newest.max(other))),
        );
        for (switch, from, best) in &mut outside {
            if km(*switch) < *best {
                (*from, *best) = (newest, km(*switch));
            }
        }
        let closest = (0..outside.len()).min_by(|a, b| outside[*a].2.total_cmp(&outside[*b].2));
        next = closest.map(|at| {
            let (switch, from, _) = outside.swap_remove(at);
            trunks.insert((switch.min(from), switch.max(from)));
            switch
        });
    }
    trunks
}
