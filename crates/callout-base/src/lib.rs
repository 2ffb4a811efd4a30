//! What every stage of callout shares: diagnostics with their place in the spec, the spec's JSON document,
//! the limits on a render, and the [`World`] through which files and fonts come in.
//!
//! This crate is a part of `callout` and `callout-encode`. Depend on those: only what they re-export is stable.

#![warn(missing_docs)]

mod brackets;
mod budget;
mod color;
mod decode;
mod diagnostic;
mod digits;
mod document;
mod job;
mod limits;
#[doc(hidden)]
mod node;
mod numeral;
mod path;
mod read;
mod scanner;
mod world;

pub use color::Color;
pub use diagnostic::{Diagnostic, ErrorKind, Result};
pub use document::Location;
pub use job::{Cancel, Progress};
pub use limits::{Limit, Limits};
pub use path::JsonPath;
pub use world::{FontData, FontRequest, LoadError, LoadRequest, MemoryWorld, World};

// For callout's other crates only.
#[doc(hidden)]
pub use self::{
    budget::{Budget, Cost, Held, Pass},
    decode::decode,
    digits::value_of_digits,
    document::{Document, RawJson, json_memory},
    job::Job,
    node::{Node, Object, VIEW_LISTS},
    numeral::Numeral,
    path::Step,
    read::Read,
    scanner::{Scalar, Scanner},
};
