//! Sides, regions and distances that an author asks for, and styled words.

use callout_annotate::Status;
use serde_json::{Value, json};

use crate::drawing::*;

/// A note on the point at (55, 80).
fn on_peak(mark: &str, text: Value) -> Drawing {
    draw(&chart(mark), json!([{"target": {"type": "data-extreme", "op": "max", "channel": "y"}, "text": text}]))
}

#[test]
fn a_text_takes_only_the_sides_that_it_is_given() {
    for mark in ["point", "line"] {
        let left = on_peak(mark, json!({"text": "Peak", "sides": "left"}));
        assert!(rect(left.only(0).text_box).x1 < left.at(55.0, 80.0).x);
        let right = on_peak(mark, json!({"text": "Peak", "sides": ["right", "top"]}));
        assert!(rect(right.only(0).text_box).x0 > right.at(55.0, 80.0).x, "{mark}");
    }
}

#[test]
fn a_text_stays_in_its_data_range_and_is_led_to_its_target() {
    let drawing = on_peak("point", json!({"text": "Peak", "within": {"x": 70, "y": 60}}));
    let text = rect(drawing.only(0).text_box);
    assert!(text.x0 >= drawing.at(70.0, 0.0).x && text.y1 <= drawing.at(0.0, 60.0).y, "{text:?}");
    assert!(drawing.only(0).connector.is_some());
}

#[test]
fn a_text_in_a_margin_is_outside_the_plot() {
    let right = on_peak("point", json!({"text": "Peak", "within": "margin"}));
    assert!(rect(right.only(0).text_box).x0 >= right.plots[0].x1 && right.only(0).connector.is_some());
    let top = on_peak("point", json!({"text": "Peak", "within": "margin", "sides": "top"}));
    assert!(rect(top.only(0).text_box).y1 <= top.plots[0].y0);
}

#[test]
fn a_text_that_cannot_keep_its_distance_says_so() {
    let drawing = on_peak("point", json!({"text": "Peak", "within": {"x2": 20}, "maxDistance": 30}));
    assert_ne!(drawing.only(0).status, Status::Placed);
}

#[test]
fn a_region_off_the_chart_is_a_missing_target() {
    let drawing = on_peak("point", json!({"text": "Peak", "within": {"x": 500, "x2": 600}}));
    assert_eq!(drawing.only(0).status, Status::NoTarget);
}

#[test]
fn a_text_runs_along_a_series_if_asked() {
    let rows = [(0, 10), (100, 90)].map(|(x, y)| json!({"x": x, "y": y}));
    let rising = chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    let note = json!({"target": {"type": "marks", "whole": "series"}, "text": {"text": "Rising", "along": true}});
    let angle = draw(&rising, json!([note])).texts("Rising")[0].0.angle;
    assert!((angle + (240.0f64 / 400.0).atan().to_degrees()).abs() < 1.0, "{angle}");
}

#[test]
fn tags_style_runs_that_follow_each_other() {
    let drawing =
        on_peak("point", json!({"template": "<b>Most</b> <color #ff0000>CO</color><sub>two</sub>", "markup": true}));
    let [(bold, first), (red, second), (low, third)] =
        ["Most", "CO", "two"].map(|words| drawing.texts(words).remove(0));
    assert_eq!(drawing.only(0).text.as_deref(), Some("Most COtwo"));
    assert_eq!([bold.font.weight, red.font.weight], [700, 400]);
    assert_eq!(red.style.fill, callout_base::Color::parse("red").map(Into::into));
    assert!((2.0..5.0).contains(&(second.x0 - first.x1)) && (third.x0 - second.x1).abs() < 0.5);
    assert!(low.font.size < red.font.size && low.position.y > red.position.y);
}

#[test]
fn values_and_unmarked_texts_stay_plain() {
    let mut points = chart("point");
    points["transform"] = json!([{"calculate": "'<b>&lt;x</i>'", "as": "name"}]);
    let said = |text: Value| {
        let note = json!({"target": {"type": "data-index", "index": 0}, "text": text});
        draw(&points, json!([note])).only(0).text.clone().unwrap()
    };
    assert_eq!(said(json!({"template": "<i>{name}</i>, p < 0.1", "markup": true})), "<b>&lt;x</i>, p < 0.1");
    assert_eq!(said(json!({"field": "name", "markup": true})), "<b>&lt;x</i>");
    assert_eq!(said(json!({"text": "<b>x</b>"})), "<b>x</b>");
}

#[test]
fn a_wrong_tag_is_an_error_that_names_it() {
    for (words, fault) in [("<b>x", "<b> is not closed"), ("<u>x</u>", "<u> is not"), ("<color nope>x</color>", "nope")]
    {
        let spec = with(&chart("point"), json!([{"text": {"text": words, "markup": true}}]));
        let message = try_draw(&spec).err().unwrap().to_string();
        assert!(message.contains(fault), "{message}");
    }
}

#[test]
fn a_line_breaks_at_a_colon_and_never_before_a_unit() {
    let lines =
        |words: &str, width: u32| on_peak("point", json!({"text": words, "width": width})).texts("Z").remove(0).0.lines;
    assert_eq!(lines("Zenith: Jul 2015, 28 °C", 100), ["Zenith:", "Jul 2015, 28 °C"]);
    assert_eq!(lines("Z: the last of the year", 110), ["Z: the last", "of the year"]);
    assert_eq!(lines("Z 3,700 kg", 50), ["Z", "3,700 kg"]);
}
