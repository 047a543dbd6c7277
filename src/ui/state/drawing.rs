//! A scenario as a picture: where each node is, what each link joins, and which RUs fold together.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::scenario::Scenario;
use crate::scenario::edit::Selection;
use crate::scenario::layout::{self, Geography, Point};

/// Nodes and links have the indices that they have in the scenario.
#[derive(Default)]
pub(crate) struct Drawing {
    pub scenario: Rc<Scenario>,
    pub points: Vec<Point>,
    /// `None` for a link to nothing.
    pub ends: Vec<Option<[usize; 2]>>,
    /// The node that each RU, pool or DC sits round.
    pub hubs: Vec<Option<usize>>,
    /// The usual distance between switches, which sets the size of the marks.
    pub spacing: f64,
    /// `None` unless the drawing is a map.
    pub geography: Option<Geography>,
    pub folds: Vec<Fold>,
    pub fold_of: Vec<Option<usize>>,
    /// The names of the RUs' profiles, in order.
    pub profiles: Vec<String>,
    by_id: FxHashMap<String, usize>,
}

/// The RUs of one cluster on one switch, which become a single mark when seen from afar.
pub(crate) struct Fold {
    pub rus: Vec<usize>,
    pub at: Point,
}

impl Drawing {
    /// The marks keep the size that they had in `earlier`, unless the scale is now quite another.
    pub fn new(scenario: &Rc<Scenario>, earlier: Option<&Self>) -> Self {
        let mut by_id = FxHashMap::default();
        for (index, node) in scenario.nodes.iter().enumerate() {
            by_id.entry(node.id.clone()).or_insert(index);
        }
        let spacing = layout::spacing(scenario);
        let kept =
            earlier.map(|earlier| earlier.spacing).filter(|kept| (0.75..1.33).contains(&(kept / spacing)));
        let mut drawing = Self {
            scenario: scenario.clone(),
            points: layout::positions(scenario),
            ends: scenario
                .links
                .iter()
                .map(|link| Some([*by_id.get(&link.a)?, *by_id.get(&link.b)?]))
                .collect(),
            hubs: layout::hubs(scenario),
            spacing: kept.unwrap_or(spacing),
            geography: None,
            folds: Vec::new(),
            fold_of: vec![None; scenario.nodes.len()],
            profiles: scenario.profiles_in_use().into_iter().map(str::to_owned).collect(),
            by_id,
        };
        drawing.geography = Geography::of(scenario, &drawing.points);
        drawing.find_folds(scenario);
        drawing
    }

    fn find_folds(&mut self, scenario: &Scenario) {
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (node, cluster) in scenario.cluster_names().into_iter().enumerate() {
            if let Some(key) = self.hubs[node].zip(cluster) {
                groups.entry(key).or_default().push(node);
            }
        }
        for ((hub, _), rus) in groups.into_iter().filter(|(_, rus)| rus.len() > 1) {
            // The mean of RUs all round a switch would hide the switch, so take the RU nearest to it.
            let mean = Point::mean(rus.iter().map(|&ru| self.points[ru]));
            let off_mean = |at: &Point| (*at - mean).length();
            let nearest =
                rus.iter().map(|&ru| self.points[ru]).min_by(|a, b| off_mean(a).total_cmp(&off_mean(b)));
            let at = nearest.filter(|_| off_mean(&self.points[hub]) < 0.28 * self.spacing).unwrap_or(mean);
            rus.iter().for_each(|&ru| self.fold_of[ru] = Some(self.folds.len()));
            self.folds.push(Fold { rus, at });
        }
    }

    pub fn node_named(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    pub fn link_between(&self, a: usize, b: usize) -> Option<usize> {
        self.ends.iter().position(|&ends| ends == Some([a, b]) || ends == Some([b, a]))
    }

    /// The selected nodes, and the ends of the selected links.
    pub fn nodes_of(&self, selection: &Selection) -> Vec<usize> {
        let ends = selection.links.iter().filter_map(|&link| *self.ends.get(link)?).flatten();
        selection.nodes.iter().copied().chain(ends).collect()
    }
}

/// The corners of the smallest upright box round the points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> Option<(Point, Point)> {
    points.into_iter().map(|at| (at, at)).reduce(|(low, high), (at, _)| {
        (Point::new(low.x.min(at.x), low.y.min(at.y)), Point::new(high.x.max(at.x), high.y.max(at.y)))
    })
}
