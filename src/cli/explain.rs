//! `xhaul explain`

use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use serde::Serialize;

use super::flags::seconds;
use super::search::{Effort, remarks, search, standing};
use super::table::Table;
use super::{Exit, Failure, Outcome, input, output};
use crate::explain::{Cause, Floor, PoolCountCause, Reach, Rival, Step, Waterfall};
use crate::network::{Network, RuId};
use crate::plan::{CutOff, Evaluation, Reason, Repair, Status};
use crate::scenario::{Direction, LatencyModel, Section};
use crate::words::counted;

/// Say why: a flow's latency term by term, a cluster's reach, the pool count or cost, or why there is no plan
///
/// With neither --ru nor --cluster, it explains the pool count and each section's tightest flow.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, a share link, or - for standard input
    scenario: PathBuf,
    /// The plan to explain; without it, the scenario is solved first
    plan: Option<PathBuf>,
    /// Explain this RU's flows
    #[arg(long, value_name = "ID")]
    ru: Option<String>,
    /// Only flows of this section
    #[arg(long, value_enum)]
    section: Option<SectionName>,
    /// Only the RU's flows in this direction
    #[arg(long, value_enum, requires = "ru")]
    direction: Option<DirectionName>,
    /// Show which pools this cluster reaches in time, and by how much it misses the others
    #[arg(long, value_name = "NAME")]
    cluster: Option<String>,
    /// Print JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// The time for the whole run; fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
}

#[derive(Clone, Copy, ValueEnum)]
enum SectionName {
    Fronthaul,
    Midhaul,
    Backhaul,
}

#[derive(Clone, Copy, ValueEnum)]
enum DirectionName {
    Up,
    Down,
}

#[derive(Default, Serialize)]
struct Explanation {
    latency_model: LatencyModel,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pool_count: Option<PoolCountCause>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cut_off: Vec<CutOff>,
    reasons: Vec<Reason>,
    repairs: Vec<Repair>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    broken_rules: Vec<String>,
    flows: Vec<Waterfall>,
    reach: Vec<Reach>,
}

impl Args {
    pub fn run(self) -> Outcome {
        let started = Instant::now();
        let (scenario, network) = input::load_scenario(&self.scenario)?;
        let network = Rc::new(network);
        let missing = |noun, name| Failure::in_file(&self.scenario, [format!("there is no {noun} `{name}`")]);
        let ru =
            self.ru.as_ref().map(|id| network.ru_named(id).ok_or_else(|| missing("RU", id))).transpose()?;
        let (mut found, mut lines) = (Explanation::default(), Vec::new());
        found.latency_model = network.latency_model;
        lines.extend(network.latency_model.scope().map(String::from));
        if let Some(name) = &self.cluster {
            let cluster = network.cluster_named(name);
            found.reach = Reach::of_cluster(&network, cluster.ok_or_else(|| missing("cluster", name))?);
        }
        found.cut_off = CutOff::all(&network);
        let overview = ru.is_none() && self.cluster.is_none();
        let mut evaluation = None;
        if let Some(path) = &self.plan {
            let given = evaluation.insert(Evaluation::new(&network, &input::load_plan(path, &network)?.1));
            found.broken_rules = given.broken_rules(&network).collect();
            lines.extend(found.broken_rules.iter().map(|rule| format!("Broken rule: {rule}")));
            lines.extend(found.cut_off.iter().map(ToString::to_string));
            // No search has run, and the file's own bound is not ours to vouch for.
            let floor = Floor::new(&network, given.pools, given.cost);
            found.pool_count = (overview.then(|| PoolCountCause::new(&scenario, &network, floor)).flatten())
                .filter(|found| found.cause != Cause::Search);
        } else if overview || ru.is_some() {
            let (solver, plan) = search(&scenario, &network, Effort::default(), started, self.time_limit);
            evaluation = solver.best().map(|(_, best)| best.clone());
            lines.push(standing(&network, &plan));
            lines.extend(remarks(&plan));
            found.pool_count =
                overview.then(|| PoolCountCause::of_plan(&scenario, &network, &plan)).flatten();
            (found.status, found.reasons, found.repairs) = (Some(plan.status), plan.reasons, plan.repairs);
            found.warnings = plan.warnings;
        }
        if let Some(evaluation) = evaluation.filter(|_| overview || ru.is_some()) {
            found.flows = self.waterfalls(&network, &evaluation, ru);
            if found.flows.is_empty() {
                lines.push("The plan has no such flow. A DU and a CU in one pool need no midhaul.".into());
            }
        }
        if self.json {
            output::print_json(&found)?;
        } else {
            lines.extend(found.pool_count.map(|cause| cause.text));
            lines.extend(found.flows.iter().flat_map(waterfall_lines));
            lines.extend(self.cluster.iter().flat_map(|name| reach_lines(name, &found.reach)));
            output::print_lines(lines.iter().skip_while(|line| line.is_empty()))?;
        }
        Ok(found.status.map_or(Exit::Done, Exit::from))
    }

