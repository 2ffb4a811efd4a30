//! Among layers and aggregates, a target reads the numbers that it names.

use serde_json::{Value, json};

use crate::drawing::{assert_near, chart_of, draw, line, said, to_100, try_draw, with};

fn plain(mark: &str, y: Value) -> Value {
    let rows = [("a", 10, 1, "n0"), ("a", 30, 5, "n1"), ("b", 60, 2, "n2"), ("b", 20, 0, "n3")];
    let rows = rows.map(|(k, high, low, name)| json!({"k": k, "high": high, "low": low, "name": name}));
    chart_of(mark, rows, json!({"x": {"field": "k"}, "y": y}))
}

fn layered(layers: &[(&str, Value)]) -> Value {
    let mut spec = plain("bar", to_100("high"));
    spec.as_object_mut().unwrap().remove("mark");
    spec["encoding"].as_object_mut().unwrap().remove("y");
    spec["layer"] = layers.iter().map(|(mark, y)| json!({"mark": mark, "encoding": {"y": y}})).collect();
    spec
}

fn aggregated(op: &str, field: &str) -> Value {
    json!({"field": field, "aggregate": op})
}

fn rows_where(expr: &str) -> Value {
    json!({"type": "data-expr", "expr": expr})
}

#[test]
fn a_field_belongs_to_the_layer_that_shows_it() {
    let spec = layered(&[("line", aggregated("mean", "high")), ("line", aggregated("mean", "low"))]);
    assert_eq!(said(&spec, json!({"type": "data-extreme", "op": "max", "field": "low"}), "{low} {y}"), ["3 3"]);
    assert_eq!(said(&spec, rows_where("datum.low < 2"), "{k} {y}"), ["b 1"]);
    assert_eq!(said(&spec, json!({"type": "data-extreme", "op": "first", "filter": "datum.low < 2"}), "{y}"), ["1"]);
    assert_eq!(said(&spec, rows_where("datum.k == 'a'"), "{y}"), ["20", "3"]);
}

#[test]
fn an_aggregate_of_a_field_lies_on_that_fields_axis() {
    let low = json!({"field": "low", "type": "quantitative", "scale": {"domain": [0, 10]}});
    let mut spec = layered(&[("point", to_100("high")), ("line", low)]);
    spec["resolve"] = json!({"scale": {"y": "independent"}});
    let drawing = draw(&spec, json!([{"indicator": {"value": {"aggregate": "mean", "field": "low"}}}]));
    assert_near(line(&drawing.only(0).indicator)[0], drawing.at(0.0, 20.0));
}

#[test]
fn rows_and_their_means_do_not_mix() {
    let spec = layered(&[("point", aggregated("mean", "high")), ("point", to_100("high"))]);
    assert_eq!(said(&spec, rows_where("datum.k == 'b'"), "{y}"), ["40"]);
    assert_eq!(said(&spec, json!({"type": "data-extreme", "op": "max"}), "{y}"), ["40"]);
    assert_eq!(said(&spec, rows_where("datum.high > 50"), "{y}"), ["60"]);
}

#[test]
fn layers_of_their_own_colors_are_series() {
    let mut spec = layered(&[("line", to_100("high")), ("line", to_100("low"))]);
    spec["layer"][1]["encoding"]["color"] = json!({"value": "red"});
    assert_eq!(said(&spec, json!({"type": "data-extreme", "op": "max", "groupby": "color"}), "{y}"), ["60", "5"]);
}

#[test]
fn a_dropped_field_is_read_only_where_it_has_one_value() {
    let first = json!({"type": "data-extreme", "op": "first"});
    assert_eq!(said(&plain("bar", aggregated("max", "high")), first.clone(), "{name}"), ["n1"]);
    for text in [json!({"field": "name"}), json!({"expr": "datum.name"}), json!({"template": "{name}"})] {
        let spec = with(&plain("bar", aggregated("mean", "high")), json!([{"target": first, "text": text}]));
        assert_eq!(
            try_draw(&spec).err().unwrap().message(),
            "\"name\" differs among the 2 rows that the mark aggregates"
        );
    }
}

#[test]
fn a_change_from_zero_has_no_percentage() {
    let target = [json!({"type": "data-index", "index": 3}), json!({"type": "data-index", "index": 1})];
    let note = json!([{"target": target, "each": false, "text": {"template": "{change} {percentChange}"}}]);
    assert_eq!(draw(&plain("point", to_100("low")), note).only(0).text.as_deref(), Some("+5 n/a"));
}
