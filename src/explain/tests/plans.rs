//! Latency and reach, held against worked sums.

use super::{network, random_scenarios, two_sites};
use crate::explain::{Reach, Waterfall};
use crate::network::PoolId;
use crate::plan::{Evaluation, Hosts, Placement};
use crate::scenario::{Medium, Section};
use crate::testing::one_site;

#[test]
fn a_pool_twenty_kilometres_away_is_out_of_reach() {
    let network = network(&two_sites(20.0, 100.0));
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
    let placement = Placement([Hosts::new(0.into(), [0.into(); 2])].into_iter().collect());
    let waterfall = Waterfall::new(&network, &Evaluation::new(&network, &placement), 0);
    let terms: Vec<f64> = waterfall.links.iter().flat_map(|link| link.terms()).collect();
    let worked = [2.0, 0.0, 25.65888, 0.0, 0.0, 2.0, 5.0, 1.60368, 0.0, 0.18504];
    assert!(terms.len() == 10 && terms.iter().zip(worked).all(|(term, sum)| (term - sum).abs() < 1e-9));
    assert_eq!(waterfall.links[1].blocking.as_ref().unwrap().section, Section::Backhaul);
}

#[test]
fn the_flows_behind_each_wait_add_up_to_it() {
    let mut waits = 0;
    for network in random_scenarios(60).map(|scenario| network(&scenario)) {
        let pool = |index: usize| PoolId::new(index % network.pools.len());
        let hosts = (0..network.rus.len()).map(|ru| Hosts::new(pool(0), [pool(ru), pool(ru + 1)]));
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

#[test]
fn a_radio_hops_modems_are_in_the_waterfall_and_its_terms_add_up() {
    let mut scenario = one_site();
    (scenario.links[0].medium, scenario.links[0].extra_us) = (Medium::Wireless, Some(10.0));
    let network = network(&scenario);
    let placement = Placement([Hosts::new(0.into(), [0.into(); 2])].into_iter().collect());
    let waterfall = Waterfall::new(&network, &Evaluation::new(&network, &placement), 0);
    // The worked example's 36.4476 µs, with 0.4 × 3.336 + 10 in place of 2.
    assert_eq!(waterfall.links[0].extra_us, Some(10.0));
    assert!((waterfall.links[0].propagation_us - 11.3344).abs() < 1e-9);
    assert!((waterfall.totals().iter().sum::<f64>() - 45.782).abs() < 1e-9);
}
