//! A link's delays. Every other module asks here, or reads the answers off a network's arcs.

use serde::{Deserialize, Serialize};

use super::{Link, Medium};

/// Radio waves in air.
const AIR_US_PER_KM: f64 = 3.336;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Physics {
    pub us_per_km: f64,
    pub switch_us: f64,
    pub frame_bytes: f64,
}

impl Physics {
    pub const PAPER: Self = Self { us_per_km: 5.0, switch_us: 5.0, frame_bytes: 1542.0 };

    /// The time that `frames` take to be sent at a rate.
    pub fn sending_us(&self, frames: f64, gbps: f64) -> f64 {
        frames * self.frame_bytes * 8.0 / (gbps * 1000.0)
    }

    /// The link's own `us_per_km`, or else that of its medium.
    pub fn us_per_km_of(&self, link: &Link) -> f64 {
        link.us_per_km.unwrap_or(match link.medium {
            Medium::Fibre => self.us_per_km,
            Medium::Wireless => AIR_US_PER_KM,
        })
    }

    /// A bit's time from one end of the link to the other.
    pub fn flight_us(&self, link: &Link) -> f64 {
        link.km * self.us_per_km_of(link) + link.extra_us.unwrap_or(0.0)
    }

    /// What the link counts as in a route: the length of ordinary fibre that takes as long.
    pub fn routing_km(&self, link: &Link) -> f64 {
        let is_ordinary = link.medium == Medium::Fibre && link.us_per_km.is_none() && link.extra_us.is_none();
        if is_ordinary || self.us_per_km == 0.0 { link.km } else { self.flight_us(link) / self.us_per_km }
    }
}
