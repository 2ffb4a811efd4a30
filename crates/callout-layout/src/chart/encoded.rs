//! A field on a channel: what it is, how it is mapped, and how its values are written.

use std::sync::{Arc, OnceLock};

use callout_data::{Column, Field, Op, Value};
use callout_encode::{FieldType, Scale};

use super::{DateStyle, Side};
use crate::{
    Channel,
    data::{Aggregation, Chain},
    format::Formatter,
};

/// A field on a channel.
#[derive(Clone)]
#[non_exhaustive]
pub struct Encoded {
    /// The channel.
    pub channel: Channel,
    /// The field as the spec names it; none for a count.
    pub field: Option<Field>,
    /// Its type.
    pub field_type: FieldType,
    /// The steps from the field to the channel.
    pub chain: Chain,
    /// The name of its column in the mark's `data`.
    pub column: Field,
    /// That column: the values after the cut and the aggregate, and before stacking.
    pub values: Arc<Column>,
    /// What its axis or legend is called.
    pub title: String,
    /// Whether the author wrote that title.
    pub has_own_title: bool,
    /// Whether the data, and not the spec, decides the low and the high end of its scale.
    pub free_ends: [bool; 2],
    /// Whether its axis runs from the last value to the first, as `"sort": "descending"` makes it.
    pub(crate) is_descending: bool,
    pub(crate) formatter: Formatter,
    /// Set on a normalized stack, whose axis shows shares and not the field's values.
    pub(crate) share_formatter: Option<Formatter>,
    pub(crate) dates: OnceLock<DateStyle>,
}

impl Encoded {
    /// The last step of its chain.
    pub fn scale(&self) -> Option<&Arc<Scale>> {
        self.chain.scale.as_ref()
    }

    /// Whether each of its values stands for many rows.
    pub fn is_aggregated(&self) -> bool {
        self.chain.aggregation.is_some()
    }

    /// Whether it shows how many rows there are.
    pub fn is_count(&self) -> bool {
        self.chain.aggregation == Some(Aggregation::Op(Op::Count))
    }

    /// Whether it places marks along the x or the y axis.
    pub fn is_on_axis(&self) -> bool {
        self.channel.primary().is_xy()
    }

    /// Whether it shows `field`, or has a column of that name.
    pub fn shows(&self, field: &Field) -> bool {
        self.field.as_ref() == Some(field) || self.column == *field
    }

    /// Whether its values are separate places: categories, bins or periods.
    pub fn is_stepped(&self) -> bool {
        self.field_type.is_discrete() || self.chain.cut.is_some()
    }

    /// The side of the plot towards which its values rise, if it is on a continuous axis.
    pub fn rising_side(&self) -> Option<Side> {
        let scale = self.scale().filter(|scale| scale.kind().is_continuous())?;
        let (first, last) = scale.extent()?;
        let (start, end) = scale.range_extent()?;
        Side::along(self.channel.primary(), (first <= last) == (start <= end))
    }

    /// `value` in the chart's own format for this field. A date is written as finely as the data has it.
    pub fn format(&self, value: &Value) -> String {
        let Value::Date(time) = value else { return self.formatter.format_alone(value) };
        let style = self.dates.get_or_init(|| DateStyle::of_channel(self));
        style.write(*time, self.formatter.env()).unwrap_or_else(|| self.formatter.format(value))
    }

    /// A row's value as a legend would write it; for a bin, both of its ends.
    pub fn words(&self, row: usize) -> String {
        let value = self.values.get(row);
        match (self.chain.bins(), value.as_number()) {
            (Some(bins), Some(start)) => format!("{} – {}", self.format(&value), self.format(&bins.end(start).into())),
            _ => self.format(&value),
        }
    }

    /// A value of the scale's domain in the chart's own format.
    pub fn format_on_axis(&self, value: &Value) -> String {
        match &self.share_formatter {
            Some(shares) => shares.format_alone(value),
            None => self.format(value),
        }
    }

    /// Whether the chart has a format for its numbers.
    pub fn has_number_format(&self) -> bool {
        self.formatter.has_number_format()
    }

    /// Whether that format writes percentages.
    pub fn has_percent_format(&self) -> bool {
        self.formatter.is_percent()
    }
}
