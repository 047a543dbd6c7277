//! What a placement makes of each node and link of the drawing.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::scenario::Section;
use crate::ui::state::{Drawing, Planned, Tone};

pub(super) struct Paint {
    pub has_plan: bool,
    /// A pool's own colour, and for an RU that of the pool of its DUs.
    pub tones: Vec<Option<Tone>>,
    /// For each pool, the share of its capacity that is taken.
    pub fills: Vec<f64>,
    /// For each link, the share of its rate that its busier direction takes.
    pub uses: Vec<f64>,
    /// For each pool with DUs, the links that its fronthaul runs on.
    pub areas: Vec<(Tone, BTreeSet<usize>)>,
}

impl Paint {
    pub fn new(drawing: &Drawing, planned: Option<&Planned>) -> Self {
        let mut paint = Self {
            has_plan: planned.is_some(),
            tones: vec![None; drawing.points.len()],
            fills: vec![0.0; drawing.points.len()],
            uses: vec![0.0; drawing.ends.len()],
            areas: Vec::new(),
        };
        if let Some(planned) = planned {
            paint.paint_nodes(drawing, planned);
            paint.paint_links(drawing, planned);
        }
        paint
    }

    fn paint_nodes(&mut self, drawing: &Drawing, planned: &Planned) {
        for (id, pool) in planned.network.pools.iter_enumerated() {
            if let Some(node) = planned.drawn_node(pool.node, drawing) {
                (self.tones[node], self.fills[node]) = (planned.tone(id), planned.fill(id));
            }
        }
        for (ru, hosts) in planned.network.rus.iter().zip(&planned.placement.0) {
            if let Some(node) = planned.drawn_node(ru.node, drawing) {
                self.tones[node] = planned.tone(hosts.du);
            }
        }
    }

    fn paint_links(&mut self, drawing: &Drawing, planned: &Planned) {
        let mut by_ends = FxHashMap::default();
        for (link, ends) in drawing.ends.iter().enumerate() {
            by_ends.extend(ends.iter().flat_map(|&[a, b]| [((a, b), link), ((b, a), link)]));
        }
        let link_of = |from, to| {
            by_ends.get(&(planned.drawn_node(from, drawing)?, planned.drawn_node(to, drawing)?)).copied()
        };
        let links: Vec<_> = planned.network.arcs.iter().map(|arc| link_of(arc.from, arc.to)).collect();
        for ((arc, gbps), link) in planned.network.arcs.iter().zip(&planned.evaluation.arc_gbps).zip(&links) {
            if let Some(link) = *link {
                self.uses[link] = self.uses[link].max(gbps / arc.gbps);
            }
        }
        let mut areas = index_vec::index_vec![BTreeSet::new(); planned.network.pools.len()];
        for flow in planned.evaluation.flows.iter().filter(|flow| flow.section == Section::Fronthaul) {
            areas[planned.placement.0[flow.ru].du]
                .extend(flow.hops.iter().filter_map(|hop| links[hop.arc.index()]));
        }
        let coloured =
            areas.into_iter_enumerated().filter_map(|(pool, links)| Some((planned.tone(pool)?, links)));
        self.areas = coloured.collect();
    }
}
