//! Thresholds, periods, changes and trends.

use callout_base::Result;
use callout_layout::MarkKind;
use callout_place::{Role, Shape, Side};
use kurbo::{Point, Rect, Shape as _, Vec2};

use super::{
    Context, filled,
    marker::{self, End},
    offset, stroked,
    subject::{Kind, Subject},
};
use crate::{
    EffectKind, Status,
    board::Board,
    figure::{self, Figure, unit},
    grammar::{AxisName, Coordinate, Expression, Indicator, IndicatorKind},
    instance::{Drawn, Instance},
    stage::{MarkItem, Scope, Stage},
    target::{self, Axis, Found, Lookup, Span, Spot},
};

/// The spots of an indicator that has its own value or range.
pub fn own_target(stage: &Stage, scope: &Scope, spec: &Indicator) -> Result<Option<Found>> {
    let computed = spec.expr.clone().map(|expr| Coordinate::Expression(Expression { expr }));
    let (value, range) = (spec.value.as_ref().or(computed.as_ref()), spec.range.as_ref());
    let axis = spec.axis.unwrap_or(if range.is_some() { AxisName::Dimension } else { AxisName::Measure });
    (value.is_some() || range.is_some()).then(|| target::find_on_axis(stage, scope, axis, value, range)).transpose()
}

fn is_bar(stage: &Stage, spot: &Spot) -> bool {
    spot.item().is_some_and(|of| stage.chart.marks[of.mark].kind == MarkKind::Bar)
}

/// How many pixels further a label goes to keep off the edge of a band.
const EDGE_COST: f64 = 14.0;

enum Drawing {
    Band(Rect, bool),
    Line(Point, Point, Kind),
}

/// Draws an indicator on `own` spots, or else on the instance's.
pub fn draw(
    board: &mut Board,
    context: Context,
    instance: &mut Instance,
    slot: usize,
    spec: &Indicator,
    own: Option<&[Spot]>,
) {
    let spots = own.unwrap_or(&instance.spots);
    let on_range = spots.first().and_then(Spot::span).is_some_and(|span| !span.single);
    let kind = spec.kind.unwrap_or(if on_range { IndicatorKind::Area } else { IndicatorKind::Line });
    let markers = [
        End::new(spec.start_marker.as_ref(), None, false),
        End::new(spec.end_marker.as_ref(), None, kind == IndicatorKind::Arrow),
    ];
    let drawings = match geometry(board, context, instance.view, spec, kind, spots, markers[1].is_marked()) {
        Ok(drawings) => drawings,
        Err(reason) => return instance.flag(Status::NoTarget, reason),
    };
    let look = context.look(board, EffectKind::Indicator, spec.style.as_ref(), instance);
    let shift = offset(spec.dx, spec.dy);
    for drawing in drawings {
        let mut drawn = Drawn::new(EffectKind::Indicator, Some(slot), Figure::Point(Point::ZERO), Vec::new());
        let subject = match drawing {
            Drawing::Band(rect, upright) => {
                let (rect, fill) = (rect + shift, look.fill(board.theme.ink, 0.075));
                let covering = |mark: &usize| {
                    matches!(board.stage.chart.marks[*mark].kind, MarkKind::Area | MarkKind::Rect | MarkKind::Image)
                };
                let in_front = fill.a < 128 && context.scope.marks_in(instance.view).iter().any(covering);
                let layer = if in_front { &mut drawn.nodes } else { &mut drawn.behind };
                layer.push(filled(rect.to_path(0.1), fill, look.opacity()));
                if look.style.stroke.is_some() {
                    drawn.nodes.push(stroked(
                        rect.to_path(0.1),
                        look.stroke(board.theme.ink, 1.0, &[]),
                        look.opacity(),
                    ));
                }
                drawn.figure = Figure::Rect(rect);
                // Text that straddles the edge of a band is hard to read.
                board.occupy(Shape::stroked_path(&rect.to_path(0.1), 1.0), Role::Soft(EDGE_COST));
                board.shade(drawn.figure.clone(), fill.faded(f64::from(look.opacity())));
                Subject { figure: drawn.figure.clone(), kind: Kind::Band(upright) }
            }
            Drawing::Line(from, to, subject) => {
                let (from, to) = (from + shift, to + shift);
                let stroke = match kind {
                    IndicatorKind::Line => look.stroke(board.theme.tone(0.8), 1.0, &[4.0, 3.0]),
                    IndicatorKind::Trend if !markers[1].is_marked() => {
                        look.stroke(board.theme.tone(0.9), 1.5, &[6.0, 4.0])
                    }
                    _ => look.stroke(board.theme.tone(0.9), 1.5, &[]),
                };
                board.occupy(Shape::segment(from, to, stroke.width), Role::Mark);
                for (_, tip) in markers.iter().zip([from, to]).filter(|(marker, _)| marker.is_marked()) {
                    board.occupy(kurbo::Circle::new(tip + unit(from.midpoint(to) - tip) * 4.0, 4.0), Role::Mark);
                }
                drawn.nodes = marker::line(&figure::polyline(&[from, to]), markers, stroke, &look);
                drawn.figure = Figure::Line(vec![from, to]);
                let figure = if matches!(subject, Kind::Tip(_)) { Figure::Point(from) } else { drawn.figure.clone() };
                Subject { figure, kind: subject }
            }
        };
        instance.subject.get_or_insert(subject);
        instance.drawn.push(drawn);
    }
}

