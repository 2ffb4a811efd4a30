//! Finds what an annotation points at.

mod axis;
mod data;
mod domain;
mod extreme;
mod guide;
mod layers;

use callout_base::{Color, Result};
use callout_layout::MarkKind;
use kurbo::{Point, Rect, Vec2};

use crate::{
    datum::Datum,
    figure::{Figure, length, turn, unit},
    grammar::{AxisName, Coordinate, FixedPoint, Offset, PixelSpace, Range, TargetKind},
    stage::{MarkItem, Scope, Stage},
};
pub use axis::{Axis, Span};
pub use data::pixel_of;

/// One thing that a target matched.
#[derive(Clone, Debug)]
pub struct Spot {
    pub figure: Figure,
    /// The point that stands for it: a symbol's center, a bar's end.
    pub anchor: Point,
    pub view: usize,
    pub kind: SpotKind,
    pub datum: Datum,
    pub color: Option<Color>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SpotKind {
    Mark(MarkItem),
    /// A point or region in data space.
    Data,
    /// A point or region in pixel space.
    Pixel,
    /// A value or range of an axis.
    Span(Span),
    /// A title, or a part of an axis or legend.
    Guide,
    LegendEntry {
        legend: usize,
        entry: usize,
    },
    /// Something that another annotation drew.
    Annotation,
}

impl Spot {
    pub fn new(figure: Figure, view: usize, kind: SpotKind) -> Self {
        Self { anchor: figure.center(), figure, view, kind, datum: Datum::None, color: None }
    }

    pub fn of_item(stage: &Stage, of: MarkItem) -> Self {
        let item = stage.item(of);
        Self {
            figure: stage.figure(of.mark, &item),
            anchor: item.anchor,
            view: stage.chart.marks[of.mark].view,
            kind: SpotKind::Mark(of),
            datum: Datum::Item(of, None),
            color: Some(item.color),
        }
    }

    pub fn item(&self) -> Option<MarkItem> {
        if let SpotKind::Mark(item) = self.kind { Some(item) } else { None }
    }

    /// Lets `choose` say which of the source rows that feed its item a text should read.
    fn choose_row(&mut self, choose: impl FnOnce(MarkItem) -> Option<u32>) {
        if let Datum::Item(of, row) = &mut self.datum {
            *row = choose(*of);
        }
    }

    pub fn span(&self) -> Option<Span> {
        if let SpotKind::Span(span) = self.kind { Some(span) } else { None }
    }

    /// Whether it is on a mark whose values run along x.
    pub fn is_horizontal(&self, stage: &Stage) -> bool {
        self.item().is_some_and(|of| stage.chart.marks[of.mark].horizontal)
    }

    /// Whether it stands for the marks within it: a region, an axis value or range, or a legend entry.
    pub fn is_region(&self) -> bool {
        match self.kind {
            SpotKind::Span(_) | SpotKind::LegendEntry { .. } => true,
            SpotKind::Data | SpotKind::Pixel => matches!(self.figure, Figure::Rect(_)),
            _ => false,
        }
    }

    /// Whether a region, an axis range or a legend entry takes in the item at `anchor`.
    pub fn covers(&self, stage: &Stage, of: MarkItem, anchor: Point) -> bool {
        let mark = &stage.chart.marks[of.mark];
        // Points lie exactly at their values, whereas bars and rules are nudged to whole pixels.
        let slack = if mark.kind.is_symbol() || mark.kind.is_path() { 0.002 } else { 0.5 };
        match self.kind {
            SpotKind::LegendEntry { legend, entry } => {
                let legend = &stage.chart.legends[legend];
                let encoded = legend.channels.iter().find_map(|channel| mark.channel(channel));
                encoded.is_some_and(|encoded| stage.encoded_value(of, encoded) == legend.entries[entry].value)
            }
            SpotKind::Span(span) => {
                self.view == mark.view && span.holds_within(if span.on_x { anchor.x } else { anchor.y }, slack)
            }
            _ => !matches!(self.figure, Figure::Line(_)) && self.figure.distance(anchor) < slack,
        }
    }

