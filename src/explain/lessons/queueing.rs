//! Queueing and priority on one shared trunk.

use super::sketch::add_ru;
use super::{Exhibit, Experiment, Facts, Lesson, LessonStep};
use crate::scenario::Direction::Up;
use crate::scenario::Section::Fronthaul;
use crate::scenario::{DEFAULT_PROFILE, Scenario};
use crate::words::counted;

const EXHIBIT: Exhibit = Exhibit::Flow("r1", Fronthaul, Up);

pub(super) const LESSON: Lesson = Lesson {
    id: "queueing",
    title: "Queueing and priority",
    network: || {
        let line = Scenario::sketch(&[(0.0, 0.0), (2.5, 0.0)], &[(1, 2, 2.0)], 1);
        line.with_pools(&[(2, 120.0)]).with_rus(&[1, 1, 1])
    },
    steps: &[
        LessonStep {
            text: "These RUs share one trunk to their pool. A switch sends one burst at a time, so at worst \
                the burst of `r1` arrives last and waits for all its equals. Choose a queue in the waterfall \
                to see whose bursts they are.",
            reading: waits,
            shows: EXHIBIT,
            tries: &[],
        },
        LessonStep {
            text: "Each new RU adds a burst to everyone's queue. How many fit before there is no plan? Undo \
                takes one away again.",
            reading: |facts| {
                let worst = facts.evaluation.worst(Fronthaul)?;
                let rus = counted(facts.network.rus.len(), "RU");
                Some(format!(
                    "With {rus}, the worst fronthaul takes {:.1} of {} µs.",
                    worst.latency_us(),
                    worst.limit_us
                ))
            },
            shows: EXHIBIT,
            tries: &[Experiment { label: "Add an RU", change: |scenario| add_ru(scenario, 1) }],
        },
        LessonStep {
            text: "Backhaul shares the trunk too, but fronthaul has the higher priority and goes first. Only \
                a burst that is already being sent is in its way: that is blocking. Swap the priorities, and \
                watch blocking turn into queue.",
            reading: waits,
            shows: EXHIBIT,
            tries: &[
                Experiment {
                    label: "Backhaul first",
                    change: |scenario| backhaul_priority(scenario, Some(4.0)),
                },
                Experiment { label: "Fronthaul first", change: |scenario| backhaul_priority(scenario, None) },
            ],
        },
    ],
};

fn waits(facts: &Facts) -> Option<String> {
    let flow = facts.flow("r1", Fronthaul, Up)?;
    let link = flow.links.iter().find(|link| link.from == "s1")?;
    Some(format!(
        "On the trunk, `r1` queues {:.2} µs behind {}, and is blocked for {:.2} µs.",
        link.queue_us,
        counted(link.queue.len(), "burst"),
        link.blocking_us
    ))
}

fn backhaul_priority(scenario: &mut Scenario, priority: Option<f64>) {
    scenario.profiles.entry(DEFAULT_PROFILE.into()).or_default().backhaul.priority = priority;
}
