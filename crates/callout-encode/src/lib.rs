//! Channels, scales and encoders, with axes and legends derived from the mapping itself.
//!
//! This crate implements two papers, and draws nothing, so it serves any renderer.
//!
//! - *Encodable* (Wongsuphasawat, 2020). A component declares its [`Channel`]s. An [`Encoder`] checks a user's
//!   Vega-Lite-style definitions against them, completes them, and maps rows to typed values.
//! - *Algebraic Guide Generation* (Cottam and Lumsdaine, 2009). A [`Mapping`] is a chain of [`Categorize`] and
//!   [`Project`] operators that ends in a [`Scale`]. Its [`Guide`] is derived from that chain, so an axis or a legend
//!   cannot disagree with the marks.

#![warn(missing_docs)]

mod chain;
mod channel;
mod color;
mod encoder;
mod guide;
mod scale;
mod ticks;
mod visual;

pub use chain::{Bin, Categories, Categorize, Freshness, Mapping, Period, Project};
pub use channel::{Channel, ChannelKind, Declaration};
pub use color::{ColorSpace, Interpolation, Ramp, Scheme};
pub use encoder::{ChannelEncoder, ChannelGuide, Definition, Encoder, FieldDef, GuideDef};
pub use guide::{Format, FormatType, Guide, GuideEntry, GuideKind, GuideRequest, GuideStop, Labeller, TickCount};
pub use scale::{
    BinsDef, Domain, DomainDef, FieldType, NamedRange, NamedRanges, Nice, Range, RangeDef, Scale, ScaleBuilder,
    ScaleDef, ScaleKind, ScaleUse, SchemeColors, SchemeDef, read_value,
};
pub use ticks::{nice, tick_step, ticks};
pub use visual::{Output, OutputKind, Visual, Visuals};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/encoders.md")]
struct Manual;
