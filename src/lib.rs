//! Xhaul Planner decides where a 5G network's DUs and CUs should run: in the fewest processing
//! pools, with every flow inside its worst-case latency limit.

// Each front end uses a part of the library; only a build of all three can tell what is unused.
#![cfg_attr(not(all(feature = "cli", feature = "app", feature = "worker")), allow(dead_code, unused_imports))]

mod random;

mod scenario;

mod network;

mod plan;

mod solver;

mod explain;

mod study;

mod formats;

#[cfg(feature = "cli")]
mod cli;

#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use plan::{Plan, PlanRow, Reason, Repair, Status};
pub use scenario::{Fault, Faults, Scenario};
