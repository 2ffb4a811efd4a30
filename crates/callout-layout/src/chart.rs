//! A laid-out chart: its scene, and what each part of the scene stands for.

use std::sync::Arc;

use callout_base::{Color, JsonPath};
use callout_data::{Env, Field, Table, Value};
use callout_encode::{FieldType, Scale};
use callout_scene::{Group, Node, Paint, Point, Rect, Role, Scene, Style, Vec2, kurbo::Insets};

use crate::{data::Lineage, format::Formatter};

/// A scene with the meaning of its parts. The indices in the scene's [`Role`]s point into these lists.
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

impl Chart {
    /// The drawn items of the mark with this index.
    pub fn items(&self, mark: usize) -> Items<'_> {
        let record = &self.marks[mark];
        let node = match record.geometry {
            Geometry::Listed(_) => None,
            _ => find_group(&self.scene.root, Role::Mark(mark)).and_then(|group| group.children.first()),
        };
        Items { mark: record, node, origin: self.views[record.view].plot.origin().to_vec2() }
    }
}

fn find_group(group: &Group, role: Role) -> Option<&Group> {
    match group.role {
        found if found == role => Some(group),
        Role::None | Role::View(_) => group.children.iter().find_map(|child| match child {
            Node::Group(inner) => find_group(inner, role),
            _ => None,
        }),
        _ => None,
    }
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

macro_rules! mark_kinds {
    ($($variant:ident $name:literal),*) => {
        /// A kind of mark, after composite marks are taken apart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum MarkKind {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            /// A [`CustomMark`](crate::CustomMark).
            Custom,
        }

        impl MarkKind {
            pub(crate) const BUILT_IN: &[Self] = &[$(Self::$variant),*];

            /// The name in a spec.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Custom => "custom",
                }
            }
        }
    };
}
mark_kinds!(Arc "arc", Area "area", Bar "bar", Circle "circle", Image "image", Line "line", Point "point", Rect "rect",
    Rule "rule", Square "square", Text "text", Tick "tick", Trail "trail");

impl MarkKind {
    /// Whether one shape joins many rows: a line, an area or a trail.
    pub fn is_path(self) -> bool {
        matches!(self, Self::Area | Self::Line | Self::Trail)
    }

    /// Whether each row is a symbol: a point, a circle or a square.
    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Point | Self::Circle | Self::Square)
    }

    /// Whether items fill a band, where others stand on a point.
    pub(crate) fn fills_band(self) -> bool {
        matches!(self, Self::Arc | Self::Bar | Self::Image | Self::Rect | Self::Tick)
    }
}

/// One unit spec in one cell of a facet or repeat. A composite mark gives one for each part.
#[derive(Clone)]
#[non_exhaustive]
pub struct Mark {
    /// The unit spec.
    pub path: JsonPath,
    /// The index of its plot.
    pub view: usize,
    /// What it draws.
    pub kind: MarkKind,
    /// The part of a composite mark, such as `box` or `outliers`, or `overlay`.
    pub part: Option<&'static str>,
    /// Whether values run along x.
    pub horizontal: bool,
    /// A row for each datum, after the encoding's bins, time units, aggregates and stacks.
    pub data: Table,
    /// The rows after the spec's transforms, of all facet cells.
    pub source: Table,
    /// The channels that have a field.
    pub channels: Vec<Encoded>,
    /// Whether this is a text mark with `"placement": "auto"`.
    pub auto_placement: bool,
    pub(crate) lineage: Arc<Lineage>,
    pub(crate) geometry: Geometry,
}

impl Mark {
    /// The rows of `source` that feed one row of `data`.
    pub fn source_rows(&self, datum: usize) -> Vec<u32> {
        self.lineage.source_rows(datum)
    }

    /// For each row of `source`, the row of `data` that it feeds.
    pub fn datum_of_source_rows(&self) -> Vec<Option<u32>> {
        self.lineage.datum_of_source_rows(self.source.len())
    }

    /// The channel called `name`, if it has a field.
    pub fn channel(&self, name: &str) -> Option<&Encoded> {
        self.channels.iter().find(|encoded| encoded.channel == name)
    }
}

/// A field on a channel.
#[derive(Clone)]
#[non_exhaustive]
pub struct Encoded {
    /// The channel's name.
    pub channel: String,
    /// The field as the spec names it; none for a count.
    pub field: Option<Field>,
    /// Its values in the mark's `data`, before stacking.
    pub column: Field,
    /// The ends of its bins, if it is binned.
    pub column_end: Option<Field>,
    /// Its type.
    pub field_type: FieldType,
    /// Whether it is aggregated.
    pub aggregated: bool,
    /// What its axis or legend is called.
    pub title: String,
    /// Its scale. Positions are pixels from the plot's top left.
    pub scale: Option<Arc<Scale>>,
    pub(crate) formatter: Formatter,
}

impl Encoded {
    /// `value` in the chart's own format for this field.
    pub fn format(&self, value: &Value) -> String {
        self.formatter.format(value)
    }
}

