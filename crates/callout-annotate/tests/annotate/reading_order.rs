//! The order in which a screen reader meets the notes.

use callout_scene::{Node, Role};
use serde_json::{Value, json};

use crate::drawing::*;

/// The texts of all notes, as the scene has them.
fn spoken(drawing: &Drawing) -> Vec<String> {
    let mut texts = Vec::new();
    drawing.scene.root.walk(|visit| {
        if let (Node::Text(text), true) = (visit.node, visit.ancestors.iter().any(|it| it.role == Role::Annotation)) {
            texts.push(text.lines.join(" "));
        }
    });
    texts
}

fn on_row(index: usize, words: &str) -> Value {
    json!({"target": {"type": "data-index", "index": index}, "text": words})
}

#[test]
fn instances_follow_the_dimension_whatever_the_order_of_the_rows() {
    let rows = || [("c", 30), ("a", 20), ("b", 90)].map(|(k, v)| json!({"k": k, "v": v}));
    let names = json!([{"target": {"type": "marks"}, "text": {"field": "k"}}]);
    let upright = chart_of("bar", rows(), json!({"x": {"field": "k"}, "y": to_100("v")}));
    let level = chart_of("bar", rows(), json!({"y": {"field": "k"}, "x": to_100("v")}));
    let pie =
        chart_of("arc", rows(), json!({"color": {"field": "k"}, "theta": {"field": "v", "type": "quantitative"}}));
    for chart in [upright, level, pie] {
        assert_eq!(spoken(&draw(&chart, names.clone())), ["a", "b", "c"]);
    }
}

#[test]
fn annotations_follow_the_dimension_whatever_their_order_in_the_spec() {
    let period = json!({"target": {"type": "axis", "axis": "x", "range": [60, 68]}, "indicator": {}, "text": "Third"});
    let notes = json!([on_row(7, "Fourth"), period, on_row(3, "Second"), on_row(0, "First")]);
    assert_eq!(spoken(&draw(&chart("line"), notes)), ["First", "Second", "Third", "Fourth"]);
}

#[test]
fn a_rule_is_painted_before_the_words_that_interrupt_it() {
    let rows = [("a", 50), ("b", 20)].map(|(k, v)| json!({"k": k, "v": v}));
    let bars = chart_of("bar", rows, json!({"x": {"field": "k"}, "y": to_100("v")}));
    let values = json!({"target": {"type": "marks"}, "text": {"field": "v"}});
    let rule = json!({"indicator": {"value": 53}, "text": "Goal"});
    assert_eq!(spoken(&draw(&bars, json!([values, rule]))), ["Goal", "50", "20"]);
}
