//! Where single notes stand: on bars, cells, frames, areas, trends and pies, and among other text.

use callout_annotate::Entry;
use callout_scene::Rect;
use serde_json::{Value, json};

use crate::drawing::*;

fn number(field: &str) -> Value {
    json!({"field": field, "type": "quantitative"})
}

fn bars(values: &[f64]) -> Value {
    let rows = values.iter().enumerate().map(|(k, v)| json!({"k": k, "v": v}));
    chart_of("bar", rows, json!({"x": {"field": "k", "type": "ordinal"}, "y": number("v")}))
}

fn heatmap() -> Value {
    let rows = (0..40).map(|cell| json!({"x": cell % 8, "y": cell / 8, "v": cell}));
    let [x, y] = ["x", "y"].map(|field| json!({"field": field, "type": "ordinal"}));
    chart_of("rect", rows, json!({"x": x, "y": y, "color": number("v")}))
}

fn note(test: &str, words: &str) -> Value {
    json!({"target": {"type": "data-expr", "expr": test}, "text": words})
}

fn and(mut note: Value, effect: &str) -> Value {
    note[effect] = json!({});
    note
}

fn text(entry: &Entry) -> Rect {
    rect(entry.text_box)
}

#[track_caller]
fn assert_upright_line_to_tip(entry: &Entry) {
    let bar = rect(entry.target_box);
    let [start, end] = line(&entry.connector)[..] else { panic!("{entry:?}") };
    assert!(start.x == end.x && (start.x - bar.center().x).abs() < 0.1, "{entry:?}");
    assert!((0.0..4.0).contains(&(bar.y0 - start.y)) && (0.0..4.0).contains(&(end.y - text(entry).y1)), "{entry:?}");
}

#[test]
fn a_note_on_a_bar_in_a_valley_rises_straight_out_of_it() {
    let chart = bars(&[70.0, 60.0, 55.0, 10.0, 55.0, 60.0, 70.0, 65.0, 60.0, 50.0]);
    let drawing = draw(&chart, json!([and(note("datum.k == 3", "The quietest of them all"), "connector")]));
    assert_upright_line_to_tip(drawing.only(0));
}

#[test]
fn notes_on_neighboring_bars_leave_each_other_room_and_get_a_longer_axis() {
    let chart = bars(&[10.0, 20.0, 10.0, 100.0, 10.0, 99.0, 10.0, 20.0, 10.0, 20.0, 10.0, 20.0]);
    let notes = [3, 5].map(|k| and(note(&format!("datum.k == {k}"), "A note of some length"), "connector"));
    let drawing = draw(&chart, json!(notes));
    for entry in [drawing.only(0), drawing.only(1)] {
        assert_upright_line_to_tip(entry);
        assert!(drawing.plots[0].contains_rect(text(entry)));
    }
    assert!(!text(drawing.only(0)).inflate(8.0, 5.0).overlaps(text(drawing.only(1))));
}

#[test]
fn a_bracket_rises_over_the_notes_on_its_bars() {
    let bracket = json!({"target": {"type": "data-expr", "expr": "datum.k > 1"}, "enclosure": {"shape": "bracket"}});
    let notes = json!([bracket, and(note("datum.k == 3", "This one"), "connector")]);
    let drawing = draw(&bars(&[100.0, 80.0, 10.0, 15.0, 12.0]), notes);
    assert_upright_line_to_tip(drawing.only(1));
    assert!(rect(drawing.only(0).enclosure_box).y1 < text(drawing.only(1)).y0);
}

#[test]
fn a_bracket_on_negative_bars_stands_across_the_zero_line_before_it_pushes_their_axis_away() {
    let rows = [9, 5, -5, -12].into_iter().enumerate().map(|(k, v)| json!({"k": k, "v": v}));
    let x = json!({"field": "v", "type": "quantitative", "scale": {"domain": [-16, 16]}});
    let chart = chart_of("bar", rows, json!({"x": x, "y": {"field": "k", "type": "ordinal"}}));
    let mut bracket = note("datum.v < 0", "Both of these fell");
    bracket["enclosure"] = json!({"shape": "bracket"});
    let drawing = draw(&chart, json!([bracket]));
    assert!(text(drawing.only(0)).x0 > rect(drawing.only(0).target_box).x1);
}