    /// The middle stretch of a slice's outer edge, and the center of its pie. Anything that points there is unmistakable.
    pub fn rim(&self, stage: &Stage) -> Option<(Vec<Point>, Point)> {
        let (SpotKind::Mark(_), Figure::Outline(outline)) = (self.kind, &self.figure) else { return None };
        let center = stage.plot(self.view).center();
        let radius = outline.iter().map(|point| length(*point - center)).fold(0.0, f64::max);
        let way = unit(self.anchor - center);
        let off_middle = |point: &Point| libm::acos(unit(*point - center).dot(way).clamp(-1.0, 1.0));
        let half =
            outline.iter().filter(|point| length(**point - center) > radius - 0.5).map(off_middle).fold(0.0, f64::max);
        let rim: Vec<_> = (-4..=4).map(|step| center + turn(way * radius, 0.15 * half * f64::from(step))).collect();
        // A pie that the spec has moved has its center elsewhere.
        rim.iter().all(|point| length(*point - self.figure.nearest_edge(*point)) < 1.0).then_some((rim, center))
    }

    /// The room that it stands for: an axis range is a band across the whole plot.
    pub fn region(&self, stage: &Stage) -> Figure {
        self.span().map_or_else(|| self.figure.clone(), |span| Figure::Rect(span.across(stage.plot(self.view))))
    }
}

/// The first and last of some spots: two as they were given, and more in their order along the chart.
pub fn ends<'a>(stage: &Stage, spots: &'a [Spot]) -> Option<(&'a Spot, &'a Spot)> {
    if spots.len() <= 2 {
        return spots.first().zip(spots.last());
    }
    let is_ordered = spots[0].item().is_some_and(|of| stage.follows_order(of.mark));
    let along = |spot: &Spot| match spot.item().filter(|_| is_ordered) {
        Some(of) => of.item as f64,
        None if spot.is_horizontal(stage) => spot.anchor.y,
        None => spot.anchor.x,
    };
    let order = |a: &&Spot, b: &&Spot| along(a).total_cmp(&along(b));
    spots.iter().min_by(order).zip(spots.iter().max_by(order))
}

/// How many items of the main marks some regions take in; none unless they all are regions. An item that shows a count
/// stands for that many.
pub fn marks_within(stage: &Stage, scope: &Scope, spots: &[Spot]) -> Option<usize> {
    if spots.is_empty() || !spots.iter().all(Spot::is_region) {
        return None;
    }
    let reaches =
        |view| spots.iter().any(|spot| spot.view == view || matches!(spot.kind, SpotKind::LegendEntry { .. }));
    let items = scope.cells.iter().filter(|cell| reaches(cell.view)).flat_map(|cell| stage.items(cell.marks[0]));
    let within = items.filter(|(of, item)| spots.iter().any(|spot| spot.covers(stage, *of, item.anchor)));
    let weight = |of: MarkItem| {
        let mark = &stage.chart.marks[of.mark];
        match mark.channels.iter().any(|encoded| encoded.aggregated && encoded.field.is_none()) {
            true => stage.source_rows(of).len(),
            false => usize::from(mark.kind != MarkKind::Area || !stage.source_rows(of).is_empty()),
        }
    };
    Some(within.map(|(of, _)| weight(of)).sum())
}

/// Something that a target asked for and the chart does not show.
#[derive(Clone, Debug)]
pub struct Miss {
    pub reason: String,
    pub rows: Vec<u32>,
}

/// What a target matched, and what it did not.
#[derive(Debug, Default)]
pub struct Found {
    pub spots: Vec<Spot>,
    pub misses: Vec<Miss>,
}

impl Found {
    pub fn miss(reason: impl Into<String>) -> Self {
        Self { spots: Vec::new(), misses: vec![Miss { reason: reason.into(), rows: Vec::new() }] }
    }

    pub fn of(spots: Vec<Spot>) -> Self {
        Self { spots, misses: Vec::new() }
    }

    pub fn append(&mut self, mut other: Self) {
        match self.spots.is_empty() {
            true => self.spots = other.spots,
            false => self.spots.append(&mut other.spots),
        }
        self.misses.append(&mut other.misses);
    }

    /// Looks in each view. It is a miss only if no view has the target.
    fn in_views(scope: &Scope, mut find: impl FnMut(usize) -> Result<Lookup<Vec<Spot>>>) -> Result<Self> {
        let (mut spots, mut reason) = (Vec::new(), None);
        for cell in &scope.cells {
            match find(cell.view)? {
                Ok(found) => spots.extend(found),
                Err(why) => reason = reason.or(Some(why)),
            }
        }
        Ok(if spots.is_empty() {
            Self::miss(reason.unwrap_or("the chart has no marks".into()))
        } else {
            Self::of(spots)
        })
    }
}

