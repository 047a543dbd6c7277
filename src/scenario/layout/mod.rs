//! Where nodes are drawn. Switches are spread by the shape of their graph, and RUs, pools and the
//! DC sit round the node that they hang from. Lengths play no part, so editing one moves nothing.

mod backbone;
mod floor;
mod geography;
mod satellites;
mod stress;
#[cfg(test)]
mod tests;

use std::ops::{Add, Mul, Sub};

use super::{Kind, Node, Scenario};
pub(crate) use floor::usual_gap;
pub(crate) use geography::{Geography, drawn_as_map};

/// The distance between neighbouring switches in a drawing of our own.
pub(crate) const USUAL_SPACING: f64 = 2.0;

/// A place on the map. `y` grows down the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    fn polar(radius: f64, angle: f64) -> Self {
        Self::new(radius * angle.cos(), radius * angle.sin())
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// The origin, where there are no points.
    pub fn mean(points: impl IntoIterator<Item = Self>) -> Self {
        let (sum, count) =
            points.into_iter().fold((Self::default(), 0.0), |(sum, n), at| (sum + at, n + 1.0));
        sum * (1.0 / f64::max(count, 1.0))
    }

    /// Rounded to the digits that can be seen at this spacing, which keeps files and links short.
    pub fn rounded(self, spacing: f64) -> Self {
        let decimals = (2.0 - (spacing * 2.0).log10().floor()).clamp(0.0, 12.0);
        let scale = 10f64.powi(decimals as i32);
        // Adding zero turns -0 into 0.
        let round =
            |value: f64| if value.abs() < 1e15 { (value * scale).round() / scale + 0.0 } else { value };
        Self::new(round(self.x), round(self.y))
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Node {
    /// The stored position, where both coordinates are given.
    pub fn position(&self) -> Option<Point> {
        Some(Point::new(self.x?, self.y?))
    }

    pub fn set_position(&mut self, at: Option<Point>) {
        (self.x, self.y) = (at.map(|at| at.x), at.map(|at| at.y));
    }
}

/// Where to draw each node: at its stored position, or else at a tidy one.
pub(crate) fn positions(scenario: &Scenario) -> Vec<Point> {
    let mut points: Vec<Option<Point>> = scenario.nodes.iter().map(Node::position).collect();
    if points.contains(&None) {
        let spacing = spacing(scenario);
        let neighbours = neighbours(scenario);
        let hubs = hubs_among(scenario, &neighbours);
        backbone::place(scenario, &neighbours, &hubs, spacing, &mut points);
        satellites::place(scenario, &neighbours, &hubs, spacing, &mut points);
        for (node, point) in scenario.nodes.iter().zip(&mut points) {
            // Coordinates near the largest number overflow; such a node goes to the origin.
            let laid_out = point.filter(|at| at.x.is_finite() && at.y.is_finite());
            *point = node.position().or(laid_out.map(|at| at.rounded(spacing)));
        }
    }
    points.into_iter().map(Option::unwrap_or_default).collect()
}

/// Stores a position for each node that has none.
pub(crate) fn settle(scenario: &mut Scenario) {
    for (at, node) in positions(scenario).into_iter().zip(&mut scenario.nodes) {
        node.set_position(Some(at));
    }
}

/// The usual distance between neighbouring switches, which sets the scale of the drawing.
pub(crate) fn spacing(scenario: &Scenario) -> f64 {
    let switches = scenario.nodes.iter().filter(|node| node.kind == Kind::Switch);
    let points: Vec<Point> = switches.filter_map(Node::position).collect();
    match floor::usual_gap(&points) {
        // A file in pixels or metres, or a wide map of many switches.
        Some(gap) if gap > USUAL_SPACING * if points.len() > 30 { 1.5 } else { 10.0 } => gap,
        // A crowded map, or one in degrees. A few switches drawn close together are neither.
        Some(gap) if gap < 0.6 * USUAL_SPACING && (points.len() > 8 || gap < 0.1) => gap,
        _ => USUAL_SPACING,
    }
}

/// For each node, the one that it sits round: an RU's, pool's or DC's first switch.
pub(crate) fn hubs(scenario: &Scenario) -> Vec<Option<usize>> {
    hubs_among(scenario, &neighbours(scenario))
}

fn hubs_among(scenario: &Scenario, neighbours: &[Vec<usize>]) -> Vec<Option<usize>> {
    let kind = |node: usize| scenario.nodes[node].kind;
    let hub = |(node, others): (usize, &Vec<usize>)| {
        let switch = others.iter().copied().find(|&other| kind(other) == Kind::Switch);
        match kind(node) {
            Kind::Switch => None,
            Kind::Pool | Kind::Dc => switch,
            Kind::Ru => switch.or(others.iter().copied().find(|&other| kind(other) != Kind::Ru)),
        }
    };
    neighbours.iter().enumerate().map(hub).collect()
}

fn neighbours(scenario: &Scenario) -> Vec<Vec<usize>> {
    let mut index = rustc_hash::FxHashMap::default();
    for (position, node) in scenario.nodes.iter().enumerate() {
        index.entry(&node.id).or_insert(position);
    }
    let mut neighbours = vec![Vec::new(); scenario.nodes.len()];
    for link in &scenario.links {
        if let (Some(&a), Some(&b)) = (index.get(&link.a), index.get(&link.b))
            && a != b
        {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
    }
    neighbours
}
