//! The annotation grammar of callout: an author says what to point at, and this crate finds it in a laid-out
//! chart, draws the effects, places their text where it covers nothing, and reports what became of each.
//!
//! [`Annotations::parse`] reads the spec, [`apply`] draws, and [`suggest`] proposes annotations from the data.

mod apply;
mod assemble;
mod board;
mod datum;
mod effect;
mod figure;
mod grammar;
mod instance;
mod label;
mod look;
mod obstacles;
mod plan;
mod report;
mod schedule;
mod series;
mod stage;
mod suggest;
mod target;
mod text_marks;

pub use apply::{Options, apply};
pub use effect::text::{LABEL_FONT_SIZE, NOTE_FONT_SIZE};
pub use grammar::{Annotations, schema};
pub use report::{EffectKind, Entry, Part, Report, Status};
pub use suggest::{Suggestion, SuggestionKind, suggest};
