//! Annotations that refer to each other, and composites.

use callout_annotate::Status;
use callout_base::Color;
use serde_json::{Value, json};

use crate::drawing::{chart, draw, from_edge, line, rect, try_draw, with};

fn fault(annotations: Value) -> String {
    try_draw(&with(&chart("point"), annotations)).err().unwrap().message().to_owned()
}

#[test]
fn references_resolve_in_any_order() {
    let drawing = draw(
        &chart("point"),
        json!([
            {"target": "middle", "enclosure": {}},
            {"id": "middle", "target": {"type": "annotation-marker", "target": "first"}, "text": "on the note"},
            {"id": "first", "target": {"type": "data-index", "index": 4}, "text": "note"},
        ]),
    );
    assert_eq!(drawing.only(1).target_box, drawing.only(2).text_box);
    assert!(rect(drawing.only(0).enclosure_box).contains_rect(rect(drawing.only(1).text_box)));
}

#[test]
fn two_annotations_may_point_at_each_other() {
    let note = |id, row, other| json!({"id": id, "target": {"type": "data-index", "index": row}, "text": id, "connector": {"connect_to": {"target": other}}});
    let fixed =
        json!({"id": "c", "target": "d", "text": {"text": "c", "position": {"type": "pixel-space", "x": 40, "y": 30}}});
    let drawing = draw(
        &chart("point"),
        json!([note("a", 0, "b"), note("b", 6, "a"), fixed, {"id": "d", "target": "c", "text": "d"}]),
    );
    for (own, other) in [(0, 1), (1, 0)] {
        assert!(
            from_edge(*line(&drawing.only(own).connector).last().unwrap(), rect(drawing.only(other).text_box)) < 3.5
        );
    }
    assert_eq!(
        (drawing.only(3).target_box, drawing.only(2).target_box),
        (drawing.only(2).text_box, drawing.only(3).text_box)
    );
}

#[test]
fn a_circle_and_an_unknown_id_name_the_chain() {
    let note = |id, target| json!({"id": id, "target": target, "text": "a"});
    assert!(
        fault(json!([note("z", "a"), note("a", "b"), note("b", "a")])).ends_with("itself: \"a\" -> \"b\" -> \"a\"")
    );
    assert!(fault(json!([note("a", "nobody")])).ends_with("\"a\" -> \"nobody\""));
    assert!(fault(json!([note("a", "a"), note("a", "a")])).contains("used twice"));
}

#[test]
fn a_composite_shares_its_style_and_can_enclose_its_members() {
    let member = |row| json!({"target": {"type": "data-index", "index": row}, "text": "member"});
    let drawing = draw(
        &chart("point"),
        json!([{"style": {"color": "red"}, "enclosure": {}, "annotations": [member(5), member(7)]}]),
    );
    let [whole, members @ ..] = &drawing.of(0)[..] else { panic!() };
    assert_eq!(members[1].path, "/annotations/0/annotations/1");
    for member in members {
        assert!(rect(whole.enclosure_box).contains_rect(rect(member.text_box)));
        assert!(member.status == Status::Placed && rect(member.text_box).y1 <= rect(member.target_box).y0);
    }
    assert!(drawing.texts("member").iter().all(|(text, _)| text.style.fill == Some(Color::hex(0xff0000).into())));
}

#[test]
fn a_connector_joins_two_views() {
    let top = json!({"type": "data-extreme", "op": "max"});
    let left = with(&chart("point"), json!([{"target": top, "connector": {"connect_to": {"target": "there"}}}]));
    let right = with(&chart("line"), json!([{"id": "there", "target": top, "glyph": {}}]));
    let drawing = draw(&json!({"hconcat": [left, right]}), json!([]));
    let path = line(&drawing.only(0).connector);
    assert!(drawing.plots[0].contains(path[0]));
    assert!(from_edge(path[path.len() - 1], rect(drawing.only(1).glyph_box)) < 3.0);
}
