//! What a feature lights up on the map.

use super::{Drawing, Tone};
use crate::network::{ClusterId, Network};
use crate::plan::Limit;
use crate::scenario::layout::Point;

/// Nodes and links to light up, by their indices in the scenario.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Marks {
    pub nodes: Vec<(usize, Tone)>,
    pub links: Vec<(usize, Tone)>,
    /// A few words to stand with a node's label.
    pub notes: Vec<(usize, String, Tone)>,
    /// The middle and the size, in the view's pixels, of what the feature draws and labels must avoid.
    pub covered: Vec<(Point, Point)>,
    /// Fades all that is not marked.
    pub dim: bool,
}

impl Marks {
    pub fn add_node(&mut self, drawing: &Drawing, id: &str, tone: Tone) {
        self.nodes.extend(drawing.node_named(id).map(|node| (node, tone)));
    }

    pub fn add_cluster(&mut self, drawing: &Drawing, network: &Network, cluster: ClusterId, tone: Tone) {
        network.clusters[cluster]
            .rus
            .iter()
            .for_each(|&ru| self.add_node(drawing, network.ru_name(ru), tone));
    }

    /// A pool or a link. The other limits have no place of their own.
    pub fn add_limit(&mut self, drawing: &Drawing, limit: &Limit, tone: Tone) {
        match limit {
            Limit::Capacity { pool } | Limit::Forbidden { pool } => self.add_node(drawing, pool, tone),
            Limit::Rate { link: [a, b] } => {
                let ends = drawing.node_named(a).zip(drawing.node_named(b));
                self.links
                    .extend(ends.and_then(|(a, b)| drawing.link_between(a, b)).map(|link| (link, tone)));
            }
            Limit::Latency { .. } | Limit::Pin { .. } | Limit::Protection { .. } => {}
        }
    }
}
