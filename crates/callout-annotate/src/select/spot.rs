//! One thing that a target matched, with its shape and its values.

use std::sync::Arc;

use callout_base::Color;
use callout_layout::{MarkKind, MarkPart, MarkRow, Statistic};
use kurbo::{Circle, Point, Rect};

use super::{Datum, MarkItem, Pick, Stage};
use crate::figure::{self, Figure};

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
    /// A whole stack, with the piece at its outer end.
    Stack(MarkItem),
    /// A whole line, area or color, with its first item.
    Series(MarkItem),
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

/// A stretch of an axis, in pixels of the whole image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub on_x: bool,
    pub from: f64,
    pub to: f64,
    /// Whether it marks one value. On a band scale it still has the band's width.
    pub single: bool,
}

impl Span {
    pub fn middle(self) -> f64 {
        (self.from + self.to) / 2.0
    }

    /// The band across the plot.
    pub fn across(self, plot: Rect) -> Rect {
        match self.on_x {
            true => Rect { x0: self.from, x1: self.to, ..plot }.abs(),
            false => Rect { y0: self.from, y1: self.to, ..plot }.abs(),
        }
    }

    pub fn holds(self, pixel: f64) -> bool {
        self.holds_within(pixel, 0.5)
    }

    fn holds_within(self, pixel: f64, slack: f64) -> bool {
        (self.from.min(self.to) - slack..=self.from.max(self.to) + slack).contains(&pixel)
    }
}

impl Spot {
    pub fn new(figure: Figure, view: usize, kind: SpotKind) -> Self {
        Self { anchor: figure.center(), figure, view, kind, datum: Datum::None, color: None }
    }

    pub fn of_item(stage: &Stage, of: MarkItem) -> Self {
        Self::of_pick(stage, Pick::of(of))
    }

    pub fn of_pick(stage: &Stage, pick: Pick) -> Self {
        let (mark, item) = (stage.mark(pick.item), stage.item(pick.item));
        let mut spot = Self {
            figure: stage.figure(pick.item.mark, &item),
            anchor: item.anchor,
            view: mark.view,
            kind: SpotKind::Mark(pick.item),
            datum: Datum::Item(pick),
            color: Some(item.color),
        };
        if let Some(statistic) = pick.statistic {
            spot.narrow_to(stage, pick.item, statistic);
        } else if mark.part == Some(MarkPart::Box) {
            spot.figure = Figure::Rect(with_whiskers(stage, pick.item));
        } else if mark.kind == MarkKind::Area && mark.has_stacks() {
            // The edge of a piece is also that of the next, and of the whole stack.
            spot.anchor = item.bounds.center();
            spot.figure = Figure::Point(spot.anchor);
        }
        spot
    }

    /// Moves the spot to the level of a statistic: a line across a box, and a point on anything else.
    fn narrow_to(&mut self, stage: &Stage, of: MarkItem, statistic: Statistic) {
        let (mark, item) = (stage.mark(of), stage.item(of));
        let Some(encoded) = mark.measure().filter(|measure| measure.is_on_axis()).or(mark.range().map(|r| r.start))
        else {
            return;
        };
        let Some(value) = mark.statistic(item.row, statistic) else { return };
        let Some(point) = stage.moved_to(mark.view, item.anchor, encoded, value) else { return };
        let is_within = !matches!(statistic, Statistic::Lower | Statistic::Upper);
        self.anchor = point;
        self.figure = match (mark.part == Some(MarkPart::Box) && is_within, mark.runs_along_x()) {
            (true, true) => Figure::Rect(Rect { x0: point.x, x1: point.x, ..item.bounds }),
            (true, false) => Figure::Rect(Rect { y0: point.y, y1: point.y, ..item.bounds }),
            (false, _) => Figure::Point(point),
        };
    }

    /// The whole stack that an item is a piece of.
    pub fn of_stack(stage: &Stage, piece: Pick) -> Self {
        let mark = stage.mark(piece.item);
        let stack = mark.stack_of(stage.row(piece.item));
        let item_of = |row: usize| stage.item_of_row(piece.item.mark, row);
        let outer = item_of(stack.outer_piece).unwrap_or(piece.item);
        let pieces: Arc<[MarkItem]> = stack.pieces.iter().filter_map(|row| item_of(*row as usize)).collect();
        let mut spot = Self::of_pick(stage, if pieces.len() > 1 { Pick::of(outer) } else { piece });
        spot.kind = SpotKind::Stack(outer);
        if pieces.len() < 2 {
            return spot;
        }
        spot.anchor = stage.item(outer).anchor;
        if let Some(sector) = stage.sector(outer) {
            spot.anchor = sector.center;
            spot.figure = Figure::Disc(Circle::new(sector.center, sector.outer_radius.max(sector.inner_radius)));
        } else if mark.kind.is_path() {
            spot.figure = Figure::Point(spot.anchor);
        } else {
            let boxes = pieces.iter().map(|of| stage.figure(of.mark, &stage.item(*of)).bounds());
            spot.figure = Figure::Rect(callout_scene::union(boxes).unwrap_or_default());
        }
        Self { datum: Datum::Items(pieces), ..spot }
    }

