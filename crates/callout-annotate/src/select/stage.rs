//! A laid-out chart, indexed for finding targets.

use std::{
    cell::{OnceCell, RefCell},
    cmp::Ordering,
    collections::HashMap,
    rc::Rc,
};

use callout_base::{Job, JsonPath, Result};
use callout_layout::{Channel, Chart, Encoded, Item, Items, Mark, MarkKind, Side};
use callout_scene::{Fonts, GuidePart, Node, Role, Sector, SymbolShape, Symbols};
use kurbo::{Affine, Circle, Point, Rect};

use super::Quantity;
use crate::figure::{self, Figure};

/// A node that draws, with what the groups around it do to it.
#[derive(Clone, Copy)]
pub struct Leaf<'a> {
    pub node: &'a Node,
    pub transform: Affine,
    pub clip: Option<Rect>,
}

/// A leaf of an axis, a legend, a title or a backdrop.
pub struct GuideLeaf<'a> {
    pub leaf: Leaf<'a>,
    pub role: Role,
    pub part: Option<GuidePart>,
}

/// One drawn item of a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkItem {
    pub mark: usize,
    /// Its index in the chart's items of that mark.
    pub item: usize,
}

pub struct Stage<'a> {
    pub chart: &'a Chart,
    pub fonts: &'a Fonts,
    pub job: &'a Job,
    /// Each mark's leaves, in the order that `Item::leaf` counts.
    pub leaves: Vec<Vec<Leaf<'a>>>,
    pub guides: Vec<GuideLeaf<'a>>,
    /// What the axes would have to reach for the values that targets have missed.
    pub beyond_axes: std::cell::RefCell<Vec<callout_layout::Reach>>,
    items: Vec<Items<'a>>,
    /// For each mark whose items are not in the order of its rows, the item of each row.
    item_of_row: Vec<OnceCell<Vec<u32>>>,
    pub(super) rankings: RefCell<Rankings>,
}

/// The values of each mark that has been ranked, from the greatest down.
type Rankings = HashMap<(usize, Quantity), Rc<[f64]>>;

impl<'a> Stage<'a> {
    pub fn new(chart: &'a Chart, fonts: &'a Fonts, job: &'a Job) -> Self {
        let mut leaves = vec![Vec::new(); chart.marks.len()];
        let mut guides = Vec::new();
        chart.scene.root.walk(|visit| {
            if matches!(visit.node, Node::Group(_)) {
                return;
            }
            let leaf = Leaf { node: visit.node, transform: visit.transform, clip: visit.clip };
            let roles = || visit.ancestors.iter().rev().map(|group| group.role);
            let part =
                roles().filter_map(|role| if let Role::Part(part) = role { Some(part) } else { None }).next_back();
            match roles().find(|role| !matches!(role, Role::None | Role::Part(_))).unwrap_or_default() {
                Role::Mark(mark) => leaves[mark].push(leaf),
                role => guides.push(GuideLeaf { leaf, role, part }),
            }
        });
        let item_of_row = chart.marks.iter().map(|_| OnceCell::new()).collect();
        let items = (0..chart.marks.len()).map(|mark| chart.items(mark)).collect();
        Self {
            chart,
            beyond_axes: Default::default(),
            fonts,
            job,
            leaves,
            guides,
            items,
            item_of_row,
            rankings: RefCell::default(),
        }
    }

    pub fn image(&self) -> Rect {
        Rect::new(0.0, 0.0, self.chart.scene.width, self.chart.scene.height)
    }

    pub fn plot(&self, view: usize) -> Rect {
        self.chart.views.get(view).map_or(self.image(), |view| view.plot)
    }

