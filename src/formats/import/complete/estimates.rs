//! How far fronthaul gets along a draft's trunks, for one RU with the network to itself. These estimates
//! guide where things are put; only the solver says what has a plan.

use super::super::draft::usual_km;
use super::trunks::Trunks;
use crate::scenario::{DEFAULT_PROFILE, Kind, Link, Physics, Scenario, Service};

/// The larger of the two directions' bursts.
pub(super) fn frames(service: &Service) -> f64 {
    service.up.frames.max(service.down.frames).into()
}

/// The time to cross a link that leaves a switch, for the last of these frames, at this rate.
pub(super) fn hop_us(physics: &Physics, link: &Link, frames: f64, gbps: f64) -> f64 {
    physics.flight_us(link) + physics.switch_us + physics.sending_us(frames, gbps)
}

/// One RU's fronthaul.
pub(super) struct Fronthaul {
    pub service: Service,
    physics: Physics,
}

impl Fronthaul {
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            service: scenario.resolved_profile(DEFAULT_PROFILE).fronthaul,
            physics: scenario.resolved_physics(),
        }
    }

    pub fn crossing_us(&self, link: &Link) -> f64 {
        hop_us(&self.physics, link, frames(&self.service), link.gbps)
    }

    fn usual_us(&self, kind: Kind, km: f64) -> f64 {
        self.crossing_us(&Link::new("", "", km, Link::usual_gbps(kind, Kind::Switch)))
    }

    /// What is left of the limit after the links of an RU, of this length, and of a pool.
    fn spare_after_us(&self, ru_km: f64) -> f64 {
        let spent =
            self.usual_us(Kind::Ru, ru_km) + self.usual_us(Kind::Pool, usual_km(Kind::Pool, Kind::Switch));
        self.service.limit_us - spent + self.physics.switch_us
    }

    /// What is left of the limit for trunks.
    pub fn spare_us(&self) -> f64 {
        self.spare_after_us(usual_km(Kind::Ru, Kind::Switch))
    }

    /// The longest trunk of the usual rate that it can cross.
    pub fn trunk_reach_km(&self) -> f64 {
        ((self.spare_us() - self.usual_us(Kind::Switch, 0.0)) / self.physics.us_per_km).max(0.0)
    }
}

/// The longest link that an RU can have to the switch of its pool.
pub(super) fn access_reach_km(scenario: &Scenario) -> f64 {
    let fronthaul = Fronthaul::of(scenario);
    fronthaul.spare_after_us(0.0) / fronthaul.physics.us_per_km
}

/// The switches from which fronthaul reaches a pool with room to spare for other RUs' bursts.
pub(super) fn near_pools(graph: &Trunks) -> Vec<usize> {
    let (pools, fronthaul) = (graph.attached(Kind::Pool), Fronthaul::of(graph.scenario));
    let sources = graph.of_kind(Kind::Switch).filter(|switch| pools[*switch] > 0);
    let spread = graph.spread(sources, &|link| fronthaul.crossing_us(link));
    let spare = (fronthaul.spare_us() / 2.0).max(0.0);
    graph
        .of_kind(Kind::Switch)
        .filter(|switch| spread[*switch].is_some_and(|way| way.cost <= spare))
        .collect()
}
