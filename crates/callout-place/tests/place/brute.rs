//! Slow and obvious geometry that shares no code with the crate: everything is a list of edges.

use callout_place::kurbo::{self, Affine, BezPath, Line, ParamCurveNearest, Point, Rect, Shape as _};
use callout_place::{Placement, Shape};

/// Contact shallower than this is rounding.
pub const EPSILON: f64 = 1e-3;

pub fn corners(rect: Rect, angle: f64) -> Vec<Point> {
    let turn = Affine::rotate_about(angle, rect.center());
    let Rect { x0, y0, x1, y1 } = rect;
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|corner| turn * Point::from(corner)).to_vec()
}

/// The outline of a shown label, shrunk by rounding.
pub fn outline(placement: &Placement) -> Vec<Point> {
    corners(placement.rect.expect("the label is shown").inflate(-EPSILON, -EPSILON), placement.angle)
}

pub fn open_edges(points: &[Point]) -> Vec<Line> {
    points.windows(2).map(|pair| Line::new(pair[0], pair[1])).collect()
}

pub fn closed_edges(ring: &[Point]) -> Vec<Line> {
    (0..ring.len()).map(|index| Line::new(ring[index], ring[(index + 1) % ring.len()])).collect()
}

pub fn holds(ring: &[Point], point: Point) -> bool {
    BezPath::from_path_segments(closed_edges(ring).into_iter().map(kurbo::PathSeg::Line)).winding(point) != 0
}

pub fn cross(a: Line, b: Line) -> bool {
    let straddles = |a: Line, b: Line| (a.p1 - a.p0).cross(b.p0 - a.p0) * (a.p1 - a.p0).cross(b.p1 - a.p0) < 0.0;
    straddles(a, b) && straddles(b, a)
}

pub fn between_lines(a: Line, b: Line) -> f64 {
    let ends = [(a, b.p0), (a, b.p1), (b, a.p0), (b, a.p1)];
    let nearest =
        ends.map(|(line, point)| line.nearest(point, 1e-9).distance_sq.sqrt()).into_iter().fold(f64::MAX, f64::min);
    if cross(a, b) { 0.0 } else { nearest }
}

/// The distance from a filled ring to some edges.
pub fn to_edges(ring: &[Point], edges: &[Line]) -> f64 {
    let own = closed_edges(ring);
    let to_edge = |edge: &Line| match holds(ring, edge.p0) {
        true => 0.0,
        false => own.iter().map(|own| between_lines(*own, *edge)).fold(f64::MAX, f64::min),
    };
    edges.iter().map(to_edge).fold(f64::MAX, f64::min)
}

pub fn to_point(ring: &[Point], point: Point) -> f64 {
    to_edges(ring, &[Line::new(point, point)])
}

pub fn to_ring(ring: &[Point], other: &[Point]) -> f64 {
    if holds(other, ring[0]) { 0.0 } else { to_edges(ring, &closed_edges(other)) }
}

/// The distance from a filled ring to `shape`; not positive when they touch.
pub fn to_shape(ring: &[Point], shape: &Shape) -> f64 {
    match shape {
        Shape::Disc(disc) => to_point(ring, disc.center) - disc.radius,
        Shape::Rect(rect) => to_ring(ring, &corners(*rect, 0.0)),
        Shape::Rotated { rect, angle } => to_ring(ring, &corners(*rect, *angle)),
        Shape::Stroke { lines, width } => to_edges(ring, &open_edges(&lines[0])) - width / 2.0,
        Shape::Fill(rings) => to_ring(ring, &rings[0]),
        other => panic!("the tests make no {other:?}"),
    }
}
