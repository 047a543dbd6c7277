//! One link, node or label of the picture as plain data, and its SVG.
//!
//! Comparing shapes is far quicker than drawing them, so an edit draws only the runs that it changed.
//! The browser's time goes by the number of elements, so in a large network a run's plain shapes that
//! look alike are one path.

use yew::prelude::*;

use super::glyph::{self, px};
use super::label::{Label, LinkLabel};
use crate::scenario::Kind;
use crate::scenario::layout::Point;
use crate::ui::state::Tone;

const RUN_LENGTH: usize = 48;
/// With more nodes or links than this, those that look alike are joined.
const MOST_APART: usize = 500;

#[derive(PartialEq)]
pub(super) enum Shape {
    /// The links that one pool's fronthaul runs on.
    Area {
        tone: Tone,
        links: Vec<[Point; 2]>,
    },
    Link(LinkShape),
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

/// All that decides how a plain shape is painted.
#[derive(PartialEq)]
enum Look {
    /// Its width is in whole steps of [`WIDTH_STEP`].
    Link {
        class: [Option<&'static str>; 3],
        steps: f64,
    },
    Node {
        class: [Option<&'static str>; 5],
        tone: Option<Tone>,
    },
}

const WIDTH_STEP: f64 = 0.3;

impl Look {
    fn view(&self, key: usize, d: String) -> Html {
        match self {
            Self::Link { class, steps } => {
                html! { <path {key} class={Classes::from_iter(*class)} {d} stroke-width={px(steps * WIDTH_STEP)} /> }
            }
            Self::Node { class, tone } => {
                html! { <g {key} class={Classes::from_iter(*class)} style={tone.map(Tone::style)}><path {d} /></g> }
            }
        }
    }
}

#[derive(PartialEq)]
pub(super) struct LinkShape {
    pub index: usize,
    pub class: &'static str,
    pub is_wireless: bool,
    pub is_assumed: bool,
    pub ends: [Point; 2],
    pub width: f64,
}

impl LinkShape {
    fn class(&self) -> [Option<&'static str>; 3] {
        [Some(self.class), self.is_wireless.then_some("wireless"), self.is_assumed.then_some("assumed")]
    }

    fn view(&self, key: usize) -> Html {
        let [from, to] = self.ends;
        html! {
            <line {key} class={Classes::from_iter(self.class())} data-link={self.index.to_string()} x1={px(from.x)} y1={px(from.y)}
                x2={px(to.x)} y2={px(to.y)} stroke-width={px(self.width)} />
        }
    }
}

impl Shape {
    /// Its look and its path, if it is nothing more than that.
    fn plain(&self) -> Option<(Look, String)> {
        match self {
            Self::Link(link) => {
                let steps = (link.width / WIDTH_STEP).round();
                Some((Look::Link { class: link.class(), steps }, glyph::segment(link.ends)))
            }
            Self::Node(node @ NodeShape { inside: Inside::Nothing, transform: None, .. }) => {
                let look = Look::Node { class: node.class(), tone: node.tone };
                Some((look, glyph::outline(node.kind, node.at, node.radius)))
            }
            _ => None,
        }
    }

    fn view(&self, key: usize) -> Html {
        match self {
            Self::Area { tone, links } => {
                let d: String = links.iter().map(|ends| glyph::segment(*ends)).collect();
                html! { <path {key} {d} style={tone.style()} /> }
            }
            Self::Link(link) => link.view(key),
            Self::Node(node) => node.view(key),
            Self::Label(label) => label.view(key),
            Self::LinkLabel(label) => label.view(key),
        }
    }
}

impl NodeShape {
    fn class(&self) -> [Option<&'static str>; 5] {
        let (fold, assumed) = (self.is_fold.then_some("fold"), self.is_assumed.then_some("assumed"));
        [Some("node"), Some(glyph::class(self.kind)), self.tone.map(|_| "used"), fold, assumed]
    }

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
        html! {
            <g {key} class={Classes::from_iter(self.class())} style={tone.map(Tone::style)}>
                <path data-node={self.id.clone()} d={glyph::outline(kind, at, radius)} transform={self.transform.clone()} />
                { inside }
            </g>
        }
    }
}

/// Draws shapes `0..count`. One that is left out keeps its place, so the others stay in their runs.
pub(super) fn draw(count: usize, shape: &dyn Fn(usize) -> Option<Shape>) -> Html {
    let run = |start: usize| (start..count.min(start + RUN_LENGTH)).map(shape).collect::<Vec<_>>();
    html! { for start in (0..count).step_by(RUN_LENGTH) { <Run key={start} shapes={run(start)} joins={count > MOST_APART} /> } }
}

#[derive(PartialEq, Properties)]
struct RunProps {
    shapes: Vec<Option<Shape>>,
    joins: bool,
}

#[component]
fn Run(props: &RunProps) -> Html {
    let (mut joined, mut apart) = (Vec::<(usize, Look, String)>::new(), Vec::new());
    for (key, shape) in
        props.shapes.iter().enumerate().filter_map(|(key, shape)| Some((key, shape.as_ref()?)))
    {
        match props.joins.then(|| shape.plain()).flatten() {
            None => apart.push(shape.view(key)),
            Some((look, d)) => match joined.iter_mut().find(|other| other.1 == look) {
                Some(other) => other.2 += &d,
                None => joined.push((key, look, d)),
            },
        }
    }
    html! { <g>{ for joined.into_iter().map(|(key, look, d)| look.view(key, d)).chain(apart) }</g> }
}
