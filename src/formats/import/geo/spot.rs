//! Places on the Earth or on a flat grid, and the distances between them.

use super::super::notes::Fallible;
use super::super::options::Area;
use crate::words::rounded;

/// The mean radius.
const EARTH_KM: f64 = 6371.0088;

/// Rows this near to each other describe one site.
pub(crate) const SAME_SITE_KM: f64 = 0.005;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spot {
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
    /// What registers often give for a place that they do not know.
    pub const NOWHERE: Self = Self::Globe { lat: 0.0, lon: 0.0 };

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

    /// The place at this share of the way, on a line that is straight in its coordinates, as a GIS draws it.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let wrapped = |lon: f64| (lon + 180.0).rem_euclid(360.0) - 180.0;
        match (self, other) {
            _ if share <= 0.0 => self,
            _ if share >= 1.0 => other,
            (Self::Globe { lat, lon }, Self::Globe { lat: to_lat, lon: to_lon }) => Self::Globe {
                lat: lat + share * (to_lat - lat),
                lon: wrapped(lon + share * wrapped(to_lon - lon)),
            },
            (Self::Grid { east, north }, Self::Grid { east: to_east, north: to_north }) => Self::Grid {
                east: east + share * (to_east - east),
                north: north + share * (to_north - north),
            },
            _ => self,
        }
    }

    /// To about a centimetre, for a place that was worked out.
    pub fn rounded(self) -> Self {
        match self {
            Self::Globe { lat, lon } => {
                Self::Globe { lat: rounded(lat, 7) + 0.0, lon: rounded(lon, 7) + 0.0 }
            }
            grid => grid,
        }
    }

    /// The middle of places that lie near each other.
    pub fn amid(spots: &[Self]) -> Option<Self> {
        let mean =
            |axis: usize| spots.iter().map(|spot| spot.in_space()[axis]).sum::<f64>() / spots.len() as f64;
        Some(match spots.first()? {
            Self::Globe { .. } => Self::over([0, 1, 2].map(mean)),
            Self::Grid { .. } => Self::Grid { east: mean(0), north: mean(1) },
        })
    }

    /// Unknown for a place on a grid.
    pub fn is_within(self, area: Area) -> Option<bool> {
        let Self::Globe { lat, lon } = self else { return None };
        Some(match area {
            Area::Circle { lat, lon, km } => self.km_to(Self::Globe { lat, lon })? <= km,
            // A box whose west is east of its east spans the date line.
            Area::Box { west, south, east, north } => {
                let across =
                    if west <= east { west <= lon && lon <= east } else { west <= lon || lon <= east };
                across && (south..=north).contains(&lat)
            }
        })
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

pub(crate) fn apart(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

pub(crate) fn path_km(path: &[Spot]) -> f64 {
    path.windows(2).filter_map(|step| step[0].km_to(step[1])).sum()
}

/// Rounded to the metre, as routes are.
pub(crate) fn to_the_metre(km: f64) -> f64 {
    (km * 1000.0).round() / 1000.0
}

pub(crate) fn in_degrees([x, y]: [f64; 2]) -> bool {
    (-180.0..=360.0).contains(&x) && y.abs() <= 90.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_of_the_equator_is_ten_thousand_kilometres_also_across_the_date_line() {
        let at = |lon| Spot::Globe { lat: 0.0, lon };
        assert!((at(135.0).km_to(at(-135.0)).unwrap() - 10_007.557).abs() < 0.001);
    }
}
