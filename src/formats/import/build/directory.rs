//! Finds the node that a link's end names.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

pub(super) enum Lookup {
    Exact(usize),
    /// The same but for case, spaces, the form of its letters, or the `.0` of a number.
    Loose(usize),
    Several,
    Unknown,
}

/// For each name, its node, or `None` where several have it.
type Names = FxHashMap<String, Option<usize>>;

#[derive(Default)]
pub(super) struct Directory {
    ids: Names,
    other_names: Names,
    loose: Names,
    /// The ids and names of the nodes that a filter left out.
    left_out: FxHashSet<String>,
}

fn enter(names: &mut Names, name: String, node: usize) {
    names.entry(name).and_modify(|known| *known = known.filter(|known| *known == node)).or_insert(Some(node));
}

/// Open Fibre ids are distinct only within their network.
fn scoped<'a>(network: &str, id: &'a str) -> Cow<'a, str> {
    if network.is_empty() { id.into() } else { format!("{network}\0{id}").into() }
}

/// Whether the two differ only by how a program wrote them. One empty cell makes pandas write a whole column
/// of 7 as 7.0, and macOS may write a letter apart from its accent.
pub(super) fn is_same_name(a: &str, b: &str) -> bool {
    a.trim_end_matches(".0").nfd().eq(b.trim_end_matches(".0").nfd())
}

pub(super) fn loosened(name: &str) -> String {
    let name: String = name.nfkd().collect();
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let whole = name.strip_suffix(".0").unwrap_or(&name);
    // A spreadsheet drops the zeros of 007 in one column, and keeps them in another.
    if whole.bytes().all(|byte| byte.is_ascii_digit()) { whole.trim_start_matches('0').into() } else { name }
}

impl Directory {
    pub fn add_id(&mut self, network: &str, id: &str, node: usize) {
        enter(&mut self.ids, scoped(network, id).into(), node);
        self.add_name(id, node);
    }

    pub fn add_name(&mut self, name: &str, node: usize) {
        enter(&mut self.other_names, name.into(), node);
        enter(&mut self.loose, loosened(name), node);
    }

    pub fn leave_out(&mut self, name: &str) {
        self.left_out.insert(loosened(name));
    }

    pub fn is_left_out(&self, network: &str, name: &str) -> bool {
        !self.left_out.is_empty()
            && matches!(self.find(network, name), Lookup::Unknown)
            && self.left_out.contains(&loosened(name))
    }

    pub fn by_id(&self, network: &str, id: &str) -> Option<usize> {
        *self.ids.get(&*scoped(network, id))?
    }

    pub fn find(&self, network: &str, name: &str) -> Lookup {
        match self.ids.get(&*scoped(network, name)).or_else(|| self.other_names.get(name)) {
            Some(Some(node)) => Lookup::Exact(*node),
            Some(None) => Lookup::Several,
            None => self.loose.get(&loosened(name)).copied().flatten().map_or(Lookup::Unknown, Lookup::Loose),
        }
    }

    pub fn has_id(&self, network: &str, id: &str) -> bool {
        self.ids.contains_key(&*scoped(network, id))
    }

    /// In order, so that a guess among them is the same on every run.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.other_names.keys().map(String::as_str).collect();
        names.sort_unstable();
        names
    }
}
