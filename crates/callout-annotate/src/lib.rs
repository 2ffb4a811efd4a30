//! The annotation grammar of callout.

mod grammar;
mod report;

pub use grammar::{Annotations, schema};
pub use report::{EffectKind, Entry, Part, Report, Status};
