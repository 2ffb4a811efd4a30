//! What a custom mark is given.

use callout_base::Diagnostic;
use callout_data::Field;
use serde_json::Value;

use super::{Channel, Output, Text};
use crate::{Error, Result};

/// The rows, scales and room that a custom mark draws with.
pub struct MarkContext<'a>(pub(super) &'a callout_layout::MarkContext<'a>);

impl MarkContext<'_> {
    /// The plot's width.
    pub fn width(&self) -> f64 {
        self.0.size().width
    }

    /// The plot's height.
    pub fn height(&self) -> f64 {
        self.0.size().height
    }

    /// How many rows there are, after the encoding's bins and aggregates.
    pub fn row_count(&self) -> usize {
        self.0.data().len()
    }

    /// Each row's value on `channel`; `None` where the spec gives it none. A position is the middle of its band.
    pub fn values<T: Output>(&self, channel: &Channel<T>) -> Result<Vec<Option<T>>> {
        Ok(self.0.values(channel)?)
    }

    /// For each definition of a channel that takes several, each row's value.
    pub fn each<T: Output>(&self, channel: &Channel<T, true>) -> Result<Vec<Vec<Option<T>>>> {
        Ok(self.0.each(channel)?)
    }

    /// Each row's value of a field, before any scale, if the rows have that field.
    pub fn field(&self, name: &str) -> Option<Vec<Value>> {
        Some(self.0.data().column(Field::new(name))?.iter().map(|value| value.to_json()).collect())
    }

    /// What the scale of `channel` makes of any data value, such as the zero of a baseline. A band is given by its start.
    pub fn map<T: Output>(&self, channel: &Channel<T>, value: impl Into<Value>) -> Option<T> {
        T::from_visual(&self.0.scale(channel)?.map(&(&value.into()).into()))
    }

    /// The width of a category's band on `channel`, if it has bands.
    pub fn bandwidth(&self, channel: &Channel<f64>) -> Option<f64> {
        self.0.scale(channel).map(|scale| scale.bandwidth()).filter(|width| *width > 0.0)
    }

    /// The upright box around `text`, as `[x, y, width, height]`.
    pub fn measure(&self, text: &Text) -> [f64; 4] {
        let bounds = text.clone().into_scene(self.0).bounds(self.0.fonts());
        [bounds.x0, bounds.y0, bounds.width(), bounds.height()]
    }

    /// Adds a warning to the drawing.
    pub fn warn(&self, message: impl Into<String>) {
        self.0.fonts().job().warn(Diagnostic::spec(message));
    }

    /// An error for the mark to return, when the spec or its data cannot be drawn.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Diagnostic::spec(message).into()
    }

    /// Fails once the render is cancelled. Call it now and then in a long loop.
    pub fn checkpoint(&self) -> Result<()> {
        Ok(self.0.fonts().job().checkpoint()?)
    }
}
