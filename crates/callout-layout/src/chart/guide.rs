//! The records of drawn axes and legends.

use std::sync::Arc;

use callout_base::{Color, JsonPath};
use callout_data::Value;
use callout_encode::Scale;
use callout_scene::{Rect, Vec2};

use crate::Channel;

/// A side of a plot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Above.
    Top,
    /// Below.
    Bottom,
    /// To the left.
    Left,
    /// To the right.
    Right,
}

impl Side {
    /// The name in a spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::Top => "top",
            Self::Bottom => "bottom",
            Self::Left => "left",
            Self::Right => "right",
        }
    }

    /// Whether something on this side runs from left to right.
    pub fn is_horizontal(self) -> bool {
        matches!(self, Self::Top | Self::Bottom)
    }

    /// 1 where coordinates grow away from the plot, and -1 where they shrink.
    pub(crate) fn outward(self) -> f64 {
        if matches!(self, Self::Bottom | Self::Right) { 1.0 } else { -1.0 }
    }

    /// The side towards which pixels along `x` or `y` grow, or else shrink.
    pub fn along(channel: Channel, grows: bool) -> Option<Self> {
        let side = match channel {
            Channel::X => Self::Right,
            Channel::Y => Self::Bottom,
            _ => return None,
        };
        Some(if grows { side } else { side.opposite() })
    }

    /// One pixel towards this side.
    pub fn direction(self) -> Vec2 {
        if self.is_horizontal() { Vec2::new(0.0, self.outward()) } else { Vec2::new(self.outward(), 0.0) }
    }

    /// The side across from it.
    pub fn opposite(self) -> Self {
        match self {
            Self::Top => Self::Bottom,
            Self::Bottom => Self::Top,
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// A drawn axis.
#[derive(Clone)]
#[non_exhaustive]
pub struct Axis {
    /// The index of its plot; for an axis that a facet's cells share, the nearest one.
    pub view: usize,
    /// `x` or `y`.
    pub channel: Channel,
    /// Where it stands.
    pub side: Side,
    /// What it shows.
    pub scale: Arc<Scale>,
    /// Its ticks, in the order of the domain.
    pub ticks: Vec<Tick>,
    /// Its title, on one line. It is empty if there is none.
    pub title: String,
    /// The channel definitions that have its properties, one for each layer that it serves.
    pub sites: Vec<JsonPath>,
    pub(crate) held: callout_base::Held,
}

/// A tick of an axis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tick {
    /// The data value.
    pub value: Value,
    /// Pixels along the axis from the plot's top left.
    pub position: f64,
    /// The label's text.
    pub label: String,
    /// The label's box in the whole image, unless it is hidden.
    pub label_box: Option<Rect>,
}

/// A legend.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Legend {
    /// The channels that it explains.
    pub channels: Vec<Channel>,
    /// The channel definitions that have its properties.
    pub sites: Vec<JsonPath>,
    /// Its title, on one line. It is empty if there is none.
    pub title: String,
    /// Whether it is a bar of colors, and not a list of symbols.
    pub is_ramp: bool,
    /// Its entries, or a ramp's labels.
    pub entries: Vec<LegendEntry>,
    /// The indices of the marks that it explains.
    pub marks: Vec<usize>,
    /// Whether its type is `direct`. The scene does not have such a legend: each series is to be named in place.
    pub direct: bool,
}

/// One entry of a legend.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LegendEntry {
    /// The data value.
    pub value: Value,
    /// The label's text.
    pub label: String,
    /// Its color, if the legend shows colors.
    pub color: Option<Color>,
}
