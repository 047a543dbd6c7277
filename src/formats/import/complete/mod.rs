//! Makes an imported network plannable: adds the RUs, pools and DC that the user asks for.

mod proposal;
mod trunks;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::build::{Draft, Ids};
use super::geo::{Nearest, to_the_metre};
use super::report::{Fallible, Notes, Tally, quoted};
use crate::random::Random;
use crate::scenario::{DEFAULT_PROFILE, Kind, Link, Node, Scenario, did_you_mean};
use crate::words::{counted, figure};
use trunks::Trunks;
pub(super) use trunks::appraise;

/// The paper's C: a pool holds this many times the DUs of the largest cluster.
const CAPACITY_FACTOR: f64 = 2.0;
/// As many RUs as the paper's RING-10 has, where the user gives no number.
pub(crate) const USUAL_RUS: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Switches {
    /// For pools, every switch. For the DC, as many central ones as its backhaul needs.
    Automatic,
    /// Ids with commas between them.
    Chosen(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Completion {
    /// Adds whichever of RUs, pools and the DC is neither in the files nor asked for below.
    pub the_rest: bool,
    pub rus: Option<usize>,
    pub pools: Option<Switches>,
    pub pool_capacity: Option<f64>,
    pub dc: Option<Switches>,
    pub seed: u64,
}

/// The middle of the paper's range of lengths.
pub(super) fn usual_km(a: Kind, b: Kind) -> f64 {
    let (shortest, longest) = Link::usual_km(a, b);
    (shortest + longest) / 2.0
}

struct Completer<'a> {
    draft: &'a mut Draft,
    ids: Ids,
    notes: &'a mut Notes,
}

pub(super) fn complete(
    draft: &mut Draft,
    sites: Option<Draft>,
    wish: &Completion,
    notes: &mut Notes,
) -> Fallible {
    let asked =
        wish.the_rest || wish.rus.is_some() || wish.pools.is_some() || wish.dc.is_some() || sites.is_some();
    let mut completer = Completer { ids: Ids::beside(&draft.scenario), draft, notes };
    if asked {
        completer.add_sites(sites, wish.rus.is_some())?;
        completer.propose()?;
        completer.join_loose_nodes()?;
        completer.add_the_wished(wish)?;
    }
    if asked || wish.pool_capacity.is_some() {
        completer.size_pools(wish.pool_capacity);
    }
    Ok(())
}

impl Completer<'_> {
    fn of_kind(&self, kind: Kind) -> Vec<usize> {
        let nodes = &self.draft.scenario.nodes;
        (0..nodes.len()).filter(|node| nodes[*node].kind == kind).collect()
    }

    fn link(&mut self, a: usize, b: usize, km: Option<f64>) {
        let Scenario { nodes, links, .. } = &mut self.draft.scenario;
        let (a, b) = (&nodes[a], &nodes[b]);
        let km = km.map_or(usual_km(a.kind, b.kind), to_the_metre);
        links.push(Link::new(&a.id, &b.id, km, Link::usual_gbps(a.kind, b.kind)));
    }

    fn attach(&mut self, id: &str, kind: Kind, switch: usize) -> Fallible {
        let node = self.draft.add(Node::new(self.ids.like(id), kind), None)?;
        self.link(node, switch, None);
        Ok(())
    }

    /// Places with no links between them are sites too, unless they are to carry other RUs.
    fn add_sites(&mut self, sites: Option<Draft>, has_count: bool) -> Fallible {
        let Some(sites) = sites else {
            if self.draft.scenario.links.is_empty() && self.of_kind(Kind::Ru).is_empty() && !has_count {
                let switches = self.of_kind(Kind::Switch);
                switches.iter().for_each(|node| self.draft.scenario.nodes[*node].kind = Kind::Ru);
                self.notes.tell(format!(
                    "The files have no links, so their {} are taken for RUs.",
                    counted(switches.len(), "site")
                ));
            }
            return Ok(());
        };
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
        let (mut renamed, count) = (Tally::default(), sites.spots.len());
        for (site, spot) in sites.scenario.nodes.into_iter().zip(sites.spots) {
            let id = self.ids.like(&site.id);
            if id != site.id {
                renamed.add(|| quoted(&id));
            }
            self.draft.add(
                Node { cluster: site.cluster, profile: site.profile, ..Node::new(id, Kind::Ru) },
                spot,
            )?;
        }
        self.notes.tell(format!("Added an RU at each of {}.", counted(count, "site")));
        renamed.tell(self.notes, "Renamed {} whose id the network has too", "site");
        Ok(())
    }

    /// Joins each RU, pool or DC that has no link to its nearest switch.
    fn join_loose_nodes(&mut self) -> Fallible {
        let Scenario { nodes, links, .. } = &self.draft.scenario;
        let linked: rustc_hash::FxHashSet<&String> =
            links.iter().flat_map(|link| [&link.a, &link.b]).collect();
        let loose: Vec<usize> = (0..nodes.len())
            .filter(|at| nodes[*at].kind != Kind::Switch && !linked.contains(&nodes[*at].id))
            .collect();
        let mut switches = Nearest::default();
        for switch in self.of_kind(Kind::Switch) {
            self.draft.spots[switch].into_iter().for_each(|spot| switches.insert(switch, spot));
        }
        let (mut far, mut longest) = (Tally::default(), 0.0f64);
        let reach = trunks::access_reach_km(&self.draft.scenario);
        for &node in &loose {
            let name = quoted(&self.draft.scenario.nodes[node].id);
            let spot = self.draft.spots[node].ok_or_else(|| {
                format!("{name} has neither a link nor coordinates, so it has no nearest switch")
            })?;
            let nearest = switches
                .within(spot, f64::INFINITY)
                .and_then(|switch| Some((switch, self.draft.km_between(node, switch)?)));
            let (switch, km) = nearest.ok_or_else(|| {
                format!("{name} has no nearest switch, since the switches have no coordinates of its kind; ask for a number of RUs instead")
            })?;
            self.link(node, switch, Some(km));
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

    fn chosen(&self, list: &str) -> Fallible<Vec<usize>> {
        let nodes = &self.draft.scenario.nodes;
        let switches: BTreeMap<&str, usize> =
            self.of_kind(Kind::Switch).into_iter().map(|at| (nodes[at].id.as_str(), at)).collect();
        let (mut chosen, mut rest) = (Vec::new(), list.trim());
        while !rest.is_empty() {
            // An id may have a comma of its own, as `Seattle, WA` has.
            let ends = || rest.match_indices(',').map(|(at, _)| at).chain([rest.len()]).take(8);
            let found = ends().filter_map(|end| Some((*switches.get(rest[..end].trim())?, end))).last();
            let (switch, end) = found.ok_or_else(|| {
                let id = rest.split(',').next().unwrap_or_default().trim();
                format!("there is no switch {}{}", quoted(id), did_you_mean(id, switches.keys().copied()))
            })?;
            if !chosen.contains(&switch) {
                chosen.push(switch);
            }
            rest = rest[end..].trim_start_matches([',', ' ']);
        }
        if chosen.is_empty() { Err("name at least one switch".into()) } else { Ok(chosen) }
    }

    fn add_the_wished(&mut self, wish: &Completion) -> Fallible {
        let lacks = |kind| wish.the_rest && self.of_kind(kind).is_empty();
        let pools = wish.pools.clone().or(lacks(Kind::Pool).then_some(Switches::Automatic));
        let rus = wish.rus.or(lacks(Kind::Ru).then_some(USUAL_RUS));
        let dc = wish.dc.clone().or(lacks(Kind::Dc).then_some(Switches::Automatic));
        if self.of_kind(Kind::Switch).is_empty() {
            return Err("there is no switch to join RUs, pools or the DC to".into());
        }
        pools.into_iter().try_for_each(|pools| self.add_pools(&pools))?;
        rus.into_iter().try_for_each(|count| self.add_rus(count, wish.seed))?;
        dc.into_iter().try_for_each(|dc| self.add_dc(&dc))
    }

    fn add_pools(&mut self, wish: &Switches) -> Fallible {
        let mut switches = match wish {
            Switches::Automatic => self.of_kind(Kind::Switch),
            Switches::Chosen(ids) => self.chosen(ids)?,
        };
        let has_pool = Trunks::of(&self.draft.scenario).attached(Kind::Pool);
        switches.retain(|switch| has_pool[*switch] == 0);
        for &switch in &switches {
            self.attach(&format!("pool-{}", self.draft.scenario.nodes[switch].id), Kind::Pool, switch)?;
        }
        let km = usual_km(Kind::Pool, Kind::Switch);
        self.notes.tell(format!("Added {}, each {km} km from its switch.", counted(switches.len(), "pool")));
        Ok(())
    }

    /// Spreads them evenly, in a drawn order, over the switches from which fronthaul reaches a pool.
    fn add_rus(&mut self, count: usize, seed: u64) -> Fallible {
        let mut switches = Trunks::of(&self.draft.scenario).near_pools();
        if switches.is_empty() {
            switches = self.of_kind(Kind::Switch);
        }
        Random::new(seed).shuffle(&mut switches);
        for (number, &switch) in (1..=count).zip(switches.iter().cycle()) {
            self.attach(&format!("ru-{number}"), Kind::Ru, switch)?;
        }
        let (km, used) = (usual_km(Kind::Ru, Kind::Switch), count.min(switches.len()));
        let spread = if used == 1 { "one switch".into() } else { format!("{used} switches") };
        self.notes.tell(format!(
            "Added {}, spread evenly over {spread}, each {km} km from its own.",
            counted(count, "RU")
        ));
        Ok(())
    }

    fn add_dc(&mut self, wish: &Switches) -> Fallible {
        if let Some(dc) = self.of_kind(Kind::Dc).first() {
            return Err(format!(
                "the network has its DC already: {}",
                quoted(&self.draft.scenario.nodes[*dc].id)
            )
            .into());
        }
        let switches = match wish {
            Switches::Automatic => Trunks::of(&self.draft.scenario).gateways(),
            Switches::Chosen(ids) => self.chosen(ids)?,
        };
        let dc = self.draft.add(Node::new(self.ids.like("dc"), Kind::Dc), None)?;
        let mut joined = Tally::default();
        for switch in switches {
            self.link(dc, switch, None);
            joined.add(|| quoted(&self.draft.scenario.nodes[switch].id));
        }
        joined.tell(
            self.notes,
            &format!("Added the DC, with {{}} of {} km, at", usual_km(Kind::Dc, Kind::Switch)),
            "link",
        );
        Ok(())
    }

    /// Gives a capacity to each pool that has none.
    fn size_pools(&mut self, capacity: Option<f64>) {
        let scenario = &mut self.draft.scenario;
        let mut loads = rustc_hash::FxHashMap::default();
        for (node, cluster) in scenario.nodes.iter().zip(scenario.cluster_names()) {
            if let Some(cluster) = cluster {
                let profile = scenario.resolved_profile(node.profile.as_deref().unwrap_or(DEFAULT_PROFILE));
                *loads.entry(cluster).or_insert(0.0) += 2.0 * profile.du_load;
            }
        }
        let largest =
            loads.into_values().fold(2.0 * scenario.resolved_profile(DEFAULT_PROFILE).du_load, f64::max);
        let (units, reason) = capacity.map_or(
            (figure(CAPACITY_FACTOR * largest), ", twice the DU load of the largest cluster"),
            |units| (units, ""),
        );
        let unsized_pools =
            scenario.nodes.iter_mut().filter(|node| node.kind == Kind::Pool && node.capacity.is_none());
        if let count @ 1.. = unsized_pools.map(|pool| pool.capacity = Some(units)).count() {
            self.notes.tell(format!("Gave {} a capacity of {units} PU{reason}.", counted(count, "pool")));
        }
    }
}