/// A result, or the reason that the chart has none. Unlike an error, it lets the render go on.
pub type Lookup<T> = std::result::Result<T, String>;

/// Unwraps a [`Lookup`] in a function that returns one inside a `Result`.
macro_rules! found {
    ($lookup:expr) => {
        match $lookup {
            Ok(value) => value,
            Err(reason) => return Ok(Err(reason)),
        }
    };
}
pub(crate) use found;

/// Finds a target in the chart. Other annotations are not in the chart, so a reference finds nothing here.
pub fn find(stage: &Stage, scope: &Scope, target: &TargetKind) -> Result<Found> {
    match target {
        TargetKind::DataExpr(target) => data::by_expression(stage, scope, &target.expr),
        TargetKind::DataIndex(target) => Ok(data::by_index(stage, scope, target)),
        TargetKind::DataExtreme(target) => extreme::find(stage, scope, target),
        TargetKind::DataSpace(target) => {
            Found::in_views(
                scope,
                |view| Ok(axis::data_space(stage, scope, view, target, true)?.map(|spot| vec![spot])),
            )
        }
        TargetKind::PixelSpace(target) => Found::in_views(scope, |view| {
            Ok(Ok(vec![Spot::new(pixel_space(stage.plot(view), target), view, SpotKind::Pixel)]))
        }),
        TargetKind::Axis(target) if target.parts.is_empty() && (target.value.is_some() || target.range.is_some()) => {
            find_on_axis(stage, scope, target.axis, target.value.as_ref(), target.range.as_ref())
        }
        TargetKind::Axis(target) => Found::in_views(scope, |view| guide::axis_parts(stage, scope, view, target)),
        TargetKind::Title => Ok(guide::heading(stage, scope, callout_scene::Role::Title, "title")),
        TargetKind::Subtitle => Ok(guide::heading(stage, scope, callout_scene::Role::Subtitle, "subtitle")),
        TargetKind::Caption => Ok(guide::heading(stage, scope, callout_scene::Role::Caption, "caption")),
        TargetKind::Legend(target) => guide::legend(stage, scope, target),
        TargetKind::AnnotationMarker(_) | TargetKind::None => Ok(Found::default()),
    }
}

/// Every item of each view's main mark.
pub fn find_all(stage: &Stage, scope: &Scope) -> Found {
    let found = data::locate(stage, scope.cells.iter().flat_map(|cell| stage.items(cell.marks[0])).map(|(of, _)| of));
    if found.spots.is_empty() { Found::miss("the chart has no marks") } else { Found::of(found.spots) }
}

/// Finds an axis value or range in each view.
pub fn find_on_axis(
    stage: &Stage,
    scope: &Scope,
    name: AxisName,
    value: Option<&Coordinate>,
    range: Option<&Range>,
) -> Result<Found> {
    let ends = range.into_iter().flat_map(|range| range.0.min.iter().chain(&range.0.max));
    Found::in_views(scope, |view| {
        found!(Axis::of(stage, scope, view, name, value.into_iter().chain(ends.clone()))).spots(value, range)
    })
}

fn pixel_space(plot: Rect, space: &PixelSpace) -> Figure {
    let at = |x: Offset, y: Offset| plot.origin() + Vec2::new(x.0, y.0);
    let corner = at(space.x, space.y);
    match (space.x2, space.y2) {
        (None, None) => Figure::Point(corner),
        (x2, y2) => Figure::Rect(Rect::from_points(corner, at(x2.unwrap_or(space.x), y2.unwrap_or(space.y)))),
    }
}

/// Where a fixed position lies in a view. It may be outside the plot.
pub fn fixed_point(stage: &Stage, scope: &Scope, view: usize, point: &FixedPoint) -> Result<Lookup<Point>> {
    Ok(match point {
        FixedPoint::PixelSpace(space) => Ok(pixel_space(stage.plot(view), space).center()),
        FixedPoint::DataSpace(space) => axis::data_space(stage, scope, view, space, false)?.map(|spot| spot.anchor),
    })
}
