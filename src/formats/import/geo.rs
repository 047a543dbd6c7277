//! Places on the Earth or on a flat grid: distances, well-known text, and the nearest of many.

use std::collections::BTreeMap;

use super::report::{Fallible, quoted};

/// The mean radius.
const EARTH_KM: f64 = 6371.0088;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Spot {
    Globe {
        lat: f64,
        lon: f64,
    },
    /// Kilometres east and north on a projected map.
    Grid {
        east: f64,
        north: f64,
    },
}

impl Spot {
    pub fn on_globe(lat: f64, lon: f64) -> Fallible<Self> {
        if lat.abs() > 90.0 {
            let mend = if lon.abs() <= 90.0 && lat.abs() <= 180.0 {
                "; are latitude and longitude swapped?"
            } else {
                ""
            };
            Err(format!("the latitude {lat:?} is not between -90 and 90{mend}").into())
        } else if !(-180.0..=360.0).contains(&lon) {
            Err(format!("the longitude {lon:?} is not between -180 and 180").into())
        } else {
            Ok(Self::Globe { lat, lon: if lon > 180.0 { lon - 360.0 } else { lon } })
        }
    }

    pub fn of(node: &crate::scenario::Node) -> Option<Self> {
        Some(Self::Globe { lat: node.lat?, lon: node.lon? })
    }

    /// Kilometres along three axes, in which the nearest place is also the nearest over the ground.
    pub fn in_space(self) -> [f64; 3] {
        match self {
            Self::Grid { east, north } => [east, north, 0.0],
            Self::Globe { lat, lon } => {
                let (lat, lon) = (lat.to_radians(), lon.to_radians());
                [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|part| part * EARTH_KM)
            }
        }
    }

    /// The place on the Earth that lies over this point in space.
    pub fn over([x, y, z]: [f64; 3]) -> Self {
        Self::Globe { lat: z.atan2(x.hypot(y)).to_degrees(), lon: y.atan2(x).to_degrees() }
    }

    /// The distance over the ground. There is none between the globe and a grid.
    pub fn km_to(self, other: Self) -> Option<f64> {
        let chord = apart(self.in_space(), other.in_space());
        match (self, other) {
            (Self::Globe { .. }, Self::Globe { .. }) => {
                Some(2.0 * EARTH_KM * (chord / (2.0 * EARTH_KM)).min(1.0).asin())
            }
            (Self::Grid { .. }, Self::Grid { .. }) => Some(chord),
            _ => None,
        }
    }
}

pub(super) fn apart(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

pub(super) fn path_km(path: &[Spot]) -> f64 {
    path.windows(2).filter_map(|step| step[0].km_to(step[1])).sum()
}

/// Rounded to the metre, as routes are.
pub(super) fn to_the_metre(km: f64) -> f64 {
    (km * 1000.0).round() / 1000.0
}

pub(super) fn in_degrees([x, y]: [f64; 2]) -> bool {
    (-180.0..=360.0).contains(&x) && y.abs() <= 90.0
}

/// The kind of shape that this well-known text describes, if it is one: true for a line.
pub(super) fn is_line(text: &str) -> Option<bool> {
    let text = text.split_once(';').map_or(text, |(_srid, shape)| shape);
    let word = text.split_once('(')?.0.split_whitespace().next()?;
    let word = word.get(..word.len().min(20))?.to_ascii_uppercase();
    match word.trim_start_matches("MULTI").trim_end_matches(['Z', 'M']) {
        "POINT" => Some(false),
        "LINESTRING" => Some(true),
        _ => None,
    }
}

/// The runs of x and y in a point or line written as well-known text. Runs that touch are joined.
pub(super) fn runs(text: &str) -> Fallible<Vec<Vec<[f64; 2]>>> {
    if is_line(text).is_none() || text.matches('(').count() != text.matches(')').count() {
        return Err(format!("{} is not a whole POINT or LINESTRING", quoted(text)).into());
    }
    let mut runs: Vec<Vec<[f64; 2]>> = Vec::new();
    for (run, _) in text.split('(').skip(1).filter_map(|rest| rest.split_once(')')) {
        let points = run.split(',').map(point).collect::<Fallible<Vec<_>>>()?;
        match runs.last_mut() {
            Some(last) if last.last() == points.first() => last.extend(&points[1..]),
            _ => runs.push(points),
        }
    }
    Ok(runs)
}

fn point(text: &str) -> Fallible<[f64; 2]> {
    let mut numbers = text.split_whitespace().map(|part| part.parse().ok().filter(|n: &f64| n.abs() < 1e12));
    match (numbers.next().flatten(), numbers.next().flatten()) {
        (Some(x), Some(y)) => Ok([x, y]),
        _ => Err(format!("{} is not a pair of finite coordinates", quoted(text.trim())).into()),
    }
}

/// Numbered places, sorted along one axis so that a search can stop early.
#[derive(Default)]
pub(super) struct Nearest(BTreeMap<(i64, usize), [f64; 3]>);

impl Nearest {
    /// Millimetres along a slanting axis, since streets and test grids tend to follow the straight ones.
    fn key([x, y, z]: [f64; 3]) -> i64 {
        ((0.48 * x + 0.6 * y + 0.64 * z) * 1e6) as i64
    }

    pub fn insert(&mut self, item: usize, spot: Spot) {
        self.0.insert((Self::key(spot.in_space()), item), spot.in_space());
    }

    pub fn within(&self, spot: Spot, km: f64) -> Option<usize> {
        let at = spot.in_space();
        let key = Self::key(at);
        let (mut best, mut found) = (km, None);
        let (mut up, mut down) = (self.0.range((key, 0)..), self.0.range(..(key, 0)).rev());
        loop {
            let near = |(other, _): &(&(i64, usize), _)| (other.0.abs_diff(key) as f64) < best * 1e6;
            let next = [up.next().filter(near), down.next().filter(near)];
            if next == [None, None] {
                return found;
            }
            for (&(_, item), &place) in next.into_iter().flatten() {
                if apart(at, place) < best {
                    (best, found) = (apart(at, place), Some(item));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_quarter_of_the_equator_is_ten_thousand_kilometres_also_across_the_date_line() {
        let at = |lon| Spot::Globe { lat: 0.0, lon };
        assert!((at(135.0).km_to(at(-135.0)).unwrap() - 10_007.557).abs() < 0.001);
    }

    #[test]
    fn the_nearest_place_is_the_one_that_a_full_search_finds() {
        let mut random = Random::new(1);
        let mut draw = || Spot::Globe { lat: random.between(50.0, 51.0), lon: random.between(-1.0, 1.0) };
        let spots: Vec<Spot> = (0..200).map(|_| draw()).collect();
        let mut nearest = Nearest::default();
        spots.iter().enumerate().for_each(|(item, spot)| nearest.insert(item, *spot));
        for _ in 0..200 {
            let from = draw();
            let km = |item: &usize| from.km_to(spots[*item]).unwrap();
            let best = (0..spots.len()).min_by(|a, b| km(a).total_cmp(&km(b)));
            assert_eq!(nearest.within(from, f64::INFINITY), best);
            assert_eq!(nearest.within(from, 3.0), best.filter(|item| km(item) < 3.0));
        }
    }
}
