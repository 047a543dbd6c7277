//! `xhaul measure`, the benchmark's way in. It is hidden, and may change in any release.

use std::path::Path;

use super::{Exit, Failure, Outcome, input, output};
use crate::study::measure::Measure;

/// Time the run of the solver that standard input describes.
pub(super) fn run() -> Outcome {
    let request: Measure =
        serde_json::from_slice(&input::read_bytes(Path::new("-"))?).map_err(Failure::input)?;
    output::print_json(&request.take().map_err(Failure::input)?)?;
    Ok(Exit::Done)
}
