//! The network itself: each pool's area, then the links, the nodes and their labels.

use std::collections::BTreeSet;
use std::rc::Rc;

use yew::prelude::*;

use super::Paint;
use super::glyph::{self, px};
use super::shape::{Inside, NodeShape, Shape, draw};
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Medium, Scenario};
use crate::ui::format;
use crate::ui::state::{Drawing, MapView, Planned, Same, Tone, bounds};

const LONGEST_LABEL: usize = 18;
/// A network this small, such as a lesson's, has room to name its RUs sooner.
const FEW_NODES: usize = 16;

/// Which nodes to draw. A link is drawn if both its ends are.
#[derive(Clone, PartialEq)]
pub(super) enum Part {
    All,
    Only(Same<BTreeSet<usize>>),
    Except(Same<BTreeSet<usize>>),
}

#[derive(PartialEq, Properties)]
pub(super) struct PictureProps {
    pub view: MapView,
    pub paint: Same<Paint>,
    pub part: Part,
}

#[component]
pub(super) fn Picture(props: &PictureProps) -> Html {
    let (nodes, links) = (props.view.drawing.points.len(), props.view.drawing.ends.len());
    let style = format!("--size:{:.2}", props.view.size());
    html! {
        <g class={classes!("picture", props.paint.has_plan.then_some("planned"))} {style}>
            <g class="areas">{ draw(props.paint.areas.len(), &|area| props.area(area)) }</g>
            <g>{ draw(links, &|link| props.link(link)) }</g>
            <g>{ draw(nodes, &|node| props.has_node(node).then(|| props.node(node))) }</g>
            <g>{ draw(nodes, &|node| props.has_node(node).then(|| props.label(node))?) }</g>
        </g>
    }
}

impl PictureProps {
    fn has_node(&self, node: usize) -> bool {
        !self.view.is_hidden(node)
            && match &self.part {
                Part::All => true,
                Part::Only(nodes) => nodes.contains(&node),
                Part::Except(nodes) => !nodes.contains(&node),
            }
    }

    fn ends(&self, link: usize) -> Option<[usize; 2]> {
        self.view.drawing.ends[link].filter(|ends| ends.iter().all(|&node| self.has_node(node)))
    }

    fn area(&self, area: usize) -> Option<Shape> {
        let (tone, links) = &self.paint.areas[area];
        let links = links.iter().filter_map(|&link| Some(self.ends(link)?.map(|node| self.view.at(node))));
        Some(links.collect::<Vec<_>>())
            .filter(|links| !links.is_empty())
            .map(|links| Shape::Area { tone: *tone, links })
    }

    fn link(&self, link: usize) -> Option<Shape> {
        let (ends, used) = (self.ends(link)?, self.paint.uses[link]);
        let is_access = ends.iter().any(|&node| self.view.kind(node) == Kind::Ru);
        let class = match Tone::of_use(used) {
            Tone::Bad => "link over",
            Tone::Warn => "link full",
            _ if used == 0.0 && self.paint.has_plan => "link idle",
            _ => "link",
        };
        let width = if is_access { 0.8 + used.min(1.0) } else { 1.5 + 5.0 * used.min(1.0) };
        let ends = ends.map(|node| self.view.at(node));
        let is_wireless = self.view.drawing.scenario.links[link].medium == Medium::Wireless;
        Some(Shape::Link { index: link, class, is_wireless, ends, width: width * self.view.size().max(0.45) })
    }

    fn node(&self, index: usize) -> Shape {
        let (view, tone) = (&self.view, self.paint.tones[index]);
        let node = &view.drawing.scenario.nodes[index];
        let (at, radius) = (view.at(index), self.radius(index));
        let folded = view.folded_with(index).map(<[usize]>::len);
        let inside = match node.kind {
            Kind::Pool if tone.is_some() => Inside::Level(self.paint.fills[index]),
            Kind::Pool if node.forbidden => Inside::Ban,
            Kind::Ru if radius >= 4.0 => folded.map_or(Inside::Nothing, Inside::Count),
            Kind::Dc => Inside::DcLetters,
            Kind::Switch if self.holds_label(index) => Inside::Id,
            _ => Inside::Nothing,
        };
        let (id, kind, is_fold) = (node.id.clone(), node.kind, folded.is_some());
        let transform = super::profiles::node_turn(&view.drawing, node, at).filter(|_| !is_fold);
        Shape::Node(NodeShape { id, kind, at, radius, tone, is_fold, transform, inside })
    }