fn geometry(
    board: &Board,
    context: Context,
    view: usize,
    spec: &Indicator,
    kind: IndicatorKind,
    spots: &[Spot],
    arrowed: bool,
) -> Lookup<Vec<Drawing>> {
    let (stage, plot) = (board.stage, board.stage.plot(view));
    let (first, last) = target::ends(stage, spots).ok_or("an indicator needs a target, a value or a range")?;
    let on_x = |default| {
        let named = spec.axis.unwrap_or(default);
        let axis = Axis::new(stage, context.scope, view, named).map(|axis| axis.on_x);
        axis.or_else(|reason| {
            if first.item().is_some() { Err(reason) } else { Ok(matches!(named, AxisName::X | AxisName::Dimension)) }
        })
    };
    let rule = |on_x: bool, pixel: f64| {
        let across = Span { on_x, from: pixel, to: pixel, single: true }.across(plot);
        Drawing::Line(across.origin(), Point::new(across.x1, across.y1), Kind::Rule)
    };
    let spans: Option<Vec<Span>> = spots.iter().map(Spot::span).collect();
    Ok(match (kind, spans) {
        (IndicatorKind::Line, Some(spans)) => {
            let edges = |span: &Span| if span.single { vec![span.middle()] } else { vec![span.from, span.to] };
            spans.iter().flat_map(|span| edges(span).into_iter().map(|pixel| rule(span.on_x, pixel))).collect()
        }
        (IndicatorKind::Line, None) => {
            let on_x = on_x(AxisName::Measure)?;
            spots.iter().map(|spot| rule(on_x, if on_x { spot.anchor.x } else { spot.anchor.y })).collect()
        }
        (IndicatorKind::Area, Some(spans)) => spans.iter().map(|span| band(*span, plot)).collect(),
        (IndicatorKind::Area, None) => {
            let bounds = spots.iter().map(|spot| spot.figure.bounds()).fold(first.figure.bounds(), |a, b| a.union(b));
            if first.item().is_none() && spec.axis.is_none() && bounds.area() > 0.0 {
                return Ok(vec![Drawing::Band(bounds, true)]);
            }
            let on_x = on_x(AxisName::Dimension)?;
            let (from, to) = if on_x { (bounds.x0, bounds.x1) } else { (bounds.y0, bounds.y1) };
            vec![band(Span { on_x, from, to, single: false }, plot)]
        }
        (IndicatorKind::Arrow, Some(spans)) if spans.iter().all(|span| !span.single) => {
            spans.iter().map(|span| range_arrow(board, *span, plot)).collect()
        }
        (IndicatorKind::Arrow, _) if spots.len() == 1 => vec![pointer(board, first)],
        (IndicatorKind::Arrow, _) => {
            let (from, to) = (first.anchor, last.anchor);
            if spots.len() > 2
                || is_bar(stage, first)
                || first.item().is_some_and(|of| stage.is_path(of.mark)) && neighbors(first, last)
            {
                return Ok(vec![lifted(stage, spots, from, to)]);
            }
            let way = unit(to - from) * 3.0;
            vec![Drawing::Line(first.figure.nearest_edge(to) + way, last.figure.nearest_edge(from) - way, Kind::Slope)]
        }
        (IndicatorKind::Trend, spans) => {
            // On an axis range, the trend is that of the marks within it.
            let within = spans.map(|spans| {
                let items = context.scope.marks_in(view).iter().take(1).flat_map(|mark| stage.items(*mark));
                let holds = |at: Point| spans.iter().any(|span| span.holds(if span.on_x { at.x } else { at.y }));
                items.filter(|(_, item)| holds(item.anchor)).map(|(of, _)| Spot::of_item(stage, of)).collect::<Vec<_>>()
            });
            let spots = within.as_deref().unwrap_or(spots);
            let (from, to) = fit(stage, spots, plot).ok_or("a trend needs at least two marks at different places")?;
            vec![if arrowed && is_bar(stage, &spots[0]) {
                lifted(stage, spots, from, to)
            } else {
                Drawing::Line(from, to, Kind::Slope)
            }]
        }
    })
}

