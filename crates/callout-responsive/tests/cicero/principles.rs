//! The ten principles of the paper's section 5.

use callout_base::Color;
use serde_json::{Value, json};

use crate::{charts::*, support::*};

fn without(item: &str) -> Value {
    remove(json!({"role": "data", "data": {"item": item}}))
}

fn paint(specifier: Value, color: &str) -> Value {
    rule(specifier, "modify", json!({"color": color}))
}

#[test]
fn p1_only_what_the_author_tied_to_data_goes_with_it() {
    let at_same_place = json!({"target": {"type": "pixel-space", "x": 180, "y": 60}, "text": "Loose"});
    let spec = noted(json!([on_item("Comics", json!("Tied")), at_same_place, {"text": "Free"}]));
    assert_eq!(dropping(&spec, &[without("Comics")]).notes(), ["Loose", "Free"]);
}

#[test]
fn p1_a_maximum_does_not_pass_to_the_runner_up() {
    let spec = noted(json!([{"target": {"type": "data-extreme", "op": "max"}, "text": "Record"}]));
    assert!(dropping(&spec, &[without("Denim")]).notes().is_empty());
    assert_eq!(apply(&spec, &[without("Books")]).notes(), ["Record"]);
}

#[test]
fn p1_an_index_stays_on_its_row() {
    let spec = noted(json!([{"target": {"type": "data-index", "indices": [0, 2]}, "text": {"field": "item"}}]));
    assert_eq!(apply(&spec, &[without("Apparel")]).notes(), ["Comics"]);
}

#[test]
fn p1_a_note_on_a_removed_note_and_an_external_note_go_too() {
    let mut first = on_item("Comics", json!("First"));
    first["id"] = "first".into();
    let spec = noted(json!([first, {"target": "first", "text": "Second"}, on_item("Books", json!("Third"))]));
    assert_eq!(dropping(&spec, &[without("Comics")]).notes(), ["Third"]);
    let external = rule(json!({"role": "mark.label"}), "reposition", json!({"external": true}));
    assert_eq!(dropping(&spec, &[external, without("Comics")]).caption(), "1. Third");
}

#[test]
fn p2_transposing_carries_annotations_along() {
    let spec = noted(json!([
        {"target": {"type": "data-extreme", "op": "max", "channel": "y"}, "text": {"text": "Top", "position": "upperMiddle", "dy": -5}},
        {"target": {"type": "axis", "axis": "y", "value": 40}, "indicator": {}},
        {"target": {"type": "data-space", "x": "Comics", "y": 60}, "glyph": {"shape": "star"}},
        {"target": {"type": "pixel-space", "x": 187.5, "y": 50}, "glyph": {"shape": "star"}},
    ]));
    let drawn = apply(&spec, &[transpose()]);
    let (plot, bars, entries) = (drawn.plot(), drawn.items(0), &drawn.report.annotations);
    let top = rect(drawn.note("Top").text_box);
    assert!(top.x0 > bars[3].bounds.x1 && (top.center().y - bars[3].bounds.center().y).abs() < 2.0);
    assert!(entries[1].indicator.as_ref().unwrap().iter().all(|[x, _]| (x - plot.center().x).abs() < 1.0));
    for star in [2, 3].map(|index| rect(entries[index].glyph_box).center()) {
        assert!(star.distance((plot.x0 + plot.width() * 0.75, bars[2].bounds.center().y).into()) < 2.0);
    }
}

#[test]
fn p2_words_from_a_channel_follow_its_field() {
    let spec =
        noted(json!([on_item("Books", json!([{"template": "{x} at {y:.1f}"}, {"channel": "y", "format": "$d"}]))]));
    let drawn = apply(&spec, &[transpose()]);
    assert!(drawn.find("Books at 55.0").is_some() && drawn.find("$55").is_some());
}

#[test]
fn p2_pixels_scale_with_the_plot() {
    let spec = noted(json!([{"target": {"type": "pixel-space", "x": 150, "y": 50}, "glyph": {"shape": "star"}}]));
    let drawn = apply(&spec, &[rule(json!({"role": "view"}), "modify", json!({"size": [200, 400]}))]);
    let (plot, star) = (drawn.plot(), rect(drawn.report.annotations[0].glyph_box).center());
    assert!(star.distance((plot.center().x, plot.y0 + plot.height() / 4.0).into()) < 1.0);
}

#[test]
fn p2_layout_changes_leave_styles_alone() {
    let moved = apply(&budget(), &[json!({"specifier": {"role": "column", "field": "plan"}, "action": "transpose"})]);
    assert!(moved.chart.views[0].plot.y1 < moved.chart.views[1].plot.y0);
    assert_eq!((moved.text("Old").size, moved.text("Old").weight), (14.0, 700));
    let fewer = apply(&points(), &[remove(json!({"role": "data", "data": {"kind": "read"}}))]);
    assert_eq!(fewer.colors(0), [apply(&points(), &[]).colors(0)[0]; 2]);
}

#[test]
fn p3_added_elements_look_like_their_series() {
    let mut spec = noted(json!([on_item("Comics", json!({"text": "Old", "style": {"color": "red", "fontSize": 15}}))]));
    spec["encoding"]["y"]["axis"]["labelColor"] = "blue".into();
    let rules = [
        rule(json!({"role": "vAxis"}), "add", json!({"values": [60]})),
        rule(json!({"role": "annotation"}), "add", json!({"data": {"item": "Apparel"}, "text": "New", "fontSize": 13})),
    ];
    let drawn = apply(&spec, &rules);
    assert_eq!(drawn.text("60").color, Some(BLUE));
    assert_eq!(
        (drawn.text("New").color, drawn.text("New").size, &drawn.note("New").rows[..]),
        (Some(RED), 13.0, &[0][..])
    );
}

