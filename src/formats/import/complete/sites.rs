//! Makes RUs of sites, and joins them to the switches.

use rustc_hash::FxHashSet;

use super::super::draft::Draft;
use super::super::geo::{Nearest, SAME_SITE_KM, Spot};
use super::super::notes::{Fallible, Tally, quoted};
use super::super::report::{Problem, Setting};
use super::{Completer, estimates};
use crate::scenario::{Kind, Node, Scenario};
use crate::words::{counted, figure};

/// The RUs at one place.
pub(super) struct Site {
    pub spot: Spot,
    pub rus: Vec<usize>,
}

impl Completer<'_> {
    /// Places with no links between them are sites too, unless they are to carry other RUs.
    pub(super) fn add_sites(&mut self, sites: Option<Draft>, has_count: bool) -> Fallible {
        if let Some(sites) = sites {
            self.take_sites(sites)?;
        } else if self.draft.scenario.links.is_empty() && self.of_kind(Kind::Ru).is_empty() && !has_count {
            self.of_kind(Kind::Switch)
                .iter()
                .for_each(|node| self.draft.scenario.nodes[*node].kind = Kind::Ru);
        }
        self.skip_placeless()?;
        let sites = self.loose_sites();
        let rus: usize = sites.iter().map(|site| site.rus.len()).sum();
        let places = counted(sites.len(), "site");
        match rus - sites.len() {
            _ if rus == 0 => {}
            0 => self.notes.tell(format!("There is an RU at each of {places}.")),
            _ => self.notes.offer(
                Setting::RuPer,
                format!("{rus} RUs stand at {places}, since rows at one place are one site."),
            ),
        }
        Ok(())
    }

    fn take_sites(&mut self, sites: Draft) -> Fallible {
        if self.draft.spots.is_empty() {
            self.draft.scenario.name = sites.scenario.name;
        }
        if !sites.scenario.links.is_empty() {
            self.notes
                .warn(format!("Ignored {} among the sites.", counted(sites.scenario.links.len(), "link")));
        }
        for (name, profile) in sites.scenario.profiles {
            self.draft.scenario.profiles.entry(name).or_insert(profile);
        }
        let mut renamed = Tally::default();
        for (site, spot) in sites.scenario.nodes.into_iter().zip(sites.spots) {
            let id = self.ids.like(&site.id);
            if id != site.id {
                renamed.add(|| quoted(&id));
            }
            let Node { name, cluster, profile, .. } = site;
            self.draft.add(Node { name, cluster, profile, ..Node::new(id, Kind::Ru) }, spot)?;
        }
        renamed.tell(self.notes, "Renamed {} whose id the network has too", "site");
        Ok(())
    }

    /// The RUs, pools and DCs that have no link.
    fn loose_nodes(&self) -> Vec<usize> {
        let Scenario { nodes, links, .. } = &self.draft.scenario;
        let linked: FxHashSet<&String> = links.iter().flat_map(|link| [&link.a, &link.b]).collect();
        (0..nodes.len())
            .filter(|at| nodes[*at].kind != Kind::Switch && !linked.contains(&nodes[*at].id))
            .collect()
    }

    fn loose_rus(&self) -> Vec<usize> {
        self.loose_nodes()
            .into_iter()
            .filter(|node| self.draft.scenario.nodes[*node].kind == Kind::Ru)
            .collect()
    }

    /// Leaves out each RU with neither a link nor a place, so long as some other has a place.
    fn skip_placeless(&mut self) -> Fallible {
        let loose = self.loose_rus();
        let is_placeless = |ru: &usize| self.draft.spots[*ru].is_none_or(|spot| spot == Spot::NOWHERE);
        let placeless: Vec<usize> = loose.iter().copied().filter(is_placeless).collect();
        if let Some(first) = placeless.first().filter(|_| placeless.len() == self.of_kind(Kind::Ru).len()) {
            let name = self.draft.name(*first);
            return Err(Problem::asking(
                Setting::Columns,
                format!("{name} has no coordinates, and nor has any other site"),
            ));
        }
        let mut skipped = Tally::default();
        placeless.iter().for_each(|ru| skipped.add(|| self.draft.name(*ru)));
        skipped.warn(self.notes, "Skipped {} with no place", "site");
        let Draft { scenario, spots } = &mut *self.draft;
        let all = std::mem::take(&mut scenario.nodes).into_iter().zip(std::mem::take(spots)).enumerate();
        (scenario.nodes, *spots) =
            all.filter(|(index, _)| placeless.binary_search(index).is_err()).map(|(_, node)| node).unzip();
        Ok(())
    }

    pub(super) fn loose_sites(&self) -> Vec<Site> {
        let (mut sites, mut nearest) = (Vec::<Site>::new(), Nearest::default());
        for (ru, spot) in self.loose_rus().into_iter().filter_map(|ru| Some((ru, self.draft.spots[ru]?))) {
            if let Some(site) = nearest.within(spot, SAME_SITE_KM) {
                sites[site].rus.push(ru);
            } else {
                nearest.insert(sites.len(), spot);
                sites.push(Site { spot, rus: vec![ru] });
            }
        }
        sites
    }

    /// Joins each RU, pool or DC that has no link to its nearest switch.
    pub(super) fn join_loose_nodes(&mut self) -> Fallible {
        let loose = self.loose_nodes();
        let switches: Nearest = self
            .of_kind(Kind::Switch)
            .into_iter()
            .filter_map(|at| Some((at, self.draft.spots[at]?)))
            .collect();
        let (mut far, mut longest) = (Tally::default(), 0.0f64);
        let reach = estimates::access_reach_km(&self.draft.scenario);
        for &node in &loose {
            let name = self.draft.name(node);
            let spot = self.draft.spots[node].ok_or_else(|| {
                format!("{name} has neither a link nor coordinates, so it has no nearest switch")
            })?;
            let switch = switches.within(spot, f64::INFINITY).ok_or_else(|| {
                format!("{name} has no nearest switch, since the switches have no coordinates; ask for a number of RUs instead")
            })?;
            if self.draft.km_between(node, switch).is_none() {
                let message = format!(
                    "{name} has no nearest switch, since it or they are on a grid whose system is not declared"
                );
                return Err(Problem::asking(Setting::Crs, message));
            }
            let km = self.link(node, switch, 0.0);
            longest = longest.max(km);
            if km > reach && self.draft.scenario.nodes[node].kind == Kind::Ru {
                far.add(|| format!("{name} ({km:.1} km)"));
            }
        }
        if !loose.is_empty() {
            let (count, longest) = (counted(loose.len(), "node"), figure(longest));
            self.notes.tell(format!(
                "Joined {count} to the nearest switch by a straight line, the longest of {longest} km."
            ));
        }
        far.warn(self.notes, "No plan can serve {} too far from any switch for fronthaul", "RU");
        Ok(())
    }
}
