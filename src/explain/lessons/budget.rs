//! The fronthaul's latency budget, and the distance that it buys.

use super::sketch::trunk;
use super::{Exhibit, Experiment, Lesson, LessonStep};
use crate::explain::Reach;
use crate::scenario::Direction::Down;
use crate::scenario::Section::Fronthaul;
use crate::scenario::{DEFAULT_PROFILE, Scenario};

pub(super) const LESSON: Lesson = Lesson {
    id: "budget",
    title: "The 100 µs fronthaul budget",
    network: || {
        let line = Scenario::sketch(&[(0.0, 0.0), (3.0, 0.0)], &[(1, 2, 6.0)], 2);
        line.with_pools(&[(1, 60.0), (2, 60.0)]).with_rus(&[1, 1, 2, 2])
    },
    steps: &[
        LessonStep {
            text: "A phone expects each transmission to be acknowledged promptly, and the DU must do that. \
                Little of that time is left for the journey between RU and DU: this is the fronthaul limit. \
                The waterfall shows where it goes for `r1`.",
            reading: |facts| {
                let flow = facts.flow("r1", Fronthaul, Down)?;
                let [fibre, switches, burst, queue, blocking] = flow.totals();
                Some(format!(
                    "Of {} µs: {fibre:.1} in the fibre, {switches:.1} in switches, {burst:.1} to send the \
                    burst and {:.1} waiting. That leaves {:.1} µs.",
                    flow.limit_us,
                    queue + blocking,
                    flow.limit_us - flow.latency_us
                ))
            },
            shows: Exhibit::Flow("r1", Fronthaul, Down),
            tries: &[],
        },
        LessonStep {
            text: "Light in fibre is slow on this scale. The time to spare says how much further away a pool \
                could be.",
            reading: |facts| {
                let cluster = facts.network.rus[facts.network.ru_named("r1")?].cluster;
                let furthest = Reach::of_cluster(facts.network, cluster).pop()?;
                let (spare_us, us_per_km) = (furthest.tightest?.spare_us, facts.network.physics.us_per_km);
                Some(format!(
                    "`{}` is {} by {:.1} µs. At {us_per_km} µs a km, that is {:.1} km of fibre.",
                    furthest.pool,
                    if furthest.in_time { "within reach" } else { "missed" },
                    spare_us.abs(),
                    Some(spare_us.abs() / us_per_km).filter(|km| km.is_finite())?
                ))
            },
            shows: Exhibit::Reach("s1"),
            tries: &[],
        },
        LessonStep {
            text: "Move the two sites apart. Guess first: at which length does one pool stop being enough?",
            reading: |facts| facts.pools(),
            shows: Exhibit::Reach("s1"),
            tries: &[
                Experiment {
                    label: "7 km",
                    change: |scenario| trunk(scenario).for_each(|link| link.km = 7.0),
                },
                Experiment {
                    label: "9 km",
                    change: |scenario| trunk(scenario).for_each(|link| link.km = 9.0),
                },
            ],
        },
        LessonStep {
            text: "Distance can be bought back, with a faster trunk or a radio that tolerates more delay.",
            reading: |facts| facts.pools(),
            shows: Exhibit::Reach("s1"),
            tries: &[
                Experiment {
                    label: "A 400 Gb/s trunk",
                    change: |scenario| trunk(scenario).for_each(|link| link.gbps = 400.0),
                },
                Experiment {
                    label: "A 200 µs limit",
                    change: |scenario| {
                        scenario.profiles.entry(DEFAULT_PROFILE.into()).or_default().fronthaul.limit_us =
                            Some(200.0);
                    },
                },
            ],
        },
    ],
};
