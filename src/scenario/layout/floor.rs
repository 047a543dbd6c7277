//! Which parts of the map are taken, so that a node is not put on top of another.

use rustc_hash::FxHashMap;

use super::Point;

/// Points on a grid of cells, each as wide as the room that a node needs.
pub(super) struct Floor {
    room: f64,
    cells: FxHashMap<(i32, i32), Vec<Point>>,
    /// How far the spiral from each cell has got, so that a crowd does not walk it again and again.
    turns: FxHashMap<(i32, i32), u32>,
}

impl Floor {
    pub fn new(room: f64, taken: impl IntoIterator<Item = Point>) -> Self {
        let mut floor = Self { room, cells: FxHashMap::default(), turns: FxHashMap::default() };
        taken.into_iter().for_each(|at| floor.take(at));
        floor
    }

    fn cell(&self, at: Point) -> (i32, i32) {
        ((at.x / self.room).floor() as i32, (at.y / self.room).floor() as i32)
    }

    pub fn take(&mut self, at: Point) {
        let cell = self.cells.entry(self.cell(at)).or_default();
        // A few points fill a cell; more would only slow the search.
        if cell.len() < 8 {
            cell.push(at);
        }
    }

    pub fn is_free(&self, at: Point) -> bool {
        let (column, row) = self.cell(at);
        (0..9)
            .filter_map(|i| self.cells.get(&(column.wrapping_add(i % 3 - 1), row.wrapping_add(i / 3 - 1))))
            .flatten()
            .all(|&other| (other - at).length() >= self.room)
    }

    /// Takes `wanted`, or the first free place on a spiral round it.
    pub fn take_near(&mut self, wanted: Point) -> Point {
        const GOLDEN_ANGLE: f64 = 2.399_963;
        const MOST_TRIES: usize = 2000;
        let mut at = wanted;
        for _ in 0..MOST_TRIES {
            if self.is_free(at) {
                break;
            }
            let turn = self.turns.entry(self.cell(wanted)).or_default();
            *turn += 1;
            let turn = f64::from(*turn);
            at = wanted + Point::polar(0.4 * self.room * turn.sqrt(), GOLDEN_ANGLE * turn);
        }
        self.take(at);
        at
    }
}

/// The median distance from a point to its nearest other, judged from a sample.
pub(crate) fn usual_gap(points: &[Point]) -> Option<f64> {
    let nearest = |&from: &Point| {
        let gaps = points.iter().map(|&to| (to - from).length());
        gaps.filter(|gap| gap.is_normal()).min_by(f64::total_cmp)
    };
    let mut gaps: Vec<f64> = points.iter().step_by(1 + points.len() / 100).filter_map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    gaps.get(gaps.len() / 2).copied()
}

/// The top left and bottom right corners of the box round some points.
pub(super) fn corners(points: impl IntoIterator<Item = Point>) -> Option<(Point, Point)> {
    points.into_iter().map(|at| (at, at)).reduce(|(low, high), (at, _)| {
        (Point::new(low.x.min(at.x), low.y.min(at.y)), Point::new(high.x.max(at.x), high.y.max(at.y)))
    })
}
