//! Which earlier decisions a conflict is due to, so that the search can jump back over the others.

use std::rc::Rc;

use super::assignment::Decision;
use super::flow::Flow;
use super::router::Router;
use super::traffic::Conflict;

/// Positions in `taken` of decisions that, with `tried`, are enough for the conflict: the earliest such.
pub(super) fn culprits<'d>(
    router: &Router,
    conflict: &Conflict,
    tried: &Decision,
    taken: impl Iterator<Item = &'d Decision> + Clone,
) -> Vec<usize> {
    let (state, ports, victim) = match conflict {
        Conflict::Unproved(flows) => {
            router.work.spend(flows.len() * taken.clone().count());
            let is_among = |own: &Rc<Flow>| flows.iter().any(|flow| Rc::ptr_eq(flow, own));
            let involved = taken.enumerate().filter(|(_, decision)| decision.flows.iter().any(is_among));
            return involved.map(|(at, _)| at).collect();
        }
        Conflict::Full { state, port } => (*state, vec![*port], None),
        Conflict::Late { state, flow } => {
            (*state, flow.route_in(*state).map(|route| route.ports.clone()).unwrap_or_default(), Some(flow))
        }
    };
    let spare_us = victim.and_then(|flow| flow.route_in(state)).map_or(0.0, |route| route.spare_us);
    let mut loads: Vec<_> = ports.iter().map(|&port| router.empty_load(port, state)).collect();
    // Adds a decision's flows, and says by how much the rule is then broken.
    let mut excess_with = |flows: &[Rc<Flow>]| {
        router.work.spend(8 * flows.len());
        for flow in flows {
            for port in flow.route_in(state).iter().flat_map(|route| &route.ports) {
                ports
                    .iter()
                    .zip(&mut loads)
                    .filter(|(own, _)| *own == port)
                    .for_each(|(_, load)| load.change(flow, 1.0));
            }
        }
        match victim {
            Some(flow) => loads.iter().map(|load| load.wait_us(flow.class)).sum::<f64>() - spare_us,
            None => loads[0].carried - loads[0].capacity,
        }
    };
    let has_victim = |decision: &Decision| {
        victim.is_some_and(|victim| decision.flows.iter().any(|flow| Rc::ptr_eq(flow, victim)))
    };
    let owner = taken.clone().enumerate().find(|(_, decision)| !has_victim(tried) && has_victim(decision));
    let mut excess = excess_with(&tried.flows);
    let mut culprits = Vec::new();
    if let Some((at, decision)) = owner {
        excess = excess_with(&decision.flows);
        culprits.push(at);
    }
    for (at, decision) in taken.enumerate().filter(|(at, _)| owner.is_none_or(|(own, _)| own != *at)) {
        if excess > 0.0 {
            break;
        }
        let before = std::mem::replace(&mut excess, excess_with(&decision.flows));
        if excess > before {
            culprits.push(at);
        }
    }
    culprits
}
