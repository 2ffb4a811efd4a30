//! Geoshapes: a projected GeoJSON shape for each row.

use callout_base::Result;
use callout_encode::Declaration;
use callout_geo::{Coord, Zoomed};
use callout_scene::{Affine, BezPath, Point, Shape, SymbolShape, kurbo::PathEl};

use super::{
    Canvas, Drawn,
    channels::{SHAPE, STROKE_DASH},
};
use crate::{
    chart::{Geometry, Projected, main_color},
    map::Content,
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
    let figures = map.drafts.project(projection, drawn, canvas.env.job(), |figure| (path(&figure, radius), figure))?;
    let styles = canvas.styles()?;
    let window = canvas.is_clipped().then(|| canvas.size.to_rect());
    let mut nodes = Vec::with_capacity(figures.len());
    let mut regions = Vec::with_capacity(figures.len());
    for (row, (path, figure)) in figures.into_iter().enumerate().filter(|(_, (path, _))| !path.elements().is_empty()) {
        let style = styles.get(row);
        regions.push(Projected::new(row, main_color(&style), figure, radius, window));
        nodes.push(Shape { path, style }.into());
    }
    Ok(Drawn { nodes, geometry: Geometry::Regions(regions.into()) })
}

fn path(zoomed: &Zoomed, point_radius: f64) -> BezPath {
    let figure = zoomed.source();
    let place = |vertex: &Coord| Point::from(zoomed.place(*vertex).x_y());
    let mut steps = Vec::with_capacity(figure.vertex_count() + figure.rings.len());
    let trace = |steps: &mut Vec<PathEl>, run: &[Coord]| {
        steps.push(PathEl::MoveTo(place(&run[0])));
        steps.extend(run[1..].iter().map(|vertex| PathEl::LineTo(place(vertex))));
    };
    for ring in &figure.rings {
        trace(&mut steps, ring);
        steps.push(PathEl::ClosePath);
    }
    for line in &figure.lines {
        trace(&mut steps, line);
    }
    for point in &figure.points {
        let disc = SymbolShape::Circle.path(4.0 * point_radius * point_radius);
        steps.extend(Affine::translate(place(point).to_vec2()) * disc);
    }
    BezPath::from_vec(steps)
}
