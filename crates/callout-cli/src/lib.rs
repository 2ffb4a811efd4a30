//! The `callout` command as a function, for programs that carry it. Its interface may change with any release.

mod args;
mod commands;
mod failure;
mod files_read;
mod messages;
mod progress;
mod session;
mod streams;
mod vl_convert;
mod world;

use std::ffi::OsString;

use clap::Parser;

/// Runs the command and gives its exit status. The first of `arguments` is the program's name.
///
/// It uses the process's standard streams, and never ends the process.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let arguments = vl_convert::command_first(arguments.into_iter().map(Into::into).collect());
    match args::Cli::try_parse_from(arguments) {
        Ok(cli) => commands::run(cli.command).map_or_else(failure::Failure::report, |()| 0),
        // `--help` and `--version` end here too.
        Err(message) => {
            message.print().ok();
            if message.use_stderr() { 2 } else { 0 }
        }
    }
}
