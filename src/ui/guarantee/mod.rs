//! The paper's formula, or the guarantee on real switches. Their looks are in `www/styles/guarantee.css`.

mod choice;
mod risk;

pub(crate) use choice::{LatencyChoice, guarantee_button};
pub(crate) use risk::RiskNote;
