//! Targets on marks that stand for many rows, or for none, give the numbers of the data.

use serde_json::{Value, json};

use crate::drawing::{assert_near, chart, chart_of, draw, line, rect, said, to_100};

/// Two groups, of which `a` has an outlier. Each row is named after its value.
fn groups(mark: &str) -> Value {
    let values = [("a", [11, 10, 12, 13, 40]), ("b", [50, 52, 58, 54, 56])];
    let rows = values.iter().flat_map(|(k, values)| values.map(|v| json!({"k": k, "v": v, "name": format!("n{v}")})));
    chart_of(mark, rows, json!({"x": {"field": "k"}, "y": to_100("v")}))
}

fn extreme(op: &str) -> Value {
    json!({"type": "data-extreme", "op": op})
}

#[test]
fn a_box_plot_has_the_extremes_and_the_mean_of_its_rows() {
    let spec = groups("boxplot");
    assert_eq!(said(&spec, json!([extreme("max"), extreme("min")]), "{name} {y} {v}"), ["n58 58 58", "n10 10 10"]);
    let of_each = json!({"type": "data-extreme", "op": "max", "field": "v", "groupby": "k"});
    assert_eq!(said(&spec, of_each, "{name}"), ["n40", "n58"]);
    let drawing =
        draw(&spec, json!([{"target": extreme("max"), "glyph": {}}, {"indicator": {"value": {"aggregate": "mean"}}}]));
    assert_near(rect(drawing.only(0).glyph_box).center(), drawing.at(75.0, 58.0));
    assert_near(line(&drawing.only(1).indicator)[0], drawing.at(0.0, 35.6));
}

#[test]
fn a_text_reads_the_row_for_which_its_mark_was_picked() {
    let mut spec = groups("bar");
    spec["encoding"]["y"] = json!({"aggregate": "count"});
    for (target, name) in [
        (json!({"type": "data-expr", "expr": "datum.v == 13"}), "n13"),
        (json!({"type": "data-index", "index": 6}), "n52"),
        (json!({"type": "data-extreme", "op": "max", "field": "v"}), "n58"),
        (json!({"type": "data-extreme", "op": "min", "field": "v"}), "n10"),
        (json!({"type": "data-extreme", "op": "max", "field": "v", "filter": "datum.v < 55"}), "n54"),
        (json!({"type": "data-extreme", "op": "max", "field": "v", "filter": "datum.v % 10 == 0"}), "n50"),
    ] {
        assert_eq!(said(&spec, target, "{name}"), [name]);
    }
}

#[test]
fn the_mean_and_the_count_of_a_histogram_are_those_of_its_rows() {
    let mut spec = groups("bar");
    spec["encoding"] = json!({"x": {"field": "v", "bin": {"step": 20}}, "y": {"aggregate": "count"}});
    assert_eq!(said(&spec, json!({"type": "axis", "axis": "x", "value": {"aggregate": "mean"}}), "{value}"), ["35.6"]);
    assert_eq!(said(&spec, json!({"type": "axis", "axis": "x", "range": {"min": 40}}), "{count}"), ["6"]);
}

#[test]
fn a_trend_weighs_each_bin_by_its_rows() {
    let cells = [(10, 10), (50, 70), (50, 70), (50, 70), (90, 10)];
    let bin = |field| json!({"field": field, "bin": {"step": 20, "extent": [0, 100]}});
    let encoding = json!({"x": bin("x"), "y": bin("y"), "size": {"aggregate": "count"}});
    let spec = chart_of("circle", cells.map(|(x, y)| json!({"x": x, "y": y})), encoding);
    let drawing = draw(&spec, json!([{"indicator": {"indicatorType": "trend"}}]));
    assert_near(line(&drawing.only(0).indicator)[0], drawing.at(10.0, 46.0));
}

#[test]
fn a_line_wins_over_the_band_around_it() {
    let mut spec = groups("line");
    spec.as_object_mut().unwrap().remove("mark");
    spec["transform"] = json!([{"calculate": "datum.v - 5", "as": "low"}, {"calculate": "datum.v + 5", "as": "high"}]);
    let mean = |field| json!({"field": field, "aggregate": "mean"});
    let ranged = json!({"mark": "area", "encoding": {"y": mean("low"), "y2": mean("high")}});
    for band in [json!({"mark": "errorband"}), ranged] {
        spec["layer"] = json!([band, {"mark": "line", "encoding": {"y": mean("v")}}]);
        assert_eq!(said(&spec, extreme("max"), "{y}"), ["54"]);
    }
}

#[test]
fn the_high_of_a_candlestick_is_the_tip_of_its_wick() {
    let mut spec = chart("bar");
    spec.as_object_mut().unwrap().remove("mark");
    let beside = |name, offset| json!({"calculate": format!("datum.y + {offset}"), "as": name});
    spec["transform"] = json!([beside("low", -9), beside("high", 15), beside("close", 4)]);
    spec["encoding"]["x"]["scale"]["padding"] = json!(0);
    spec["layer"] = json!([
        {"mark": "rule", "encoding": {"y": to_100("low"), "y2": {"field": "high"}}},
        {"mark": "bar", "encoding": {"y2": {"field": "close"}}},
    ]);
    let ring = |op, field| json!({"target": {"type": "data-extreme", "op": op, "field": field}, "glyph": {}});
    let drawing = draw(&spec, json!([ring("max", "high"), ring("min", "low")]));
    assert_near(rect(drawing.only(0).glyph_box).center(), drawing.at(55.0, 95.0));
    assert_near(rect(drawing.only(1).glyph_box).center(), drawing.at(80.0, 3.0));
}

#[test]
fn the_zeros_that_fill_a_stack_are_not_data() {
    let mut spec = chart("area");
    spec["transform"] = json!([{"calculate": "datum.x < 45", "as": "early"}]);
    spec["encoding"]["color"] = json!({"field": "early"});
    assert_eq!(said(&spec, extreme("min"), "{y}"), ["12"]);
    assert_eq!(said(&spec, json!({"type": "axis", "axis": "y", "value": {"aggregate": "mean"}}), "{value}"), ["38.5"]);
    assert_eq!(said(&spec, json!({"type": "legend", "value": true}), "{count}"), ["4"]);
    assert_eq!(said(&spec, json!({"type": "data-expr", "expr": "datum.y < 15"}), "{y}"), ["12"]);
}

#[test]
fn a_formatted_date_is_that_of_the_row_that_a_maximum_shows() {
    let rows = [("2020-03-04", 1), ("2020-08-11", 9), ("2021-05-06", 2)].map(|(day, v)| json!({"day": day, "v": v}));
    let encoding = json!({"x": {"field": "day", "timeUnit": "year"}, "y": {"field": "v", "aggregate": "max"}});
    assert_eq!(said(&chart_of("bar", rows, encoding), extreme("max"), "{day}: {day:%b %d}"), ["2020: Aug 11"]);
}

#[test]
fn a_region_counts_the_points_on_its_edge_and_none_just_past_it() {
    let rows = [19.95, 20.0, 33.3, 33.35].map(|x| json!({"x": x, "y": 50}));
    for mark in ["point", "line"] {
        let spec = chart_of(mark, rows.clone(), json!({"x": to_100("x"), "y": to_100("y")}));
        assert_eq!(said(&spec, json!({"type": "axis", "axis": "x", "range": [20, 33.3]}), "{count}"), ["2"]);
        let region = json!({"type": "data-space", "x": 20, "x2": 33.3, "y": 50, "y2": 60});
        assert_eq!(said(&spec, region, "{count}"), ["2"]);
    }
}
