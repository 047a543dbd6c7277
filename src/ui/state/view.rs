//! The drawing at one zoom: where things are in pixels, how large, and what lies under a point.

use std::rc::Rc;

use super::{Drawing, Same};
use crate::scenario::Kind;
use crate::scenario::edit::Selection;
use crate::scenario::layout::Point;

/// With switches fewer pixels apart than this, a cluster's RUs fold into one mark.
const FOLD_BELOW: f64 = 88.0;

/// A node or a link, by its index in the scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Node(usize),
    Link(usize),
}

impl Target {
    pub fn node(self) -> Option<usize> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct MapView {
    pub drawing: Same<Drawing>,
    /// Pixels to one unit of the scenario's coordinates.
    pub scale: f64,
    /// The size of the labels, where 1 is usual.
    pub type_scale: f64,
    /// The pixels across that the picture may fill. Labels use what a narrow network leaves of them.
    pub width: f64,
}

impl MapView {
    pub fn new(drawing: &Rc<Drawing>, scale: f64) -> Self {
        Self { drawing: Same::of(drawing), scale, type_scale: 1.0, width: 0.0 }
    }

    /// Pixels between neighbouring switches, which decides how much detail there is room for.
    pub fn room(&self) -> f64 {
        self.scale * self.drawing.spacing
    }

    /// The size of the marks, where 1 is usual. They grow with the zoom only so far.
    pub fn size(&self) -> f64 {
        (self.room() / 150.0).clamp(0.16, 1.45)
    }

    pub fn kind(&self, node: usize) -> Kind {
        self.drawing.scenario.nodes[node].kind
    }

    /// The RUs that are folded together with this node, itself among them.
    pub fn folded_with(&self, node: usize) -> Option<&[usize]> {
        let fold = self.drawing.fold_of.get(node)?.filter(|_| self.room() < FOLD_BELOW)?;
        Some(&self.drawing.folds[fold].rus)
    }

    /// Whether another RU's mark stands for this one.
    pub fn is_hidden(&self, node: usize) -> bool {
        self.folded_with(node).is_some_and(|rus| rus[0] != node)
    }

    pub fn at(&self, node: usize) -> Point {
        let drawing = &self.drawing;
        let fold = self.folded_with(node).and_then(|_| drawing.fold_of[node]);
        let point = fold.map(|fold| drawing.folds[fold].at).or(drawing.points.get(node).copied());
        point.unwrap_or_default() * self.scale
    }

    /// The direction, of length 1, away from the node's switch: the side that its label prefers.
    pub fn outward(&self, node: usize) -> Point {
        let away = self.drawing.hubs.get(node).copied().flatten().map(|hub| self.at(node) - self.at(hub));
        away.filter(|away| away.length() > 0.0)
            .map_or(Point::new(0.0, 1.0), |away| away * (1.0 / away.length()))
    }

    pub fn ends(&self, link: usize) -> Option<[Point; 2]> {
        Some((*self.drawing.ends.get(link)?)?.map(|node| self.at(node)))
    }

    pub fn radius(&self, node: usize) -> f64 {
        match self.drawing.scenario.nodes.get(node).map(|node| node.kind) {
            _ if self.folded_with(node).is_some() => {
                (3.0 + 16.0 * self.size()).max(7.5).min(self.room() / 3.0)
            }
            Some(Kind::Ru) | None => 1.5 + 7.0 * self.size(),
            Some(Kind::Switch) => 13.0 * self.size(),
            Some(Kind::Pool) => 1.0 + 13.0 * self.size(),
            Some(Kind::Dc) => 6.0 + 14.0 * self.size(),
        }
    }

    /// The line between two nodes from rim to rim, which leaves their names clear.
    pub fn between_rims(&self, [a, b]: [usize; 2], at: impl Fn(usize) -> Point) -> [Point; 2] {
        [[a, b], [b, a]].map(|[node, other]| {
            let towards = at(other) - at(node);
            at(node) + towards * (self.radius(node) / towards.length().max(1.0)).min(0.45)
        })
    }

    /// The nearest node within `slack` pixels of its edge.
    pub fn node_near(&self, at: Point, slack: f64) -> Option<usize> {
        let nodes = (0..self.drawing.points.len()).filter(|&node| !self.is_hidden(node));
        nearest(nodes.map(|node| (node, (self.at(node) - at).length() - self.radius(node))), slack)
    }

    pub fn target_near(&self, at: Point, slack: f64) -> Option<Target> {
        let links =
            (0..self.drawing.ends.len()).filter_map(|link| Some((link, distance(at, self.ends(link)?))));
        self.node_near(at, slack).map(Target::Node).or_else(|| nearest(links, slack + 2.0).map(Target::Link))
    }

    /// What choosing the target selects: for folded RUs, all of them.
    pub fn selection_of(&self, target: Target) -> Selection {
        match target {
            Target::Node(node) => {
                Selection::of_nodes(self.folded_with(node).unwrap_or(&[node]).iter().copied())
            }
            Target::Link(link) => Selection::link(link),
        }
    }

    /// The handle that a link is dragged from. It sits where the node's links and label are not.
    pub fn handle(&self, node: usize) -> Point {
        let (at, reach) = (self.at(node), self.radius(node) + 13.0);
        let towards: Vec<Point> = (self.drawing.ends.iter().flatten())
            .filter(|ends| ends.contains(&node))
            .map(|ends| self.at(ends[usize::from(ends[0] == node)]) - at)
            .map(|away| away * (1.0 / away.length().max(1e-9)))
            .chain(self.drawing.hubs[node].map(|_| self.outward(node)))
            .collect();
        let clearance =
            |way: &Point| towards.iter().map(|other| (*other - *way).length()).fold(1.0, f64::min);
        let ways = (0..16).rev().map(|step| (f64::from(step) * std::f64::consts::TAU / 16.0).sin_cos());
        let way =
            ways.map(|(sin, cos)| Point::new(cos, -sin)).max_by(|a, b| clearance(a).total_cmp(&clearance(b)));
        at + way.unwrap_or_default() * reach
    }
}

fn nearest(distances: impl Iterator<Item = (usize, f64)>, within: f64) -> Option<usize> {
    // Of equals, the last is drawn on top.
    distances.filter(|item| item.1 <= within).max_by(|a, b| b.1.total_cmp(&a.1)).map(|item| item.0)
}

fn distance(point: Point, [from, to]: [Point; 2]) -> f64 {
    let (along, off) = (to - from, point - from);
    let share = (off.x * along.x + off.y * along.y) / along.length().powi(2).max(1e-9);
    (off - along * share.clamp(0.0, 1.0)).length()
}
