//! Places: their coordinate systems, their distances, their text, and the nearest of many.

mod crs;
mod nearest;
mod spot;
pub(super) mod wkb;
pub(super) mod wkt;

pub(super) use crs::Crs;
pub(super) use nearest::Nearest;
pub(super) use spot::{SAME_SITE_KM, Spot, apart, in_degrees, path_km, to_the_metre};
