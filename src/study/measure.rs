//! One timed run of the solver. The benchmark runs this same code natively and in the browser.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::network::Network;
use crate::plan::{DEFAULT_GAP, Plan, PlanRow, Status};
use crate::scenario::Faults;
use crate::solver::{Goal, SLICE, Solver};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Milestone {
    FirstPlan,
    /// The cost, which is the pool count unless costs differ.
    PoolsProved,
    Proved,
}

/// A run, which ends at its milestone or at either limit.
#[derive(Serialize, Deserialize)]
pub(crate) struct Measure<S> {
    /// Natively a file's text. The worker, which holds no JSON reader, gets it as the page sends it.
    scenario: S,
    /// The plan to start from.
    #[serde(default)]
    start: Vec<PlanRow>,
    until: Milestone,
    seconds: Option<f64>,
    work: Option<u64>,
}

/// Times count from before the scenario is read.
#[derive(Serialize, Deserialize)]
pub(crate) struct Measured {
    read_s: f64,
    first_plan_s: Option<f64>,
    pools_proved_s: Option<f64>,
    proved_s: Option<f64>,
    work: u64,
    peak_mb: Option<f64>,
    plan: Plan,
}

impl<S> Measure<S> {
    pub fn take(&self, read: impl FnOnce(&S) -> Result<Network, Faults>) -> Result<Measured, String> {
        let started = Instant::now();
        let now = || started.elapsed().as_secs_f64();
        let network = Rc::new(read(&self.scenario).map_err(|faults| faults.to_string())?);
        let read_s = now();
        let mut solver = Solver::new(network, Goal::Gap(DEFAULT_GAP), &self.start);
        let mut reached = [None; 3];
        loop {
            let mut plan = solver.summary();
            let is_proved = matches!(plan.status, Status::Optimal | Status::Infeasible);
            let holds = [plan.pools.is_some(), plan.cost_is_proved(), is_proved];
            for (time, holds) in reached.iter_mut().zip(holds) {
                *time = time.or_else(|| holds.then(now));
            }
            let is_spent = self.seconds.is_some_and(|limit| now() >= limit)
                || self.work.is_some_and(|limit| solver.work() >= limit);
            if holds[self.until as usize] || is_spent || solver.is_finished() {
                let [first_plan_s, pools_proved_s, proved_s] = reached;
                plan.seconds = now();
                let (work, peak_mb) = (solver.work(), peak_bytes().map(|bytes| bytes / 1e6));
                return Ok(Measured { read_s, first_plan_s, pools_proved_s, proved_s, work, peak_mb, plan });
            }
            solver.advance(SLICE);
        }
    }
}

/// A module's memory never shrinks, so its size is its peak.
#[cfg(target_arch = "wasm32")]
fn peak_bytes() -> Option<f64> {
    Some(std::arch::wasm32::memory_size(0) as f64 * 65_536.0)
}

/// The process's largest resident size, which only Linux tells so simply.
#[cfg(not(target_arch = "wasm32"))]
fn peak_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0)
}
