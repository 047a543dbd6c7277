//! A plan's pools, links and flows as CSV.

use super::csv::{self, Cell};
use crate::network::{Network, NodeId};
use crate::plan::{Evaluation, Flow};
use crate::words::rounded;

/// Without the noise that sums of decimals leave in their last digits.
fn figure(value: f64) -> Cell {
    rounded(value, 6).into()
}

fn id(network: &Network, node: NodeId) -> Cell {
    network.nodes[node].id.as_str().into()
}

pub(crate) fn pools(network: &Network, evaluation: &Evaluation) -> String {
    let rows = network.pools.iter().zip(&evaluation.pool_use).map(|(pool, used)| {
        [id(network, pool.node), used.dus.into(), used.cus.into(), figure(used.load), pool.capacity.into()]
    });
    csv::write(&["pool", "dus", "cus", "load_pu", "capacity_pu"], rows)
}

/// A row for each direction of each link.
pub(crate) fn links(network: &Network, evaluation: &Evaluation) -> String {
    let rows = network.arcs.iter().zip(&evaluation.arc_gbps).map(|(arc, &gbps)| {
        [id(network, arc.from), id(network, arc.to), arc.km.into(), figure(gbps), arc.gbps.into()]
    });
    csv::write(&["from", "to", "km", "traffic_gbps", "rate_gbps"], rows)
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
        ])
    };
    let header = ["ru", "section", "direction", "from", "to", "latency_us", "limit_us"];
    csv::write(&header, evaluation.flows.iter().filter_map(row))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::{Placement, PlanRow};
    use crate::testing::one_site;

    #[test]
    fn the_tables_hold_the_figures_of_the_worked_example() {
        let network = Network::new(&one_site()).unwrap();
        let row = PlanRow { ru: "r1".into(), du: "p1".into(), cu_up: "p1".into(), cu_down: "p1".into() };
        let evaluation = Evaluation::new(&network, &Placement::from_rows(&network, &[row]).unwrap());
        let has = |table: String, row: &str| assert!(table.lines().any(|line| line == row), "{table}");
        has(pools(&network, &evaluation), "p1,2,2,12,12");
        has(links(&network, &evaluation), "s1,p1,0.4,10.743,400");
        has(flows(&network, &evaluation), "r1,fronthaul,up,r1,p1,36.4476,100");
        has(flows(&network, &evaluation), "r1,backhaul,down,dc,p1,58.97376,2000");
    }
}
