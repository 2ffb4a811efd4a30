//! The edge of a map that shows all within an angle of its center.

use std::f64::consts::TAU;

use super::{Cut, Edge};
use crate::sphere::Vector;

/// A circle about longitude 0 on the equator. Positions run clockwise from the south, in steps of two degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub radius: f64,
    sin: f64,
    cos: f64,
}

impl Circle {
    pub fn new(radius: f64) -> Self {
        let (sin, cos) = libm::sincos(radius);
        Self { radius, sin, cos }
    }
}

impl Edge for Circle {
    type Point = Vector;

    const LENGTH: f64 = 180.0;

    fn shows(&self, point: Vector) -> bool {
        point.x > self.cos
    }

    fn cut(&self, from: Vector, to: Vector) -> Cut<Vector> {
        let ends = (self.shows(from), self.shows(to));
        let uncut = if ends.0 { Cut::Kept } else { Cut::Lost };
        let chord = (to - from).length();
        if ends.0 == ends.1 && (from.x - self.cos).abs() > 2.0 * chord {
            return uncut;
        }

        // The segment is `from * cos(t) + ahead * sin(t)`, so its x is a wave with a crest at some t.
        let ahead = (to - from * from.dot(to)).unit().unwrap_or_default();
        let length = from.angle_to(to);
        let crest = libm::atan2(ahead.x, from.x);
        let level = self.cos / (from.x * from.x + ahead.x * ahead.x).sqrt();
        let half_width = libm::acos(level.clamp(-1.0, 1.0));
        let near_middle = |t: f64| t - ((t - length / 2.0) / TAU).round() * TAU;
        let rise = near_middle(crest - half_width);
        let fall = near_middle(crest + half_width);
        let at = |t: f64| {
            let (sin, cos) = libm::sincos(t.clamp(0.0, length));
            from * cos + ahead * sin
        };
        let in_order = |first: f64, second: f64| level.abs() < 1.0 && 0.0 < first && first < second && second < length;
        match ends {
            (true, false) => Cut::Leaves(at(fall)),
            (false, true) => Cut::Enters(at(rise)),
            (true, true) if in_order(fall, rise) => Cut::Dips(at(fall), at(rise)),
            (false, false) if in_order(rise, fall) => Cut::Grazes(at(rise), at(fall)),
            _ => uncut,
        }
    }

    fn position(&self, point: Vector) -> f64 {
        libm::atan2(-point.y, -point.z).rem_euclid(TAU) / TAU * Self::LENGTH
    }

    fn point_at(&self, position: f64) -> Vector {
        let (sin, cos) = libm::sincos(position / Self::LENGTH * TAU);
        Vector { x: self.cos, y: -self.sin * sin, z: -self.sin * cos }
    }
}
