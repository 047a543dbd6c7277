//! The `xhaul` command, run as a user runs it.
#![cfg(feature = "cli")]

mod check;
mod costs;
mod explain;
mod export;
mod generate;
mod guarantee;
mod import;
mod install;
mod link;
mod report;
mod run;
mod solve;
mod studies;
mod survival;
mod tutorial;
