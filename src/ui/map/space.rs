//! Which parts of the picture are taken, so that labels can keep clear of them.

use rustc_hash::FxHashMap;

use crate::scenario::layout::Point;

/// The side of a cell of the index, in pixels.
const CELL: f64 = 96.0;

/// An upright box.
#[derive(Clone, Copy)]
pub(super) struct Block {
    low: Point,
    high: Point,
}

impl Block {
    pub fn new(middle: Point, size: Point) -> Self {
        Self { low: middle - size * 0.5, high: middle + size * 0.5 }
    }

    pub fn square(middle: Point, side: f64) -> Self {
        Self::new(middle, Point::new(side, side))
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self { low: Point::new(a.x.min(b.x), a.y.min(b.y)), high: Point::new(a.x.max(b.x), a.y.max(b.y)) }
    }

    pub fn meets(self, other: Self) -> bool {
        let (_, size) = self.shared_with(other);
        size.x >= 0.0 && size.y >= 0.0
    }

    pub fn area_outside(self, frame: Self) -> f64 {
        let area = |size: Point| size.x.max(0.0) * size.y.max(0.0);
        area(self.high - self.low) - area(self.shared_with(frame).1)
    }

    /// The corner and the size of what the two have in common. A side is negative if they are apart.
    fn shared_with(self, other: Self) -> (Point, Point) {
        let low = Point::new(self.low.x.max(other.low.x), self.low.y.max(other.low.y));
        (low, Point::new(self.high.x.min(other.high.x), self.high.y.min(other.high.y)) - low)
    }

    fn cells(self) -> impl Iterator<Item = (i32, i32)> {
        let [low, high] = [self.low, self.high].map(cell);
        (low.0..=high.0).flat_map(move |x| (low.1..=high.1).map(move |y| (x, y)))
    }
}

fn cell(at: Point) -> (i32, i32) {
    ((at.x / CELL).floor() as i32, (at.y / CELL).floor() as i32)
}

#[derive(Default)]
pub(super) struct Space(FxHashMap<(i32, i32), Vec<Block>>);

impl Space {
    pub fn take(&mut self, block: Block) {
        block.cells().for_each(|cell| self.0.entry(cell).or_default().push(block));
    }

    /// The area, in square pixels, that `block` shares with what is taken.
    pub fn overlap(&self, block: Block) -> f64 {
        let shared = |here, other: &Block| {
            let (low, size) = block.shared_with(*other);
            // Two blocks may meet in several cells, and count in one.
            if cell(low) == here { size.x.max(0.0) * size.y.max(0.0) } else { 0.0 }
        };
        let in_cell = |here| self.0.get(&here).into_iter().flatten().map(move |other| shared(here, other));
        block.cells().flat_map(in_cell).sum()
    }
}
