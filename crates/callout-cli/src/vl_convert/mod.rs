//! The flags, variables and config file of vl-convert 1.9 and 2.0, in callout's terms.

mod access;
mod flags;
mod settings;
mod zone;

use std::ffi::OsString;

pub use self::{
    access::Access,
    flags::{ConverterFlags, LogLevel, MissingFonts},
    settings::Settings,
    zone::zone_of_environment,
};

const COMMANDS: [&str; 4] = ["vl2svg", "vl2png", "vl2pdf", "vl2jpeg"];

/// vl-convert takes its global flags before the command too. This moves the command ahead of them.
pub fn command_first(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let starts_with_flag = arguments.get(1).is_some_and(|first| first.as_encoded_bytes().starts_with(b"--"));
    let command = arguments.iter().skip(1).position(|argument| COMMANDS.iter().any(|name| argument == name));
    if let Some(index) = command.filter(|_| starts_with_flag) {
        arguments[1..=index + 1].rotate_right(1);
    }
    arguments
}
