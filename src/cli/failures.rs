//! `xhaul failures`

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use super::flags::seconds;
use super::parallel::Threads;
use super::table::Table;
use super::{Exit, Outcome, input, output};
use crate::plan::Evaluation;
use crate::study::failures::{Failure, REPLAN_LIMIT, extra_title, summary};

/// Fail each link, duct, switch, pool in use and, if there are several, DC, and see what it takes to recover
///
/// Every failure is checked first. Ctrl-C stops the new plans, and prints those that are done.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, or - for standard input
    scenario: PathBuf,
    /// The plan file, or - for standard input
    plan: PathBuf,
    /// Only check the same placement; do not plan again
    #[arg(long)]
    no_replan: bool,
    /// Print the failures as JSON, each with every broken rule and every move
    #[arg(long)]
    json: bool,
    /// The time for planning again after each failure [default: 5]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    threads: Threads,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (scenario, network) = input::load_scenario(&self.scenario)?;
        let (plan, placement) = input::load_plan(&self.plan, &network)?;
        let evaluation = Evaluation::new(&network, &placement);
        if let Some(rule) = evaluation.violations.first() {
            output::note(&format!(
                "warning: the plan is broken before anything fails: {}",
                rule.describe(&network)
            ));
        }
        let mut failures =
            Failure::check_all(&scenario, &network, &placement).map_err(super::Failure::input)?;
        if self.no_replan {
            failures.iter_mut().for_each(|failure| failure.replan = None);
        } else {
            let limit = self.time_limit.unwrap_or(REPLAN_LIMIT);
            let broken: Vec<usize> =
                (0..failures.len()).filter(|&at| failures[at].needs_a_new_plan()).collect();
            let replanned = self.threads.map(&broken, "new plans", |&at, go_on| {
                failures[at].replanned(&scenario, &plan.placement, limit, go_on)
            })?;
            for (at, failure) in broken.into_iter().zip(replanned).filter_map(|(at, done)| Some((at, done?)))
            {
                failures[at] = failure;
            }
        }
        if self.json {
            output::print_json(&BTreeMap::from([("failures", &failures)]))?;
        } else {
            output::print_lines(lines(&failures, extra_title(&network)))?;
        }
        Ok(Exit::Done)
    }
}

fn lines(failures: &[Failure], extra_title: &str) -> Vec<String> {
    /// A lost DC link breaks a rule for every demand, and the first few say it all.
    const RULES_SHOWN: usize = 3;
    let mut table = Table::new(&[
        "Failure",
        "Harm",
        ">Broken rules",
        ">RUs lost",
        &format!(">{extra_title}"),
        ">RUs moved",
    ]);
    let mut details = Vec::new();
    for failure in failures {
        let (name, broken) = (failure.element.name(), failure.broken.len());
        let [lost, extra, moved] = failure.figures();
        table.row([name.clone(), failure.harm.name().into(), broken.to_string(), lost, extra, moved]);
        if !failure.holds || !failure.to_standby.is_empty() {
            details.extend([String::new(), format!("Without {name}:")]);
            details.extend(failure.broken.iter().take(RULES_SHOWN).map(|rule| format!("- {rule}")));
            details.extend((broken > RULES_SHOWN).then(|| format!("- and {} more", broken - RULES_SHOWN)));
            details.extend(failure.account().iter().map(|line| format!("  {line}")));
        }
    }
    [vec![summary(failures.iter()), String::new()], table.lines(), details].concat()
}
