//! Tells the files and cells that hold a map's shapes.

use std::collections::BTreeMap;

use callout_data::{Column, Value};
use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Value as Json, json};

/// How closely shapes must gather round one meridian to count as a region: 1 if all lie on it, and 0 if they ring the globe.
const LEAST_GATHERING: f64 = 0.8;

/// The top of a GeoJSON or TopoJSON file.
#[derive(Deserialize)]
struct Head {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    objects: BTreeMap<String, IgnoredAny>,
}

/// The `format` that gives a row for each feature of a file, if it has features.
pub fn format_of(text: &str) -> Option<Json> {
    let head: Head = serde_json::from_str(text).ok()?;
    match head.kind.as_str() {
        "FeatureCollection" => Some(json!({"type": "json", "property": "features"})),
        "Topology" => Some(json!({"type": "topojson", "feature": head.objects.keys().next()?})),
        _ => None,
    }
}

/// The type of a GeoJSON geometry, such as `Polygon`, if the cell is one.
pub fn geometry_type(cell: &Value) -> Option<String> {
    cell.member("coordinates").or_else(|| cell.member("geometries"))?;
    cell.member("type").map(Value::to_string)
}

/// The longitude in the middle of some geometries, if they are in degrees and cover one region of the globe.
pub fn middle_longitude(geometries: &Column) -> Option<f64> {
    let first_of = |row| first_number(geometries.get(row).member("coordinates")?);
    let longitudes: Vec<f64> = (0..geometries.len()).filter_map(first_of).collect();
    let are_degrees = longitudes.iter().all(|longitude| longitude.abs() <= 360.0);
    let east: f64 = longitudes.iter().map(|longitude| longitude.to_radians().sin()).sum();
    let ahead: f64 = longitudes.iter().map(|longitude| longitude.to_radians().cos()).sum();
    let is_region = east.hypot(ahead) > LEAST_GATHERING * longitudes.len() as f64;
    (are_degrees && is_region).then(|| east.atan2(ahead).to_degrees())
}

fn first_number(coordinates: &Value) -> Option<f64> {
    match coordinates.as_list() {
        Some(list) => first_number(list.first()?),
        None => coordinates.as_number(),
    }
}
