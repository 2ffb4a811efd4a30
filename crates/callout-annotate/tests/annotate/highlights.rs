//! A highlight changes the marks that it was asked to, or says that there are none.

use callout_annotate::Status;
use callout_base::Color;
use callout_scene::{Node, Point, Role};
use serde_json::json;

use crate::drawing::{assert_near, chart, chart_of, draw, rect, to_100};

#[test]
fn a_highlight_without_marks_says_so_and_mutes_nothing() {
    let plain = draw(&chart("point"), json!([])).scene;
    for target in [
        json!({"type": "axis", "axis": "x", "parts": "tick-label", "value": 50}),
        json!({"type": "data-space", "x": 0, "y": 90, "x2": 20, "y2": 100}),
    ] {
        let drawing = draw(&chart("point"), json!([{"target": target, "highlight": true}]));
        assert_eq!(drawing.only(0).status, Status::NoTarget);
        assert!(drawing.report.warnings[0].contains("takes in none"));
        assert_eq!(format!("{:?}", drawing.scene), format!("{plain:?}"));
    }
}

#[test]
fn a_stretch_of_a_line_that_doubles_back_is_recolored_alone() {
    let mut spec = chart("line");
    spec["encoding"]["order"] = json!({"field": "y", "type": "quantitative"});
    let target = json!({"type": "data-expr", "expr": "datum.y > 15 && datum.y < 35"});
    let drawing = draw(&spec, json!([{"target": target, "highlight": {"color": "red"}}]));
    let mut red: Vec<Point> = Vec::new();
    drawing.scene.root.walk(|visit| match visit.node {
        Node::Shape(shape) if shape.style.stroke.as_ref().is_some_and(|s| s.paint == Color::hex(0xff0000).into()) => {
            red.extend(shape.path.iter().filter_map(|element| Some(visit.transform * element.end_point()?)));
        }
        _ => {}
    });
    assert_eq!(red.len(), 3);
    for (found, (x, y)) in red.into_iter().zip([(10.0, 20.0), (70.0, 30.0), (20.0, 32.0)]) {
        assert_near(found, drawing.at(x, y));
    }
}

#[test]
fn a_whisker_takes_its_box_along() {
    let rows = [("a", 10), ("a", 20), ("b", 50), ("b", 60)].map(|(k, v)| json!({"k": k, "v": v}));
    let spec = chart_of("boxplot", rows, json!({"x": {"field": "k"}, "y": to_100("v")}));
    let drawing = draw(&spec, json!([{"target": {"type": "data-extreme", "op": "max"}, "highlight": true}]));
    let mut opacities = Vec::new();
    drawing.scene.root.walk(|visit| match visit.node {
        Node::Rects(rects) if rects.len() == 2 => opacities.push([0, 1].map(|item| *rects.styles.opacity.get(item))),
        _ => {}
    });
    assert_eq!(opacities.len(), 2, "the boxes and the medians");
    assert!(opacities.iter().all(|[muted, kept]| *muted == kept * 0.25), "{opacities:?}");
}

#[test]
fn the_text_of_a_highlighted_range_stands_in_the_range() {
    let target = json!({"type": "axis", "axis": "x", "range": [60, 100]});
    let drawing = draw(&chart("point"), json!([{"target": target, "highlight": true, "text": "Late"}]));
    let entry = drawing.only(0);
    assert!(rect(entry.target_box).contains_rect(rect(entry.text_box)) && entry.connector.is_none());
}

#[test]
fn a_stacked_series_with_gaps_is_recolored_whole() {
    let mut spec = chart("area");
    spec["transform"] = json!([{"calculate": "datum.x < 45", "as": "early"}]);
    spec["encoding"]["color"] = json!({"field": "early"});
    let target = json!({"type": "data-expr", "expr": "datum.early"});
    let mut clips = Vec::new();
    draw(&spec, json!([{"target": target, "highlight": {"color": "red"}}])).scene.root.walk(|visit| match visit.node {
        Node::Shape(shape) if shape.style.fill == Some(Color::hex(0xff0000).into()) => {
            clips.push(visit.ancestors.last().is_some_and(|group| group.role == Role::None && group.clip.is_some()));
        }
        _ => {}
    });
    assert_eq!(clips, [false]);
}

#[test]
fn a_recolored_box_keeps_its_median() {
    let rows = (0..20).map(|k| json!({"kind": k % 2, "y": 4 * k}));
    let chart = chart_of("boxplot", rows, json!({"x": {"field": "kind"}, "y": to_100("y")}));
    let target = json!({"type": "marks", "filter": "datum.kind == 1"});
    let mut fills = Vec::new();
    draw(&chart, json!([{"target": target, "highlight": {"color": "red"}}])).scene.root.walk(|visit| {
        if let Node::Rects(rects) = visit.node {
            fills.push(rects.styles.get(1).fill);
        }
    });
    assert_eq!(fills, [Color::hex(0xff0000), Color::WHITE].map(|color| Some(color.into())));
}
