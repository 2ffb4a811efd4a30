//! Projections against what Vega gives, and geometry against what is known of the sphere.

mod clipping;
mod drafts;
mod measures;
mod vega;
mod winding;

use callout_geo::{Coord, Figure, Geometry, Kind, Projection, Settings, Surface};

fn run(points: &[(f64, f64)]) -> Vec<Coord> {
    points.iter().copied().map(Coord::from).collect()
}

fn polygon(rings: &[&[(f64, f64)]]) -> Geometry {
    let mut geometry = Geometry::default();
    geometry.add_polygon(rings.iter().map(|ring| run(ring)).collect(), Surface::Globe);
    geometry
}

/// The settings for a map on which a degree is a pixel, with longitude 0 and latitude 0 at the origin.
fn in_degrees(kind: Kind) -> Settings {
    let mut settings = Settings::new(kind);
    settings.scale = 1.0_f64.to_degrees();
    settings.translate = Coord::zero();
    settings.center = Coord::zero();
    settings.precision = 0.01;
    settings
}

fn draw(settings: Settings, geometry: &Geometry) -> Figure {
    Projection::new(settings).figure(geometry, usize::MAX).unwrap()
}

#[track_caller]
fn assert_near(found: &[f64], wanted: &[f64], tolerance: f64) {
    let is_near = found.len() == wanted.len() && found.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{found:?} is not {wanted:?}");
}
