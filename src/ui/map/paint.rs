//! What a placement makes of each node and link of the drawing.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::network::PoolId;
use crate::plan::Hosts;
use crate::scenario::{Kind, Section};
use crate::ui::format::count_units;
use crate::ui::state::{Drawing, MapView, Planned, Tone};

/// A network of this few RUs, such as a lesson's, names the RU of each DU and CU.
const FEW_RUS: usize = 6;
const LONGEST_NAMING: usize = 12;

pub(super) struct Contents {
    /// The part of the pool's load that its DUs make.
    pub du_share: f64,
    /// Its DUs and its CUs in a few words, where it has any.
    pub units: [Option<String>; 2],
}

pub(super) struct Paint {
    pub has_plan: bool,
    /// A pool's own colour, and for an RU that of the pool of its DUs.
    pub tones: Vec<Option<Tone>>,
    /// For each pool, the share of its capacity that is taken.
    pub fills: Vec<f64>,
    /// For each pool in use, what runs in it.
    pub contents: FxHashMap<usize, Contents>,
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
            contents: FxHashMap::default(),
            uses: vec![0.0; drawing.ends.len()],
            areas: Vec::new(),
        };
        if let Some(planned) = planned {
            paint.paint_nodes(drawing, planned);
            paint.list_contents(drawing, planned);
            paint.paint_links(drawing, planned);
        }
        paint
    }

    /// A pool that the plan does not use steps back.
    pub fn radius(&self, view: &MapView, node: usize) -> f64 {
        let is_idle = view.kind(node) == Kind::Pool && self.has_plan && self.tones[node].is_none();
        view.radius(node) * if is_idle { 0.68 } else { 1.0 }
    }

    /// Pools in use stand out, but only they, and in no colour.
    pub fn in_grey(mut self) -> Self {
        for (node, tone) in self.tones.iter_mut().enumerate() {
            *tone = self.contents.contains_key(&node).then_some(Tone::Grey);
        }
        Self { areas: Vec::new(), ..self }
    }

    fn list_contents(&mut self, drawing: &Drawing, planned: &Planned) {
        let (network, hosts) = (&planned.network, &planned.placement.0);
        let mut du_loads = index_vec::index_vec![0.0; network.pools.len()];
        for (ru, hosts) in hosts.iter_enumerated() {
            du_loads[hosts.du] += 2.0 * network.profile_of(ru).du_load;
        }
        for (pool, used) in planned.evaluation.pool_use.iter_enumerated().filter(|(_, used)| used.in_use()) {
            let told = |noun: &str, demands: usize, pools: fn(&Hosts) -> [PoolId; 2]| {
                let name = |(ru, hosts)| {
                    let half = match pools(hosts).map(|other| other == pool) {
                        [false, false] => return None,
                        [true, false] => "↑",
                        [false, true] => "↓",
                        [true, true] => "",
                    };
                    Some(format!(" {}{half}", network.ru_name(ru)))
                };
                let names = (hosts.len() <= FEW_RUS)
                    .then(|| hosts.iter_enumerated().filter_map(name).collect::<String>());
                let names = names.filter(|names| names.chars().count() <= LONGEST_NAMING);
                (demands > 0).then(|| {
                    names.map_or_else(|| count_units(demands, noun), |names| format!("{noun}{names}"))
                })
            };
            let only_stands_by = (used.dus + used.cus == 0).then(|| "standby".to_owned());
            let units = [
                told("DU", used.dus, |hosts| [hosts.du; 2]).or(only_stands_by),
                told("CU", used.cus, |hosts| hosts.cu),
            ];
            let du_share = if used.load > 0.0 { du_loads[pool] / used.load } else { 1.0 };
            let node = planned.drawn_node(network.pools[pool].node, drawing);
            self.contents.extend(node.map(|node| (node, Contents { du_share, units })));
        }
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
