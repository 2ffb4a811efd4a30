//! Recolors targets, or mutes the other marks.

use std::collections::{BTreeMap, HashSet};

use callout_base::Color;
use callout_layout::{MarkKind, MarkPart, MarkRow, Prominence};
use callout_scene::{Attr, Group, Node, Paint, Role, Shape, Style, Styles};
use kurbo::{BezPath, PathSeg, Point, Rect, Shape as _};

use super::{Context, Instance, Theme, circle, filled};
use crate::{
    grammar::{Highlight, Ink, Mute},
    select::{MarkItem, Place, Spot, Stage, same_datum},
};

/// The share of their opacity that muted marks keep.
const MUTED: f32 = 0.25;

/// What all highlights together do to the marks.
#[derive(Default)]
pub struct Emphasis {
    muted: BTreeMap<usize, f32>,
    /// For each mark and leaf, the picked items and their new colors.
    picked: BTreeMap<(usize, usize), BTreeMap<usize, Option<Color>>>,
    /// For each leaf of a line or area with picked items: its vertices, and whether it runs down the chart.
    vertices: BTreeMap<(usize, usize), (Vec<Point>, bool)>,
}

impl Emphasis {
    /// Whether the targets are marks or take some in. If not, nothing changes.
    pub fn add(
        &mut self,
        stage: &Stage,
        theme: &Theme,
        context: Context,
        instances: &[Instance],
        spec: &Highlight,
    ) -> bool {
        let color = spec.color.and_then(|ink| if let Ink::Color(color) = ink { Some(color) } else { None });
        let mute = match spec.mute {
            Some(Mute::Opacity(opacity)) => Some(opacity.0 as f32),
            Some(Mute::Switch(on)) => on.then_some(MUTED),
            None => color.is_none().then_some(MUTED),
        };
        let color = color.or(mute.is_none().then(|| theme.accent()));
        let spots = || instances.iter().flat_map(|instance| &instance.group.spots);
        let picks = spots().filter(|spot| spot.is_of_marks()).flat_map(|spot| spot.datum.picks());
        let targets: Vec<MarkItem> = picks.map(|pick| pick.item).collect();
        let regions: Vec<&Spot> = spots().filter(|spot| !spot.is_of_marks()).collect();
        let mut others = fillers_beside(stage, &targets);
        for cell in &context.scope.cells {
            others.extend(companions(stage, &cell.marks, &targets));
            let is_data = |mark: &&usize| stage.chart.marks[**mark].prominence != Prominence::Backdrop;
            let items =
                cell.marks.iter().filter(|_| !regions.is_empty()).filter(is_data).flat_map(|mark| stage.items(*mark));
            let within = items.filter(|(of, item)| regions.iter().any(|spot| spot.covers(stage, *of, item.anchor)));
            others.extend(within.map(|(of, _)| of));
        }
        let has_marks = !targets.is_empty() || !others.is_empty();
        targets.into_iter().for_each(|of| self.pick(stage, of, color));
        for of in others {
            self.pick(stage, of, color.filter(|_| stage.mark(of).kind != MarkKind::Text));
        }
        if let Some(opacity) = mute.filter(|_| has_marks) {
            // The map under the targets stays as it is.
            let has_targets = |mark: usize| self.picked.range((mark, 0)..(mark + 1, 0)).next().is_some();
            let is_ground =
                |mark: usize| stage.chart.marks[mark].terrain.is_some() && stage.chart.marks[mark].is_accessory();
            let marks = context.scope.cells.iter().flat_map(|cell| &cell.marks);
            let muted: Vec<_> = marks.filter(|mark| has_targets(**mark) || !is_ground(**mark)).collect();
            self.muted.extend(muted.into_iter().map(|mark| (*mark, opacity)));
        }
        has_marks
    }

    fn pick(&mut self, stage: &Stage, of: MarkItem, color: Option<Color>) {
        // In the color of its box, a median would vanish.
        let color = color.filter(|_| stage.mark(of).part != Some(MarkPart::Median));
        let item = stage.item(of);
        let known = self.picked.entry((of.mark, item.leaf)).or_default().entry(item.index).or_default();
        *known = color.or(*known);
        if let Some(leaf) = stage.leaf(of.mark, &item).filter(|_| stage.is_path(of.mark)) {
            self.vertices.entry((of.mark, item.leaf)).or_insert_with(|| {
                let (items, to_local) = (stage.all_items(of.mark), leaf.transform.inverse());
                let series = (of.item - item.index..items.len())
                    .map(|i| items.get(i))
                    .take_while(|other| other.leaf == item.leaf);
                (series.map(|vertex| to_local * vertex.anchor).collect(), stage.chart.marks[of.mark].horizontal)
            });
        }
    }

