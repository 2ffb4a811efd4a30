//! Where each arrangement puts the labels of a set.

use callout_annotate::{Entry, Status};
use callout_scene::{Point, Rect};
use serde_json::{Value, json};

use crate::drawing::*;

fn number(field: &str) -> Value {
    json!({"field": field, "type": "quantitative"})
}

fn on_all(template: &str) -> Value {
    json!({"target": {"type": "marks"}, "text": {"template": template}})
}

fn bars(values: &[f64]) -> Value {
    let rows = values.iter().enumerate().map(|(k, v)| json!({"k": format!("k{k}"), "v": v}));
    chart_of("bar", rows, json!({"x": {"field": "k"}, "y": number("v")}))
}

/// The same chart with x and y swapped.
fn turned(mut chart: Value) -> Value {
    let encoding = chart["encoding"].as_object_mut().unwrap();
    let [x, y] = ["x", "y"].map(|channel| encoding.remove(channel).unwrap());
    encoding.extend([("x".into(), y), ("y".into(), x)]);
    chart
}

/// Lines from 0 to 100 that end at these values, and start in the reverse order.
fn lines(ends: &[f64]) -> Value {
    let series =
        |(s, end): (usize, &f64)| [(0, 100.0 - end), (100, *end)].map(|(x, y)| json!({"s": s, "x": x, "y": y}));
    let color = json!({"field": "s", "type": "nominal", "legend": null});
    chart_of(
        "line",
        ends.iter().enumerate().flat_map(series),
        json!({"x": to_100("x"), "y": to_100("y"), "color": color}),
    )
}

fn pie(values: &[f64], hole: f64) -> Value {
    let rows = values.iter().enumerate().map(|(k, v)| json!({"k": format!("Slice {k}"), "v": v}));
    let mut chart = chart_of("arc", rows, json!({"theta": number("v"), "color": {"field": "k", "legend": null}}));
    chart["mark"] = json!({"type": "arc", "innerRadius": hole, "outerRadius": 100});
    chart
}

/// A chart with a layer of automatic labels that show `field`.
fn with_text_layer(mut chart: Value, mark: Value, field: &str) -> Value {
    let own = chart.as_object_mut().unwrap().remove("mark").unwrap();
    chart["layer"] = json!([{"mark": own}, {"mark": mark, "encoding": {"text": {"field": field}}}]);
    chart
}

fn text(entry: &Entry) -> Rect {
    rect(entry.text_box)
}

fn target(entry: &Entry) -> Rect {
    rect(entry.target_box)
}

#[track_caller]
fn assert_apart(boxes: &[Rect]) {
    for (index, own) in boxes.iter().enumerate() {
        assert!(boxes[..index].iter().all(|other| own.intersect(*other).area() < 0.5), "{own:?} lies on another");
    }
}

#[track_caller]
fn assert_at_tip(entry: &Entry, is_negative: bool) {
    let (text, bar) = (text(entry), target(entry));
    let gap = if is_negative { text.y0 - bar.y1 } else { bar.y0 - text.y1 };
    assert!((text.center().x - bar.center().x).abs() < 0.5 && (0.0..6.0).contains(&gap), "{entry:?}");
    assert_eq!(entry.connector, None);
}

#[test]
fn the_values_of_narrow_bars_all_turn_and_keep_to_their_side_of_zero() {
    let values: Vec<f64> =
        (0..24).map(|k| if k == 2 { -89_000.0 } else { 20_000.0 + f64::from(k * 7919 % 79) * 1000.0 }).collect();
    let drawing = draw(&bars(&values), json!([on_all("{v}")]));
    for entry in drawing.of(0) {
        assert_at_tip(entry, values[entry.rows[0] as usize] < 0.0);
        assert!(text(entry).height() > text(entry).width(), "{entry:?}");
        assert!(drawing.plots[0].contains_rect(text(entry)), "the axis makes room for {entry:?}");
    }
}

