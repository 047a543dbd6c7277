//! A component's own worker, for work other than the main search.

use std::cell::RefCell;
use std::rc::Rc;

use yew::prelude::*;

use crate::worker::{Job, JobEvent, Worker};

/// Runs one job at a time. The worker ends when the component does.
#[derive(Clone)]
pub(crate) struct JobRunner {
    worker: Rc<RefCell<Worker>>,
    running: Rc<RefCell<bool>>,
    redraw: UseForceUpdateHandle,
}

#[hook]
pub(crate) fn use_job() -> JobRunner {
    let runner = JobRunner {
        worker: use_mut_ref(Worker::default),
        running: use_mut_ref(|| false),
        redraw: use_force_update(),
    };
    let worker = runner.worker.clone();
    use_effect_with((), |()| move || drop(worker.take()));
    runner
}

impl JobRunner {
    /// Stops the job that is running, if any, and starts this one.
    pub fn start<J: Job>(&self, job: &J, on_event: impl Fn(JobEvent<J>) + 'static) {
        self.stop();
        self.set_running(true);
        let runner = self.clone();
        self.worker.borrow().run(job, move |event| {
            if !matches!(event, JobEvent::Progress(_)) {
                runner.set_running(false);
            }
            on_event(event);
        });
    }

    pub fn stop(&self) {
        if self.is_running() {
            self.worker.take();
            self.set_running(false);
        }
    }

    pub fn is_running(&self) -> bool {
        *self.running.borrow()
    }

    fn set_running(&self, running: bool) {
        self.running.replace(running);
        self.redraw.force_update();
    }
}
