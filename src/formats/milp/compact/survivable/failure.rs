//! Where each flow goes after one failure. It all follows from the plan, so no variable here is a binary.

use std::collections::BTreeMap;

use super::plan::{Unit, Variables, ends, tie_ends};
use super::way::{Choices, State, Way};
use crate::formats::milp::compact::matrix::{Matrix, Sum};
use crate::formats::milp::program::Bound::{AtMost, Exactly};
use crate::formats::milp::program::{Domain, name};
use crate::network::{ArcId, Outage, PoolId};

/// For each pool, a sum that is 1 if the unit now runs there.
type Runs = BTreeMap<PoolId, Sum>;

/// `flows` has six for each RU, with nothing failed.
pub(super) fn flows_after(
    matrix: &mut Matrix,
    state: State,
    outage: &Outage,
    plan: &Variables,
    flows: &[Choices],
) -> Vec<Choices> {
    let (network, losses, harmed) =
        (state.network, outage.losses(state.network), outage.harmed_arcs(state.network));
    let (mut after, mut dus) = (Vec::new(), BTreeMap::new());
    for own in flows.chunks(6).filter(|own| losses.cut_off.binary_search(&own[0].ru).is_err()) {
        let cluster = network.rus[own[0].ru].cluster;
        if !network.is_protected(own[0].ru) {
            after.extend(unless_touched(matrix, state, own, &losses.down, &harmed));
            continue;
        }
        let du = dus.entry(cluster).or_insert_with(|| {
            let names = ["m_f#_c#_v#", "to_f#_c#_v#", "move_f#_c#"];
            fail_over(matrix, state, (names, cluster.index()), &plan.dus[cluster], &losses.down)
        });
        for demand in own.chunks(3) {
            let (names, index) = (["m_f#_d#_v#", "to_f#_d#_v#", "move_f#_d#"], demand[0].demand());
            let cu = fail_over(matrix, state, (names, index), &plan.cus[index], &losses.down);
            after.extend(demand.iter().map(|flow| rerouted(matrix, state, outage, flow, [du, &cu])));
        }
    }
    after
}

/// Moves the unit to its standby if its pool is down. With no standby left, it may not be in such a pool.
fn fail_over(
    matrix: &mut Matrix,
    state: State,
    (names, index): ([&'static str; 3], usize),
    unit: &Unit,
    down: &[PoolId],
) -> Runs {
    let (mut runs, mut balance) = (Runs::new(), Sum::new());
    for (&pool, &there) in &unit.working {
        if down.contains(&pool) {
            balance.push((there, -1.0));
        } else {
            runs.entry(pool).or_default().push((there, 1.0));
        }
    }
    if balance.is_empty() {
        return runs;
    }
    for (&pool, &stands_by) in unit.standby.iter().filter(|(pool, _)| !down.contains(pool)) {
        let moves = matrix.column(name!(names[0], state.index, index, pool), Domain::RealUpTo(1.0), 0.0);
        matrix.row(name!(names[1], state.index, index, pool), [(moves, 1.0), (stands_by, -1.0)], AtMost(0.0));
        runs.entry(pool).or_default().push((moves, 1.0));
        balance.push((moves, 1.0));
    }
    matrix.row(name!(names[2], state.index, index), balance, Exactly(0.0));
    runs
}

/// A flow keeps a route that is whole between pools that are up. Any other takes the first that is left.
fn rerouted(matrix: &mut Matrix, state: State, outage: &Outage, flow: &Choices, runs: [&Runs; 2]) -> Choices {
    let (network, down) = (state.network, &outage.losses(state.network).down);
    let first_left =
        |pools| network.route_after(outage, flow.leg(network, pools)).filter(|route| flow.fits(state, route));
    let (mut after, mut barred) = (Choices::new(network, flow.ru, flow.section, flow.direction), Sum::new());
    let (moving, staying): (Vec<&Way>, Vec<&Way>) =
        flow.ways.iter().partition(|way| way.pools.iter().any(|pool| down.contains(pool)));
    for way in staying {
        let route = match outage.spares(&way.route) {
            true => Some(way.route.clone()).filter(|route| flow.fits(state, route)),
            false => first_left(way.pools),
        };
        match route {
            Some(route) => after.ways.push(Way { route, ..*way }),
            None => barred.push((way.variable, 1.0)),
        }
    }
    if !barred.is_empty() {
        matrix.row(name!("bar_f#_a#", state.index, flow.index()), barred, AtMost(0.0));
    }
    if !moving.is_empty() && network.has_standbys {
        for pools in ends(flow.section, runs.map(|runs| runs.keys().copied().collect())) {
            let Some(route) = first_left(pools) else { continue };
            let name = name!("z_f#_a#_v#_v#", state.index, flow.index(), pools[0], pools[1]);
            after.ways.push(Way { variable: matrix.column(name, Domain::RealUpTo(1.0), 0.0), pools, route });
        }
        tie_ends(matrix, state, &after, runs);
    }
    after
}

/// An unprotected RU's flows stay as they are, unless any of them is harmed. Then all may go.
fn unless_touched(
    matrix: &mut Matrix,
    state: State,
    own: &[Choices],
    down: &[PoolId],
    harmed: &[ArcId],
) -> Vec<Choices> {
    let is_harmed = |way: &Way| {
        way.pools.iter().any(|pool| down.contains(pool)) || way.route.iter().any(|arc| harmed.contains(arc))
    };
    let touches: Sum = own
        .iter()
        .flat_map(|flow| &flow.ways)
        .filter(|way| is_harmed(way))
        .map(|way| (way.variable, -1.0))
        .collect();
    let mut flows = own.to_vec();
    if touches.is_empty() {
        return flows;
    }
    let drops = matrix.column(name!("drop_f#_r#", state.index, own[0].ru), Domain::RealUpTo(1.0), 0.0);
    matrix.row(
        name!("touch_f#_r#", state.index, own[0].ru),
        touches.into_iter().chain([(drops, 1.0)]),
        AtMost(0.0),
    );
    for flow in &mut flows {
        let index = flow.index();
        flow.ways.retain(|way| !is_harmed(way));
        for (at, way) in flow.ways.iter_mut().enumerate() {
            let stays =
                matrix.column(name!("stay_f#_a#_#", state.index, index, at), Domain::RealUpTo(1.0), 0.0);
            let terms = [(way.variable, 1.0), (drops, -1.0), (stays, -1.0)];
            matrix.row(name!("stays_f#_a#_#", state.index, index, at), terms, AtMost(0.0));
            way.variable = stays;
        }
    }
    flows
}
