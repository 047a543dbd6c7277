//! `xhaul radio`

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::table::Table;
use super::{Exit, Failure, Outcome, output};
use crate::scenario::{Physics, ProfilePatch, tidy_json};
use crate::study::radio::{LATENCY_CLASSES, RADIO_PRESETS, Radio, Range, Rates, parse_share};

/// Work out a radio's rates and bursts, and print them as a profile
///
/// Each flag changes one value of the preset.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The radio to start from
    #[arg(long, value_name = "NAME", default_value = "tdd-100", value_parser = preset_names())]
    preset: String,
    #[command(flatten)]
    changes: Changes,
    /// Set the fronthaul limit by its O-RAN latency class
    #[arg(long, value_name = "CLASS", ignore_case = true, value_parser = LATENCY_CLASSES.map(|class| class.0))]
    class: Option<String>,
    /// Print the profile as JSON, without the working
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args, Default, PartialEq)]
struct Changes {
    /// The carrier's bandwidth
    #[arg(long, value_name = "MHZ")]
    bandwidth: Option<u32>,
    /// The subcarrier spacing
    #[arg(long, value_name = "KHZ", visible_alias = "scs")]
    spacing: Option<u32>,
    /// The frequency range [default: the one that has the carrier]
    #[arg(long, ignore_case = true, value_parser = Range::ALL.map(Range::name))]
    range: Option<String>,
    /// The resource blocks, in place of the bandwidth's
    #[arg(long, value_name = "N")]
    prb: Option<u32>,
    /// The layers in both directions
    #[arg(long, value_name = "N")]
    layers: Option<u32>,
    /// The layers of the uplink, where they differ
    #[arg(long, value_name = "N")]
    layers_up: Option<u32>,
    /// Compression: the bits of each I and Q sample (16 for none)
    #[arg(long, value_name = "BITS")]
    mantissa: Option<u32>,
    /// Compression: the bits of the shared exponent (0 for none)
    #[arg(long, value_name = "BITS")]
    exponent: Option<u32>,
    /// The bits of a modulation symbol, Qm (8 for 256-QAM)
    #[arg(long, value_name = "BITS")]
    modulation: Option<u32>,
    /// The downlink's share of time, such as 11/14 (1 for FDD)
    #[arg(long, value_name = "SHARE", value_parser = parse_share)]
    down_share: Option<f64>,
    /// The uplink's share of time, such as 3/14 (1 for FDD)
    #[arg(long, value_name = "SHARE", value_parser = parse_share)]
    up_share: Option<f64>,
    /// The time from one burst to the next [default: 66.6]
    #[arg(long, value_name = "US")]
    period: Option<f64>,
    /// The scenario's `frame_bytes` [default: 1542]
    #[arg(long, value_name = "BYTES")]
    frame_bytes: Option<f64>,
}

fn preset_names() -> PossibleValuesParser {
    PossibleValuesParser::new(RADIO_PRESETS.map(|preset| PossibleValue::new(preset.name).help(preset.title)))
}

impl Changes {
    fn rates(&self, base: Radio) -> Result<Rates, String> {
        let bandwidth_mhz = self.bandwidth.unwrap_or(base.bandwidth_mhz);
        let spacing_khz = self.spacing.unwrap_or(base.spacing_khz);
        let is_named =
            |range: &Range| self.range.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(range.name()));
        let usual_range = match spacing_khz {
            60 if base.range == Range::Fr2 => Range::Fr2,
            _ => Range::usual(spacing_khz, bandwidth_mhz),
        };
        let radio = Radio {
            range: Range::ALL.into_iter().find(is_named).unwrap_or(usual_range),
            bandwidth_mhz,
            spacing_khz,
            prb: self.prb,
            layers: [
                self.layers_up.or(self.layers).unwrap_or(base.layers[0]),
                self.layers.unwrap_or(base.layers[1]),
            ],
            mantissa_bits: self.mantissa.unwrap_or(base.mantissa_bits),
            exponent_bits: self.exponent.unwrap_or(base.exponent_bits),
            modulation_bits: self.modulation.unwrap_or(base.modulation_bits),
            share: [self.up_share.unwrap_or(base.share[0]), self.down_share.unwrap_or(base.share[1])],
            period_us: self.period.unwrap_or(base.period_us),
        };
        radio.rates(self.frame_bytes.unwrap_or(Physics::PAPER.frame_bytes))
    }
}

impl Args {
    pub fn run(self) -> Outcome {
        let preset = RADIO_PRESETS.iter().find(|preset| preset.name == self.preset);
        let rates = match preset.and_then(|preset| preset.radio) {
            Some(radio) => self.changes.rates(radio).map_err(Failure::usage)?,
            None if self.changes == Changes::default() => Rates::paper(),
            None => return Err(Failure::usage("the paper's radio is fixed numbers; change another preset")),
        };
        let is_named = |name: &str| self.class.as_ref().is_some_and(|class| class.eq_ignore_ascii_case(name));
        let limit_us = LATENCY_CLASSES.into_iter().find(|class| is_named(class.0)).map(|class| class.1);
        if !self.json {
            if !rates.working.is_empty() {
                let mut table = Table::new(&["Step", ">Result", "Working"]);
                rates.working.iter().for_each(|step| table.row([&step.what, &step.result, &step.sum]));
                output::print_lines(table.lines().into_iter().chain([String::new()]))?;
            }
            output::print("The profile, for a scenario's `profiles`. Add your own `du_load` and `cu_load`:")?;
        }
        output::print(&tidy_json(&rates.applied_to(ProfilePatch::default(), limit_us)))?;
        Ok(Exit::Done)
    }
}
