//! The outputs of a scale, before they are fitted to its domain.

use callout_base::{Color, Node, Object, Read, Result};

use crate::{Interpolation, Ramp, Scheme, Visual};

/// What a scale maps to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// From one number to another. A discretizing scale takes evenly spaced values from it.
    Interval(f64, f64),
    /// From 0, with this many pixels for each category of a band or point scale.
    Step(f64),
    /// These values.
    Values(Vec<Visual>),
    /// Colors from a scheme.
    Scheme(SchemeDef),
    /// One of the default ranges.
    Named(NamedRange),
}

/// A default range, which `config.range` can replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NamedRange {
    /// Colors for nominal fields.
    Category,
    /// Colors for ordinal fields.
    Ordinal,
    /// Colors for quantitative and temporal fields.
    Ramp,
    /// Colors for the cells of a heat map.
    Heatmap,
    /// Colors on two sides of a midpoint.
    Diverging,
    /// Shapes.
    Symbol,
}

impl NamedRange {
    pub(super) const NAMES: [(&str, Self); 6] = [
        ("category", Self::Category),
        ("ordinal", Self::Ordinal),
        ("ramp", Self::Ramp),
        ("heatmap", Self::Heatmap),
        ("diverging", Self::Diverging),
        ("symbol", Self::Symbol),
    ];

    fn built_in(self) -> Range {
        const SHAPES: [&str; 8] =
            ["circle", "square", "triangle-up", "cross", "diamond", "triangle-right", "triangle-down", "triangle-left"];
        Range::Scheme(match self {
            Self::Category => SchemeDef::named("tableau10"),
            Self::Ordinal | Self::Ramp => SchemeDef::named("blues"),
            Self::Heatmap => SchemeDef::named("yellowgreenblue"),
            Self::Diverging => SchemeDef { extent: Some([1.0, 0.0]), ..SchemeDef::named("blueorange") },
            Self::Symbol => return Range::Values(SHAPES.map(Visual::from).into()),
        })
    }
}

/// What each [`NamedRange`] stands for: `config.range` over Vega's defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NamedRanges([Option<Range>; NamedRange::NAMES.len()]);

impl NamedRanges {
    /// The values or the scheme that `name` stands for.
    pub fn get(&self, name: NamedRange) -> Range {
        self.0[name as usize].clone().unwrap_or_else(|| name.built_in())
    }
}

impl Read for NamedRanges {
    /// Reads `config.range`.
    fn read(node: &Node) -> Result<Self> {
        let read = |node: &Node| match node.value {
            serde_json::Value::Array(_) => node.list(Visual::read).map(Range::Values),
            serde_json::Value::String(_) => node.choice("range", &NamedRange::NAMES).map(NamedRange::built_in),
            _ => node.object(|object| object.required("scheme", SchemeDef::read)?.tuned(object)).map(Range::Scheme),
        };
        node.object(|object| {
            let mut ranges = Self::default();
            for (name, range) in NamedRange::NAMES {
                ranges.0[range as usize] = object.optional(name, read)?;
            }
            Ok(ranges)
        })
    }
}

/// Where a scheme's colors come from.
#[derive(Clone, Debug, PartialEq)]
pub enum SchemeColors {
    /// One of [`Scheme::names`].
    Named(String),
    /// The stops of a ramp.
    Stops(Vec<Color>),
}

/// A scale's `scheme`.
#[derive(Clone, Debug, PartialEq)]
pub struct SchemeDef {
    /// The colors.
    pub colors: SchemeColors,
    /// The number of classes of a quantize or quantile scale.
    pub count: Option<usize>,
    /// The part of a ramp to use.
    pub extent: Option<[f64; 2]>,
}

impl SchemeDef {
    /// The whole of a named scheme.
    pub fn named(name: &str) -> Self {
        Self { colors: SchemeColors::Named(name.into()), count: None, extent: None }
    }

    fn tuned(self, object: &Object) -> Result<Self> {
        let pair = |node: &Node| node.list(Node::number)?.try_into().map_err(|_| node.expected("two numbers"));
        Ok(Self {
            count: object.optional("count", Node::count)?.filter(|count| *count > 0).or(self.count),
            extent: object.optional("extent", pair)?.or(self.extent),
            ..self
        })
    }

    pub(super) fn resolve(&self, interpolation: Interpolation) -> Result<Scheme> {
        let scheme = match &self.colors {
            SchemeColors::Named(name) => Scheme::named(name)?,
            SchemeColors::Stops(stops) => Scheme::Ramp(Ramp::new(stops, interpolation)),
        };
        Ok(match (scheme, self.extent) {
            (Scheme::Ramp(ramp), Some(extent)) => Scheme::Ramp(ramp.part(extent)),
            (scheme, _) => scheme,
        })
    }
}

impl Read for SchemeDef {
    /// Reads a name, a list of colors, or `{"name", "count", "extent"}`.
    fn read(node: &Node) -> Result<Self> {
        match node.value {
            serde_json::Value::Object(_) => node.object(|object| object.required("name", Self::read)?.tuned(object)),
            serde_json::Value::Array(_) => {
                Ok(Self { colors: SchemeColors::Stops(node.list(Node::color)?), count: None, extent: None })
            }
            _ => {
                let name = node.str()?;
                Scheme::named(name).map(|_| Self::named(name)).map_err(|error| error.at(&node.path))
            }
        }
    }
}