#[test]
fn values_that_are_a_little_too_wide_all_shrink() {
    let values: Vec<f64> = (0..20).map(|k| 500.0 + f64::from(k % 2)).collect();
    let drawing = draw(&bars(&values), json!([on_all("{v}")]));
    let sizes: Vec<f64> =
        drawing.texts("50").iter().filter(|(text, _)| text.lines[0] == "501").map(|(text, _)| text.font.size).collect();
    assert_eq!(sizes, [10.0; 10]);
    drawing.of(0).into_iter().for_each(|entry| assert_at_tip(entry, false));
}

#[test]
fn a_fixed_axis_gets_a_margin_for_the_tallest_bars_label() {
    let mut chart = bars(&[100.0, 40.0]);
    chart["encoding"]["y"] = to_100("v");
    let drawing = draw(&chart, json!([on_all("{v}")]));
    assert_at_tip(drawing.of(0)[0], false);
    assert!((target(drawing.of(0)[0]).y0 - drawing.plots[0].y0).abs() < 0.6);
}

#[test]
fn the_label_of_a_rule_across_level_bars_stands_over_the_plot() {
    let mean = json!({"indicator": {"value": {"aggregate": "mean"}}, "text": "Average"});
    let drawing = draw(&turned(bars(&[90.0, 60.0, 48.0, 45.0, 10.0])), json!([on_all("{v}"), mean]));
    let rule = drawing.only(1);
    assert!(text(rule).y1 <= drawing.plots[0].y0);
    assert!((text(rule).center().x - line(&rule.indicator)[0].x).abs() < 0.5);
    assert!(drawing.of(0).iter().all(|entry| (0.0..6.0).contains(&(text(entry).x0 - target(entry).x1))));
}

#[test]
fn a_label_that_does_not_fit_its_piece_crosses_no_other_stack() {
    let piece = |k: u32, s: u32| json!({"k": k, "s": s, "v": if s == 1 && k == 3 { 0.4 } else { 30.0 }});
    let rows = (0..8).flat_map(|k| (0..3).map(move |s| piece(k, s)));
    let chart = chart_of("bar", rows, json!({"x": {"field": "k"}, "y": number("v"), "color": {"field": "s"}}));
    for entry in draw(&chart, json!([on_all("{v}")])).of(0) {
        match entry.text.as_deref() {
            Some("0.4") => assert_eq!(entry.status, Status::Hidden),
            _ => assert!(text(entry).center().distance(target(entry).center()) < 0.5, "{entry:?}"),
        }
    }
}

#[test]
fn automatic_text_marks_stand_where_annotations_do() {
    let rows = [(0, 0, 30), (0, 1, 50), (1, 0, 45), (1, 1, 20)].map(|(k, s, v)| json!({"k": k, "s": s, "v": v}));
    let y = json!({"field": "v", "type": "quantitative", "stack": "zero"});
    let chart = chart_of("bar", rows, json!({"x": {"field": "k"}, "y": y, "color": {"field": "s"}}));
    let noted = draw(&chart, json!([on_all("{v}")]));
    let labelled = draw(&with_text_layer(chart, json!({"type": "text", "placement": "auto"}), "v"), json!([]));
    assert_eq!(labelled.report.labels.len(), 4);
    for (label, entry) in labelled.report.labels.iter().zip(noted.of(0)) {
        assert_near(rect(label.text_box).center(), text(entry).center());
    }
}

#[test]
fn the_ends_of_lines_form_flush_columns_in_their_order() {
    let end = |op: &str| {
        let target = json!({"type": "data-extreme", "op": op, "groupby": "s"});
        json!({"target": target, "glyph": {"shape": "circle", "size": 6}, "text": {"template": "Series {s}: {y}"}})
    };
    let drawing = draw(&lines(&[50.0, 51.0, 49.5, 80.0, 52.0]), json!([end("first"), end("last")]));
    for (annotation, is_right) in [(0, false), (1, true)] {
        let mut column = drawing.of(annotation);
        column.sort_by(|a, b| target(a).y0.total_cmp(&target(b).y0));
        let edge = |entry: &Entry| if is_right { text(entry).x0 } else { text(entry).x1 };
        assert!(column.iter().all(|entry| (edge(entry) - edge(column[0])).abs() < 0.1));
        assert!(column.windows(2).all(|pair| text(pair[0]).y1 <= text(pair[1]).y0));
        assert_eq!(edge(column[0]) > drawing.plots[0].x1, is_right);
        assert_eq!(edge(column[0]) < drawing.plots[0].x0, !is_right);
    }
}

