//! A laid-out chart, indexed for finding targets.

use std::cell::OnceCell;

use callout_base::{Job, JsonPath, Result};
use callout_layout::{Chart, Item, Items, MarkKind, Side};
use callout_scene::{Fonts, GuidePart, Node, Role, SymbolShape, Symbols};
use kurbo::{Affine, Circle, Point, Rect};

use crate::{
    datum::MarkData,
    figure::{self, Figure},
};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    data: Vec<OnceCell<MarkData>>,
    items: Vec<Items<'a>>,
}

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
        let data = chart.marks.iter().map(|_| OnceCell::new()).collect();
        let items = (0..chart.marks.len()).map(|mark| chart.items(mark)).collect();
        Self { chart, fonts, job, leaves, guides, data, items }
    }

    pub fn image(&self) -> Rect {
        Rect::new(0.0, 0.0, self.chart.scene.width, self.chart.scene.height)
    }

    pub fn plot(&self, view: usize) -> Rect {
        self.chart.views.get(view).map_or(self.image(), |view| view.plot)
    }

    pub fn data(&self, mark: usize) -> &MarkData {
        self.data[mark].get_or_init(|| MarkData::new(self.chart, mark))
    }

    pub fn item(&self, of: MarkItem) -> Item {
        self.items[of.mark].get(of.item)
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
        marks.sort_by_key(|mark| (self.chart.marks[*mark].view, self.rank(*mark)));
        let view = |mark: &usize| self.chart.marks[*mark].view;
        let cells = marks.chunk_by(|a, b| view(a) == view(b));
        Scope { cells: cells.map(|marks| Cell { view: view(&marks[0]), marks: marks.to_vec() }).collect() }
    }

    fn rank(&self, mark: usize) -> u8 {
        let has = |name: &&str| self.chart.marks[mark].channel(name).is_some();
        match (self.chart.marks[mark].kind, self.chart.marks[mark].part) {
            _ if self.is_unseen(mark) => 6,
            (MarkKind::Text, _) => 5,
            (MarkKind::Rule, _) | (_, Some("median" | "ticks" | "borders" | "band")) => 4,
            // A rect that spans the plot is a shaded period.
            (MarkKind::Rect, _) if !["x", "y"].iter().all(has) => 4,
            // A band between two bounds goes with the line that runs through it.
            (MarkKind::Area, _) if ["x2", "y2"].iter().any(has) => 3,
            (MarkKind::Line | MarkKind::Trail, _) => 2,
            (MarkKind::Area, _) => 1,
            _ => 0,
        }
    }

    /// Whether a mark only dresses others, as value labels and whiskers do. It is a target when nothing else is.
    pub fn is_accessory(&self, mark: usize) -> bool {
        self.rank(mark) >= 4
    }

    /// Whether a mark is wholly transparent, as the layers that only catch the pointer are.
    fn is_unseen(&self, mark: usize) -> bool {
        self.leaves[mark].iter().all(|leaf| match leaf.node {
            Node::Symbols(symbols) => symbols.styles.opacity.values().iter().all(|opacity| *opacity <= 0.0),
            Node::Rects(rects) => rects.styles.opacity.values().iter().all(|opacity| *opacity <= 0.0),
            Node::Shape(shape) => shape.style.opacity <= 0.0,
            _ => false,
        })
    }

    /// Whether a mark's items are the vertices of lines or areas.
    pub fn is_path(&self, mark: usize) -> bool {
        self.chart.marks[mark].kind.is_path()
    }

    /// Whether a mark is a line, or the points on one, that runs by its `order` and not along an axis.
    pub fn follows_order(&self, mark: usize) -> bool {
        let own = &self.chart.marks[mark];
        let mut parts = self.chart.marks.iter().filter(|other| other.view == own.view && other.path == own.path);
        own.channel("order").is_some() && parts.any(|part| matches!(part.kind, MarkKind::Line | MarkKind::Trail))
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
