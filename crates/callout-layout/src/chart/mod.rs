//! A laid-out chart: its scene, and what each part of the scene stands for.

mod guide;
mod item;
mod mark;

use std::sync::Arc;

use callout_base::Color;
use callout_data::{Env, Value};
use callout_scene::{Rect, Scene, kurbo::Insets};

pub use guide::{Axis, Legend, LegendEntry, Side, Tick};
pub(crate) use item::{Geometry, Series, first_visible, main_color};
pub use item::{Item, Items};
pub use mark::{Encoded, Mark, MarkKind};

/// A scene with the meaning of its parts. The indices in the scene's [`Role`](callout_scene::Role)s point into these lists.
#[derive(Clone)]
#[non_exhaustive]
pub struct Chart {
    /// The picture.
    pub scene: Scene,
    /// The plots.
    pub views: Vec<View>,
    /// The marks, in the order of the spec.
    pub marks: Vec<Mark>,
    /// The axes.
    pub axes: Vec<Axis>,
    /// The legends.
    pub legends: Vec<Legend>,
    /// The caller's environment with the spec's parameters.
    pub env: Env,
    /// The font family of the chart's text.
    pub font_family: Arc<str>,
    /// The color of the chart's titles.
    pub text_color: Color,
    /// The empty margin of the image.
    pub padding: Insets,
    /// Whether the caller or `autosize` fixed the image's width, so that it must not grow.
    pub fixed_width: bool,
    /// Whether the image's height is fixed.
    pub fixed_height: bool,
}

/// One plot: a single view, a set of layers, or a facet's cell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct View {
    /// The plot area, in pixels of the whole image.
    pub plot: Rect,
    /// The field values that this cell of a facet stands for.
    pub facet: Vec<(String, Value)>,
}
