//! Loads the files that a command names. `-` is standard input, and a scenario may be a share link.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::source::{as_link, is_standard_input, name_of};
use super::{Failure, output};
use crate::formats::{link, text};
use crate::network::Network;
use crate::plan::{Placement, StatedPlan};
use crate::scenario::{Faults, Scenario};
use crate::solver::roomy_thread;

/// Even with no time to search, a small file is read and its faults are told.
const LEAST_READING_TIME: Duration = Duration::from_millis(100);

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

/// A scenario from a file, from a link, or from a file that holds a link.
pub(super) fn read_scenario(path: &Path, may_be_draft: bool) -> Result<Scenario, Failure> {
    let text = as_link(path).map_or_else(|| read_text(path), |link| Ok(link.to_owned()))?;
    let read = if as_link(path).is_some() || link::is_link(&text) {
        let scenario = link::read(&text).map_err(|cause| Failure::in_file(path, [cause]))?.scenario;
        let faults = scenario.faults();
        if may_be_draft || faults.is_empty() { Ok(scenario) } else { Err(Faults(faults)) }
    } else if may_be_draft {
        Scenario::draft_from_json(&text)
    } else {
        Scenario::from_json(&text)
    };
    read.map_err(|faults| Failure::in_file(path, faults.0))
}

/// A scenario that is ready to plan, with its network.
pub(super) fn load_scenario(path: &Path) -> Result<(Scenario, Network), Failure> {
    let scenario = read_scenario(path, false)?;
    let network = Network::new(&scenario).map_err(|faults| Failure::in_file(path, faults.0))?;
    Ok((scenario, network))
}

/// The same, or `None` once `limit` has passed. A read cannot be interrupted, so it has a thread of
/// its own, which is then left to end with the process.
pub(super) fn load_scenario_within(
    path: &Path,
    limit: Duration,
) -> Result<Option<(Scenario, Network)>, Failure> {
    let ((outbox, inbox), owned) = (mpsc::channel(), path.to_owned());
    let read = move || _ = outbox.send(load_scenario(&owned));
    if roomy_thread().spawn(read).is_err() {
        return load_scenario(path).map(Some);
    }
    match inbox.recv_timeout(limit.max(LEAST_READING_TIME)) {
        Ok(loaded) => loaded.map(Some),
        Err(RecvTimeoutError::Timeout) => Ok(None),
        Err(RecvTimeoutError::Disconnected) => Err(Failure::in_file(path, ["it could not be read"])),
    }
}

/// A plan that places each of the network's RUs once. It may break rules.
pub(super) fn load_plan(path: &Path, network: &Network) -> Result<(StatedPlan, Placement), Failure> {
    let plan = StatedPlan::from_json(&read_text(path)?).map_err(|faults| Failure::in_file(path, faults.0))?;
    let placement =
        Placement::from_rows(network, &plan.placement).map_err(|faults| Failure::in_file(path, faults))?;
    Ok((plan, placement))
}
