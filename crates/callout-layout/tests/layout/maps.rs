//! Maps. Where Vega draws a spec well, the expected pixels are Vega's.

use callout_base::{ErrorKind, Limit, Limits};
use callout_data::Env;
use callout_layout::{Channel, Options, Prominence, Terrain};
use serde_json::{Value, json};

use crate::{amount, boxes, chart, texts, try_in, warned};

/// A square of ten degrees, wound as RFC 7946 says.
fn square(west: f64, south: f64) -> Value {
    let corners = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0], [0.0, 0.0]];
    json!({"type": "Polygon", "coordinates": [corners.map(|[x, y]| [west + x, south + y])]})
}

fn feature(id: u32, geometry: Value) -> Value {
    json!({"type": "Feature", "id": id, "properties": {"rate": id * 10}, "geometry": geometry})
}

/// A map of 200 by 100 pixels with straight edges.
fn flat(mut spec: Value) -> Value {
    let inner = if spec.get("spec").is_some() { &mut spec["spec"] } else { &mut spec };
    inner["width"] = json!(200);
    inner["height"] = json!(100);
    inner["projection"]["type"] = json!("equirectangular");
    inner["projection"]["precision"] = json!(0);
    spec
}

fn shapes(rows: Value) -> Value {
    flat(json!({"data": {"values": rows}, "mark": "geoshape"}))
}

fn places(rows: Value, mark: &str) -> Value {
    json!({"data": {"values": rows}, "mark": mark, "encoding": {"longitude": {"field": "x"}, "latitude": {"field": "y"}}})
}

fn anchors(spec: Value, mark: usize) -> Vec<[f64; 2]> {
    let chart = warned(spec).0;
    let origin = chart.views[chart.marks[mark].view].plot.origin();
    let rounded = |item: callout_layout::Item| [item.anchor.x - origin.x, item.anchor.y - origin.y].map(f64::round);
    chart.items(mark).iter().filter(|item| item.anchor.is_finite()).map(rounded).collect()
}

#[track_caller]
fn assert_warns(spec: Value, words: &str) {
    let warnings: Vec<_> = warned(spec).1.iter().map(ToString::to_string).collect();
    assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
}

#[test]
fn every_form_of_geojson_draws_the_same() {
    let [west, east] = [square(0.0, 0.0), square(10.0, 0.0)];
    let both = [[0.0, 0.0, 200.0, 100.0]];
    let raised = json!({"type": "Polygon", "coordinates": [[[0, 0, 5], [0, 10, 5], [20, 10, 5], ["20", "0", 5]]]});
    let empty = json!({"type": "MultiPolygon", "coordinates": []});
    for rows in [
        json!([{"type": "GeometryCollection", "geometries": [west, east]}]),
        json!({"type": "FeatureCollection", "features": [feature(1, west.clone()), feature(2, Value::Null), feature(3, east.clone())]}),
        json!([{"type": "MultiPolygon", "coordinates": [west["coordinates"], east["coordinates"]]}]),
        json!([feature(1, Value::Null), feature(2, empty), feature(3, raised.clone())]),
        json!([{"type": "county", "geometry": raised}, {"type": "county", "geometry": null}]),
    ] {
        assert_eq!(boxes(&chart(shapes(rows.clone())), 0), both, "{rows}");
    }
}

#[test]
fn layers_and_facet_cells_share_one_fit() {
    let land = json!({"data": {"values": [square(0.0, 0.0)]}, "mark": "geoshape"});
    let layered = flat(json!({"layer": [land, places(json!([{"x": 20, "y": 5}]), "circle")]}));
    assert_eq!(boxes(&chart(layered.clone()), 0), [[0.0, 0.0, 100.0, 100.0]]);
    assert_eq!(anchors(layered, 1), [[200.0, 50.0]]);

    let rows = json!([feature(1, square(0.0, 0.0)), feature(2, square(10.0, 0.0))]);
    let cells = chart(flat(json!({"data": {"values": rows}, "facet": {"field": "id"}, "spec": {"mark": "geoshape"}})));
    assert_eq!([boxes(&cells, 0), boxes(&cells, 1)], [[[0.0, 0.0, 100.0, 100.0]], [[100.0, 0.0, 200.0, 100.0]]]);
}

#[test]
fn a_scale_or_a_fit_takes_the_place_of_the_data() {
    let with = |projection: Value| {
        let chart =
            chart(flat(json!({"data": {"values": [square(0.0, 0.0)]}, "mark": "geoshape", "projection": projection})));
        (boxes(&chart, 0)[0], chart.marks[0].is_clipped)
    };
    assert_eq!(with(json!({"scale": 100})), ([100.0, 32.55, 117.45, 50.0], true));
    assert_eq!(with(json!({"scale": 1000, "translate": [150, 20]})), ([150.0, 0.0, 200.0, 20.0], true));
    assert_eq!(with(json!({"extent": [[10, 10], [50, 90]]})), ([10.0, 30.0, 50.0, 70.0], false));
    assert_eq!(with(json!({"fit": [square(0.0, 0.0), square(30.0, 10.0)]})), ([0.0, 50.0, 50.0, 100.0], false));
}

