//! A placement, each flow's latency term by term, and the checker that every plan must pass.
//!
//! The paper's formula is worked out here and in the solver apart, so that one can catch the other out.

mod aftermath;
#[cfg(test)]
mod checker_tests;
mod cut_off;
mod evaluation;
mod file;
pub(crate) mod guarantee;
mod latency;
mod objective;
mod placement;
mod read;
mod reason;
mod row;
mod state;
#[cfg(test)]
mod survival_tests;
mod violation;

pub(crate) use aftermath::{Aftermath, Exposure};
pub use cut_off::CutOff;
pub(crate) use evaluation::Evaluation;
pub use file::{Plan, Status};
#[cfg(test)]
pub(crate) use latency::queue_frames;
pub(crate) use latency::{Flow, Hop, add_queueing, add_queueing_on, waits_for};
pub(crate) use objective::{DEFAULT_GAP, POOL_WEIGHT, Score, is_cheaper, tie};
pub(crate) use placement::{Hosts, Placement, Units};
pub(crate) use read::StatedPlan;
pub(crate) use reason::{Change, Limit};
pub use reason::{Reason, Repair};
pub(crate) use row::ChosenRoute;
pub use row::{PlanRow, Standby};
pub(crate) use violation::Violation;
