//! The messages between page and worker, the worker's loop, and the page's handle on a worker.

#[cfg(feature = "app")]
mod client;
mod explain;
mod import;
mod milp;
#[cfg(feature = "worker")]
mod serve;
mod solve;
mod study;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

#[cfg(feature = "app")]
pub(crate) use client::{JobEvent, Worker};
pub(crate) use explain::{Diagnose, FindCause, TraceSearch};
pub(crate) use import::{Import, Upload};
pub(crate) use milp::{MilpProgress, WriteMilp};
#[cfg(feature = "worker")]
pub use serve::{run_solver, run_tools};
pub(crate) use solve::{Search, SearchReport};
pub(crate) use study::{AssessFailure, Simulate, SolvePoint};

/// Page and worker work together only if they come from the same build.
const BUILD: &str = match option_env!("XHAUL_BUILD") {
    Some(build) => build,
    None => "dev",
};

/// The two programs that a worker may run, by their files' names. The page needs only the solver to
/// start, so the tools are no part of its first load.
const SOLVER_PROGRAM: &str = "worker";
const TOOLS_PROGRAM: &str = "worker-tools";

/// Work that the page hands to a worker. Each kind has a line in `serve`, under its program.
pub(crate) trait Job: Serialize + DeserializeOwned + 'static {
    const NAME: &'static str;
    const PROGRAM: &'static str = SOLVER_PROGRAM;
    type Progress: Serialize + DeserializeOwned;
    type Output: Serialize + DeserializeOwned;

    /// Only the worker calls this, so none of it is linked into the page.
    fn run(self, report: &mut dyn FnMut(Self::Progress)) -> Self::Output;
}

#[derive(Serialize, Deserialize)]
struct Request {
    job: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    input: JsValue,
}

/// A worker answers its requests in order: any `Progress`, then `Done` or `Failed`.
#[derive(Serialize, Deserialize)]
enum Reply {
    Ready {
        build: String,
    },
    Progress(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue),
    Done(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue),
    /// The worker is of no more use.
    Failed(String),
}

/// Seeds and counts of work pass 2^53, so 64-bit numbers travel as `BigInt`.
fn encode(value: &impl Serialize) -> Result<JsValue, String> {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    value.serialize(&serializer).map_err(|error| error.to_string())
}

fn decode<T: DeserializeOwned>(value: JsValue) -> Result<T, String> {
    serde_wasm_bindgen::from_value(value).map_err(|error| error.to_string())
}
