//! Why the paper's formula and the guarantee differ, in both directions.

use super::{Exhibit, Experiment, Facts, Lesson, LessonStep};
use crate::scenario::Direction::Down;
use crate::scenario::Section::Fronthaul;
use crate::scenario::{Kind, LatencyModel, Scenario};
use crate::words::{counted, rounded};

const FORMULA: Experiment =
    Experiment { label: "The formula", change: |scenario| scenario.latency_model = LatencyModel::Paper };
const GUARANTEE: Experiment =
    Experiment { label: "The guarantee", change: |scenario| scenario.latency_model = LatencyModel::Frames };
const WATERFALL: Exhibit = Exhibit::Flow("r1", Fronthaul, Down);

pub(super) const LESSON: Lesson = Lesson {
    id: "real-switches",
    title: "A guarantee on real switches",
    network: star,
    steps: &[
        LessonStep {
            text: "One pool serves all these RUs, and by the paper's formula every flow is in time. The formula \
                counts queues only at switches. On the way down each RU has a port of its own there, so it sees \
                no queue at all.",
            reading: |facts| {
                let slowest_us = facts.evaluation.worst(Fronthaul)?.latency_us();
                Some(format!("{} The slowest fronthaul of all gets {slowest_us:.1} µs.", downlink(facts)?))
            },
            shows: WATERFALL,
            tries: &[],
        },
        LessonStep {
            text: "But a pool's DUs send their bursts at the same instant, and its one port sends them in turn. \
                Somebody is last. This is the worst schedule that a search can find for `r1`, played frame by frame.",
            reading: downlink,
            shows: Exhibit::WorstCase("r1", Fronthaul, Down),
            tries: &[],
        },
        LessonStep {
            text: "The guarantee is a proved bound over every schedule, and it counts the queue at the source. \
                Plan with it, and this network has no plan. How many RUs must go before it has one?",
            reading: downlink,
            shows: WATERFALL,
            tries: &[GUARANTEE, Experiment { label: "Take an RU away", change: remove_last_ru }, FORMULA],
        },
        LessonStep {
            text: "The formula can be too gloomy as well. It has each switch store a whole burst, where a real one \
                sends each frame on as it comes. Build a long line, and see how many pools each of the two needs.",
            reading: |facts| {
                let slowest_us = facts.evaluation.worst(Fronthaul)?.latency_us();
                let pools = counted(facts.plan.pools?, "pool");
                Some(format!(
                    "{} needs {pools}, and gives the slowest fronthaul {slowest_us:.1} µs.",
                    model(facts)
                ))
            },
            shows: Exhibit::Nothing,
            tries: &[Experiment { label: "Build a long line", change: build_long_line }, GUARANTEE, FORMULA],
        },
    ],
};

/// The pool and the DC stand to the left of one switch, and its RUs fan out to the right.
fn star() -> Scenario {
    let mut star = Scenario::sketch(&[(0.0, 0.0)], &[], 1).with_pools(&[(1, 400.0)]).with_rus(&[1; 32]);
    star.links.iter_mut().filter(|link| link.a.starts_with('r')).for_each(|link| link.km = 1.5);
    let mut next_degrees = (0..).map(|ru| 110.0 - 7.1 * f64::from(ru));
    for node in &mut star.nodes {
        let (degrees, distance): (f64, f64) = match node.kind {
            Kind::Switch => continue,
            Kind::Pool => (180.0, 2.6),
            Kind::Dc => (215.0, 2.2),
            Kind::Ru => (next_degrees.next().unwrap_or_default(), 2.2),
        };
        let (sin, cos) = degrees.to_radians().sin_cos();
        [node.x, node.y] = [cos, sin].map(|share| Some(rounded(share * distance, 2)));
    }
    star
}

fn model(facts: &Facts) -> &'static str {
    if facts.network.is_guaranteed() { GUARANTEE.label } else { FORMULA.label }
}

fn downlink(facts: &Facts) -> Option<String> {
    let latency_us = facts.flow("r1", Fronthaul, Down)?.latency_us;
    Some(format!("{} gives the downlink of `r1` {latency_us:.1} µs.", model(facts)))
}

fn remove_last_ru(scenario: &mut Scenario) {
    if let Some(last) = scenario.nodes.iter().rposition(|node| node.kind == Kind::Ru) {
        let id = scenario.nodes.remove(last).id;
        scenario.links.retain(|link| link.a != id && link.b != id);
    }
}

/// An RU and a pool at each end of three trunks.
fn build_long_line(scenario: &mut Scenario) {
    let switches = [0.0, 2.0, 4.0, 6.0].map(|x| (x, 0.0));
    let line = Scenario::sketch(&switches, &[(1, 2, 2.0), (2, 3, 2.0), (3, 4, 2.0)], 2);
    let line = line.with_pools(&[(1, 60.0), (4, 60.0)]).with_rus(&[1, 4]);
    *scenario = Scenario { name: std::mem::take(&mut scenario.name), ..line };
}
