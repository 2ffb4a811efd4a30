//! Turns the globe under a projection.

use geo::Coord;

use crate::sphere::{Place, Vector, wrapped};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    /// About the globe's axis, in radians.
    spin: f64,
    /// The sines and cosines of the other two angles, unless both are 0.
    tilt: Option<[(f64, f64); 2]>,
}

impl Rotation {
    pub fn new(degrees: [f64; 3]) -> Self {
        let [spin, pitch, roll] = degrees.map(|angle| (angle % 360.0).to_radians());
        Self { spin, tilt: (pitch != 0.0 || roll != 0.0).then(|| [pitch, roll].map(libm::sincos)) }
    }

    #[inline]
    pub fn place(&self, degrees: Coord) -> Place {
        match self.tilt {
            None => self.spun(degrees),
            Some(_) => self.vector(degrees).place(),
        }
    }

    pub fn vector(&self, degrees: Coord) -> Vector {
        let vector = self.spun(degrees).vector();
        let Some([pitch, roll]) = self.tilt else { return vector };
        let [x, z] = turned([vector.x, vector.z], pitch);
        let [y, z] = turned([vector.y, z], roll);
        Vector { x, y, z }
    }

    /// Where a point of the turned globe was before.
    pub fn undo(&self, vector: Vector) -> Vector {
        let back = |(sin, cos): (f64, f64)| (-sin, cos);
        let [pitch, roll] = self.tilt.unwrap_or([(0.0, 1.0); 2]);
        let [y, z] = turned([vector.y, vector.z], back(roll));
        let [x, z] = turned([vector.x, z], back(pitch));
        let [x, y] = turned([x, y], libm::sincos(-self.spin));
        Vector { x, y, z }
    }

    #[inline]
    fn spun(&self, degrees: Coord) -> Place {
        Place::new(wrapped(degrees.x.to_radians() + self.spin), degrees.y.to_radians())
    }
}

fn turned([a, b]: [f64; 2], (sin, cos): (f64, f64)) -> [f64; 2] {
    [a * cos - b * sin, a * sin + b * cos]
}
