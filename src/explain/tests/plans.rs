//! Latency, reach and the pool count, held against worked sums and brute force.

use super::network;
use crate::explain::{Cause, PoolCountCause, Reach, Waterfall};
use crate::network::PoolId;
use crate::plan::{Evaluation, Hosts, Placement};
use crate::scenario::{Kind, Link, Node, Section};
use crate::testing::{best_by_brute_force, one_site, random_scenario};

#[test]
fn load_and_distance_are_never_blamed_for_more_pools_than_brute_force_needs() {
    let mut causes = Vec::new();
    for network in (0..400).map(|seed| network(&random_scenario(seed))) {
        let Some((pools, _)) = best_by_brute_force(&network) else { continue };
        assert_eq!(PoolCountCause::new(&network, pools + 1).unwrap().cause, Cause::Search);
        causes.extend(PoolCountCause::new(&network, pools).map(|found| found.cause));
    }
    assert!(causes.contains(&Cause::Load) && causes.contains(&Cause::Search));
}

#[test]
fn two_sites_twenty_kilometres_apart_need_a_pool_each() {
    let mut scenario = one_site();
    scenario.nodes[1].capacity = Some(100.0);
    scenario.nodes.extend([
        Node::new("s2", Kind::Switch),
        Node::new("r2", Kind::Ru),
        Node::pool("p2", 100.0),
    ]);
    let links = [("s1", 20.0, 100.0), ("r2", 0.4, 25.0), ("p2", 0.4, 400.0)];
    scenario.links.extend(links.map(|(end, km, gbps)| Link::new(end, "s2", km, gbps)));
    let network = network(&scenario);
    let found = PoolCountCause::new(&network, 2).unwrap();
    assert_eq!((found.cause, found.clusters), (Cause::Distance, vec!["s1".to_owned(), "s2".to_owned()]));

    // Down from p1: 2 + 1.8504, then 2 + 5 + 29.6064. From p2, 100 + 5 + 7.4016 more on the trunk.
    let reach = Reach::of_cluster(&network, 0.into());
    assert_eq!(
        reach.iter().map(|to| (to.pool.as_str(), to.in_time)).collect::<Vec<_>>(),
        [("p1", true), ("p2", false)]
    );
    assert!((reach[1].tightest.as_ref().unwrap().spare_us + 52.8584).abs() < 1e-9);
}

#[test]
fn the_waterfall_of_the_worked_example_has_its_terms_and_its_blocking_flow() {
    let network = network(&one_site());
    let placement = Placement([Hosts { du: 0.into(), cu: [0.into(); 2] }].into_iter().collect());
    let waterfall = Waterfall::new(&network, &Evaluation::new(&network, &placement), 0);
    let terms: Vec<f64> = waterfall.links.iter().flat_map(|link| link.terms()).collect();
    let worked = [2.0, 0.0, 25.65888, 0.0, 0.0, 2.0, 5.0, 1.60368, 0.0, 0.18504];
    assert!(terms.len() == 10 && terms.iter().zip(worked).all(|(term, sum)| (term - sum).abs() < 1e-9));
    assert_eq!(waterfall.links[1].blocking.as_ref().unwrap().section, Section::Backhaul);
}

#[test]
fn the_flows_behind_each_wait_add_up_to_it() {
    let mut waits = 0;
    for network in (0..60).map(|seed| network(&random_scenario(seed))) {
        let pool = |index: usize| PoolId::new(index % network.pools.len());
        let hosts = (0..network.rus.len()).map(|ru| Hosts { du: pool(0), cu: [pool(ru), pool(ru + 1)] });
        let evaluation = Evaluation::new(&network, &Placement(hosts.collect()));
        for link in
            (0..evaluation.flows.len()).flat_map(|flow| Waterfall::new(&network, &evaluation, flow).links)
        {
            assert!(
                (link.queue.iter().map(|rival| rival.burst_us).sum::<f64>() - link.queue_us).abs() < 1e-9
            );
            assert_eq!(link.blocking.map_or(0.0, |rival| rival.burst_us), link.blocking_us);
            waits += link.queue.len();
        }
    }
    assert!(waits > 100);
}
