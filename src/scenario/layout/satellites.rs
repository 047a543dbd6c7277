//! Places RUs, pools and the DC round their hub: each kind in a fan, in the widest gap left
//! between the hub's links.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::floor::Floor;
use super::{Kind, Point, Scenario};

/// For each kind, in the order that they choose a gap: the distance from the hub, and between
/// two of a fan, as shares of the spacing.
const FANS: [(Kind, f64, f64); 3] = [(Kind::Ru, 0.31, 0.14), (Kind::Pool, 0.31, 0.26), (Kind::Dc, 0.55, 0.3)];
/// The room that any node needs, as a share of the spacing.
const ROOM: f64 = 0.13;

/// The directions from `start` to `start + width`, in radians.
#[derive(Clone, Copy)]
struct Gap {
    start: f64,
    width: f64,
}

impl Gap {
    fn middle(self) -> f64 {
        self.start + self.width / 2.0
    }

    /// Among gaps of about one width, all hubs choose alike, so their fans stay out of each other's way.
    fn merit(self) -> f64 {
        self.width + 0.2 * (self.middle() - 1.0).cos()
    }
}

pub(super) fn place(
    scenario: &Scenario,
    neighbours: &[Vec<usize>],
    hubs: &[Option<usize>],
    spacing: f64,
    points: &mut [Option<Point>],
) {
    let mut waiting = vec![Vec::new(); points.len()];
    for (node, hub) in hubs.iter().enumerate() {
        if let (Some(hub), None) = (hub, points[node]) {
            waiting[*hub].push(node);
        }
    }
    let mut floor = Floor::new(ROOM * spacing, points.iter().flatten().copied());
    // A pool that RUs hang from gets its own place first.
    let mut order: Vec<usize> = (0..points.len()).filter(|&hub| !waiting[hub].is_empty()).collect();
    order.sort_by_key(|&hub| hubs[hub].is_some());
    for hub in order {
        let centre = points[hub].unwrap_or_default();
        let linked = neighbours[hub].iter().filter_map(|&other| points[other]);
        let angles: Vec<f64> = linked.map(|at| (at - centre).angle()).collect();
        let mut is_bare = angles.is_empty();
        let mut gaps = gaps_between(angles);
        for (kind, radius, pitch) in FANS {
            let group: Vec<usize> =
                waiting[hub].iter().copied().filter(|&node| scenario.nodes[node].kind == kind).collect();
            if group.is_empty() {
                continue;
            }
            gaps.sort_by(|a, b| a.merit().total_cmp(&b.merit()));
            let is_kin = |&&other: &&usize| hubs[other] == Some(hub) && scenario.nodes[other].kind == kind;
            let kin = neighbours[hub].iter().filter(is_kin).filter_map(|&other| points[other]);
            let kin: Vec<f64> = kin.map(|at| (at - centre).angle()).collect();
            let width = pitch / radius * (group.len() + 1) as f64;
            let Some(gap) = take_beside(&mut gaps, &kin, width).or_else(|| gaps.pop()) else { continue };
            let fan = Fan { centre, gap, radius: radius * spacing, pitch: pitch * spacing };
            let (places, used) = fan.fill(group.len(), &mut floor);
            group.into_iter().zip(places).for_each(|(node, at)| points[node] = Some(at));
            let width = (gap.width - used) / 2.0;
            gaps.extend([
                Gap { start: gap.start, width },
                Gap { start: gap.start + gap.width - width, width },
            ]);
            if std::mem::take(&mut is_bare) {
                // With no link in the way, the two sides are one gap.
                gaps = vec![Gap { start: gap.middle() + used / 2.0, width: 2.0 * width }];
            }
        }
    }
}

fn gaps_between(mut angles: Vec<f64>) -> Vec<Gap> {
    angles.sort_by(f64::total_cmp);
    let Some(&first) = angles.first() else { return vec![Gap { start: -FRAC_PI_2, width: TAU }] };
    angles.push(first + TAU);
    angles.windows(2).map(|pair| Gap { start: pair[0], width: pair[1] - pair[0] }).collect()
}

/// Cuts `width` from the best gap that borders on one of these directions, so that nodes added
/// one at a time still form one fan. The gaps are in order of merit.
fn take_beside(gaps: &mut [Gap], kin: &[f64], width: f64) -> Option<Gap> {
    let is_kin = |edge: f64| kin.iter().any(|angle| (angle - edge).cos() > 1.0 - 1e-9);
    let borders = |gap: &Gap| is_kin(gap.start) || is_kin(gap.start + gap.width);
    let rest = gaps.iter_mut().rfind(|gap| gap.width >= width && borders(gap))?;
    rest.width -= width;
    if !is_kin(rest.start) {
        return Some(Gap { start: rest.start + rest.width, width });
    }
    rest.start += width;
    Some(Gap { start: rest.start - width, width })
}

struct Fan {
    centre: Point,
    gap: Gap,
    radius: f64,
    pitch: f64,
}

impl Fan {
    /// Places for `count` nodes, row behind row, and the angle that they take up.
    fn fill(mut self, count: usize, floor: &mut Floor) -> (Vec<Point>, f64) {
        let mut places = Vec::with_capacity(count);
        let mut used: f64 = 0.0;
        // On a crowded map it is better to touch a neighbour than to stray far from the hub.
        let mut dodges = count + 1;
        while places.len() < count {
            let step = self.pitch / self.radius;
            let seats = ((self.gap.width / step - 0.6) as usize).clamp(1, count - places.len());
            let span = step * (seats - 1) as f64;
            used = used.max(span);
            for seat in 0..seats {
                let angle = self.gap.middle() - span / 2.0 + step * seat as f64;
                let at = self.centre + Point::polar(self.radius, angle);
                if dodges > 0 && !floor.is_free(at) {
                    dodges -= 1;
                } else {
                    floor.take(at);
                    places.push(at);
                }
            }
            self.radius += self.pitch;
        }
        (places, used)
    }
}
