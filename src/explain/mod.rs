//! Why a plan is as it is, why there is none, and what would happen otherwise.
//!
//! Only [`diagnose()`], [`trace()`] and [`Price`] call the solver. All else reasons on the network and the plain
//! checker, so the page may use it.

mod compare;
mod diagnose;
mod direct;
mod frailty;
pub(crate) mod lessons;
mod limit;
mod narrow;
mod pool_count;
mod price;
mod reach;
mod removal;
mod repair;
mod trace;
mod trial;
mod waterfall;
mod what_if;

#[cfg(test)]
mod tests;

pub(crate) use compare::{Figure, Snapshot, is_proved_optimum, verdict};
pub(crate) use diagnose::{Diagnosis, diagnose};
pub(crate) use pool_count::{Cause, Floor, PoolCountCause};
pub(crate) use price::{Demand, Price};
pub(crate) use reach::Reach;
pub(crate) use trace::{Moment, trace};
pub(crate) use waterfall::{Rival, Step, Waterfall};
pub(crate) use what_if::{Piece, nearest_placement};