#[test]
fn the_points_of_a_line_are_labelled_above_and_its_troughs_below() {
    let drawing = draw(&chart("line"), json!([on_all("{y}")]));
    let at = |value: &str| *drawing.of(0).iter().find(|entry| entry.text.as_deref() == Some(value)).unwrap();
    assert!(text(at("80")).y1 < target(at("80")).y0 && (text(at("80")).center().x - target(at("80")).x0).abs() < 0.5);
    assert!(text(at("12")).y0 > target(at("12")).y1);
}

fn dumbbells() -> Value {
    let rows = [("a", 20, 45), ("b", 60, 30), ("c", 50, 52)];
    let rows =
        rows.into_iter().flat_map(|(k, a, b)| [json!({"k": k, "s": 0, "v": a}), json!({"k": k, "s": 1, "v": b})]);
    let bar = json!({"mark": "line", "encoding": {"detail": {"field": "k"}}});
    let dots = json!({"mark": "circle", "encoding": {"color": {"field": "s"}}});
    let encoding = json!({"x": to_100("v"), "y": {"field": "k"}});
    json!({"data": {"values": Vec::from_iter(rows)}, "encoding": encoding, "layer": [bar, dots]})
}

#[test]
fn a_dumbbells_values_are_on_its_outer_sides() {
    for entry in draw(&dumbbells(), json!([on_all("{v}")])).of(0) {
        let is_high = ["45", "60", "52"].contains(&entry.text.as_deref().unwrap());
        assert!((text(entry).center().y - target(entry).center().y).abs() < 0.5, "{entry:?}");
        assert_eq!(text(entry).x0 > target(entry).x1, is_high, "{entry:?}");
    }
}

#[test]
fn one_text_for_the_marks_at_a_position_stands_past_them_all() {
    let change = json!({"target": {"type": "marks"}, "groupby": "k", "text": {"template": "{change}"}});
    for entry in draw(&dumbbells(), json!([change])).of(0) {
        assert!((text(entry).center().y - target(entry).center().y).abs() < 0.5, "{entry:?}");
        assert!((0.0..8.0).contains(&(text(entry).x0 - target(entry).x1)), "{entry:?}");
    }
}

fn boxes() -> Value {
    let rows = (0..3).flat_map(|k| (0..9).map(move |i| json!({"k": k, "v": 20 + 9 * k + 3 * i})));
    chart_of("boxplot", rows, json!({"x": {"field": "k"}, "y": number("v")}))
}

#[test]
fn medians_are_level_and_on_one_side() {
    let medians = json!({"target": {"type": "marks", "statistic": "median"}, "text": {"template": "Median {y}"}});
    for entry in draw(&boxes(), json!([medians])).of(0) {
        assert!((text(entry).center().y - target(entry).center().y).abs() < 0.6, "{entry:?}");
        assert!((0.0..16.0).contains(&(text(entry).x0 - target(entry).x1)), "{entry:?}");
    }
}

#[test]
fn thin_slices_are_labelled_outside_and_the_hole_is_for_the_whole() {
    let whole = json!({"target": {"type": "marks", "whole": "stack"}, "text": {"template": "All {total}"}});
    let drawing = draw(&pie(&[60.0, 30.0, 4.0, 3.0, 2.0, 1.0], 55.0), json!([on_all("{k}"), whole]));
    let center = drawing.plots[0].center();
    assert_near(text(drawing.only(1)).center(), center);
    for entry in &drawing.of(0)[2..] {
        let leader = line(&entry.connector);
        assert!(text(entry).center().distance(center) > 100.0, "{entry:?}");
        assert!((leader[0].distance(center) - 100.0).abs() < 2.0, "{entry:?}");
        assert!(leader[1..].iter().all(|point| point.distance(center) > 100.0), "{entry:?}");
    }
    assert_apart(&drawing.of(0).into_iter().map(text).collect::<Vec<_>>());
}