#[test]
fn the_label_of_a_rule_keeps_apart_from_a_note_on_the_bar_beside_it() {
    let rows = [20, 60, 88, 40].into_iter().enumerate().map(|(k, v)| json!({"k": 10 * k + 30, "v": v}));
    let scaled = |field| json!({"field": field, "type": "quantitative", "scale": {"domain": [0, 100]}});
    let chart = chart_of("bar", rows, json!({"x": scaled("k"), "y": scaled("v")}));
    let rule = json!({"target": {"type": "axis", "axis": "x", "value": 42}, "indicator": {}, "text": "The mean"});
    let drawing = draw(&chart, json!([rule, note("datum.v == 88", "Most")]));
    assert!(!text(drawing.only(0)).inflate(14.0, 8.0).overlaps(text(drawing.only(1))));
}

#[test]
fn the_note_on_a_row_of_cells_is_in_the_margin_at_its_level() {
    let drawing = draw(&heatmap(), json!([and(note("datum.y == 2", "The middle row"), "enclosure")]));
    let entry = drawing.only(0);
    assert!((text(entry).center().y - rect(entry.enclosure_box).center().y).abs() < 0.1);
    assert!((0.0..6.0).contains(&(text(entry).x0 - drawing.plots[0].x1)) && entry.connector.is_none());
}

#[test]
fn the_note_on_a_cell_is_led_straight_to_the_nearest_free_side() {
    let drawing = draw(
        &heatmap(),
        json!([note("datum.v == 11", "An exceptional cell"), note("datum.v == 38", "Another exception")]),
    );
    let plot = drawing.plots[0];
    let [upper, lower] = [0, 1].map(|note| line(&drawing.only(note).connector));
    assert!(upper[0].x == upper[1].x && text(drawing.only(0)).y1 <= plot.y0);
    assert!(lower[0].y == lower[1].y && text(drawing.only(1)).x0 >= plot.x1);
}

#[test]
fn a_note_on_a_stacked_area_stands_inside_its_piece() {
    let rows = (0..10).map(|row| json!({"x": row / 2 * 25, "s": row % 2, "y": 50}));
    let color = json!({"field": "s", "type": "nominal"});
    let chart = chart_of("area", rows, json!({"x": to_100("x"), "y": to_100("y"), "color": color}));
    let drawing = draw(&chart, json!([note("datum.s == 1 && datum.x == 0", "Half of all at first")]));
    let piece = Rect::from_points(drawing.at(0.0, 0.0), drawing.at(40.0, 50.0));
    assert!(piece.contains_rect(text(drawing.only(0))) && drawing.only(0).connector.is_none());
}

#[test]
fn a_note_stands_under_the_name_of_its_line() {
    let rows =
        [("a", 0, 10), ("a", 100, 70), ("b", 0, 20), ("b", 100, 30)].map(|(s, x, y)| json!({"s": s, "x": x, "y": y}));
    let color = json!({"field": "s", "legend": {"type": "direct"}});
    let chart = chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y"), "color": color}));
    let drawing = draw(&chart, json!([note("datum.y == 70", "Seven times as much")]));
    let name = rect(drawing.report.labels[0].text_box);
    let note = text(drawing.only(0));
    assert!((name.center().y - drawing.at(100.0, 70.0).y).abs() < 1.0);
    assert!(note.x0 == name.x0 && (0.0..5.0).contains(&(note.y0 - name.y1)));
}

#[test]
fn the_long_text_of_a_trend_stands_level_past_its_end() {
    let notes = json!([{"indicator": {"indicatorType": "trend"}, "text": "Hardly any change with more of x"}]);
    let drawing = draw(&chart("circle"), notes);
    let end = line(&drawing.only(0).indicator)[1];
    let words = text(drawing.only(0));
    assert!((0.0..8.0).contains(&(words.x0 - end.x)) && (words.y0..words.y1).contains(&end.y));
}

