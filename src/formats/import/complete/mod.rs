//! Makes an imported network plannable: adds the RUs, pools and DCs that the user asks for. All that it adds
//! has a real place where its switch has one, and is marked as assumed.

mod appraisal;
mod backhaul;
mod dcs;
mod estimates;
mod parts;
mod proposal;
mod sites;
mod trunks;

use std::collections::BTreeMap;

use super::draft::{Draft, Ids, usual_km};
use super::geo::{Spot, to_the_metre};
use super::notes::{Fallible, Notes, Tally, quoted};
use super::report::Findings;
use super::settings::{Completion, Switches, USUAL_RUS};
use crate::random::Random;
use crate::scenario::{Assumption, DEFAULT_PROFILE, Kind, Link, Node, Scenario, did_you_mean};
use crate::words::{counted, figure};
pub(super) use appraisal::appraise;
use trunks::Trunks;

/// The paper's C: a pool holds this many times the DUs of the largest cluster.
const CAPACITY_FACTOR: f64 = 2.0;

struct Completer<'a> {
    draft: &'a mut Draft,
    ids: Ids,
    findings: &'a mut Findings,
    notes: &'a mut Notes,
}

pub(super) fn complete(
    draft: &mut Draft,
    sites: Option<Draft>,
    wish: &Completion,
    findings: &mut Findings,
    notes: &mut Notes,
) -> Fallible {
    let adds_nodes = wish.adds_nodes() || sites.is_some();
    let mut completer = Completer { ids: Ids::beside(&draft.scenario), draft, findings, notes };
    if adds_nodes {
        completer.add_sites(sites, wish.rus.is_some())?;
        completer.propose()?;
        completer.join_loose_nodes()?;
    }
    if wish.join_parts {
        completer.join_parts();
    }
    wish.least_gbps.into_iter().for_each(|gbps| completer.raise_rates(gbps));
    if adds_nodes {
        completer.add_the_wished(wish)?;
    }
    if adds_nodes || wish.pool_capacity.is_some() {
        completer.size_pools(wish.pool_capacity);
    }
    Ok(())
}

impl Completer<'_> {
    fn of_kind(&self, kind: Kind) -> Vec<usize> {
        let nodes = &self.draft.scenario.nodes;
        (0..nodes.len()).filter(|node| nodes[*node].kind == kind).collect()
    }

    /// A link of the usual rate, and no shorter than the straight line.
    fn link(&mut self, a: usize, b: usize, least_km: f64) -> f64 {
        let km = to_the_metre(self.draft.km_between(a, b).unwrap_or(0.0).max(least_km));
        let Scenario { nodes, links, .. } = &mut self.draft.scenario;
        let (a, b) = (&nodes[a], &nodes[b]);
        let link = Link::new(&a.id, &b.id, km, Link::usual_gbps(a.kind, b.kind));
        links.push(Link { assumed: Assumption::OF_LINKS.into(), ..link });
        km
    }

    fn invent(&mut self, id: &str, kind: Kind, spot: Option<Spot>) -> Fallible<usize> {
        self.draft
            .add(Node { assumed: [Assumption::Node].into(), ..Node::new(self.ids.like(id), kind) }, spot)
    }

    /// A new node at the switch's own place.
    fn attach(&mut self, id: &str, kind: Kind, switch: usize) -> Fallible<usize> {
        let node = self.invent(id, kind, self.draft.spots[switch])?;
        self.link(node, switch, usual_km(kind, Kind::Switch));
        Ok(node)
    }

    fn join_parts(&mut self) {
        let mut joined = Tally::default();
        for ([a, b], _) in parts::bridges(&Trunks::of(&self.draft.scenario).parts(), &self.draft.spots) {
            let km = self.link(a, b, 0.0);
            joined.add(|| format!("{}–{} ({km} km)", self.draft.name(a), self.draft.name(b)));
        }
        joined.warn(self.notes, "Joined the parts by {} that no file has", "straight link");
    }

    fn raise_rates(&mut self, gbps: f64) {
        let mut raised = Tally::default();
        for link in self.draft.scenario.links.iter_mut().filter(|link| link.gbps < gbps) {
            raised.add(|| format!("{}–{} ({} Gb/s)", quoted(&link.a), quoted(&link.b), link.gbps));
            link.gbps = gbps;
            link.assumed.insert(Assumption::Gbps);
        }
        raised.warn(self.notes, &format!("Raised {{}} to {gbps} Gb/s"), "link");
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
            return Err("there is no switch to join RUs, pools or a DC to".into());
        }
        pools.into_iter().try_for_each(|pools| self.add_pools(&pools))?;
        rus.into_iter().try_for_each(|count| self.add_rus(count, wish.seed))?;
        dc.into_iter().try_for_each(|dc| self.add_dcs(&dc))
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
        let mut switches = estimates::near_pools(&Trunks::of(&self.draft.scenario));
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
        let size = |pool: &mut Node| {
            pool.capacity = Some(units);
            pool.assumed.extend(capacity.is_none().then_some(Assumption::Capacity));
        };
        if let count @ 1.. = unsized_pools.map(size).count() {
            self.notes.tell(format!("Gave {} a capacity of {units} PU{reason}.", counted(count, "pool")));
        }
    }
}
