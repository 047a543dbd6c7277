//! The sweeps behind Figures 4 to 9 and Table 4 of M. Klinkowski, Appl. Sci. 2020, 10(21), 7429.
//!
//! The paper's random draws are unpublished, so these networks are reconstructions by its rules.

use std::time::Duration;

use super::{Axis, Effort, Measure, Outcomes, Parameter, Source, Sweep};
use crate::plan::Status;
use crate::scenario::{Recipe, Scenario, Section};

/// The reconstructions at C = 1, in the order of Table 4.
const NETWORKS: [(&str, &str); 5] = [
    ("RING-10, 40 RUs", include_str!("../../../tests/cases/paper/ring10-40ru-c1.json")),
    ("DRING-16, 32 RUs", include_str!("../../../tests/cases/paper/dring16-32ru-c1.json")),
    ("DRING-16, 40 RUs", include_str!("../../../tests/cases/paper/dring16-40ru-c1.json")),
    ("MESH-20, 20 RUs", include_str!("../../../tests/cases/paper/mesh20-20ru-c1.json")),
    ("MESH-20, 30 RUs", include_str!("../../../tests/cases/paper/mesh20-30ru-c1.json")),
];

/// The paper's pools, latency in µs, gap in % and seconds, for each network at C = 1, 2 and 3.
/// It ran out of memory on one.
#[rustfmt::skip]
const TABLE_4: [Option<(u8, u16, f32, u16)>; 15] = [
    Some((7, 15668, 0.03, 10800)), Some((4, 18224, 0.0, 935)), Some((4, 18224, 0.0, 446)),
    Some((10, 13174, 3.94, 10800)), Some((5, 14023, 0.06, 10800)), Some((5, 13514, 0.0, 961)),
    Some((10, 17050, 0.04, 10800)), Some((5, 21443, 0.05, 10800)), None,
    Some((8, 5959, 0.0, 696)), Some((4, 6450, 0.0, 295)), Some((4, 5822, 0.0, 91)),
    Some((9, 10424, 11.12, 10800)), Some((5, 10047, 9.17, 10800)), Some((4, 12050, 0.0, 348)),
];

pub(crate) const TABLE_4_HEADINGS: [&str; 11] = [
    "Network",
    "C",
    "Pools",
    "Latency (µs)",
    "Gap (%)",
    "Pools proved (s)",
    "All proved (s)",
    "Paper: pools",
    "latency (µs)",
    "gap (%)",
    "time (s)",
];

pub(crate) const TABLE_4_NOTE: &str = "Our networks are reconstructions: other draws by the same rules, so pools and \
    latency differ. The paper ran CPLEX on 32 cores for up to 10,800 s; each row here has one core.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Experiment {
    Ring,
    LargerNetworks,
    Table,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    /// What it shows, for a reader who does not have the paper.
    pub subject: &'static str,
    pub summary: &'static str,
    /// What its charts show. Table 4 has none.
    pub measures: &'static [Measure],
    experiment: Experiment,
}

const FRONTHAUL: Measure = Measure::Worst(Section::Fronthaul);
const MIDHAUL: Measure = Measure::Worst(Section::Midhaul);
const BACKHAUL: Measure = Measure::Worst(Section::Backhaul);

