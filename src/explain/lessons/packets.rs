//! Packets that test the latency formula. What they find is shown by the simulation itself.

use super::sketch::add_ru;
use super::{Exhibit, Experiment, Facts, Lesson, LessonStep};
use crate::scenario::Section::Fronthaul;
use crate::scenario::{Direction, Scenario};

pub(super) const LESSON: Lesson = Lesson {
    id: "packets",
    title: "Does the formula hold?",
    network: || {
        let line = Scenario::sketch(&[(0.0, 0.0), (2.5, 0.0)], &[(1, 2, 2.0)], 1);
        line.with_pools(&[(2, 120.0)]).with_rus(&[1, 1, 1, 2])
    },
    steps: &[
        LessonStep {
            text: "The plan rests on a formula. Now send real bursts: each flow sends one in every period, \
                starting at a time of its own. Watch them cross the links and wait at the ports. Pause, and \
                step from one event to the next.",
            reading: |facts| promise(facts, "r3", Direction::Up),
            shows: Exhibit::Packets { aligned: false, frame_by_frame: false, port: ["s1", "s2"] },
            tries: &[],
        },
        LessonStep {
            text: "Now all flows start together, so the bursts of `r1`, `r2` and `r3` reach the trunk at once. \
                The timeline shows that port serving them one by one. The last comes close to the formula, \
                which assumes just this.",
            reading: |facts| promise(facts, "r3", Direction::Up),
            shows: Exhibit::Packets { aligned: true, frame_by_frame: false, port: ["s1", "s2"] },
            tries: &[Experiment { label: "Add an RU", change: |scenario| add_ru(scenario, 1) }],
        },
        LessonStep {
            text: "The formula counts queues only at switches. But the pool also sends one burst at a time, and \
                that of `r4` leaves last. Find the flows that took longer than the formula says, and choose one \
                to replay its slowest burst.",
            reading: |facts| promise(facts, "r4", Direction::Down),
            shows: Exhibit::Packets { aligned: true, frame_by_frame: false, port: ["p1", "s2"] },
            tries: &[Experiment { label: "Add an RU by the pool", change: |scenario| add_ru(scenario, 2) }],
        },
        LessonStep {
            text: "A real switch does not store a whole burst: it sends each frame on as it comes. A burst is \
                then on several links at once. Which flows gain the most? Do any still take longer than the formula says?",
            reading: |facts| promise(facts, "r3", Direction::Up),
            shows: Exhibit::Packets { aligned: true, frame_by_frame: true, port: ["s1", "s2"] },
            tries: &[],
        },
    ],
};

fn promise(facts: &Facts, ru: &str, direction: Direction) -> Option<String> {
    let latency_us = facts.flow(ru, Fronthaul, direction)?.latency_us;
    Some(format!("The formula gives the {}link fronthaul of `{ru}` {latency_us:.2} µs.", direction.name()))
}
