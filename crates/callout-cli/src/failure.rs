//! Why a command stopped, and its exit status.

use std::fmt::Display;

use crate::messages::{self, Severity, counted};

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

pub enum Failure {
    /// The command line is at fault. It holds the whole message.
    Usage(String),
    /// The spec, the data or a check is at fault. It holds the whole message.
    Fault(String),
    /// Whoever read standard output has gone, as `head` does. That is no error.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(messages::headline(Severity::Error, message))
    }

    pub fn fault(message: impl Display) -> Self {
        Self::Fault(messages::headline(Severity::Error, message))
    }

    pub fn message(&self) -> &str {
        match self {
            Self::Usage(message) | Self::Fault(message) => message,
            Self::ClosedPipe => "",
        }
    }

    /// Prints the message, and gives the exit status.
    pub fn report(self) -> u8 {
        messages::print(self.message());
        match self {
            Self::ClosedPipe => 0,
            Self::Fault(_) => 1,
            Self::Usage(_) => 2,
        }
    }
}

impl From<callout::Error> for Failure {
    fn from(error: callout::Error) -> Self {
        Self::Fault(messages::describe(Severity::Error, &error, None))
    }
}

pub fn refuse_if_strict(strict: bool, warnings: usize) -> Result {
    match strict && warnings > 0 {
        true => Err(Failure::fault(format!("--strict met {}", counted(warnings, "warning")))),
        false => Ok(()),
    }
}
