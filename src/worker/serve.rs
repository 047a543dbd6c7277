//! The worker's loop: take a request, run its job, post the replies.

use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::explain::{Diagnose, FindCause, FindPrice, TraceSearch};
use super::milp::WriteMilp;
use super::report::WriteReport;
use super::solve::Search;
use super::study::{CheckFailures, CheckRisk, FindWorstCase, ReplanFailure, Simulate, SolvePoint};
use super::{BUILD, Import, Job, Reply, Request, decode, encode};
use crate::scenario::Scenario;
use crate::study::measure::Measure;

/// Starts the worker that holds the solver.
pub fn run_solver() {
    listen(|Request { job, input }| match job.as_str() {
        Search::NAME => serve::<Search>(input),
        Diagnose::NAME => serve::<Diagnose>(input),
        FindCause::NAME => serve::<FindCause>(input),
        FindPrice::NAME => serve::<FindPrice>(input),
        TraceSearch::NAME => serve::<TraceSearch>(input),
        SolvePoint::NAME => serve::<SolvePoint>(input),
        CheckFailures::NAME => serve::<CheckFailures>(input),
        CheckRisk::NAME => serve::<CheckRisk>(input),
        ReplanFailure::NAME => serve::<ReplanFailure>(input),
        Measure::<Scenario>::NAME => serve::<Measure<Scenario>>(input),
        _ => refuse(&job),
    });
}

/// Starts the worker for the long jobs that need no solver.
pub fn run_tools() {
    listen(|Request { job, input }| match job.as_str() {
        Import::NAME => serve::<Import>(input),
        WriteReport::NAME => serve::<WriteReport>(input),
        WriteMilp::NAME => serve::<WriteMilp>(input),
        Simulate::NAME => serve::<Simulate>(input),
        FindWorstCase::NAME => serve::<FindWorstCase>(input),
        _ => refuse(&job),
    });
}

fn refuse(job: &str) -> Result<JsValue, String> {
    Err(format!("this worker has no job called `{job}`"))
}

fn serve<J: Job>(input: JsValue) -> Result<JsValue, String> {
    let mut report = |progress| post(&encode(&progress).map_or_else(Reply::Failed, Reply::Progress));
    encode(&decode::<J>(input)?.run(&mut report))
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(reply: &Reply) {
    scope().post_message(&encode(reply).unwrap_throw()).unwrap_throw();
}

fn listen(dispatch: fn(Request) -> Result<JsValue, String>) {
    std::panic::set_hook(Box::new(|panic| post(&Reply::Failed(panic.to_string()))));
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        post(&decode(event.data()).and_then(dispatch).map_or_else(Reply::Failed, Reply::Done));
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(&Reply::Ready { build: BUILD.to_owned() });
}
