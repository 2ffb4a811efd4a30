//! Taming geometry that reaches absurdly far, without changing what shows.

use std::borrow::Cow;

use kurbo::{BezPath, ParamCurve, PathEl, PathSeg, Point, Rect};

/// Coordinates past this lose the precision that halving a segment needs.
const FARTHEST: f64 = 1e15;

/// `path` as it looks within `window`, with its far parts moved near and its points that are not numbers left out.
pub(crate) fn confine(path: &BezPath, window: Rect) -> Cow<'_, BezPath> {
    if is_near(path, window) {
        return Cow::Borrowed(path);
    }
    let fence = fence(window);
    let mut confined = BezPath::new();
    let mut pen: Option<(Point, Point)> = None;
    let near = |point| clamp(point, Rect::new(-FARTHEST, -FARTHEST, FARTHEST, FARTHEST));
    for step in path.iter().filter(|step| !step.is_nan()) {
        let (start, segment) = match (step, pen) {
            (PathEl::LineTo(to), Some((start, at))) => (start, PathSeg::Line(kurbo::Line::new(at, near(to)))),
            (PathEl::QuadTo(a, to), Some((start, at))) => (start, kurbo::QuadBez::new(at, near(a), near(to)).into()),
            (PathEl::CurveTo(a, b, to), Some((start, at))) => {
                (start, kurbo::CubicBez::new(at, near(a), near(b), near(to)).into())
            }
            (PathEl::ClosePath, Some((start, at))) => (start, kurbo::Line::new(at, start).into()),
            _ => {
                pen = step.end_point().map(|to| (near(to), near(to)));
                confined.extend(pen.map(|(start, _)| PathEl::MoveTo(clamp(start, fence))));
                continue;
            }
        };
        follow(&mut confined, segment, window, fence);
        pen = Some((start, segment.end()));
        if step == PathEl::ClosePath {
            confined.close_path();
        }
    }
    Cow::Owned(confined)
}

/// Whether [`confine`] would leave `path` as it is.
pub(crate) fn is_near(path: &BezPath, window: Rect) -> bool {
    let fence = fence(window);
    path.elements().iter().all(|&step| match step {
        PathEl::MoveTo(to) | PathEl::LineTo(to) => fence.contains(to),
        PathEl::QuadTo(a, to) => fence.contains(a) && fence.contains(to),
        PathEl::CurveTo(a, b, to) => fence.contains(a) && fence.contains(b) && fence.contains(to),
        PathEl::ClosePath => true,
    })
}

fn fence(window: Rect) -> Rect {
    window.inflate(window.width(), window.height())
}

/// Halves `segment` until each part is inside the fence, or wholly to one side of the window.
fn follow(confined: &mut BezPath, segment: PathSeg, window: Rect, fence: Rect) {
    let hull = points(segment.as_path_el())
        .fold(Rect::from_origin_size(segment.start(), (0.0, 0.0)), |hull, point| hull.union_pt(point));
    if fence.contains_rect(hull) {
        confined.push(segment.as_path_el());
    } else if !hull.overlaps(window) || hull.size().max_side() < 1.0 {
        confined.line_to(clamp(segment.end(), fence));
    } else {
        let (first, second) = segment.subdivide();
        follow(confined, first, window, fence);
        follow(confined, second, window, fence);
    }
}

fn clamp(point: Point, within: Rect) -> Point {
    Point::new(point.x.max(within.x0).min(within.x1), point.y.max(within.y0).min(within.y1))
}

/// The end and the control points of one step.
pub(crate) fn points(step: PathEl) -> impl Iterator<Item = Point> {
    let (points, count) = match step {
        PathEl::MoveTo(to) | PathEl::LineTo(to) => ([to; 3], 1),
        PathEl::QuadTo(a, to) => ([a, to, to], 2),
        PathEl::CurveTo(a, b, to) => ([a, b, to], 3),
        PathEl::ClosePath => ([Point::ZERO; 3], 0),
    };
    points.into_iter().take(count)
}
