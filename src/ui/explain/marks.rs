//! Marks for the map from the names that explanations use.

use crate::network::{ClusterId, Network};
use crate::plan::Limit;
use crate::ui::map::Marks;
use crate::ui::state::Drawing;
use crate::ui::widgets::Tone;

impl Marks {
    pub(super) fn add_node(&mut self, drawing: &Drawing, id: &str, tone: Tone) {
        self.nodes.extend(drawing.node_named(id).map(|node| (node, tone)));
    }

    pub(super) fn add_cluster(
        &mut self,
        drawing: &Drawing,
        network: &Network,
        cluster: ClusterId,
        tone: Tone,
    ) {
        network.clusters[cluster]
            .rus
            .iter()
            .for_each(|&ru| self.add_node(drawing, network.ru_name(ru), tone));
    }

    /// A pool or a link. The other limits have no place of their own.
    pub(super) fn add_limit(&mut self, drawing: &Drawing, limit: &Limit, tone: Tone) {
        match limit {
            Limit::Capacity { pool } | Limit::Forbidden { pool } => self.add_node(drawing, pool, tone),
            Limit::Rate { link: [a, b] } => {
                let ends = drawing.node_named(a).zip(drawing.node_named(b));
                self.links
                    .extend(ends.and_then(|(a, b)| drawing.link_between(a, b)).map(|link| (link, tone)));
            }
            Limit::Latency { .. } | Limit::Pin { .. } => {}
        }
    }
}