#[test]
fn the_leaders_of_text_marks_around_a_pie_reach_its_rim() {
    let mut chart = pie(&[60.0, 30.0, 4.0, 3.0, 2.0, 1.0], 0.0);
    chart["encoding"]["theta"]["stack"] = true.into();
    let drawing =
        draw(&with_text_layer(chart, json!({"type": "text", "placement": "auto", "radius": 118}), "k"), json!([]));
    assert_eq!(drawing.report.labels.len(), 6);
    for label in &drawing.report.labels {
        assert!((line(&label.connector)[0].distance(drawing.plots[0].center()) - 100.0).abs() < 2.0, "{label:?}");
    }
}

#[test]
fn crowded_events_stand_in_rows_and_no_rule_strikes_a_label() {
    let event = |x: u32| json!({"indicator": {"axis": "x", "value": x}, "text": format!("Event at {x}")});
    let drawing = draw(&chart("line"), [10, 45, 52, 58, 90].map(event).into());
    let entries = &drawing.report.annotations;
    let mut heights: Vec<i64> = entries.iter().map(|entry| text(entry).y0.round() as i64).collect();
    heights.sort_unstable();
    heights.dedup();
    assert!(heights.len() <= 3, "{heights:?}");
    let rule = |entry: &Entry| Rect::from_points(line(&entry.indicator)[0], line(&entry.indicator)[1]);
    for entry in entries {
        assert!(text(entry).inflate(5.0, 5.0).overlaps(rule(entry)), "{entry:?} is far from its rule");
        let near = entries.iter().filter(|other| text(entry).inflate(5.0, 5.0).overlaps(rule(other)));
        assert_eq!(near.count(), 1, "{entry:?}");
    }
}

fn cells(mark: &str) -> Value {
    let row = |cell: u32, x: u32| json!({"cell": cell, "x": x, "y": 20 + (x * (cell + 2) * 7) % 60});
    let rows: Vec<Value> = (0..3).flat_map(|cell| (0..8).map(move |x| row(cell, x))).collect();
    let encoding = json!({"x": {"field": "x"}, "y": number("y"), "column": {"field": "cell"}});
    json!({"width": 130, "height": 100, "data": {"values": rows}, "mark": mark, "encoding": encoding})
}

#[test]
fn a_rules_label_has_the_same_place_in_each_cell() {
    let mean = json!({"indicator": {"value": {"aggregate": "mean"}}, "text": {"template": "avg {value:.1f}"}});
    let drawing = draw(&cells("line"), json!([mean]));
    let place = |entry: &Entry| text(entry).origin() - line(&entry.indicator)[0];
    assert!(drawing.of(0).iter().all(|entry| (place(entry) - place(drawing.of(0)[0])).hypot() < 1.0));
}

#[test]
fn a_rule_through_a_row_of_cells_is_labelled_once() {
    let drawing = draw(&cells("bar"), json!([{"indicator": {"value": 15}, "text": "Replace soon"}]));
    let labelled: Vec<Rect> =
        drawing.of(0).iter().filter_map(|entry| entry.text_box).map(|it| rect(Some(it))).collect();
    assert!(drawing.of(0).iter().all(|entry| entry.status == Status::Placed && entry.indicator.is_some()));
    assert!(labelled.len() == 1 && labelled[0].x0 > drawing.plots[2].x1, "{labelled:?}");
}

/// Two lines that part in the middle, and that crowd a rule at 50 at both of its ends.
fn parting_lines() -> Value {
    let line = |(s, ys): (&'static str, [u32; 5])| {
        [0, 25, 50, 75, 100].into_iter().zip(ys).map(move |(x, y)| json!({"s": s, "x": x, "y": y}))
    };
    let rows = [("Upper", [53, 54, 90, 54, 53]), ("Lower", [47, 46, 10, 46, 47])].into_iter().flat_map(line);
    chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y"), "color": {"field": "s", "legend": null}}))
}

