//! Traffic profiles. A file holds patches of these and of the physics, each value of which replaces a default.

use serde::{Deserialize, Serialize};

use super::{Physics, Scenario, is_default};

pub(crate) const DEFAULT_PROFILE: &str = "default";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Section {
    Fronthaul,
    Midhaul,
    Backhaul,
}

impl Section {
    pub const ALL: [Self; 3] = [Self::Fronthaul, Self::Midhaul, Self::Backhaul];

    pub fn name(self) -> &'static str {
        ["fronthaul", "midhaul", "backhaul"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Up,
    Down,
}

impl Direction {
    pub const ALL: [Self; 2] = [Self::Up, Self::Down];

    pub fn name(self) -> &'static str {
        ["up", "down"][self as usize]
    }

    /// A flow's source and target, from its end nearer the RU and its end nearer the DC.
    pub fn orient<T>(self, ru_side: T, dc_side: T) -> (T, T) {
        match self {
            Self::Up => (ru_side, dc_side),
            Self::Down => (dc_side, ru_side),
        }
    }
}

/// One flow's rate, and the frames of its burst.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Traffic {
    pub gbps: f64,
    pub frames: u32,
}

/// What a profile asks of one section. A larger priority is served first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Service {
    pub limit_us: f64,
    pub priority: f64,
    pub up: Traffic,
    pub down: Traffic,
}

impl Service {
    pub fn traffic(&self, direction: Direction) -> Traffic {
        match direction {
            Direction::Up => self.up,
            Direction::Down => self.down,
        }
    }
}

/// Loads are for one demand; an RU has two.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Profile {
    pub du_load: f64,
    pub cu_load: f64,
    pub fronthaul: Service,
    pub midhaul: Service,
    pub backhaul: Service,
}

const PAPER_PACKETS: Traffic = Traffic { gbps: 1.111, frames: 6 };

impl Profile {
    pub const PAPER: Self = Self {
        du_load: 5.0,
        cu_load: 1.0,
        fronthaul: Service {
            limit_us: 100.0,
            priority: 3.0,
            up: Traffic { gbps: 9.632, frames: 52 },
            down: Traffic { gbps: 11.113, frames: 60 },
        },
        midhaul: Service { limit_us: 1000.0, priority: 2.0, up: PAPER_PACKETS, down: PAPER_PACKETS },
        backhaul: Service { limit_us: 2000.0, priority: 1.0, up: PAPER_PACKETS, down: PAPER_PACKETS },
    };

    pub fn service(&self, section: Section) -> &Service {
        [&self.fronthaul, &self.midhaul, &self.backhaul][section as usize]
    }
}

/// Declares the patch of a settings struct: each plain value optional, each nested one a patch.
macro_rules! patch {
    ($patch:ident for $full:ident { $($value:ident: $type:ty),* } { $($part:ident: $inner:ty),* }) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub(crate) struct $patch {
            $(#[serde(skip_serializing_if = "Option::is_none")] pub $value: Option<$type>,)*
            $(#[serde(skip_serializing_if = "is_default")] pub $part: $inner,)*
        }

        impl $patch {
            pub fn over(&self, base: $full) -> $full {
                $full {
                    $($value: self.$value.unwrap_or(base.$value),)*
                    $($part: self.$part.over(base.$part),)*
                }
            }
        }
    };
}

patch!(PhysicsPatch for Physics { us_per_km: f64, switch_us: f64, frame_bytes: f64 } {});
patch!(TrafficPatch for Traffic { gbps: f64, frames: u32 } {});
patch!(ServicePatch for Service { limit_us: f64, priority: f64 } { up: TrafficPatch, down: TrafficPatch });
patch!(ProfilePatch for Profile { du_load: f64, cu_load: f64 } {
    fronthaul: ServicePatch, midhaul: ServicePatch, backhaul: ServicePatch
});

impl ServicePatch {
    pub fn traffic_mut(&mut self, direction: Direction) -> &mut TrafficPatch {
        match direction {
            Direction::Up => &mut self.up,
            Direction::Down => &mut self.down,
        }
    }
}

impl ProfilePatch {
    pub fn service_mut(&mut self, section: Section) -> &mut ServicePatch {
        match section {
            Section::Fronthaul => &mut self.fronthaul,
            Section::Midhaul => &mut self.midhaul,
            Section::Backhaul => &mut self.backhaul,
        }
    }
}

impl Scenario {
    /// The names of the profiles that some RU has.
    pub(crate) fn profiles_in_use(&self) -> std::collections::BTreeSet<&str> {
        let rus = self.nodes.iter().filter(|node| node.kind == super::Kind::Ru);
        rus.map(|ru| ru.profile.as_deref().unwrap_or(DEFAULT_PROFILE)).collect()
    }

    pub(crate) fn resolved_physics(&self) -> Physics {
        self.physics.over(Physics::PAPER)
    }

    /// The named profile in full. It starts from `default`, as the scenario changes that.
    pub(crate) fn resolved_profile(&self, name: &str) -> Profile {
        [DEFAULT_PROFILE, name]
            .iter()
            .filter_map(|name| self.profiles.get(*name))
            .fold(Profile::PAPER, |base, patch| patch.over(base))
    }
}
