//! `xhaul report`

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::time::{Duration, SystemTime};

use super::flags::seconds;
use super::interrupt::catch_interrupt;
use super::{Exit, Outcome, input, output};
use crate::formats::plan_gis::Deployment;
use crate::formats::report;
use crate::plan::Evaluation;
use crate::solver::{Goal, Solver};

/// Write a plan's report to standard output, as one HTML file that prints on A4
///
/// The plan is checked, and its bounds are proved afresh: the file's own are not trusted. A plan that
/// breaks a rule gets a report that says so, and exit code 1.
#[derive(clap::Args)]
pub(super) struct Args {
    /// The scenario file, a share link, or - for standard input
    scenario: PathBuf,
    /// The plan file, or - for standard input
    plan: PathBuf,
    /// The time for proving how good the plan is
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    /// The date to print [default: today's, in UTC]
    #[arg(long)]
    date: Option<String>,
}

impl Args {
    pub fn run(self) -> Outcome {
        let (scenario, network) = input::load_scenario(&self.scenario)?;
        let (plan, placement) = input::load_plan(&self.plan, &network)?;
        let network = Rc::new(network);
        let evaluation = Evaluation::new(&network, &placement);
        let mut solver = Solver::new(Rc::clone(&network), Goal::Gap(0.0), &plan.placement);
        match evaluation.broken_rules(&network).next() {
            Some(rule) => output::note(&format!("warning: the plan is broken: {rule}")),
            None => {
                let interrupted = catch_interrupt();
                solver.run(self.time_limit, |_, _| !interrupted.load(Ordering::Relaxed));
            }
        }
        let today = || date_of(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() / 86_400);
        let deployment = Deployment {
            scenario: &scenario,
            network: &network,
            placement: &placement,
            evaluation: &evaluation,
        };
        output::print(&report::write(deployment, &solver.plan(), &self.date.unwrap_or_else(today)))?;
        Ok(if evaluation.is_valid() { Exit::Done } else { Exit::BadInput })
    }
}

/// The date so many days after 1 January 1970.
fn date_of(mut days: u64) -> String {
    let (mut year, mut month) = (1970_u32, 0);
    loop {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let length = [31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        if days < length {
            return format!("{year}-{:02}-{:02}", month + 1, days + 1);
        }
        (days, year, month) = (days - length, year + u32::from(month == 11), (month + 1) % 12);
    }
}

#[test]
fn dates_count_leap_days() {
    let expected = ["1970-01-01", "2000-02-29", "2024-12-31", "2100-03-01"];
    assert_eq!([0, 11_016, 20_088, 47_541].map(date_of), expected);
}
