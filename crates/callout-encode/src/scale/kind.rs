//! The types of fields and of scales.

use callout_base::{Diagnostic, Node, Read, Result};

/// A field's level of measurement: an encoding's `type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldType {
    /// Amounts.
    Quantitative,
    /// Dates and times.
    Temporal,
    /// Categories in an order.
    Ordinal,
    /// Categories in no order.
    Nominal,
}

impl FieldType {
    const NAMES: [(&str, Self); 4] = [
        ("quantitative", Self::Quantitative),
        ("temporal", Self::Temporal),
        ("ordinal", Self::Ordinal),
        ("nominal", Self::Nominal),
    ];

    /// The name that a spec uses.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether this is ordinal or nominal.
    pub fn is_discrete(self) -> bool {
        matches!(self, Self::Ordinal | Self::Nominal)
    }

    /// Whether this is quantitative or temporal.
    pub fn is_continuous(self) -> bool {
        !self.is_discrete()
    }
}

impl Read for FieldType {
    /// Reads a type's name, or its initial, in any letter case.
    fn read(node: &Node) -> Result<Self> {
        let text = node.str()?.to_ascii_lowercase();
        match Self::NAMES.iter().find(|(name, _)| text == *name || text == name[..1]) {
            Some((_, field_type)) => Ok(*field_type),
            None if text == "geojson" => {
                Err(Diagnostic::unsupported("the geojson type on this channel").at(&node.path))
            }
            None => node.choice("field type", &Self::NAMES),
        }
    }
}

/// A scale's `type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScaleKind {
    /// In proportion.
    Linear,
    /// In proportion to the logarithm.
    Log,
    /// In proportion to a power.
    Pow,
    /// In proportion to the square root.
    Sqrt,
    /// Linear near zero, and logarithmic far from it.
    Symlog,
    /// Linear, with ticks on the local calendar.
    Time,
    /// Linear, with ticks on the UTC calendar.
    Utc,
    /// Each category takes the next value of the range.
    Ordinal,
    /// Each category takes an equal band of the range.
    Band,
    /// Each category takes one of evenly spaced points.
    Point,
    /// Classes of equal width.
    Quantize,
    /// Classes with equal numbers of rows.
    Quantile,
    /// Classes between given values.
    Threshold,
    /// A class for each bin.
    BinOrdinal,
}

impl ScaleKind {
    const NAMES: [(&str, Self); 15] = [
        ("linear", Self::Linear),
        ("log", Self::Log),
        ("pow", Self::Pow),
        ("sqrt", Self::Sqrt),
        ("symlog", Self::Symlog),
        ("time", Self::Time),
        ("utc", Self::Utc),
        ("ordinal", Self::Ordinal),
        ("band", Self::Band),
        ("point", Self::Point),
        ("quantize", Self::Quantize),
        ("quantile", Self::Quantile),
        ("threshold", Self::Threshold),
        ("bin-ordinal", Self::BinOrdinal),
        ("sequential", Self::Linear),
    ];

    /// The name that a spec uses.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether the domain is a list of categories: ordinal, band or point.
    pub fn is_discrete(self) -> bool {
        matches!(self, Self::Ordinal | Self::Band | Self::Point)
    }

    /// Whether a continuous domain goes to a continuous range.
    pub fn is_continuous(self) -> bool {
        !self.is_discrete() && !self.is_discretizing()
    }

    /// Whether a continuous domain is cut into classes: quantize, quantile, threshold or bin-ordinal.
    pub fn is_discretizing(self) -> bool {
        matches!(self, Self::Quantize | Self::Quantile | Self::Threshold | Self::BinOrdinal)
    }

    /// Whether this is time or utc.
    pub fn is_temporal(self) -> bool {
        matches!(self, Self::Time | Self::Utc)
    }
}

#[doc(hidden)]
impl ScaleKind {
    /// Whether this is band or point.
    pub fn is_banded(self) -> bool {
        matches!(self, Self::Band | Self::Point)
    }

    /// Whether `zero` has an effect.
    pub fn takes_zero(self) -> bool {
        matches!(self, Self::Linear | Self::Pow | Self::Sqrt | Self::Symlog | Self::Quantize)
    }
}

impl Read for ScaleKind {
    fn read(node: &Node) -> Result<Self> {
        node.choice("scale type", &Self::NAMES)
    }
}