/// Whether two spots are items next to each other, so that an arrow between them would hide their line.
fn neighbors(a: &Spot, b: &Spot) -> bool {
    a.item().zip(b.item()).is_some_and(|(a, b)| a.mark == b.mark && a.item.abs_diff(b.item) == 1)
}

fn band(span: Span, plot: Rect) -> Drawing {
    // A single value on a continuous axis would have no width.
    let spread = (2.0 - (span.to - span.from).abs()).max(0.0);
    let rect = span.across(plot);
    Drawing::Band(if span.on_x { rect.inflate(spread, 0.0) } else { rect.inflate(0.0, spread) }, span.on_x)
}

/// An arrow over a range, on the first line across the plot that has room for it and its label.
fn range_arrow(board: &Board, span: Span, plot: Rect) -> Drawing {
    let at = |level: f64| match span.on_x {
        true => [Point::new(span.from, plot.y0 + level), Point::new(span.to, plot.y0 + level)],
        false => [Point::new(plot.x1 - level, span.from), Point::new(plot.x1 - level, span.to)],
    };
    let depth = if span.on_x { plot.height() } else { plot.width() };
    let levels = (0..12).map(|step| 24.0 + (depth - 36.0).max(0.0) * f64::from(step) / 11.0);
    let clutter = |level: &f64| [0.0, 8.0, 16.0].map(|rise| board.crossings(&at(level - rise))).iter().sum::<usize>();
    let [from, to] = at(levels.min_by_key(clutter).unwrap_or(24.0));
    Drawing::Line(from, to, Kind::Slope)
}

/// A short arrow that points at one spot from its clearest side.
fn pointer(board: &Board, spot: &Spot) -> Drawing {
    use Side::{Bottom, Left, Right, Top};
    const LENGTH: f64 = 30.0;
    let plot = board.stage.plot(spot.view);
    let approaches: Vec<(Point, Vec2)> = if let Some(span) = spot.span() {
        // Square to the axis, or it would not tell which value it means: at the axis, or else from across the plot.
        let reach = plot.center() - spot.anchor;
        let across = 2.0 * if span.on_x { Vec2::new(0.0, reach.y) } else { Vec2::new(reach.x, 0.0) };
        vec![(spot.anchor, unit(across)), (spot.anchor + across, unit(across))]
    } else if let Some((rim, center)) = spot.rim(board.stage) {
        vec![(rim[rim.len() / 2], unit(rim[rim.len() / 2] - center))]
    } else {
        let ways = [(0.0, -1.0), (-1.0, -0.6), (1.0, -0.6), (0.0, 1.0), (1.0, 0.6), (-1.0, 0.6)];
        ways.map(|way| unit(way.into())).map(|way| (spot.figure.nearest_edge(spot.anchor + way), way)).to_vec()
    };
    let clutter = |(point, way): &(Point, Vec2)| {
        let tip = *point + *way * 4.0;
        board.crossings(&[tip, tip + *way * (LENGTH + 20.0)])
            + usize::from(!plot.contains(tip + *way * (LENGTH + 12.0)))
    };
    let (point, way) = approaches.into_iter().min_by_key(clutter).unwrap_or((spot.anchor, unit(Vec2::ZERO)));
    let side = match way.x.abs() > way.y.abs() {
        true if way.x < 0.0 => Left,
        true => Right,
        false if way.y < 0.0 => Top,
        false => Bottom,
    };
    Drawing::Line(point + way * (4.0 + LENGTH), point + way * 4.0, Kind::Tip(side))
}

