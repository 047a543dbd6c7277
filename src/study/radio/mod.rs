//! The radio calculator: from a carrier to a profile's rates and bursts, with the working.
//!
//! The formulas are those of O-RAN.WG9.XTRP-REQ-v01.00, sections 7.2 and 10.2.

mod carrier;
mod presets;
#[cfg(test)]
mod tests;

pub(crate) use carrier::Range;
pub(crate) use presets::{LATENCY_CLASSES, RADIO_PRESETS};

use crate::scenario::{Direction, Profile, ProfilePatch, Section, Traffic, TrafficPatch};
use crate::spelling::decimal;
use crate::words::rounded;

/// The bytes of a frame that carry no payload: preamble, header, VLAN tag, checksum and gap.
const FRAME_OVERHEAD_BYTES: f64 = 42.0;

/// The control plane's share on top of the fronthaul's user plane, indexed by `Direction`.
const CONTROL_SHARE: [f64; 2] = [0.0, 0.10];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Radio {
    pub range: Range,
    pub bandwidth_mhz: u32,
    pub spacing_khz: u32,
    /// Resource blocks as typed, in place of the bandwidth's.
    pub prb: Option<u32>,
    /// Indexed by `Direction`.
    pub layers: [u32; 2],
    /// Block floating point compression: the bits of each I and Q sample, and of their shared exponent.
    pub mantissa_bits: u32,
    pub exponent_bits: u32,
    /// Qm: 8 for 256-QAM.
    pub modulation_bits: u32,
    /// The share of time that each `Direction` has. Both are 1 for FDD.
    pub share: [f64; 2],
    pub period_us: f64,
}

/// One line of the working.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub what: String,
    pub sum: String,
    pub result: String,
}

/// A radio's flows, each pair indexed by `Direction`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rates {
    pub fronthaul: [Traffic; 2],
    /// Midhaul and backhaul both carry the users' packets.
    pub packets: [Traffic; 2],
    pub working: Vec<Step>,
}

impl Rates {
    pub fn paper() -> Self {
        let pair =
            |section| Direction::ALL.map(|direction| Profile::PAPER.service(section).traffic(direction));
        Self { fronthaul: pair(Section::Fronthaul), packets: pair(Section::Backhaul), working: Vec::new() }
    }

    pub fn traffic(&self, section: Section, direction: Direction) -> Traffic {
        (if section == Section::Fronthaul { self.fronthaul } else { self.packets })[direction as usize]
    }

    /// `profile` with these rates and bursts, and with `limit_us` as its fronthaul limit if given.
    /// Its loads and priorities stay.
    pub fn applied_to(&self, mut profile: ProfilePatch, limit_us: Option<f64>) -> ProfilePatch {
        for section in Section::ALL {
            for direction in Direction::ALL {
                let Traffic { gbps, frames } = self.traffic(section, direction);
                *profile.service_mut(section).traffic_mut(direction) =
                    TrafficPatch { gbps: Some(gbps), frames: Some(frames) };
            }
        }
        profile.fronthaul.limit_us = limit_us.or(profile.fronthaul.limit_us);
        profile
    }
}

/// Reads a share of time, as a decimal or as a fraction such as `11/14`.
pub(crate) fn parse_share(text: &str) -> Result<f64, String> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    match (decimal(top.trim()), decimal(bottom.trim())) {
        (Some(top), Some(bottom)) if top / bottom > 0.0 && top / bottom <= 1.0 => Ok(top / bottom),
        _ => Err("a share is above 0 and at most 1, such as 0.75 or 11/14".into()),
    }
}

/// A share as it is usually written: in fourteenths, the symbols of a slot, where it is a whole number of them.
pub(crate) fn share_text(share: f64) -> String {
    let symbols = rounded(share * 14.0, 9);
    if symbols.fract() == 0.0 && share < 1.0 {
        format!("{symbols}/14")
    } else {
        rounded(share, 6).to_string()
    }
}

