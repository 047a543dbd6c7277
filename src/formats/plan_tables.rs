//! A plan's pools, links and flows as CSV.

use super::csv::{self, Cell};
use crate::network::{Network, NodeId};
use crate::plan::{Evaluation, Flow};
use crate::scenario::Link;
use crate::words::rounded;

/// Without the noise that sums of decimals leave in their last digits.
fn figure(value: f64) -> Cell {
    rounded(value, 6).into()
}

fn id(network: &Network, node: NodeId) -> Cell {
    network.nodes[node].id.as_str().into()
}

/// Each of the last columns is there only if it is `needed`, so that a plain network's tables stay plain.
fn table<const N: usize>(
    header: [&str; N],
    needed: &[bool],
    rows: impl Iterator<Item = [Cell; N]>,
) -> String {
    fn shown<T, const N: usize>(row: [T; N], needed: &[bool]) -> Vec<T> {
        let is_shown = std::iter::repeat_n(&true, N - needed.len()).chain(needed);
        row.into_iter().zip(is_shown).filter_map(|(cell, is_shown)| is_shown.then_some(cell)).collect()
    }
    csv::write(&shown(header, needed), rows.map(|row| shown(row, needed)))
}

pub(crate) fn pools(network: &Network, evaluation: &Evaluation) -> String {
    let rows = network.pools.iter().zip(&evaluation.pool_use).map(|(pool, used)| {
        [
            id(network, pool.node),
            used.dus.into(),
            used.cus.into(),
            figure(used.load),
            pool.capacity.into(),
            pool.cost.into(),
            used.standbys.into(),
        ]
    });
    table(
        ["pool", "dus", "cus", "load_pu", "capacity_pu", "cost", "standbys"],
        &[network.has_costs(), network.has_standbys],
        rows,
    )
}

/// A row for each direction of each link.
pub(crate) fn links(network: &Network, evaluation: &Evaluation) -> String {
    let rows = network.arcs.iter().zip(&evaluation.arc_gbps).map(|(arc, &gbps)| {
        [
            id(network, arc.from),
            id(network, arc.to),
            arc.km.into(),
            figure(gbps),
            arc.gbps.into(),
            figure(arc.flight_us),
        ]
    });
    let as_fibre_us = |km| network.physics.flight_us(&Link::new("", "", km, 0.0));
    let own_delays = network.arcs.iter().any(|arc| arc.flight_us != as_fibre_us(arc.km));
    table(["from", "to", "km", "traffic_gbps", "rate_gbps", "flight_us"], &[own_delays], rows)
}

pub(crate) fn flows(network: &Network, evaluation: &Evaluation) -> String {
    let row = |flow: &Flow| {
        let (first, last) = (flow.hops.first()?, flow.hops.last()?);
        Some([
            network.ru_name(flow.ru).into(),
            flow.section.name().into(),
            flow.direction.name().into(),
            id(network, network.arcs[first.arc].from),
            id(network, network.arcs[last.arc].to),
            figure(flow.latency_us()),
            flow.limit_us.into(),
            network.ids_along(flow.route()).join(" > ").into(),
        ])
    };
    let header = ["ru", "section", "direction", "from", "to", "latency_us", "limit_us", "via"];
    table(header, &[network.route_choices > 1], evaluation.flows.iter().filter_map(row))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::{Placement, PlanRow};
    use crate::scenario::{Medium, Scenario};
    use crate::testing::one_site;

    fn evaluated(scenario: &Scenario) -> (Network, Evaluation) {
        let network = Network::new(scenario).unwrap();
        let placement = Placement::from_rows(&network, &[PlanRow::new("r1", "p1", "p1", "p1")]).unwrap();
        let evaluation = Evaluation::new(&network, &placement);
        (network, evaluation)
    }

    fn has(table: String, row: &str) {
        assert!(table.lines().any(|line| line == row), "{table}");
    }

    #[test]
    fn a_cost_and_a_links_own_delay_each_add_a_column() {
        let mut scenario = one_site();
        scenario.nodes[1].cost = Some(2.5);
        (scenario.links[1].medium, scenario.links[1].extra_us) = (Medium::Wireless, Some(10.0));
        let (network, evaluation) = evaluated(&scenario);
        has(pools(&network, &evaluation), "p1,2,2,12,12,2.5");
        // 0.4 km at 3.336 µs, and the modems.
        has(links(&network, &evaluation), "s1,p1,0.4,10.743,400,11.3344");
    }

    #[test]
    fn the_tables_hold_the_figures_of_the_worked_example() {
        let (network, evaluation) = evaluated(&one_site());
        has(pools(&network, &evaluation), "p1,2,2,12,12");
        has(links(&network, &evaluation), "s1,p1,0.4,10.743,400");
        has(flows(&network, &evaluation), "r1,fronthaul,up,r1,p1,36.4476,100");
        has(flows(&network, &evaluation), "r1,backhaul,down,dc,p1,58.97376,2000");
    }
}
