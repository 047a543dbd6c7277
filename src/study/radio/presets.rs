//! Common radios, and the fronthaul latency classes.

use super::{Radio, Range};

/// The classes of O-RAN.WG9.XTRP-REQ, each with the µs that it allows one way.
pub(crate) const LATENCY_CLASSES: [(&str, f64); 5] =
    [("High25", 25.0), ("High75", 75.0), ("High100", 100.0), ("High200", 200.0), ("High500", 500.0)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RadioPreset {
    pub name: &'static str,
    pub title: &'static str,
    /// `None` for the paper's radio, whose rates come from another model and are fixed numbers.
    pub radio: Option<Radio>,
}

const MILLIMETRE_WAVE: Radio = Radio { range: Range::Fr2, spacing_khz: 120, layers: [2, 2], ..Radio::USUAL };

pub(crate) const RADIO_PRESETS: [RadioPreset; 7] = [
    RadioPreset { name: "paper", title: "The paper's radio: 100 MHz, four antennas", radio: None },
    RadioPreset {
        name: "fdd-20",
        title: "Low band, FDD: 20 MHz, 2 layers",
        radio: Some(Radio {
            bandwidth_mhz: 20,
            spacing_khz: 15,
            layers: [2, 2],
            share: [1.0, 1.0],
            ..Radio::USUAL
        }),
    },
    RadioPreset {
        name: "tdd-40",
        title: "Mid band: 40 MHz, 4 layers",
        radio: Some(Radio { bandwidth_mhz: 40, ..Radio::USUAL }),
    },
    RadioPreset { name: "tdd-100", title: "Mid band: 100 MHz, 4 layers", radio: Some(Radio::USUAL) },
    RadioPreset {
        name: "massive-100",
        title: "Mid band, massive MIMO: 100 MHz, 16 layers down, 8 up",
        radio: Some(Radio { layers: [8, 16], ..Radio::USUAL }),
    },
    RadioPreset {
        name: "mmwave-200",
        title: "Millimetre wave: 200 MHz, 2 layers",
        radio: Some(Radio { bandwidth_mhz: 200, ..MILLIMETRE_WAVE }),
    },
    RadioPreset {
        name: "mmwave-400",
        title: "Millimetre wave: 400 MHz, 2 layers",
        radio: Some(Radio { bandwidth_mhz: 400, ..MILLIMETRE_WAVE }),
    },
];