impl Radio {
    pub const USUAL: Self = Self {
        range: Range::Fr1,
        bandwidth_mhz: 100,
        spacing_khz: 30,
        prb: None,
        layers: [4, 4],
        mantissa_bits: 9,
        exponent_bits: 4,
        modulation_bits: 8,
        share: [3.0 / 14.0, 11.0 / 14.0],
        period_us: 66.6,
    };

    /// The rates and bursts on a network with frames of `frame_bytes`, or what is wrong with the radio.
    pub fn rates(&self, frame_bytes: f64) -> Result<Rates, String> {
        self.check(frame_bytes)?;
        let prb = self.resource_blocks()?;
        let source = match self.prb {
            Some(_) => "as typed".into(),
            None => {
                format!("{} MHz at {} kHz in {}", self.bandwidth_mhz, self.spacing_khz, self.range.name())
            }
        };
        let symbol_us = rounded(self.symbol_us(), 3);
        let mut working = vec![
            Step { what: "Resource blocks".into(), sum: source, result: format!("{prb} PRB") },
            Step {
                what: "Symbol time".into(),
                sum: format!("1 ms / (14 × 2^{})", (self.spacing_khz / 15).ilog2()),
                result: format!("{symbol_us} µs"),
            },
        ];
        let mut flow = |name: &str, direction: Direction, (gbps, sum): (f64, String)| {
            let name = format!("{name} {}", direction.name());
            let result = format!("{} Gb/s", rounded(gbps, 3));
            working.push(Step { what: format!("{name}: payload"), sum, result });
            self.in_frames(&name, gbps, frame_bytes, &mut working)
        };
        let [up, down] = Direction::ALL.map(|way| flow("Fronthaul", way, self.fronthaul_payload(prb, way)));
        let fronthaul = [up?, down?];
        let [up, down] =
            Direction::ALL.map(|way| flow("Mid- and backhaul", way, self.user_payload(prb, way)));
        Ok(Rates { fronthaul, packets: [up?, down?], working })
    }

    fn check(&self, frame_bytes: f64) -> Result<(), String> {
        let spacings = self.range.spacings_khz();
        if !spacings.contains(&self.spacing_khz) {
            let (range, spacing, known) = (self.range.name(), self.spacing_khz, listed(spacings.iter()));
            return Err(format!("{range} has no subcarrier spacing of {spacing} kHz, only {known}"));
        }
        let rules = [
            (self.prb != Some(0), "the resource blocks must be 1 or more"),
            (!self.layers.contains(&0), "the layers must be 1 or more"),
            ((1..=32).contains(&self.mantissa_bits), "the mantissa must have 1 to 32 bits"),
            (self.exponent_bits <= 32, "the exponent must have 0 to 32 bits"),
            ((1..=12).contains(&self.modulation_bits), "the modulation must have 1 to 12 bits a symbol"),
            (self.share.iter().all(|&share| share > 0.0 && share <= 1.0), "a share is above 0 and at most 1"),
            ((1e-3..=1e6).contains(&self.period_us), "the period must be from 0.001 to 1,000,000 µs"),
            (
                frame_bytes > FRAME_OVERHEAD_BYTES && frame_bytes <= 1e6,
                "a frame must have more than its 42 bytes of overhead, and at most 1,000,000 bytes",
            ),
        ];
        rules.iter().find(|(kept, _)| !kept).map_or(Ok(()), |(_, rule)| Err((*rule).into()))
    }

    /// The same radio, on the nearest spacing and bandwidth that its range has.
    pub fn on_a_standard_carrier(mut self) -> Self {
        let spacings = self.range.spacings_khz().iter().copied();
        self.spacing_khz = spacings.min_by_key(|khz| khz.abs_diff(self.spacing_khz)).unwrap_or_default();
        let bandwidths = self.range.carriers(self.spacing_khz).iter().map(|&(mhz, _)| mhz);
        self.bandwidth_mhz =
            bandwidths.min_by_key(|mhz| mhz.abs_diff(self.bandwidth_mhz)).unwrap_or_default();
        self
    }

