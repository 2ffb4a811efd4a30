//! `--keep-places`, and `keep_places` in a golden folder.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// A crowd of labelled points, with `more` of them first.
fn crowd(more: &[Value], labelling: &str) -> Value {
    let point = |n: u32| json!({"x": n * n * 37 % 991, "y": n * n * n * 11 % 997, "name": format!("Place {n}")});
    let rows: Vec<Value> = more.iter().cloned().chain((1..150).map(point)).collect();
    let position = |field| json!({"field": field, "type": "quantitative", "scale": {"domain": [0, 1000]}});
    let mut spec = json!({
        "width": 640, "height": 160, "data": {"values": rows},
        "encoding": {"x": position("x"), "y": position("y")},
        "layer": [{"mark": "circle"}],
    });
    if labelling == "labels" {
        let text = json!({"mark": {"type": "text", "placement": "auto"}, "encoding": {"text": {"field": "name"}}});
        spec["layer"].as_array_mut().unwrap().push(text);
    } else {
        spec["annotations"] = json!([{"target": {"type": "marks"}, "text": {"field": "name"}}]);
    }
    spec
}

fn newcomer() -> Value {
    json!({"x": 20, "y": 500, "name": "Newcomer"})
}

fn report(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&sandbox.read(name)).unwrap()
}

/// Where each label in the right half of the plot stands, from its point.
fn far_places(report: &Value, labelling: &str) -> Vec<Option<[i64; 2]>> {
    let offset = |entry: &Value, axis: usize| {
        Some((entry["textBox"][axis].as_f64()? - entry["targetBox"][axis].as_f64()?).round() as i64)
    };
    let entries = report[labelling].as_array().unwrap().iter();
    let far = entries.filter(|entry| entry["targetBox"][0].as_f64().unwrap() > 380.0);
    far.map(|entry| Some([offset(entry, 0)?, offset(entry, 1)?])).collect()
}

#[test]
fn a_new_first_row_leaves_distant_labels_where_they_were() {
    for labelling in ["annotations", "labels"] {
        let sandbox = Sandbox::new();
        sandbox.write_json("chart.json", &crowd(&[], labelling));
        sandbox.run("render chart.json -o out.png --report before.json").succeeds();
        sandbox.write_json("chart.json", &crowd(&[newcomer()], labelling));
        sandbox.run("render chart.json -o out.png --report after.json --keep-places before.json").succeeds();
        let before = far_places(&report(&sandbox, "before.json"), labelling);
        assert!(before.iter().flatten().count() > 30 && before.contains(&None), "it is not saturated");
        assert_eq!(far_places(&report(&sandbox, "after.json"), labelling), before);
    }
}

#[test]
fn a_label_keeps_a_place_that_it_would_not_choose() {
    let sandbox = Sandbox::new();
    let spec = |sides: Value| {
        json!({
            "data": {"values": [{"x": 0, "y": 0}, {"x": 5, "y": 5}, {"x": 9, "y": 9}]}, "mark": "circle",
            "encoding": {"x": {"field": "x", "type": "quantitative"}, "y": {"field": "y", "type": "quantitative"}},
            "annotations": [{"target": {"type": "data-index", "indices": [1]}, "text": {"text": "Middle", "sides": sides}}],
        })
    };
    let text_box = |sides: Value, flags: &str| {
        sandbox.write_json("chart.json", &spec(sides));
        sandbox.run(&format!("render chart.json -o out.png {flags} --report now.json")).succeeds();
        report(&sandbox, "now.json")["annotations"][0]["textBox"].clone()
    };
    let usual = text_box(json!(["top", "bottom"]), "--keep-places now.json");
    let below = text_box(json!(["bottom"]), "");
    assert_ne!(below, usual);
    assert_eq!(text_box(json!(["top", "bottom"]), "--keep-places now.json"), below);
}

#[test]
fn what_is_no_report_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.run("render chart.json -o out.png --keep-places lost.json").ends(1, "lost.json");
    sandbox.run("render chart.json -o out.png --keep-places chart.json").ends(1, "the report of an earlier drawing");
    sandbox.write_json("odd.json", &json!({"warnings": [], "annotations": [{}, {"textBox": [1, 2]}]}));
    sandbox.run("render chart.json -o out.png --keep-places odd.json").ends(1, "/annotations/1");
}

#[test]
fn a_golden_case_stores_its_places_with_its_picture() {
    let sandbox = Sandbox::new();
    sandbox.write_json("chart.json", &crowd(&[], "annotations"));
    sandbox.write_json("chart.options.json", &json!({"keep_places": true, "warnings": true}));
    sandbox.run("test . --update").ends(0, "stored ./chart.png");
    assert_eq!(sandbox.run("test . --out evidence").succeeds().text(), "1 passed, 0 failed\n");
    let before = far_places(&report(&sandbox, "chart.places"), "annotations");

    sandbox.write_json("chart.json", &crowd(&[newcomer()], "annotations"));
    sandbox.run("test . --out evidence").ends(1, "differ");
    sandbox.run("test . --update").succeeds();
    sandbox.run("test . --out evidence").succeeds();
    assert_eq!(far_places(&report(&sandbox, "chart.places"), "annotations"), before);

    sandbox.write("chart.places", "<<<<<<< HEAD");
    sandbox.run("test . --out evidence").ends(1, "chart.places is spoiled");
}
