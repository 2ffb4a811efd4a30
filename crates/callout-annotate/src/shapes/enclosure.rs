//! Shapes around targets.

use callout_base::Result;
use callout_layout::{MarkKind, Side};
use callout_place::{Role, Shape as Obstacle};
use callout_scene::{Group, Sector, Stroke, rounded_rect};
use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape as _, Size, Vec2};

use super::{
    Board, Context, Drawn, Instance, Kind, Look, Subject, bracket, filled, insets,
    look::color_of,
    offset,
    outline::{self, Ellipse},
    overhang, stroked,
};
use crate::{
    figure::{self, Figure, beyond},
    grammar::{Enclosure, Position, Shape, ShapeKind},
    report::{EffectKind, Status},
    select::{Spot, SpotKind, fixed_point},
};

pub fn draw(board: &mut Board, context: Context, instance: &mut Instance, slot: usize, spec: &Enclosure) -> Result<()> {
    let fixed = match &spec.position {
        Some(Position::Fixed(point)) => Some(fixed_point(board.stage, context.scope, instance.group.view, point)?),
        _ => None,
    };
    let bounds = match (instance.target_bounds(board.stage), &fixed) {
        (_, Some(Err(reason))) => Err(format!("the enclosure's position is not on the chart: {reason}")),
        (Some(bounds), _) => Ok(bounds),
        (None, Some(Ok(point))) => Ok(Rect::from_points(*point, *point)),
        (None, None) => Err("an enclosure needs a target or a position".into()),
    };
    let Ok(bounds) = bounds.inspect_err(|reason| instance.flag(Status::NoTarget, reason)) else { return Ok(()) };
    let look = context.look(board, EffectKind::Enclosure, spec.style.as_ref(), instance);
    let Fitted { path, rect, tip, rim, handle } = fit(board, context, instance, spec, &look, bounds);
    let clip = make_room(board, instance, spec, &path, bounds).filter(|_| tip.is_none());
    let shift = offset(spec.dx, spec.dy)
        + match (&spec.position, fixed) {
            (_, Some(Ok(point))) => point - handle,
            (Some(Position::Anchor(anchor)), _) => anchor.on(bounds) - bounds.center(),
            _ => Vec2::ZERO,
        };
    // While the plot can still give way, the shape keeps its size.
    let may_squeeze = !board.may_ask || board.room.padding != kurbo::Insets::ZERO;
    let squeezed = if may_squeeze { squeeze(path.bounding_box() + shift, board.limits) } else { Affine::IDENTITY };
    let moved = squeezed * Affine::translate(shift);
    let path = moved * path;
    let figure = match (rect, tip) {
        (Some(rect), _) => Figure::Rect(moved.transform_rect_bbox(rect)),
        (None, Some(_)) => Figure::Line(figure::flatten(&path)),
        (None, None) => Figure::Outline(figure::flatten(&path)),
    };

    let (stroke, fill) = (look.stroke(board.theme.tone(0.72), 1.0, &[]), look.fill(board.theme.ink, 0.04));
    let mut drawn = Drawn::new(EffectKind::Enclosure, Some(slot), figure.clone(), Vec::new());
    if tip.is_none() && fill.a > 0 {
        let seen = fill.faded(f64::from(look.opacity()));
        // A fill that would hide the targets goes behind them.
        let layer = if seen.a > 100 { &mut drawn.behind } else { &mut drawn.nodes };
        layer.push(filled(path.clone(), fill, look.opacity()));
        board.shade(figure.clone(), seen);
    }
    if stroke.width > 0.0 && color_of(&stroke).a > 0 {
        board.occupy(Obstacle::stroked_path(&path, stroke.width), Role::Mark);
        if tip.is_none() && board.stage.is_tiled(instance.group.view) {
            // No one color shows on all the cells of a heatmap.
            let casing = Stroke { paint: board.theme.paper.into(), width: stroke.width + 2.0, ..stroke.clone() };
            drawn.nodes.push(stroked(path.clone(), casing, 0.85 * look.opacity()));
        }
        drawn.nodes.push(stroked(path, stroke, look.opacity()));
    }
    if let Some(clip) = clip {
        for nodes in [&mut drawn.nodes, &mut drawn.behind].into_iter().filter(|nodes| !nodes.is_empty()) {
            let group = Group::new(callout_scene::Role::None, std::mem::take(nodes));
            nodes.push(Group { clip: Some(clip.to_path(0.1)), ..group }.into());
        }
    }
    let extent = figure.bounds();
    instance.drawn.push(drawn);
    instance.subject.get_or_insert(match (tip, rim) {
        (Some((point, side)), _) => {
            let span = if side.is_horizontal() { extent.width() } else { extent.height() };
            Subject { span, ..Subject::new(Figure::Point(moved * point), Kind::Tip(side)) }
        }
        // Anywhere else, its text would seem to mean one slice.
        (None, Some(point)) => Subject::new(Figure::Point(moved * point), Kind::Plain),
        (None, None) => {
            let kind = spec.shape.as_ref().and_then(|shape| shape.0.kind);
            let is_round = kind == Some(ShapeKind::Circle) && squeezed == Affine::IDENTITY;
            let circle = is_round.then(|| Circle::new(extent.center(), extent.size().max_side() / 2.0));
            Subject { circle, ..Subject::new(figure, Kind::Frame) }
        }
    });
    Ok(())
}

