//! The annotation grammar of callout: an author says what to point at, and this crate finds it in a laid-out
//! chart, draws the effects, places their text where it covers nothing, and reports what became of each.
//!
//! [`Annotations::parse`] reads the spec, [`lay_out`] leaves room for them, [`apply`] draws, and [`suggest`] proposes
//! annotations from the data.
//!
//! This crate exists only for `callout`, and its interface may change in any release. Depend on `callout`.

#![warn(missing_docs)]

mod apply;
mod assemble;
mod board;
mod datum;
mod effect;
mod entries;
mod figure;
mod grammar;
mod heading;
mod instance;
mod label;
mod look;
mod margin;
mod obstacles;
mod plan;
mod report;
mod schedule;
mod series;
mod stage;
mod statistics;
mod suggest;
mod target;
mod text_marks;

pub use apply::apply;
pub use effect::text::NOTE_FONT_SIZE;
pub use grammar::{Annotations, schema};
pub use margin::lay_out;
pub use report::{EffectKind, Entry, Label, LabelKind, Part, Report, Status};
pub use suggest::{Suggestion, SuggestionKind, suggest};
