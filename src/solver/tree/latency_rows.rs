//! Latency limits of midhaul and backhaul, as LP rows.
//!
//! A flow's wait is linear in the counts on its arcs, but its limit binds only if the flow exists.
//! So each row sleeps until branching has settled that it does.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::network::PoolId;
use crate::scenario::Direction;
use crate::solver::lp::{Builder, Var, Variable};
use crate::solver::model::{Stream, Traffic};
use crate::solver::tuning::WAIT_ROUNDING_US;

/// A row whose sum is at most the wait that `terms` give, each a counter and the µs of one flow.
pub(super) fn add_wait(lp: &mut Builder, terms: impl Iterator<Item = (Var, f64)>) -> Var {
    let mut merged: BTreeMap<Var, f64> = BTreeMap::new();
    terms.for_each(|(counter, each_us)| *merged.entry(counter).or_default() += each_us);
    let longest_us: f64 = merged.iter().map(|(&counter, each_us)| lp.variables[counter].high * each_us).sum();
    let row = lp.row(Variable::between(0.0, longest_us + 1.0));
    merged.into_iter().for_each(|(counter, each_us)| lp.term(row, counter, each_us));
    row.sum
}

/// The limit on one pool's backhaul of one direction, in the layout LP.
pub(super) struct BackhaulLimit {
    pub pool: PoolId,
    pub direction: Direction,
    /// Its wait for midhaul and backhaul, with its own burst counted in.
    pub wait: Var,
    pub own_burst_us: f64,
    /// The flow as each profile would send it.
    pub streams: Vec<Rc<Stream>>,
}

impl BackhaulLimit {
    /// The most that `wait` may be, for the most patient profile.
    pub fn allowed_us(&self, fronthaul: &Traffic) -> f64 {
        let slack = self.streams.iter().map(|stream| fronthaul.slack_us(stream, false));
        self.own_burst_us + slack.fold(f64::MIN, f64::max) + WAIT_ROUNDING_US
    }
}
