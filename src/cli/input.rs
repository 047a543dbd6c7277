//! Loads the files that a command names. `-` is standard input.

use std::fs::File;
use std::io;
use std::path::Path;

use super::{Failure, output};
use crate::formats::text;
use crate::network::Network;
use crate::plan::{Placement, StatedPlan};
use crate::scenario::Scenario;

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// The file as messages name it.
pub(super) fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = if is_standard_input(path) {
        text::read_limited(io::stdin().lock())
    } else {
        File::open(path).map_err(|error| error.to_string()).and_then(text::read_limited)
    };
    bytes.map_err(|cause| Failure::in_file(path, [cause]))
}

fn read_text(path: &Path) -> Result<String, Failure> {
    let decoded = text::decode(&read_bytes(path)?).map_err(|cause| Failure::in_file(path, [cause]))?;
    if let Some(guess) = decoded.guess {
        output::note(&format!("note: {}: {guess}", name_of(path)));
    }
    Ok(decoded.text)
}

/// A scenario that is ready to plan, with its network.
pub(super) fn load_scenario(path: &Path) -> Result<(Scenario, Network), Failure> {
    let scenario =
        Scenario::from_json(&read_text(path)?).map_err(|faults| Failure::in_file(path, faults.0))?;
    let network = Network::new(&scenario).map_err(|faults| Failure::in_file(path, faults.0))?;
    Ok((scenario, network))
}

/// A plan that places each of the network's RUs once. It may break rules.
pub(super) fn load_plan(path: &Path, network: &Network) -> Result<(StatedPlan, Placement), Failure> {
    let plan = StatedPlan::from_json(&read_text(path)?).map_err(|faults| Failure::in_file(path, faults.0))?;
    let placement =
        Placement::from_rows(network, &plan.placement).map_err(|faults| Failure::in_file(path, faults))?;
    Ok((plan, placement))
}