#[test]
fn a_rules_label_keeps_out_of_the_names_of_lines() {
    let rule = json!({"indicator": {"value": 50}, "text": "Goal"});
    let on_last = json!({"target": {"type": "data-expr", "expr": "datum.x == 100"}, "text": {"field": "s"}});
    let mut named = parting_lines();
    named["encoding"]["color"]["legend"] = json!({"type": "direct"});
    for drawing in [draw(&named, json!([rule])), draw(&parting_lines(), json!([rule, on_last]))] {
        let label = text(drawing.only(0));
        assert!(drawing.plots[0].contains_rect(label), "{label:?}");
        assert!((0.0..5.0).contains(&(drawing.at(0.0, 50.0).y - label.y1)), "{label:?}");
    }
    let unnamed = draw(&parting_lines(), json!([rule]));
    assert!(text(unnamed.only(0)).x0 > unnamed.plots[0].x1);
}

/// A labelled rule at 50, between two named lines that stay `distance` from it.
fn rule_between_lines(distance: f64) -> Drawing {
    let mut chart = lines(&[50.0 + distance, 50.0 - distance]);
    chart["data"]["values"][0]["y"] = json!(50.0 + distance);
    chart["data"]["values"][2]["y"] = json!(50.0 - distance);
    chart["encoding"]["color"]["legend"] = json!({"type": "direct"});
    draw(&chart, json!([{"indicator": {"value": 50}, "text": "Goal"}]))
}

#[test]
fn a_rules_label_interrupts_it_between_named_lines() {
    let drawing = rule_between_lines(4.0);
    let label = text(drawing.only(0));
    assert!(drawing.plots[0].contains_rect(label));
    assert!((label.center().y - drawing.at(0.0, 50.0).y).abs() < 0.8, "{label:?}");
}

#[test]
fn a_rules_label_is_led_to_it_where_named_lines_hug_it() {
    let drawing = rule_between_lines(1.5);
    assert!(drawing.plots[0].contains_rect(text(drawing.only(0))));
    assert!((line(&drawing.only(0).connector)[0].y - drawing.at(0.0, 50.0).y).abs() < 2.0);
}

#[test]
fn a_rules_badge_sits_on_it_away_from_the_marks() {
    let level = (parting_lines(), "y");
    let mut upright = (turned(parting_lines()), "x");
    upright.0["encoding"]["order"] = json!({"field": "x"});
    for (chart, axis) in [level, upright] {
        let drawing = draw(&chart, json!([{"indicator": {"axis": axis, "value": 50}, "glyph": {"text": "1"}}]));
        let offset = rect(drawing.only(0).glyph_box).center() - drawing.at(50.0, 50.0);
        let [along, across] = if axis == "y" { [offset.x, offset.y] } else { [offset.y, offset.x] };
        assert!(across.abs() < 0.8 && along.abs() < 75.0, "{offset:?}");
    }
}

#[test]
fn a_rule_beyond_the_data_lengthens_its_axis_unless_that_is_fixed() {
    let goal = json!([{"indicator": {"value": 150}, "text": "Goal"}]);
    let mut chart = bars(&[40.0, 70.0]);
    let drawing = draw(&chart, goal.clone());
    assert!(line(&drawing.only(0).indicator)[0].y > drawing.plots[0].y0);
    chart["encoding"]["y"] = to_100("v");
    assert_eq!(draw(&chart, goal).only(0).status, Status::NoTarget);
}

