//! Proposes switches and trunks for sites that come with no network. It is a starting point, not a design:
//! it knows nothing of ducts or streets.

use std::collections::BTreeSet;

use super::super::geo::{Nearest, Spot, apart};
use super::super::notes::Fallible;
use super::sites::Site;
use super::{Completer, parts};
use crate::scenario::Kind;
use crate::words::counted;

/// The paper's largest cluster, and three sites of three sectors.
const MOST_SITES: usize = 5;
const MOST_RUS: usize = 9;
/// Half of what fronthaul can span, which leaves the other half for trunks.
const MOST_RADIUS_KM: f64 = 5.0;
/// Each switch has trunks to this many of its nearest, so that it has a way round a cut.
const NEIGHBOURS: usize = 3;

impl Completer<'_> {
    pub(super) fn propose(&mut self) -> Fallible {
        let mut switches = self.of_kind(Kind::Switch);
        if !self.draft.scenario.links.is_empty() || switches.len() == 1 {
            return Ok(());
        }
        let has_switches = !switches.is_empty();
        if !has_switches {
            let mut groups = Vec::new();
            group(&mut self.loose_sites(), &mut groups);
            for (number, Site { spot, rus }) in (1..).zip(groups) {
                let switch =
                    self.invent(&format!("proposed-{number}"), Kind::Switch, Some(spot.rounded()))?;
                rus.into_iter().for_each(|ru| _ = self.link(ru, switch, 0.0));
                switches.push(switch);
            }
        }
        let spot = |switch: &usize| {
            let lack =
                || format!("{} has no coordinates, which a proposed network needs", self.draft.name(*switch));
            self.draft.spots[*switch].ok_or_else(lack)
        };
        let trunks = trunks(&switches.iter().map(spot).collect::<Result<Vec<_>, _>>()?);
        trunks.iter().for_each(|&(a, b)| _ = self.link(switches[a], switches[b], 0.0));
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
}

/// Halves the sites across their longest extent until each group is small and close. A group is given as one
/// site, at its middle.
fn group(sites: &mut [Site], groups: &mut Vec<Site>) {
    let spots: Vec<Spot> = sites.iter().map(|site| site.spot).collect();
    let Some(middle) = Spot::amid(&spots) else { return };
    let farthest = |from| {
        let points = spots.iter().map(|spot| spot.in_space());
        points.max_by(|a, b| apart(*a, from).total_cmp(&apart(*b, from))).unwrap_or(from)
    };
    let one_end = farthest(middle.in_space());
    let rus: Vec<usize> = sites.iter().flat_map(|site| &site.rus).copied().collect();
    let needed = sites.len().div_ceil(MOST_SITES).max(rus.len().div_ceil(MOST_RUS)).min(sites.len());
    if sites.len() == 1 || needed == 1 && apart(one_end, middle.in_space()) <= MOST_RADIUS_KM {
        return groups.push(Site { spot: middle, rus });
    }
    let other_end = farthest(one_end);
    let along = |site: &Site| {
        let at = site.spot.in_space();
        (0..3).map(|axis| (at[axis] - one_end[axis]) * (other_end[axis] - one_end[axis])).sum::<f64>()
    };
    sites.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let gap = |at: &usize| along(&sites[*at]) - along(&sites[at - 1]);
    let cut = match needed {
        1 => (1..sites.len()).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(1),
        _ => needed / 2 * sites.len() / needed,
    };
    let (near, far) = sites.split_at_mut(cut);
    group(near, groups);
    group(far, groups);
}

/// The shortest tree through all the switches, and each one's nearest neighbours.
fn trunks(switches: &[Spot]) -> BTreeSet<(usize, usize)> {
    let each_alone: Vec<_> = (0..switches.len()).map(Some).collect();
    let tree = parts::bridges(&each_alone, &switches.iter().copied().map(Some).collect::<Vec<_>>());
    let nearest: Nearest = switches.iter().copied().enumerate().collect();
    let near = switches.iter().enumerate().flat_map(|(switch, spot)| {
        let others = nearest.around(*spot).filter(move |(other, _)| *other != switch);
        others.take(NEIGHBOURS).map(move |(other, _)| [switch, other])
    });
    tree.into_iter().map(|(ends, _)| ends).chain(near).map(|[a, b]| (a.min(b), a.max(b))).collect()
}
