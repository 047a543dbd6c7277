//! Every change that a user can make to a scenario. An edit may leave the scenario half drawn;
//! it is refused only where it makes no sense, with a sentence that says why.

mod clipboard;
mod draw;
mod fields;
mod history;
mod names;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use fields::{LinkField, NodeField};
pub(crate) use history::{History, Outcome};
pub(crate) use selection::Selection;

use super::layout::{self, Point};
use super::{Assumed, Hazard, Kind, LatencyModel, Link, PhysicsPatch, ProfilePatch, Scenario};

/// Nodes and links are named by their index, as a draft may repeat an id.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    /// A node with no link; with no position, it goes beside the drawing.
    Add {
        kind: Kind,
        at: Option<Point>,
    },
    /// New nodes, each with its link to `to`.
    Attach {
        kind: Kind,
        to: usize,
        count: usize,
    },
    Connect(usize, usize),
    Move {
        nodes: Vec<usize>,
        by: Point,
    },
    Rename {
        node: usize,
        id: String,
    },
    Delete(Selection),
    Duplicate(Selection),
    /// Adds what [`Scenario::copy`] took, centred on `at` or else beside where it was.
    Paste {
        clip: Box<Scenario>,
        at: Option<Point>,
    },
    /// Lays out every node afresh.
    LayOut,
    SetNodes(Vec<usize>, NodeField),
    SetLinks(Vec<usize>, LinkField),
    /// The user vouches for all that is assumed of these nodes and links.
    Confirm(Selection),
    SetName(String),
    SetPhysics(PhysicsPatch),
    /// Adds the profile, or replaces the one of this name.
    SetProfile(String, Box<ProfilePatch>),
    RenameProfile {
        from: String,
        to: String,
    },
    /// Its RUs go back to the default profile.
    RemoveProfile(String),
    /// Pins a cluster's DUs to a pool, or frees them.
    Pin {
        cluster: String,
        pool: Option<String>,
    },
    /// Whether plans must survive these failures.
    Survive(Hazard, bool),
    /// Whether this cluster is among those that must survive.
    Protect(String, bool),
    /// How many routes each flow may choose from.
    SetRoutes(u32),
    SetLatencyModel(LatencyModel),
    Replace(Box<Scenario>),
    /// Several edits as one step: all of them, or none.
    Batch(Vec<Edit>),
}

/// What to select after an edit, where that changes; or why the edit was refused.
type Edited = Result<Option<Selection>, String>;

impl Edit {
    /// Whether the layout of nodes with no stored position could differ afterwards.
    fn disturbs_layout(&self) -> bool {
        match self {
            Self::SetNodes(_, field) => field.disturbs_layout(),
            Self::SetLinks(_, field) => matches!(field, LinkField::A(_) | LinkField::B(_)),
            Self::Add { .. }
            | Self::Attach { .. }
            | Self::Connect(..)
            | Self::Move { .. }
            | Self::Delete(_)
            | Self::Duplicate(_)
            | Self::Paste { .. } => true,
            _ => false,
        }
    }
}

impl Scenario {
    /// A refusal may leave the edit half made: [`History::apply`] works on a copy.
    fn apply(&mut self, edit: Edit) -> Edited {
        if edit.disturbs_layout() {
            layout::settle(self);
        }
        match edit {
            Edit::Add { kind, at } => return self.add(kind, at),
            Edit::Attach { kind, to, count } => return self.attach(kind, to, count),
            Edit::Connect(a, b) => return self.connect(a, b),
            Edit::Delete(selection) => return self.delete(&selection),
            Edit::Duplicate(selection) => return self.paste(self.copy(&selection), None),
            Edit::Paste { clip, at } => return self.paste(*clip, at),
            Edit::Batch(edits) => {
                return edits.into_iter().try_fold(None, |select, edit| Ok(self.apply(edit)?.or(select)));
            }
            Edit::Move { nodes, by } => self.shift(&nodes, by)?,
            Edit::Rename { node, id } => self.rename(node, id.trim())?,
            Edit::LayOut => {
                self.nodes.iter_mut().for_each(|node| node.set_position(None));
                layout::settle(self);
            }
            Edit::SetNodes(nodes, field) => self.set_nodes(&nodes, &field)?,
            Edit::SetLinks(links, field) => self.set_links(&links, &field)?,
            Edit::Confirm(selection) => self.confirm(&selection)?,
            Edit::SetName(name) => self.name = name,
            Edit::SetPhysics(physics) => self.physics = physics,
            Edit::SetProfile(name, profile) => drop(self.profiles.insert(name, *profile)),
            Edit::RenameProfile { from, to } => self.rename_profile(&from, to.trim())?,
            Edit::RemoveProfile(name) => self.remove_profile(&name),
            Edit::Pin { cluster, pool } => self.pin(cluster, pool)?,
            Edit::Survive(hazard, true) => _ = self.survive.insert(hazard),
            Edit::Survive(hazard, false) => _ = self.survive.remove(&hazard),
            Edit::Protect(cluster, true) => _ = self.unprotected.remove(&cluster),
            Edit::Protect(cluster, false) => _ = self.unprotected.insert(cluster),
            Edit::SetRoutes(routes) => self.routes = Some(routes).filter(|&routes| routes != 1),
            Edit::SetLatencyModel(model) => self.latency_model = model,
            Edit::Replace(scenario) => *self = *scenario,
        }
        Ok(None)
    }

    /// Whether the two have the same plans: they differ at most in their names, their drawing and what is
    /// marked as assumed.
    pub(crate) fn plans_like(&self, other: &Self) -> bool {
        let Self {
            version: _,
            name: _,
            nodes,
            links,
            physics,
            profiles,
            pins,
            routes,
            survive,
            unprotected,
            latency_model,
        } = self;
        let alike = |(a, b): (&super::Node, &super::Node)| {
            let super::Node {
                id,
                kind,
                capacity,
                cost,
                forbidden,
                cluster,
                profile,
                name: _,
                assumed: _,
                x: _,
                y: _,
                lat: _,
                lon: _,
            } = a;
            (id, kind, capacity, cost, forbidden, cluster, profile)
                == (&b.id, &b.kind, &b.capacity, &b.cost, &b.forbidden, &b.cluster, &b.profile)
        };
        let unmarked = |link: &Link| Link { assumed: Assumed::new(), ..link.clone() };
        (physics, profiles, pins) == (&other.physics, &other.profiles, &other.pins)
            && (routes, survive, unprotected) == (&other.routes, &other.survive, &other.unprotected)
            && *latency_model == other.latency_model
            && links.len() == other.links.len()
            && links.iter().zip(&other.links).all(|(a, b)| a == b || unmarked(a) == unmarked(b))
            && nodes.len() == other.nodes.len()
            && nodes.iter().zip(&other.nodes).all(alike)
    }
}

fn gone() -> String {
    "That is no longer in the network.".into()
}

/// Files cannot hold other numbers, so a scenario must not either.
fn finite(value: f64) -> Result<f64, String> {
    if value.is_finite() { Ok(value) } else { Err("That number is too large.".into()) }
}
