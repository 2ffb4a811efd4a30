//! Spherical geometry and map projections. This crate knows no charts and reads no files.
//!
//! A [`Geometry`] lies on the globe, and its edges are arcs of great circles. A [`Projection`] turns it into a
//! [`Figure`] on the plane, in these steps:
//!
//! | Step | Module |
//! | --- | --- |
//! | turn the globe | `projection::rotation` |
//! | cut along the antimeridian, or along a circle about the center | `clip` |
//! | project, adding points where an edge bends | `projection::formula`, `projection::resample` |
//! | cut to a window | `clip` |
//!
//! The `geo` crate gives the types and the planar measures. Trigonometry comes from `libm`, so that every machine
//! computes the same bits.
//!
//! This crate is a part of `callout`. Depend on that: nothing here is stable.

#![warn(missing_docs)]

mod clip;
mod figure;
mod geometry;
mod graticule;
mod measure;
mod middle;
mod projection;
mod sphere;
mod winding;

pub use figure::{Figure, Part};
pub use geo::{Coord, Rect};
pub use geometry::{Geometry, Rings, Surface};
pub use graticule::Graticule;
pub use measure::Span;
pub use projection::{Draft, Kind, Projection, Settings, TooManyVertices, Zoomed};
