//! Each kind of target finds the right place, or says why not.

use callout_annotate::Status;
use serde_json::{Value, json};

use crate::drawing::{POINTS, assert_near, chart, chart_of, draw, line, rect, said, to_100, try_draw, with};

fn rows(target: Value) -> Vec<Vec<u32>> {
    draw(&chart("point"), json!([{"target": target, "text": "a"}]))
        .of(0)
        .iter()
        .map(|entry| entry.rows.clone())
        .collect()
}

#[test]
fn data_targets_pick_their_rows() {
    assert_eq!(rows(json!({"type": "data-expr", "expr": "datum.y > 50"})), [[3], [4]]);
    assert_eq!(rows(json!({"type": "data-index", "indices": [6, 1]})), [[6], [1]]);
    assert_eq!(rows(json!({"type": "data-extreme", "op": "max", "count": 3})), [[4], [3], [7]]);
    assert_eq!(rows(json!({"type": "data-extreme", "op": "min", "field": "y", "filter": "datum.x < 60"})), [[0]]);
    assert_eq!(
        rows(json!([{"type": "data-extreme", "op": "last"}, {"type": "data-extreme", "op": "first"}])),
        [[7], [0]]
    );
}

#[test]
fn layers_that_draw_the_same_rows_give_one_instance() {
    let mut spec = chart("line");
    spec["mark"] = json!({"type": "line", "point": true});
    let drawing = draw(&spec, json!([{"target": {"type": "data-index", "index": 4}, "text": "a"}]));
    assert_near(rect(drawing.only(0).target_box).center(), drawing.at(55.0, 80.0));
}

#[test]
fn aggregates_keep_their_name_and_dropped_fields_reach_the_source_rows() {
    let spec = json!({
        "data": {"values": [{"k": "a", "v": 1, "tag": "x"}, {"k": "b", "v": 2, "tag": "y"}, {"k": "a", "v": 9, "tag": "z"}]},
        "mark": "bar",
        "encoding": {"x": {"field": "k"}, "y": {"field": "v", "aggregate": "sum"}},
    });
    let drawing = draw(
        &spec,
        json!([
            {"target": {"type": "data-expr", "expr": "datum.v == 10"}, "text": {"field": "v"}},
            {"target": {"type": "data-expr", "expr": "datum.tag == 'y'"}, "text": {"template": "{k} is {y:.1f} {{ok}}"}},
        ]),
    );
    assert_eq!((&drawing.only(0).rows, drawing.only(0).text.as_deref()), (&vec![0, 2], Some("10")));
    assert_eq!((&drawing.only(1).rows, drawing.only(1).text.as_deref()), (&vec![1], Some("b is 2.0 {ok}")));
}

#[test]
fn spaces_and_axes_are_at_their_values() {
    let drawing = draw(
        &chart("point"),
        json!([
            {"target": {"type": "data-space", "x": 25, "y": 75}, "glyph": {}},
            {"target": {"type": "pixel-space", "x": 40, "y": 30}, "enclosure": {"shape": {"width": 60, "height": 20}}},
            {"target": {"type": "axis", "axis": "y", "value": {"aggregate": "mean"}}, "indicator": {}},
            {"target": {"type": "axis", "axis": "x", "range": {"min": 60, "max": 500}}, "indicator": {}},
            {"target": {"type": "axis", "axis": "x", "range": {"type": "axis-expr", "expr": "datum.value % 50 > 40"}}, "indicator": {}},
        ]),
    );
    assert_near(rect(drawing.only(0).glyph_box).center(), drawing.at(25.0, 75.0));
    assert_near(rect(drawing.only(1).enclosure_box).origin(), drawing.plots[0].origin() + (40.0, 30.0));
    let mean = POINTS.iter().map(|(_, y)| y).sum::<f64>() / 8.0;
    assert_near(line(&drawing.only(2).indicator)[1], drawing.at(100.0, mean));
    let band = line(&drawing.only(3).indicator);
    assert_near(band[0], drawing.at(60.0, 100.0));
    assert_near(band[2], drawing.at(100.0, 0.0));
    let runs = drawing.of(4);
    assert_near(line(&runs[0].indicator)[0], drawing.at(40.0, 100.0));
    assert_near(line(&runs[1].indicator)[0], drawing.at(90.0, 100.0));
}

#[test]
fn chart_parts_are_where_their_text_is() {
    let mut spec = chart("point");
    spec["title"] = json!({"text": "Heading", "subtitle": "Below it"});
    spec["encoding"]["color"] = json!({"field": "name"});
    let targets = [
        (json!({"type": "title"}), "Heading"),
        (json!({"type": "subtitle"}), "Below it"),
        (json!({"type": "legend", "value": "p3"}), "p3"),
        (json!({"type": "axis", "axis": "y", "parts": "label"}), "y"),
    ];
    let drawing = draw(&spec, targets.iter().map(|(target, _)| json!({"target": target, "enclosure": {}})).collect());
    for (index, (_, words)) in targets.iter().enumerate() {
        let (target, text) = (rect(drawing.only(index).target_box), drawing.texts(words)[0].1);
        assert!(target.inflate(0.1, 0.1).contains_rect(text) && target.area() < 5.0 * text.area(), "{words}");
    }
}