    /// The color that an item has been given.
    pub fn color_of(&self, stage: &Stage, of: MarkItem) -> Option<Color> {
        let item = stage.item(of);
        *self.picked.get(&(of.mark, item.leaf))?.get(&item.index)?
    }

    /// The share of its opacity that an item keeps.
    pub fn opacity_of(&self, stage: &Stage, of: MarkItem) -> f32 {
        let item = stage.item(of);
        let picked = self.picked.get(&(of.mark, item.leaf)).is_some_and(|picked| picked.contains_key(&item.index));
        self.muted.get(&of.mark).copied().filter(|_| !picked).unwrap_or(1.0)
    }

    /// Whether an item stands out from the others of its mark, which are muted.
    pub fn singles_out(&self, stage: &Stage, of: MarkItem) -> bool {
        self.muted.contains_key(&of.mark) && self.opacity_of(stage, of) == 1.0
    }

    /// Changes one leaf of a mark.
    pub fn apply(&self, mark: usize, leaf: usize, node: &mut Node) {
        let none = BTreeMap::new();
        let (picked, fade) =
            (self.picked.get(&(mark, leaf)).unwrap_or(&none), self.muted.get(&mark).copied().unwrap_or(1.0));
        if picked.is_empty() && fade == 1.0 {
            return;
        }
        let (opacity, color) =
            if picked.is_empty() { (fade, None) } else { (1.0, picked.values().find_map(|color| *color)) };
        let partly = |(points, _): &&(Vec<Point>, bool)| {
            picked.values().any(|own| *own != color)
                || picked.len() < points.iter().filter(|point| point.is_finite()).count()
        };
        match node {
            Node::Symbols(symbols) => {
                let count = symbols.len();
                restyle(&mut symbols.styles, count, picked, fade);
            }
            Node::Rects(rects) => {
                let count = rects.len();
                restyle(&mut rects.styles, count, picked, fade);
            }
            Node::Shape(shape) => match self.vertices.get(&(mark, leaf)).filter(partly) {
                Some((points, down)) => *node = in_parts(shape, points, *down, picked, fade),
                None => repaint(&mut shape.style, opacity, color),
            },
            Node::Text(text) => repaint(&mut text.style, opacity, color),
            Node::Image(image) => image.opacity *= opacity,
            Node::Group(_) => {}
        }
    }
}

/// The items of a view's other layers that go with the targets: those in the same place, the labels and error bars of
/// the same rows, and the other parts of a box.
fn companions(stage: &Stage, marks: &[usize], targets: &[MarkItem]) -> Vec<MarkItem> {
    let here = || targets.iter().copied().filter(|of| marks.len() > 1 && marks.contains(&of.mark));
    let mut companions = Vec::new();
    for of in here().filter(|of| stage.mark(*of).is_summary()) {
        let parts = stage.chart.rows_of_summary(MarkRow { mark: of.mark, row: stage.row(of) });
        companions.extend(parts.into_iter().filter_map(|part| stage.item_of_row(part.mark, part.row)));
    }
    let places: HashSet<Place> = here().map(|of| Place::of(stage, of)).collect();
    for &mark in marks.iter().filter(|mark| !places.is_empty() && here().all(|of| of.mark != **mark)) {
        if stage.chart.marks[mark].is_accessory() {
            companions.extend(here().filter_map(|of| same_datum(stage, of, mark)));
        }
        companions.extend(stage.items(mark).map(|(of, _)| of).filter(|of| places.contains(&Place::of(stage, *of))));
    }
    companions
}

/// The zeros that fill a stacked area next to its targets. The area tapers to them, so they go with it.
fn fillers_beside(stage: &Stage, targets: &[MarkItem]) -> Vec<MarkItem> {
    let mut fillers = Vec::new();
    for of in targets.iter().filter(|of| stage.is_path(of.mark)) {
        let items = stage.all_items(of.mark);
        let leaf = stage.item(*of).leaf;
        let is_filler = |item: &usize| items.get(*item).leaf == leaf && stage.mark(*of).is_filler(items.get(*item).row);
        let beside = (0..of.item).rev().take_while(is_filler).chain((of.item + 1..items.len()).take_while(is_filler));
        fillers.extend(beside.map(|item| MarkItem { mark: of.mark, item }));
    }
    fillers
}

fn repaint(style: &mut Style, opacity: f32, color: Option<Color>) {
    style.opacity *= opacity;
    match (color, &mut style.fill, &mut style.stroke) {
        (Some(color), Some(fill), _) if *fill != Color::TRANSPARENT.into() => *fill = color.into(),
        (Some(color), _, Some(stroke)) => stroke.paint = color.into(),
        _ => {}
    }
}

