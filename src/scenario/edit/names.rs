//! Ids, cluster names, profile names and pins: what must follow when one of them changes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::gone;
use crate::scenario::{DEFAULT_PROFILE, Kind, Scenario};

/// Hands out names that mean nothing yet in a scenario.
pub(super) struct FreshNames {
    taken: FxHashSet<String>,
    last_number: FxHashMap<String, usize>,
}

impl FreshNames {
    /// Cluster names and loose link ends count as taken: a node of that name would join them.
    pub fn beside(scenario: &Scenario) -> Self {
        let of_nodes =
            scenario.nodes.iter().flat_map(|node| [Some(&node.id), node.cluster.as_ref()]).flatten();
        let of_links = scenario.links.iter().flat_map(|link| [&link.a, &link.b]);
        Self { taken: of_nodes.chain(of_links).cloned().collect(), last_number: FxHashMap::default() }
    }

    pub fn for_kind(&mut self, kind: Kind) -> String {
        self.like(match kind {
            Kind::Switch => "s1",
            Kind::Pool => "p1",
            Kind::Ru => "r1",
            Kind::Dc => "dc",
        })
    }

    /// `wanted` if it is free, or else the same with another number at its end.
    pub fn like(&mut self, wanted: &str) -> String {
        let stem = wanted.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let number = self.last_number.entry(stem.to_owned()).or_insert(usize::from(stem == wanted));
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{stem}{number}");
        }
        name
    }
}

impl Scenario {
    /// Links and pins follow the node, and the same RUs stay together in clusters.
    pub(super) fn rename(&mut self, node: usize, new: &str) -> Result<(), String> {
        let old = self.nodes.get(node).ok_or_else(gone)?.id.clone();
        if new == old {
            return Ok(());
        }
        if new.is_empty() {
            return Err("A node needs an id.".into());
        }
        if self.nodes.iter().any(|other| other.id == new) {
            return Err(format!("Another node is called {new} already."));
        }
        let clusters = self.cluster_names();
        let name_is_taken = clusters.contains(&Some(new));
        let named_after_it: Vec<usize> = (0..clusters.len())
            .filter(|&ru| clusters[ru] == Some(&old) && self.nodes[ru].cluster.is_none())
            .collect();
        self.nodes[node].id = new.to_owned();
        if self.nodes.iter().any(|other| other.id == old) {
            // The id was repeated, and what names it stays with the other node.
            return Ok(());
        }
        let ends = self.links.iter_mut().flat_map(|link| [&mut link.a, &mut link.b]);
        ends.chain(self.pins.values_mut()).filter(|id| **id == old).for_each(|id| *id = new.to_owned());
        if name_is_taken {
            named_after_it.into_iter().for_each(|ru| self.nodes[ru].cluster = Some(old.clone()));
        } else if !named_after_it.is_empty() {
            let joined = self.nodes.iter_mut().filter_map(|other| other.cluster.as_mut());
            joined.filter(|name| **name == old).for_each(|name| *name = new.to_owned());
            if let Some(pool) = self.pins.remove(&old) {
                self.pins.insert(new.to_owned(), pool);
            }
            if self.unprotected.remove(&old) {
                self.unprotected.insert(new.to_owned());
            }
        }
        Ok(())
    }

    /// Makes a change, and then drops the pins whose cluster or pool it took away or forbade. A cluster
    /// whose RUs all went to one new name keeps its pin, and stays unprotected if it was.
    pub(super) fn keeping_pins(&mut self, change: impl FnOnce(&mut Self)) {
        if self.pins.is_empty() && self.unprotected.is_empty() {
            return change(self);
        }
        let before = self.clone();
        change(self);
        let (old, new) = (before.cluster_of_each_ru(), self.cluster_of_each_ru());
        let name_now = |cluster: &String| {
            let heirs: FxHashSet<Option<&&str>> =
                old.iter().filter(|(_, name)| *name == cluster).map(|(ru, _)| new.get(ru)).collect();
            if heirs.is_empty() || new.values().any(|name| name == cluster) {
                return Some(cluster.clone());
            }
            let [heir] = heirs.into_iter().flatten().collect::<Vec<_>>()[..] else { return None };
            old.values().all(|name| name != heir).then(|| (*heir).to_owned())
        };
        let kept = self.pins.iter().filter(|(_, pool)| !before.is_open_pool(pool) || self.is_open_pool(pool));
        let pins = kept.filter_map(|(cluster, pool)| Some((name_now(cluster)?, pool.clone()))).collect();
        (self.pins, self.unprotected) = (pins, self.unprotected.iter().filter_map(name_now).collect());
    }

    fn cluster_of_each_ru(&self) -> FxHashMap<&str, &str> {
        let pairs = self.nodes.iter().zip(self.cluster_names());
        pairs.filter_map(|(node, cluster)| Some((node.id.as_str(), cluster?))).collect()
    }

    fn is_open_pool(&self, id: &str) -> bool {
        self.nodes.iter().any(|node| node.id == id && node.kind == Kind::Pool && !node.forbidden)
    }

    pub(super) fn pin(&mut self, cluster: String, pool: Option<String>) -> Result<(), String> {
        let Some(pool) = pool else {
            self.pins.remove(&cluster);
            return Ok(());
        };
        if !self.cluster_names().contains(&Some(&cluster)) {
            return Err(format!("There is no cluster {cluster}."));
        }
        if !self.is_open_pool(&pool) {
            return Err(format!("{pool} is not a pool that may be used."));
        }
        self.pins.insert(cluster, pool);
        Ok(())
    }

    pub(super) fn rename_profile(&mut self, from: &str, to: &str) -> Result<(), String> {
        if from == to {
            return Ok(());
        }
        if from == DEFAULT_PROFILE {
            return Err("The default profile keeps its name.".into());
        }
        if to.is_empty() {
            return Err("A profile needs a name.".into());
        }
        if to == DEFAULT_PROFILE || self.profiles.contains_key(to) {
            return Err(format!("There is a profile called {to} already."));
        }
        let profile = self.profiles.remove(from).ok_or_else(gone)?;
        self.profiles.insert(to.to_owned(), profile);
        self.move_rus(from, Some(to));
        Ok(())
    }

    pub(super) fn remove_profile(&mut self, name: &str) {
        self.profiles.remove(name);
        self.move_rus(name, None);
    }

    fn move_rus(&mut self, from: &str, to: Option<&str>) {
        for node in self.nodes.iter_mut().filter(|node| node.profile.as_deref() == Some(from)) {
            node.profile = to.map(str::to_owned);
        }
    }
}
