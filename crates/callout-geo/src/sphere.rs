//! Places on the unit sphere, as angles and as vectors.

use std::{
    f64::consts::{PI, TAU},
    ops::{Add, Mul, Sub},
};

use geo::Coord;

/// A longitude and a latitude, in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub lon: f64,
    pub lat: f64,
}

impl Place {
    pub const fn new(lon: f64, lat: f64) -> Self {
        Self { lon, lat }
    }

    pub fn from_degrees(degrees: Coord) -> Self {
        Self::new(degrees.x.to_radians(), degrees.y.to_radians())
    }

    pub fn degrees(self) -> Coord {
        Coord { x: self.lon.to_degrees(), y: self.lat.to_degrees() }
    }

    pub fn vector(self) -> Vector {
        let (sin_lon, cos_lon) = libm::sincos(self.lon);
        let (sin_lat, cos_lat) = libm::sincos(self.lat);
        Vector { x: cos_lat * cos_lon, y: cos_lat * sin_lon, z: sin_lat }
    }
}

/// The same longitude, between -π and π. Both ends stay as they are.
#[inline]
pub fn wrapped(lon: f64) -> f64 {
    if lon.abs() > PI { lon - (lon / TAU).round() * TAU } else { lon }
}

/// An arcsine that forgives a rounding error.
pub fn asin(sine: f64) -> f64 {
    libm::asin(sine.clamp(-1.0, 1.0))
}

/// A point in space. x points to longitude 0 on the equator, and z to the north pole.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Its direction, if it is long enough to have one.
    pub fn unit(self) -> Option<Self> {
        let length = self.length();
        (length > 1e-14).then(|| self * (1.0 / length))
    }

    pub fn angle_to(self, other: Self) -> f64 {
        libm::atan2(self.cross(other).length(), self.dot(other))
    }

    /// Where it points to. Its length does not matter.
    pub fn place(self) -> Place {
        let from_axis = (self.x * self.x + self.y * self.y).sqrt();
        Place::new(libm::atan2(self.y, self.x), libm::atan2(self.z, from_axis))
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }
}

/// All places within an angle of a center.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cap {
    pub center: Vector,
    pub radius: f64,
}

impl Cap {
    /// It says no only if they are apart. A chord is shorter than its arc, and takes no trigonometry.
    #[inline]
    pub fn may_touch(self, other: Self) -> bool {
        let chord = self.center - other.center;
        let reach = self.radius + other.radius;
        chord.dot(chord) <= reach * reach
    }
}

/// Each edge of a ring, with the one that closes it.
pub fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> {
    (0..ring.len()).map(|index| (ring[index], *ring.get(index + 1).unwrap_or(&ring[0])))
}

/// The area of the side of `ring` that does not hold the antipode of `apex`. It is positive if that side is on the
/// right. It adds up a fan of triangles, each by the formula of Van Oosterom and Strackee.
pub fn fan_area(apex: Vector, ring: &[Vector]) -> f64 {
    let triangle = |(a, b): (Vector, Vector)| {
        // Differences keep their precision in a tiny triangle.
        let volume = apex.dot((b - apex).cross(a - apex));
        2.0 * libm::atan2(volume, 1.0 + apex.dot(a) + apex.dot(b) + a.dot(b))
    };
    edges(ring).map(triangle).sum()
}
