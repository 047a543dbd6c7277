//! The messages between page and worker, as the browser carries them.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

/// Page and worker work together only if they come from the same build.
pub(super) const BUILD: &str = match option_env!("XHAUL_BUILD") {
    Some(build) => build,
    None => "dev",
};

#[derive(Serialize, Deserialize)]
pub(super) struct Request {
    pub job: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub input: JsValue,
}

/// A worker answers its requests in order: any `Progress`, then `Done` or `Failed`.
#[derive(Serialize, Deserialize)]
pub(super) enum Reply {
    Ready {
        build: String,
    },
    Progress(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue),
    Done(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue),
    /// The worker is of no more use.
    Failed(String),
}

/// Seeds and counts of work pass 2^53, so 64-bit numbers travel as `BigInt`.
pub(super) fn encode(value: &impl Serialize) -> Result<JsValue, String> {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    value.serialize(&serializer).map_err(|error| error.to_string())
}

pub(super) fn decode<T: DeserializeOwned>(value: JsValue) -> Result<T, String> {
    serde_wasm_bindgen::from_value(value).map_err(|error| error.to_string())
}
