//! Arcs: the slices of pies and donuts.

use callout_base::Result;
use callout_encode::Declaration;
use callout_scene::{Point, Sector, Shape, Vec2, kurbo::Shape as _};

use super::{
    Canvas, Drawn, Listing,
    channels::{RADIUS, RADIUS2, STROKE_DASH, THETA, THETA2},
    position::Rest,
};
use crate::{
    chart::{Geometry, main_color},
    spec::Channel,
};

pub const CHANNELS: &[Declaration] = &[THETA, THETA2, RADIUS, RADIUS2, STROKE_DASH];

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let props = &canvas.unit.props;
    let (x, y) = (canvas.position(Channel::X, Rest::Middle)?, canvas.position(Channel::Y, Rest::Middle)?);
    let (theta, radius) = (canvas.span(Channel::Theta)?, canvas.span(Channel::Radius)?);
    let (pad, corner) = (canvas.property_or(&props.pad_angle, 0.0)?, canvas.property_or(&props.corner_radius, 0.0)?);
    let turns = canvas.property_or(&props.angle, 0.0)?.map(f64::to_radians);
    let styles = canvas.styles()?;
    let mut listing = Listing::default();
    let mut sectors = Vec::new();
    for row in 0..canvas.table.len() {
        let sector = Sector {
            center: Point::new(x[row], y[row]),
            inner_radius: radius.from[row],
            outer_radius: radius.to[row],
            start_angle: theta.to[row] + turns.get(row),
            end_angle: theta.from[row] + turns.get(row),
            pad_angle: *pad.get(row),
            corner_radius: *corner.get(row),
        };
        let middle = sector.center
            + polar((radius.from[row] + radius.to[row]) / 2.0, (sector.start_angle + sector.end_angle) / 2.0);
        if middle.is_finite() {
            let style = styles.get(row);
            let path = if styles.dash.get(row).is_empty() { sector.path() } else { sector.directed_path() };
            listing.push(row, middle, path.bounding_box(), main_color(&style), Shape { path, style });
            sectors.push(sector);
        }
    }
    Ok(Drawn { nodes: listing.nodes, geometry: Geometry::Slices(listing.items, sectors) })
}

/// The way to a point at an angle in radians, clockwise from 12 o'clock.
pub fn polar(radius: f64, theta: f64) -> Vec2 {
    Vec2::new(radius * libm::sin(theta), -radius * libm::cos(theta))
}
