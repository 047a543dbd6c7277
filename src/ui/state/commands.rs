//! What the map's gestures, keys and buttons do to the document.

use std::rc::Rc;

use super::{Aim, Gesture, MapEvent, MapHandler, State, Target, Tool, WantedField};
use crate::scenario::edit::{Edit, Selection};
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Scenario, Section};

impl State {
    /// The selected node, if nothing else is selected.
    pub fn only_node(&self) -> Option<usize> {
        let Selection { nodes, links } = &self.selection;
        nodes.first().copied().filter(|_| nodes.len() == 1 && links.is_empty())
    }

    pub fn only_target(&self) -> Option<Target> {
        let Selection { nodes, links } = &self.selection;
        let link = links.first().filter(|_| links.len() == 1 && nodes.is_empty());
        self.only_node().map(Target::Node).or(link.copied().map(Target::Link))
    }

    /// Selects the link whose length most decides the plan: the longest on the slowest fronthaul's route.
    pub fn invite_change(&mut self) {
        self.is_welcoming = false;
        let slowest = self.current().and_then(|planned| planned.evaluation.worst(Section::Fronthaul));
        let links = slowest.iter().flat_map(|flow| &flow.hops).map(|hop| hop.arc.link());
        let longest = links.max_by(|&a, &b| self.scenario.links[a].km.total_cmp(&self.scenario.links[b].km));
        if let Some(link) = longest.or((!self.scenario.links.is_empty()).then_some(0)) {
            self.select(Selection::link(link));
            self.wanted_field = Some(WantedField { holder: ".inspector", name: Some("km".into()) });
        }
    }

    pub fn select_all(&mut self) {
        self.select(Selection::all(&self.scenario));
    }

    /// Adds `more` to the selection, or takes it out if it is all there already.
    pub fn toggle(&mut self, more: &Selection) {
        let mut selection = std::mem::take(&mut self.selection);
        if more.nodes.is_subset(&selection.nodes) && more.links.is_subset(&selection.links) {
            selection =
                Selection { nodes: &selection.nodes - &more.nodes, links: &selection.links - &more.links };
        } else {
            selection.nodes.extend(&more.nodes);
            selection.links.extend(&more.links);
        }
        self.select(selection);
    }

    pub fn delete_selection(&mut self) {
        if !self.selection.is_empty() {
            self.edit(Edit::Delete(self.selection.clone()));
        }
    }

    pub fn duplicate_selection(&mut self) {
        self.edit(Edit::Duplicate(self.selection.clone()));
    }

    /// Keeps a copy of the selected nodes, and gives it as text for the system's clipboard.
    pub fn copy_selection(&mut self) -> Option<String> {
        let clip = Some(self.scenario.copy(&self.selection)).filter(|clip| !clip.nodes.is_empty())?;
        Some(self.map.clip.insert(Rc::new(clip)).to_json())
    }

    pub fn paste(&mut self, clip: Scenario) {
        if self.edit(Edit::Paste { clip: Box::new(clip), at: None }) {
            self.reveal(self.selection.clone());
        }
    }

    pub fn lay_out(&mut self) {
        self.edit(Edit::LayOut);
        self.map.aim(Aim::Fit);
    }

    /// The selected nodes, with all that sits round the switches among them.
    pub fn movable(&self, selection: &Selection) -> Vec<usize> {
        selection.with_satellites(&self.scenario).nodes.into_iter().collect()
    }

    pub fn selected_switches(&self) -> Vec<usize> {
        self.selection
            .nodes
            .iter()
            .copied()
            .filter(|&node| self.scenario.nodes[node].kind == Kind::Switch)
            .collect()
    }

    /// Gives each selected switch `count` new nodes, each with its link.
    pub fn attach_to_selection(&mut self, kind: Kind, count: usize) {
        let edits = self.selected_switches().into_iter().map(|to| Edit::Attach { kind, to, count });
        self.edit(Edit::Batch(edits.collect()));
    }

    /// Links the selected nodes in their order, or takes up the link tool if there are too few.
    pub fn link_selection(&mut self) {
        match self.selection.nodes.iter().copied().collect::<Vec<_>>()[..] {
            [a, b] => drop(self.edit(Edit::Connect(a, b))),
            _ => {
                self.map.take_tool(Tool::Link);
                self.map.link_from = self.only_node();
            }
        }
    }

    /// A new node at `at`; or, on a switch, beside it and linked to it.
    pub fn add_node(&mut self, kind: Kind, on: Option<usize>, at: Point) {
        let is_switch = |node: &usize| self.scenario.nodes[*node].kind == Kind::Switch;
        let edit = match on.filter(is_switch) {
            Some(to) => Edit::Attach { kind, to, count: 1 },
            None => Edit::Add { kind, at: Some(at) },
        };
        // The tool stays in hand for the next one, and no card opens over the place where that may go.
        if self.edit(edit) {
            self.select(Selection::default());
        }
        if kind == Kind::Dc {
            self.map.take_tool(Tool::Select);
        }
    }

    /// Ends a link that was drawn from `from`: on a node, or else on a new switch at `at`.
    pub fn finish_link(&mut self, from: usize, onto: Option<usize>, at: Point) {
        let new = self.scenario.nodes.len();
        self.map.link_from = None;
        let edit = match onto {
            Some(onto) if onto == from => return,
            Some(onto) => Edit::Connect(from, onto),
            None => {
                Edit::Batch(vec![Edit::Add { kind: Kind::Switch, at: Some(at) }, Edit::Connect(from, new)])
            }
        };
        if self.edit(edit) {
            let keeps_drawing = self.map.tool != Tool::Select;
            self.select(if keeps_drawing {
                Selection::default()
            } else {
                Selection::node(onto.unwrap_or(new))
            });
        }
    }

    /// A click with the tool in hand. `at` is in the scenario's coordinates.
    pub fn click(&mut self, target: Option<Target>, at: Point, adds: bool) {
        let node = target.and_then(Target::node);
        match (self.map.tool, target) {
            (Tool::Add(kind), _) => self.add_node(kind, node, at),
            (Tool::Link, _) => {
                match self.map.link_from.filter(|&from| from < self.scenario.nodes.len()).zip(node) {
                    Some((from, _)) => self.finish_link(from, node, at),
                    None => self.map.link_from = node,
                }
            }
            (_, Some(target)) if adds => self.toggle(&self.view().selection_of(target)),
            (_, None) if adds => {}
            (_, Some(target)) => self.select(self.view().selection_of(target)),
            (_, None) => self.select(Selection::default()),
        }
    }

    /// Offers a gesture to the features, latest first, and gives the one that takes it.
    pub fn offer(&self, gesture: Gesture, target: Option<Target>, at: Point) -> Option<MapHandler> {
        let mut handlers = self.map.handlers.values().rev().filter(|_| self.map.tool == Tool::Select);
        handlers.find(|handler| handler(MapEvent { gesture, target, at })).cloned()
    }
}