#[test]
fn brackets_that_share_marks_rise_in_tiers_with_the_shortest_lowest() {
    let pair = |[a, b]: [u32; 2]| {
        let target = json!({"type": "data-expr", "expr": format!("datum.k == {a} || datum.k == {b}")});
        json!({"target": target, "enclosure": {"shape": "bracket"}, "text": "p < 0.01"})
    };
    let drawing = draw(&boxes(), [[0, 2], [1, 2], [0, 1]].map(pair).into());
    let entries = &drawing.report.annotations;
    let bracket = |entry: &Entry| rect(entry.enclosure_box);
    assert_apart(&entries.iter().flat_map(|entry| [text(entry), bracket(entry)]).collect::<Vec<_>>());
    assert!(entries.iter().all(|entry| (text(entry).center().x - bracket(entry).center().x).abs() < 0.5));
    assert!(entries[1..].iter().all(|shorter| bracket(&entries[0]).y1 < text(shorter).y0));
    assert!(drawing.plots[0].contains_rect(text(&entries[0])));
}

#[test]
fn a_bracket_stands_over_the_values_of_its_bars() {
    let all = json!({"target": {"type": "marks"}, "enclosure": {"shape": "bracket"}, "text": "All"});
    let drawing = draw(&bars(&[40.0, 70.0]), json!([all, on_all("{v}")]));
    assert_at_tip(drawing.of(1)[1], false);
    assert!(rect(drawing.only(0).enclosure_box).y1 < text(drawing.of(1)[1]).y0);
}

#[test]
fn the_bracket_of_a_range_is_just_over_its_tallest_bar() {
    let range = json!({"type": "axis", "axis": "x", "range": ["k2", "k3"]});
    let bracket = json!({"target": range, "enclosure": {"shape": "bracket"}, "text": "Few"});
    let tallest = json!({"target": {"type": "data-index", "index": 2}, "highlight": true});
    let drawing = draw(&bars(&[90.0, 60.0, 20.0, 10.0]), json!([bracket, tallest]));
    assert!((2.0..9.0).contains(&(target(drawing.only(1)).y0 - rect(drawing.only(0).enclosure_box).y1)));
}

#[test]
fn an_ellipse_lengthens_the_axis_that_it_would_cross() {
    let rows = [(60, 21), (70, 20), (90, 40), (75, 45), (10, 80)].map(|(x, y)| json!({"x": x, "y": y}));
    let y = json!({"field": "y", "type": "quantitative", "scale": {"zero": false}});
    let chart = chart_of("point", rows, json!({"x": to_100("x"), "y": y}));
    let around = json!({"target": {"type": "data-expr", "expr": "datum.x > 50"}, "enclosure": {"shape": "ellipse"}});
    let drawing = draw(&chart, json!([around]));
    assert!(rect(drawing.only(0).enclosure_box).y1 <= drawing.plots[0].y1);
}

#[test]
fn the_box_around_a_cell_is_on_its_edge() {
    let rows = (0..9).map(|i| json!({"a": i / 3, "b": i % 3, "v": i}));
    let chart = chart_of("rect", rows, json!({"x": {"field": "a"}, "y": {"field": "b"}, "color": number("v")}));
    let drawing = draw(&chart, json!([{"target": {"type": "data-index", "index": 4}, "enclosure": {}}]));
    assert_eq!(drawing.only(0).enclosure_box, drawing.only(0).target_box);
}

#[test]
fn only_the_points_that_a_clip_shows_get_labels() {
    let mut points = chart("point");
    points["mark"] = json!({"type": "point", "clip": true});
    points["encoding"]["x"]["scale"]["domain"] = json!([0, 50]);
    let bare = draw(&points, json!([]));
    let drawing = draw(&with_text_layer(points, json!({"type": "text", "placement": "auto"}), "name"), json!([]));
    let names: Vec<&str> = drawing.report.labels.iter().map(|label| label.text.as_str()).collect();
    assert_eq!(names, ["p0", "p1", "p2", "p3"]);
    assert!(drawing.texts("p7").is_empty() && drawing.scene.height == bare.scene.height);
}

#[test]
fn a_strip_gets_the_height_that_its_labels_need() {
    let rows: Vec<Value> = (0..30).map(|i| json!({"v": i * i % 97, "name": format!("Sample {i}")})).collect();
    let strip = json!({"width": 560, "data": {"values": rows}, "mark": "circle", "encoding": {"x": number("v")}});
    let drawing = draw(&with_text_layer(strip, json!({"type": "text", "placement": "auto"}), "name"), json!([]));
    assert_eq!(drawing.report.labels.iter().filter(|label| label.status == Status::Placed).count(), 30);
}

