//! Points, lines and polygons, before they are projected.

use std::f64::consts::PI;

use geo::{Coord, Rect};
use smallvec::SmallVec;

use crate::{
    figure::Reach,
    sphere::{Cap, Place, Vector, fan_area},
    winding,
};

/// Most shapes have one ring, which then needs no list of its own.
pub type Rings = SmallVec<[Vec<Coord>; 1]>;

/// What coordinates measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Surface {
    /// Longitude and latitude, in degrees.
    #[default]
    Globe,
    /// Any x and y, for the identity projection.
    Plane,
}

/// Any GeoJSON geometry or collection, taken apart into its points, lines and polygons.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geometry {
    pub(crate) points: Vec<Coord>,
    pub(crate) lines: Vec<Vec<Coord>>,
    pub(crate) polygons: SmallVec<[Polygon; 1]>,
    pub(crate) has_sphere: bool,
    tally: Tally,
}

/// What is asked about a geometry again and again, worked out as it is put together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tally {
    vertices: usize,
    reach: Reach,
}

impl Tally {
    fn add(&mut self, run: &[Coord]) {
        self.vertices += run.len();
        self.reach = run.iter().copied().fold(self.reach, Reach::with);
    }
}

/// Rings that have the polygon on their right. A ring does not repeat its first vertex.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polygon {
    pub rings: Rings,
    /// A cap of less than a hemisphere that holds it, if there is one.
    pub cap: Option<Cap>,
}

impl Geometry {
    /// Adds the whole globe.
    pub fn add_sphere(&mut self) {
        self.has_sphere = true;
    }

    /// Adds a point.
    pub fn add_point(&mut self, point: Coord) {
        self.tally.add(&[point]);
        self.points.push(point);
    }

    /// Adds a line, unless it is empty.
    pub fn add_line(&mut self, line: Vec<Coord>) {
        if !line.is_empty() {
            self.tally.add(&line);
            self.lines.push(line);
        }
    }

    /// Adds an outer ring with its holes. The rings may run either way round, and need not be closed.
    pub fn add_polygon(&mut self, mut rings: Rings, surface: Surface) {
        for ring in rings.iter_mut().filter(|ring| ring.len() > 1 && ring.first() == ring.last()) {
            ring.pop();
        }
        rings.retain(|ring| !ring.is_empty());
        if rings.is_empty() {
            return;
        }
        let Some(polygon) = winding::settle(rings, surface) else { return self.add_sphere() };
        polygon.rings.iter().for_each(|ring| self.tally.add(ring));
        self.polygons.push(polygon);
    }

    /// Whether there is nothing in it.
    pub fn is_empty(&self) -> bool {
        !self.has_sphere && self.points.is_empty() && self.lines.is_empty() && self.polygons.is_empty()
    }

    /// Every vertex.
    pub fn vertices(&self) -> impl Iterator<Item = Coord> {
        let rings = self.polygons.iter().flat_map(|polygon| &polygon.rings);
        [&self.points].into_iter().chain(&self.lines).chain(rings).flatten().copied()
    }

    /// The box around its vertices.
    pub fn bounds(&self) -> Option<Rect> {
        self.tally.reach.rect()
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.tally.vertices
    }
}

pub(crate) fn vectors(degrees: &[Coord]) -> Vec<Vector> {
    degrees.iter().map(|vertex| Place::from_degrees(*vertex).vector()).collect()
}

impl Polygon {
    /// In steradians.
    pub fn area(&self) -> f64 {
        match self.cap {
            Some(cap) => self.fan_area(cap.center).abs(),
            // Any apex gives the area but for a multiple of the sphere. This one is on no common edge.
            None => self.fan_area(Place::new(0.6180, 0.4142).vector()).rem_euclid(4.0 * PI),
        }
    }

    pub fn contains(&self, place: Vector) -> bool {
        if self.cap.is_some_and(|cap| cap.center.angle_to(place) > cap.radius) {
            return false;
        }
        // A fan from the antipode falls short of the area by a whole sphere exactly if the place is inside.
        self.area() - self.fan_area(place * -1.0) > 2.0 * PI
    }

    fn fan_area(&self, apex: Vector) -> f64 {
        self.rings.iter().map(|ring| fan_area(apex, &vectors(ring))).sum()
    }
}
