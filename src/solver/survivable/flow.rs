//! A flow in every state of the network: its usual route, and the few states in which it has another.

use std::rc::Rc;

use crate::network::{Network, OutageId, PoolId};
use crate::solver::model::{Class, Stream};

/// The network with nothing failed, or after one outage.
pub(super) type State = u32;
pub(super) const INTACT: State = 0;
/// Stands for every state for which a flow has no exception.
pub(super) const USUAL: State = State::MAX;

pub(super) fn state_after(outage: OutageId) -> State {
    outage.raw() + 1
}

/// Something with a capacity: an arc, or after all arcs, a pool. A pool's load is a flow that never waits.
pub(super) type PortId = u32;

pub(super) fn port_of(network: &Network, pool: PoolId) -> PortId {
    network.arcs.len() as PortId + pool.raw()
}

#[derive(Clone, Debug)]
pub(super) struct Route {
    pub ports: Vec<PortId>,
    /// How long the flow may wait for others: for ever, if it cannot be late while rates are kept.
    pub spare_us: f64,
}

impl From<Stream> for Route {
    fn from(stream: Stream) -> Self {
        let spare_us = if stream.can_be_late() { stream.spare_us } else { f64::INFINITY };
        Self { ports: stream.arcs.into_iter().map(|arc| arc.raw()).collect(), spare_us }
    }
}

/// One or more flows that are alike and go the same way in every state.
#[derive(Clone, Debug)]
pub(super) struct Flow {
    pub class: Class,
    pub count: f64,
    /// The rate of each, or its load.
    pub each: f64,
    /// Their summed latency with nothing failed, if each had the network to itself.
    pub alone_us: f64,
    pub usual: Option<Route>,
    /// By rising state. `None` where it does not run.
    pub exceptions: Vec<(State, Option<Route>)>,
}

/// All that one decision puts on the network.
pub(super) type Flows = Rc<[Rc<Flow>]>;

impl Flow {
    pub fn has_exception(&self, state: State) -> bool {
        self.exceptions.iter().any(|&(own, _)| own == state)
    }

    /// Whether its route for `state` is the one that it takes with nothing failed.
    pub fn takes_with_nothing_failed(&self, state: State) -> bool {
        state == INTACT
            || (state == USUAL && self.exceptions.first().is_none_or(|&(first, _)| first != INTACT))
    }

    pub fn route_in(&self, state: State) -> Option<&Route> {
        let exception = self.exceptions.iter().find(|&&(own, _)| own == state);
        exception.map_or(self.usual.as_ref(), |(_, route)| route.as_ref())
    }

    /// Each route, with the state that it is for.
    pub fn routes(&self) -> impl Iterator<Item = (State, &Route)> {
        let exceptions = self.exceptions.iter().filter_map(|(state, route)| Some((*state, route.as_ref()?)));
        self.usual.iter().map(|route| (USUAL, route)).chain(exceptions)
    }

    /// Whether the two differ at most in how long they may wait.
    pub fn runs_like(&self, other: &Self) -> bool {
        let states = |flow: &Self| flow.exceptions.iter().map(|&(state, _)| state).collect::<Vec<_>>();
        let same = |(a, b): ((State, &Route), (State, &Route))| a.0 == b.0 && a.1.ports == b.1.ports;
        (self.class, self.each) == (other.class, other.each)
            && self.routes().count() == other.routes().count()
            && self.routes().zip(other.routes()).all(same)
            && states(self) == states(other)
    }

    /// Sets each route's spare time by `pick` from its own and that of a flow that runs like it.
    pub fn pick_spare(&mut self, other: &Self, pick: fn(f64, f64) -> f64) {
        let routes =
            self.usual.iter_mut().chain(self.exceptions.iter_mut().filter_map(|(_, route)| route.as_mut()));
        routes
            .zip(other.routes())
            .for_each(|(own, (_, its))| own.spare_us = pick(own.spare_us, its.spare_us));
    }
}

/// The same flows, with those that run alike joined into one.
pub(super) fn merged(flows: impl IntoIterator<Item = Flow>) -> Flows {
    let mut all: Vec<Flow> = Vec::new();
    for flow in flows.into_iter().filter(|flow| flow.routes().next().is_some()) {
        match all.iter_mut().find(|other| other.runs_like(&flow)) {
            Some(same) => {
                same.pick_spare(&flow, f64::min);
                same.count += flow.count;
                same.alone_us += flow.alone_us;
            }
            None => all.push(flow),
        }
    }
    all.into_iter().map(Rc::new).collect()
}
