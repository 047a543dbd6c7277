//! Adding, linking, moving and deleting. New things get the paper's values.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::FreshNames;
use super::{Edited, Selection, finite, gone};
use crate::scenario::layout::{self, Point};
use crate::scenario::{DEFAULT_PROFILE, Kind, Link, Node, Scenario};

const MOST_AT_ONCE: usize = 1000;
/// A new pool is sized for a cluster of at least the paper's largest, as its RUs may be yet to come.
const USUAL_CLUSTER: usize = 5;
/// The paper's capacity factor C, in the middle of its range.
const CAPACITY_FACTOR: f64 = 2.0;

impl Scenario {
    pub(super) fn add(&mut self, kind: Kind, at: Option<Point>) -> Edited {
        let added = self.push_nodes(kind, 1)?;
        if let Some(at) = at {
            self.put(added.start, at, layout::spacing(self))?;
        }
        layout::settle(self);
        Ok(Some(Selection::of_nodes(added)))
    }

    /// The selection stays as it is, so that more can be added to the same switch.
    pub(super) fn attach(&mut self, kind: Kind, to: usize, count: usize) -> Edited {
        let hub = self.nodes.get(to).ok_or_else(gone)?.clone();
        let added = self.push_nodes(kind, count)?;
        let links: Vec<Link> = self.nodes[added].iter().map(|node| usual_link(node, &hub)).collect();
        self.keeping_pins(|scenario| scenario.links.extend(links));
        layout::settle(self);
        Ok(None)
    }

    pub(super) fn connect(&mut self, a: usize, b: usize) -> Edited {
        let link = usual_link(self.nodes.get(a).ok_or_else(gone)?, self.nodes.get(b).ok_or_else(gone)?);
        self.check_new_ends(&link.a, &link.b)?;
        self.keeping_pins(|scenario| scenario.links.push(link));
        Ok(Some(Selection::link(self.links.len() - 1)))
    }

    pub(super) fn check_new_ends(&self, a: &str, b: &str) -> Result<(), String> {
        if a == b {
            return Err("A link needs two different nodes.".into());
        }
        if self.links.iter().any(|link| (link.a == a && link.b == b) || (link.a == b && link.b == a)) {
            return Err(format!("{a} and {b} are linked already."));
        }
        Ok(())
    }

    pub(super) fn shift(&mut self, nodes: &[usize], by: Point) -> Result<(), String> {
        let spacing = layout::spacing(self);
        for &node in nodes {
            let from = self.nodes.get(node).ok_or_else(gone)?.position().unwrap_or_default();
            self.put(node, from + by, spacing)?;
        }
        Ok(())
    }

    pub(super) fn put(&mut self, node: usize, at: Point, spacing: f64) -> Result<(), String> {
        self.nodes[node].set_position(Some(Point::new(finite(at.x)?, finite(at.y)?).rounded(spacing)));
        Ok(())
    }

    /// A node takes its links with it, and the pins that name it.
    pub(super) fn delete(&mut self, selection: &Selection) -> Edited {
        self.keeping_pins(|scenario| {
            let (mut removed, mut kept) = (FxHashSet::default(), Vec::new());
            for (index, node) in std::mem::take(&mut scenario.nodes).into_iter().enumerate() {
                if selection.nodes.contains(&index) {
                    removed.insert(node.id);
                } else {
                    kept.push(node);
                }
            }
            // Where an id was repeated, its links stay with the node that is left.
            for node in &kept {
                removed.remove(&node.id);
            }
            let links = std::mem::take(&mut scenario.links).into_iter().enumerate();
            let stays = |index: &usize, link: &Link| {
                !selection.links.contains(index) && !removed.contains(&link.a) && !removed.contains(&link.b)
            };
            scenario.links = links.filter(|(index, link)| stays(index, link)).map(|(_, link)| link).collect();
            scenario.nodes = kept;
        });
        Ok(Some(Selection::default()))
    }

    fn push_nodes(&mut self, kind: Kind, count: usize) -> Result<std::ops::Range<usize>, String> {
        if !(1..=MOST_AT_ONCE).contains(&count) {
            return Err(format!("Add from 1 to {MOST_AT_ONCE} nodes at a time."));
        }
        let capacity = (kind == Kind::Pool).then(|| self.usual_capacity());
        let mut names = FreshNames::beside(self);
        let first = self.nodes.len();
        self.nodes.extend((0..count).map(|_| Node { capacity, ..Node::new(names.for_kind(kind), kind) }));
        Ok(first..self.nodes.len())
    }

    /// The paper's rule: DU load × largest cluster × 2 × C.
    pub(super) fn usual_capacity(&self) -> f64 {
        let mut sizes: FxHashMap<&str, usize> = FxHashMap::default();
        self.cluster_names().into_iter().flatten().for_each(|name| *sizes.entry(name).or_default() += 1);
        let largest = sizes.into_values().fold(USUAL_CLUSTER, usize::max);
        let capacity =
            self.resolved_profile(DEFAULT_PROFILE).du_load * largest as f64 * 2.0 * CAPACITY_FACTOR;
        capacity.clamp(0.0, f64::MAX)
    }
}

/// The paper's rate, and the middle of its range of lengths.
fn usual_link(a: &Node, b: &Node) -> Link {
    let (shortest, longest) = Link::usual_km(a.kind, b.kind);
    Link::new(&a.id, &b.id, (shortest + longest) / 2.0, Link::usual_gbps(a.kind, b.kind))
}
