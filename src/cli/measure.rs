//! `xhaul measure`, the benchmark's way in. It is hidden, and may change in any release.

use std::path::Path;

use super::{Exit, Failure, Outcome, input, output};
use crate::network::Network;
use crate::scenario::Scenario;
use crate::study::measure::Measure;

/// Time the run of the solver that standard input describes.
pub(super) fn run() -> Outcome {
    let request: Measure<String> =
        serde_json::from_slice(&input::read_bytes(Path::new("-"))?).map_err(Failure::input)?;
    let measured = request.take(|text| Network::new(&Scenario::from_json(text)?));
    output::print_json(&measured.map_err(Failure::input)?)?;
    Ok(Exit::Done)
}
