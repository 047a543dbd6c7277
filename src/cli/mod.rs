//! The `xhaul` command.

use std::process::ExitCode;

/// Runs the command with this process's arguments.
pub fn run() -> ExitCode {
    ExitCode::from(2)
}
