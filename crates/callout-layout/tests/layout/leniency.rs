//! What is off in a spec is a warning, as long as a meaningful chart is left.

use callout_data::Env;
use callout_layout::Options;
use serde_json::{Value, json};

use crate::{amount, boxes, chart, sales, texts, try_in, warned};

fn bars(more: Value) -> Value {
    let mut spec = sales(json!({"mark": "bar", "encoding": {"x": {"field": "shop"}, "y": amount("sold")}}));
    for (pointer, value) in more.as_object().unwrap() {
        let slot = pointer.split('/').skip(1).fold(&mut spec, |json, key| &mut json[key]);
        *slot = value.clone();
    }
    spec
}

/// The chart, and the place of each warning.
fn places(spec: Value) -> (callout_layout::Chart, Vec<String>) {
    let (chart, warnings) = warned(spec);
    (chart, warnings.iter().map(|warning| warning.path().unwrap().to_string()).collect())
}

#[test]
fn a_cosmetic_value_that_means_nothing_gives_way_to_the_default() {
    let plain = chart(bars(json!({}))).scene;
    let faults = json!({
        "/encoding/x/axis/labelAlign": "middle",
        "/encoding/x/sort": "asc",
        "/encoding/y/axis/format": {"condition": {"test": "false", "value": ".0%"}, "value": "d"},
        "/encoding/y/axis/gridColor": "pale",
        "/encoding/color/value": "bleu",
        "/config/axis/labelFontSize": "large",
        "/config/bar/strokeCap": "flat",
        "/autosize": "auto"
    });
    for (pointer, value) in faults.as_object().unwrap() {
        let (chart, places) = places(bars(json!({pointer: value})));
        assert!(chart.scene == plain, "{pointer}");
        assert_eq!(places, [pointer.as_str()]);
    }
}

#[test]
fn what_would_only_spoil_vegas_picture_is_passed_over_with_a_warning() {
    for mark in [json!({"type": "bar", "baseline": "alphabetic"}), json!({"type": "boxplot", "orient": "horizontal"})] {
        let (drawn, places) = places(bars(json!({"/mark": mark})));
        assert_eq!(places, ["/mark"]);
        assert!(drawn.scene == chart(bars(json!({"/mark": mark["type"]}))).scene, "{mark}");
    }
}

#[test]
fn a_missing_field_is_a_warning_while_the_plot_shows_something() {
    let cases = [
        ("/encoding/color", json!({"field": "kynd"}), "/encoding/color/field"),
        (
            "/encoding/color",
            json!({"condition": {"test": "false", "field": "kynd"}}),
            "/encoding/color/condition/field",
        ),
        (
            "/encoding/opacity",
            json!({"condition": {"test": {"field": "kynd", "lt": 1}, "value": 0}, "value": 1}),
            "/encoding/opacity/condition/test/field",
        ),
        ("/transform", json!([{"window": [{"op": "rank"}], "groupby": ["kynd"]}]), "/transform/0/groupby/0"),
    ];
    for (pointer, value, place) in cases {
        let (chart, places) = places(bars(json!({pointer: value})));
        assert_eq!(places, [place]);
        assert_eq!(boxes(&chart, 0).len(), 4);
    }
    let layers = [json!({"mark": "rule", "encoding": {"y": amount("goal")}}), bars(json!({}))];
    let (chart, places) = places(sales(json!({"layer": layers})));
    assert_eq!(places, ["/layer/0/encoding/y/field"]);
    assert_eq!([0, 1].map(|mark| boxes(&chart, mark).len()), [0, 4]);
}

#[test]
fn a_missing_field_that_leaves_nothing_to_see_is_an_error() {
    let cases = [
        ("/encoding/x", json!({"field": "shpo"}), "shop"),
        ("/encoding/y", json!({"field": "solt", "aggregate": "sum"}), "sold"),
        ("/encoding/color", amount("solt"), "sold"),
        ("/encoding/row", json!({"field": "kynd"}), "kind"),
        ("/transform", json!([{"filter": {"field": "solt", "lt": 99}}]), "sold"),
        (
            "/transform",
            json!([{"aggregate": [{"op": "sum", "field": "solt", "as": "sold"}], "groupby": ["shop"]}]),
            "sold",
        ),
    ];
    for (pointer, value, meant) in cases {
        let error = try_in(&Env::default(), bars(json!({pointer: value})), &Options::default()).err().expect(pointer);
        assert_eq!(error.help(), Some(format!("did you mean \"{meant}\"?").as_str()), "{value}");
    }
}

#[test]
fn a_header_in_another_case_is_read_with_one_warning() {
    let (chart, places) = places(bars(json!({"/data/values": "Shop,sold\nNorth,4\n"})));
    assert!(texts(&chart).contains(&"North".to_owned()));
    assert_eq!(places, ["/data/values"]);
}

#[test]
fn an_image_that_is_missing_leaves_the_others() {
    let dot = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='4' height='4'/>";
    let (chart, places) = places(json!({
        "data": {"values": [{"shop": "A", "logo": dot}, {"shop": "B", "logo": "absent.png"}, {"shop": "C", "logo": dot}]},
        "mark": "image",
        "encoding": {"x": {"field": "shop"}, "url": {"field": "logo"}}
    }));
    assert_eq!(places, ["/mark"]);
    assert_eq!(boxes(&chart, 0).iter().map(|sides| sides[0]).collect::<Vec<_>>(), [0.0, 40.0]);
}
