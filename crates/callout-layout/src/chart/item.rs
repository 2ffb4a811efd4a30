//! Where each of a mark's items lies.

use callout_base::Color;
use callout_scene::{Group, Node, Paint, Point, Rect, Role, Sector, Style, Vec2};

use super::{Chart, Mark, Projected, Region};

/// Where a mark's items are, relative to its plot.
#[derive(Clone)]
pub(crate) enum Geometry {
    /// In the columns of the mark's one node, an item for each row.
    Symbols,
    /// The same, with the point at which each shows its value.
    Rects(Vec<[f32; 2]>),
    /// The vertices of each series.
    Paths(Vec<Vertices>),
    /// Each slice, with its sector.
    Slices(Vec<Item>, Vec<Sector>),
    Listed(Vec<Item>),
    /// The shapes of a geoshape mark.
    Regions(std::sync::Arc<[Projected]>),
}

impl Geometry {
    /// The row behind each node, which for a path is its first. None if one node has all the rows.
    pub fn rows_of_nodes(&self) -> Option<Vec<usize>> {
        match self {
            Self::Symbols | Self::Rects(_) => None,
            Self::Paths(all) => Some(all.iter().map(|series| series.rows[0] as usize).collect()),
            Self::Listed(items) | Self::Slices(items, _) => Some(items.iter().map(|item| item.row).collect()),
            Self::Regions(all) => Some(all.iter().map(Projected::row).collect()),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Vertices {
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
    /// Where it shows its value: a center, a bar's end, a vertex, a region's visual middle. NaN if it is not drawn.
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

impl<'a> Items<'a> {
    /// How many there are.
    pub fn len(&self) -> usize {
        match (&self.mark.geometry, self.node) {
            (Geometry::Listed(items) | Geometry::Slices(items, _), _) => items.len(),
            (Geometry::Regions(regions), _) => regions.len(),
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
            (Geometry::Listed(items) | Geometry::Slices(items, _), _) => items[index],
            (Geometry::Regions(regions), _) => regions[index].item(index),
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

    /// The row of the item at `index`, without the work of finding its place.
    pub fn row(&self, index: usize) -> usize {
        match &self.mark.geometry {
            Geometry::Symbols | Geometry::Rects(_) => index,
            _ => self.get(index).row,
        }
    }

    /// The sector of the item at `index`, if it is a slice.
    pub fn sector(&self, index: usize) -> Option<Sector> {
        let Geometry::Slices(_, sectors) = &self.mark.geometry else { return None };
        Some(Sector { center: sectors[index].center + self.origin, ..sectors[index] })
    }

    /// What shows of the item at `index`, if it is a geoshape.
    pub fn region(&self, index: usize) -> Option<Region<'a>> {
        let Geometry::Regions(regions) = &self.mark.geometry else { return None };
        Some(Region { region: &regions[index], origin: self.origin })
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

impl Chart {
    /// The drawn items of the mark with this index.
    pub fn items(&self, mark: usize) -> Items<'_> {
        let record = &self.marks[mark];
        let node = match record.geometry {
            Geometry::Listed(_) | Geometry::Slices(..) | Geometry::Regions(_) => None,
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
