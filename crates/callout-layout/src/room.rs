//! The room that a chart leaves for what is drawn on it afterwards.

use std::collections::BTreeMap;

use callout_scene::{Size, kurbo::Insets};

use crate::{Channel, Side};

/// What annotations ask of the layout. The default asks for nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Room {
    /// Clear space around plots, by their index. Axes, legends, titles and other plots stand outside it.
    pub margins: BTreeMap<usize, Insets>,
    /// The least sizes of plots, by their index, along the channels on which they are [unsized](crate::View::is_unsized).
    pub sizes: BTreeMap<usize, Size>,
    /// Values that axes must reach, unless the spec fixes their domains.
    pub reaches: Vec<Reach>,
    /// The least space between the labels of a level, continuous axis, unless the spec says.
    pub label_separation: Option<f64>,
    /// More padding around the whole image.
    pub padding: Insets,
    /// The width that the image must keep while the plots give way.
    pub width: Option<f64>,
    /// The same for its height.
    pub height: Option<f64>,
}

/// A value that the scale of one mark's channel must take in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    /// The mark's index.
    pub mark: usize,
    /// `x` or `y`.
    pub channel: Channel,
    /// A number, or a date in milliseconds.
    pub value: f64,
}

impl Room {
    /// The clear space around a plot.
    pub fn margin(&self, view: usize) -> Insets {
        self.margins.get(&view).copied().unwrap_or(Insets::ZERO)
    }
}

impl Side {
    /// The depth of `insets` on this side.
    pub fn of(self, insets: Insets) -> f64 {
        match self {
            Self::Top => insets.y0,
            Self::Bottom => insets.y1,
            Self::Left => insets.x0,
            Self::Right => insets.x1,
        }
    }
}