    pub fn mark(&self, of: MarkItem) -> &'a Mark {
        &self.chart.marks[of.mark]
    }

    /// The item that draws a row of a mark's data.
    pub fn item_of_row(&self, mark: usize, row: usize) -> Option<MarkItem> {
        let items = self.items[mark];
        let invert = || {
            let mut inverse = vec![u32::MAX; self.chart.marks[mark].data.len()];
            (0..items.len()).rev().for_each(|item| inverse[items.row(item)] = item as u32);
            inverse
        };
        let is_in_order = row < items.len() && items.row(row) == row;
        let item = if is_in_order { row } else { *self.item_of_row[mark].get_or_init(invert).get(row)? as usize };
        (item < items.len() && items.get(item).anchor.is_finite()).then_some(MarkItem { mark, item })
    }

    /// The sector of a slice.
    pub fn sector(&self, of: MarkItem) -> Option<Sector> {
        self.items[of.mark].sector(of.item)
    }

    /// Whether one item comes before another in reading order. Layers take turns along the dimension.
    pub fn compare(&self, a: MarkItem, b: MarkItem) -> Ordering {
        let [row_a, row_b] = [a, b].map(|of| self.row(of));
        let place =
            |of: MarkItem, row: usize| self.mark(of).reading_order().keys.first().map_or(0.0, |key| key.ranks[row]);
        let by_view = self.mark(a).view.cmp(&self.mark(b).view);
        let by_place = || place(a, row_a).total_cmp(&place(b, row_b));
        let by_layer = a.mark.cmp(&b.mark);
        by_view.then_with(by_place).then(by_layer).then_with(|| self.mark(a).reading_order().compare(row_a, row_b))
    }

    /// How much an item weighs in a trend. A cell of a binned scatterplot stands for all the points in it.
    pub fn weight(&self, of: MarkItem) -> f64 {
        let is_binned = |channel| self.mark(of).channel(channel).is_some_and(|it| it.chain.bins().is_some());
        if is_binned(Channel::X) && is_binned(Channel::Y) { self.source_rows(of).len() as f64 } else { 1.0 }
    }

    /// `point`, moved along the axis of `encoded` to `value`.
    pub fn moved_to(&self, view: usize, point: Point, encoded: &Encoded, value: f64) -> Option<Point> {
        let pixel = encoded.scale()?.position(&value.into());
        let plot = self.plot(view);
        let moved = match encoded.channel.primary() {
            Channel::X => Point::new(plot.x0 + pixel, point.y),
            Channel::Y => Point::new(point.x, plot.y0 + pixel),
            _ => return None,
        };
        moved.is_finite().then_some(moved)
    }

    pub fn item(&self, of: MarkItem) -> Item {
        self.items[of.mark].get(of.item)
    }

    /// An item's row in its mark's data.
    pub fn row(&self, of: MarkItem) -> usize {
        self.items[of.mark].row(of.item)
    }

    pub fn all_items(&self, mark: usize) -> Items<'a> {
        self.items[mark]
    }

    /// Each item of a mark that is drawn.
    pub fn items(&self, mark: usize) -> impl Iterator<Item = (MarkItem, Item)> {
        let items = self.items[mark];
        (0..items.len())
            .map(move |item| (MarkItem { mark, item }, items.get(item)))
            .filter(|(_, i)| i.anchor.is_finite())
    }

    /// The marks under the view at `path`, by view. Within a view, those that best stand for the data come first.
    pub fn scope(&self, path: &JsonPath) -> Scope {
        let mut marks: Vec<usize> =
            (0..self.chart.marks.len()).filter(|mark| self.chart.marks[*mark].path.starts_with(path)).collect();
        marks.sort_by_key(|mark| (self.chart.marks[*mark].view, self.chart.marks[*mark].prominence));
        let view = |mark: &usize| self.chart.marks[*mark].view;
        let cells = marks.chunk_by(|a, b| view(a) == view(b));
        Scope {
            path: path.clone(),
            cells: cells.map(|marks| Cell { view: view(&marks[0]), marks: marks.to_vec() }).collect(),
        }
    }

    /// Whether cells of many colors fill a view, as in a heatmap.
    pub fn is_tiled(&self, view: usize) -> bool {
        let mut marks = self.chart.marks.iter().filter(|mark| mark.view == view);
        marks.any(|mark| mark.kind == MarkKind::Rect && mark.measure.is_some_and(|measure| measure.is_color()))
    }

    /// Whether a mark's items are the vertices of lines or areas.
    pub fn is_path(&self, mark: usize) -> bool {
        self.chart.marks[mark].kind.is_path()
    }

    /// The side of a plot on which its x or y axis stands, or would.
    pub fn axis_side(&self, view: usize, on_x: bool) -> Side {
        let drawn = self.chart.axes.iter().find(|axis| axis.view == view && axis.side.is_horizontal() == on_x);
        drawn.map_or(if on_x { Side::Bottom } else { Side::Left }, |axis| axis.side)
    }

    pub fn leaf(&self, mark: usize, item: &Item) -> Option<Leaf<'a>> {
        self.leaves[mark].get(item.leaf).copied()
    }

    /// The real shape of an item.
    pub fn figure(&self, mark: usize, item: &Item) -> Figure {
        let kind = self.chart.marks[mark].kind;
        if self.is_path(mark) {
            return Figure::Point(item.anchor);
        }
        let Some(leaf) = self.leaf(mark, item).filter(|_| kind != MarkKind::Custom) else {
            return Figure::Rect(item.bounds);
        };
        match leaf.node {
            Node::Symbols(symbols) if *symbols.shape.get(item.index) != SymbolShape::Square => {
                let reach = shape_reach(symbols.shape.get(item.index));
                let radius = f64::from(symbol_radius(symbols, item.index, reach));
                Figure::Disc(Circle::new(leaf.transform * symbols.center(item.index), radius))
            }
            Node::Symbols(symbols) => Figure::Rect(leaf.transform.transform_rect_bbox(symbols.rect(item.index))),
            Node::Rects(rects) => {
                let rect = leaf.transform.transform_rect_bbox(rects.rect(item.index));
                Figure::Rect(leaf.clip.map_or(rect, |clip| rect.intersect(clip)))
            }
            Node::Shape(_) if kind == MarkKind::Geoshape => self.figure_on_map(mark, item),
            Node::Shape(shape) if kind == MarkKind::Arc => {
                Figure::Outline(figure::flatten(&(leaf.transform * &shape.path)))
            }
            _ => Figure::Rect(item.bounds),
        }
    }

    pub fn leaf_bounds(&self, leaf: &Leaf) -> Option<Rect> {
        leaf.node.bounds(self.fonts).map(|bounds| leaf.transform.transform_rect_bbox(bounds))
    }

    /// The box around the guide leaves that `wanted` picks.
    pub fn guide_bounds(&self, wanted: impl Fn(&GuideLeaf) -> bool) -> Option<Rect> {
        callout_scene::union(self.guides.iter().filter(|g| wanted(g)).filter_map(|guide| self.leaf_bounds(&guide.leaf)))
    }

    pub fn checkpoint(&self) -> Result<()> {
        self.job.checkpoint()
    }
}

