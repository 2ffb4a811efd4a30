//! The indicators that compare two things: a difference and a gap.

use callout_annotate::Status;
use callout_base::Color;
use callout_scene::{Node, Paint, Rect, kurbo::Shape as _};
use serde_json::{Value, json};

use crate::drawing::*;

fn crossing_lines() -> Value {
    let rows =
        [("a", 0, 20), ("a", 100, 80), ("b", 0, 40), ("b", 100, 20)].map(|(s, x, y)| json!({"s": s, "x": x, "y": y}));
    let color = json!({"field": "s", "scale": {"range": ["#ff0000", "#0000ff"]}});
    chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y"), "color": color}))
}

/// The color and the box of each pale filled shape.
fn patches(drawing: &Drawing) -> Vec<(Color, Rect)> {
    let mut found = Vec::new();
    drawing.scene.root.walk(|visit| {
        if let Node::Shape(shape) = visit.node
            && let Some(Paint::Color(color)) = shape.style.fill
            && (1..128).contains(&color.a)
        {
            found.push((color, visit.transform.transform_rect_bbox(shape.path.bounding_box())));
        }
    });
    found
}

#[test]
fn a_difference_runs_between_the_levels_of_two_stacks_clear_of_their_totals() {
    let rows = [("Q1", "a", 20), ("Q1", "b", 30), ("Q2", "a", 30), ("Q2", "b", 50)];
    let rows = rows.map(|(q, part, v)| json!({"q": q, "part": part, "v": v}));
    let chart = chart_of("bar", rows, json!({"x": {"field": "q"}, "y": to_100("v"), "color": {"field": "part"}}));
    let totals = json!({"target": {"type": "marks", "whole": "stack"}, "text": {"template": "{total}"}});
    let difference = json!({"indicator": {"indicatorType": "difference"}, "text": {"template": "{percentChange}"}});
    let drawing = draw(&chart, json!([difference, totals]));

    let entry = drawing.only(0);
    let (arrow, text) = (line(&entry.indicator), rect(entry.text_box));
    assert_eq!(entry.text.as_deref(), Some("+60%"));
    assert_near(arrow[0], (arrow[1].x, drawing.at(0.0, 50.0).y).into());
    assert_near(arrow[1], (arrow[0].x, drawing.at(0.0, 80.0).y).into());
    assert!((text.center().y - drawing.at(0.0, 65.0).y).abs() < 1.0 && (0.0..10.0).contains(&(text.x0 - arrow[0].x)));
    assert!(drawing.of(1).iter().all(|total| rect(total.target_box).x1 < arrow[0].x && total.connector.is_none()));
}

#[test]
fn a_gap_changes_color_where_its_lines_cross() {
    let drawing = draw(&crossing_lines(), json!([{"indicator": {"indicatorType": "gap"}, "text": "Lead"}]));
    let [(first_color, first), (second_color, second)] = patches(&drawing)[..] else { panic!("there are two patches") };
    let crossing = drawing.at(25.0, 35.0).x;
    assert!((first.x1 - crossing).abs() < 0.6 && (second.x0 - crossing).abs() < 0.6);
    assert_eq!([first_color.b, second_color.r], [255, 255]);
    assert!(second.contains_rect(rect(drawing.only(0).text_box)));
}

#[test]
fn a_gap_needs_two_series() {
    let drawing = draw(&chart("line"), json!([{"indicator": {"indicatorType": "gap"}}]));
    assert_eq!(drawing.only(0).status, Status::NoTarget);
    assert_eq!(drawing.only(0).reason.as_deref(), Some("a gap lies between two series, and its target has one"));
}
