//! Loads the files that a command names. `-` is standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Failure;
use crate::network::Network;
use crate::plan::{Placement, StatedPlan};
use crate::scenario::{MOST_BYTES, Scenario};

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// The file as messages name it.
pub(super) fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes);
    let size = if is_standard_input(path) {
        read(&mut io::stdin().lock())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    match size {
        Err(error) => Err(Failure::in_file(path, [format!("cannot be read: {error}")])),
        Ok(size) if size > MOST_BYTES => {
            Err(Failure::in_file(path, [format!("is larger than the limit of {} MB", MOST_BYTES >> 20)]))
        }
        Ok(_) => Ok(bytes),
    }
}

fn read_text(path: &Path) -> Result<String, Failure> {
    String::from_utf8(read_bytes(path)?).map_err(|error| Failure::in_file(path, [error]))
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
