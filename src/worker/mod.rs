//! The messages between page and worker, the worker's loop, and the page's handle on a worker.

#[cfg(feature = "app")]
mod client;
mod explain;
#[cfg(feature = "browser")]
mod import;
mod milp;
mod report;
#[cfg(feature = "worker")]
mod serve;
mod solve;
mod study;
#[cfg(test)]
mod tests;
#[cfg(feature = "browser")]
mod wire;

use serde::Serialize;
use serde::de::DeserializeOwned;

#[cfg(feature = "app")]
pub(crate) use client::{JobEvent, Worker};
pub(crate) use explain::{Diagnose, FindCause, FindPrice, TraceSearch};
#[cfg(feature = "browser")]
pub(crate) use import::{Import, Upload};
pub(crate) use milp::{MilpProgress, WriteMilp};
pub(crate) use report::WriteReport;
#[cfg(feature = "worker")]
pub use serve::{run_solver, run_tools};
pub(crate) use solve::{Beginning, Search, SearchReport};
pub(crate) use study::{CheckFailures, CheckRisk, FindWorstCase, ReplanFailure, Simulate, SolvePoint};
#[cfg(feature = "browser")]
use wire::{BUILD, Reply, Request, decode, encode};

/// The two programs that a worker may run, by their files' names. The page needs only the solver to
/// start, so the tools are no part of its first load.
const SOLVER_PROGRAM: &str = "worker";
const TOOLS_PROGRAM: &str = "worker-tools";

/// Work that the page hands to a worker. Each kind has a line in `serve`, under its program.
pub(crate) trait Job: Serialize + DeserializeOwned + 'static {
    const NAME: &'static str;
    const PROGRAM: &'static str = SOLVER_PROGRAM;
    type Progress: Serialize + DeserializeOwned;
    type Output: Serialize + DeserializeOwned;

    /// Only the worker calls this, so none of it is linked into the page.
    fn run(self, report: &mut dyn FnMut(Self::Progress)) -> Self::Output;
}