#[test]
fn a_miss_has_a_reason_and_a_warning() {
    for (target, reason) in [
        (json!({"type": "data-expr", "expr": "datum.x == 2031"}), "no row has x 2031; the range is 10 to 90"),
        (json!({"type": "data-expr", "expr": "datum.nme == 1"}), "did you mean \"name\"?"),
        (json!({"type": "data-index", "index": 8}), "the data has 8 rows"),
        (json!({"type": "axis", "axis": "x", "value": 120}), "120 is outside the x axis; the range is 0 to 100"),
        (json!({"type": "axis", "axis": "x", "range": {"min": 120}}), "outside the x axis"),
        (json!({"type": "data-space", "x": 5, "y": "high"}), "not a number"),
        (json!({"type": "caption"}), "no caption"),
        (json!({"type": "legend"}), "no legend"),
    ] {
        let drawing = draw(&chart("point"), json!([{"target": target, "text": "a"}]));
        let entry = drawing.only(0);
        assert_eq!((entry.status, entry.text_box), (Status::NoTarget, None));
        assert!(entry.reason.as_ref().unwrap().contains(reason), "{entry:?}");
        assert!(drawing.report.warnings[0].contains(reason));
    }
}

#[test]
fn a_mark_outside_the_domain_is_no_target() {
    let mut spec = chart("point");
    spec["encoding"]["y"]["scale"]["domain"] = json!([0, 60]);
    let drawing = draw(&spec, json!([{"target": {"type": "data-extreme", "op": "max"}, "text": "a"}]));
    assert_eq!((drawing.only(0).status, &drawing.only(0).rows), (Status::NoTarget, &vec![4]));
}

#[test]
fn a_misspelt_text_field_is_an_error() {
    let spec = with(&chart("point"), json!([{"target": {"type": "data-index", "index": 0}, "text": {"field": "nam"}}]));
    let error = try_draw(&spec).err().unwrap();
    assert_eq!(
        error.to_string(),
        "no field \"nam\" in the data, at /annotations/0/text/field (did you mean \"name\"?)"
    );
}

#[test]
fn the_measure_of_a_binned_scatterplot_is_its_count() {
    let mut spec = chart("circle");
    let bin = |field| json!({"field": field, "bin": {"step": 50}});
    spec["encoding"] = json!({"x": bin("x"), "y": bin("y"), "size": {"aggregate": "count"}});
    let drawing = draw(
        &spec,
        json!([{"target": {"type": "data-extreme", "op": "max"}, "text": {"template": "{measure} in {x}"}}]),
    );
    assert_eq!((&drawing.only(0).rows, drawing.only(0).text.as_deref()), (&vec![0, 1, 2], Some("3 in 0 – 50")));
}

#[test]
fn a_date_that_is_compared_with_text_gets_advice_that_works() {
    let rows = [json!({"day": "2024-01-15", "v": 1}), json!({"day": "2024-03-15", "v": 2})];
    let spec = chart_of("line", rows, json!({"x": {"field": "day", "type": "temporal"}, "y": to_100("v")}));
    let matching = |expr| said(&spec, json!({"type": "data-expr", "expr": expr}), "{v}");
    assert!(matching("datum.day == '2024-03-15'")[0].ends_with("put both sides in time()"));
    assert_eq!(matching("time(datum.day) == time('2024-03-15')"), ["2"]);
}

#[test]
fn a_region_counts_the_marks_within_it() {
    assert_eq!(said(&chart("point"), json!({"type": "axis", "axis": "y", "range": {"min": 40}}), "{count}"), ["3"]);
    let region = json!({"type": "data-space", "x": 0, "y": 0, "x2": 25, "y2": 50});
    assert_eq!(said(&chart("point"), region, "{count}"), ["2"]);
}

#[test]
fn a_connected_scatterplot_ends_where_its_order_does() {
    let mut spec = chart("line");
    spec["encoding"]["order"] = json!({"field": "y", "type": "quantitative"});
    for mark in [json!("line"), json!({"type": "line", "point": true})] {
        spec["mark"] = mark;
        let ends = json!([{"type": "data-extreme", "op": "first"}, {"type": "data-extreme", "op": "last"}]);
        assert_eq!(said(&spec, ends, "{name}"), ["p6", "p4"]);
        let all = json!({"type": "data-expr", "expr": "true"});
        let drawing = draw(&spec, json!([{"target": all, "each": false, "text": {"template": "{change}"}}]));
        assert_eq!(drawing.only(0).text.as_deref(), Some("+68"));
    }
}
