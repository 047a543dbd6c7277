//! A placement, each flow's latency term by term, and the checker that every plan must pass.
//!
//! Nothing here is shared with the solver's own arithmetic, so that one can catch the other out.

#[cfg(test)]
mod checker_tests;
mod evaluation;
mod file;
mod latency;
mod objective;
mod placement;
mod read;
mod reason;
mod violation;

pub(crate) use evaluation::Evaluation;
pub use file::{Plan, PlanRow, Status};
pub(crate) use latency::{Flow, Hop, add_queueing, waits_for};
pub(crate) use objective::{DEFAULT_GAP, POOL_WEIGHT, Score, is_cheaper, tie};
pub(crate) use placement::{Hosts, Placement};
pub(crate) use read::StatedPlan;
pub(crate) use reason::{Change, Limit};
pub use reason::{Reason, Repair};
pub(crate) use violation::Violation;
