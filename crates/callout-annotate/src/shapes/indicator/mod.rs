//! Thresholds, periods, changes and trends.

mod arrow;
mod band;
mod difference;
mod gap;
mod trend;

use callout_base::Result;
use kurbo::{Point, Rect, Size};

use super::{
    Board, Context, Drawn, Instance, Kind, Look, Subject,
    marker::{self, End},
    offset,
};
use crate::{
    figure::{self, Figure, unit},
    grammar::{AxisName, Coordinate, Expression, Indicator, IndicatorKind},
    report::{EffectKind, Status},
    select::{self, Axis, Found, Lookup, Scope, Span, Spot, Stage, by_stack},
};

/// The spots of an indicator that has its own value or range.
pub fn own_target(stage: &Stage, scope: &Scope, spec: &Indicator) -> Result<Option<Found>> {
    let computed = spec.expr.clone().map(|expr| Coordinate::Expression(Expression { expr }));
    let value = spec.value.as_ref().or(computed.as_ref());
    let range = spec.range.as_ref();
    let axis = spec.axis.unwrap_or(if range.is_some() { AxisName::Dimension } else { AxisName::Measure });
    (value.is_some() || range.is_some()).then(|| select::find_on_axis(stage, scope, axis, value, range)).transpose()
}

/// Whether an indicator keeps clear of the labels of its marks.
pub fn stands_off(spec: &Indicator) -> bool {
    matches!(spec.kind, Some(IndicatorKind::Arrow | IndicatorKind::Difference))
}

/// What an indicator comes to, before it has a style.
enum Drawing {
    Band { rect: Rect, is_upright: bool },
    Line { from: Point, to: Point, kind: Kind },
    Difference(difference::Difference),
    Gap(Vec<gap::Patch>),
}

/// One indicator on its spots.
#[derive(Clone, Copy)]
struct Indicating<'a> {
    board: &'a Board<'a>,
    scope: &'a Scope,
    view: usize,
    spec: &'a Indicator,
    spots: &'a [Spot],
    /// The size of the text that will go with it.
    text_size: Size,
}

/// Draws an indicator on its own value or range, or else on the instance's targets.
pub fn draw(board: &mut Board, context: Context, instance: &mut Instance, slot: usize, spec: &Indicator) {
    let own = instance.indicated.get(slot).and_then(Option::as_deref);
    if own.is_some_and(<[_]>::is_empty) {
        return;
    }
    let spots = own.unwrap_or(&instance.group.spots);
    let range = spots.first().and_then(Spot::span).filter(|span| !span.single);
    let is_on_range = range.is_some();
    let kind = spec.kind.unwrap_or(if is_on_range { IndicatorKind::Area } else { IndicatorKind::Line });
    let markers =
        [End::new(spec.start_marker.as_ref(), None, false), End::new(spec.end_marker.as_ref(), None, stands_off(spec))];
    let indicating = Indicating {
        board,
        scope: context.scope,
        view: instance.group.view,
        spec,
        spots,
        text_size: instance.text_size,
    };
    let mark = spots.first().and_then(Spot::item).map(|of| of.mark);
    let drawings = match indicating.drawings(kind, markers[1].is_marked()) {
        Ok(drawings) => drawings,
        Err(reason) => return instance.flag(Status::NoTarget, reason),
    };

    let mut look = context.look(board, EffectKind::Indicator, spec.style.as_ref(), instance);
    // Only its color tells the line of one group from that of the next.
    if instance.is_one_of_groups() {
        look.style.color.get_or_insert(crate::grammar::Ink::Mark);
    }
    let shift = offset(spec.dx, spec.dy);
    if let Some(span) = range.filter(|_| kind == IndicatorKind::Line) {
        // The text names the range, and not the first of its two rules.
        let between = span.across(board.stage.plot(instance.group.view)).abs() + shift;
        instance.subject.get_or_insert(Subject::new(Figure::Rect(between), Kind::Band(span.on_x)));
    }
    for drawing in drawings {
        let mut drawn = Drawn::new(EffectKind::Indicator, Some(slot), Figure::Point(Point::ZERO), Vec::new());
        let subject = match drawing {
            Drawing::Band { rect, is_upright } => {
                band::paint(board, context.scope.marks_in(instance.group.view), &look, rect + shift, &mut drawn);
                Subject::new(drawn.figure.clone(), Kind::Band(is_upright))
            }
            Drawing::Line { from, to, kind: subject } => {
                paint_line(board, &look, kind, [from + shift, to + shift], markers, &mut drawn);
                if let Some(mark) = mark.filter(|_| subject == Kind::Slope && stands_off(spec)) {
                    arrow::make_room(board, mark, [from, to], instance.text_size);
                }
                let is_pointer = matches!(subject, Kind::Tip(_));
                let figure = if is_pointer { Figure::Point(from + shift) } else { drawn.figure.clone() };
                let is_trend = kind == IndicatorKind::Trend && !markers[1].is_marked();
                Subject { is_trend, ..Subject::new(figure, subject) }
            }
            Drawing::Difference(difference) => {
                let difference = difference.moved(shift);
                difference.paint_levels(board, &look, instance.group.view, &mut drawn);
                paint_line(board, &look, kind, difference.arrow, markers, &mut drawn);
                difference.subject()
            }
            Drawing::Gap(patches) => gap::paint(board, &look, &patches, shift, &mut drawn),
        };
        instance.subject.get_or_insert(subject);
        instance.drawn.push(drawn);
    }
}

