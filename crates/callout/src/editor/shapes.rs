//! Tells the files and cells that hold a map's shapes.

use std::collections::BTreeMap;

use callout_data::Value;
use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Value as Json, json};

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