#[test]
fn anchored_texts_keep_off_each_other() {
    let at = |x: u32| {
        let target = json!({"type": "data-space", "x": x, "y": 90});
        json!({"target": target, "text": {"text": "A long label", "position": "upperMiddle"}})
    };
    let drawing = draw(&chart("point"), json!([at(20), at(24)]));
    assert_apart(&[text(drawing.only(0)), text(drawing.only(1))]);
    let second: Point = text(drawing.only(1)).center();
    assert!((second.x - drawing.at(24.0, 0.0).x).abs() < 0.5);
}

#[test]
fn default_steps_widen_before_labels_turn() {
    let mut chart = bars(&[4043.0, 4050.0, 4061.0]);
    chart.as_object_mut().unwrap().remove("width");
    let drawing = draw(&chart, json!([on_all("{v} g")]));
    for entry in drawing.of(0) {
        assert_at_tip(entry, false);
        assert!(text(entry).height().round() == 11.0 && text(entry).width() < target(entry).width() + 2.0, "{entry:?}");
    }
}

#[test]
fn the_two_sides_of_a_pyramid_have_their_values_at_their_tips() {
    let rows = [(0, 0, -40), (0, 1, 45), (1, 0, -30), (1, 1, 35)].map(|(k, s, v)| json!({"k": k, "s": s, "v": v}));
    let chart = chart_of("bar", rows, json!({"x": {"field": "k"}, "y": number("v"), "color": {"field": "s"}}));
    for entry in draw(&chart, json!([on_all("{v}")])).of(0) {
        assert_at_tip(entry, entry.rows[0] % 2 == 0);
    }
}

#[test]
fn a_note_on_a_line_with_points_stands_by_that_line() {
    let mut chart = lines(&[20.0, 35.0, 90.0]);
    chart["mark"] = json!({"type": "line", "point": true});
    let note = json!({"target": {"type": "data-expr", "expr": "datum.s == 2"}, "each": false, "text": "Rises"});
    let drawing = draw(&chart, json!([note]));
    let [from, to] = [drawing.at(0.0, 10.0), drawing.at(100.0, 90.0)];
    let off_line = (text(drawing.only(0)).center() - from).cross((to - from).normalize()).abs();
    assert!(off_line < 25.0, "{off_line}");
}

#[test]
fn a_long_note_wraps_before_it_takes_a_long_leader() {
    let wall = (0..30).map(|y| json!({"x": 72, "y": 3 * y}));
    let chart = chart_of("point", wall.chain([json!({"x": 88, "y": 4})]), json!({"x": to_100("x"), "y": to_100("y")}));
    let text = json!({"text": "The heaviest of them all", "within": "plot"});
    let drawing =
        draw(&chart, json!([{"target": {"type": "data-extreme", "op": "max", "channel": "x"}, "text": text}]));
    assert!(rect(drawing.only(0).text_box).center().distance(drawing.at(88.0, 4.0)) < 40.0);
}