    /// A pool that the plan does not use steps back.
    fn radius(&self, node: usize) -> f64 {
        self.view.radius(node) * if self.is_idle_pool(node) { 0.68 } else { 1.0 }
    }

    fn is_idle_pool(&self, node: usize) -> bool {
        self.view.kind(node) == Kind::Pool && self.paint.has_plan && self.paint.tones[node].is_none()
    }

    fn holds_label(&self, node: usize) -> bool {
        self.view.radius(node) >= 9.5 && self.view.drawing.scenario.nodes[node].id.chars().count() <= 3
    }

    /// A label stands on the side away from the node's switch, if the zoom leaves room for it.
    fn label(&self, node: usize) -> Option<Shape> {
        let view = &self.view;
        let id = &view.drawing.scenario.nodes[node].id;
        let is_idle = self.is_idle_pool(node);
        let (class, room) = match view.kind(node) {
            Kind::Switch if self.holds_label(node) => return None,
            Kind::Dc if id.eq_ignore_ascii_case("dc") => return None,
            Kind::Pool if self.paint.tones[node].is_some() => ("label strong", 64.0),
            Kind::Dc => ("label", 64.0),
            Kind::Switch | Kind::Pool => ("label", if is_idle { 120.0 } else { 105.0 }),
            Kind::Ru if view.drawing.points.len() <= FEW_NODES => ("label", 160.0),
            Kind::Ru => ("label", 260.0),
        };
        if view.room() < room {
            return None;
        }
        let way = view.outward(node);
        // With no plan shown, pools are drawn at full size, and a study may ring them.
        let may_be_ringed = view.kind(node) == Kind::Pool && !self.paint.has_plan;
        let gap = self.radius(node) + if may_be_ringed { 11.0 } else { 4.0 };
        let (anchor, by) = match way.x {
            0.8.. => ("start", Point::new(gap, 0.0)),
            ..-0.8 => ("end", Point::new(-gap, 0.0)),
            _ => ("middle", Point::new(0.0, (gap + 6.0).copysign(way.y))),
        };
        let at = view.at(node) + by;
        let mut words: String = id.chars().take(LONGEST_LABEL).collect();
        words.extend((words.len() < id.len()).then_some('…'));
        let load = self.paint.tones[node].filter(|_| view.kind(node) == Kind::Pool && view.room() >= 105.0);
        Some(Shape::Label { words, load: load.map(|_| self.paint.fills[node]), class, at, anchor })
    }
}

/// "10 switches, 10 pools, 40 RUs".
pub(super) fn summary(scenario: &Scenario) -> String {
    let count = |kind| scenario.nodes.iter().filter(|node| node.kind == kind).count();
    [Kind::Switch, Kind::Pool, Kind::Ru].map(|kind| format::count(count(kind), glyph::name(kind))).join(", ")
}

#[derive(PartialEq, Properties)]
pub(crate) struct ThumbnailProps {
    pub scenario: Same<Scenario>,
    #[prop_or_default]
    pub planned: Option<Same<Planned>>,
    /// The size that it is drawn for, in pixels, which decides its detail. It stretches to its box.
    pub size: (f64, f64),
}

/// A still picture of any scenario, for a preview or a report.
#[component]
pub(crate) fn Thumbnail(props: &ThumbnailProps) -> Html {
    let drawing = Rc::new(Drawing::new(&props.scenario, None));
    let paint = Same(Rc::new(Paint::new(&drawing, props.planned.as_ref().map(|planned| &*planned.0))));
    let (low, high) = bounds(drawing.points.iter().copied()).unwrap_or_default();
    let (width, height) = props.size;
    let span = high - low + Point::new(0.8, 0.6) * drawing.spacing;
    let scale = (width / span.x).min(height / span.y).min(170.0 / drawing.spacing);
    let corner = (low + high) * (scale / 2.0) - Point::new(width, height) * 0.5;
    html! {
        <svg class="thumbnail" role="img" aria-label={summary(&props.scenario)}
            viewBox={format!("{} {} {width} {height}", px(corner.x), px(corner.y))}>
            <Picture view={MapView::new(&drawing, scale)} {paint} part={Part::All} />
        </svg>
    }
}