/// Where a mark's items are, relative to its plot.
#[derive(Clone)]
pub(crate) enum Geometry {
    /// In the columns of the mark's one node, an item for each row.
    Symbols,
    /// The same, with the point at which each shows its value.
    Rects(Vec<[f32; 2]>),
    /// The vertices of each series.
    Paths(Vec<Series>),
    Listed(Vec<Item>),
}

#[derive(Clone)]
pub(crate) struct Series {
    /// How many items the earlier series have.
    pub first_item: usize,
    pub rows: Vec<u32>,
    pub points: Vec<Point>,
    /// The other edge of an area.
    pub base: Vec<Point>,
    pub color: Color,
}

/// One bar, point, slice, text, or vertex of a line or an area.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Item {
    /// Its row in the mark's `data`.
    pub row: usize,
    /// Where it shows its value: a center, a bar's end, a vertex. NaN if it is not drawn.
    pub anchor: Point,
    /// The box around it.
    pub bounds: Rect,
    /// Its fill, or else its stroke.
    pub color: Color,
    /// Which node under the mark's group draws it, counting all but groups.
    pub leaf: usize,
    /// Its place within that node.
    pub index: usize,
}

/// A mark's items, in pixels of the whole image. Each is worked out when it is asked for.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    mark: &'a Mark,
    node: Option<&'a Node>,
    origin: Vec2,
}

impl Items<'_> {
    /// How many there are.
    pub fn len(&self) -> usize {
        match (&self.mark.geometry, self.node) {
            (Geometry::Listed(items), _) => items.len(),
            (Geometry::Paths(series), _) => series.last().map_or(0, |last| last.first_item + last.rows.len()),
            (_, Some(Node::Symbols(symbols))) => symbols.len(),
            (_, Some(Node::Rects(rects))) => rects.len(),
            _ => 0,
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`, which must be less than [`Items::len`].
    pub fn get(&self, index: usize) -> Item {
        let of_columns = |anchor, bounds, styles: &callout_scene::Styles| {
            let color = first_visible(styles.fill.get(index).iter().chain(styles.stroke.get(index)));
            Item { row: index, anchor, bounds, color, leaf: 0, index }
        };
        let local = match (&self.mark.geometry, self.node) {
            (Geometry::Listed(items), _) => items[index],
            (Geometry::Paths(all), _) => {
                let leaf = all.partition_point(|series| series.first_item <= index) - 1;
                let (series, index) = (&all[leaf], index - all[leaf].first_item);
                let anchor = series.points[index];
                let bounds = Rect::from_points(anchor, series.base.get(index).copied().unwrap_or(anchor));
                Item { row: series.rows[index] as usize, anchor, bounds, color: series.color, leaf, index }
            }
            (Geometry::Rects(ends), Some(Node::Rects(rects))) => {
                let [x, y] = ends[index].map(f64::from);
                of_columns(Point::new(x, y), rects.rect(index), &rects.styles)
            }
            (_, Some(Node::Symbols(symbols))) => {
                of_columns(symbols.center(index), symbols.rect(index), &symbols.styles)
            }
            _ => panic!("item {index} is past the end of a mark with no items"),
        };
        Item { anchor: local.anchor + self.origin, bounds: local.bounds + self.origin, ..local }
    }

    /// Every item in turn.
    pub fn iter(&self) -> impl Iterator<Item = Item> + '_ {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// The color by which one would name something in this style: its fill, or else its stroke.
pub(crate) fn main_color(style: &Style) -> Color {
    first_visible(style.fill.iter().chain(style.stroke.as_ref().map(|stroke| &stroke.paint)))
}

/// The first of `paints` that is not transparent. A gradient counts as its last color.
pub(crate) fn first_visible<'a>(paints: impl IntoIterator<Item = &'a Paint>) -> Color {
    let color = |paint: &Paint| match paint {
        Paint::Color(color) => Some(*color),
        Paint::Gradient(gradient) => gradient.stops.last().map(|(_, color)| *color),
    };
    paints.into_iter().filter_map(color).find(|color| color.a > 0).unwrap_or(Color::TRANSPARENT)
}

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
    /// Whether something on this side runs from left to right.
    pub fn is_horizontal(self) -> bool {
        matches!(self, Self::Top | Self::Bottom)
    }

    /// 1 where coordinates grow away from the plot, and -1 where they shrink.
    pub(crate) fn outward(self) -> f64 {
        if matches!(self, Self::Bottom | Self::Right) { 1.0 } else { -1.0 }
    }

    pub(crate) fn opposite(self) -> Self {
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
    pub channel: &'static str,
    /// Where it stands.
    pub side: Side,
    /// What it shows.
    pub scale: Arc<Scale>,
    /// Its ticks, in the order of the domain.
    pub ticks: Vec<Tick>,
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
    /// The names of the channels that it explains.
    pub channels: Vec<String>,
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
