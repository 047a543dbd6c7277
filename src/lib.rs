//! Xhaul Planner decides where a 5G network's DUs and CUs should run: in the fewest processing
//! pools, with every flow inside its latency limit.
//!
//! Read a [`Scenario`], [`solve`] it, and [`check`] any placement against it:
//!
//! ```
//! use std::time::Duration;
//! use xhaul::{Options, Scenario};
//!
//! let scenario = Scenario::from_json(r#"{
//!     "version": 1,
//!     "nodes": [
//!         {"id": "s1", "kind": "switch"}, {"id": "p1", "kind": "pool", "capacity": 12},
//!         {"id": "r1", "kind": "ru"}, {"id": "dc", "kind": "dc"}
//!     ],
//!     "links": [
//!         {"a": "r1", "b": "s1", "km": 0.4, "gbps": 25},
//!         {"a": "p1", "b": "s1", "km": 0.4, "gbps": 400},
//!         {"a": "dc", "b": "s1", "km": 10, "gbps": 400}
//!     ]
//! }"#)?;
//!
//! let mut options = Options::default();
//! options.time_limit = Duration::from_secs(60);
//! let plan = xhaul::solve(&scenario, &options)?;
//! assert_eq!(plan.pools, Some(1));
//!
//! let verdict = xhaul::check(&scenario, &plan.placement.unwrap())?;
//! assert!(verdict.broken_rules.is_empty());
//! assert!((verdict.latency_us - 193.24824).abs() < 1e-9);
//! # Ok::<(), xhaul::Faults>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | build a scenario in code | [`Scenario::builder`] |
//! | draw one of the paper's networks | [`Generator`] |
//! | give a seed or a starting plan, or cancel | [`Options`] |
//! | see each better plan and bound | [`solve_and_watch`] |
//! | read each flow's route and latency | [`Verdict::flows`] |
//!
//! The programs under `examples/` show all of these.
//!
//! With `default-features = false` the library builds without the `xhaul` command's dependencies.

// Each front end uses a part of the library; only a build of all three can tell what is unused.
#![cfg_attr(not(all(feature = "cli", feature = "app", feature = "tools")), allow(dead_code, unused_imports))]

mod random;
mod spelling;
mod words;

mod scenario;

mod network;

mod plan;

mod solver;

mod explain;

mod study;

mod formats;

mod api;

#[cfg(any(test, feature = "browser"))]
mod worker;

#[cfg(feature = "app")]
mod ui;

// The page's state needs no browser, so a plain `cargo test` covers it.
#[cfg(all(test, not(feature = "app")))]
mod ui {
    mod state;
}

#[cfg(feature = "cli")]
mod cli;

#[cfg(test)]
mod testing;

#[cfg(all(any(test, fuzzing), feature = "import"))]
#[doc(hidden)]
pub mod fuzzing;

pub use api::{
    Cancel, FlowReport, Generator, Options, ScenarioBuilder, Verdict, check, solve, solve_and_watch,
};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use plan::{CutOff, Plan, PlanRow, Reason, Repair, Standby, Status};
pub use scenario::{Fault, Faults, Scenario};
#[cfg(feature = "app")]
#[doc(hidden)]
pub use ui::run as run_page;
#[cfg(feature = "worker")]
#[doc(hidden)]
pub use worker::{run_solver as run_worker, run_tools as run_tools_worker};
