//! Decides which side of its rings a polygon's author meant.
//!
//! On a sphere a ring has two insides. d3 takes the one on the right, RFC 7946 the one on the left, and many files
//! follow neither. So the direction is not trusted:
//!
//! - A ring that stays off the antimeridian means what it encloses on a flat map of longitude and latitude.
//! - A ring that crosses it means its smaller side.
//! - A ring around the whole flat map means the globe.
//! - If the later rings lie outside the first, they are no holes in it. The polygon is then the rest of the globe, as
//!   an ocean is that d3's tools have written.

use std::f64::consts::{FRAC_PI_2, PI};

use geo::{Coord, Rect};

use crate::{
    Surface,
    figure::{bounds_of_runs, signed_area, winding_number},
    geometry::{Polygon, Rings, vectors},
    sphere::{Cap, Place, Vector, edges},
};

/// In degrees.
const SLACK: f64 = 1e-3;

/// The polygon with its inside on the right of each ring; none if it is the whole globe.
pub fn settle(mut rings: Rings, surface: Surface) -> Option<Polygon> {
    let is_globe = surface == Surface::Globe;
    if is_globe && is_world_frame(&rings[0]) {
        rings.remove(0);
        rings.iter_mut().for_each(|ring| orient(ring, false, surface));
        return (!rings.is_empty()).then_some(Polygon { rings, cap: None });
    }
    if is_globe && is_rest_of_globe(&rings) {
        return Some(Polygon { rings, cap: None });
    }
    for (index, ring) in rings.iter_mut().enumerate() {
        orient(ring, index == 0, surface);
    }
    let cap = if is_globe { cap_around(&rings) } else { None };
    Some(Polygon { rings, cap })
}

fn orient(ring: &mut [Coord], clockwise: bool, surface: Surface) {
    if is_clockwise(ring, surface) != clockwise {
        // The first vertex stays the first, since dashes start there.
        ring[1..].reverse();
    }
}

fn is_clockwise(ring: &[Coord], surface: Surface) -> bool {
    if surface == Surface::Plane || !crosses_antimeridian(ring) {
        return signed_area(ring) <= 0.0;
    }
    Polygon { rings: [ring.to_vec()].into(), cap: None }.area() <= 2.0 * PI
}

/// An edge along a pole has no length, so it crosses nothing.
fn crosses_antimeridian(ring: &[Coord]) -> bool {
    edges(ring).any(|(a, b)| (a.x - b.x).abs() > 180.0 && a.y.abs().min(b.y.abs()) < 90.0 - SLACK)
}

fn is_world_frame(ring: &[Coord]) -> bool {
    let is_on_frame = |vertex: &Coord| vertex.x.abs() > 180.0 - SLACK || vertex.y.abs() > 90.0 - SLACK;
    ring.iter().all(is_on_frame) && signed_area(ring).abs() > 359.0 * 179.0
}

fn is_rest_of_globe(rings: &[Vec<Coord>]) -> bool {
    if rings.len() < 2 || rings.iter().any(|ring| is_clockwise(ring, Surface::Globe)) {
        return false;
    }
    // A hole may touch the outer ring, so one vertex cannot tell.
    let samples = || rings[1].iter().step_by(rings[1].len().div_ceil(5));
    if !crosses_antimeridian(&rings[0]) {
        return samples().all(|vertex| winding_number(&rings[0], *vertex) == 0);
    }
    let outside = Polygon { rings: [rings[0].clone()].into(), cap: None };
    samples().all(|vertex| outside.contains(Place::from_degrees(*vertex).vector()))
}

fn cap_around(rings: &[Vec<Coord>]) -> Option<Cap> {
    let frame = bounds_of_runs(rings)?;
    let cap = if frame.width() + frame.height() < 90.0 { cap_around_frame(frame) } else { tight_cap(rings)? };
    (cap.radius < FRAC_PI_2).then_some(cap)
}

/// A loose cap that takes no trigonometry for each vertex.
fn cap_around_frame(frame: Rect) -> Cap {
    let reach = (frame.width() + frame.height()) / 2.0 + SLACK;
    Cap { center: Place::from_degrees(frame.center()).vector(), radius: reach.to_radians() }
}

fn tight_cap(rings: &[Vec<Coord>]) -> Option<Cap> {
    let vertices: Vec<Vector> = rings.iter().flat_map(|ring| vectors(ring)).collect();
    let center = vertices.iter().fold(Vector::default(), |sum, vertex| sum + *vertex).unit()?;
    let least_cosine = vertices.iter().map(|vertex| vertex.dot(center)).fold(1.0, f64::min);
    // A ring that runs round most of the flat map has its vertices in a small cap, and its inside out of it.
    let is_inside_out = !crosses_antimeridian(&rings[0]) && signed_area(&rings[0]).abs() > 180.0 * 180.0;
    (!is_inside_out).then(|| Cap { center, radius: libm::acos(least_cosine.max(-1.0)) + SLACK.to_radians() })
}
