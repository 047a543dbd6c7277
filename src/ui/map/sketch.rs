//! What a gesture shows while it lasts. None of it touches the document.

use std::collections::BTreeSet;

use yew::prelude::*;

use super::glyph::{self, px};
use super::highlights::{glow, halo};
use super::words::describe;
use super::{Paint, Part, Picture};
use crate::scenario::layout::Point;
use crate::ui::state::{MapView, Same, State, Target, Tone, Tool, bounds};

/// Points are in the pixels of the view.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Sketch {
    #[default]
    Nothing,
    Hover(Target),
    OverHandle,
    Pan,
    Move {
        nodes: Same<BTreeSet<usize>>,
        by: Point,
        /// The link that a drop here would make. The nodes stay on their own layer meanwhile, as
        /// putting them back would redraw the whole picture at each node that the pointer crosses.
        link: Option<[usize; 2]>,
    },
    Link {
        from: usize,
        to: Point,
        onto: Option<usize>,
    },
    Box([Point; 2]),
}

/// The node that shows a handle to drag a link from.
pub(super) fn handle_owner(state: &State) -> Option<usize> {
    let node = state.only_node().filter(|&node| state.view().folded_with(node).is_none())?;
    (state.map.tool == Tool::Select && state.map.renaming.is_none()).then_some(node)
}

impl Sketch {
    pub fn cursor(&self, tool: Tool) -> &'static str {
        match (self, tool) {
            (Self::Pan | Self::Move { link: None, .. }, _) => "grabbing",
            (Self::Hover(_), Tool::Select | Tool::Box) => "pointer",
            (Self::Nothing, Tool::Select) => "grab",
            _ => "crosshair",
        }
    }

    pub fn view(&self, state: &State, view: &MapView, paint: &Same<Paint>) -> Html {
        let handle = || handle_owner(state).map(|node| handle(view.handle(node)));
        match *self {
            Self::Nothing | Self::Pan | Self::OverHandle => handle().unwrap_or_default(),
            Self::Hover(Target::Node(node)) => {
                html! { <>{ halo(view, node, "halo hover", Tone::Accent) }{ handle() }</> }
            }
            Self::Hover(Target::Link(link)) => {
                html! { <>{ glow(view, link, "glow hover", Tone::Accent) }{ handle() }</> }
            }
            Self::Link { from, to, onto } => new_link(view, from, to, onto),
            Self::Box(corners) => {
                let (low, high) = bounds(corners).unwrap_or_default();
                html! { <rect class="marquee" x={px(low.x)} y={px(low.y)} width={px(high.x - low.x)} height={px(high.y - low.y)} /> }
            }
            Self::Move { ref nodes, by, link } => {
                let moved =
                    |node: usize| if nodes.contains(&node) { view.at(node) + by } else { view.at(node) };
                let stretched = view
                    .drawing
                    .ends
                    .iter()
                    .flatten()
                    .filter(|[a, b]| nodes.contains(a) != nodes.contains(b))
                    .map(|&ends| view.between_rims(ends, moved));
                html! {
                    <>
                        <g>{ for stretched.map(|ends| glyph::line("link stretched", ends, None)) }</g>
                        <g transform={glyph::translate(by)}>
                            <Picture view={view.clone()} paint={paint.clone()} part={Part::Only(nodes.clone())} />
                        </g>
                        if let Some([from, onto]) = link { { new_link(view, from, view.at(onto), Some(onto)) } }
                    </>
                }
            }
        }
    }

    pub fn tooltip(&self, state: &State, view: &MapView) -> Option<Html> {
        let Self::Hover(target) = *self else { return None };
        let (title, lines) = describe(state, target).filter(|_| state.map.renaming.is_none())?;
        let at = match target {
            Target::Node(node) => view.at(node) - Point::new(0.0, view.radius(node)),
            Target::Link(link) => Point::mean(view.ends(link)?),
        };
        Some(html! {
            <div class="map-tip island" style={format!("left:{}px;top:{}px", px(at.x), px(at.y))}>
                <strong>{ title }</strong>
                for line in lines { <div class="muted">{ line.replace('`', "") }</div> }
            </div>
        })
    }
}

fn new_link(view: &MapView, from: usize, to: Point, onto: Option<usize>) -> Html {
    html! {
        <>
            { glyph::line("new-link", [view.at(from), onto.map_or(to, |node| view.at(node))], None) }
            { onto.and_then(|node| halo(view, node, "halo selected", Tone::Accent)) }
        </>
    }
}

fn handle(at: Point) -> Html {
    html! {
        <g class="link-handle" transform={glyph::translate(at)}>
            <circle r="7" /><path d="M-3 0h6M0-3v6" />
        </g>
    }
}
