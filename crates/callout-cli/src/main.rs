//! The `callout` command.

mod args;
mod commands;
mod failure;
mod files_read;
mod heap;
mod messages;
mod progress;
mod session;
mod streams;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::run(args::Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