fn paint_line(
    board: &mut Board,
    look: &Look,
    kind: IndicatorKind,
    ends: [Point; 2],
    markers: [End; 2],
    drawn: &mut Drawn,
) {
    let [from, to] = ends;
    let stroke = match kind {
        IndicatorKind::Line => look.stroke(board.theme.tone(0.8), 1.0, &[4.0, 3.0]),
        IndicatorKind::Trend if !markers[1].is_marked() => look.stroke(board.theme.tone(0.9), 1.5, &[6.0, 4.0]),
        _ => look.stroke(board.theme.tone(0.9), 1.5, &[]),
    };
    board.occupy_line(from, to, stroke.width);
    for (_, tip) in markers.iter().zip(ends).filter(|(marker, _)| marker.is_marked()) {
        board.occupy(kurbo::Circle::new(tip + unit(from.midpoint(to) - tip) * 4.0, 4.0), callout_place::Role::Mark);
    }
    drawn.nodes.extend(marker::line(&figure::polyline(&ends), markers, stroke, look));
    drawn.figure = Figure::Line(ends.to_vec());
}

impl Indicating<'_> {
    fn stage(&self) -> &Stage<'_> {
        self.board.stage
    }

    fn plot(&self) -> Rect {
        self.stage().plot(self.view)
    }

    fn drawings(&self, kind: IndicatorKind, is_arrowed: bool) -> Lookup<Vec<Drawing>> {
        if self.spots.is_empty() {
            return Err("an indicator needs a target, a value or a range".into());
        }
        let spans: Option<Vec<Span>> = self.spots.iter().map(Spot::span).collect();
        // An arrow or a trend runs from stack to stack, and not from piece to piece.
        let stacks = || by_stack(self.stage(), self.spots);
        Ok(match (kind, spans) {
            (IndicatorKind::Line, Some(spans)) => {
                let edges = |span: &Span| if span.single { vec![span.middle()] } else { vec![span.from, span.to] };
                spans.iter().flat_map(|span| edges(span).into_iter().map(|pixel| self.rule(span.on_x, pixel))).collect()
            }
            (IndicatorKind::Line, None) => {
                let on_x = self.is_on_x(AxisName::Measure)?;
                self.spots
                    .iter()
                    .map(|spot| self.rule(on_x, if on_x { spot.anchor.x } else { spot.anchor.y }))
                    .collect()
            }
            (IndicatorKind::Area, Some(spans)) => spans.iter().map(|span| self.band(*span)).collect(),
            (IndicatorKind::Area, None) => vec![self.band_over_spots()?],
            (IndicatorKind::Arrow, Some(spans)) if spans.iter().all(|span| !span.single) => {
                spans.iter().map(|span| self.range_arrow(*span)).collect()
            }
            (IndicatorKind::Arrow, _) => vec![Indicating { spots: &stacks(), ..*self }.arrow()],
            (IndicatorKind::Trend, Some(_)) => {
                vec![Indicating { spots: &by_stack(self.stage(), &self.marks()), ..*self }.trend(is_arrowed)?]
            }
            (IndicatorKind::Difference, _) => {
                vec![Indicating { spots: &by_stack(self.stage(), &self.marks()), ..*self }.difference()?]
            }
            (IndicatorKind::Gap, _) => vec![Indicating { spots: &self.marks(), ..*self }.gap()?],
            (IndicatorKind::Trend, None) => vec![Indicating { spots: &stacks(), ..*self }.trend(is_arrowed)?],
        })
    }

    /// Its spots, or the marks within them if they are ranges.
    fn marks(&self) -> Vec<Spot> {
        if !self.spots.iter().all(|spot| spot.span().is_some_and(|span| !span.single)) {
            return self.spots.to_vec();
        }
        let within = select::marks_within(self.stage(), self.scope, self.spots);
        within.into_iter().map(|of| Spot::of_item(self.stage(), of)).collect()
    }

    /// Whether the indicator's axis is the x axis.
    fn is_on_x(&self, default: AxisName) -> Lookup<bool> {
        let named = self.spec.axis.unwrap_or(default);
        let axis = Axis::new(self.stage(), self.scope, self.view, named).map(|axis| axis.on_x);
        // A place in pixels needs no axis to be there.
        let usual = matches!(named, AxisName::X | AxisName::Dimension);
        axis.or_else(|reason| if self.spots[0].item().is_some() { Err(reason) } else { Ok(usual) })
    }

    fn rule(&self, on_x: bool, pixel: f64) -> Drawing {
        let across = Span { on_x, from: pixel, to: pixel, single: true }.across(self.plot());
        Drawing::Line { from: across.origin(), to: Point::new(across.x1, across.y1), kind: Kind::Rule }
    }
}