#[test]
fn the_name_of_a_band_leaves_the_room_over_a_peak_to_its_note() {
    let band = json!({"target": {"type": "axis", "axis": "x", "range": [40, 70]}, "indicator": {}, "text": "Summer"});
    let peak = json!({"target": {"type": "data-extreme", "op": "max"}, "text": {"title": "Peak", "text": "Eighty"}});
    let mut spec = chart("line");
    spec["height"] = 200.into();
    let drawing = draw(&spec, json!([band, peak]));
    assert!(text(drawing.only(0)).y1 <= drawing.plots[0].y0);
    assert!((text(drawing.only(1)).center().x - drawing.at(55.0, 80.0).x).abs() < 0.1);
}

#[test]
fn notes_on_slices_are_at_the_middle_of_their_rim_and_that_on_a_whole_pie_is_under_it() {
    let rows = [("a", 1), ("b", 1), ("c", 2)].map(|(k, v)| json!({"k": k, "v": v}));
    let pie = chart_of("arc", rows, json!({"theta": number("v"), "color": {"field": "k", "legend": null}}));
    let whole = json!({"target": {"type": "marks", "whole": "stack"}, "text": "Four in all"});
    let drawing = draw(&pie, json!([and(note("datum.v == 1", "Half"), "enclosure"), whole]));
    let disc = rect(drawing.only(1).target_box);
    let [half, all] = [0, 1].map(|note| text(drawing.only(note)));
    assert!(half.x0 > disc.x1 - 5.0 && (half.center().y - disc.center().y).abs() < 15.0);
    assert!(all.y0 > disc.y1 + 10.0 && (all.center().x - disc.center().x).abs() < 0.1);
}

#[test]
fn the_names_on_the_x_axis_of_a_chart_with_notes_stand_apart() {
    let rows = (1990..2000).map(|year| json!({"year": year, "v": 1}));
    let x = json!({"field": "year", "type": "ordinal", "axis": {"labelAngle": 0}});
    let mut chart = chart_of("bar", rows, json!({"x": x, "y": number("v")}));
    chart.as_object_mut().unwrap().remove("width");
    let years = draw(&chart, json!([{"text": "Flat"}])).texts("199");
    assert!(years.len() == 10 && years.windows(2).all(|pair| pair[1].1.x0 - pair[0].1.x1 > 2.0));
}

#[test]
fn a_value_does_not_pass_the_label_of_another_bar() {
    let wide = json!({"target": {"type": "data-index", "index": 0}, "text": {"text": "A wide label", "position": "upperLeft"}});
    let value = json!({"target": {"type": "data-index", "index": 1}, "text": "50"});
    let drawing =
        draw(&bars(&[50.0, 50.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 10.0, 100.0]), json!([wide, value]));
    let is_on_top = text(drawing.only(1)).y1 <= text(drawing.only(0)).y0;
    assert!(!is_on_top || drawing.only(1).connector.is_some());
}

#[test]
fn the_peak_of_a_line_under_another_is_named_close_by_on_its_own_side() {
    let height = |x: f64| 70.0 - (x - 50.0).powi(2) / 45.0;
    let point = |s: usize, x: f64| json!({"s": s, "x": x, "y": height(x) + 12.0 * s as f64});
    let rows = (0..22).map(|row| point(row % 2, (row / 2) as f64 * 10.0));
    let color = json!({"field": "s", "type": "nominal"});
    let chart = chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y"), "color": color}));
    let peaks = json!({"type": "data-extreme", "op": "max", "groupby": ["s"]});
    let drawing =
        draw(&chart, json!([{"target": peaks, "text": {"template": "Series {s}: {y} degrees at {x} percent"}}]));
    let [lower, upper] = drawing.of(0)[..] else { panic!() };
    assert!(text(upper).y1 < drawing.at(50.0, 82.0).y && text(lower).y0 > drawing.at(50.0, 82.0).y);
    assert!(from_edge(drawing.at(50.0, 70.0), text(lower)) < 35.0, "{lower:?}");
}

