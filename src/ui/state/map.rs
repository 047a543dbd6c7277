//! The map's part of the page's state.

use std::rc::Rc;

use super::{MapView, Marks, Planned, Same, State, Target};
use crate::formats::tiles::TileSource;
use crate::scenario::layout::Point;
use crate::scenario::{Kind, Scenario};

/// How much larger the labels are for the back row.
const PRESENTED_TYPE: f64 = 1.45;

/// Which placement colours the map.
#[derive(Clone, PartialEq)]
pub(crate) enum Shown {
    /// The solver's.
    Best,
    Nothing,
    Other(Same<Planned>),
    /// In grey, for a feature that needs the colours.
    Uncoloured(Same<Planned>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gesture {
    /// A click, a tap, or Enter on a selected item. Answer true to keep it from the map.
    Click,
    /// Its target is what was pressed. Answer true to be sent the rest of the drag.
    DragStart,
    Drag,
    Drop,
    Cancel,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MapEvent {
    pub gesture: Gesture,
    /// What lies under the pointer. Of folded RUs, it is the first.
    pub target: Option<Target>,
    /// In the pixels of [`MapView`].
    pub at: Point,
}

/// Answers whether it takes the gesture.
pub(crate) type MapHandler = Same<dyn Fn(MapEvent) -> bool>;

/// What a press on the map does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tool {
    #[default]
    Select,
    Box,
    Add(Kind),
    Link,
}

/// Where the map should look.
pub(crate) enum Aim {
    Fit,
    /// Moves as little as it takes to have these nodes in sight.
    Show(Vec<usize>),
    /// Comes close to one node.
    Visit(usize),
    Zoom(f64),
}

/// What features have lent to the map, in the order of the loans' numbers.
#[derive(Clone, PartialEq)]
pub(crate) struct Loans<T>(Vec<(u32, T)>);

impl<T> Default for Loans<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Loans<T> {
    pub fn lend(&mut self, number: u32, value: T) {
        self.take_back(number);
        self.0.insert(self.0.partition_point(|loan| loan.0 < number), (number, value));
    }

    pub fn take_back(&mut self, number: u32) {
        self.0.retain(|loan| loan.0 != number);
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.0.iter().map(|loan| &loan.1)
    }
}

#[derive(Clone, Default)]
pub(crate) struct MapState {
    pub tool: Tool,
    /// The node whose id is being typed.
    pub renaming: Option<usize>,
    /// The last copy, for pasting without the system's clipboard.
    pub clip: Option<Rc<Scenario>>,
    /// The node that the link tool has been given as its first end.
    pub link_from: Option<usize>,
    /// Pixels to one unit of the scenario's coordinates; `None` until the map has been fitted.
    pub scale: Option<f64>,
    /// That of the frame, less its margins, in pixels.
    pub width: f64,
    /// The corners of the part that is drawn, in the scenario's coordinates; `None` if all is.
    pub window: Option<[Point; 2]>,
    /// `None` until the user asks for one for this network.
    pub base_map: Option<TileSource>,
    pub aim: Option<Rc<Aim>>,
    pub marks: Loans<Same<Marks>>,
    /// The ids that sentences on the page speak of.
    pub mentions: Loans<Rc<[String]>>,
    pub handlers: Loans<MapHandler>,
    pub shown: Loans<Shown>,
}

impl MapState {
    pub fn aim(&mut self, aim: Aim) {
        // A map that waits to be fitted must be, whatever else is asked meanwhile.
        self.aim = Some(Rc::new(if self.scale.is_some() { aim } else { Aim::Fit }));
    }

    pub fn start_afresh(&mut self) {
        (self.scale, self.window, self.base_map) = (None, None, None);
        self.take_tool(Tool::Select);
        self.aim(Aim::Fit);
    }

    pub fn take_tool(&mut self, tool: Tool) {
        (self.tool, self.link_from) = (tool, None);
    }

    pub fn shown(&self) -> &Shown {
        self.shown.values().rfind(|shown| **shown != Shown::Best).unwrap_or(&Shown::Best)
    }
}

impl State {
    pub fn shows_stale_plan(&self) -> bool {
        *self.map.shown() == Shown::Best && self.latest().is_some() && self.current().is_none()
    }

    /// Where things are on the map, in the pixels that overlays are drawn in.
    pub fn view(&self) -> MapView {
        let type_scale = if self.is_presenting { PRESENTED_TYPE } else { 1.0 };
        MapView {
            type_scale,
            width: self.map.width,
            ..MapView::new(&self.drawing, self.map.scale.unwrap_or(1.0))
        }
    }
}
