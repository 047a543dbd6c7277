//! What is lit on the map: the selection, the chosen flow, faults, and the marks of features.

use std::collections::BTreeSet;
use std::rc::Rc;

use yew::prelude::*;

use super::glyph::{self, px};
use crate::scenario::edit::Selection;
use crate::scenario::layout::Point;
use crate::scenario::{Fault, Place};
use crate::ui::state::{Loans, MapView, Marks, Same, Tone};
use crate::ui::store::use_store;

/// The nodes that stay bright, if some feature dims the rest.
pub(super) fn lit_nodes(marks: &Loans<Same<Marks>>, named: &[usize]) -> Option<Same<BTreeSet<usize>>> {
    let nodes =
        marks.values().flat_map(|marks| &marks.nodes).map(|(node, _)| *node).chain(named.iter().copied());
    marks.values().any(|marks| marks.dim).then(|| Same(Rc::new(nodes.collect())))
}

/// A ring round a node. `None` if there is no such node: a feature's marks may be one edit behind.
pub(super) fn halo(view: &MapView, node: usize, class: &'static str, tone: Tone) -> Option<Html> {
    let id = view.drawing.scenario.nodes.get(node)?.id.clone();
    let (at, radius) = (view.at(node), 1.25 * view.radius(node) + 3.0);
    Some(
        html! { <circle {class} data-marks={id} cx={px(at.x)} cy={px(at.y)} r={px(radius)} style={tone.style()} /> },
    )
}

pub(super) fn glow(view: &MapView, link: usize, class: &'static str, tone: Tone) -> Option<Html> {
    let style = format!("{};stroke-width:{}", tone.style(), px(4.0 + 8.0 * view.size()));
    Some(glyph::line(class, view.ends(link)?, Some(style)))
}

/// Under the picture: glows and rings.
#[component]
pub(super) fn Underlay() -> Html {
    let store = use_store();
    let shown = (store.view(), store.selection.clone(), store.map.marks.clone(), Same::of(&store.faults));
    html! { <Glows {shown} /> }
}

#[derive(PartialEq, Properties)]
struct GlowsProps {
    shown: (MapView, Selection, Loans<Same<Marks>>, Same<Vec<Fault>>),
}

#[component]
fn Glows(GlowsProps { shown: (view, selection, marks, faults) }: &GlowsProps) -> Html {
    let marked = marks.values().flat_map(|marks| {
        let links = marks.links.iter().map(|&(link, tone)| glow(view, link, "glow", tone));
        links.chain(marks.nodes.iter().map(|&(node, tone)| halo(view, node, "halo", tone)))
    });
    let faulty = faults.iter().map(|fault| match fault.place {
        Place::Node(node) => halo(view, node, "halo", Tone::Bad),
        Place::Link(link) => glow(view, link, "glow", Tone::Bad),
        _ => None,
    });
    let links = selection.links.iter().map(|&link| glow(view, link, "glow selected", Tone::Accent));
    // RUs that are folded into one mark get one ring.
    let is_ringed = |node: usize| {
        view.is_hidden(node) && view.folded_with(node).is_some_and(|rus| selection.nodes.contains(&rus[0]))
    };
    let nodes = selection
        .nodes
        .iter()
        .filter(|&&node| !is_ringed(node))
        .map(|&node| halo(view, node, "halo selected", Tone::Accent));
    html! { for item in marked.chain(faulty).chain(links).chain(nodes).flatten() { {item} } }
}

/// Over the picture: the chosen flow's route, and a badge on each fault.
#[component]
pub(super) fn Overlay() -> Html {
    let store = use_store();
    let view = store.view();
    let route =
        store.flow.as_ref().zip(store.shown()).map(|(flow, planned)| planned.route(flow, &store.drawing));
    let badges = store.faults.iter().filter_map(|fault| match fault.place {
        Place::Node(node) => Some(view.at(node) + Point::new(1.0, -1.0) * view.radius(node)),
        Place::Link(link) => view.ends(link).map(Point::mean).or_else(|| {
            let link = store.scenario.links.get(link)?;
            let end = store.drawing.node_named(&link.a).or(store.drawing.node_named(&link.b))?;
            Some(view.at(end) + Point::new(-1.0, -1.0) * view.radius(end))
        }),
        _ => None,
    });
    html! {
        <>
            if let Some(route) = route.filter(|route| !route.is_empty()) {
                <g class="route">
                    <path class="route-line" d={view.route(&route)} />
                    <path class="route-flow" d={view.route(&route)} />
                    { for [route[0], route[route.len() - 1]].map(|end| halo(&view, end, "halo selected", Tone::Accent).unwrap_or_default()) }
                </g>
            }
            for at in badges.take(500) {
                <g class="fault-badge" transform={glyph::translate(at)}>
                    <circle r="7" /><path d="M0-3.5v4M0 3.4v.1" />
                </g>
            }
        </>
    }
}
