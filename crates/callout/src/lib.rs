//! Draws annotated Vega-Lite charts as PNG, SVG, PDF or JPEG, with no browser and no JavaScript.
//!
//! A spec says what to point at. callout finds it, and places the note where it covers nothing.
//!
//! ```
//! let spec: callout::Spec = r#"{
//!   "data": {"values": [{"day": "Mon", "rain": 4}, {"day": "Tue", "rain": 19}, {"day": "Wed", "rain": 7}]},
//!   "mark": "bar",
//!   "encoding": {"x": {"field": "day", "type": "ordinal"}, "y": {"field": "rain", "type": "quantitative"}},
//!   "annotations": [{"target": {"type": "data-extreme", "op": "max", "channel": "y"}, "text": "Storm"}]
//! }"#.parse()?;
//! let drawing = callout::Renderer::new().draw(&spec)?;
//! let png = drawing.png()?;
//! # assert!(png.starts_with(b"\x89PNG"));
//! assert_eq!(drawing.report().annotations[0].rows, [1]);
//! # Ok::<(), callout::Error>(())
//! ```
//!
//! - A [`Spec`] is read once, and takes its data from its own text, from a URL or [from Rust values](Spec::with_rows).
//! - A [`Renderer`] holds what lasts: the [`World`] that supplies files and fonts, the [`Limits`], and
//!   [custom marks](mark). Share one between threads.
//! - [`Options`] hold the choices for one chart: size, scale, theme, locale, responsive [`Rules`], a [`Cancel`] flag.
//! - A [`Drawing`] has the [`Report`] and the warnings, and encodes in any [`Format`].
//! - [`golden`] compares drawings with stored pictures.
//!
//! Later releases keep all that is documented here working. Pictures, and the wording of messages, may change.
//!
//! The same input gives the same bytes, on any machine and with any number of threads. A new renderer reads no file and
//! no URL; give it a [`HostWorld`] for that, and turn on the `http` feature for URLs.
//!
//! callout draws a subset of Vega-Lite: interactive charts are drawn in their initial state. Whatever lies outside the
//! subset and would change the picture is an [`ErrorKind::Unsupported`].

#![warn(missing_docs)]

mod adapt;
mod drawing;
// For the server.
#[doc(hidden)]
pub mod editor;
mod embed;
mod error;
mod format;
pub mod golden;
mod host;
mod locale;
pub mod mark;
mod options;
mod output;
mod pipeline;
mod renderer;
mod rules;
mod save;
mod schema;
mod sources;
mod spec;
mod theme;

pub use adapt::{Adaptation, Preferences};
pub use callout_annotate::{
    EffectKind, Entry, Fault, FaultKind, Label, LabelKind, Part, Report, Status, Suggestion, SuggestionKind,
};
pub use callout_base::{
    Cancel, ErrorKind, FontData, FontRequest, Limit, Limits, LoadError, LoadRequest, Location, MemoryWorld, Progress,
    World,
};
pub use callout_responsive::{Costs, Strategy};
pub use drawing::Drawing;
pub use error::{Error, Origin, Result, Warning};
pub use format::Format;
pub use host::HostWorld;
#[cfg(feature = "http")]
pub use host::{BaseUrl, InvalidBaseUrl};
pub use locale::Locales;
pub use options::Options;
pub use renderer::Renderer;
pub use rules::Rules;
// For the command.
#[doc(hidden)]
pub use save::StagedFile;
pub use schema::schema;
pub use spec::Spec;
pub use theme::Theme;