#[test]
fn p4_a_new_series_looks_like_one_of_a_similar_role() {
    let mut spec = bars();
    spec["encoding"]["x"]["axis"] = json!({"labelColor": "blue", "labelFontSize": 14});
    for hidden in [json!({"labels": false}), Value::Null] {
        spec["encoding"]["y"]["axis"] = hidden;
        let label = apply(&spec, &[json!({"specifier": {"role": "vAxis.label"}, "action": "add"})]).text("40");
        assert_eq!((label.color, label.size), (Some(BLUE), 14.0));
    }
}

#[test]
fn p5_among_several_series_the_most_similar_is_the_model() {
    let mut spec = bars();
    spec["encoding"]["y"]["axis"] = json!({
        "values": [0, 40],
        "labelExpr": "datum.value == 40 ? ['40', 'the mean'] : datum.label",
        "labelColor": {"condition": {"test": "datum.value == 40", "value": "red"}, "value": "blue"},
    });
    let add =
        |value: u8, text: Value| rule(json!({"role": "vAxis.label"}), "add", json!({"values": [value], "text": text}));
    let drawn = apply(&spec, &[add(80, json!(["80", "the most"])), add(20, json!("low"))]);
    assert_eq!([drawn.text("80 the most").color, drawn.text("low").color], [Some(RED), Some(BLUE)]);

    let styled = |item, text: Value, color: &str| on_item(item, json!({"text": text, "style": {"color": color}}));
    let spec = noted(json!([styled("Apparel", json!("One"), "blue"), styled("Books", json!(["Two", "lines"]), "red")]));
    let add = rule(json!({"role": "annotation"}), "add", json!({"data": {"item": "Comics"}, "text": ["Two", "more"]}));
    assert_eq!(apply(&spec, &[add]).text("Two more").color, Some(RED));
}

#[test]
fn p6_the_rendering_grammar_supplies_the_defaults() {
    let drawn = apply(&bars(), &[rule(json!({"role": "mark"}), "add", json!({"channel": "color", "field": "kind"}))]);
    assert_eq!(drawn.chart.legends[0].entries.len(), 2);
    let drawn = apply(&bars(), &[rule(json!({"role": "annotation"}), "add", json!({"text": "Note"}))]);
    let note = drawn.text("Note").bounds;
    assert!(drawn.plot().contains_rect(note) && drawn.items(0).iter().all(|bar| !bar.bounds.overlaps(note)));
    let inside = rule(json!({"role": "mark.label"}), "reposition", json!({"internal": true}));
    let drawn = apply(&noted(json!([on_item("Books", json!("In"))])), &[inside]);
    assert!(drawn.items(0)[1].bounds.contains_rect(drawn.text("In").bounds));
}

#[test]
fn p7_a_rule_sees_what_the_earlier_ones_made() {
    let reorder = rule(json!({"role": "row", "field": "item"}), "modify", json!({"sort": "-x"}));
    let drawn = apply(&bars(), &[transpose(), paint(json!({"role": "hAxis.label"}), "red"), reorder]);
    assert_eq!(drawn.text("40").color, Some(RED));
    assert_eq!(drawn.labels("y"), ["Denim", "Books", "Apparel", "Comics"]);
}

#[test]
fn p8_the_last_rule_wins() {
    assert_eq!(
        apply(&bars(), &[paint(json!({"role": "mark"}), "red"), paint(json!({"role": "mark"}), "blue")]).colors(0),
        [BLUE; 4]
    );
    let books = || json!({"role": "mark", "data": {"item": "Books"}});
    assert_eq!(apply(&bars(), &[paint(books(), "red"), paint(books(), "blue")]).colors(0)[1], BLUE);
}

#[test]
fn p9_the_more_specific_rule_wins_in_either_order() {
    let mut rules =
        [paint(json!({"role": "mark", "data": {"item": "Apparel"}}), "red"), paint(json!({"role": "mark"}), "blue")];
    assert_eq!(apply(&bars(), &rules).colors(0), [RED, BLUE, BLUE, BLUE]);
    rules.reverse();
    assert_eq!(apply(&bars(), &rules).colors(0), [RED, BLUE, BLUE, BLUE]);
}

#[test]
fn p9_specificity_follows_an_axis_through_a_transpose() {
    let rules = [
        paint(json!({"role": "axis.label", "field": "price"}), "red"),
        transpose(),
        paint(json!({"role": "axis.label"}), "blue"),
    ];
    let drawn = apply(&bars(), &rules);
    assert_eq!([drawn.text("40").color, drawn.text("Books").color], [Some(RED), Some(BLUE)]);
}

#[test]
fn p10_important_wins_over_specific_and_later_rules() {
    let mut important = paint(json!({"role": "axis.label"}), "blue");
    let specific = paint(json!({"role": "axis.label", "values": [40]}), "red");
    let color = |important: &Value| -> Option<Color> {
        apply(&bars(), &[important.clone(), specific.clone()]).text("40").color
    };
    assert_eq!(color(&important), Some(RED));
    important["important"] = true.into();
    assert_eq!(color(&important), Some(BLUE));
}
