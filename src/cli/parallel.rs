//! Runs many jobs side by side, one on each core, with progress and Ctrl-C.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::interrupt::catch_interrupt;
use super::progress::Progress;
use super::{Failure, output};
use crate::solver::roomy_thread;

#[derive(clap::Args)]
pub(super) struct Threads {
    /// How many to work on at once [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    /// The result of `work` for each of `jobs`, or `None` for those that Ctrl-C left unfinished.
    /// `work` is given a question to ask now and then: whether to go on.
    pub fn map<Job: Sync, Done: Send>(
        &self,
        jobs: &[Job],
        noun: &str,
        work: impl Fn(&Job, &dyn Fn() -> bool) -> Result<Done, String> + Sync,
    ) -> Result<Vec<Option<Done>>, Failure> {
        let threads = self.threads.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let (interrupted, next) = (catch_interrupt(), AtomicUsize::new(0));
        let go_on = || !interrupted.load(Ordering::Relaxed);
        let take_jobs = |finished: mpsc::Sender<_>| {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(job) = jobs.get(index) else { break };
                let result = work(job, &go_on);
                if !go_on() || finished.send((index, result)).is_err() {
                    break;
                }
            }
        };
        let mut results: Vec<Option<Done>> = jobs.iter().map(|_| None).collect();
        thread::scope(|scope| {
            let (finished, inbox) = mpsc::channel();
            for finished in std::iter::repeat_n(finished, threads.min(jobs.len())) {
                (roomy_thread().spawn_scoped(scope, || take_jobs(finished)))
                    .map_err(|error| Failure::input(format!("cannot start a thread: {error}")))?;
            }
            let (mut progress, started) = (Progress::new(), Instant::now());
            for (count, (index, result)) in inbox.into_iter().enumerate() {
                results[index] = Some(result.map_err(Failure::input)?);
                let left =
                    started.elapsed().as_secs_f64() / (count + 1) as f64 * (jobs.len() - count - 1) as f64;
                progress.show(|| format!("{} of {} {noun}, about {left:.0} s left", count + 1, jobs.len()));
            }
            Ok(())
        })?;
        let done = results.iter().flatten().count();
        if done < jobs.len() {
            output::note(&format!("note: stopped after {done} of {} {noun}", jobs.len()));
        }
        Ok(results)
    }
}
