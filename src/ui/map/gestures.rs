//! Turns the presses of a mouse, a pen or fingers into clicks, drags and pinches.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, MouseEvent, PointerEvent, WheelEvent};
use yew::UseStateSetter;

use super::sketch::handle_owner;
use super::{Camera, Sketch};
use crate::scenario::Kind;
use crate::scenario::edit::{Edit, Selection};
use crate::scenario::layout::Point;
use crate::ui::browser::document;
use crate::ui::state::{Aim, Drawing, Gesture, MapEvent, MapHandler, Same, State, Target, Tool, bounds};
use crate::ui::store::Store;

pub(super) struct Gestures {
    store: Store,
    camera: Rc<Camera>,
    sketch: UseStateSetter<Sketch>,
    /// Each pointer that is down, with its last place in the frame.
    pointers: RefCell<Vec<(i32, Point)>>,
    press: RefCell<Option<Press>>,
}

struct Press {
    /// What the indices below refer to. An edit in mid-drag ends the drag.
    drawing: Same<Drawing>,
    start: Spot,
    /// `None` while it may yet be a click.
    drag: Option<Drag>,
}

#[derive(Clone)]
enum Drag {
    Pan,
    Box,
    Link(usize),
    /// The grabbed node, and all that move with it.
    Move(usize, Same<BTreeSet<usize>>),
    Feature(MapHandler),
}

/// Where a pointer is.
#[derive(Clone, Copy)]
struct Spot {
    in_frame: Point,
    world: Point,
    /// In the pixels of the view.
    at: Point,
    target: Option<Target>,
    on_handle: bool,
    /// How far off a pointer of this kind may be.
    slack: f64,
}

impl Gestures {
    pub fn new(store: Store, camera: Rc<Camera>, sketch: UseStateSetter<Sketch>) -> Self {
        Self { store, camera, sketch, pointers: RefCell::default(), press: RefCell::default() }
    }

