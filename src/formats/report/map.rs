//! The report's map, drawn for paper: each pool in use shares a colour with the RUs whose DUs it runs.

use index_vec::{IndexVec, index_vec};

use super::document::Document;
use crate::formats::markup::escaped;
use crate::formats::plan_gis::Deployment;
use crate::network::{NodeId, PoolId};
use crate::scenario::layout::{self, Geography, Point};
use crate::scenario::{Kind, Medium};

const PALETTE: [&str; 8] =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#4a2f9c", "#999933"];
const WIDTH: f64 = 900.0;
const MOST_HEIGHT: f64 = 680.0;
const MARGIN: f64 = 50.0;
/// In a larger network the RUs' labels would bury the map.
const FEW_NODES: usize = 30;
const LONGEST_LABEL: usize = 28;
/// More could not be read, and placing each means trying it against all the others.
const MOST_LABELS_TRIED: usize = 400;

pub(super) type Colours = IndexVec<PoolId, Option<&'static str>>;

/// Each pool in use takes the colour whose nearest other pool is farthest away.
pub(super) fn colours(deployment: Deployment) -> Colours {
    let points = layout::positions(deployment.scenario);
    let mut colours = index_vec![None; deployment.network.pools.len()];
    let mut wearers = PALETTE.map(|_| Vec::<Point>::new());
    for pool in deployment.evaluation.pools_in_use() {
        let at = points[deployment.network.pools[pool].node.index()];
        let nearest = |colour: usize| {
            wearers[colour].iter().map(|&other| (other - at).length()).fold(f64::INFINITY, f64::min)
        };
        let best = (0..PALETTE.len()).rev().max_by(|&a, &b| nearest(a).total_cmp(&nearest(b))).unwrap_or(0);
        wearers[best].push(at);
        colours[pool] = Some(PALETTE[best]);
    }
    colours
}

struct Map<'a> {
    deployment: Deployment<'a>,
    colours: &'a Colours,
    points: IndexVec<NodeId, Point>,
    height: f64,
    /// Of the marks, where 1 is usual.
    size: f64,
}

pub(super) fn write(document: &mut Document, deployment: Deployment, colours: &Colours) {
    let scenario = deployment.scenario;
    let drawn = layout::positions(scenario);
    let corner = |pick: fn(f64, f64) -> f64| {
        drawn.iter().copied().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
    };
    let (low, span, spacing) =
        (corner(f64::min), corner(f64::max) - corner(f64::min), layout::spacing(scenario));
    let scale =
        ((WIDTH - 4.0 * MARGIN) / span.x).min((MOST_HEIGHT - 2.0 * MARGIN) / span.y).min(220.0 / spacing);
    let offset = Point::new((WIDTH - span.x * scale) / 2.0, MARGIN);
    let map = Map {
        deployment,
        colours,
        points: drawn.iter().map(|&at| (at - low) * scale + offset).collect(),
        height: span.y * scale + 2.0 * MARGIN,
        size: (scale * spacing / 130.0).clamp(0.35, 1.1),
    };
    let bar = Geography::of(scenario, &drawn).map(|geography| geography.scale_bar(scale, 150.0));
    let mut caption = "■ pool in use, ▲ RU in the colour of its DU’s pool, □ unused pool, ○ switch, ⬢ data centre (DC). Busier links are wider.".to_owned();
    caption += if scenario.links.iter().any(|link| link.medium == Medium::Wireless) {
        " Dashed links are wireless."
    } else {
        ""
    };
    caption += if scenario.caveat().is_some() {
        " Dotted links and pale nodes are assumed, in whole or in part."
    } else {
        ""
    };
    caption += if bar.is_some() { " North is up." } else { " Not to scale." };
    let bar = bar.map(|(words, length)| {
        let y = map.height - 14.0;
        format!("<path class=\"bar\" d=\"M16 {y:.0}v5h{length:.1}v-5\"/><text x=\"20\" y=\"{y:.0}\" font-size=\"13\">{words}</text>")
    });
    document.markup(&format!(
        "<figure>\n<svg role=\"img\" aria-label=\"Map of the plan\" viewBox=\"0 0 {WIDTH} {:.0}\">\n{}{}{}{}</svg>\n<figcaption>{caption}</figcaption>\n</figure>",
        map.height,
        map.links(),
        map.nodes(),
        map.labels(),
        bar.unwrap_or_default(),
    ));
}