#[test]
fn a_map_in_a_narrower_image_keeps_its_shape() {
    let mut options = Options::default();
    options.width = Some(110.0);
    let chart = try_in(&Env::default(), shapes(json!([square(0.0, 0.0), square(10.0, 0.0)])), &options).unwrap();
    assert_eq!([chart.scene.width, chart.scene.height], [110.0, 60.0]);
}

#[test]
fn a_lookup_brings_shapes_to_rows_and_an_aggregate_keeps_them_apart() {
    let regions = json!([feature(1, square(0.0, 0.0)), feature(2, square(10.0, 0.0))]);
    let chart = chart(flat(json!({
        "data": {"values": [{"code": "01", "n": 3}, {"code": "02", "n": 4}, {"code": "01", "n": 5}]},
        "transform": [{"lookup": "code", "from": {"data": {"values": regions}, "key": "id"}, "as": "geo"}],
        "mark": "geoshape",
        "encoding": {"shape": {"field": "geo", "type": "geojson"}, "color": {"field": "n", "aggregate": "sum"}}
    })));
    assert_eq!(boxes(&chart, 0), [[0.0, 0.0, 100.0, 100.0], [100.0, 0.0, 200.0, 100.0]]);
    assert_eq!([0, 1].map(|row| chart.marks[0].value(row)), [8.0, 4.0]);
}

#[test]
fn the_model_says_what_a_map_shows() {
    let islands = json!({"type": "GeometryCollection", "geometries": [
        {"type": "Polygon", "coordinates": [[[0, 0], [2, 0], [2, 2], [0, 2]]]},
        square(10.0, 0.0)
    ]});
    let regions = json!({"values": [feature(1, islands)]});
    let chart = chart(flat(json!({"projection": {"fit": [square(0.0, 0.0), square(10.0, 0.0)]}, "layer": [
        {"data": {"sphere": true}, "mark": "geoshape"},
        {"data": {"graticule": true}, "mark": "geoshape"},
        {"data": regions, "mark": "geoshape"},
        {"data": regions, "mark": "geoshape", "encoding": {"color": amount("properties.rate")}}
    ]})));
    let roles: Vec<_> = chart.marks.iter().map(|mark| (mark.terrain.unwrap(), mark.prominence, mark.measure)).collect();
    let wanted = [
        (Terrain::Sphere, Prominence::Backdrop, None),
        (Terrain::Graticule, Prominence::Backdrop, None),
        (Terrain::Features, Prominence::BaseMap, None),
        (Terrain::Features, Prominence::Items, Some(Channel::Color)),
    ];
    assert_eq!(roles, wanted);
    let middle = chart.pixel_of(0, 15.0, 5.0).unwrap();
    let region = chart.items(3).region(0).unwrap();
    assert!((chart.items(3).get(0).anchor - middle).hypot() < 1e-6);
    assert_eq!(region.parts().count(), 2);
    assert!(region.contains(middle) && !region.contains(chart.pixel_of(0, 5.0, 5.0).unwrap()));
}

#[test]
fn a_rule_reaches_to_its_second_place() {
    let mut spec = flat(places(json!([{"x": 0, "y": 0}, {"x": 10, "y": 10}]), "rule"));
    spec["encoding"]["longitude2"] = json!({"datum": 20});
    assert_eq!(boxes(&chart(spec), 0), [[0.0, 100.0, 200.0, 100.0], [100.0, 0.0, 200.0, 0.0]]);
}

#[test]
fn a_transform_can_use_the_fitted_projection() {
    let centroid = json!({"calculate": "round(geoCentroid('projection', datum)[0]) + ' ' + round(geoScale('projection'))", "as": "t"});
    let labels = json!({"transform": [centroid], "mark": "text", "encoding": {"text": {"field": "t"}}});
    let rows = json!([feature(1, square(0.0, 0.0)), feature(2, square(10.0, 0.0))]);
    let chart = chart(flat(json!({"data": {"values": rows}, "layer": [{"mark": "geoshape"}, labels]})));
    assert_eq!(texts(&chart), ["50 573", "150 573"]);
}

#[test]
fn a_mark_can_use_its_projection_and_another_chart_cannot() {
    let at = json!({"expr": "scale('projection', [5, 5])[0] + 0 * geoScale('projection')"});
    let dot = json!({"mark": {"type": "point", "x": at, "y": {"expr": "geoScale('projection') / 10"}}});
    let spec = flat(json!({"data": {"values": [square(0.0, 0.0)]}, "layer": [{"mark": "geoshape"}, dot]}));
    assert_eq!(anchors(spec, 1), [[100.0, 57.0]]);

    let transform = json!([{"calculate": "geoScale('projection')", "as": "k"}]);
    let no_map = json!({"data": {"values": [1]}, "transform": transform, "mark": "point"});
    let error = try_in(&Env::default(), no_map, &Options::default()).err().unwrap();
    assert_eq!(error.message(), "this expression names a projection, and has none");
}

