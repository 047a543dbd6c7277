//! The network itself: each pool's area, then the links, the nodes and their labels.

use std::collections::BTreeSet;
use std::rc::Rc;

use yew::prelude::*;

use super::Paint;
use super::glyph::{self, px};
use super::labelling::{Labeller, Wanted, holds_id};
use super::shape::{Inside, LinkShape, NodeShape, Shape, draw};
use super::space::Block;
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Medium, Scenario};
use crate::ui::format;
use crate::ui::state::{Drawing, MapView, Planned, Same, Tone, bounds};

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
    #[prop_or_default]
    pub wanted: Wanted,
    /// What lies outside these corners, in the scenario's coordinates, is left out.
    #[prop_or_default]
    pub window: Option<[Point; 2]>,
}

#[component]
pub(super) fn Picture(props: &PictureProps) -> Html {
    let (nodes, links) = (props.view.drawing.points.len(), props.view.drawing.ends.len());
    let is_drawn = &|node| props.has_node(node);
    let is_near = &|ends| props.is_near(ends);
    let labels =
        Labeller { view: &props.view, paint: &props.paint, wanted: &props.wanted, is_drawn, is_near }
            .labels();
    let node = |node| (is_drawn(node) && is_near([node; 2])).then(|| props.node(node));
    let style = format!("--size:{:.2}", props.view.size());
    html! {
        <g class={classes!("picture", props.paint.has_plan.then_some("planned"))} {style}>
            <g class="areas">{ draw(props.paint.areas.len(), &|area| props.area(area)) }</g>
            <g>{ draw(links, &|link| props.link(link)) }</g>
            <g>{ draw(nodes, &node) }</g>
            <g>{ draw(links, &|link| labels.links[link].clone().map(Shape::LinkLabel)) }</g>
            <g>{ draw(nodes, &|node| labels.nodes[node].clone().map(Shape::Label)) }</g>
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

    /// Whether the line between two nodes may pass through the window.
    fn is_near(&self, [a, b]: [usize; 2]) -> bool {
        let view = &self.view;
        self.window.is_none_or(|[low, high]| {
            Block::between(low * view.scale, high * view.scale).meets(Block::between(view.at(a), view.at(b)))
        })
    }

    fn ends(&self, link: usize) -> Option<[usize; 2]> {
        self.view.drawing.ends[link]
            .filter(|&ends| self.is_near(ends) && ends.iter().all(|&node| self.has_node(node)))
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
        let is_assumed = !self.view.drawing.scenario.links[link].assumed.is_empty();
        Some(Shape::Link(LinkShape {
            index: link,
            class,
            is_wireless,
            is_assumed,
            ends,
            width: width * self.view.size().max(0.45),
        }))
    }

    fn node(&self, index: usize) -> Shape {
        let (view, tone) = (&self.view, self.paint.tones[index]);
        let node = &view.drawing.scenario.nodes[index];
        let (at, radius) = (view.at(index), self.paint.radius(view, index));
        let folded = view.folded_with(index).map(<[usize]>::len);
        let inside = match node.kind {
            Kind::Pool if tone.is_some() => Inside::Level(
                self.paint.fills[index],
                self.paint.contents.get(&index).map_or(1.0, |it| it.du_share),
            ),
            Kind::Pool if node.forbidden => Inside::Ban,
            Kind::Ru if radius >= 4.0 => folded.map_or(Inside::Nothing, Inside::Count),
            Kind::Dc => Inside::DcLetters,
            Kind::Switch if holds_id(view, index) => Inside::Id,
            _ => Inside::Nothing,
        };
        let (id, kind, is_fold) = (node.id.clone(), node.kind, folded.is_some());
        let transform = super::profiles::node_turn(&view.drawing, node, at).filter(|_| !is_fold);
        let is_assumed = !node.assumed.is_empty();
        Shape::Node(NodeShape { id, kind, at, radius, tone, is_fold, is_assumed, transform, inside })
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
            <Picture view={MapView { width, ..MapView::new(&drawing, scale) }} {paint} part={Part::All} />
        </svg>
    }
}
