//! The sets of clusters that one pool can serve with the network to itself.
//!
//! The program is exact without them. They tighten its relaxation, so that it sees how many pools are
//! needed; a pool with too many goes without.

use rustc_hash::FxHashMap;

use super::Choice;
use super::port::Class;
use crate::network::{ArcId, Network, PoolId, SLACK};
use crate::plan::{Flow, add_queueing};

/// The classes of the flows on each arc.
pub(super) fn traffic<'a>(flows: impl Iterator<Item = &'a Flow>) -> FxHashMap<ArcId, Vec<Class>> {
    let mut traffic: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for flow in flows {
        flow.hops.iter().for_each(|hop| traffic.entry(hop.arc).or_default().push(Class::of(flow)));
    }
    traffic
}

/// Whether these flows keep every rate and limit when there are no others.
pub(super) fn can_share<'a>(network: &Network, flows: impl Iterator<Item = &'a Flow>) -> bool {
    let mut flows: Vec<Flow> = flows.cloned().collect();
    add_queueing(network, &mut flows);
    let within_rate = |(&arc, classes): (&ArcId, &Vec<Class>)| {
        classes.iter().map(|class| class.gbps).sum::<f64>() <= network.arcs[arc].gbps + SLACK
    };
    flows.iter().all(|flow| flow.latency_us() <= flow.limit_us + SLACK)
        && traffic(flows.iter()).iter().all(within_rate)
}

/// Every non-empty set of the pool's `choices` that fits, as positions; `None` if there are over `most`.
pub(super) fn list(
    network: &Network,
    pool: PoolId,
    choices: &[Choice],
    most: usize,
) -> Option<Vec<Vec<usize>>> {
    let fits = |bundle: &[usize]| {
        let load: f64 = bundle.iter().map(|&at| choices[at].du_load).sum();
        load <= network.pools[pool].capacity + SLACK
            && can_share(network, bundle.iter().flat_map(|&at| &choices[at].flows))
    };
    let mut bundles: Vec<Vec<usize>> = (0..choices.len()).map(|at| vec![at]).collect();
    let mut next = 0;
    while let Some(bundle) = bundles.get(next).cloned() {
        let later = bundle[bundle.len() - 1] + 1..choices.len();
        bundles.extend(later.map(|at| [&bundle[..], &[at]].concat()).filter(|larger| fits(larger)));
        if bundles.len() > most {
            return None;
        }
        next += 1;
    }
    Some(bundles)
}
