//! Copy and paste. A clip is a small draft scenario, so it can travel as JSON between tabs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::FreshNames;
use super::{Edited, Selection};
use crate::scenario::layout::{self, Point};
use crate::scenario::{DEFAULT_PROFILE, Kind, Link, Node, Scenario};

impl Scenario {
    /// The selected nodes with the links among them and their profiles. An RU or a pool also keeps
    /// its links to the rest, so that its copy hangs from the same switch.
    pub(crate) fn copy(&self, selection: &Selection) -> Self {
        let points = layout::positions(self);
        let mut clip = Self::default();
        for &index in selection.nodes.range(..self.nodes.len()) {
            let mut node = self.nodes[index].clone();
            node.set_position(Some(points[index]));
            if let Some((name, profile)) =
                node.profile.as_ref().and_then(|name| self.profiles.get_key_value(name))
                && name != DEFAULT_PROFILE
            {
                clip.profiles.insert(name.clone(), *profile);
            }
            clip.nodes.push(node);
        }
        let kinds: FxHashMap<&String, Kind> = clip.nodes.iter().map(|node| (&node.id, node.kind)).collect();
        let is_copied = |link: &&Link| match (kinds.get(&link.a), kinds.get(&link.b)) {
            (Some(_), Some(_)) => true,
            (Some(kind), None) | (None, Some(kind)) => *kind != Kind::Switch,
            (None, None) => false,
        };
        clip.links = self.links.iter().filter(is_copied).cloned().collect();
        clip
    }

    pub(super) fn paste(&mut self, mut clip: Self, at: Option<Point>) -> Edited {
        layout::settle(&mut clip);
        if clip.nodes.is_empty() {
            return Err("Select a node first.".into());
        }
        let spacing = layout::spacing(self);
        let shift = match at {
            Some(at) => at - Point::mean(clip.nodes.iter().filter_map(Node::position)),
            None => self.clear_shift(&clip, spacing),
        };
        self.rename_for_pasting(&mut clip);
        let first = self.nodes.len();
        for node in clip.nodes {
            let at = node.position().unwrap_or_default() + shift;
            self.nodes.push(node);
            self.put(self.nodes.len() - 1, at, spacing)?;
        }
        self.keeping_pins(|scenario| scenario.links.extend(clip.links));
        for (name, profile) in clip.profiles.into_iter().filter(|(name, _)| name != DEFAULT_PROFILE) {
            self.profiles.entry(name).or_insert(profile);
        }
        Ok(Some(Selection::of_nodes(first..self.nodes.len())))
    }

    /// Steps down and to the right until the clip hides neither its original nor an earlier copy.
    fn clear_shift(&self, clip: &Self, spacing: f64) -> Point {
        let has_switch = clip.nodes.iter().any(|node| node.kind == Kind::Switch);
        let step = Point::new(spacing, spacing) * if has_switch { 0.5 } else { 0.12 };
        let first = clip.nodes.first().and_then(Node::position).unwrap_or_default();
        let is_clear = |shift: &Point| {
            self.nodes
                .iter()
                .filter_map(Node::position)
                .all(|at| (first + *shift - at).length() > 0.12 * spacing)
        };
        (0..100).map(|steps| step * f64::from(steps)).find(is_clear).unwrap_or(step)
    }

    /// Gives the clip's nodes ids that are free here, and drops its links that would lead nowhere.
    /// RUs copied along with their switch form new clusters; others stay in the one they had.
    fn rename_for_pasting(&self, clip: &mut Self) {
        let mut names = FreshNames::beside(self);
        let mut renamed = FxHashMap::default();
        let hubs = layout::hubs(clip);
        for node in &mut clip.nodes {
            let new = names.like(&node.id);
            renamed.entry(std::mem::replace(&mut node.id, new.clone())).or_insert(new);
        }
        let here: FxHashSet<&String> = self.nodes.iter().map(|node| &node.id).collect();
        clip.links.retain_mut(|link| {
            let touches_clip = renamed.contains_key(&link.a) || renamed.contains_key(&link.b);
            let mut found = true;
            for end in [&mut link.a, &mut link.b] {
                match renamed.get(end) {
                    Some(new) => end.clone_from(new),
                    None => found &= here.contains(end),
                }
            }
            touches_clip && found
        });
        for (node, hub) in clip.nodes.iter_mut().zip(hubs) {
            if let (Some(cluster), Some(_)) = (&mut node.cluster, hub) {
                *cluster = renamed.entry(cluster.clone()).or_insert_with(|| names.like(cluster)).clone();
            }
        }
    }
}
