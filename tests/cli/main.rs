//! The `xhaul` command, run as a user runs it.
#![cfg(feature = "cli")]

mod check;
mod explain;
mod generate;
mod run;
