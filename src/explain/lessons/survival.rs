//! What it takes to keep working through a failure.

use super::{Exhibit, Experiment, Facts, Lesson, LessonStep};
use crate::scenario::{Hazard, Link, Scenario};
use crate::words::counted;

pub(super) const LESSON: Lesson = Lesson {
    id: "survival",
    title: "Surviving a failure",
    network: || {
        let square = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        let sites = [1, 2, 3, 4];
        let mut ring = Scenario::sketch(&square, &sites.map(|site| (site, site % 4 + 1, 1.6)), 1)
            .with_pools(&sites.map(|site| (site, 48.0)))
            .with_rus(&sites);
        ring.links.push(Link::new("dc", "s3", 10.0, 400.0));
        ring
    },
    steps: &[
        LessonStep {
            text: "A ring has a second way round, so no single cut parts it. But the second way is longer, and \
                fronthaul that takes it may come too late. Ask for a plan that survives any cut, and then click \
                a link on the map to see the network without it.",
            reading,
            shows: Exhibit::Nothing,
            tries: &[
                Experiment {
                    label: "Survive a cut",
                    change: |scenario| protect(scenario, &[Hazard::Links], false),
                },
                Experiment { label: "No protection", change: |scenario| protect(scenario, &[], false) },
            ],
        },
        LessonStep {
            text: "Links that look apart on a map often share a duct or a bridge, and one digger cuts them all. \
                Lay the top and the bottom link in one duct. Which pools can each RU still count on?",
            reading,
            shows: Exhibit::Nothing,
            tries: &[Experiment {
                label: "One duct",
                change: |scenario| protect(scenario, &[Hazard::Links], true),
            }],
        },
        LessonStep {
            text: "Pools fail too. Each DU and CU then needs a standby in another pool, with room to spare and \
                near enough. Only one thing fails at a time, so standbys share that room. Click a pool in use to \
                see where its work goes.",
            reading,
            shows: Exhibit::Nothing,
            tries: &[Experiment {
                label: "Survive a pool's loss",
                change: |scenario| protect(scenario, &[Hazard::Pools], false),
            }],
        },
    ],
};

fn reading(facts: &Facts) -> Option<String> {
    let survived = match facts.network.outages.len() {
        0 => "need survive no failure".into(),
        count => format!("survives each of {}", counted(count, "failure")),
    };
    Some(format!("The plan uses {}, and {survived}.", counted(facts.plan.pools?, "pool")))
}

fn protect(scenario: &mut Scenario, survive: &[Hazard], with_duct: bool) {
    scenario.survive = survive.iter().copied().collect();
    for link in &mut scenario.links {
        let is_across = matches!((link.a.as_str(), link.b.as_str()), ("s1", "s2") | ("s3", "s4"));
        link.risks = Vec::from_iter((with_duct && is_across).then(|| "duct".to_owned()));
    }
}
