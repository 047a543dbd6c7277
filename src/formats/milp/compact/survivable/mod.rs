//! The compact formulation with `survive` or `routes`. Flows are no longer alike, so each is placed and
//! routed, and the limits are written once for each state of the network.

mod failure;
mod limits;
mod plan;
mod way;

use super::matrix::Matrix;
use crate::formats::milp::too_large;
use crate::network::Network;
use crate::scenario::{Direction, Section};
use plan::Variables;
use way::{Choices, State};

pub(in crate::formats::milp) const NOTATION: &str = "\
The compact formulation, with failures or a choice of routes. State f1 has nothing failed.
Demands d(2n-1) and d(2n) are the uplink and the downlink of RU r(n).
Flows a(3n-2), a(3n-1) and a(3n) are the fronthaul, midhaul and backhaul of demand d(n).
A plan is read from these variables:
  y_v            1 if pool v is in use
  y_c_v, s_c_v   1 if the DUs of cluster c run, or stand by, in pool v
  u_d_v, s_d_v   the same for the CU of demand d
  z_a_v_v_n      1 if flow a takes its nth route; the pools are its DU's and its CU's, or its only one twice
The others follow the flows in each state f, count those of each class q on each link e, and charge their waits.";

/// The links of all routes in all states, past which the program would need gigabytes.
const MOST_HOPS: usize = 20_000_000;

pub(in crate::formats::milp) fn build(network: &Network, pool_weight: f64) -> Result<Matrix, String> {
    let (mut matrix, mut hops) = (Matrix::default(), 0);
    let mut count = |flow: &Choices, times: usize| {
        hops += times * flow.ways.iter().map(|way| 1 + way.route.len()).sum::<usize>();
        if hops > MOST_HOPS { Err(too_large("its routes, after each failure, are too many")) } else { Ok(()) }
    };
    let whole = State { network, outage: None, index: 0 };
    let plan = Variables::new(&mut matrix, whole, pool_weight);
    let mut flows = Vec::new();
    for ru in network.rus.indices() {
        for (direction, section) in
            Direction::ALL.into_iter().flat_map(|way| Section::ALL.map(|section| (way, section)))
        {
            let flow = plan.route(&mut matrix, whole, Choices::new(network, ru, section, direction));
            // A flow has about as many ways after a failure, or twice as many if it can move.
            count(&flow, 1 + network.outages.len() * (1 + usize::from(network.has_standbys)))?;
            flows.push(flow);
        }
    }
    limits::keep_limits(&mut matrix, whole, &flows, &plan.open);
    for (id, outage) in network.outages.iter_enumerated() {
        let state = State { network, outage: Some(outage), index: id.index() + 1 };
        let after = failure::flows_after(&mut matrix, state, outage, &plan, &flows);
        limits::keep_limits(&mut matrix, state, &after, &plan.open);
    }
    Ok(matrix)
}
