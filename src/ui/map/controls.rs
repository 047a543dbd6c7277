//! The controls that float over the map: the tools and their hint, zoom, undo and the legend.

use yew::prelude::*;

use super::base_map::{BaseMapButton, MapCredits};
use super::glyph;
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Medium};
use crate::ui::browser::focus_map;
use crate::ui::state::{Aim, DialogKind, State, Tone, Tool};
use crate::ui::store::use_store;
use crate::ui::widgets::{Icon, IconButton};

pub(super) const ZOOM_STEP: f64 = 1.4;

pub(crate) const LINK: Icon =
    Icon("M6 15.5a2.5 2.5 0 100 5 2.5 2.5 0 000-5zM18 3.5a2.5 2.5 0 100 5 2.5 2.5 0 000-5zM7.8 16.2l8.4-8.4");
const POINTER: Icon = Icon("M6 4l13 7.5-5.7 1.8L11 19z");
const BOX: Icon = Icon(
    "M4 8V6a2 2 0 012-2h2M16 4h2a2 2 0 012 2v2M20 16v2a2 2 0 01-2 2h-2M8 20H6a2 2 0 01-2-2v-2M11.5 4h1M11.5 20h1M4 11.5v1M20 11.5v1",
);
const FIT: Icon = Icon("M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M4 4l5 5M20 4l-5 5M20 20l-5-5M4 20l5-5");
const UNDO: Icon = Icon("M9 5L4.5 9.5 9 14M4.5 9.5h10a5 5 0 010 10H11");
const REDO: Icon = Icon("M15 5l4.5 4.5L15 14M19.5 9.5h-10a5 5 0 000 10H13");

/// Each tool with its name and its key.
pub(super) const TOOLS: [(Tool, &str, &str); 7] = [
    (Tool::Select, "Select", "V"),
    (Tool::Box, "Box", "B"),
    (Tool::Add(Kind::Switch), "Switch", "S"),
    (Tool::Add(Kind::Ru), "RU", "R"),
    (Tool::Add(Kind::Pool), "Pool", "P"),
    (Tool::Add(Kind::Dc), "DC", "D"),
    (Tool::Link, "Link", "L"),
];

#[component]
pub(super) fn Toolbar() -> Html {
    let store = use_store();
    let tools = TOOLS.map(|(tool, name, key)| {
        let icon = match tool {
            Tool::Select => POINTER,
            Tool::Box => BOX,
            Tool::Add(kind) => glyph::icon(kind),
            Tool::Link => LINK,
        };
        let take = store.action(move |state| state.map.take_tool(tool));
        html! {
            <button type="button" class="button quiet tool" title={format!("{name} ({key})")}
                aria-pressed={(store.map.tool == tool).to_string()} onclick={take.reform(|_| focus_map())}>
                { icon.view() }<span>{ name }</span>
            </button>
        }
    });
    html! {
        <div class="map-head">
            <div class="toolbar island" role="group" aria-label="Tools">{ for tools }</div>
            <p id="map-hint" class="map-hint">{ hint(&store) }</p>
        </div>
    }
}

/// What the tool in hand does, or else what the network needs next.
fn hint(state: &State) -> &'static str {
    let has = |kind| state.scenario.nodes.iter().any(|node| node.kind == kind);
    match state.map.tool {
        Tool::Add(Kind::Switch) if has(Kind::Switch) => {
            "Click to add a switch. Drag from one to another to link them: a new trunk is 2 km."
        }
        Tool::Add(Kind::Switch) => "Click anywhere to add a switch.",
        Tool::Add(Kind::Ru) => "Click a switch to give it a radio unit.",
        Tool::Add(Kind::Pool) => "Click a switch to give it a processing pool.",
        Tool::Add(Kind::Dc) => "Click a switch to give it a data centre.",
        Tool::Link if state.map.link_from.is_some() => "Now choose the other end.",
        Tool::Link => "Drag from one node to another. A new trunk is 2 km, however long you draw it.",
        Tool::Box => "Drag a box round the nodes to select.",
        Tool::Select if !has(Kind::Switch) => "Take the Switch tool, or double-click, to begin.",
        Tool::Select if !has(Kind::Ru) || !has(Kind::Pool) || !has(Kind::Dc) => {
            "Select a switch to add RUs, a pool or a DC to it."
        }
        Tool::Select if state.only_node().is_some() => "Drag it to move it. Drag its + to link it.",
        Tool::Select if state.only_target().is_some() => {
            "The map is not to scale. Type a new length, and the plan follows."
        }
        Tool::Select => "",
    }
}

