//! Angles and circular arcs, through `libm` so that every machine gets the same bits.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Affine, BezPath, PathEl, Point, Vec2};

/// A turn by `degrees` clockwise about the origin. Quarter turns are exact.
pub fn rotation(degrees: f64) -> Affine {
    let Vec2 { x: cos, y: sin } = match degrees.rem_euclid(360.0) {
        0.0 => Vec2::new(1.0, 0.0),
        90.0 => Vec2::new(0.0, 1.0),
        180.0 => Vec2::new(-1.0, 0.0),
        270.0 => Vec2::new(0.0, -1.0),
        other => direction(other.to_radians()),
    };
    Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
}

/// The unit vector at `angle` radians clockwise from the x axis.
pub(super) fn direction(angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    Vec2::new(cos, sin)
}

pub(super) fn angle_of(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x)
}

/// Draws a line to `point`, or starts there if no subpath is open.
pub(super) fn reach(path: &mut BezPath, point: Point) {
    match path.elements().last().and_then(PathEl::end_point) {
        None => path.move_to(point),
        Some(current) if current.distance_squared(point) < 1e-18 => {}
        Some(_) => path.line_to(point),
    }
}

/// Reaches the arc's start, and follows it for `sweep` radians.
pub(super) fn arc(path: &mut BezPath, center: Point, radius: f64, start: f64, sweep: f64) {
    reach(path, center + radius * direction(start));
    let pieces = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().clamp(0.0, 4.0);
    let step = sweep / pieces;
    let handle = 4.0 / 3.0 * libm::tan(step / 4.0);
    for piece in 0..pieces as u32 {
        let [from, to] = [piece, piece + 1].map(|end| radius * direction(start + step * f64::from(end)));
        path.curve_to(center + from + handle * from.turn_90(), center + to - handle * to.turn_90(), center + to);
    }
}
