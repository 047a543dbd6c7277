//! The switches and trunks of each kind of generated network.

use std::f64::consts::{PI, TAU};
use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Topology {
    Ring10,
    /// Two rings of eight, joined switch by switch.
    DoubleRing16,
    Mesh20,
    /// A ring of this many switches.
    Ring(usize),
    /// A near-square grid of this many switches, with a diagonal across every other cell.
    Mesh(usize),
}

/// The distance between neighbours on the drawing: the mean length of a trunk.
const SPACING: f64 = 2.0;

fn ring(first: usize, count: usize) -> impl Iterator<Item = (usize, usize)> {
    // One or two switches close no loop.
    let trunks = if count > 2 { count } else { count - 1 };
    (0..trunks).map(move |step| (first + step, first + (step + 1) % count))
}

fn on_circle(step: usize, count: usize, radius: f64) -> (f64, f64) {
    let (sin, cos) = (TAU * step as f64 / count as f64).sin_cos();
    // Rounding hides the last bits, in which platforms differ, and adding 0 turns -0 into 0.
    let tidy = |value: f64| (value * radius * 100.0).round() / 100.0 + 0.0;
    (tidy(cos), tidy(sin))
}

impl Topology {
    /// The switch count of a ring or mesh that has the usual 2.5 RUs a switch.
    pub const fn usual_switches(rus: usize) -> usize {
        if rus < 8 { 3 } else { rus.saturating_mul(2) / 5 }
    }

    pub fn switches(self) -> usize {
        match self {
            Self::Ring10 => 10,
            Self::DoubleRing16 => 16,
            Self::Mesh20 => 20,
            Self::Ring(switches) | Self::Mesh(switches) => switches,
        }
    }

    fn columns(self) -> usize {
        (self.switches() - 1).isqrt() + 1
    }

    pub(super) fn trunks(self) -> Vec<(usize, usize)> {
        let count = self.switches();
        match self {
            Self::Ring10 | Self::Ring(_) => ring(0, count).collect(),
            Self::DoubleRing16 => ring(0, 8).chain(ring(8, 8)).chain((0..8).map(|a| (a, a + 8))).collect(),
            Self::Mesh20 | Self::Mesh(_) => {
                let columns = self.columns();
                let not_last = (0..count).filter(|a| (a + 1) % columns != 0);
                let across = not_last.clone().map(|a| (a, a + 1));
                let down = (0..count).map(|a| (a, a + columns));
                let diagonal = not_last.filter(|a| (a / columns + a % columns).is_multiple_of(2));
                (across.chain(down).chain(diagonal.map(|a| (a, a + columns + 1))))
                    .filter(|&(_, b)| b < count)
                    .collect()
            }
        }
    }

    /// The switch of the DC's first link: the first of a ring, the middle of a mesh.
    pub(super) fn dc_switch(self) -> usize {
        match self {
            Self::Mesh20 | Self::Mesh(_) => {
                let (count, columns) = (self.switches(), self.columns());
                (count.div_ceil(columns) / 2 * columns + columns / 2).min(count - 1)
            }
            _ => 0,
        }
    }

    pub(super) fn position(self, switch: usize) -> (f64, f64) {
        match self {
            Self::Ring10 | Self::Ring(_) => {
                on_circle(switch, self.switches(), SPACING * self.switches().max(4) as f64 / 2.0 / PI)
            }
            Self::DoubleRing16 => on_circle(switch % 8, 8, SPACING * (1.25 + (switch / 8) as f64)),
            Self::Mesh20 | Self::Mesh(_) => {
                (SPACING * (switch % self.columns()) as f64, SPACING * (switch / self.columns()) as f64)
            }
        }
    }
}

impl fmt::Display for Topology {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = match self {
            Self::Ring10 | Self::Ring(_) => "RING",
            Self::DoubleRing16 => "DRING",
            Self::Mesh20 | Self::Mesh(_) => "MESH",
        };
        write!(out, "{family}-{}", self.switches())
    }
}
