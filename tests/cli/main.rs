//! The `xhaul` command, run as a user runs it.
#![cfg(feature = "cli")]

mod check;
mod explain;
mod export;
mod generate;
mod import;
mod link;
mod run;
mod solve;
mod studies;