#[test]
fn a_note_deep_in_a_large_heatmap_stands_on_the_cells_by_its_own() {
    let rows = (0..400).map(|cell| json!({"x": cell % 20, "y": cell / 20, "v": cell}));
    let mut chart = heatmap();
    chart["data"]["values"] = rows.collect();
    let drawing = draw(&chart, json!([and(note("datum.v == 365", "An exceptional cell"), "glyph")]));
    let entry = drawing.only(0);
    assert!(
        drawing.plots[0].contains_rect(text(entry)) && from_edge(rect(entry.glyph_box).center(), text(entry)) < 15.0
    );
    assert_eq!(callout_annotate::audit(&drawing.scene, &drawing.report, &Default::default()), []);
}

#[test]
fn the_names_at_the_start_of_a_slope_chart_get_room_within_its_plot() {
    let rows = [(0, 1, 10), (0, 2, 70), (1, 1, 40), (1, 2, 30)].map(|(s, x, y)| json!({"s": s, "x": x, "y": y}));
    let encoding = json!({"x": {"field": "x", "type": "ordinal"}, "y": to_100("y"), "detail": {"field": "s"}});
    let spec = json!({"data": {"values": rows}, "mark": "line", "encoding": encoding});
    let drawing = draw(&spec, json!([note("datum.x == 1", "University Farm")]));
    assert!(drawing.of(0).into_iter().all(|entry| drawing.plots[0].contains_rect(text(entry))));
}

#[test]
fn a_note_on_scattered_bars_that_it_recolors_has_their_color_and_no_leader() {
    let mut keyed = note("datum.k % 2 == 1", "The odd ones");
    keyed["each"] = false.into();
    keyed["highlight"] = json!({"color": "#a00000"});
    let drawing = draw(&bars(&[90.0, 40.0, 80.0, 30.0, 70.0, 20.0]), json!([keyed]));
    assert_eq!(drawing.texts("The odd")[0].0.style.fill, Some(callout_base::Color::hex(0xa00000).into()));
    assert_eq!(drawing.only(0).connector, None);
}

#[test]
fn an_axis_of_shares_does_not_go_past_the_whole_for_a_note() {
    let rows = [(0, 0.2), (50, 1.0), (100, 0.4)].map(|(x, y)| json!({"x": x, "y": y}));
    let y = json!({"field": "y", "type": "quantitative", "axis": {"format": "%"}});
    let drawing =
        draw(&chart_of("line", rows, json!({"x": to_100("x"), "y": y})), json!([note("datum.y == 1", "All")]));
    assert!(drawing.texts("100%").len() == 1 && drawing.texts("110%").is_empty());
}

#[test]
fn the_bracket_of_several_lollipops_runs_along_their_categories() {
    let rows = [90, 60, 55, 20].into_iter().enumerate().map(|(k, v)| json!({"k": k, "v": v}));
    let mut chart = chart_of("circle", rows, json!({"y": {"field": "k"}, "x": to_100("v")}));
    chart["height"] = 80.into();
    let mut top = note("datum.v > 50", "Top three");
    top["enclosure"] = json!({"shape": "bracket"});
    let drawing = draw(&chart, json!([top]));
    assert!(rect(drawing.only(0).enclosure_box).x0 > rect(drawing.only(0).target_box).x1);
}

#[test]
fn the_line_to_a_piece_deep_among_stacks_keeps_to_its_own_stack() {
    let rows = (0..16).map(|row| json!({"k": row / 2, "s": row % 2, "v": 50}));
    let chart = chart_of("bar", rows, json!({"y": {"field": "k"}, "x": to_100("v"), "color": {"field": "s"}}));
    let drawing = draw(&chart, json!([and(note("datum.k == 7 && datum.s == 0", "Half of the last"), "connector")]));
    let piece = rect(drawing.only(0).target_box);
    assert!(line(&drawing.only(0).connector).iter().all(|point| (piece.y0..piece.y1).contains(&point.y)));
}

