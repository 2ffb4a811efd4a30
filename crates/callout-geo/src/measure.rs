//! The area, center and bounds of a geometry on the globe.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use geo::Coord;

use crate::{
    Geometry,
    geometry::{Polygon, vectors},
    sphere::{Place, Vector, edges, wrapped},
};

const NORTH: Vector = Vector { x: 0.0, y: 0.0, z: 1.0 };

/// Bounds in degrees. `west` is the greater longitude if they reach across the antimeridian.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Span {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

impl Geometry {
    /// In steradians: the whole globe has 4π.
    pub fn area(&self) -> f64 {
        let sphere = if self.has_sphere { 4.0 * PI } else { 0.0 };
        sphere + self.polygons.iter().map(Polygon::area).sum::<f64>()
    }

    /// The center of mass of its area, or else of its lines, or else of its points.
    pub fn centroid(&self) -> Option<Coord> {
        let sum = |parts: &mut dyn Iterator<Item = Vector>| parts.fold(Vector::default(), |sum, part| sum + part);
        // By Stokes's theorem, an area's moment is the sum of its edges' normals, each as long as its edge.
        let normal = |(a, b): (Vector, Vector)| b.cross(a).unit().unwrap_or_default() * a.angle_to(b);
        let of_area = sum(&mut self.ring_edges().map(normal));
        let moment = |(a, b): (Vector, Vector)| (a + b) * a.angle_to(b);
        let of_lines = || sum(&mut self.ring_edges().chain(self.line_edges()).map(moment)).unit();
        let of_points = || sum(&mut self.vertices().map(|vertex| Place::from_degrees(vertex).vector())).unit();
        of_area.unit().or_else(of_lines).or_else(of_points).map(|center| center.place().degrees())
    }

    /// The least bounds that hold it. An edge may bulge past its ends, and a polygon may hold a pole.
    pub fn span(&self) -> Option<Span> {
        let holds = |pole: Vector| self.has_sphere || self.polygons.iter().any(|polygon| polygon.contains(pole));
        let poles = [1.0, -1.0].into_iter().filter(|sign| holds(NORTH * *sign));
        let poles: Vec<f64> = poles.map(|sign| sign * FRAC_PI_2).collect();
        let crests = self.ring_edges().chain(self.line_edges()).filter_map(|(a, b)| crest(a, b));
        let lats = self.vertices().map(|vertex| vertex.y);
        let lats: Vec<f64> = lats.chain(crests.chain(poles.iter().copied()).map(f64::to_degrees)).collect();
        let south = lats.iter().copied().reduce(f64::min)?;
        let north = lats.iter().copied().reduce(f64::max)?;
        let [west, east] = self.lon_span().filter(|_| poles.is_empty()).unwrap_or([-180.0, 180.0]);
        Some(Span { west, south, east, north })
    }

    /// The longitudes on both sides of the widest gap, if there is a gap.
    fn lon_span(&self) -> Option<[f64; 2]> {
        let lon = |vertex: Coord| wrapped(vertex.x.to_radians());
        let rings = self.polygons.iter().flat_map(|polygon| &polygon.rings).flat_map(|ring| edges(ring));
        let lines = self.lines.iter().flat_map(|line| edges(line).take((line.len() - 1).max(1)));
        let points = self.points.iter().map(|point| (*point, *point));
        let mut covered: Vec<[f64; 2]> = Vec::new();
        for (a, b) in rings.chain(lines).chain(points) {
            let low = lon(a).min(lon(b));
            let high = lon(a).max(lon(b));
            if high - low > PI { covered.extend([[-PI, low], [high, PI]]) } else { covered.push([low, high]) }
        }
        covered.sort_by(|a, b| a[0].total_cmp(&b[0]));

        // The first gap is the one across the antimeridian.
        let mut reached = covered.iter().map(|range| range[1]).reduce(f64::max)? - TAU;
        let mut widest = [0.0, 0.0];
        for [start, end] in covered {
            if start - reached > widest[0] - widest[1] {
                widest = [start, reached];
            }
            reached = reached.max(end);
        }
        (widest[0] - widest[1] > 1e-9).then(|| widest.map(|lon| wrapped(lon).to_degrees()))
    }

    fn ring_edges(&self) -> impl Iterator<Item = (Vector, Vector)> {
        let rings = self.polygons.iter().flat_map(|polygon| &polygon.rings);
        rings.flat_map(|ring| edges(&vectors(ring)).collect::<Vec<_>>())
    }

    fn line_edges(&self) -> impl Iterator<Item = (Vector, Vector)> {
        self.lines.iter().flat_map(|line| edges(&vectors(line)).take(line.len() - 1).collect::<Vec<_>>())
    }
}

/// The latitude at which an edge comes nearest to a pole, if that is between its ends.
fn crest(a: Vector, b: Vector) -> Option<f64> {
    let normal = a.cross(b).unit()?;
    let climbs = |end: Vector| normal.cross(end).z > 0.0;
    let top = (NORTH - normal * normal.z).place().lat;
    (climbs(a) != climbs(b)).then(|| if climbs(a) { top } else { -top })
}
