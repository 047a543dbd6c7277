//! Capacity against the number of pools.

use super::sketch::pools;
use super::{Exhibit, Experiment, Lesson, LessonStep};
use crate::explain::limit::total_load;
use crate::scenario::Scenario;
use crate::words::figure;

pub(super) const LESSON: Lesson = Lesson {
    id: "capacity",
    title: "Capacity against the number of pools",
    network: || {
        let hexagon = [(-1.0, -1.7), (1.0, -1.7), (2.0, 0.0), (1.0, 1.7), (-1.0, 1.7), (-2.0, 0.0)];
        let sites = [1, 2, 3, 4, 5, 6];
        Scenario::sketch(&hexagon, &sites.map(|site| (site, site % 6 + 1, 2.5)), 3)
            .with_pools(&sites.map(|site| (site, 24.0)))
            .with_rus(&sites.map(|site| [site; 2]).concat())
    },
    steps: &[
        LessonStep {
            text: "Every pool in use is a room to rent, power and cool, so the best plan has the fewest. Each \
                RU brings work for a DU and a CU, uplink and downlink, counted in PU. Here each pool has room \
                for its own site and no more.",
            reading: |facts| facts.pools(),
            shows: Exhibit::Nothing,
            tries: &[],
        },
        LessonStep {
            text: "Larger pools can serve their neighbours. Work out how many pools each size needs, then try \
                it. What happens to the latency?",
            reading: |facts| {
                Some(format!("{} Total latency is {:.0} µs.", facts.pools()?, facts.evaluation.latency_us))
            },
            shows: Exhibit::Nothing,
            tries: &[
                Experiment { label: "24 PU", change: |scenario| resize(scenario, 24.0) },
                Experiment { label: "48 PU", change: |scenario| resize(scenario, 48.0) },
                Experiment { label: "72 PU", change: |scenario| resize(scenario, 72.0) },
            ],
        },
        LessonStep {
            text: "Now make every pool large enough for the whole network. Will one do? Capacity that cannot \
                be reached in time is capacity wasted.",
            reading: |facts| {
                let pools = facts.network.pools.iter().zip(&facts.evaluation.pool_use);
                let open: f64 = pools.filter(|(_, used)| used.in_use()).map(|(pool, _)| pool.capacity).sum();
                let load = figure(total_load(facts.network));
                Some(format!("{} They hold {} PU for a load of {load} PU.", facts.pools()?, figure(open)))
            },
            shows: Exhibit::Reach("s1"),
            tries: &[Experiment { label: "144 PU", change: |scenario| resize(scenario, 144.0) }],
        },
    ],
};

fn resize(scenario: &mut Scenario, capacity: f64) {
    pools(scenario).for_each(|pool| pool.capacity = Some(capacity));
}