/// How far a shape reaches from its center, for each unit of the square root of its size.
pub fn shape_reach(shape: &SymbolShape) -> f32 {
    if *shape == SymbolShape::Circle {
        return 0.5;
    }
    let reach = figure::flatten(&shape.path(1e4)).into_iter().map(|point| figure::length(point - Point::ZERO));
    (reach.fold(0.0, f64::max) / 100.0) as f32
}

/// The radius of the disc that holds a symbol and its stroke.
pub fn symbol_radius(symbols: &Symbols, index: usize, reach: f32) -> f32 {
    let stroke = if symbols.styles.stroke.get(index).is_some() { *symbols.styles.stroke_width.get(index) } else { 0.0 };
    symbols.size.get(index).max(0.0).sqrt() * reach + stroke / 2.0
}

/// The marks that an annotation can see.
pub struct Scope {
    /// The view that has the annotation.
    pub path: JsonPath,
    pub cells: Vec<Cell>,
}

/// One view's marks.
pub struct Cell {
    pub view: usize,
    pub marks: Vec<usize>,
}

impl Scope {
    pub fn first_view(&self) -> usize {
        self.cells.first().map_or(0, |cell| cell.view)
    }

    pub fn marks_in(&self, view: usize) -> &[usize] {
        self.cells.binary_search_by_key(&view, |cell| cell.view).map_or(&[], |found| &self.cells[found].marks)
    }
}
