//! The annotation grammar of callout: an author says what to point at, and this crate finds it in a laid-out
//! chart, draws the effects, places their text where it covers nothing, and reports what became of each.
//!
//! Each step has a folder, and uses only those before it:
//!
//! | Step | Takes | Gives |
//! | --- | --- | --- |
//! | `grammar` | JSON | typed annotations |
//! | `select` | targets and the chart's model | groups of marks, stacks or guide parts, in reading order |
//! | `words` | a group and a template | text |
//! | `shapes` | a group and an effect | enclosures, indicators, glyphs and the rest |
//! | `arrange` | the texts of a set, and the obstacles | boxes and leaders |
//! | `audit` | what was drawn | warnings and faults |
//!
//! `pipeline` runs them, `suggest` proposes annotations from the data, and `pointing` those for what a user points at.
//!
//! This crate exists only for `callout`, and its interface may change in any release. Depend on `callout`.

#![warn(missing_docs)]

mod arrange;
mod audit;
mod boxed;
mod conditions;
mod figure;
mod format;
mod grammar;
mod pipeline;
pub mod pointing;
mod report;
mod select;
mod shapes;
mod statistics;
mod suggest;
mod words;

pub use arrange::NOTE_FONT_SIZE;
pub use audit::audit;
pub use format::quoted;
pub use grammar::{Annotations, schema};
pub use pipeline::{apply, draw, lay_out};
pub use report::{EffectKind, Entry, Fault, FaultKind, Label, LabelKind, Part, Report, Status, rect_of};
pub use suggest::{Suggestion, SuggestionKind, suggest};
