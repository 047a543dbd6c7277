//! Which part of the map is in sight. It moves the drawn sheet directly, without yew.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, MouseEvent, ResizeObserver};
use yew::{Callback, NodeRef};

use crate::scenario::layout::Point;
use crate::ui::browser::document;
use crate::ui::state::{Aim, bounds};
use crate::ui::store::Store;

/// The most pixels between neighbouring switches: when fitted, and at all.
const FITTED_ROOM: f64 = 230.0;
const MOST_ROOM: f64 = 2400.0;
/// A network of more nodes is drawn again only once a zoom has come to rest.
const MOST_DRAWN_LIVE: usize = 250;
const REST_MS: u32 = 140;
/// And it is drawn only this far beyond each edge of the frame, as a share of the frame's size.
const MARGIN: f64 = 0.25;
/// What stands this many pixels out of sight may still reach into it, by its label.
const REACH: f64 = 40.0;

pub(super) struct Camera {
    pub frame: NodeRef,
    /// Fills the frame, under the sheet, and takes the wheel and the touches.
    pub surface: NodeRef,
    pub sheet: NodeRef,
    pub on_move: RefCell<Callback<()>>,
    store: Store,
    /// Where the origin of the scenario's coordinates is in the frame.
    offset: Cell<Point>,
    scale: Cell<f64>,
    size: Cell<Point>,
    /// True until the user moves the map. While it is, a frame of a new size is fitted again.
    is_fitted: Cell<bool>,
    rest: RefCell<Option<Timeout>>,
}

impl Camera {
    pub fn new(store: Store) -> Self {
        Self {
            frame: NodeRef::default(),
            surface: NodeRef::default(),
            sheet: NodeRef::default(),
            on_move: RefCell::default(),
            store,
            offset: Cell::default(),
            scale: Cell::new(1.0),
            size: Cell::default(),
            is_fitted: Cell::new(true),
            rest: RefCell::default(),
        }
    }

    /// The pointer's place in the frame.
    pub fn locate(&self, event: &MouseEvent) -> Point {
        Point::new(event.client_x().into(), event.client_y().into()) - self.frame_box().0
    }

    /// A place in the frame, in the scenario's coordinates.
    pub fn to_world(&self, in_frame: Point) -> Point {
        (in_frame - self.offset.get()) * (1.0 / self.scale.get())
    }

    /// The corners of the frame in the scenario's coordinates, and its width in pixels.
    pub fn sight(&self) -> ([Point; 2], f64) {
        let size = self.frame_box().1;
        ([Point::default(), size].map(|corner| self.to_world(corner)), size.x)
    }

    pub fn middle(&self) -> Point {
        let (low, high) = self.inner_box();
        Point::mean([low, high])
    }

    pub fn pan(&self, by: Point) {
        self.is_fitted.set(false);
        self.offset.set(self.offset.get() + by);
        self.place_sheet();
        self.on_move.borrow().emit(());
        if !self.is_drawn_in_sight() {
            self.redraw();
        }
    }

    pub fn zoom(self: &Rc<Self>, factor: f64, about: Point) {
        let spacing = self.store.now().drawing.spacing;
        let least = (self.fitting(None).0 / 3.0).min(20.0 / spacing).min(self.scale.get());
        let scale = (self.scale.get() * factor).min(MOST_ROOM / spacing).max(least);
        self.look(scale, self.to_world(about), about);
        if self.store.now().scenario.nodes.len() <= MOST_DRAWN_LIVE {
            self.redraw();
        } else {
            let camera = self.clone();
            self.rest.replace(Some(Timeout::new(REST_MS, move || camera.redraw())));
        }
    }

    pub fn aim(self: &Rc<Self>, aim: &Aim) {
        match aim {
            Aim::Fit => self.fit(),
            Aim::Zoom(factor) => self.zoom(*factor, self.middle()),
            Aim::Show(nodes) => self.show(nodes),
            Aim::Visit(node) => {
                let drawing = &self.store.now().drawing;
                let at = drawing.points.get(*node).copied().unwrap_or_default();
                self.look(self.scale.get().max(150.0 / drawing.spacing), at, self.middle());
                self.redraw();
            }
        }
    }

    /// Keeps the middle of the map in the middle when its frame changes size.
    pub fn watch_size(self: &Rc<Self>) -> Option<ResizeObserver> {
        let camera = self.clone();
        let on_resize = Closure::<dyn Fn()>::new(move || {
            let size = camera.frame_box().1;
            // A hidden map, as in print, keeps its view.
            if size.x * size.y == 0.0 {
                return;
            }
            let growth = size - camera.size.replace(size);
            if camera.is_fitted.get() { camera.fit() } else { camera.pan(growth * 0.5) }
        });
        let observer = ResizeObserver::new(on_resize.into_js_value().unchecked_ref()).ok()?;
        observer.observe(&self.frame.cast::<Element>()?);
        Some(observer)
    }

    fn fit(&self) {
        let (scale, centre) = self.fitting(None);
        let (low, high) = self.inner_box();
        self.look(scale, centre, Point::mean([low, high]));
        self.is_fitted.set(true);
        self.redraw();
    }

