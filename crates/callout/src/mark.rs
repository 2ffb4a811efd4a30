//! Custom marks: declare channels, and draw the values that callout encodes for them.
//!
//! Implement [`CustomMark`], and give it to [`Renderer::with_mark`](crate::Renderer::with_mark).

pub use callout_base::{Color, Diagnostic, Result};
pub use callout_data::{Table, Value};
pub use callout_encode::{Channel, ChannelKind, Declaration, Output, OutputKind, Scale, Visual};
pub use callout_layout::{CustomItem, CustomMark, MarkContext};
/// The shapes and text that a mark draws.
pub use callout_scene as scene;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/custom-marks.md")]
struct Manual;