#[test]
fn labels_in_a_crowd_all_stay_on_one_line() {
    let rows =
        (0..60).map(|i| json!({"x": 40 + i * 7 % 20, "y": 40 + i * 11 % 23, "name": format!("model number {i}")}));
    let chart = chart_of("point", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    let drawing = draw(&chart, json!([on_all("{name}")]));
    let shown = drawing.texts("model");
    assert!(shown.len() > 20 && shown.iter().all(|(text, _)| text.lines.len() == 1));
}

#[test]
fn the_label_of_a_thin_outer_share_stands_past_its_stack() {
    let rows = (0..4).map(|row| json!({"k": row / 2, "s": row % 2, "v": if row % 2 == 0 { 98 } else { 2 }}));
    let x = json!({"field": "v", "type": "quantitative", "stack": "normalize"});
    let chart = chart_of("bar", rows, json!({"y": {"field": "k"}, "x": x, "color": {"field": "s"}}));
    let drawing = draw(&chart, json!([on_all("{share}")]));
    for entry in drawing.of(0).into_iter().filter(|entry| entry.text.as_deref() == Some("2%")) {
        assert!((0.0..4.0).contains(&(text(entry).x0 - target(entry).x1)), "{entry:?}");
    }
}

#[test]
fn differences_within_groups_of_bars_stand_by_their_groups() {
    let rows = [40, 50, 42, 48, 55, 70].into_iter().enumerate().map(|(i, v)| json!({"k": i / 2, "s": i % 2, "v": v}));
    let chart = chart_of("bar", rows, json!({"x": {"field": "k"}, "xOffset": {"field": "s"}, "y": to_100("v")}));
    let indicator = json!({"indicatorType": "difference"});
    let differences = json!({"groupby": ["k"], "indicator": indicator, "text": {"template": "{percentChange}"}});
    let drawing = draw(&chart, json!([on_all("{v}"), differences]));
    for entry in drawing.of(1) {
        assert!(target(entry).inflate(25.0, 25.0).contains(line(&entry.indicator)[0]), "{entry:?}");
    }
    assert_eq!(drawing.of(1).len(), 3);
}

#[test]
fn the_texts_of_a_trend_stand_in_the_same_corner_of_each_cell() {
    let rows =
        (0..8).map(|row| json!({"cell": row / 4, "x": 30 + 15 * (row % 4), "y": 20 + (5 + row / 4 * 9) * (row % 4)}));
    let chart = chart_of("circle", rows, json!({"x": to_100("x"), "y": to_100("y"), "column": {"field": "cell"}}));
    let drawing = draw(&chart, json!([{"indicator": {"indicatorType": "trend"}, "text": {"template": "R² {r2}"}}]));
    for (entry, plot) in drawing.of(0).into_iter().zip(&drawing.plots) {
        assert!(text(entry).origin().distance(plot.origin()) < 12.0, "{entry:?}");
    }
    assert_eq!(drawing.of(0).len(), 2);
}

#[test]
fn no_label_takes_an_axis_of_amounts_below_zero() {
    let rows = [("a", 0.2), ("a", 50.0)].map(|(k, v)| json!({"k": k, "v": v}));
    let drawing =
        draw(&chart_of("circle", rows, json!({"y": {"field": "k"}, "x": number("v")})), json!([on_all("{v}")]));
    assert!(drawing.texts("−").is_empty() && drawing.of(0).iter().all(|entry| entry.status == Status::Placed));
}

#[test]
fn no_share_stands_between_a_stack_and_its_total() {
    let rows = (0..4).map(|row| json!({"k": row / 2, "s": row % 2, "v": if row % 2 == 0 { 98 } else { 2 }}));
    let x = json!({"field": "v", "type": "quantitative", "stack": "normalize"});
    let chart = chart_of("bar", rows, json!({"y": {"field": "k"}, "x": x, "color": {"field": "s"}}));
    let totals = json!({"target": {"type": "marks", "whole": "stack"}, "text": {"template": "{total}"}});
    let drawing = draw(&chart, json!([on_all("{share}"), totals]));
    assert!(drawing.of(1).into_iter().all(|entry| (0.0..6.0).contains(&(text(entry).x0 - target(entry).x1))));
}

#[test]
fn if_one_label_in_a_slice_wraps_all_do() {
    let rows = [("Bread", 43), ("Cakes", 31), ("Coffee", 26)].map(|(k, v)| json!({"k": k, "v": v}));
    let mut chart = chart_of("arc", rows, json!({"theta": number("v"), "color": {"field": "k"}}));
    chart["mark"] = json!({"type": "arc", "innerRadius": 45});
    chart["height"] = 200.into();
    let drawing = draw(&chart, json!([on_all("{k} {share}")]));
    assert!(drawing.of(0).into_iter().all(|entry| text(entry).height() > 20.0), "{:?}", drawing.of(0));
}
