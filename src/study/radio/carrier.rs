//! How many resource blocks a carrier holds: Table 5.3.2-1 of 3GPP TS 38.101-1 and TS 38.101-2.

use crate::scenario::Direction;

/// Below 7.125 GHz (FR1), or millimetre wave (FR2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Range {
    Fr1,
    Fr2,
}

impl Range {
    pub const ALL: [Self; 2] = [Self::Fr1, Self::Fr2];

    pub fn name(self) -> &'static str {
        ["FR1", "FR2"][self as usize]
    }

    /// The range that a carrier must be in. Only 50 and 100 MHz at 60 kHz are in both; they get FR1.
    pub fn usual(spacing_khz: u32, bandwidth_mhz: u32) -> Self {
        if spacing_khz > 60 || (spacing_khz == 60 && bandwidth_mhz > 100) { Self::Fr2 } else { Self::Fr1 }
    }

    /// The share of the air interface that carries no user data, by TS 38.306.
    pub fn overhead(self, direction: Direction) -> f64 {
        [[0.08, 0.14], [0.10, 0.18]][self as usize][direction as usize]
    }

    pub fn spacings_khz(self) -> &'static [u32] {
        match self {
            Self::Fr1 => &[15, 30, 60],
            Self::Fr2 => &[60, 120, 480, 960],
        }
    }

    /// Each standard bandwidth in MHz at this subcarrier spacing, with its resource blocks.
    #[rustfmt::skip]
    pub fn carriers(self, spacing_khz: u32) -> &'static [(u32, u32)] {
        match (self, spacing_khz) {
            (Self::Fr1, 15) => &[
                (3, 15), (5, 25), (10, 52), (15, 79), (20, 106), (25, 133), (30, 160), (35, 188), (40, 216),
                (45, 242), (50, 270),
            ],
            (Self::Fr1, 30) => &[
                (5, 11), (10, 24), (15, 38), (20, 51), (25, 65), (30, 78), (35, 92), (40, 106), (45, 119),
                (50, 133), (60, 162), (70, 189), (80, 217), (90, 245), (100, 273),
            ],
            (Self::Fr1, 60) => &[
                (10, 11), (15, 18), (20, 24), (25, 31), (30, 38), (35, 44), (40, 51), (45, 58), (50, 65),
                (60, 79), (70, 93), (80, 107), (90, 121), (100, 135),
            ],
            (Self::Fr2, 60) => &[(50, 66), (100, 132), (200, 264)],
            (Self::Fr2, 120) => &[(50, 32), (100, 66), (200, 132), (400, 264)],
            (Self::Fr2, 480) => &[(400, 66), (800, 124), (1600, 248)],
            (Self::Fr2, 960) => &[(400, 33), (800, 62), (1600, 124), (2000, 148)],
            _ => &[],
        }
    }
}
