//! The flows now on the network, in every state at once.
//!
//! A port holds its usual load, and a copy only for each state in which some flow makes it differ. So a
//! flow costs work for the failures near it, and none for the rest.

use std::rc::Rc;

use super::flow::{Flow, INTACT, PortId, Route, State, USUAL};
use super::guarantee::Guarantee;
use super::load::Port;
use super::router::Router;
use crate::solver::tuning::ARC_WORK;
use crate::solver::work::Work;

/// A rule that the flows break together.
#[derive(Clone, Debug)]
pub(super) enum Conflict {
    Full {
        state: State,
        port: PortId,
    },
    Late {
        state: State,
        flow: Rc<Flow>,
    },
    /// On real switches, these cannot all be proved in time.
    Unproved(Vec<Rc<Flow>>),
}

pub(super) struct StateTraffic {
    work: Rc<Work>,
    ports: Vec<Port>,
    /// The total latency with nothing failed. On real switches it is an estimate.
    pub latency_us: f64,
    guarantee: Option<Guarantee>,
    /// By state, how much longer than usual the flow being checked waits; and the states that have a value.
    extra_us: Vec<f64>,
    differing: Vec<State>,
    /// The routes checked since the last flow was added.
    checked: Vec<(*const Flow, State)>,
    /// The states in which the flow being checked is late.
    late_in: Vec<State>,
}

impl StateTraffic {
    pub fn new(router: &Router) -> Self {
        router.work.spend(ARC_WORK * router.ports());
        let empty = |port| Port { usual: router.empty_load(port, INTACT), ..Port::default() };
        let mut ports: Vec<Port> = (0..router.ports() as PortId).map(empty).collect();
        for (state, port) in router.slowed_ports() {
            *ports[port as usize].hold(state) = router.empty_load(port, state);
        }
        Self {
            work: Rc::clone(&router.work),
            ports,
            latency_us: 0.0,
            extra_us: vec![0.0; router.states()],
            differing: Vec::new(),
            checked: Vec::new(),
            late_in: Vec::new(),
            guarantee: Guarantee::new(router),
        }
    }

    /// What the flows now here add up to, at least, in any plan that has them.
    pub fn least_latency_us(&self) -> f64 {
        self.guarantee.as_ref().map_or(self.latency_us, |guarantee| guarantee.latency_us(&self.ports))
    }

    /// What a pool or an arc has left with nothing failed.
    pub fn spare(&self, port: PortId) -> f64 {
        let load = self.ports[port as usize].load_in(INTACT);
        load.capacity - load.carried
    }

    /// About what the flows would add to the total latency.
    pub fn added_us(&self, flows: &[Rc<Flow>]) -> f64 {
        self.work.spend(3 * ARC_WORK * flows.len());
        let each_us = |flow: &Rc<Flow>| {
            let ports = flow.route_in(INTACT).into_iter().flat_map(|route| &route.ports);
            flow.alone_us
                + ports.map(|&port| self.ports[port as usize].load_in(INTACT).added_us(flow)).sum::<f64>()
        };
        flows.iter().map(each_us).sum()
    }

    /// Adds the flows if every rule then holds in every state; otherwise changes nothing.
    pub fn try_add(&mut self, flows: &[Rc<Flow>]) -> Result<(), Conflict> {
        self.guarantee.iter_mut().for_each(|guarantee| guarantee.suspects.clear());
        for (done, flow) in flows.iter().enumerate() {
            self.add(std::slice::from_ref(flow));
            if let Err(conflict) = self.check_around(flow) {
                self.remove(&flows[..=done]);
                return Err(conflict);
            }
        }
        let verdict = self.guarantee.as_mut().map_or(Ok(()), |guarantee| guarantee.judge(&self.ports, flows));
        verdict.map_err(Conflict::Unproved).inspect_err(|_| self.remove(flows))
    }

    pub fn fits(&mut self, flows: &[Rc<Flow>]) -> bool {
        self.try_add(flows).map(|()| self.remove(flows)).is_ok()
    }

    /// Adds flows that are known to fit.
    pub fn add(&mut self, flows: &[Rc<Flow>]) {
        for flow in flows {
            for (state, route) in flow.routes() {
                let is_intact = flow.takes_with_nothing_failed(state);
                self.latency_us += if is_intact { flow.alone_us } else { 0.0 };
                for &port in &route.ports {
                    let port = &mut self.ports[port as usize];
                    self.work.spend(ARC_WORK * (2 + if state == USUAL { port.states.len() } else { 0 }));
                    self.latency_us += if is_intact { port.load_in(INTACT).added_us(flow) } else { 0.0 };
                    if state == USUAL {
                        flow.exceptions.iter().for_each(|&(state, _)| _ = port.hold(state));
                        port.change_usual(flow, 1.0);
                    } else {
                        port.hold(state).change(flow, 1.0);
                    }
                    if route.spare_us.is_finite() {
                        match port.watcher(flow, state) {
                            Some(at) => port.watched[at].2 += 1,
                            None => port.watched.push((Rc::clone(flow), state, 1)),
                        }
                    }
                }
            }
        }
    }

