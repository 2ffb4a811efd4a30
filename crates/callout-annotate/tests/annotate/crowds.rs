//! More labels than there is room for.

use callout_annotate::{LabelKind, Status};
use callout_scene::{Fonts, Node, Rect};
use serde_json::{Value, json};

use crate::drawing::*;

/// A small plot that is full to its edges, with text on every side of it.
fn crowd() -> Value {
    let row = |i: usize| json!({"x": i * 37 % 101, "y": i * i * 13 % 97, "name": format!("item {i}"), "kind": i % 2});
    let axis = |field| json!({"field": field, "type": "quantitative"});
    json!({
        "title": {"text": "A title that is as wide as the plot is", "offset": 0},
        "width": 240, "height": 180,
        "data": {"values": (0..90).map(row).collect::<Vec<_>>()},
        "encoding": {"x": axis("x"), "y": axis("y")},
        "layer": [
            {"mark": "circle", "encoding": {"color": {"field": "kind", "type": "nominal", "legend": {"offset": 2}}}},
            {"mark": {"type": "text", "placement": "auto"}, "encoding": {"text": {"field": "name"}}}
        ]
    })
}

#[test]
fn every_item_of_an_automatic_text_mark_is_in_the_report() {
    let drawing = draw(&crowd(), json!([]));
    let labels = &drawing.report.labels;
    assert_eq!(labels.len(), 90);
    assert!([Status::Placed, Status::Hidden].iter().all(|status| labels.iter().any(|label| label.status == *status)));
    for (row, label) in (0..).zip(labels) {
        assert_eq!((label.kind, label.path.as_str(), &label.rows[..]), (LabelKind::Mark, "/layer/1", &[row][..]));
        assert_eq!(label.text, format!("item {row}"));
        match drawing.texts(&label.text).iter().find(|(text, _)| text.lines[0] == label.text) {
            Some((_, drawn)) => assert!(drawn.center().distance(rect(label.text_box).center()) < 0.1),
            None => assert!(label.status == Status::Hidden && label.reason.is_some() && label.text_box.is_none()),
        }
    }
}

#[test]
fn leaders_keep_off_the_text_of_axes_legends_and_titles() {
    let mut spec = crowd();
    spec["layer"].as_array_mut().unwrap().pop();
    // Labels of the axes' own parts may leave the plot, which those of points may not.
    let parts = json!({"target": {"type": "axis", "axis": "x", "parts": ["tick"]}, "text": "item of the axis"});
    let all = json!({"target": {"type": "data-expr", "expr": "true"}, "text": {"field": "name"}});
    let drawing = draw(&spec, json!([all, parts]));
    let mut guides: Vec<Rect> = Vec::new();
    drawing.scene.root.walk(|visit| match visit.node {
        Node::Text(text) if !text.lines[0].starts_with("item") => {
            guides.push(visit.transform.transform_rect_bbox(text.bounds(&Fonts::default())).inflate(-0.1, -0.1));
        }
        _ => {}
    });
    let led = drawing.report.annotations.iter().filter(|entry| entry.connector.is_some());
    let leaders: Vec<_> = led.map(|entry| line(&entry.connector)).collect();
    assert!(guides.len() > 15 && leaders.len() > 15);
    for pair in leaders.iter().flat_map(|leader| leader.windows(2)) {
        let mut points = (0..=200).map(|step| pair[0].lerp(pair[1], f64::from(step) / 200.0));
        assert!(points.all(|point| guides.iter().all(|text| !text.contains(point))), "{pair:?}");
    }
}

#[test]
fn many_labels_of_points_in_the_corners_are_all_shown_and_led() {
    let at = |index: usize| if index < 9 { 1 } else { 0 };
    let rows = (0..14).map(|index| json!({"name": format!("Village {index}"), "x": at(index), "y": at(index)}));
    let [x, y] = ["x", "y"].map(|field| json!({"field": field, "type": "quantitative"}));
    let names = json!({"mark": {"type": "text", "placement": "auto"}, "encoding": {"text": {"field": "name"}}});
    let spec = json!({
        "width": 320, "height": 260, "data": {"values": rows.collect::<Vec<_>>()},
        "encoding": {"x": x, "y": y}, "layer": [{"mark": "circle"}, names],
    });
    let labels = try_draw(&spec).unwrap().report.labels;
    for (index, label) in labels.iter().enumerate() {
        let (text, point) = (rect(label.text_box), rect(label.target_box));
        let start =
            label.connector.as_ref().map_or(text, |line| Rect::from_origin_size((line[0][0], line[0][1]), (0.0, 0.0)));
        assert!(start.inflate(7.0, 7.0).overlaps(point), "{label:?}");
        assert!(labels[..index].iter().all(|other| rect(other.text_box).intersect(text).area() == 0.0));
    }
}