    /// The scale and the centre that show these nodes, or all.
    fn fitting(&self, nodes: Option<&[usize]>) -> (f64, Point) {
        let drawing = &self.store.now().drawing;
        let (corners, (near, far)) = match nodes {
            Some(nodes) => {
                (bounds(nodes.iter().filter_map(|&node| drawing.points.get(node).copied())), self.inner_box())
            }
            None => (bounds(drawing.points.iter().copied()), self.inner_box()),
        };
        let Some((low, high)) = corners else { return (150.0 / drawing.spacing, Point::default()) };
        let (span, room) = (high - low, far - near);
        let scale = (room.x / span.x).min(room.y / span.y).min(FITTED_ROOM / drawing.spacing);
        (scale.max(f64::MIN_POSITIVE), low * 0.5 + high * 0.5)
    }

    fn show(&self, nodes: &[usize]) {
        let points = &self.store.now().drawing.points;
        let Some((low, high)) = bounds(nodes.iter().filter_map(|&node| points.get(node).copied())) else {
            return;
        };
        let ((near, far), span) = (self.inner_box(), (high - low) * self.scale.get());
        if span.x > far.x - near.x + 1.0 || span.y > far.y - near.y + 1.0 {
            let (scale, centre) = self.fitting(Some(nodes));
            self.look(scale, centre, self.middle());
            return self.redraw();
        }
        let [low, high] = [low, high].map(|corner| corner * self.scale.get() + self.offset.get());
        let shift = |before: f64, after: f64| before.max(0.0) + after.min(0.0);
        let by = Point::new(shift(near.x - low.x, far.x - high.x), shift(near.y - low.y, far.y - high.y));
        if by.length() > 1.0 {
            self.pan(by);
        }
    }

    /// Puts `world` at `in_frame`.
    fn look(&self, scale: f64, world: Point, in_frame: Point) {
        self.scale.set(scale);
        self.offset.set(Point::default());
        self.pan(in_frame - world * scale);
    }

    fn redraw(&self) {
        let state = self.store.now();
        let width = self.size.get().x - 2.0 * side_margin(self.size.get().x);
        if (state.map.scale, state.map.width) != (Some(self.scale.get()), width) || !self.is_drawn_in_sight()
        {
            let window = self.sight_with(self.size.get() * MARGIN + Point::new(REACH, REACH));
            let points = &state.drawing.points;
            let leaves_out = points.len() > MOST_DRAWN_LIVE && !points.iter().all(|&at| holds(window, at));
            let window = leaves_out.then_some(window);
            self.store.update(|state| {
                (state.map.scale, state.map.width, state.map.window) =
                    (Some(self.scale.get()), width, window);
            });
        }
    }

    /// The corners of the frame with a margin of so many pixels, in the scenario's coordinates.
    fn sight_with(&self, margin: Point) -> [Point; 2] {
        [Point::default() - margin, self.size.get() + margin].map(|corner| self.to_world(corner))
    }

    /// Whether all of the network that is in sight is drawn.
    fn is_drawn_in_sight(&self) -> bool {
        let corners = self.sight_with(Point::new(REACH, REACH));
        self.store.now().map.window.is_none_or(|window| corners.iter().all(|&at| holds(window, at)))
    }

    /// The map sets `--drawn-scale` as it draws, so no frame has a new picture with an old stretch.
    fn place_sheet(&self) {
        let (Point { x, y }, scale) = (self.offset.get(), self.scale.get());
        // Whole pixels keep the picture sharp.
        let transform =
            format!("translate({x:.0}px,{y:.0}px) scale(calc({scale} / var(--drawn-scale, {scale})))");
        self.sheet.cast::<HtmlElement>().map(|sheet| sheet.style().set_property("transform", &transform));
    }

    /// The frame's corner in the window, and its size.
    fn frame_box(&self) -> (Point, Point) {
        self.frame.cast::<Element>().map(|frame| box_of(&frame)).unwrap_or_default()
    }

    /// The corners of the frame, less the bars that float over it and a margin for the outer nodes.
    fn inner_box(&self) -> (Point, Point) {
        let size = self.frame_box().1;
        let height = |bar| document().query_selector(bar).ok().flatten().map_or(0.0, |bar| box_of(&bar).1.y);
        let (side, margin) = (side_margin(size.x), (0.075 * size.y).clamp(34.0, 56.0));
        let top = (height(".map-head .toolbar") + margin + 8.0).min(0.35 * size.y);
        let far = Point::new(size.x - side, size.y - (height(".map-foot") + margin).min(0.35 * size.y));
        (Point::new(side, top), Point::new(far.x.max(side + 1.0), far.y.max(top + 1.0)))
    }
}

fn side_margin(width: f64) -> f64 {
    (0.11 * width).min(70.0)
}

fn holds([low, high]: [Point; 2], at: Point) -> bool {
    (low.x..=high.x).contains(&at.x) && (low.y..=high.y).contains(&at.y)
}

fn box_of(element: &Element) -> (Point, Point) {
    let rect = element.get_bounding_client_rect();
    (Point::new(rect.left(), rect.top()), Point::new(rect.width(), rect.height()))
}
