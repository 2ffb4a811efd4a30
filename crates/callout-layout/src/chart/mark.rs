//! The record of a drawn mark, with its rows and channels.

use std::sync::Arc;

use callout_base::JsonPath;
use callout_data::{Field, Table, TimeUnit, Value};
use callout_encode::{FieldType, Scale};

use super::Geometry;
use crate::{data::Lineage, format::Formatter};

macro_rules! mark_kinds {
    ($($variant:ident $name:literal),*) => {
        /// A kind of mark, after composite marks are taken apart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum MarkKind {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            /// A [`CustomMark`](crate::CustomMark).
            Custom,
        }

        impl MarkKind {
            pub(crate) const BUILT_IN: &[Self] = &[$(Self::$variant),*];

            /// The name in a spec.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Custom => "custom",
                }
            }
        }
    };
}
mark_kinds!(Arc "arc", Area "area", Bar "bar", Circle "circle", Image "image", Line "line", Point "point", Rect "rect",
    Rule "rule", Square "square", Text "text", Tick "tick", Trail "trail");

impl MarkKind {
    /// Whether one shape joins many rows: a line, an area or a trail.
    pub fn is_path(self) -> bool {
        matches!(self, Self::Area | Self::Line | Self::Trail)
    }

    /// Whether each row is a symbol: a point, a circle or a square.
    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Point | Self::Circle | Self::Square)
    }

    /// Whether items fill a band, where others stand on a point.
    pub(crate) fn fills_band(self) -> bool {
        matches!(self, Self::Arc | Self::Bar | Self::Image | Self::Rect | Self::Tick)
    }
}

/// One unit spec in one cell of a facet or repeat. A composite mark gives one for each part.
#[derive(Clone)]
#[non_exhaustive]
pub struct Mark {
    /// The unit spec.
    pub path: JsonPath,
    /// The index of its plot.
    pub view: usize,
    /// What it draws.
    pub kind: MarkKind,
    /// The part of a composite mark, such as `box` or `outliers`, or `overlay`.
    pub part: Option<&'static str>,
    /// Whether values run along x.
    pub horizontal: bool,
    /// A row for each datum, after the encoding's bins, time units, aggregates and stacks.
    pub data: Table,
    /// The rows after the spec's transforms, of all facet cells.
    pub source: Table,
    /// The channels that have a field.
    pub channels: Vec<Encoded>,
    /// Whether this is a text mark with `"placement": "auto"`.
    pub auto_placement: bool,
    pub(crate) lineage: Arc<Lineage>,
    pub(crate) geometry: Geometry,
}

impl Mark {
    /// The rows of `source` that feed one row of `data`.
    pub fn source_rows(&self, datum: usize) -> Vec<u32> {
        self.lineage.source_rows(datum)
    }

    /// For each row of `source`, the row of `data` that it feeds.
    pub fn datum_of_source_rows(&self) -> Vec<Option<u32>> {
        self.lineage.datum_of_source_rows(self.source.len())
    }

    /// The channel called `name`, if it has a field.
    pub fn channel(&self, name: &str) -> Option<&Encoded> {
        self.channels.iter().find(|encoded| encoded.channel == name)
    }
}

/// A field on a channel.
#[derive(Clone)]
#[non_exhaustive]
pub struct Encoded {
    /// The channel's name.
    pub channel: String,
    /// The field as the spec names it; none for a count.
    pub field: Option<Field>,
    /// Its values in the mark's `data`, before stacking.
    pub column: Field,
    /// The ends of its bins, if it is binned.
    pub column_end: Option<Field>,
    /// The unit that its dates are cut to.
    pub time_unit: Option<TimeUnit>,
    /// Its type.
    pub field_type: FieldType,
    /// Whether it is aggregated.
    pub aggregated: bool,
    /// What its axis or legend is called.
    pub title: String,
    /// Its scale. Positions are pixels from the plot's top left.
    pub scale: Option<Arc<Scale>>,
    pub(crate) formatter: Formatter,
    /// Set on a normalized stack, whose axis shows shares and not the field's values.
    pub(crate) share_formatter: Option<Formatter>,
}

impl Encoded {
    /// `value` in the chart's own format for this field.
    pub fn format(&self, value: &Value) -> String {
        self.formatter.format_alone(value)
    }

    /// A value of the scale's domain in the chart's own format.
    pub fn format_on_axis(&self, value: &Value) -> String {
        self.share_formatter.as_ref().unwrap_or(&self.formatter).format_alone(value)
    }
}
