//! How a bound proves a plan best.

use super::sketch::pools;
use super::{Exhibit, Experiment, Lesson, LessonStep};
use crate::explain::is_proved_optimum;
use crate::scenario::Scenario;
use crate::words::counted;

pub(super) const LESSON: Lesson = Lesson {
    id: "bounds",
    title: "How a bound proves a plan best",
    network: || {
        let pentagon = [(0.0, -1.7), (1.6, -0.5), (1.0, 1.4), (-1.0, 1.4), (-1.6, -0.5)];
        Scenario::sketch(&pentagon, &[(1, 2, 1.5), (2, 3, 2.0), (3, 4, 1.0), (4, 5, 2.5), (5, 1, 2.0)], 1)
            .with_pools(&[(1, 22.0), (2, 32.0), (3, 42.0), (4, 32.0), (5, 22.0)])
            .with_rus(&[1, 2, 2, 3, 4, 4, 5])
    },
    steps: &[
        LessonStep {
            text: "A good plan is easy to show. But how could anyone know that none is better? Trying them \
                all is hopeless, even on a network this small.",
            reading: |facts| {
                let (clusters, cus) = (facts.network.clusters.len(), 2 * facts.network.rus.len());
                let pools = facts.network.pools.len();
                let digits = ((clusters + cus) as f64 * (pools as f64).log10()).floor() + 1.0;
                Some(format!(
                    "{} and {} each choose among {}: the number of placements has {digits} digits.",
                    counted(clusters, "cluster"),
                    counted(cus, "CU"),
                    counted(pools, "pool")
                ))
            },
            shows: Exhibit::Nothing,
            tries: &[],
        },
        LessonStep {
            text: "A bound rules out a whole family of placements with one argument. Forget some rules, and \
                solve the easier problem that is left: the real one can be no better.",
            reading: |facts| facts.pools(),
            shows: Exhibit::Nothing,
            tries: &[],
        },
        LessonStep {
            text: "Step through the solver's own search. Plans press down from above and bounds push up from \
                below. The best plan lies in the gap between them, so when they meet, it is found.",
            reading: |_| None,
            shows: Exhibit::Search,
            tries: &[],
        },
        LessonStep {
            text: "A proof holds for one network only. Forbid the largest pool, and step through the new search.",
            reading: |facts| {
                let standing =
                    if is_proved_optimum(facts.plan) { "proved best" } else { "not yet proved best" };
                let pools = counted(facts.evaluation.pools, "pool");
                Some(format!(
                    "The solver ends at {pools} and {:.1} µs, {standing}.",
                    facts.evaluation.latency_us
                ))
            },
            shows: Exhibit::Search,
            tries: &[Experiment {
                label: "Forbid p3",
                change: |scenario| {
                    pools(scenario).filter(|pool| pool.id == "p3").for_each(|pool| pool.forbidden = true)
                },
            }],
        },
    ],
};