    /// The whole series that an item belongs to.
    pub fn of_series(stage: &Stage, member: MarkItem) -> Self {
        let mark = stage.mark(member);
        let rows = &mark.series()[mark.series_of(stage.row(member))].rows;
        let items: Arc<[MarkItem]> =
            rows.iter().filter_map(|row| stage.item_of_row(member.mark, *row as usize)).collect();
        let anchors: Vec<Point> = items.iter().map(|of| stage.item(*of).anchor).collect();
        let figure = match mark.kind.is_path() {
            true => Figure::Line(anchors),
            false => Figure::Outline(figure::convex_hull(anchors)),
        };
        let kind = SpotKind::Series(items.first().copied().unwrap_or(member));
        Self { datum: Datum::Items(items), color: Some(stage.item(member).color), ..Self::new(figure, mark.view, kind) }
    }

    /// The item that gives it its place: a mark, or the outer piece of a stack.
    pub fn item(&self) -> Option<MarkItem> {
        match self.kind {
            SpotKind::Mark(item) | SpotKind::Stack(item) => Some(item),
            _ => None,
        }
    }

    /// Whether it is a mark, or made of marks.
    pub fn is_of_marks(&self) -> bool {
        matches!(self.kind, SpotKind::Mark(_) | SpotKind::Stack(_) | SpotKind::Series(_))
    }

    pub fn span(&self) -> Option<Span> {
        if let SpotKind::Span(span) = self.kind { Some(span) } else { None }
    }

    /// Whether it is on a mark whose values run along x.
    pub fn runs_along_x(&self, stage: &Stage) -> bool {
        self.item().is_some_and(|of| stage.mark(of).runs_along_x())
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
        let mark = stage.mark(of);
        // Points lie exactly at their values, whereas bars and rules are nudged to whole pixels.
        let slack = if mark.kind.is_symbol() || mark.kind.is_path() { 0.002 } else { 0.5 };
        match self.kind {
            SpotKind::LegendEntry { legend, entry } => {
                let legend = &stage.chart.legends[legend];
                let encoded = legend.channels.iter().find_map(|channel| mark.channel(*channel));
                encoded.is_some_and(|encoded| stage.encoded_value(of, encoded) == legend.entries[entry].value)
            }
            SpotKind::Span(span) => {
                self.view == mark.view && span.holds_within(if span.on_x { anchor.x } else { anchor.y }, slack)
            }
            _ => !matches!(self.figure, Figure::Line(_)) && self.figure.distance(anchor) < slack,
        }
    }

    /// The middle stretch of a slice's outer edge. Anything that points there is unmistakable.
    pub fn rim(&self, stage: &Stage) -> Option<Rim> {
        let SpotKind::Mark(of) = self.kind else { return None };
        let sector = stage.sector(of)?;
        let radius = sector.outer_radius.max(sector.inner_radius);
        let middle = (sector.start_angle + sector.end_angle) / 2.0;
        let half = (sector.end_angle - sector.start_angle).abs() / 2.0;
        let point = |step: i32| sector.center + figure::polar(radius, middle + 0.15 * half * f64::from(step));
        Some(Rim { points: (-4..=4).map(point).collect(), center: sector.center })
    }

    /// The room that it stands for: an axis range is a band across the whole plot, and a country has its islands.
    pub fn region(&self, stage: &Stage) -> Figure {
        if let Some(hull) = self.item().and_then(|of| stage.with_islands(of)) {
            return hull;
        }
        self.span().map_or_else(|| self.figure.clone(), |span| Figure::Rect(span.across(stage.plot(self.view))))
    }
}

/// A stretch of a pie's edge.
pub struct Rim {
    pub points: Vec<Point>,
    /// The center of the pie.
    pub center: Point,
}

/// The box around a box plot's box and its whiskers.
fn with_whiskers(stage: &Stage, of: MarkItem) -> Rect {
    let item = stage.item(of);
    let parts = stage.chart.rows_of_summary(MarkRow { mark: of.mark, row: item.row });
    let whiskers = parts.into_iter().filter(|part| stage.chart.marks[part.mark].is_summary());
    let drawn = whiskers.filter_map(|part| stage.item_of_row(part.mark, part.row));
    drawn.fold(item.bounds, |all, part| all.union(stage.item(part).bounds))
}
