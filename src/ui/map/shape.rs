//! One link, node or label of the picture as plain data, and its SVG.
//!
//! Comparing shapes is far quicker than drawing them, so an edit draws only the runs that it changed.

use yew::prelude::*;

use super::glyph::{self, px};
use super::label::{Label, LinkLabel};
use crate::scenario::Kind;
use crate::scenario::layout::Point;
use crate::ui::state::Tone;

const RUN_LENGTH: usize = 48;

#[derive(PartialEq)]
pub(super) enum Shape {
    /// The links that one pool's fronthaul runs on.
    Area {
        tone: Tone,
        links: Vec<[Point; 2]>,
    },
    Link {
        index: usize,
        class: &'static str,
        is_wireless: bool,
        is_assumed: bool,
        ends: [Point; 2],
        width: f64,
    },
    Node(NodeShape),
    Label(Label),
    LinkLabel(LinkLabel),
}

#[derive(PartialEq)]
pub(super) struct NodeShape {
    pub id: String,
    pub kind: Kind,
    pub at: Point,
    pub radius: f64,
    pub tone: Option<Tone>,
    pub is_fold: bool,
    pub is_assumed: bool,
    pub transform: Option<String>,
    pub inside: Inside,
}

#[derive(PartialEq)]
pub(super) enum Inside {
    Nothing,
    /// The share of the capacity that is taken, and the part of that which is the DUs'.
    Level(f64, f64),
    Ban,
    Count(usize),
    DcLetters,
    Id,
}

impl Shape {
    fn view(&self, key: usize) -> Html {
        match self {
            Self::Area { tone, links } => {
                let d: String = links.iter().map(|ends| glyph::segment(*ends)).collect();
                html! { <path {key} {d} style={tone.style()} /> }
            }
            Self::Link { index, class, is_wireless, is_assumed, ends: [from, to], width } => html! {
                <line {key} class={classes!(*class, is_wireless.then_some("wireless"), is_assumed.then_some("assumed"))} data-link={index.to_string()} x1={px(from.x)} y1={px(from.y)}
                    x2={px(to.x)} y2={px(to.y)} stroke-width={px(*width)} />
            },
            Self::Node(node) => node.view(key),
            Self::Label(label) => label.view(key),
            Self::LinkLabel(label) => label.view(key),
        }
    }
}

impl NodeShape {
    fn view(&self, key: usize) -> Html {
        let &Self { kind, at, radius, tone, .. } = self;
        let text = |at: Point, words: String, size: f64| {
            html! { <text x={px(at.x)} y={px(at.y)} font-size={px(size * radius)}>{ words }</text> }
        };
        let inside = match self.inside {
            Inside::Nothing => Html::default(),
            Inside::Level(fill, du_share) => glyph::level(at, radius, fill, du_share),
            Inside::Ban => {
                let corner = Point::new(radius, -radius) * 0.8;
                glyph::line("ban", [at - corner, at + corner], None)
            }
            Inside::Count(rus) => text(at + Point::new(0.0, 0.17 * radius), rus.to_string(), 0.95),
            Inside::DcLetters => text(at, "DC".into(), 0.7),
            Inside::Id => text(at, self.id.clone(), 0.8),
        };
        let class = classes!(
            "node",
            glyph::class(kind),
            tone.map(|_| "used"),
            self.is_fold.then_some("fold"),
            self.is_assumed.then_some("assumed")
        );
        html! {
            <g {key} {class} style={tone.map(Tone::style)}>
                <path data-node={self.id.clone()} d={glyph::outline(kind, at, radius)} transform={self.transform.clone()} />
                { inside }
            </g>
        }
    }
}

/// Draws shapes `0..count`. One that is left out keeps its place, so the others stay in their runs.
pub(super) fn draw(count: usize, shape: &dyn Fn(usize) -> Option<Shape>) -> Html {
    let run = |start: usize| (start..count.min(start + RUN_LENGTH)).map(shape).collect::<Vec<_>>();
    html! { for start in (0..count).step_by(RUN_LENGTH) { <Run key={start} shapes={run(start)} /> } }
}

#[derive(PartialEq, Properties)]
struct RunProps {
    shapes: Vec<Option<Shape>>,
}

#[component]
fn Run(props: &RunProps) -> Html {
    let shapes = props.shapes.iter().enumerate().filter_map(|(key, shape)| Some(shape.as_ref()?.view(key)));
    html! { <g>{ for shapes }</g> }
}