    pub fn listen(self: &Rc<Self>) -> Vec<EventListener> {
        let Some(surface) = self.camera.surface.cast::<Element>() else { return Vec::new() };
        let on = |name: &'static str, handle: fn(&Self, &PointerEvent)| {
            let (gestures, options) = (self.clone(), EventListenerOptions::enable_prevent_default());
            EventListener::new_with_options(&surface, name, options, move |event| {
                handle(&gestures, event.unchecked_ref())
            })
        };
        vec![
            on("pointerdown", Self::on_down),
            on("pointermove", Self::on_move),
            on("pointerup", Self::on_up),
            on("pointercancel", |gestures, event| {
                gestures.lift(event);
                gestures.cancel();
            }),
            on("pointerleave", |gestures, _| gestures.sketch.set(Sketch::Nothing)),
            on("dblclick", |gestures, event| gestures.on_double_click(event)),
            on("wheel", |gestures, event| gestures.on_wheel(event.unchecked_ref())),
        ]
    }

    /// Abandons the drag, if there is one.
    pub fn cancel(&self) -> bool {
        self.sketch.set(Sketch::Nothing);
        let Some(press) = self.press.take() else { return false };
        if let Some(Drag::Feature(handler)) = press.drag {
            handler(MapEvent { gesture: Gesture::Cancel, target: None, at: press.start.at });
        }
        true
    }

    fn spot(&self, event: &MouseEvent) -> Spot {
        let (state, in_frame) = (self.store.now(), self.camera.locate(event));
        let (view, world) = (state.view(), self.camera.to_world(in_frame));
        let is_finger = event.dyn_ref::<PointerEvent>().is_some_and(|event| event.pointer_type() == "touch");
        let (at, slack) = (world * view.scale, if is_finger { 12.0 } else { 4.0 });
        let on_handle =
            handle_owner(&state).is_some_and(|node| (view.handle(node) - at).length() < 6.0 + slack / 2.0);
        Spot { in_frame, world, at, target: view.target_near(at, slack), on_handle, slack }
    }

    fn on_down(&self, event: &PointerEvent) {
        if event.button() > 1 {
            return;
        }
        // A field that is being left makes its edit now, and not in the middle of this press.
        if let Ok(Some(field)) = document().query_selector("input:focus") {
            field.unchecked_into::<HtmlElement>().blur().ok();
        }
        let start = self.spot(event);
        self.camera.surface.cast::<Element>().map(|surface| surface.set_pointer_capture(event.pointer_id()));
        self.pointers.borrow_mut().retain(|_| !event.is_primary());
        self.pointers.borrow_mut().push((event.pointer_id(), start.in_frame));
        self.cancel();
        let pans = event.button() == 1 || self.pointers.borrow().len() > 1;
        let drawing = Same::of(&self.store.now().drawing);
        self.press.replace(Some(Press { drawing, start, drag: pans.then_some(Drag::Pan) }));
    }

    fn on_move(&self, event: &PointerEvent) {
        let Some(mut press) = self.live_press() else { return self.hover(event) };
        if !matches!(press.drag, Some(Drag::Pan)) {
            let spot = self.spot(event);
            if press.drag.is_none() && (spot.in_frame - press.start.in_frame).length() > spot.slack {
                press.drag = Some(self.choose_drag(&press.start, event.shift_key()));
            }
            press.drag.iter().for_each(|drag| self.show_drag(drag, &press.start, &spot));
        }
        if matches!(press.drag, Some(Drag::Pan)) {
            self.pan(event);
        }
        self.press.replace(Some(press));
    }

    fn live_press(&self) -> Option<Press> {
        let drawing = Same::of(&self.store.now().drawing);
        if self.press.borrow().as_ref().is_some_and(|press| press.drawing != drawing) {
            self.cancel();
        }
        self.press.take()
    }

    fn hover(&self, event: &PointerEvent) {
        let Spot { at, target, on_handle, .. } = self.spot(event);
        self.sketch.set(match (self.store.now().map.link_from, target) {
            (Some(from), _) => Sketch::Link { from, to: at, onto: target.and_then(Target::node) },
            _ if on_handle => Sketch::OverHandle,
            (_, Some(target)) => Sketch::Hover(target),
            (_, None) => Sketch::Nothing,
        });
    }

    /// The map follows the middle of the pointers, and grows as they part.
    fn pan(&self, event: &PointerEvent) {
        let mut pointers = self.pointers.borrow_mut();
        let measure = |pointers: &[(i32, Point)]| {
            let middle = Point::mean(pointers.iter().map(|pointer| pointer.1));
            (middle, pointers.iter().map(|pointer| (pointer.1 - middle).length()).sum::<f64>())
        };
        let (from, spread_before) = measure(&pointers);
        let moved = pointers.iter_mut().filter(|pointer| pointer.0 == event.pointer_id());
        moved.for_each(|pointer| pointer.1 = self.camera.locate(event));
        let (to, spread) = measure(&pointers);
        self.camera.pan(to - from);
        if spread_before > 1.0 && spread > 1.0 {
            self.camera.zoom(spread / spread_before, to);
        }
    }

    fn choose_drag(&self, start: &Spot, shift: bool) -> Drag {
        let state = self.store.now();
        if let Some(node) = handle_owner(&state).filter(|_| start.on_handle) {
            return Drag::Link(node);
        }
        if let Some(handler) = state.offer(Gesture::DragStart, start.target, start.at) {
            return Drag::Feature(handler);
        }
        match (start.target.and_then(Target::node), state.map.tool) {
            (Some(node), Tool::Link | Tool::Add(_)) => Drag::Link(node),
            (Some(node), _) => {
                let grabbed = state.view().selection_of(Target::Node(node));
                let moved = if state.selection.nodes.contains(&node) { &state.selection } else { &grabbed };
                Drag::Move(node, Same(Rc::new(state.movable(moved).into_iter().collect())))
            }
            (None, tool) if shift || tool == Tool::Box => Drag::Box,
            (None, _) => Drag::Pan,
        }
    }

    fn show_drag(&self, drag: &Drag, start: &Spot, spot: &Spot) {
        let state = self.store.now();
        let origin = start.world * state.view().scale;
        self.sketch.set(match *drag {
            Drag::Pan => Sketch::Pan,
            Drag::Box => Sketch::Box([origin, spot.at]),
            Drag::Link(from) => Sketch::Link { from, to: spot.at, onto: spot.target.and_then(Target::node) },
            Drag::Move(from, ref nodes) => {
                let link = dropped_on(&state, from, nodes, spot).map(|onto| [from, onto]);
                let by = if link.is_some() { Point::default() } else { spot.at - origin };
                Sketch::Move { nodes: nodes.clone(), by, link }
            }
            Drag::Feature(ref handler) => {
                handler(MapEvent { gesture: Gesture::Drag, target: spot.target, at: spot.at });
                Sketch::Pan
            }
        });
    }

    fn lift(&self, event: &PointerEvent) {
        self.pointers.borrow_mut().retain(|pointer| pointer.0 != event.pointer_id());
    }

    fn on_up(&self, event: &PointerEvent) {
        self.lift(event);
        if !self.pointers.borrow().is_empty() {
            return;
        }
        self.sketch.set(Sketch::Nothing);
        let Some(Press { start, drag, .. }) = self.live_press() else { return };
        let (spot, adds) = (self.spot(event), event.shift_key() || event.ctrl_key() || event.meta_key());
        match drag {
            None if start.on_handle => self.store.update(State::link_selection),
            None if self.store.now().offer(Gesture::Click, start.target, start.at).is_some() => {}
            None => self.store.update(|state| state.click(start.target, start.world, adds)),
            Some(Drag::Feature(handler)) => {
                handler(MapEvent { gesture: Gesture::Drop, target: spot.target, at: spot.at });
            }
            Some(drag) => self.store.update(|state| finish_drag(state, &drag, &start, &spot)),
        }
    }

    fn on_double_click(&self, event: &MouseEvent) {
        let (spot, state) = (self.spot(event), self.store.now());
        match spot.target {
            _ if state.map.tool != Tool::Select || spot.on_handle => {}
            Some(Target::Node(node)) if state.view().folded_with(node).is_some() => {
                self.camera.aim(&Aim::Visit(node))
            }
            Some(Target::Node(_)) => self.store.update(|state| state.map.renaming = state.only_node()),
            Some(Target::Link(_)) => {}
            None => self.store.update(|state| state.add_node(Kind::Switch, None, spot.world)),
        }
    }

    fn on_wheel(&self, event: &WheelEvent) {
        event.prevent_default();
        let pixels =
            event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        // A pinch on a touchpad arrives as small steps of the wheel with Ctrl held.
        let steps = (pixels * if event.ctrl_key() { 5.0 } else { 1.0 }).clamp(-150.0, 150.0);
        self.camera.zoom((-0.002 * steps).exp(), self.camera.locate(event));
    }
}