impl Map<'_> {
    fn colour(&self, node: NodeId) -> Option<&'static str> {
        let network = self.deployment.network;
        self.colours
            [network.pool_at(node).or_else(|| Some(self.deployment.placement.0[network.ru_at(node)?].du))?]
    }

    fn is_pool_in_use(&self, node: NodeId) -> bool {
        self.deployment.node(node).kind == Kind::Pool && self.colour(node).is_some()
    }

    fn radius(&self, node: NodeId) -> f64 {
        match self.deployment.node(node).kind {
            Kind::Pool if self.is_pool_in_use(node) => 4.0 + 6.0 * self.size,
            Kind::Dc => 4.0 + 8.0 * self.size,
            Kind::Switch | Kind::Pool => 6.5 * self.size,
            Kind::Ru => 1.5 + 5.0 * self.size,
        }
    }

    /// The most important last.
    fn by_importance(&self) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> = self.points.indices().collect();
        nodes.sort_by_key(|&node| match self.deployment.node(node).kind {
            Kind::Pool if self.is_pool_in_use(node) => 4,
            Kind::Dc => 3,
            Kind::Switch => 2,
            Kind::Ru => 1,
            Kind::Pool => 0,
        });
        nodes
    }

    fn links(&self) -> String {
        let links = self.deployment.scenario.links.iter().enumerate().map(|(index, link)| {
            let arc = self.deployment.network.arcs[2 * index];
            let (a, b) = (self.points[arc.from], self.points[arc.to]);
            let is_access = [arc.from, arc.to].iter().any(|&node| self.deployment.node(node).kind == Kind::Ru);
            let used = (self.deployment.link_gbps(index) / link.gbps).min(1.0);
            let width = if is_access { 0.7 } else { 1.1 + (0.4 + 4.0 * used) * self.size };
            let dashes = match (link.medium, link.assumed.is_empty()) {
                (Medium::Fibre, true) => "none",
                (Medium::Fibre, false) => "1.5 2.5",
                (Medium::Wireless, true) => "7 4",
                (Medium::Wireless, false) => "7 3 1.5 3",
            };
            format!("<path class=\"link\" d=\"M{:.1} {:.1}L{:.1} {:.1}\" stroke-width=\"{width:.1}\" stroke-dasharray=\"{dashes}\"/>\n", a.x, a.y, b.x, b.y)
        });
        links.collect()
    }

    fn nodes(&self) -> String {
        let mark = |node: NodeId| {
            let (at, radius, kind) = (self.points[node], self.radius(node), self.deployment.node(node).kind);
            let (corners, first_turn) = [(16, 0.0), (4, 0.125), (3, 0.75), (6, 0.0)][kind as usize];
            let outline = (0..corners).map(|corner| {
                let (sin, cos) =
                    (std::f64::consts::TAU * (first_turn + f64::from(corner) / f64::from(corners))).sin_cos();
                let reach = if corners < 6 { 1.25 * radius } else { radius };
                format!("{:.1},{:.1} ", at.x + reach * cos, at.y + reach * sin)
            });
            let fill = self.colour(node).or((kind == Kind::Dc).then_some("#1a2030"));
            let (fill, stroke) = fill.map_or(("#fff", "#5a6477"), |fill| (fill, fill));
            let class = if self.deployment.node(node).assumed.is_empty() { "" } else { " class=\"assumed\"" };
            format!(
                "<polygon{class} points=\"{}\" fill=\"{fill}\" stroke=\"{stroke}\"/>\n",
                outline.collect::<String>()
            )
        };
        self.by_importance().into_iter().map(mark).collect()
    }

    /// Each label takes the side of its node where it covers least. One that would cover another label is left out.
    fn labels(&self) -> String {
        let overlap = |(a, a_half): (Point, Point), (b, b_half): (Point, Point)| {
            (a_half.x + b_half.x - (a.x - b.x).abs()).max(0.0)
                * (a_half.y + b_half.y - (a.y - b.y).abs()).max(0.0)
        };
        let marks: Vec<_> = self
            .points
            .iter_enumerated()
            .map(|(node, &at)| (at, Point::new(1.0, 1.0) * self.radius(node)))
            .collect();
        let (mut taken, mut said, mut svg) = (Vec::new(), Vec::new(), String::new());
        for node in self.by_importance().into_iter().rev().take(MOST_LABELS_TRIED) {
            let (own, at) = (self.deployment.node(node), self.points[node]);
            let is_main = self.is_pool_in_use(node) || own.kind == Kind::Dc;
            let is_said = said.iter().any(|&(name, there): &(&str, Point)| {
                name.contains(own.label()) && own.label().len() > 3 && (there - at).length() < 90.0
            });
            if !is_main
                && (is_said
                    || own.kind == Kind::Pool
                    || own.kind == Kind::Ru && self.points.len() > FEW_NODES)
            {
                continue;
            }
            let mut words: String = own.label().chars().take(LONGEST_LABEL).collect();
            words.extend((words.len() < own.label().len()).then_some('…'));
            let (size, weight) = if is_main { (14.0, 700) } else { (11.0, 400) };
            let half = Point::new(0.31 * size * words.chars().count() as f64, 0.6 * size);
            let reach = half + Point::new(1.0, 1.0) * (self.radius(node) + 2.0);
            let sides =
                [(1., 0.), (-1., 0.), (0., -1.), (0., 1.), (1., -1.), (-1., -1.), (1., 1.), (-1., 1.)];
            let free = sides
                .into_iter()
                .map(|(x, y)| (at + Point::new(x * reach.x, y * reach.y), half))
                .filter(|&block| {
                    (half.x..WIDTH - half.x).contains(&block.0.x)
                        && taken.iter().all(|&other| overlap(block, other) == 0.0)
                });
            let covered =
                free.map(|block| (block, marks.iter().map(|&mark| overlap(block, mark)).sum::<f64>()));
            if let Some((block, _)) =
                covered.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| is_main || best.1 < 12.0)
            {
                let Point { x, y } = block.0;
                svg += &format!(
                    "<text class=\"label\" x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" font-weight=\"{weight}\">{}</text>\n",
                    escaped(&words)
                );
                taken.push(block);
                said.push((own.label(), at));
            }
        }
        svg
    }
}