/// A line moved aside until it runs clear of its marks: along the value axis for bars, and else at a right angle.
fn lifted(stage: &Stage, spots: &[Spot], from: Point, to: Point) -> Drawing {
    let (way, up) =
        (unit(to - from), if spots[0].is_horizontal(stage) { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, -1.0) });
    let reach = |spot: &Spot| if is_bar(stage, spot) { (spot.anchor - spot.figure.center()).dot(up) } else { 0.0 };
    let up = match [-1.0, 1.0].map(|side| spots.iter().any(|spot| side * reach(spot) > 0.01)) {
        // No side is clear of bars that go both ways.
        [true, true] => return Drawing::Line(from, to, Kind::Slope),
        [true, false] => -up,
        _ => up,
    };
    let square = figure::leftward(way) * figure::leftward(way).dot(up).signum();
    let lift = if is_bar(stage, &spots[0]) && up.cross(way).abs() > 0.2 { up } else { square };
    let slant = lift.cross(way);
    let corners = spots.iter().flat_map(|spot| figure::corners(spot.figure.bounds()));
    let height = corners.map(|corner| (corner - from).cross(way) / slant).fold(0.0, f64::max);
    let shift = lift * (height + 8.0 / slant.abs());
    Drawing::Line(from + shift, to + shift, Kind::Slope)
}

/// The least-squares line through the spots as they are drawn, so that it is straight on a log scale too.
fn fit(stage: &Stage, spots: &[Spot], plot: Rect) -> Option<(Point, Point)> {
    let horizontal = spots.first()?.is_horizontal(stage);
    let flip = |point: Point| if horizontal { Point::new(point.y, point.x) } else { point };
    let points = || spots.iter().map(|spot| flip(spot.anchor));
    // A cell of a binned scatterplot stands for all the points in it.
    let is_cell = |of: &MarkItem| {
        ["x", "y"].iter().all(|name| stage.chart.marks[of.mark].channel(name).is_some_and(|e| e.column_end.is_some()))
    };
    let weight = |spot: &Spot| spot.item().filter(is_cell).map_or(1.0, |of| stage.source_rows(of).len() as f64);
    let weighted = || points().zip(spots.iter().map(weight));
    let (sum, total) = weighted().fold((Vec2::ZERO, 0.0), |(sum, total), (p, w)| (sum + p.to_vec2() * w, total + w));
    let mean = (sum / total).to_point();
    let (xx, xy) = weighted()
        .map(|(point, w)| (point - mean, w))
        .fold((0.0, 0.0), |(xx, xy), (d, w)| (xx + w * d.x * d.x, xy + w * d.x * d.y));
    let slope = Some(xy / xx).filter(|_| xx > 1e-6)?;
    let room = Rect::from_points(flip(plot.origin()), flip(Point::new(plot.x1, plot.y1)));
    let end = |x: f64| {
        let y = mean.y + slope * (x - mean.x);
        let kept = y.clamp(room.y0, room.y1);
        flip(Point::new(if kept == y || slope == 0.0 { x } else { mean.x + (kept - mean.y) / slope }, kept))
    };
    Some((end(points().map(|p| p.x).reduce(f64::min)?), end(points().map(|p| p.x).reduce(f64::max)?)))
}
