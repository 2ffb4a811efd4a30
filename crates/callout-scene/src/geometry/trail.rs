//! Lines whose width varies.

use std::f64::consts::PI;

use kurbo::{BezPath, Point};

use super::arc::{angle_of, arc, direction};

/// The outline of a line through points, each with the line's width there. Fill it by the nonzero rule.
pub fn trail(points: &[(Point, f64)]) -> BezPath {
    let mut path = BezPath::new();
    for &[(from, from_width), (to, to_width)] in points.array_windows() {
        let left = angle_of(to - from) - PI / 2.0;
        path.move_to(from + from_width.abs() / 2.0 * direction(left));
        arc(&mut path, to, to_width.abs() / 2.0, left, PI);
        arc(&mut path, from, from_width.abs() / 2.0, left + PI, PI);
        path.close_path();
    }
    path
}