#[test]
fn a_note_on_a_trough_takes_no_axis_of_positive_values_below_zero() {
    let rows = [(0, 90), (50, 11), (100, 80)].map(|(x, y)| json!({"x": x, "y": y}));
    let y = json!({"field": "y", "type": "quantitative", "scale": {"zero": false}});
    let mut chart = chart_of("line", rows, json!({"x": to_100("x"), "y": y}));
    chart["height"] = 120.into();
    assert!(draw(&chart, json!([note("datum.y == 11", "The low\nof the year")])).texts("−").is_empty());
}

#[test]
fn a_note_on_a_thin_piece_of_a_stacked_area_is_led_straight_out_of_the_stack() {
    let rows = (0..15).map(|row| json!({"x": row / 3 * 25, "s": row % 3, "y": if row % 3 == 1 { 2 } else { 49 }}));
    let color = json!({"field": "s", "type": "nominal"});
    let chart = chart_of("area", rows, json!({"x": to_100("x"), "y": to_100("y"), "color": color}));
    let drawing = draw(&chart, json!([and(note("datum.s == 1 && datum.x == 50", "A sliver"), "connector")]));
    let [start, end] = line(&drawing.only(0).connector)[..] else { panic!() };
    assert!(start.x == end.x && text(drawing.only(0)).y1 <= drawing.plots[0].y0);
}

fn line_of(values: &[f64]) -> Value {
    let rows = values.iter().enumerate().map(|(k, v)| json!({"k": k, "v": v}));
    chart_of("line", rows, json!({"x": number("k"), "y": to_100("v")}))
}

#[test]
fn a_note_on_the_first_point_of_a_line_slides_in_and_needs_no_leader() {
    for values in [[30.0, 40.0, 60.0], [70.0, 60.0, 40.0]] {
        let drawing = draw(&line_of(&values), json!([note("datum.k == 0", "Where it began")]));
        let entry = drawing.only(0);
        assert!(entry.connector.is_none() && drawing.plots[0].contains_rect(text(entry)), "{entry:?}");
        assert!(from_edge(drawing.at(0.0, values[0]), text(entry)) < 8.0, "{entry:?}");
    }
}

#[test]
fn a_name_for_all_points_of_a_line_stands_at_its_end_and_a_sentence_beside_it() {
    let place = |words: &str| {
        let all = json!([{"target": {"type": "marks"}, "each": false, "text": words}]);
        let drawing = draw(&line_of(&[30.0, 40.0, 60.0]), all);
        text(drawing.only(0)) - drawing.at(100.0, 60.0).to_vec2()
    };
    assert!((0.0..8.0).contains(&place("Oslo").x0) && place("Oslo").center().y.abs() < 1.0);
    assert!(place("It has risen in every year").x0 < 0.0);
}

#[test]
fn a_note_in_the_open_stands_aslant_on_the_outer_side_of_its_point() {
    let notes = [note("datum.k == 1", "The peak"), note("datum.k == 3", "The trough")].map(|it| and(it, "connector"));
    let drawing = draw(&line_of(&[50.0, 75.0, 50.0, 25.0, 50.0]), json!(notes));
    for (entry, outward) in [(drawing.only(0), -1.0), (drawing.only(1), 1.0)] {
        let point = rect(entry.target_box).center();
        assert!(outward * (text(entry).center().y - point.y) > 10.0 && text(entry).x1 < point.x - 15.0, "{entry:?}");
        assert!(line(&entry.connector)[0].distance(point) < 4.0, "{entry:?}");
    }
}

#[test]
fn notes_on_neighboring_points_keep_apart() {
    let notes = (9..12).map(|k| and(note(&format!("datum.k == {k}"), "Something happened"), "connector"));
    let drawing = draw(&line_of(&[50.0; 21]), notes.collect());
    let boxes = [0, 1, 2].map(|index| text(drawing.only(index)));
    assert!((0..3).all(|a| (0..a).all(|b| !boxes[a].inflate(4.0, 2.0).overlaps(boxes[b]))), "{boxes:?}");
}