fn restyle(styles: &mut Styles, count: usize, picked: &BTreeMap<usize, Option<Color>>, fade: f32) {
    if fade != 1.0 {
        let kept = styles.opacity.clone();
        styles.opacity = kept.clone().map(|opacity| opacity * fade);
        set_each(&mut styles.opacity, count, picked.keys().map(|item| (*item, *kept.get(*item))));
    }
    let is_clear = |paint: &Paint| *paint == Color::TRANSPARENT.into();
    let colored = picked.iter().filter_map(|(item, color)| Some((*item, Some(Paint::from((*color)?)))));
    let (fills, strokes): (Vec<_>, Vec<_>) =
        colored.partition(|(item, _)| styles.fill.get(*item).as_ref().is_some_and(|fill| !is_clear(fill)));
    set_each(&mut styles.fill, count, fills.into_iter());
    set_each(&mut styles.stroke, count, strokes.into_iter());
}

/// Changes some items of a column, which stays indexed so that like marks are still drawn alike.
fn set_each<T: PartialEq + Default>(
    column: &mut Attr<T>,
    count: usize,
    changes: impl ExactSizeIterator<Item = (usize, T)>,
) {
    if changes.len() == 0 {
        return;
    }
    let (mut values, mut index) = match std::mem::take(column) {
        Attr::Uniform(value) => (vec![value], vec![0; count]),
        Attr::Each(values) => (values, (0..count as u32).collect()),
        Attr::Indexed { values, index } => (values, index),
    };
    for (item, value) in changes {
        if values.last() != Some(&value) {
            values.push(value);
        }
        index[item] = values.len() as u32 - 1;
    }
    *column = Attr::Indexed { values, index };
}

/// A line or area, muted, with its picked stretches drawn again through one clip a color, and lone vertices as dots.
fn in_parts(shape: &Shape, points: &[Point], down: bool, picked: &BTreeMap<usize, Option<Color>>, fade: f32) -> Node {
    let painted = |opacity, color| {
        let mut copy = shape.clone();
        repaint(&mut copy.style, opacity, color);
        Node::from(copy)
    };
    let own = shape.style.fill.clone().or(shape.style.stroke.as_ref().map(|stroke| stroke.paint.clone()));
    let own = if let Some(Paint::Color(color)) = own { color } else { Color::BLACK };
    let (whole, picked) = (shape.path.control_box().inflate(20.0, 20.0), picked.iter().collect::<Vec<_>>());
    let along = || points.iter().filter(|point| point.is_finite()).map(|point| if down { point.y } else { point.x });
    let doubles_back = shape.style.fill.is_none() && !along().is_sorted() && !along().rev().is_sorted();
    let cutter = doubles_back.then(|| Cutter::new(&shape.path, points));
    let (mut windows, mut on_top) = (BTreeMap::<_, BezPath>::new(), Vec::new());
    for run in picked.chunk_by(|a, b| *a.0 + 1 == *b.0 && a.1 == b.1) {
        let (from, to, color) = (points[*run[0].0], points[*run[run.len() - 1].0], *run[0].1);
        let window = if down { Rect { y0: from.y, y1: to.y, ..whole } } else { Rect { x0: from.x, x1: to.x, ..whole } };
        match (run.len(), &cutter) {
            (1, _) => on_top.push(filled(circle(from, 3.5), color.unwrap_or(own), 1.0)),
            (_, Some(cutter)) => {
                let mut piece =
                    Shape { path: cutter.between(*run[0].0, *run[run.len() - 1].0), style: shape.style.clone() };
                repaint(&mut piece.style, 1.0, color);
                on_top.push(piece.into());
            }
            _ => windows.entry(color).or_default().extend(window.abs().path_elements(0.1)),
        }
    }
    let stretches = windows
        .into_iter()
        .map(|(color, clip)| Group { clip: Some(clip), ..Group::new(Role::None, vec![painted(1.0, color)]) }.into());
    Group::new(Role::None, [painted(fade, None)].into_iter().chain(stretches).chain(on_top).collect()).into()
}

/// Cuts stretches out of a line that doubles back, which no window can single out.
struct Cutter {
    segments: Vec<PathSeg>,
    /// For each vertex, how many pairs of neighbors before it are joined.
    joins: Vec<usize>,
}

impl Cutter {
    fn new(path: &BezPath, points: &[Point]) -> Self {
        let counts = points.windows(2).scan(0, |count, pair| {
            *count += usize::from(pair[0].is_finite() && pair[1].is_finite());
            Some(*count)
        });
        Self { segments: path.segments().collect(), joins: [0].into_iter().chain(counts).collect() }
    }

    fn between(&self, first: usize, last: usize) -> BezPath {
        // An interpolation spends about as many segments on each join as on the next.
        let all = self.joins[self.joins.len() - 1].max(1);
        let segment = |vertex: usize| (self.joins[vertex] * self.segments.len() + all / 2) / all;
        BezPath::from_path_segments(self.segments[segment(first)..segment(last)].iter().copied())
    }
}