    pub fn resource_blocks(&self) -> Result<u32, String> {
        let carriers = self.range.carriers(self.spacing_khz);
        let standard = carriers.iter().find(|(mhz, _)| *mhz == self.bandwidth_mhz).map(|&(_, prb)| prb);
        self.prb.or(standard).ok_or_else(|| {
            format!(
                "{} has no carrier of {} MHz at {} kHz, only {}; or give the resource blocks yourself",
                self.range.name(),
                self.bandwidth_mhz,
                self.spacing_khz,
                listed(carriers.iter().map(|(mhz, _)| mhz))
            )
        })
    }

    fn symbol_us(&self) -> f64 {
        1000.0 / (14.0 * f64::from(self.spacing_khz / 15))
    }

    /// Split 7-2x in Gb/s, and its sum. It runs at its peak whenever it runs, so the TDD share is no part of it.
    fn fronthaul_payload(&self, prb: u32, direction: Direction) -> (f64, String) {
        let (control, layers) = (CONTROL_SHARE[direction as usize], self.layers[direction as usize]);
        let (mantissa, exponent) = (self.mantissa_bits, self.exponent_bits);
        let bits = 2.0 * f64::from(layers) * f64::from(prb) * f64::from(12 * mantissa + exponent);
        let sum = format!(
            "2 × (1 + {control}) × {layers} layers × {prb} PRB × (12 × {mantissa} + {exponent}) bits / {} µs",
            rounded(self.symbol_us(), 3)
        );
        ((1.0 + control) * bits / self.symbol_us() / 1000.0, sum)
    }

    /// Split 2 and the backhaul in Gb/s, and its sum.
    fn user_payload(&self, prb: u32, direction: Direction) -> (f64, String) {
        let (layers, share) = (self.layers[direction as usize], self.share[direction as usize]);
        let (modulation, overhead) = (self.modulation_bits, self.range.overhead(direction));
        let bits = f64::from(layers) * f64::from(modulation) * 948.0 / 1024.0 * 12.0 * f64::from(prb);
        let sum = format!(
            "{layers} layers × {modulation} bits × 948/1024 × 12 × {prb} PRB / {} µs × (1 − {overhead}) × {}",
            rounded(self.symbol_us(), 3),
            share_text(share)
        );
        (bits / self.symbol_us() / 1000.0 * (1.0 - overhead) * share, sum)
    }

    /// Packs one period's payload into whole frames.
    fn in_frames(
        &self,
        name: &str,
        payload_gbps: f64,
        frame_bytes: f64,
        working: &mut Vec<Step>,
    ) -> Result<Traffic, String> {
        let period = self.period_us;
        let exact = payload_gbps * 1000.0 * period / (8.0 * (frame_bytes - FRAME_OVERHEAD_BYTES));
        // A payload that fills its frames exactly must not gain one from rounding error.
        let frames = rounded(exact, 9).ceil().max(1.0);
        if frames > 1e6 {
            return Err(format!("{}: a burst would have over 1,000,000 frames", name.to_ascii_lowercase()));
        }
        let gbps = rounded(frames * frame_bytes * 8.0 / period / 1000.0, 9);
        working.push(Step {
            what: format!("{name}: burst"),
            sum: format!(
                "{} Gb/s × {period} µs / (8 × ({frame_bytes} − 42)) = {}, rounded up",
                rounded(payload_gbps, 3),
                rounded(exact, 3)
            ),
            result: format!("{frames} {}", if frames == 1.0 { "frame" } else { "frames" }),
        });
        working.push(Step {
            what: format!("{name}: rate"),
            sum: format!("{frames} × {frame_bytes} × 8 / {period} µs"),
            result: format!("{} Gb/s", rounded(gbps, 3)),
        });
        Ok(Traffic { gbps, frames: frames as u32 })
    }
}

fn listed<'a>(values: impl Iterator<Item = &'a u32>) -> String {
    values.map(u32::to_string).collect::<Vec<_>>().join(", ")
}
