//! Why a plan is as it is, why there is none, and what would happen otherwise.
//!
//! Only [`diagnose`] calls the solver. All else reasons on the network and the plain checker, so
//! the page may use it.

mod diagnose;
mod direct;
mod limit;
mod narrow;
mod pool_count;
mod reach;
mod repair;
mod trial;
mod waterfall;
mod words;

#[cfg(test)]
mod tests;

pub(crate) use diagnose::diagnose;
pub(crate) use pool_count::{Cause, PoolCountCause};
pub(crate) use reach::Reach;
pub(crate) use waterfall::{Rival, Step, Waterfall};
pub(crate) use words::{counted, figure, sentence};
