//! What RU, DU and CU are, on a network like the paper's Figure 2.

use super::sketch::pools;
use super::{Exhibit, Experiment, Facts, Lesson, LessonStep};
use crate::scenario::Direction::Up;
use crate::scenario::Scenario;
use crate::scenario::Section::{self, Backhaul, Fronthaul, Midhaul};

pub(super) const LESSON: Lesson = Lesson {
    id: "units",
    title: "RU, DU and CU",
    network: || {
        let switches = [(1.0, 0.0), (0.0, 2.0), (2.8, 2.0), (4.4, 1.0), (3.0, 0.0)];
        let trunks = [(1, 2, 2.5), (1, 5, 2.0), (2, 3, 2.0), (5, 3, 2.0), (3, 4, 2.0)];
        Scenario::sketch(&switches, &trunks, 4)
            .with_pools(&[(1, 10.0), (5, 6.0), (3, 24.0)])
            .with_rus(&[1, 2, 2])
    },
    steps: &[
        LessonStep {
            text: "A 5G base station comes in three parts. The RU is the radio on the mast. The DU turns its \
                signal into packets, and the CU manages the connection. Each RU has one DU and one CU. \
                They are software, and run in pools: the map shows which pool runs which.",
            reading: |facts| {
                let rows = facts.plan.placement.as_ref()?.iter().take(3);
                let told = rows.map(|row| {
                    let (ru, du, up, down) = (&row.ru, &row.du, &row.cu_up, &row.cu_down);
                    let other_half = if up == down { String::new() } else { format!(" and `{down}`") };
                    format!("`{ru}`: DU in `{du}`, CU in `{up}`{other_half}.")
                });
                Some(told.collect::<Vec<_>>().join(" "))
            },
            shows: Exhibit::Nothing,
            tries: &[],
        },
        LessonStep {
            text: "Follow the data of `r1` up. From RU to DU it is fronthaul: digitised radio signal, heavy \
                and urgent. That keeps the DU close to the mast.",
            reading: |facts| leg(facts, Fronthaul),
            shows: Exhibit::Flow("r1", Fronthaul, Up),
            tries: &[],
        },
        LessonStep {
            text: "From DU to CU it is midhaul: far lighter, and in less of a hurry. So a CU can move out \
                when the DU's pool is full, as `p1` is.",
            reading: |facts| leg(facts, Midhaul),
            shows: Exhibit::Flow("r1", Midhaul, Up),
            tries: &[],
        },
        LessonStep {
            text: "From CU to DC it is backhaul, the last leg. Downlink data comes the same way back.",
            reading: |facts| leg(facts, Backhaul),
            shows: Exhibit::Flow("r1", Backhaul, Up),
            tries: &[],
        },
        LessonStep {
            text: "Where DU and CU share a pool there is no midhaul. Make room in `p1` for the CU of `r1`. \
                What becomes of `p2`?",
            reading: |facts| {
                let share = 100.0 * facts.evaluation.together_share;
                Some(format!("DU and CU are together for {share:.0}% of demands. {}", facts.pools()?))
            },
            shows: Exhibit::Nothing,
            tries: &[Experiment {
                label: "Give p1 12 PU",
                change: |scenario| pools(scenario).take(1).for_each(|pool| pool.capacity = Some(12.0)),
            }],
        },
    ],
};

fn leg(facts: &Facts, section: Section) -> Option<String> {
    let flow = facts.flow("r1", section, Up)?;
    let gbps = facts.network.profile_of(facts.network.ru_named("r1")?).service(section).up.gbps;
    let (from, to) = (&flow.links.first()?.from, &flow.links.last()?.to);
    let (latency_us, limit_us) = (flow.latency_us, flow.limit_us);
    Some(format!("{gbps} Gb/s from `{from}` to `{to}`, in {latency_us:.1} µs of the {limit_us} µs allowed."))
}
