//! Moves by hand, comparisons, and the verdict on a student's plan.

use super::network;
use crate::explain::{Piece, Snapshot, nearest_placement, verdict};
use crate::network::Network;
use crate::plan::{Evaluation, Placement, Plan, Status};
use crate::scenario::{Direction, Link, Node};
use crate::testing::one_site;

/// The worked example, with a second pool one kilometre further off than the first.
fn two_pools() -> (Network, Placement) {
    let mut scenario = one_site();
    scenario.nodes.push(Node::pool("p2", 12.0));
    scenario.links.push(Link::new("p2", "s1", 1.4, 400.0));
    let network = network(&scenario);
    let start = nearest_placement(&network).unwrap();
    (network, start)
}

fn snapshot(network: &Network, placement: &Placement) -> Snapshot {
    Snapshot::new(network, placement, &Evaluation::new(network, placement))
}

#[test]
fn a_move_one_kilometre_further_costs_five_microseconds_for_each_of_four_flows() {
    let (network, start) = two_pools();
    let moved = Piece::Dus { cluster: 0.into(), with_cus: true }.moved(&network, &start, 1.into());
    let (before, after) = (snapshot(&network, &start), snapshot(&network, &moved));
    assert!((after.figures[1].value.unwrap() - 213.24824).abs() < 1e-9);
    assert_eq!(
        before.moves_to(&after),
        ["The DUs of cluster `s1` moved from `p1` to `p2`.", "The CU of RU `r1` moved from `p1` to `p2`."]
    );
    assert!(before.moves_to(&before).is_empty());
}

#[test]
fn dus_can_leave_their_cus_behind_and_a_cu_can_move_alone() {
    let (network, start) = two_pools();
    let hosts = |piece: Piece| {
        let row = piece.moved(&network, &start, 1.into()).to_rows(&network).remove(0);
        [row.du, row.cu_up, row.cu_down]
    };
    assert_eq!(hosts(Piece::Dus { cluster: 0.into(), with_cus: false }), ["p2", "p1", "p1"]);
    assert_eq!(hosts(Piece::Cu(0.into(), Direction::Down)), ["p1", "p1", "p2"]);
}

#[test]
fn the_solvers_plan_is_called_the_optimum_only_at_gap_zero() {
    let (network, start) = two_pools();
    let yours = Evaluation::new(&network, &start);
    let plan = |status: Status, bound_us: f64| -> Plan {
        let figures = serde_json::json!({"status": status, "pools": 1, "pools_bound": 1, "latency_us": 193.24824,
            "latency_bound_us": bound_us, "bound": 1e5 + bound_us, "seconds": 0});
        serde_json::from_value(figures).unwrap()
    };
    assert_eq!(verdict(&yours, &plan(Status::Optimal, 193.24824)), "You matched the optimum!");
    for unproved in [plan(Status::Optimal, 190.0), plan(Status::Feasible, 100.0)] {
        assert!(!verdict(&yours, &unproved).contains("optimum"));
    }
}

#[test]
fn where_costs_differ_the_verdict_and_the_comparison_go_by_cost() {
    let mut scenario = one_site();
    scenario.nodes[1].cost = Some(2.5);
    scenario.nodes.push(Node { cost: Some(0.1), ..Node::pool("p2", 12.0) });
    scenario.links.push(Link::new("p2", "s1", 1.4, 400.0));
    let priced = network(&scenario);
    let near = nearest_placement(&priced).unwrap();
    let figures = serde_json::json!({"status": "optimal", "pools": 1, "pools_bound": 1, "cost": 0.1, "cost_bound": 0.1,
        "latency_us": 213.24824, "latency_bound_us": 213.24824, "bound": 10213.24824, "seconds": 0});
    let told = verdict(&Evaluation::new(&priced, &near), &serde_json::from_value(figures).unwrap());
    assert_eq!(told, "Your plan costs 2.4 more than the optimum.");

    let plain = snapshot(&two_pools().0, &near);
    let [before, after] = &plain.figures_beside(&snapshot(&priced, &near))[0];
    assert_eq!((before.label, before.value, after.value), ("Cost", Some(1.0), Some(2.5)));
    assert_eq!(plain.figures_beside(&plain)[0][0].label, "Pools in use");
}

#[test]
fn a_new_standby_is_told_as_a_change() {
    let (network, start) = two_pools();
    let mut protected = start.clone();
    protected.0[0].standby = Some(crate::plan::Units { du: 1.into(), cu: [1.into(); 2] });
    let told = snapshot(&network, &start).moves_to(&snapshot(&network, &protected));
    assert_eq!(told, ["The standbys of RU `r1` changed."]);
}
