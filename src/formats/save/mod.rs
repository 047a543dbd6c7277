//! Scenarios saved in the browser. Each has a key of its own and there is no shared index, so a
//! tab that saves one can never harm another.

#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::link::{self, LinkError};
use crate::plan::PlanRow;
use crate::scenario::{Kind, Scenario};

const VERSION: u32 = 1;
const KEY_PREFIX: &str = "xhaul.scenario.";
const PLAN_PREFIX: &str = "xhaul.plan.";

/// What is needed of the browser's local storage.
pub(crate) trait Storage {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    /// On failure the old value stays.
    fn set(&self, key: &str, value: &str) -> Result<(), SaveError>;
    fn remove(&self, key: &str);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SaveError {
    Full,
    Forbidden,
}

/// One saved scenario, with enough beside it to list it without unpacking it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Save {
    version: u32,
    pub name: String,
    pub rus: usize,
    pub switches: usize,
    /// Milliseconds since 1970.
    pub saved_ms: f64,
    /// Whether it has changed since it came from a link, a file or an example.
    pub edited: bool,
    /// As a share link's fragment, which is about an eighth of the JSON's size.
    scenario: String,
}

impl Save {
    pub fn new(scenario: &Scenario, edited: bool, saved_ms: f64) -> Self {
        let count = |kind| scenario.nodes.iter().filter(|node| node.kind == kind).count();
        Self {
            version: VERSION,
            name: scenario.name.clone(),
            rus: count(Kind::Ru),
            switches: count(Kind::Switch),
            saved_ms,
            edited,
            scenario: link::write(scenario, None),
        }
    }

    /// A text that cannot be read gives a save that is listed, but does not open.
    fn from_text(text: &str) -> Self {
        serde_json::from_str(text).unwrap_or_default()
    }

    pub fn scenario(&self) -> Result<Scenario, &'static str> {
        match link::read(&self.scenario) {
            Ok(shared) if self.version == VERSION => Ok(shared.scenario),
            read if self.version > VERSION || read == Err(LinkError::Newer) => {
                Err("It was saved by a newer version of Xhaul Planner. Reload the page to update.")
            }
            _ => Err("Its saved copy is damaged."),
        }
    }
}

/// Every save with its id, the latest first.
pub(crate) fn list(storage: &impl Storage) -> Vec<(String, Save)> {
    let keys = storage.keys();
    let ids = keys.iter().filter_map(|key| key.strip_prefix(KEY_PREFIX));
    let mut saves: Vec<_> = ids.filter_map(|id| Some((id.to_owned(), load(storage, id)?))).collect();
    saves.sort_by(|(_, a), (_, b)| b.saved_ms.total_cmp(&a.saved_ms));
    saves
}

pub(crate) fn load(storage: &impl Storage, id: &str) -> Option<Save> {
    storage.get(&format!("{KEY_PREFIX}{id}")).as_deref().map(Save::from_text)
}

pub(crate) fn remove(storage: &impl Storage, id: &str) {
    storage.remove(&format!("{KEY_PREFIX}{id}"));
    storage.remove(&format!("{PLAN_PREFIX}{id}"));
}

/// Keeps a save's best placement beside it, if there is room. It is no part of the save, so a better
/// plan in one tab is no conflict with another.
pub(crate) fn keep_plan(storage: &impl Storage, id: &str, rows: &[PlanRow]) {
    if load(storage, id).is_some() {
        storage.set(&format!("{PLAN_PREFIX}{id}"), &link::placement::write(rows)).ok();
    }
}

/// It may be of an earlier state of the scenario, so it must be checked.
pub(crate) fn kept_plan(storage: &impl Storage, id: &str) -> Option<Vec<PlanRow>> {
    Some(link::placement::read(&storage.get(&format!("{PLAN_PREFIX}{id}"))?)?.0)
}

/// Plans can be found again, so they make room for the user's own work.
fn set_or_make_room(storage: &impl Storage, key: &str, value: &str) -> Result<(), SaveError> {
    storage.set(key, value).or_else(|_| {
        storage.keys().iter().filter(|key| key.starts_with(PLAN_PREFIX)).for_each(|key| storage.remove(key));
        storage.set(key, value)
    })
}

/// Where one tab keeps one scenario, and what it last saw there.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slot {
    pub id: String,
    seen: Option<Save>,
}

/// Where a save went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kept {
    InPlace,
    /// Another tab had changed the scenario. Its version stays, and the slot has moved to a new id.
    AsCopy,
}

impl Slot {
    pub fn new(id: String, seen: Option<Save>) -> Self {
        Self { id, seen }
    }

    /// Whether another tab has saved something else here since this one looked.
    pub fn is_overtaken(&self, storage: &impl Storage) -> bool {
        let seen = self.seen.as_ref().map(|seen| &seen.scenario);
        load(storage, &self.id).is_some_and(|stored| Some(&stored.scenario) != seen)
    }

    /// Never writes over what this slot has not seen: it takes `spare_id` instead.
    pub fn write(&mut self, storage: &impl Storage, save: Save, spare_id: String) -> Result<Kept, SaveError> {
        // Opening one example ten times should not fill the list with ten of it.
        let is_twin = |(_, other): &(String, Save)| !other.edited && other.scenario == save.scenario;
        let others = if self.seen.is_none() && !save.edited { list(storage) } else { Vec::new() };
        let (id, kept) = match others.into_iter().find(is_twin) {
            Some((twin, _)) => (twin, Kept::InPlace),
            None if self.is_overtaken(storage) => (spare_id, Kept::AsCopy),
            None => (self.id.clone(), Kept::InPlace),
        };
        set_or_make_room(
            storage,
            &format!("{KEY_PREFIX}{id}"),
            &serde_json::to_string(&save).unwrap_or_default(),
        )?;
        *self = Self::new(id, Some(save));
        Ok(kept)
    }
}
