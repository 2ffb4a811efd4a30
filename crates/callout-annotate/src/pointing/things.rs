//! The parts of a chart that can be pointed at.

use std::{collections::HashSet, sync::Arc};

use callout_base::Job;
use callout_data::Column;
use callout_layout::{Chart, Mark, MarkKind, Prominence};
use callout_scene::{Fonts, GuidePart, Role};
use kurbo::{Point, Rect};
use serde::Serialize;

use super::{Pointer, keys};
use crate::{
    figure::Figure,
    format,
    select::{MarkItem, Pick, Spot, Stage},
};

/// A mark with more items than these keeps one in each cell of a grid, since no pointer could tell the others apart.
const MOST_POINTS: usize = 2000;
const MOST_SHAPES: usize = 10_000;
const THINNING_CELL: f64 = 5.0;
/// How far past its tip a click means a whole stack.
const STACK_TIP: f64 = 16.0;

/// Something to point at.
#[derive(Clone, Debug, Serialize)]
pub struct Thing {
    /// What to ask about.
    pub pointer: Pointer,
    /// What it is called, in the chart's own formats.
    pub name: String,
    /// Where it can be hit.
    pub shape: Shape,
    /// The point that stands for it.
    pub anchor: [f64; 2],
    /// Things with the same number follow each other in reading order, as the points of one line do.
    pub track: usize,
    /// Whether it is the top or the bottom of its line, which a click nearby more likely means than its neighbors.
    pub salient: bool,
}

/// A region of the chart.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(missing_docs, reason = "plain geometry")]
pub enum Shape {
    Disc { center: [f64; 2], radius: f64 },
    Polygon { points: Vec<[f64; 2]> },
    Line { points: Vec<[f64; 2]> },
}

impl From<&Figure> for Shape {
    fn from(figure: &Figure) -> Self {
        let points = || figure.points().into_iter().map(rounded).collect();
        match figure {
            Figure::Point(center) => Self::Disc { center: rounded(*center), radius: 0.0 },
            Figure::Disc(disc) => Self::Disc { center: rounded(disc.center), radius: disc.radius },
            Figure::Rect(_) | Figure::Outline(_) => Self::Polygon { points: points() },
            Figure::Line(_) => Self::Line { points: points() },
        }
    }
}

fn rounded(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|value| (value * 10.0).round() / 10.0)
}

/// All that can be pointed at: marks, stacks, lines, legend entries and the labels of axes.
pub fn things(chart: &Chart, fonts: &Fonts, job: &Job) -> Vec<Thing> {
    let stage = Stage::new(chart, fonts, job);
    let mut list = List { stage: &stage, things: Vec::new(), track: 0 };
    let mut marks: Vec<usize> =
        (0..chart.marks.len()).filter(|mark| is_pointable(chart, &chart.marks[*mark])).collect();
    marks.sort_by_key(|mark| (chart.marks[*mark].view, chart.marks[*mark].prominence));
    let first_item = |mark: &usize| stage.items(*mark).next().map(|(of, _)| of);
    // The points on a line stand for its vertices.
    let dotted: HashSet<usize> =
        marks.iter().filter_map(first_item).filter_map(|of| stage.vertex_under(of)).map(|vertex| vertex.mark).collect();
    for mark in marks {
        let tracks = tracks(&stage, mark);
        if !dotted.contains(&mark) {
            let names = first_item(&mark).and_then(|of| name_column(&stage, of));
            tracks.iter().for_each(|items| list.add_marks(items, names.as_deref()));
        }
        list.add_stacks(mark, &tracks.concat());
        if stage.is_path(mark) {
            list.add_series(&tracks);
        }
    }
    (0..chart.legends.len()).for_each(|legend| list.add_legend(legend));
    (0..chart.axes.len()).for_each(|axis| list.add_ticks(axis));
    list.things
}

/// Labels, rules and error bars count only in a plot that has nothing else.
fn is_pointable(chart: &Chart, mark: &Mark) -> bool {
    let is_alone = || chart.marks.iter().all(|other| other.view != mark.view || other.is_accessory());
    mark.prominence < Prominence::Unseen && (!mark.is_accessory() || is_alone())
}

