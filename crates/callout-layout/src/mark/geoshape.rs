//! Geoshapes: a projected GeoJSON shape for each row.

use callout_base::Result;
use callout_encode::Declaration;
use callout_geo::{Coord, Figure};
use callout_scene::{Affine, BezPath, Point, Shape, SymbolShape};

use super::{
    Canvas, Drawn,
    channels::{SHAPE, STROKE_DASH},
};
use crate::{
    chart::{Geometry, Projected, main_color},
    map::{self, Content},
};

pub const CHANNELS: &[Declaration] = &[SHAPE, STROKE_DASH];
const POINT_RADIUS: f64 = 4.5;

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let maps = canvas.scales.maps();
    let (Some(Content::Shapes { drawn, .. }), Some(map), Some(projection)) =
        (maps.content(canvas.index), maps.map(canvas.index), canvas.projection())
    else {
        return Ok(super::Listing::default().into());
    };
    let radius = map.spec.props.point_radius.unwrap_or(POINT_RADIUS).max(0.0);
    let figures = map::project(projection, drawn, canvas.env.job(), |figure| (path(&figure, radius), figure))?;
    let styles = canvas.styles()?;
    let window = canvas.is_clipped().then(|| canvas.size.to_rect());
    let mut nodes = Vec::new();
    let mut regions = Vec::new();
    for (row, (path, figure)) in figures.into_iter().enumerate().filter(|(_, (path, _))| !path.is_empty()) {
        let style = styles.get(row);
        regions.push(Projected::new(row, main_color(&style), figure, radius, window));
        nodes.push(Shape { path, style }.into());
    }
    Ok(Drawn { nodes, geometry: Geometry::Regions(regions.into()) })
}

fn path(figure: &Figure, point_radius: f64) -> BezPath {
    let mut path = BezPath::with_capacity(figure.vertex_count() + figure.rings.len());
    let trace = |path: &mut BezPath, run: &[Coord]| {
        path.move_to(run[0].x_y());
        run[1..].iter().for_each(|vertex| path.line_to(vertex.x_y()));
    };
    for ring in &figure.rings {
        trace(&mut path, ring);
        path.close_path();
    }
    for line in &figure.lines {
        trace(&mut path, line);
    }
    for point in &figure.points {
        let disc = SymbolShape::Circle.path(4.0 * point_radius * point_radius);
        path.extend(Affine::translate(Point::from(point.x_y()).to_vec2()) * disc);
    }
    path
}
