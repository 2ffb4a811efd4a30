//! Slices of pies and rings.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use kurbo::{Affine, BezPath, Line, Point, Vec2};

use super::arc::{angle_of, arc, direction, reach};

const TINY: f64 = 1e-9;

/// The geometry of an arc mark. Angles are radians, clockwise from twelve o'clock.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sector {
    pub center: Point,
    pub inner_radius: f64,
    pub outer_radius: f64,
    pub start_angle: f64,
    pub end_angle: f64,
    /// The gap between neighbors, whose sides stay parallel.
    pub pad_angle: f64,
    pub corner_radius: f64,
}

/// The outer or inner edge of a sector that is symmetric about the x axis.
#[derive(Clone, Copy)]
struct Rim {
    radius: f64,
    half_sweep: f64,
}

impl Sector {
    /// The outline, clockwise.
    pub fn path(&self) -> BezPath {
        self.trace(1.0)
    }

    /// The outline from the start angle to the end, which decides where its dashes fall.
    pub fn directed_path(&self) -> BezPath {
        self.trace((self.end_angle - self.start_angle).signum())
    }

    /// `way` is 1 for clockwise, and -1 for the other way.
    fn trace(&self, way: f64) -> BezPath {
        let inner = self.inner_radius.min(self.outer_radius).max(0.0);
        let outer = self.inner_radius.max(self.outer_radius).max(0.0);
        let sweep = (self.end_angle - self.start_angle).abs();
        let mut path = BezPath::new();
        if outer < TINY {
            path.move_to(self.center);
            path.close_path();
        } else if sweep > TAU - TINY {
            for (radius, sweep) in
                [(outer, way * TAU), (inner, -way * TAU)].into_iter().filter(|(radius, _)| *radius > TINY)
            {
                arc(&mut path, self.center, radius, self.start_angle - FRAC_PI_2, sweep);
                path.close_path();
            }
        } else {
            let Vec2 { x: cos, y: sin } = direction((self.start_angle + self.end_angle) / 2.0 - FRAC_PI_2);
            path = Affine::new([cos, sin, -way * sin, way * cos, self.center.x, self.center.y])
                * self.slice(inner, outer, sweep);
        }
        path
    }

    /// The sector about the origin, with its middle on the x axis.
    fn slice(&self, inner: f64, outer: f64, sweep: f64) -> BezPath {
        let half_gap = libm::hypot(inner, outer) * libm::sin(self.pad_angle.max(0.0) / 2.0);
        let [inner, outer] = [inner, outer].map(|radius| {
            let lost = if half_gap > 0.0 { libm::asin((half_gap / radius).min(1.0)) } else { 0.0 };
            Rim { radius, half_sweep: (sweep / 2.0 - lost).max(0.0) }
        });
        let side = Line::new(inner.end(), outer.end());
        let most = self.corner_radius.min((outer.radius - inner.radius) / 2.0).max(0.0);
        let (mut inner_corner, mut outer_corner) = (most, most);
        if sweep < PI {
            // The largest corners are the circles that touch both sides and the rim.
            let along = (side.p1 - side.p0).normalize();
            let (apex, spread) = (side.p0.x - side.p0.y * along.x / along.y, 1.0 / along.y);
            inner_corner = most.min((inner.radius - apex) / (spread - 1.0));
            outer_corner = most.min((outer.radius - apex) / (spread + 1.0));
        }
        let mut path = BezPath::new();
        outer.trace(&mut path, side, outer_corner, 1.0);
        inner.trace(&mut path, side, inner_corner, -1.0);
        path.close_path();
        path
    }
}

impl Rim {
    fn end(self) -> Point {
        (self.radius * direction(self.half_sweep)).to_point()
    }

    /// Draws the rim with its two corners. `way` is 1 for the outer rim, which runs clockwise, and -1 for the inner.
    fn trace(self, path: &mut BezPath, side: Line, corner: f64, way: f64) {
        if self.radius < TINY || self.half_sweep < TINY {
            return reach(path, self.end());
        }
        if corner < TINY || !corner.is_finite() {
            return arc(path, Point::ZERO, self.radius, -way * self.half_sweep, 2.0 * way * self.half_sweep);
        }
        // The corner's center is one corner radius from the side and from the rim.
        let along = (side.p1 - side.p0).normalize();
        let outward = along.turn_90();
        let across = side.p0.to_vec2().dot(outward) - corner;
        let distance = self.radius - way * corner;
        let center = across * outward + (distance * distance - across * across).max(0.0).sqrt() * along;
        let touch = angle_of(center);
        let turn = (angle_of(outward) - angle_of(way * center)) * way;
        let turn = turn.rem_euclid(TAU);
        let (first, second) = (Point::new(center.x, -way * center.y), Point::new(center.x, way * center.y));
        arc(path, first, corner, -way * angle_of(outward), turn);
        arc(path, Point::ZERO, self.radius, -way * touch, 2.0 * way * touch);
        arc(path, second, corner, way * angle_of(outward) - turn, turn);
    }
}
