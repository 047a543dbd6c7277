//! The library's public face. All else is private to the crate.

mod build;
mod check;
mod generate;
mod solve;

pub use build::ScenarioBuilder;
pub use check::{FlowReport, Verdict, check};
pub use generate::Generator;
pub use solve::{Cancel, Options, solve, solve_and_watch};
