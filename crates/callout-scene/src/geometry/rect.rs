//! Rectangles with round corners.

use kurbo::{BezPath, Point, Rect, Vec2};

use super::arc::reach;

/// The length of the handles of the cubic curve nearest to a quarter of the unit circle.
pub(super) const QUARTER_HANDLE: f64 = 0.551_915;

/// `radii` run clockwise from the top left. Each is at most half the shorter side.
pub fn rounded_rect(rect: Rect, radii: [f64; 4]) -> BezPath {
    let Rect { x0, y0, x1, y1 } = rect.abs();
    let most = (x1 - x0).min(y1 - y0) / 2.0;
    let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
    let mut path = BezPath::new();
    let mut heading = Vec2::new(0.0, -1.0);
    for (corner, radius) in corners.into_iter().zip(radii) {
        let radius = radius.max(0.0).min(most);
        let (back, on) = (-radius * heading, radius * heading.turn_90());
        reach(&mut path, corner + back);
        if radius > 0.0 {
            path.curve_to(corner + back * (1.0 - QUARTER_HANDLE), corner + on * (1.0 - QUARTER_HANDLE), corner + on);
        }
        heading = heading.turn_90();
    }
    path.close_path();
    path
}
