//! Where each projection puts a place, for a globe of radius 1, with y pointing north.
//!
//! The formulas are those of Snyder's *Map Projections: A Working Manual*, and of Šavrič and others for Equal Earth
//! and Natural Earth.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

use geo::Coord;
use libm::{cos, log, pow, sin, sincos, tan};

use super::Kind;
use crate::sphere::{Place, asin};

/// A cone with a smaller constant is a cylinder.
const TINY: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Formula {
    Azimuthal(Azimuthal),
    /// `n` is the cone's constant: the share of a turn that it fills when it is laid flat.
    ConicConformal {
        n: f64,
        equator: f64,
    },
    ConicEqualArea {
        n: f64,
        c: f64,
    },
    ConicEquidistant {
        n: f64,
        equator: f64,
    },
    CylindricalEqualArea {
        width: f64,
    },
    EqualEarth,
    Equirectangular,
    Mercator,
    Mollweide,
    NaturalEarth,
    /// Mercator's on its side, for a globe that has been turned to match.
    TransverseMercator,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Azimuthal {
    EqualArea,
    Equidistant,
    Gnomonic,
    Orthographic,
    Stereographic,
}

impl Formula {
    /// `parallels` are in radians.
    pub fn new(kind: Kind, parallels: [f64; 2]) -> Self {
        match kind {
            Kind::Albers | Kind::AlbersUsa | Kind::ConicEqualArea => Self::conic_equal_area(parallels),
            Kind::AzimuthalEqualArea => Self::Azimuthal(Azimuthal::EqualArea),
            Kind::AzimuthalEquidistant => Self::Azimuthal(Azimuthal::Equidistant),
            Kind::ConicConformal => Self::conic_conformal(parallels),
            Kind::ConicEquidistant => Self::conic_equidistant(parallels),
            Kind::EqualEarth => Self::EqualEarth,
            Kind::Equirectangular | Kind::Identity => Self::Equirectangular,
            Kind::Gnomonic => Self::Azimuthal(Azimuthal::Gnomonic),
            Kind::Mercator => Self::Mercator,
            Kind::Mollweide => Self::Mollweide,
            Kind::NaturalEarth1 => Self::NaturalEarth,
            Kind::Orthographic => Self::Azimuthal(Azimuthal::Orthographic),
            Kind::Stereographic => Self::Azimuthal(Azimuthal::Stereographic),
            Kind::TransverseMercator => Self::TransverseMercator,
        }
    }

    fn conic_equal_area([first, second]: [f64; 2]) -> Self {
        let n = (sin(first) + sin(second)) / 2.0;
        if n.abs() < TINY {
            return Self::CylindricalEqualArea { width: cos(first) };
        }
        Self::ConicEqualArea { n, c: cos(first) * cos(first) + 2.0 * n * sin(first) }
    }

    fn conic_conformal([first, second]: [f64; 2]) -> Self {
        let n = match first == second {
            true => sin(first),
            false => log(cos(first) / cos(second)) / log(stretched(second) / stretched(first)),
        };
        if n.abs() < TINY || !n.is_finite() {
            return Self::Mercator;
        }
        Self::ConicConformal { n, equator: cos(first) * pow(stretched(first), n) / n }
    }

    fn conic_equidistant([first, second]: [f64; 2]) -> Self {
        let n = if first == second { sin(first) } else { (cos(first) - cos(second)) / (second - first) };
        if n.abs() < TINY {
            return Self::Equirectangular;
        }
        Self::ConicEquidistant { n, equator: cos(first) / n + first }
    }

    #[inline]
    pub fn apply(self, place: Place) -> Coord {
        let Place { lon, lat } = place;
        match self {
            Self::Azimuthal(kind) => kind.apply(place),
            Self::ConicConformal { n, equator } => {
                // The far pole is infinitely far.
                let lat = if n > 0.0 { lat.max(TINY - FRAC_PI_2) } else { lat.min(FRAC_PI_2 - TINY) };
                on_cone(equator / pow(stretched(lat), n), n * lon, equator)
            }
            Self::ConicEqualArea { n, c } => {
                on_cone((c - 2.0 * n * sin(lat)).max(0.0).sqrt() / n, n * lon, c.sqrt() / n)
            }
            Self::ConicEquidistant { n, equator } => on_cone(equator - lat, n * lon, equator),
            Self::CylindricalEqualArea { width } => Coord { x: lon * width, y: sin(lat) / width },
            Self::EqualEarth => equal_earth(place),
            Self::Equirectangular => Coord { x: lon, y: lat },
            Self::Mercator => Coord { x: lon, y: log(stretched(lat)) },
            Self::Mollweide => mollweide(place),
            Self::NaturalEarth => natural_earth(place),
            Self::TransverseMercator => Coord { x: log(stretched(lat)), y: -lon },
        }
    }
}

impl Azimuthal {
    fn apply(self, place: Place) -> Coord {
        let vector = place.vector();
        // The sine and the cosine of the angle from the center.
        let sine = (vector.y * vector.y + vector.z * vector.z).sqrt();
        let cosine = vector.x;
        let angle = || libm::atan2(sine, cosine);
        let factor = match self {
            _ if sine == 0.0 => 1.0,
            Self::EqualArea => 2.0 * sin(angle() / 2.0) / sine,
            Self::Equidistant => angle() / sine,
            Self::Gnomonic => 1.0 / cosine,
            Self::Orthographic => 1.0,
            Self::Stereographic => 1.0 / (1.0 + cosine),
        };
        Coord { x: vector.y * factor, y: vector.z * factor }
    }
}

/// What conformal projections make of a latitude. It stays above 0, so that its logarithm is finite at the south pole.
fn stretched(lat: f64) -> f64 {
    tan(FRAC_PI_4 + lat / 2.0).max(6e-17)
}

/// `radius` and `equator` are distances from the cone's tip.
#[inline]
fn on_cone(radius: f64, angle: f64, equator: f64) -> Coord {
    let (sin, cos) = sincos(angle);
    Coord { x: radius * sin, y: equator - radius * cos }
}

/// The sum of `coefficients[i] * x^i`.
fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

fn equal_earth(Place { lon, lat }: Place) -> Coord {
    const A: [f64; 4] = [1.340264, -0.081106, 0.000893, 0.003796];
    let factor = 3.0_f64.sqrt() / 2.0;
    let theta = asin(factor * sin(lat));
    let height = polynomial(&[A[0], A[1], 0.0, A[2], A[3]], theta * theta);
    let slope = polynomial(&[A[0], 3.0 * A[1], 0.0, 7.0 * A[2], 9.0 * A[3]], theta * theta);
    Coord { x: lon * cos(theta) / (factor * slope), y: theta * height }
}

fn natural_earth(Place { lon, lat }: Place) -> Coord {
    let width = polynomial(&[0.8707, -0.131979, -0.013791, 0.0, 0.0, 0.003971, -0.001529], lat * lat);
    let height = polynomial(&[1.007226, 0.015085, 0.0, -0.044475, 0.028874, -0.005916], lat * lat);
    Coord { x: lon * width, y: lat * height }
}

fn mollweide(Place { lon, lat }: Place) -> Coord {
    // Newton's method for `angle + sin(angle) = π sin(lat)`, which is slow only near the poles.
    let wanted = PI * sin(lat);
    let mut angle = lat;
    for _ in 0..40 {
        let step = (angle + sin(angle) - wanted) / (1.0 + cos(angle));
        if !step.is_finite() || step.abs() < 1e-10 {
            break;
        }
        angle -= step;
    }
    Coord { x: 2.0 * SQRT_2 / PI * lon * cos(angle / 2.0), y: SQRT_2 * sin(angle / 2.0) }
}
