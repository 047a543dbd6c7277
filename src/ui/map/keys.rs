//! The keyboard, copy and cut. `keys_dialog` lists them for the user.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element};
use yew::prelude::*;

use super::controls::{TOOLS, ZOOM_STEP};
use super::{Camera, Gestures};
use crate::scenario::Kind;
use crate::scenario::edit::{Edit, Selection};
use crate::scenario::layout::Point;
use crate::ui::browser::{document, focus, has_marked_text, is_typing};
use crate::ui::state::{Aim, DialogKind, Gesture, State, Target, Tool};
use crate::ui::store::Store;

/// Answers whether the event meant something.
type Handler = Box<dyn Fn(&Store, &Event) -> bool>;

pub(super) fn listen(store: &Store, camera: &Rc<Camera>, gestures: &Rc<Gestures>) -> [EventListener; 3] {
    let on = |name: &'static str, handle: Handler| {
        let (store, options) = (store.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(&document(), name, options, move |event| {
            let is_ours = !event.default_prevented() && !is_typing(event) && store.now().dialog.is_none();
            if is_ours && handle(&store, event) {
                event.prevent_default();
            }
        })
    };
    let (camera, gestures) = (camera.clone(), gestures.clone());
    let on_key = move |store: &Store, event: &Event| {
        event.dyn_ref().is_some_and(|event| on_key(store, &camera, &gestures, event))
    };
    let on_cut = |store: &Store, event: &Event| {
        on_copy(store, event).then(|| store.update(State::delete_selection)).is_some()
    };
    [on("keydown", Box::new(on_key)), on("copy", Box::new(on_copy)), on("cut", Box::new(on_cut))]
}

fn on_copy(store: &Store, event: &Event) -> bool {
    let data = event.unchecked_ref::<ClipboardEvent>().clipboard_data().filter(|_| !has_marked_text());
    data.and_then(|data| data.set_data("text/plain", &store.update(State::copy_selection)?).ok()).is_some()
}

/// True if the key meant something.
fn on_key(store: &Store, camera: &Rc<Camera>, gestures: &Gestures, event: &KeyboardEvent) -> bool {
    let key = event.key().to_ascii_lowercase();
    let has_command = event.ctrl_key() || event.meta_key();
    let is_on_map = event.target_dyn_into::<Element>().is_some_and(|target| target.id() == "map");
    if is_on_map && on_map_key(store, camera, &key, event) {
        return true;
    }
    if let Some(&(tool, ..)) = TOOLS
        .iter()
        .find(|tool| tool.2.eq_ignore_ascii_case(&key))
        .filter(|_| !has_command && !event.alt_key())
    {
        store.update(
            |state| if tool == Tool::Link { state.link_selection() } else { state.map.take_tool(tool) },
        );
        focus(&camera.frame);
        return true;
    }
    let command: fn(&mut State) = match (has_command, key.as_str()) {
        (true, "z") if event.shift_key() => State::redo,
        (true, "z") => State::undo,
        (true, "y") => State::redo,
        (true, "a") => State::select_all,
        (true, "d") => State::duplicate_selection,
        (true, "k") | (false, "/") => |state| state.open_dialog(DialogKind::Find),
        (false, "?") => |state| state.open_dialog(DialogKind::Keys),
        (false, "delete" | "backspace") => State::delete_selection,
        (false, "f2") => |state| state.map.renaming = state.only_node(),
        (false, "+" | "=") => |state| state.map.aim(Aim::Zoom(ZOOM_STEP)),
        (false, "-") => |state| state.map.aim(Aim::Zoom(1.0 / ZOOM_STEP)),
        (false, "f" | "0") if !event.alt_key() => |state| state.map.aim(Aim::Fit),
        (false, "t") if !event.alt_key() => State::lay_out,
        (false, "escape") if gestures.cancel() => return true,
        (false, "escape") => step_back,
        _ => return false,
    };
    store.update(command);
    true
}

fn step_back(state: &mut State) {
    if state.map.tool != Tool::Select {
        state.map.take_tool(Tool::Select);
    } else if !state.selection.is_empty() || state.docked_flow().is_some() {
        state.select(Selection::default());
    } else if state.is_presenting {
        state.is_presenting = false;
    } else {
        state.close_panel();
    }
}

/// The keys that other controls need too, and that so work only while the map has the focus.
fn on_map_key(store: &Store, camera: &Rc<Camera>, key: &str, event: &KeyboardEvent) -> bool {
    let way = match key {
        "arrowleft" => Point::new(-1.0, 0.0),
        "arrowright" => Point::new(1.0, 0.0),
        "arrowup" => Point::new(0.0, -1.0),
        "arrowdown" => Point::new(0.0, 1.0),
        "enter" => return press_enter(store, camera),
        "n" if !event.ctrl_key() && !event.meta_key() => {
            store.update(|state| select_next(state, event.shift_key()));
            return true;
        }
        _ => return false,
    };
    if store.now().selection.nodes.is_empty() {
        camera.pan(way * if event.shift_key() { -240.0 } else { -60.0 });
    } else {
        store.update(|state| {
            let by = way * (state.drawing.spacing * if event.shift_key() { 0.5 } else { 0.05 });
            state.edit(Edit::Move { nodes: state.movable(&state.selection), by });
            state.reveal(state.selection.clone());
        });
    }
    true
}

/// Enter is a click on the selected item, or else on a free place near the middle of the map.
fn press_enter(store: &Store, camera: &Camera) -> bool {
    let state = store.now();
    let (view, target) = (state.view(), state.only_target());
    let at = target.and_then(Target::node).map(|node| view.at(node));
    if target.is_some() && state.offer(Gesture::Click, target, at.unwrap_or_default()).is_some() {
        return true;
    }
    let spacing = state.drawing.spacing;
    let places =
        (0..1000).map(|steps| camera.to_world(camera.middle()) + Point::new(spacing, 0.0) * f64::from(steps));
    let is_free =
        |place: &Point| state.drawing.points.iter().all(|&at| (at - *place).length() > 0.45 * spacing);
    let place = places.into_iter().find(is_free).unwrap_or_default();
    store.update(|state| match (state.map.tool, state.only_node()) {
        (Tool::Add(kind), node) => {
            let new = state.scenario.nodes.len();
            state.add_node(kind, node, place);
            // The selection goes to where the next one is likely to hang from.
            let next = node.filter(|_| kind != Kind::Switch).unwrap_or(new);
            if next < state.scenario.nodes.len() {
                state.reveal(Selection::node(next));
            }
        }
        (Tool::Link, Some(node)) if state.map.link_from == Some(node) => {
            state.open_dialog(DialogKind::LinkFrom(node));
        }
        (Tool::Link, _) => state.click(target, place, false),
        (_, node) => state.map.renaming = node,
    });
    true
}

/// Steps through the nodes and then the links.
fn select_next(state: &mut State, backwards: bool) {
    let nodes = state.scenario.nodes.len();
    let items = nodes + state.scenario.links.len();
    let now =
        state.selection.nodes.first().copied().or(state.selection.links.first().map(|link| nodes + link));
    let next = match (now, backwards) {
        _ if items == 0 => return,
        (_, true) => (now.unwrap_or(0) + items - 1) % items,
        (_, false) => now.map_or(0, |now| (now + 1) % items),
    };
    state.reveal(if next < nodes { Selection::node(next) } else { Selection::link(next - nodes) });
}