    pub fn remove(&mut self, flows: &[Rc<Flow>]) {
        for flow in flows {
            for (state, route) in flow.routes() {
                let is_intact = flow.takes_with_nothing_failed(state);
                self.latency_us -= if is_intact { flow.alone_us } else { 0.0 };
                for &port in &route.ports {
                    let port = &mut self.ports[port as usize];
                    self.work.spend(ARC_WORK * (2 + if state == USUAL { port.states.len() } else { 0 }));
                    if state == USUAL {
                        port.change_usual(flow, -1.0);
                        for &(state, _) in &flow.exceptions {
                            if let Some(at) = port.copy_of(state) {
                                port.release(at);
                            }
                        }
                    } else if let Some(at) = port.copy_of(state) {
                        port.copies[at].change(flow, -1.0);
                        port.release(at);
                    }
                    self.latency_us -= if is_intact { port.load_in(INTACT).added_us(flow) } else { 0.0 };
                    if let Some(at) = route.spare_us.is_finite().then(|| port.watcher(flow, state)).flatten()
                    {
                        port.watched[at].2 -= 1;
                        if port.watched[at].2 == 0 {
                            port.watched.swap_remove(at);
                        }
                    }
                }
            }
        }
    }

    /// Checks the rules that a flow which has just been added could break.
    fn check_around(&mut self, added: &Flow) -> Result<(), Conflict> {
        let Self { work, ports, extra_us, differing, checked, late_in, guarantee, .. } = self;
        checked.clear();
        for (state, route) in added.routes() {
            for &id in &route.ports {
                let port = &ports[id as usize];
                work.spend(ARC_WORK + port.watched.len() + port.states.len());
                let others = port.copies().filter(|_| state == USUAL);
                let loads = [(state, port.load_in(state))].into_iter().chain(others);
                // Higher priorities feel a class only when it first appears.
                let mut is_new = false;
                for (state, load) in loads {
                    if load.is_overfull() {
                        return Err(Conflict::Full { state, port: id });
                    }
                    is_new |= load.queue.classes().contains(&(added.class, added.count));
                }
                for (flow, its, _) in
                    port.watched.iter().filter(|(flow, ..)| is_new || flow.class.rank <= added.class.rank)
                {
                    let felt_in = match (state, *its) {
                        (USUAL, its) => its,
                        (state, USUAL) if !flow.has_exception(state) => state,
                        (state, its) if state == its => state,
                        _ => continue,
                    };
                    let Some(route) =
                        flow.route_in(felt_in).filter(|_| !checked.contains(&(Rc::as_ptr(flow), felt_in)))
                    else {
                        continue;
                    };
                    checked.push((Rc::as_ptr(flow), felt_in));
                    let spare_us = route.spare_us / guarantee.as_ref().map_or(1.0, |it| it.margin(flow));
                    late_in.clear();
                    if felt_in == USUAL {
                        find_late_states(
                            work,
                            ports,
                            (flow, route, spare_us),
                            (extra_us, differing),
                            late_in,
                        );
                    } else {
                        work.spend(2 * ARC_WORK * route.ports.len() + checked.len());
                        let wait_us = route
                            .ports
                            .iter()
                            .map(|&port| ports[port as usize].load_in(felt_in).wait_us(flow.class));
                        late_in.extend((wait_us.sum::<f64>() > spare_us).then_some(felt_in));
                    }
                    for &state in late_in.iter() {
                        match guarantee {
                            Some(guarantee) => guarantee.suspects.push((state, Rc::clone(flow))),
                            None => return Err(Conflict::Late { state, flow: Rc::clone(flow) }),
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// Lists the states in which the flow takes its usual `route`, and waits longer than `spare_us`.
fn find_late_states(
    work: &Work,
    ports: &[Port],
    (flow, route, mut spare_us): (&Flow, &Route, f64),
    (extra_us, differing): (&mut [f64], &mut Vec<State>),
    late_in: &mut Vec<State>,
) {
    for port in route.ports.iter().map(|&port| &ports[port as usize]).filter(|port| port.usual.queue_us > 0.0)
    {
        work.spend(ARC_WORK * (2 + port.states.len()) / 2);
        let usual_us = port.usual.wait_us(flow.class);
        spare_us -= usual_us;
        for (state, copy) in port.copies() {
            extra_us[state as usize] += copy.wait_us(flow.class) - usual_us;
            differing.push(state);
        }
    }
    late_in.extend((spare_us < 0.0).then_some(USUAL));
    for state in differing.drain(..) {
        let is_late = std::mem::take(&mut extra_us[state as usize]) > spare_us;
        late_in.extend((is_late && !flow.has_exception(state)).then_some(state));
    }
}
