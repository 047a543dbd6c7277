//! How a command ends: its exit code, and its error message if it failed.

use std::fmt::Display;
use std::path::Path;

use super::source::name_of;
use crate::plan::Status;

pub(super) const EXIT_CODES: &str = "Exit codes: 0 done, 1 bad input or a broken rule, 2 bad usage, \
    3 proved that there is no plan, 4 out of time with no plan";

pub(super) type Outcome = Result<Exit, Failure>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Done = 0,
    BadInput = 1,
    BadUsage = 2,
    Infeasible = 3,
    Unknown = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Feasible => Self::Done,
            Status::Infeasible => Self::Infeasible,
            Status::Unknown => Self::Unknown,
        }
    }
}

/// Why a command could not do its work: one message for each cause.
#[derive(Debug)]
pub(super) struct Failure {
    pub exit: Exit,
    pub messages: Vec<String>,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self { exit: Exit::BadUsage, messages: vec![message.to_string()] }
    }

    pub fn input(message: impl Display) -> Self {
        Self { exit: Exit::BadInput, messages: vec![message.to_string()] }
    }

    /// Bad input, with the file's name before each of its faults.
    pub fn in_file(path: &Path, faults: impl IntoIterator<Item = impl Display>) -> Self {
        let name = name_of(path);
        let messages = faults.into_iter().map(|fault| format!("{name}: {fault}")).collect();
        Self { exit: Exit::BadInput, messages }
    }
}
