//! The page's handle on one web worker.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use gloo_events::EventListener;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent};

use super::{BUILD, Job, Reply, Request, decode, encode};

#[wasm_bindgen]
extern "C" {
    /// In `www/page/host.js`, which knows where the programs are.
    #[wasm_bindgen(catch, js_namespace = xhaulHost, js_name = startWorker)]
    fn start_worker(program: &str, build: &str) -> Result<web_sys::Worker, JsValue>;
}

pub(crate) enum JobEvent<J: Job> {
    Progress(J::Progress),
    Done(J::Output),
    /// The worker crashed or could not start. The next job gets a fresh one.
    Failed(String),
}

/// Runs jobs one after another. Dropping it ends the worker at once, and no more events come.
#[derive(Default)]
pub(crate) struct Worker(Rc<RefCell<Line>>);

#[derive(Default)]
struct Line {
    thread: Option<Thread>,
    /// Requests that wait for the thread to say that it is ready.
    unsent: Vec<JsValue>,
    /// One for each job not yet done, oldest first.
    listeners: VecDeque<Rc<dyn Fn(Reply)>>,
}

struct Thread {
    worker: web_sys::Worker,
    ready: bool,
    _events: [EventListener; 2],
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

impl Worker {
    /// Queues a job. `on_event` is never called before this returns. All of one worker's jobs must be
    /// for the same program.
    pub fn run<J: Job>(&self, job: &J, on_event: impl Fn(JobEvent<J>) + 'static) {
        self.0.borrow_mut().listeners.push_back(Rc::new(move |reply| {
            let event = match reply {
                Reply::Progress(value) => decode(value).map(JobEvent::Progress),
                Reply::Done(value) => decode(value).map(JobEvent::Done),
                Reply::Failed(cause) => Err(cause),
                Reply::Ready { .. } => return,
            };
            on_event(event.unwrap_or_else(JobEvent::Failed));
        }));
        let request = encode(job).and_then(|input| encode(&Request { job: J::NAME.to_owned(), input }));
        if let Err(cause) = request.and_then(|request| self.send(J::PROGRAM, request)) {
            let line = Rc::downgrade(&self.0);
            wasm_bindgen_futures::spawn_local(async move { receive(&line, Reply::Failed(cause)) });
        }
    }

    fn send(&self, program: &str, request: JsValue) -> Result<(), String> {
        let mut line = self.0.borrow_mut();
        if line.thread.is_none() {
            line.thread = Some(Thread::start(program, Rc::downgrade(&self.0))?);
        }
        line.unsent.push(request);
        line.flush()
    }
}

impl Line {
    fn flush(&mut self) -> Result<(), String> {
        let Some(thread) = self.thread.as_ref().filter(|thread| thread.ready) else { return Ok(()) };
        (self.unsent.drain(..))
            .try_for_each(|request| thread.worker.post_message(&request))
            .map_err(|_| "the job could not be sent to the worker".to_owned())
    }
}

impl Thread {
    fn start(program: &str, line: Weak<RefCell<Line>>) -> Result<Self, String> {
        let worker =
            start_worker(program, BUILD).map_err(|_| "the browser refused to start a worker".to_owned())?;
        let on_message = EventListener::new(&worker, "message", {
            let line = line.clone();
            move |event| {
                let reply = decode(event.unchecked_ref::<MessageEvent>().data());
                receive(&line, reply.unwrap_or_else(Reply::Failed));
            }
        });
        let on_error = EventListener::new(&worker, "error", move |event| {
            let cause = event.dyn_ref().map(ErrorEvent::message);
            receive(&line, Reply::Failed(cause.unwrap_or_else(|| "the worker could not be loaded".into())));
        });
        Ok(Self { worker, ready: false, _events: [on_message, on_error] })
    }
}

/// Listeners are called with the line released, as they may queue another job or drop the worker.
fn receive(weak: &Weak<RefCell<Line>>, reply: Reply) {
    let Some(line) = weak.upgrade() else { return };
    match reply {
        Reply::Ready { build } if build != BUILD => {
            let cause = "the worker is from another release: reload the page";
            receive(weak, Reply::Failed(cause.to_owned()));
        }
        Reply::Ready { .. } => {
            line.borrow_mut().thread.iter_mut().for_each(|thread| thread.ready = true);
            let sent = line.borrow_mut().flush();
            sent.unwrap_or_else(|cause| receive(weak, Reply::Failed(cause)));
        }
        Reply::Failed(cause) => {
            let listeners = line.take().listeners;
            drop(line);
            for listener in listeners.iter().take_while(|_| weak.strong_count() > 0) {
                listener(Reply::Failed(cause.clone()));
            }
        }
        Reply::Progress(_) | Reply::Done(_) => {
            let listener = match reply {
                Reply::Done(_) => line.borrow_mut().listeners.pop_front(),
                _ => line.borrow().listeners.front().cloned(),
            };
            if let Some(listener) = listener {
                listener(reply);
            }
        }
    }
}
