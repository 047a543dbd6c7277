//! The `xhaul` command. Each subcommand is a file with its `Args`, whose `run` does the work.

mod check;
mod explain;
mod export;
mod failures;
mod figures;
mod flags;
mod generate;
mod import;
mod input;
mod interrupt;
mod link;
mod measure;
mod outcome;
mod output;
mod parallel;
mod progress;
mod radio;
mod report;
mod search;
mod simulate;
mod solve;
mod source;
mod sweep;
mod table;
mod worst_case;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use outcome::{Exit, Failure, Outcome};

#[derive(Parser)]
#[command(name = "xhaul", version, about, after_help = outcome::EXIT_CODES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Check(check::Args),
    Explain(explain::Args),
    Generate(generate::Args),
    Export(export::Args),
    Import(Box<import::Args>),
    Report(report::Args),
    Link(link::Args),
    Sweep(sweep::Args),
    Radio(radio::Args),
    Failures(failures::Args),
    Simulate(simulate::Args),
    #[command(hide = true)]
    Measure,
}

/// Runs the command with this process's arguments.
pub fn run() -> ExitCode {
    let outcome = match CommandLine::parse().command {
        Command::Solve(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Explain(args) => args.run(),
        Command::Generate(args) => args.run(),
        Command::Export(args) => args.run(),
        Command::Import(args) => args.run(),
        Command::Report(args) => args.run(),
        Command::Link(args) => args.run(),
        Command::Sweep(args) => args.run(),
        Command::Radio(args) => args.run(),
        Command::Failures(args) => args.run(),
        Command::Simulate(args) => args.run(),
        Command::Measure => measure::run(),
    };
    ExitCode::from(outcome.unwrap_or_else(output::report) as u8)
}