pub(crate) const PRESETS: [Preset; 7] = [
    Preset {
        name: "figure4",
        title: "Figure 4",
        subject: "Larger pools: fewer of them, more latency",
        summary: "Pools in use and mean latency on RING-10, with basic links and with links twice as long.",
        measures: &[Measure::Pools, Measure::MeanLatency],
        experiment: Experiment::Ring,
    },
    Preset {
        name: "figure5",
        title: "Figure 5",
        subject: "How often DU and CU share a pool",
        summary: "The share of demands with DU and CU in one pool, on RING-10.",
        measures: &[Measure::Together],
        experiment: Experiment::Ring,
    },
    Preset {
        name: "figure6",
        title: "Figure 6",
        subject: "How near flows come to their limits",
        summary: "The worst latency of each section, on RING-10.",
        measures: &[FRONTHAUL, MIDHAUL, BACKHAUL],
        experiment: Experiment::Ring,
    },
    Preset {
        name: "figure7",
        title: "Figure 7",
        subject: "Pools and worst latency in larger networks",
        summary: "Pools in use and the worst latency of each section, on DRING-16 and MESH-20.",
        measures: &[Measure::Pools, FRONTHAUL, MIDHAUL, BACKHAUL],
        experiment: Experiment::LargerNetworks,
    },
    Preset {
        name: "figure8",
        title: "Figure 8",
        subject: "The capacity that larger networks need",
        summary: "Pools in use and their total capacity, on DRING-16 and MESH-20.",
        measures: &[Measure::Pools, Measure::Capacity],
        experiment: Experiment::LargerNetworks,
    },
    Preset {
        name: "figure9",
        title: "Figure 9",
        subject: "How well the pools are filled",
        summary: "DU and CU together, and the mean use of the pools, on DRING-16 and MESH-20.",
        measures: &[Measure::Together, Measure::MeanUse],
        experiment: Experiment::LargerNetworks,
    },
    Preset {
        name: "table4",
        title: "Table 4",
        subject: "Solve times against the published ones",
        summary: "The paper's 15 test rows, with our solve times beside its own.",
        measures: &[],
        experiment: Experiment::Table,
    },
];

impl Preset {
    pub fn is_table(&self) -> bool {
        self.experiment == Experiment::Table
    }

    pub fn effort(&self) -> Effort {
        if self.is_table() { Effort::up_to(Duration::from_secs(10)) } else { Effort::QUICK }
    }

    /// The paper has one draw of each network, as has a single seed here. Only RING-10's figures take seeds.
    pub fn sweep(&self, seeds: &[u64]) -> Result<Sweep, String> {
        let axis = |parameter, values: &[f64]| Axis { parameter, values: values.into() };
        let given = |&(name, json): &(&str, &str)| {
            let scenario = Scenario::from_json(json).map_err(|faults| faults.to_string())?;
            Ok(Source::Given(Scenario { name: name.into(), ..scenario }))
        };
        let (networks, capacities): (&[_], &[f64]) = match self.experiment {
            Experiment::Ring => {
                let axes = vec![
                    axis(Parameter::Capacity, &[1.0, 1.5, 2.0, 2.5]),
                    axis(Parameter::Rus, &[20.0, 30.0, 40.0]),
                    axis(Parameter::Length, &[1.0, 2.0]),
                ];
                // The paper's ring has one link to the DC.
                let ring = Recipe { dc_links: Some(1), ..Recipe::default() };
                return Sweep::new(vec![Source::Generated(ring)], axes, seeds);
            }
            Experiment::LargerNetworks => (&[NETWORKS[2], NETWORKS[4]], &[1.0, 1.5, 2.0, 2.5, 3.0]),
            Experiment::Table => (&NETWORKS, &[1.0, 2.0, 3.0]),
        };
        let sources = networks.iter().map(given).collect::<Result<_, String>>()?;
        Sweep::new(sources, vec![axis(Parameter::Capacity, capacities)], seeds)
    }
}

impl Sweep {
    /// The cells under [`TABLE_4_HEADINGS`], if this is Table 4's sweep.
    pub fn table_4(&self, outcomes: &Outcomes) -> Vec<Vec<String>> {
        let cell =
            |value: Option<f64>, decimals: usize| value.map_or("–".into(), |it| format!("{it:.decimals$}"));
        let rows = self.points.iter().zip(outcomes).zip(TABLE_4).map(|((point, outcome), paper)| {
            let mut row = vec![self.network_name(point), point.values[0].to_string()];
            row.extend(outcome.as_ref().map_or_else(Default::default, |outcome| {
                let plan = &outcome.plan;
                [
                    cell(outcome.measure(Measure::Pools), 0),
                    cell(plan.latency_us, 0),
                    cell(plan.objective.map(|best| 100.0 * (1.0 - plan.bound / best).max(0.0)), 2),
                    cell(outcome.pools_seconds, 2),
                    cell((plan.status == Status::Optimal).then_some(plan.seconds), 2),
                ]
            }));
            row.extend(match paper {
                Some((pools, latency, gap, seconds)) => {
                    [pools.to_string(), latency.to_string(), format!("{gap:.2}"), seconds.to_string()]
                }
                None => ["–", "–", "–", "out of memory"].map(String::from),
            });
            row
        });
        rows.collect()
    }
}