#[test]
fn a_brush_holds_the_places_in_its_rectangle() {
    let mut spec = flat(places(json!([{"x": 0, "y": 0}, {"x": 8, "y": 4}, {"x": 20, "y": 10}]), "text"));
    spec["params"] =
        json!([{"name": "brush", "select": "interval", "value": {"longitude": [15, 5], "latitude": [2, 8]}}]);
    spec["encoding"]["text"] = json!({"condition": {"param": "brush", "value": "in"}, "value": "out"});
    assert_eq!(texts(&chart(spec)), ["out", "in", "out"]);
}

#[test]
fn what_cannot_be_drawn_is_a_warning_that_names_the_cause() {
    let good = feature(1, square(0.0, 0.0));
    let beside = |geometry: Value| shapes(json!([good, feature(2, geometry)]));
    assert_warns(beside(json!("POINT (1 2)")), "1 of 2 rows of the inline data cannot be drawn: row 2 has text");
    assert_warns(beside(json!({"type": "Circle"})), "row 2 has the type \"Circle\"");
    assert_warns(beside(json!({"type": "Polygon", "coordinates": [[0, 0], [1, 1]]})), "not those of a Polygon");
    assert_warns(shapes(json!({"type": "Topology", "objects": {}})), "row 1 is a whole topology");
    assert_warns(shapes(json!([{"a": 1}])), "no row of the inline data has a geometry");

    let points = |rows: Value| flat(places(rows, "point"));
    assert_warns(points(json!([{"x": 1, "y": 2}, {"x": null, "y": 3}])), "1 rows of the inline data have no longitude");
    assert_warns(
        points(json!([{"x": 1, "y": 50}, {"x": 2, "y": 60}, {"x": 3, "y": 110}])),
        "not on the globe, such as 3, 110",
    );
    let mut usa = places(json!([{"x": -100, "y": 40}, {"x": -90, "y": 35}, {"x": -66, "y": 18}]), "point");
    usa["projection"] = json!({"type": "albersUsa"});
    assert_warns(usa.clone(), "albersUsa has no place for 1 rows of the inline data, such as -66, 18");
    assert_eq!(anchors(usa.clone(), 0).len(), 2);
    usa["projection"] = json!({"type": "orthographic", "rotate": [5, 0]});
    assert_warns(usa, "1 rows of the inline data lie beyond the horizon");
}

#[test]
fn a_warning_writes_a_huge_coordinate_with_an_exponent() {
    let rows = json!([{"x": -100, "y": 40}, {"x": -90, "y": 35}, {"x": 1e308, "y": 1e-300}]);
    let warnings = warned(flat(places(rows, "point"))).1;
    assert!(warnings.iter().any(|warning| warning.message().ends_with("not on the globe, such as 1e+308, 1e-300")));
    assert!(warnings.iter().all(|warning| warning.message().len() < 200), "{warnings:?}");
}

#[test]
fn swapped_coordinates_are_a_warning() {
    assert_warns(shapes(json!([square(35.0, -120.0)])), "seem to be swapped in the inline data: no latitude is -120");
    let land = json!({"data": {"values": [square(0.0, 45.0)]}, "mark": "geoshape"});
    assert_warns(flat(json!({"layer": [land, places(json!([{"x": 48.9, "y": 2.3}]), "point")]})), "seem to be swapped");
    let crossed = json!({"longitude": {"field": "Lat"}, "latitude": {"field": "lng"}});
    assert_warns(
        json!({"data": {"values": [{"Lat": 1, "lng": 2}]}, "mark": "point", "encoding": crossed}),
        "other's name",
    );
}

#[test]
fn metres_are_drawn_flat_with_north_up() {
    let metres = json!({"type": "Polygon", "coordinates": [[[4e5, 5e6], [6e5, 5e6], [6e5, 5.1e6], [4e5, 5.1e6]]]});
    let north = json!({"type": "Point", "coordinates": [5e5, 5.1e6]});
    let spec = json!({"width": 200, "height": 100, "data": {"values": [metres, north]}, "mark": "geoshape"});
    assert_warns(spec.clone(), "such as 500000, 5100000 in the inline data are not degrees, so the map is drawn flat");
    assert_eq!(anchors(spec, 0), [[100.0, 50.0], [100.0, 0.0]]);
}

#[test]
fn vertices_are_counted_over_all_cells_and_along_edges() {
    let env = Env::default().with_limits(Limits::default().with(Limit::Vertices, 100));
    let copies = shapes(json!(vec![square(0.0, 0.0); 30]));
    let huge = json!({"data": {"values": [square(0.0, 50.0)]}, "mark": "geoshape", "projection": {"scale": 1e9}});
    for spec in [copies, huge] {
        assert_eq!(try_in(&env, spec, &Options::default()).err().unwrap().kind(), ErrorKind::Limit);
    }
}
