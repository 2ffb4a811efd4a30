//! Marks that a library user adds.

use callout_base::Result;
use callout_data::Table;
use callout_encode::{Channel, Declaration, Output, Scale};
use callout_scene::{Font, Fonts, Node, Size};

use crate::mark::Canvas;

/// A mark that a spec can name like a built-in one. Its channels get scales, axes and legends, it can be layered
/// and faceted, and annotations can point at its items.
pub trait CustomMark: Send + Sync {
    /// What `"mark"` calls it.
    fn name(&self) -> &str;

    /// Its channels. One with the name of a Vega-Lite channel has that channel's defaults.
    fn channels(&self) -> Vec<Declaration>;

    /// Whether each category on x or y gets a band, as for bars, rather than a point.
    fn fills_bands(&self) -> bool {
        false
    }

    /// Draws the rows of one plot, in pixels from its top left.
    fn draw(&self, context: &MarkContext) -> Result<Vec<CustomItem>>;
}

/// What a custom mark draws for one row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CustomItem {
    /// The row's index.
    pub row: usize,
    /// Its shapes and text.
    pub nodes: Vec<Node>,
}

impl CustomItem {
    /// The item that `nodes` make up.
    pub fn new(row: usize, nodes: Vec<Node>) -> Self {
        Self { row, nodes }
    }
}

/// The rows, scales and room that a custom mark draws with.
pub struct MarkContext<'a>(pub(crate) &'a Canvas<'a>);

impl MarkContext<'_> {
    /// The size of the plot.
    pub fn size(&self) -> Size {
        self.0.size
    }

    /// Measures text. Its job takes warnings, and says whether the render was cancelled.
    pub fn fonts(&self) -> &Fonts {
        self.0.fonts
    }

    /// The chart's font at `size`.
    pub fn font(&self, size: f64) -> Font {
        let plain = Font::sans(size);
        Font { family: crate::spec::fixed(&self.0.unit.props.font).unwrap_or(plain.family), ..plain }
    }

    /// The rows, after the encoding's bins and aggregates.
    pub fn data(&self) -> &Table {
        self.0.table
    }

    /// Each row's value on `channel`; `None` where the spec gives it none. A position is the middle of its band.
    pub fn values<T: Output>(&self, channel: &Channel<T>) -> Result<Vec<Option<T>>> {
        let none = || vec![None; self.0.table.len()];
        Ok(self.all(channel.name())?.pop().unwrap_or_else(none))
    }

    /// For each definition of a channel that takes several, each row's value.
    pub fn each<T: Output>(&self, channel: &Channel<T, true>) -> Result<Vec<Vec<Option<T>>>> {
        self.all(channel.name())
    }

    /// The scale of `channel`, if it has one.
    pub fn scale<T, const MULTIPLE: bool>(&self, channel: &Channel<T, MULTIPLE>) -> Option<&Scale> {
        let encoding = self.0.unit.channels.iter().find(|encoding| encoding.channel.name() == channel.name())?;
        self.0.scale(encoding.channel)
    }

    fn all<T: Output>(&self, name: &str) -> Result<Vec<Vec<Option<T>>>> {
        let encodings = self.0.unit.channels.iter().filter(|encoding| encoding.channel.name() == name);
        let rows = 0..self.0.table.len();
        encodings
            .map(|encoding| {
                self.0
                    .visuals(encoding)
                    .map(|visuals| rows.clone().map(|row| T::from_visual(visuals.get(row))).collect())
            })
            .collect()
    }
}
