//! Custom marks: declare channels, and draw the values that callout encodes for them.
//!
//! Implement [`CustomMark`], and give it to [`Renderer::with_mark`](crate::Renderer::with_mark).

mod context;
mod item;

pub use callout_base::Color;
pub use callout_encode::{Channel, Declaration, Output, OutputKind, Visual};
pub use context::MarkContext;
pub use item::{CustomItem, Shape, Text};

use crate::{Error, Result};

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

/// A user's mark as the layout sees it. The two traits are apart so that the scene's types stay free to change.
pub(crate) struct InLayout<M>(pub M);

impl<M: CustomMark> callout_layout::CustomMark for InLayout<M> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn channels(&self) -> Vec<Declaration> {
        self.0.channels()
    }

    fn fills_bands(&self) -> bool {
        self.0.fills_bands()
    }

    fn draw(&self, context: &callout_layout::MarkContext) -> callout_base::Result<Vec<callout_layout::CustomItem>> {
        let items = self.0.draw(&MarkContext(context)).map_err(Error::into_diagnostic)?;
        Ok(items.into_iter().map(|item| item.into_scene(context)).collect())
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/custom-marks.md")]
struct Manual;