#[component]
pub(super) fn MapFooter() -> Html {
    let store = use_store();
    let zoom = |factor| store.action(move |state| state.map.aim(Aim::Zoom(factor)));
    html! {
        <div class="map-foot">
            <div class="toolbar island" role="group" aria-label="View">
                <IconButton label="Zoom out" shortcut="−" icon={Icon::MINUS} onclick={zoom(1.0 / ZOOM_STEP)} />
                <IconButton label="Zoom in" shortcut="+" icon={Icon::PLUS} onclick={zoom(ZOOM_STEP)} />
                <IconButton label="Fit" shortcut="F" icon={FIT} onclick={store.action(|state| state.map.aim(Aim::Fit))} />
                <IconButton label="Find a node" shortcut="/" icon={Icon::SEARCH}
                    onclick={store.action(|state| state.open_dialog(DialogKind::Find))} />
                <BaseMapButton />
            </div>
            <div class="toolbar island history" role="group" aria-label="History">
                <IconButton label="Undo" shortcut="Ctrl Z" icon={UNDO} disabled={!store.history.can_undo()}
                    onclick={store.action(State::undo)} />
                <IconButton label="Redo" shortcut="Ctrl Shift Z" icon={REDO} disabled={!store.history.can_redo()}
                    onclick={store.action(State::redo)} />
            </div>
            <MapCredits />
            <Legend />
        </div>
    }
}

#[component]
pub(crate) fn Legend() -> Html {
    let store = use_store();
    let middle = Point::new(10.0, 10.0);
    let entry = |words: &'static str, mark: Html| {
        html! { <li><svg viewBox="0 0 20 20" aria-hidden="true">{ mark }</svg>{ words }</li> }
    };
    let node = |kind, radius, is_used: bool| {
        html! {
            <g class={classes!("node", glyph::class(kind), is_used.then_some("used"))} style={is_used.then(|| Tone::Series(0).style())}>
                <path d={glyph::outline(kind, middle, radius)} />
                if is_used && kind == Kind::Pool { { glyph::level(middle, radius, 0.7, 0.6) } }
            </g>
        }
    };
    html! {
        <ul class="legend" aria-label="Legend">
            { entry("Switch", node(Kind::Switch, 6.5, false)) }
            { entry("Radio (RU)", node(Kind::Ru, 7.0, true)) }
            { super::profiles::legend(&store.drawing) }
            { entry("Pool and load", node(Kind::Pool, 7.0, true)) }
            { entry("DC", node(Kind::Dc, 8.0, false)) }
            if store.scenario.links.iter().any(|link| link.medium == Medium::Wireless) {
                { entry("Wireless", html! { <path class="link wireless" d="M1 10H19" stroke-width="2.5" /> }) }
            }
            if store.network.as_ref().is_some_and(|network| network.has_standbys) {
                { entry("Standby", html! { <path class="standby" d="M1 13Q10 4 19 13" /> }) }
            }
            if store.scenario.resolved_routes() > 1 {
                { entry("Other route", html! { <path class="chosen-route" d="M3 10H18" /> }) }
            }
            if store.scenario.caveat().is_some() {
                { entry("Assumed", html! { <path class="link assumed" d="M1 10H19" stroke-width="2.5" /> }) }
            }
            { entry("Link use", html! { <path class="wedge" d="M1 9.5L19 7v6L1 10.5z" /> }) }
        </ul>
    }
}
