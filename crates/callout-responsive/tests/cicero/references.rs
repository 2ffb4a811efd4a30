//! Rules leave no id dangling or doubled, and no name unturned or ignored.

use serde_json::{Value, json};

use crate::{charts::*, support::*};

fn referring(first: Value) -> Value {
    with(points(), json!({"annotations": [first, {"target": "inner", "text": "About it"}, {"text": "Apart"}]}))
}

fn on_rows(text: Value) -> Value {
    json!({"target": {"type": "data-index", "indices": [0, 1]}, "each": true, "text": text})
}

#[test]
fn what_refers_to_a_removed_effect_or_member_goes_too() {
    let first = json!({"role": "annotation", "index": 0});
    let framed = with(on_item("Books", json!("Own")), json!({"enclosure": {"id": "inner"}}));
    assert_eq!(dropping(&referring(framed.clone()), &[remove(first.clone())]).notes(), ["Apart"]);
    assert_eq!(dropping(&referring(framed), &[remove(json!({"role": "emphasis"}))]).notes(), ["Own", "Apart"]);
    let composite = json!({"annotations": [with(on_item("Books", json!("Own")), json!({"id": "inner"}))]});
    assert_eq!(dropping(&referring(composite), &[remove(first)]).notes(), ["Apart"]);
}

#[test]
fn a_reference_that_never_had_its_id_stays_an_error() {
    let fault = error(&referring(json!({"text": "Own"})), remove(json!({"role": "annotation", "index": 0})));
    assert!(fault.message().contains("no annotation has the id"), "{fault}");
}

#[test]
fn copies_and_halves_take_no_id_along() {
    let spec = referring(on_rows(json!({"id": "inner", "field": "item"})));
    let one = json!({"role": "annotation", "index": 0, "data": {"item": "Books"}});
    assert_eq!(apply(&spec, &[rule(one, "modify", json!({"fontSize": 15}))]).text("Books").size, 15.0);
    let leave = rule(json!({"role": "annotation", "index": 0}), "reposition", json!({"external": true}));
    let drawn = apply(&spec, &[leave]);
    assert!(drawn.caption().contains("Books") && drawn.notes().contains(&"About it"));

    let composite = json!({"annotations": [{"id": "inner", "text": "Own"}]});
    let copy = json!({"specifier": {"role": "annotation", "index": 0}, "action": "duplicate"});
    assert_eq!(apply(&referring(composite), &[copy]).notes().iter().filter(|note| **note == "Own").count(), 2);
}

#[test]
fn a_transpose_turns_every_spelling() {
    let text = json!({"template": "{first.x} to {last.x}", "position": "downMid"});
    let spec = with(bars(), json!({"annotations": [with(on_rows(text), json!({"each": false}))]}));
    let turned = attempt(&spec, &[transpose()], Default::default()).unwrap();
    assert_eq!(turned.notes(), ["Apparel to Books"]);
    assert_eq!(turned.spec["annotations"][0]["text"]["position"], "midLeft");
}

#[test]
fn a_transpose_leaves_the_names_of_fields_and_written_braces() {
    let target = json!({"type": "data-index", "index": 0});
    let spec = json!({
        "data": {"values": [{"x": "Books", "price": 55}, {"x": "Denim", "price": 80}]},
        "mark": "bar",
        "encoding": {"x": {"field": "x"}, "y": {"field": "price", "type": "quantitative"}},
        "annotations": [{"target": target, "groupby": "x", "text": {"template": "{x} at {y} {{y}}"}}],
    });
    let turned = attempt(&spec, &[transpose()], Default::default()).unwrap();
    assert_eq!(turned.notes(), ["Books at 55 {y}"]);
    assert_eq!(turned.spec["annotations"][0]["groupby"], "x");
}

#[test]
fn a_transpose_turns_sides_regions_and_groups() {
    let text = json!({"text": "Note", "sides": ["top", "top-left"], "within": {"y2": 70}});
    let enclosure = json!({"shape": "bracket", "side": "top"});
    let note = with(on_item("Books", text), json!({"groupby": "x", "enclosure": enclosure}));
    let turned = attempt(&noted(json!([note])), &[transpose()], Default::default()).unwrap();
    let note = &turned.spec["annotations"][0];
    assert_eq!(note["text"]["sides"], json!(["right", "bottom-right"]));
    assert_eq!(note["text"]["within"], json!({"x2": 70}));
    assert_eq!(note["enclosure"]["side"], "right");
    assert_eq!(note["groupby"], "y");
}

#[test]
fn a_transpose_turns_the_groups_of_an_aggregate_once() {
    let mean = json!({"aggregate": "mean", "groupby": ["x", "kind"]});
    let on_axis = json!({"target": {"type": "axis", "axis": "y", "value": mean}, "indicator": {}});
    let composite = json!({"annotations": [{"indicator": {"value": mean}}]});
    let turned = attempt(&noted(json!([on_axis, composite])), &[transpose()], Default::default()).unwrap();
    let notes = &turned.spec["annotations"];
    assert_eq!(notes[0]["target"]["value"]["groupby"], json!(["y", "kind"]));
    assert_eq!(notes[1]["annotations"][0]["indicator"]["value"]["groupby"], json!(["y", "kind"]));
}

#[test]
fn a_mistyped_field_among_alternatives_is_a_warning() {
    let omit = remove(json!({"role": "data", "data": [{"item": "Books"}, {"itme": "Denim"}]}));
    let warnings = attempt(&bars(), &[omit], Default::default()).unwrap().warnings;
    let expected =
        "the data has no field \"itme\", at /transformations/0/specifier/data/1/itme (did you mean \"item\"?)";
    assert_eq!(warnings.iter().map(ToString::to_string).collect::<Vec<_>>(), [expected]);
}

#[test]
fn what_refers_into_a_removed_view_goes_too() {
    let parts = [with(points(), json!({"annotations": [{"id": "inner", "text": "Own"}]})), points()];
    let spec = json!({"hconcat": parts, "annotations": [{"target": "inner", "text": "About it"}, {"text": "Apart"}]});
    assert_eq!(dropping(&spec, &[remove(json!({"role": "view", "index": 0}))]).notes(), ["Apart"]);
}

#[test]
fn a_note_on_several_marks_stays_one_without_its_emphasis() {
    let target = json!({"type": "data-index", "indices": [0, 1]});
    for effect in [json!({"enclosure": {}}), json!({"indicator": {"indicatorType": "arrow"}})] {
        let spec = noted(json!([with(json!({"target": target, "text": {"template": "{count} items"}}), effect)]));
        assert_eq!(apply(&spec, &[remove(json!({"role": "emphasis"}))]).notes(), ["2 items"]);
    }
}
