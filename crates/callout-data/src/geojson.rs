//! GeoJSON among a table's values.
//!
//! Rows keep their GeoJSON as plain values, since expressions and lookups reach into it. It becomes a [`Geometry`]
//! when it is drawn or measured.

use std::sync::Arc;

use callout_base::{Node, Read, Result};
use callout_geo::{Coord, Geometry, Graticule, Surface};

use crate::Value;

/// Why some of a value cannot be drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GeoJsonFault {
    /// It is not an object with a `type`.
    NotGeoJson,
    /// It is text, such as WKT, or GeoJSON that has not been parsed.
    Text,
    /// It is a whole topology.
    Topology,
    /// Its `type` is none of GeoJSON's.
    UnknownType(Arc<str>),
    /// The coordinates of a geometry of this type nest wrongly, or are not numbers.
    Coordinates(Arc<str>),
}

/// A geometry, feature or collection, or a list of them, with the first fault in it. Null is an empty geometry.
pub fn read_geojson(value: &Value, surface: Surface) -> (Geometry, Option<GeoJsonFault>) {
    let mut reader = Reader { geometry: Geometry::default(), fault: None, surface };
    reader.any(value);
    (reader.geometry, reader.fault)
}

/// The first two numbers of a list. A third is an altitude, which a map does not show.
pub fn position(value: &Value) -> Option<Coord> {
    let [x, y, ..] = value.as_list()? else { return None };
    let number = |value: &Value| value.as_list().is_none().then(|| value.number_or_nan()).filter(|it| it.is_finite());
    Some(Coord { x: number(x)?, y: number(y)? })
}

struct Reader {
    geometry: Geometry,
    fault: Option<GeoJsonFault>,
    surface: Surface,
}

impl Reader {
    /// The limit on nesting in JSON and in expressions bounds this recursion.
    fn any(&mut self, value: &Value) {
        let inner = ["geometry", "features", "geometries"].into_iter().find_map(|key| value.member(key));
        match (value, inner, value.member("type")) {
            (Value::Null, ..) => {}
            (Value::List(items), ..) => items.iter().for_each(|item| self.any(item)),
            (Value::Text(_), ..) => self.note(GeoJsonFault::Text),
            (_, Some(inner), _) => self.any(inner),
            (_, _, Some(Value::Text(kind))) => self.plain(kind, value.member("coordinates").unwrap_or(&Value::Null)),
            _ => self.note(GeoJsonFault::NotGeoJson),
        }
    }

    fn plain(&mut self, kind: &Arc<str>, coordinates: &Value) {
        let add: fn(&mut Self, &Value) -> Option<()> = match kind.strip_prefix("Multi").unwrap_or(kind) {
            "Point" => Self::point,
            "LineString" => Self::line,
            "Polygon" => Self::polygon,
            "Sphere" => return self.geometry.add_sphere(),
            "Feature" | "FeatureCollection" | "GeometryCollection" => return,
            "Topology" => return self.note(GeoJsonFault::Topology),
            _ => return self.note(GeoJsonFault::UnknownType(kind.clone())),
        };
        let members = match coordinates.as_list() {
            Some([]) => &[],
            None if coordinates.is_null() => &[],
            Some(members) if kind.starts_with("Multi") => members,
            _ => std::slice::from_ref(coordinates),
        };
        for member in members {
            if add(self, member).is_none() {
                self.note(GeoJsonFault::Coordinates(kind.clone()));
            }
        }
    }

    fn point(&mut self, point: &Value) -> Option<()> {
        position(point).map(|point| self.geometry.add_point(point))
    }

    fn line(&mut self, line: &Value) -> Option<()> {
        positions(line).map(|line| self.geometry.add_line(line))
    }

    fn polygon(&mut self, polygon: &Value) -> Option<()> {
        let rings = polygon.as_list()?.iter().map(positions).collect::<Option<_>>()?;
        self.geometry.add_polygon(rings, self.surface);
        Some(())
    }

    fn note(&mut self, fault: GeoJsonFault) {
        self.fault.get_or_insert(fault);
    }
}

fn positions(value: &Value) -> Option<Vec<Coord>> {
    let items = value.as_list()?;
    let mut positions = Vec::with_capacity(items.len());
    for item in items {
        positions.push(position(item)?);
    }
    Some(positions)
}

#[doc(hidden)]
impl From<Coord> for Value {
    fn from(point: Coord) -> Self {
        Self::List(Arc::new([point.x.into(), point.y.into()]))
    }
}

/// A `MultiLineString`.
pub(crate) fn lines(lines: &[Vec<Coord>]) -> Value {
    let coordinates = lines.iter().map(|line| line.iter().copied().map(Value::from).collect()).collect();
    Value::object([("type", "MultiLineString".into()), ("coordinates", coordinates)])
}

/// Reads the `graticule` of a `data` object.
pub(crate) fn read_graticule(node: &Node) -> Result<Graticule> {
    let usual = Graticule::default();
    if node.value.is_boolean() {
        return Ok(usual);
    }
    let pair = |node: &Node| position(&node.value.into()).ok_or_else(|| node.expected("a longitude and a latitude"));
    let step = |node: &Node| {
        Some(pair(node)?)
            .filter(|step| step.x.min(step.y) >= 0.0)
            .ok_or_else(|| node.error("a step cannot be negative"))
    };
    let corners = |node: &Node| node.list(pair)?.try_into().map_err(|_| node.expected("two corners"));
    let precision = |node: &Node| {
        Some(f64::read(node)?).filter(|angle| *angle > 0.0).ok_or_else(|| node.expected("an angle above 0"))
    };
    node.object(|object| {
        let extent = object.optional("extent", corners)?;
        let both_steps = object.optional("step", step)?;
        Ok(Graticule {
            major_extent: object.optional("extentMajor", corners)?.or(extent).unwrap_or(usual.major_extent),
            minor_extent: object.optional("extentMinor", corners)?.or(extent).unwrap_or(usual.minor_extent),
            major_step: object.optional("stepMajor", step)?.or(both_steps).unwrap_or(usual.major_step),
            minor_step: object.optional("stepMinor", step)?.or(both_steps).unwrap_or(usual.minor_step),
            precision: object.optional("precision", precision)?.unwrap_or(usual.precision),
        })
    })
}