/// A mark's items in reading order: those of each series, or all together where each is a series of its own.
fn tracks(stage: &Stage, index: usize) -> Vec<Vec<MarkItem>> {
    let mark = &stage.chart.marks[index];
    let is_crowded =
        mark.data.len() > if mark.kind.is_symbol() || mark.kind.is_path() { MOST_POINTS } else { MOST_SHAPES };
    let plot = stage.plot(mark.view).inflate(1.0, 1.0);
    // No target finds a mark that lies outside its scales.
    let is_in_plot = |of: &MarkItem| mark.kind == MarkKind::Arc || plot.contains(stage.item(*of).anchor);
    let mut taken = HashSet::new();
    let mut tracks: Vec<Vec<MarkItem>> = Vec::new();
    for series in mark.series() {
        let mut items: Vec<MarkItem> =
            series.rows.iter().filter_map(|row| stage.item_of_row(index, *row as usize)).collect();
        items.retain(is_in_plot);
        if is_crowded {
            let ends = extremes(stage, &items);
            let cell = |of: &MarkItem| rounded(stage.item(*of).anchor).map(|at| (at / THINNING_CELL) as i64);
            items.retain(|of| taken.insert(cell(of)) || ends.contains(&Some(*of)));
        }
        tracks.push(items);
    }
    tracks.retain(|items| !items.is_empty());
    if !mark.kind.is_path() && tracks.iter().all(|items| items.len() == 1) {
        let mut all = tracks.concat();
        all.sort_by(|a, b| stage.compare(*a, *b));
        return vec![all];
    }
    tracks
}

/// The greatest and the least of some items. Of equals it is the first, as in a target.
fn extremes(stage: &Stage, items: &[MarkItem]) -> [Option<MarkItem>; 2] {
    let value = |of: &MarkItem| stage.mark(*of).value(stage.row(*of));
    [-1.0, 1.0].map(|sign| items.iter().copied().min_by(|a, b| (sign * value(a)).total_cmp(&(sign * value(b)))))
}

/// The words of an item's place along its dimension.
pub fn place_name(stage: &Stage, of: MarkItem) -> Option<String> {
    let dimension = stage.mark(of).dimension()?;
    Some(format::shown(dimension, &stage.encoded_value(of, dimension), &stage.chart.env))
}

/// The column that names the points of a cloud or the regions of a map.
pub fn name_column(stage: &Stage, of: MarkItem) -> Option<Arc<Column>> {
    let mark = Some(stage.mark(of)).filter(|_| keys::goes_by_name(stage, of))?;
    mark.data.column(keys::name_field(mark)?)
}

/// Such as "Bread, Q1: 42". `names` is the mark's [`name_column`].
pub fn mark_name(stage: &Stage, of: MarkItem, names: Option<&Column>) -> String {
    let mark = stage.mark(of);
    let row = stage.row(of);
    let cell = stage.chart.views[mark.view].facet.iter().map(|(_, value)| format::plain(value, &stage.chart.env));
    let mut names: Vec<String> = match names {
        Some(names) => vec![names.get(row).to_string()],
        None => cell.chain(mark.series_name(row)).chain(place_name(stage, of)).collect(),
    };
    names.dedup();
    let measure = mark.measure().filter(|_| !mark.is_summary());
    let value = measure.map(|measure| format::shown(measure, &stage.encoded_value(of, measure), &stage.chart.env));
    let parts: Vec<String> = [names.join(", ")].into_iter().chain(value).filter(|part| !part.is_empty()).collect();
    if parts.is_empty() { format!("A {} mark", mark.kind.name()) } else { parts.join(": ") }
}

pub fn stack_name(stage: &Stage, of: MarkItem) -> String {
    let place = place_name(stage, of).filter(|_| stage.mark(of).kind != MarkKind::Arc);
    place.map_or("The whole".into(), |place| format!("The stack of {place}"))
}

pub fn series_name(stage: &Stage, of: MarkItem) -> String {
    let mark = stage.mark(of);
    let unnamed = if mark.kind == MarkKind::Area { "The area" } else { "The line" };
    mark.series_name(stage.row(of)).unwrap_or(unnamed.into())
}