/// Lengthens the axes that an outline around marks would cross. Where one is fixed, this gives the box to cut it at.
fn make_room(board: &mut Board, instance: &Instance, spec: &Enclosure, path: &BezPath, bounds: Rect) -> Option<Rect> {
    /// How far past the plot an outline may reach before it touches the labels of an axis.
    const SLACK: f64 = 6.0;
    let mark = instance.group.spots.first()?.item().filter(|_| spec.position.is_none())?.mark;
    let view = instance.group.view;
    let plot = board.stage.plot(view);
    let outline = path.bounding_box();
    let mut clip = None;
    for side in super::SIDES {
        let crosses_axis = side.of(overhang(outline, plot)) > SLACK && board.has_axis(view, side);
        let holds_marks = side.of(overhang(bounds, plot)) < SLACK;
        if !crosses_axis || !holds_marks || board.lengthen_axis(mark, side, beyond(outline, side, -1.0), outline) {
            continue;
        }
        let kept: &mut Rect = clip.get_or_insert(outline.inflate(SLACK, SLACK));
        match side {
            Side::Left => kept.x0 = plot.x0,
            Side::Top => kept.y0 = plot.y0,
            Side::Right => kept.x1 = plot.x1,
            Side::Bottom => kept.y1 = plot.y1,
        }
    }
    clip
}

/// Presses an outline into a fixed image if only its padding sticks out, as around a text that stands at the edge.
fn squeeze(bounds: Rect, limits: Rect) -> Affine {
    const MOST: f64 = 12.0;
    let kept = bounds.intersect(limits.inflate(-1.0, -1.0));
    match kept != bounds && kept.area() > 0.0 && kept.inflate(MOST, MOST).contains_rect(bounds) {
        true => outline::stretch(bounds, kept),
        false => Affine::IDENTITY,
    }
}

struct Fitted {
    path: BezPath,
    /// Its box, if it is one.
    rect: Option<Rect>,
    /// The tip of a bracket or brace.
    tip: Option<(Point, Side)>,
    /// The middle of its outer edge, if it goes around slices.
    rim: Option<Point>,
    /// The point of it that a fixed position gives.
    handle: Point,
}

