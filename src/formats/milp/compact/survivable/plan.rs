//! The variables of a plan: each unit's pool and standby, and each flow's route with nothing failed.

use std::collections::BTreeMap;

use index_vec::IndexVec;

use super::way::{Choices, State, Way};
use crate::formats::milp::compact::bundles::can_share;
use crate::formats::milp::compact::matrix::{Matrix, Sum, Variable};
use crate::formats::milp::program::Bound::{AtMost, Exactly};
use crate::formats::milp::program::{Domain, Name, name};
use crate::network::{ClusterId, PoolId, RuId};
use crate::plan::Flow;
use crate::scenario::{Direction, Section};

/// A variable for each pool where a unit may be.
pub(super) type Places = BTreeMap<PoolId, Variable>;

/// A cluster's DUs, or one demand's CU.
pub(super) struct Unit {
    pub working: Places,
    /// Empty where it has none.
    pub standby: Places,
}

pub(super) struct Variables {
    pub open: IndexVec<PoolId, Variable>,
    pub dus: IndexVec<ClusterId, Unit>,
    /// By demand.
    pub cus: Vec<Unit>,
}

impl Variables {
    pub fn new(matrix: &mut Matrix, state: State, pool_weight: f64) -> Self {
        let network = state.network;
        let open: IndexVec<PoolId, _> = (network.pools.iter_enumerated())
            .map(|(id, pool)| matrix.column(name!("y_v#", id), Domain::Binary, pool_weight * pool.cost))
            .collect();
        let allowed = || network.pools.indices().filter(|&pool| !network.pools[pool].forbidden);
        let (mut dus, mut cus) = (IndexVec::new(), Vec::new());
        for (id, cluster) in network.clusters.iter_enumerated() {
            let pools: Vec<PoolId> = allowed().filter(|&pool| can_host(state, &cluster.rus, pool)).collect();
            let names = ["y_c#_v#", "place_c#", "s_c#_v#", "standby_c#", "open_c#_v#"];
            dus.push(unit(
                matrix,
                &open,
                names,
                id.index(),
                (&pools, cluster.pin),
                network.needs_standby(cluster.rus[0]),
            ));
        }
        for demand in 0..2 * network.rus.len() {
            let (names, pools) =
                (["u_d#_v#", "place_d#", "s_d#_v#", "standby_d#", "open_d#_v#"], Vec::from_iter(allowed()));
            cus.push(unit(
                matrix,
                &open,
                names,
                demand,
                (&pools, None),
                network.needs_standby(RuId::new(demand / 2)),
            ));
        }
        Self { open, dus, cus }
    }

    /// The flow with a variable for each allowed route between any pools that it may join.
    pub fn route(&self, matrix: &mut Matrix, state: State, mut flow: Choices) -> Choices {
        let places =
            [&self.dus[state.network.rus[flow.ru].cluster].working, &self.cus[flow.demand()].working];
        for pools in ends(flow.section, places.map(|places| places.keys().copied().collect())) {
            for (rank, route) in
                state.network.allowed_routes(flow.leg(state.network, pools)).into_iter().enumerate()
            {
                if flow.fits(state, &route) {
                    let name = name!("z_a#_v#_v#_#", flow.index(), pools[0], pools[1], rank);
                    let variable = matrix.column(name, Domain::Binary, flow.alone_us(state, &route));
                    flow.ways.push(Way { variable, pools, route });
                }
            }
        }
        let sums =
            places.map(|places| places.iter().map(|(&pool, &there)| (pool, vec![(there, 1.0)])).collect());
        tie_ends(matrix, state, &flow, [&sums[0], &sums[1]]);
        flow
    }
}

/// The pools that a flow may join, given those of its DU and of its CU.
pub(super) fn ends(section: Section, [dus, cus]: [Vec<PoolId>; 2]) -> Vec<[PoolId; 2]> {
    match section {
        Section::Fronthaul => dus.into_iter().map(|du| [du; 2]).collect(),
        Section::Midhaul => dus.into_iter().flat_map(|du| cus.iter().map(move |&cu| [du, cu])).collect(),
        Section::Backhaul => cus.into_iter().map(|cu| [cu; 2]).collect(),
    }
}

/// The flow has a way at a pool just where its DU, or its CU, runs there.
pub(super) fn tie_ends(matrix: &mut Matrix, state: State, flow: &Choices, runs: [&BTreeMap<PoolId, Sum>; 2]) {
    let sides = [("du_f#_a#_v#", Section::Backhaul), ("cu_f#_a#_v#", Section::Fronthaul)];
    for (side, (pattern, _)) in
        sides.into_iter().enumerate().filter(|(_, (_, without))| *without != flow.section)
    {
        let mut rows = runs[side].clone();
        flow.ways.iter().for_each(|way| rows.entry(way.pools[side]).or_default().push((way.variable, -1.0)));
        for (pool, terms) in rows {
            matrix.row(name!(pattern, state.index, flow.index(), pool), terms, Exactly(0.0));
        }
    }
}

/// Whether the RUs' fronthaul to the pool can keep its limits when there is no other traffic.
fn can_host(state: State, rus: &[RuId], pool: PoolId) -> bool {
    let (network, mut unchosen) = (state.network, Vec::new());
    for (ru, direction) in rus.iter().flat_map(|&ru| Direction::ALL.map(|direction| (ru, direction))) {
        let flow = Choices::new(network, ru, Section::Fronthaul, direction);
        let mut routes = network.allowed_routes(flow.leg(network, [pool; 2]));
        routes.retain(|route| flow.fits(state, route));
        match &routes[..] {
            [] => return false,
            [only] => unchosen.push(Flow::alone(network, ru, Section::Fronthaul, direction, only)),
            _ => {}
        }
    }
    // This holds for a standby too: it serves them all, on a whole network, once their own pool is lost.
    can_share(network, unchosen.iter())
}

fn unit(
    matrix: &mut Matrix,
    open: &IndexVec<PoolId, Variable>,
    [works, place, stands_by, standby, opens]: [&'static str; 5],
    index: usize,
    (pools, pin): (&[PoolId], Option<PoolId>),
    needs_standby: bool,
) -> Unit {
    let mut choose = |pattern, row: Name, only: Option<PoolId>| {
        let pools = pools.iter().filter(|&&pool| only.is_none_or(|only| only == pool));
        let places: Places = pools
            .map(|&pool| (pool, matrix.column(name!(pattern, index, pool), Domain::Binary, 0.0)))
            .collect();
        matrix.row(row, places.values().map(|&there| (there, 1.0)), Exactly(1.0));
        places
    };
    let working = choose(works, name!(place, index), pin);
    let standby = if needs_standby { choose(stands_by, name!(standby, index), None) } else { Places::new() };
    for &pool in pools {
        let there = [&working, &standby].into_iter().filter_map(|places| Some((*places.get(&pool)?, 1.0)));
        matrix.row(name!(opens, index, pool), there.chain([(open[pool], -1.0)]), AtMost(0.0));
    }
    Unit { working, standby }
}