    fn waterfalls(&self, network: &Network, evaluation: &Evaluation, ru: Option<RuId>) -> Vec<Waterfall> {
        let section = self.section.map(|name| Section::ALL[name as usize]);
        let direction = self.direction.map(|name| Direction::ALL[name as usize]);
        let tightest = Section::ALL.iter().filter_map(|&section| Waterfall::tightest(evaluation, section));
        let chosen: Vec<usize> =
            if ru.is_some() { (0..evaluation.flows.len()).collect() } else { tightest.collect() };
        let wanted = |&index: &usize| {
            let flow = &evaluation.flows[index];
            ru.is_none_or(|ru| ru == flow.ru)
                && section.is_none_or(|section| section == flow.section)
                && direction.is_none_or(|direction| direction == flow.direction)
        };
        chosen.into_iter().filter(wanted).map(|index| Waterfall::new(network, evaluation, index)).collect()
    }
}

fn waterfall_lines(flow: &Waterfall) -> Vec<String> {
    let headings = Step::TERMS.map(|term| format!(">{term}"));
    let headings: Vec<&str> = ["link (µs)"].into_iter().chain(headings.iter().map(|term| &**term)).collect();
    let mut table = Table::new(&[&headings[..], &[">so far"]].concat());
    let (mut so_far, mut notes) = (0.0, Vec::new());
    for link in &flow.links {
        so_far += link.terms().iter().sum::<f64>();
        let name = format!("{} > {}", link.from, link.to);
        let figures = link.terms().into_iter().chain([so_far]).map(|us| format!("{us:.3}"));
        table.row([name.clone()].into_iter().chain(figures));
        notes.extend(
            link.extra_us.map(|us| format!("Propagation on {name} includes the link's `extra_us`, {us} µs")),
        );
        for (term, rivals) in [("Queue", &link.queue[..]), ("Blocking", link.blocking.as_slice())] {
            if !rivals.is_empty() {
                notes.push(format!("{term} on {name}: {}", Rival::in_brief(rivals)));
            }
        }
    }
    let title = format!(
        "RU {}, {}link {}: {:.3} µs of {} µs ({})",
        flow.ru,
        flow.direction.name(),
        flow.section.name(),
        flow.latency_us,
        flow.limit_us,
        flow.latency_model.title()
    );
    [vec![String::new(), title], table.lines(), notes].concat()
}

fn reach_lines(cluster: &str, pools: &[Reach]) -> Vec<String> {
    let mut table = Table::new(&["pool", ">fronthaul µs", ">limit", ">spare", "obstacle"]);
    for reach in pools {
        let figures = reach.tightest.as_ref().map(|flow| [flow.latency_us, flow.limit_us, flow.spare_us]);
        let figures = figures.map(|all| all.map(|us| format!("{us:.3}"))).unwrap_or_default();
        table.row([reach.pool.clone()].into_iter().chain(figures).chain(reach.obstacle.clone()));
    }
    let in_time = pools.iter().filter(|reach| reach.in_time).count();
    let title = format!(
        "Cluster {cluster}, with the network to itself, reaches {in_time} of {} in time",
        counted(pools.len(), "pool")
    );
    [vec![String::new(), title], table.lines()].concat()
}
