//! Channels, scales and encoders, with axes and legends derived from the mapping itself.
//!
//! This crate implements two papers, and draws nothing, so it serves any renderer.
//!
//! - *Encodable* (Wongsuphasawat, 2020). A component declares its [`Channel`]s. An [`Encoder`] checks a user's
//!   Vega-Lite-style definitions against them, completes them, and maps rows to typed values.
//! - *Algebraic Guide Generation* (Cottam and Lumsdaine, 2009). A [`Mapping`] is a chain of [`Categorize`] and
//!   [`Project`] operators that ends in a [`Scale`]. Its [`Guide`] is derived from that chain, so an axis or a legend
//!   cannot disagree with the marks.
//!
//! Definitions are JSON, as `serde_json` holds it. Every other type that this crate takes or gives is here too.

#![warn(missing_docs)]

mod chain;
mod channel;
mod color;
mod encoder;
mod guide;
mod scale;
mod ticks;
mod visual;

pub use callout_base::{Color, Diagnostic, ErrorKind, JsonPath, Limit, Limits, Location, Result};
pub use callout_data::{
    BinParams, Column, Env, Field, Interval, NumberLocale, Table, TimeLocale, TimeStep, TimeUnit, Value, Zone,
};
pub use chain::{Bin, Categories, Categorize, Freshness, Mapping, Period, Project};
pub use channel::{Channel, ChannelKind, Declaration};
pub use encoder::{ChannelEncoder, ChannelGuide, Definition, Encoder, FieldDef, GuideDef};
pub use guide::{Format, FormatType, Guide, GuideEntry, GuideKind, GuideRequest, GuideStop, Labeller, TickCount};
pub use scale::{Domain, FieldType, Scale, ScaleBuilder, ScaleKind};
pub use visual::{Output, OutputKind, Visual, Visuals};

// For callout's other crates only.
#[doc(hidden)]
pub use self::{
    color::{ColorSpace, Interpolation, Ramp, Scheme},
    scale::{
        BinsDef, DomainDef, NamedRange, NamedRanges, Nice, Range, RangeDef, ScaleDef, ScaleUse, SchemeColors,
        SchemeDef, read_value,
    },
};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/encoders.md")]
struct Manual;