/// The line through the vertices of a series, or the outline of its area.
pub fn path_figure(stage: &Stage, vertices: &[MarkItem]) -> Figure {
    let items = || vertices.iter().map(|of| stage.item(*of));
    let edge = items().map(|item| item.anchor);
    if vertices.first().is_none_or(|first| stage.mark(*first).kind != MarkKind::Area) {
        return Figure::Line(edge.collect());
    }
    // A vertex's box reaches from it to the area's other edge.
    let base = items().rev().map(|item| item.bounds.center() + (item.bounds.center() - item.anchor));
    Figure::Outline(edge.chain(base).collect())
}

pub fn legend_entry_box(stage: &Stage, legend: usize, entry: usize) -> Option<Rect> {
    stage.guide_bounds(|guide| guide.role == Role::Legend(legend) && guide.part == Some(GuidePart::Entry(entry)))
}

struct List<'a> {
    stage: &'a Stage<'a>,
    things: Vec<Thing>,
    track: usize,
}

impl List<'_> {
    fn add(&mut self, pointer: Pointer, name: String, figure: &Figure) -> &mut Thing {
        let anchor = rounded(figure.center());
        self.things.push_mut(Thing { pointer, name, shape: figure.into(), anchor, track: self.track, salient: false })
    }

    fn add_marks(&mut self, items: &[MarkItem], names: Option<&Column>) {
        let stage = self.stage;
        let ends = extremes(stage, items);
        for &of in items {
            let anchor = stage.item(of).anchor;
            let is_vertex = stage.is_path(of.mark);
            let figure = if is_vertex { Figure::Point(anchor) } else { Spot::of_item(stage, of).figure };
            let thing = self.add(Pointer::Mark { mark: of.mark, item: of.item }, mark_name(stage, of, names), &figure);
            thing.anchor = rounded(anchor);
            thing.salient = is_vertex && ends.contains(&Some(of));
        }
        self.track += 1;
    }

    /// Each piece of a stack is a mark, so the stack itself is hit just past its tip.
    fn add_stacks(&mut self, index: usize, items: &[MarkItem]) {
        let stage = self.stage;
        let mark = &stage.chart.marks[index];
        if mark.kind != MarkKind::Bar || !mark.has_stacks() {
            return;
        }
        let is_outer = |of: &MarkItem| mark.stack_of(stage.row(*of)).outer_piece == stage.row(*of);
        let mut outer: Vec<MarkItem> = items.iter().copied().filter(is_outer).collect();
        outer.sort_by(|a, b| stage.compare(*a, *b));
        for of in outer {
            let Some(side) = mark.growth(stage.row(of)) else { continue };
            let stack = Spot::of_stack(stage, Pick::of(of)).figure.bounds();
            let with_tip = stack.union(stack + side.direction() * STACK_TIP);
            self.add(Pointer::Stack { mark: index, item: of.item }, stack_name(stage, of), &Figure::Rect(with_tip));
        }
        self.track += 1;
    }

    fn add_series(&mut self, tracks: &[Vec<MarkItem>]) {
        let stage = self.stage;
        for vertices in tracks {
            let MarkItem { mark, item } = vertices[0];
            let figure = path_figure(stage, vertices);
            let thing = self.add(Pointer::Series { mark, item }, series_name(stage, vertices[0]), &figure);
            thing.anchor = rounded(stage.item(vertices[vertices.len() / 2]).anchor);
        }
        self.track += 1;
    }

    fn add_legend(&mut self, legend: usize) {
        for (entry, own) in self.stage.chart.legends[legend].entries.iter().enumerate() {
            let Some(rect) = legend_entry_box(self.stage, legend, entry) else { continue };
            let name = format!("{} in the legend", own.label);
            self.add(Pointer::LegendEntry { legend, entry }, name, &Figure::Rect(rect));
        }
        self.track += 1;
    }

    fn add_ticks(&mut self, axis: usize) {
        let drawn = &self.stage.chart.axes[axis];
        for (tick, own) in drawn.ticks.iter().enumerate() {
            let Some(rect) = own.label_box else { continue };
            let name = format!("{} on the {} axis", own.label, drawn.channel.name());
            self.add(Pointer::Tick { axis, tick }, name, &Figure::Rect(rect));
        }
        self.track += 1;
    }
}
