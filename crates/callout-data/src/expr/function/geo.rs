//! Measures of GeoJSON. The first argument is null for the globe, or a name for the pixels of the map's projection.

use callout_base::{Limit, Result};
use callout_geo::{Coord, Figure, Geometry, Span};

use super::{Builtin, Call};
use crate::{Value, read_geojson};

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("geoArea", |call| measure(call, |geometry| geometry.area().into(), |figure| figure.area().into())),
    ("geoBounds", |call| measure(call, span, bounds)),
    ("geoCentroid", |call| measure(call, |geometry| point(geometry.centroid()), |figure| point(figure.centroid()))),
    ("geoScale", |call| Ok(call.env().projection()?.map(|projection| projection.settings().scale).into())),
];

const NOWHERE: Coord = Coord { x: f64::NAN, y: f64::NAN };

fn measure(call: &Call, on_globe: fn(&Geometry) -> Value, on_map: fn(&Figure) -> Value) -> Result<Value> {
    if !call.value(0).is_truthy() {
        return Ok(on_globe(&read_geojson(call.value(1), callout_geo::Surface::Globe).0));
    }
    let Some(projection) = call.env().projection()? else { return Ok(on_map(&Figure::default())) };
    let (geometry, _) = read_geojson(call.value(1), projection.settings().kind.surface());
    let most = call.env().job().limits().get(Limit::Vertices) as usize;
    match projection.figure(&geometry, most) {
        Ok(figure) => Ok(on_map(&figure)),
        Err(_) => call.env().job().limit(Limit::Vertices, most.saturating_add(1)).map(|()| Value::Null),
    }
}

fn point(point: Option<Coord>) -> Value {
    point.unwrap_or(NOWHERE).into()
}

fn corners(corners: Option<[Coord; 2]>) -> Value {
    corners.unwrap_or([NOWHERE; 2]).into_iter().map(Value::from).collect()
}

fn span(geometry: &Geometry) -> Value {
    corners(geometry.span().map(|Span { west, south, east, north }| [(west, south).into(), (east, north).into()]))
}

fn bounds(figure: &Figure) -> Value {
    corners(figure.bounds().map(|bounds| [bounds.min(), bounds.max()]))
}
