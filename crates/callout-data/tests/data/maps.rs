//! TopoJSON, generated shapes, lookups by a region's code, and the geo functions.

use callout_base::{ErrorKind, Limit, Limits, Result};
use callout_data::{Env, Table};
use serde_json::{Value as Json, json};

use crate::pipeline::{assert_near, column, env_with, rows, run, transformed};

/// Two unit squares side by side, on a grid of half degrees. Arc 0 is the border between them.
fn topology() -> Json {
    json!({
        "type": "Topology",
        "objects": {
            "plots": {"type": "GeometryCollection", "geometries": [
                {"type": "Polygon", "arcs": [[0, 1]], "id": "01", "properties": {"name": "West"}},
                {"type": "MultiPolygon", "arcs": [[[2, -1]]], "id": "02"},
                {"type": null, "id": "03"}
            ]},
            "well": {"type": "Point", "coordinates": [1, 1, 7]}
        },
        "arcs": [[[2, 2], [0, -2]], [[2, 0], [-2, 0], [0, 2], [2, 0, null]], [[2, 2], [2, 0], [0, -2], [-2, 0]]],
        "transform": {"scale": [0.5, 0.5], "translate": [10, 20]}
    })
}

fn read(file: Json, format: Json) -> Result<Table> {
    run(
        json!({"data": {"url": "a.json", "format": format}}),
        &[],
        &env_with("a.json", file.to_string(), Limits::default()),
    )
}

#[test]
fn a_topology_gives_a_feature_for_each_member() {
    let west = json!([[[11, 21], [11, 20], [10, 20], [10, 21], [11, 21]]]);
    let east = json!([[[[11, 21], [12, 21], [12, 20], [11, 20], [11, 21]]]]);
    assert_eq!(
        rows(&read(topology(), json!({"type": "topojson", "feature": "plots"})).unwrap()),
        json!([
            {"type": "Feature", "id": "01", "properties": {"name": "West"}, "geometry": {"type": "Polygon", "coordinates": west}},
            {"type": "Feature", "id": "02", "properties": {}, "geometry": {"type": "MultiPolygon", "coordinates": east}},
            {"type": "Feature", "id": "03", "properties": {}, "geometry": null}
        ])
    );
    let mut quoted = topology();
    quoted["arcs"][0][0] = json!(["2", "2"]);
    quoted["objects"]["plots"]["geometries"][0]["arcs"] = json!([["0", "1"]]);
    assert_eq!(column(&read(quoted, json!({"feature": "plots"})).unwrap(), "geometry.coordinates")[0], west);
    let well = read(topology(), json!({"feature": "well"})).unwrap();
    assert_eq!(column(&well, "geometry.coordinates"), json!([[10.5, 20.5, 7]]));
}

#[test]
fn a_mesh_has_each_border_once() {
    let mesh = |filter: Json| {
        let table = read(topology(), json!({"type": "topojson", "mesh": "plots", "filter": filter})).unwrap();
        column(&table, "coordinates")[0].clone()
    };
    let edges =
        |lines: Json| lines.as_array().unwrap().iter().map(|line| line.as_array().unwrap().len() - 1).sum::<usize>();
    assert_eq!(mesh(json!("interior")), json!([[[11, 21], [11, 20]]]));
    assert_eq!([edges(mesh(json!("exterior"))), edges(mesh(Json::Null))], [6, 7]);
}

#[test]
fn a_faulty_topology_is_an_error_that_says_why() {
    let with = |pointer: &str, value: Json| {
        let mut file = topology();
        *file.pointer_mut(pointer).unwrap() = value;
        file
    };
    for (file, feature, words) in [
        (topology(), json!("plot"), "no object \"plot\" in a.json, at /data/url (did you mean \"plots\"?)"),
        (topology(), Json::Null, "a.json has several objects, and the format names none"),
        (json!({"type": "FeatureCollection", "features": []}), json!("plots"), "a.json is not TopoJSON"),
        (with("/objects/plots/geometries/0/arcs/0/1", json!(9)), json!("plots"), "names arc 9, and there are 3"),
        (with("/arcs/0/1", json!([4])), json!("plots"), "a position needs two coordinates in a.json, at line 1"),
        (with("/arcs/0/1/0", json!("x")), json!("plots"), "expected a coordinate"),
        (with("/transform", json!({"scale": 2})), json!("plots"), "needs a \"scale\" and a \"translate\""),
    ] {
        let error = read(file, json!({"type": "topojson", "feature": feature})).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn arcs_that_are_used_over_and_over_count_towards_the_limit() {
    let mut file = topology();
    file["objects"]["plots"]["geometries"][0]["arcs"] = json!([vec![1; 100]]);
    let env = env_with("a.json", file.to_string(), Limits::default().with(Limit::Vertices, 300));
    let fine_grid = json!({"graticule": {"step": [1e-9, 1e-9]}});
    for data in [json!({"url": "a.json", "format": {"feature": "plots"}}), fine_grid] {
        assert_eq!(run(json!({"data": data}), &[], &env).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn codes_match_whether_or_not_they_are_padded() {
    let look_up = |keys: Json, others: [Json; 2]| {
        let from = json!({"data": {"values": [{"k": others[0], "v": "a"}, {"k": others[1], "v": "b"}]}, "key": "k", "fields": ["v"]});
        column(&transformed(keys, json!([{"lookup": "data", "from": from}])), "v")
    };
    assert_eq!(look_up(json!(["01", "10"]), [json!(1), json!(10)]), json!(["a", "b"]));
    assert_eq!(look_up(json!(["01", "10"]), [json!("1"), json!("10")]), json!(["a", "b"]));
    assert_eq!(look_up(json!([1, 10]), [json!("001"), json!("010")]), json!(["a", "b"]));
    // Where both sides have zeros, they mean something.
    assert_eq!(look_up(json!(["01", "001"]), [json!("01"), json!("1")]), json!(["a", null]));
}

#[test]
fn the_geo_functions_measure_on_the_globe() {
    let ring = json!([[[0, 0], [10, 0], [10, 10], [0, 10], [0, 0]]]);
    let feature = json!([{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": ring}}]);
    let measured = |expression: &str| transformed(feature.clone(), json!([{"calculate": expression, "as": "it"}]));
    assert_near(&measured("geoArea(null, datum)"), "it", &[0.030_382_156_674_602_48]);
    assert_near(&measured("geoCentroid(null, datum.geometry)[1]"), "it", &[5.005_958_633_534_433]);
    assert_near(&measured("geoBounds(null, datum)[1][1]"), "it", &[10.037_423_045_910_709]);
    let sphere =
        json!({"data": {"sphere": true}, "transform": [{"calculate": "geoArea(null, datum) / PI", "as": "it"}]});
    assert_near(&run(sphere, &[], &Env::default()).unwrap(), "it", &[4.0]);
}
