//! The `callout` command.

mod heap;

use std::{env, process::ExitCode};

fn main() -> ExitCode {
    let command = env::args_os().nth(1).unwrap_or_default();
    if command == "render" || command.as_encoded_bytes().starts_with(b"vl2") {
        heap::prefer_huge_pages();
    }
    ExitCode::from(callout_cli::run(env::args_os()))
}
