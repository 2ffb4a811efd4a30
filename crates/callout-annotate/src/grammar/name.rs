//! The names by which an annotation asks for a value: fields, channels and slots.

use std::fmt;

use callout_base::{Node, Read, Result};
use callout_data::Field;
use callout_layout::Channel;
use schemars::json_schema;

use super::{AggregateOp, AxisName, read::inline_schema};

/// A channel, by its name or by the part that it plays.
#[derive(Clone, Debug, PartialEq)]
pub enum ChannelName {
    /// The one that shows the values, whichever way the chart runs.
    Measure,
    /// The one that the values run along.
    Dimension,
    BuiltIn(Channel),
    /// One that only a custom mark may have.
    Other(String),
}

impl ChannelName {
    pub fn new(name: &str) -> Self {
        match name {
            "measure" => Self::Measure,
            "dimension" => Self::Dimension,
            _ => Channel::named(name).map_or_else(|| Self::Other(name.into()), Self::BuiltIn),
        }
    }

    /// Whether it is the name of `channel` itself.
    pub fn is(&self, channel: Channel) -> bool {
        match self {
            Self::BuiltIn(own) => *own == channel,
            Self::Other(name) => name == channel.name(),
            Self::Measure | Self::Dimension => false,
        }
    }
}

impl From<AxisName> for ChannelName {
    fn from(axis: AxisName) -> Self {
        match axis {
            AxisName::X => Self::BuiltIn(Channel::X),
            AxisName::Y => Self::BuiltIn(Channel::Y),
            AxisName::Measure => Self::Measure,
            AxisName::Dimension => Self::Dimension,
        }
    }
}

impl fmt::Display for ChannelName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Measure => "measure",
            Self::Dimension => "dimension",
            Self::BuiltIn(channel) => channel.name(),
            Self::Other(name) => name,
        })
    }
}

impl Read for ChannelName {
    fn read(node: &Node) -> Result<Self> {
        node.str().map(Self::new)
    }
}

inline_schema!(ChannelName, |_| json_schema!({"type": "string", "examples": ["measure", "dimension", "x", "color"]}));

/// A field, or else the channel of that name.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub field: Field,
    pub channel: ChannelName,
}

impl Name {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), field: Field::new(text), channel: ChannelName::new(text) }
    }

    /// A name in which a dot is no step into an object.
    pub fn literal(text: &str) -> Self {
        Self { field: Field::literal(text), ..Self::new(text) }
    }
}

impl Read for Name {
    fn read(node: &Node) -> Result<Self> {
        node.str().map(Self::new)
    }
}

inline_schema!(Name, |_| json_schema!({"type": "string"}));

/// A value that callout works out from an instance's marks.
#[derive(Clone, Debug)]
pub enum Slot {
    Count,
    Total,
    Share,
    Series,
    Rank,
    Change,
    PercentChange,
    GrowthRate,
    Slope,
    Intercept,
    R2,
    /// A field or channel of the marks as a whole, such as `mean.price`.
    Over(Over, Name),
}

/// How one value is made of those of several marks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Over {
    First,
    Last,
    Aggregate(AggregateOp),
}

impl Slot {
    /// The slots that take no name.
    pub const PLAIN: [(&str, Self); 11] = [
        ("count", Self::Count),
        ("total", Self::Total),
        ("share", Self::Share),
        ("series", Self::Series),
        ("rank", Self::Rank),
        ("change", Self::Change),
        ("percentChange", Self::PercentChange),
        ("growthRate", Self::GrowthRate),
        ("slope", Self::Slope),
        ("intercept", Self::Intercept),
        ("r2", Self::R2),
    ];

    pub fn named(name: &str) -> Option<Self> {
        match name.split_once('.') {
            Some((over, name)) => Some(Self::Over(Over::named(over)?, Name::new(name))),
            None => Self::PLAIN.into_iter().find(|(known, _)| *known == name).map(|(_, slot)| slot),
        }
    }
}

impl Over {
    pub const ALL: [(&str, Self); 7] = [
        ("first", Self::First),
        ("last", Self::Last),
        ("sum", Self::Aggregate(AggregateOp::Sum)),
        ("mean", Self::Aggregate(AggregateOp::Mean)),
        ("median", Self::Aggregate(AggregateOp::Median)),
        ("min", Self::Aggregate(AggregateOp::Min)),
        ("max", Self::Aggregate(AggregateOp::Max)),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|(known, _)| *known == name).map(|(_, over)| over)
    }
}
