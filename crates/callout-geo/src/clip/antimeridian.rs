//! The edge of a map of the whole globe: the two sides of the antimeridian, and the poles.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{Cut, Edge};
use crate::sphere::Place;

/// Positions run clockwise from the top left: 2 along the north pole, 2 down the right side, and so on.
pub struct Antimeridian;

impl Edge for Antimeridian {
    type Point = Place;

    const LENGTH: f64 = 8.0;

    fn shows(&self, _: Place) -> bool {
        true
    }

    #[inline]
    fn cut(&self, from: Place, to: Place) -> Cut<Place> {
        if !Self::parts(from, to) {
            return Cut::Kept;
        }
        let lat = crossing_lat(from, to);
        let side = PI.copysign(from.lon);
        Cut::Dips(Place::new(side, lat), Place::new(-side, lat))
    }

    fn position(&self, point: Place) -> f64 {
        let height = point.lat / FRAC_PI_2;
        if point.lon > 0.0 { 3.0 - height } else { 7.0 + height }
    }

    fn point_at(&self, position: f64) -> Place {
        match position {
            ..2.0 => Place::new((position - 1.0) * PI, FRAC_PI_2),
            ..4.0 => Place::new(PI, (3.0 - position) * FRAC_PI_2),
            ..6.0 => Place::new((5.0 - position) * PI, -FRAC_PI_2),
            _ => Place::new(-PI, (position - 7.0) * FRAC_PI_2),
        }
    }
}

impl Antimeridian {
    /// Whether the short way between two places leads across it.
    #[inline]
    pub fn parts(from: Place, to: Place) -> bool {
        (to.lon - from.lon).abs() > PI + 1e-9
    }
}

fn crossing_lat(from: Place, to: Place) -> f64 {
    let a = from.vector();
    let b = to.vector();
    if a.y.abs() + b.y.abs() < 1e-12 {
        // The segment runs along the antimeridian, or along a pole.
        return (from.lat + to.lat) / 2.0;
    }
    (a * b.y.abs() + b * a.y.abs()).place().lat
}