fn fit(
    board: &mut Board,
    context: Context,
    instance: &Instance,
    spec: &Enclosure,
    look: &Look,
    bounds: Rect,
) -> Fitted {
    let unsized_rect = Shape::default();
    let shape = spec.shape.as_ref().map_or(&unsized_rect, |shape| &shape.0);
    let is_slice = |spot: &Spot| spot.item().is_some_and(|of| board.stage.chart.marks[of.mark].kind == MarkKind::Arc);
    let kind = shape.kind.unwrap_or(match shape.path {
        Some(_) => ShapeKind::Path,
        None if spec.shape.is_none() && instance.group.spots.first().is_some_and(is_slice) => ShapeKind::Hull,
        None => ShapeKind::Rect,
    });
    let is_open = matches!(kind, ShapeKind::Bracket | ShapeKind::Brace);
    let hull = || {
        let bands: Vec<_> = instance
            .group
            .spots
            .iter()
            .filter(|spot| spot.span().is_some() || board.stage.chart.is_map(spot.view))
            .map(|spot| spot.region(board.stage))
            .collect();
        figure::hull_of(
            bands
                .iter()
                .chain(instance.group.spots.iter().map(|spot| &spot.figure))
                .chain(instance.group.spots.is_empty().then_some(&Figure::Rect(bounds))),
        )
    };

    let is_region = |spot: &Spot| {
        matches!(spot.kind, SpotKind::Span(_) | SpotKind::Data | SpotKind::Pixel)
            && spot.region(board.stage).bounds().area() > 0.0
    };
    let sized = shape.width.is_some() || shape.height.is_some();
    let spelled_out =
        sized || (!is_open && !instance.group.spots.is_empty() && instance.group.spots.iter().all(is_region));
    let padding = insets(
        spec.padding.as_ref(),
        if spelled_out {
            0.0
        } else if bounds.area() == 0.0 && !is_open {
            8.0
        } else {
            5.0
        },
    );
    let padding = match instance.group.spots.first().map(|spot| Subject::of_spot(board.stage, spot).kind) {
        // A box around bars stays out of their neighbors and the axis.
        Some(Kind::Bar(end) | Kind::Piece(end)) if kind == ShapeKind::Rect && spec.padding.is_none() && !sized => {
            let at = |side| if side == end { 5.0 } else { 1.5 };
            kurbo::Insets::new(at(Side::Left), at(Side::Top), at(Side::Right), at(Side::Bottom))
        }
        // Any padding would take in a part of the next cell.
        Some(Kind::Cell) if kind == ShapeKind::Rect && spec.padding.is_none() => kurbo::Insets::ZERO,
        _ => padding,
    };
    let is_flush = spelled_out || (spec.padding.is_none() && padding == kurbo::Insets::ZERO);
    let even = padding.x0.max(padding.x1).max(padding.y0).max(padding.y1);
    let size = Size::new(shape.width.map_or(bounds.width(), |w| w.0), shape.height.map_or(bounds.height(), |h| h.0));
    let from_corner =
        kind == ShapeKind::Rect && matches!(&instance.group.spots[..], [spot] if spot.kind == SpotKind::Pixel);
    let rect = if from_corner {
        Rect::from_origin_size(bounds.origin(), size)
    } else {
        Rect::from_center_size(bounds.center(), size)
    };
    let rect = (rect + padding).abs();

    let mut tip = None;
    let mut rim = None;
    let path = match (kind, &shape.path) {
        (ShapeKind::Path, Some(path)) => outline::stretch(path.0.bounding_box(), rect) * &path.0,
        (ShapeKind::Rect | ShapeKind::Path, _) => rounded_rect(
            rect,
            [look.style.corner_radius.map_or(if is_flush { 0.0 } else { 3.0 }, |radius| radius.0); 4],
        ),
        (ShapeKind::Ellipse, _) => {
            let angle = shape.angle.map(|angle| angle.0.to_radians());
            let fit = Ellipse::around(&hull(), angle);
            let given =
                Ellipse { center: rect.center(), radii: rect.size().to_vec2() / 2.0, angle: angle.unwrap_or(0.0) };
            if sized { given } else { Ellipse { radii: fit.radii + Vec2::new(even, even), ..fit } }.path()
        }
        (ShapeKind::Circle, _) => {
            let reach = hull().iter().map(|point| figure::length(*point - bounds.center())).fold(0.0, f64::max);
            super::circle(bounds.center(), if sized { size.max_side() / 2.0 } else { reach } + even)
        }
        (ShapeKind::Hull, _) => {
            let slices = around_slices(board, instance, even);
            rim = slices.map(|it| it.center + figure::polar(it.outer_radius, it.start_angle.midpoint(it.end_angle)));
            slices.map_or_else(|| outline::padded_hull(&hull(), even), |slices| slices.path())
        }
        (ShapeKind::Bracket | ShapeKind::Brace, _) => {
            let side = bracket::side(board, instance, shape.side.or(spec.side), rect);
            // It stands off from the targets, but is no longer than they are.
            let rect = match (side, &spec.padding) {
                (Side::Top | Side::Bottom, None) if size.width > 10.0 => Rect { x0: bounds.x0, x1: bounds.x1, ..rect },
                (Side::Left | Side::Right, None) if size.height > 10.0 => Rect { y0: bounds.y0, y1: bounds.y1, ..rect },
                _ => rect,
            };
            let is_curly = kind == ShapeKind::Brace;
            let rect = match bracket::stands_off(spec) && !sized {
                true => bracket::raised(board, context.scope, instance, bracket::Stand { rect, side, is_curly }),
                false => rect,
            };
            let (path, point) = outline::bracket(rect, side, is_curly);
            tip = Some((point, side));
            path
        }
    };
    let handle = if kind == ShapeKind::Rect && sized { rect.origin() } else { rect.center() };
    Fitted { path, rect: (kind == ShapeKind::Rect).then_some(rect), tip, rim, handle }
}

/// The outline of slices that follow each other, along their own edges. A convex one would cut across the others.
fn around_slices(board: &Board, instance: &Instance, padding: f64) -> Option<Sector> {
    let sector = |spot: &Spot| board.stage.sector(spot.item().filter(|_| matches!(spot.kind, SpotKind::Mark(_)))?);
    let sectors: Vec<Sector> = instance.group.spots.iter().map(sector).collect::<Option<_>>()?;
    let angles = || sectors.iter().flat_map(|sector| [sector.start_angle, sector.end_angle]);
    let start_angle = angles().reduce(f64::min)?;
    let end_angle = angles().reduce(f64::max)?;
    let swept: f64 = sectors.iter().map(|sector| (sector.end_angle - sector.start_angle).abs()).sum();
    let outer_radius = sectors.iter().map(|sector| sector.outer_radius).fold(0.0, f64::max) + padding;
    let inner_radius = (sectors[0].inner_radius - padding).max(0.0);
    let whole =
        Sector { start_angle, end_angle, outer_radius, inner_radius, pad_angle: 0.0, corner_radius: 0.0, ..sectors[0] };
    (end_angle - start_angle - swept < 1e-6).then_some(whole)
}
