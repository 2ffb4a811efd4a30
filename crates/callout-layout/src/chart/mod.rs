//! A laid-out chart: its scene, and what each part of the scene stands for.

mod dates;
mod encoded;
mod guide;
mod item;
mod kind;
mod map;
mod mark;
mod order;
mod series;
mod stack;
mod summary;

use std::sync::Arc;

use callout_base::Color;
use callout_data::{Env, Value};
use callout_scene::{Rect, Scene, kurbo::Insets};

pub use dates::DateStyle;
pub use encoded::Encoded;
pub use guide::{Axis, Legend, LegendEntry, Side, Tick};
pub(crate) use item::{Geometry, Vertices, first_visible, main_color};
pub use item::{Item, Items};
pub use kind::MarkKind;
pub(crate) use map::Projected;
pub use map::{Region, Terrain};
pub use mark::{LayerPlace, Mark, Prominence, RangeEnds};
pub(crate) use order::Joined;
pub use order::{OrderKey, ReadingOrder, ranks};
pub use series::Series;
pub use stack::Stack;
pub(crate) use stack::Stacked;
pub(crate) use summary::{KnownStatistics, Summarized};
pub use summary::{MarkPart, MarkRow, Statistic};

use crate::Room;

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
    /// The room that it was asked to leave.
    pub room: Room,
    /// Whether it can leave any. With `"autosize": "none"`, the author has set the plot's place by hand.
    pub takes_room: bool,
}

/// One plot: a single view, a set of layers, or a facet's cell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct View {
    /// The plot area, in pixels of the whole image.
    pub plot: Rect,
    /// The field values that this cell of a facet stands for.
    pub facet: Vec<(String, Value)>,
    /// Whether its width, and its height, is only the default step of its categories or of a strip.
    pub is_unsized: [bool; 2],
    /// That of its first layer to have one.
    pub(crate) projection: Option<Arc<callout_geo::Projection>>,
}
