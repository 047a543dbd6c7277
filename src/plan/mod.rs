//! A placement, each flow's latency term by term, and the checker that every plan must pass.
//!
//! Nothing here is shared with the solver's own arithmetic, so that one can catch the other out.

#[cfg(test)]
mod checker_tests;
mod evaluation;
mod file;
mod latency;
mod placement;
mod read;
mod reason;
mod violation;

pub(crate) use evaluation::Evaluation;
pub use file::{Plan, PlanRow, Status};
pub(crate) use latency::{Flow, Hop, add_queueing};
pub(crate) use placement::{Hosts, Placement};
pub(crate) use read::StatedPlan;
pub(crate) use reason::{Change, Limit};
pub use reason::{Reason, Repair};
pub(crate) use violation::Violation;

/// What one pool in use adds to the objective, in µs.
pub(crate) const POOL_WEIGHT: f64 = 100_000.0;

/// The relative gap within which a plan counts as optimal, unless the user asks for another.
pub(crate) const DEFAULT_GAP: f64 = 1e-4;