/// The node that a lone dragged node has been brought onto, which asks for a link and not a move.
fn dropped_on(state: &State, from: usize, moving: &BTreeSet<usize>, spot: &Spot) -> Option<usize> {
    let view = state.view();
    let onto = view.node_near(spot.at, 0.0).filter(|onto| !moving.contains(onto))?;
    let is_lone = !state.selection.nodes.contains(&from) || state.selection.nodes.len() == 1;
    let is_plain = [from, onto].iter().all(|&node| view.folded_with(node).is_none());
    let has_switch = [from, onto].iter().any(|&node| view.kind(node) == Kind::Switch);
    (is_lone && is_plain && has_switch && state.drawing.link_between(from, onto).is_none()).then_some(onto)
}

fn finish_drag(state: &mut State, drag: &Drag, start: &Spot, spot: &Spot) {
    match drag {
        Drag::Link(from) => state.finish_link(*from, spot.target.and_then(Target::node), spot.world),
        Drag::Move(from, nodes) => {
            match dropped_on(state, *from, nodes, spot) {
                onto @ Some(_) => state.finish_link(*from, onto, spot.world),
                None => drop(state.edit(Edit::Move {
                    nodes: nodes.iter().copied().collect(),
                    by: spot.world - start.world,
                })),
            }
        }
        Drag::Box => {
            let view = state.view();
            let (low, high) = bounds([start.world * view.scale, spot.at]).unwrap_or_default();
            let is_inside = |at: Point| (low.x..=high.x).contains(&at.x) && (low.y..=high.y).contains(&at.y);
            let boxed = (0..state.scenario.nodes.len()).filter(|&node| is_inside(view.at(node)));
            state.select(Selection::of_nodes(boxed.chain(state.selection.nodes.clone())));
        }
        Drag::Pan | Drag::Feature(_) => {}
    }
}
