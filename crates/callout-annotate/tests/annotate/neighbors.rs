//! Where a text stands among its neighbors: the cells of a facet, the rows of a chart, the frame of a plot.

use callout_scene::Color;
use serde_json::{Value, json};

use crate::drawing::*;

/// Three small cells. In the first, the marks reach the very top near the right edge.
fn cells(mark: &str) -> Value {
    let row = |cell: usize, x: usize| json!({"cell": cell, "x": x, "y": if (cell, x) == (0, 90) { 100 } else { 20 }});
    let rows = (0..3).flat_map(|cell| [10, 50, 80, 90].map(|x| row(cell, x)));
    let facet = json!({"field": "cell", "columns": 3});
    let mut chart = chart_of(mark, rows, json!({"x": to_100("x"), "y": to_100("y"), "facet": facet}));
    chart["width"] = 190.into();
    chart["height"] = 120.into();
    chart
}

#[test]
fn the_name_of_a_band_stands_alike_in_every_cell() {
    let peak = json!({"target": {"type": "data-extreme", "op": "max"}, "text": "Peak", "glyph": {}});
    let band = json!({"indicator": {"axis": "x", "range": [85, 95]}, "text": "Recession"});
    let drawing = draw(&cells("point"), json!([peak, band]));
    let places =
        drawing.of(1).into_iter().zip(&drawing.plots).map(|(it, plot)| rect(it.text_box).center() - plot.origin());
    let places: Vec<_> = places.collect();
    assert!(places.len() == 3 && places.iter().all(|place| (*place - places[0]).hypot() < 4.0), "{places:?}");
}

#[test]
fn headers_stay_level_when_one_cell_needs_a_margin() {
    let drawing = draw(&cells("bar"), json!([{"target": {"type": "marks"}, "text": "A"}]));
    let header = |name: &str| drawing.texts(name).into_iter().map(|(_, rect)| rect.y0).fold(f64::INFINITY, f64::min);
    assert!(drawing.of(0).iter().any(|entry| rect(entry.text_box).y1 <= drawing.plots[0].y0));
    assert_eq!(header("0"), header("2"));
}

#[test]
fn the_text_of_a_highlighted_range_stands_by_its_bars_in_their_color() {
    let rows = [20, 60, 100, 90, 50, 25, 10, 5].into_iter().enumerate().map(|(k, y)| json!({"x": 10 * k + 10, "y": y}));
    let chart = chart_of("bar", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    let target = json!({"type": "axis", "axis": "x", "range": [55, 95]});
    let drawing = draw(&chart, json!([{"target": target, "text": "The tail", "highlight": {"color": "#c8372d"}}]));
    let (text, bounds) = drawing.texts("The tail").remove(0);
    assert_eq!(text.style.fill, Some(Color::hex(0xc8372d).into()));
    assert!(bounds.y0 > drawing.at(0.0, 40.0).y && bounds.x1 > drawing.at(55.0, 0.0).x, "{bounds:?}");
}

#[test]
fn a_note_on_a_dumbbell_points_past_its_last_value_and_not_at_its_first() {
    let pairs = [("A", 55, 88), ("B", 60, 80), ("C", 35, 78), ("D", 62, 75), ("E", 30, 66), ("F", 25, 65)];
    let ends =
        |(name, from, to)| [(1955, from), (2005, to)].map(|(year, x)| json!({"name": name, "year": year, "x": x}));
    let color = json!({"field": "year", "type": "nominal"});
    let encoding = json!({"x": to_100("x"), "y": {"field": "name"}, "color": color});
    let mut chart = chart_of("circle", pairs.into_iter().flat_map(ends), encoding);
    chart["height"] = 190.into();
    let values = json!({"target": {"type": "marks"}, "text": {"field": "x"}});
    let row = json!({"type": "marks", "filter": "datum.name == 'C'"});
    let drawing = draw(&chart, json!([values, {"target": row, "each": false, "text": "Up 43 years", "connector": {}}]));
    let note = drawing.only(1);
    assert!(rect(note.text_box).x0 > rect(note.target_box).x1, "{note:?}");
}

#[test]
fn a_sliver_is_not_labelled_outside_the_plot_while_its_like_are_hidden() {
    let pieces = |name| [("a", 40), ("b", 1), ("c", 59)].map(|(part, x)| json!({"name": name, "part": part, "x": x}));
    let encoding = json!({"x": to_100("x"), "y": {"field": "name"}, "color": {"field": "part"}});
    let labels = json!([{"target": {"type": "marks"}, "text": {"template": "{share:.0%}"}}]);
    let slivers = |names: &[&'static str]| {
        let mut chart = chart_of("bar", names.iter().copied().flat_map(pieces), encoding.clone());
        chart["height"] = (30 * names.len()).into();
        draw(&chart, labels.clone()).texts("1%").len()
    };
    assert_eq!(slivers(&["A"]), 1);
    assert_eq!(slivers(&["A", "B", "C"]), 0);
}

#[test]
fn where_no_label_fits_its_piece_the_last_stack_still_has_its_own() {
    let rows = (0..40).map(|k| json!({"name": k / 2, "part": k % 2, "y": 40}));
    let chart = chart_of("bar", rows, json!({"x": {"field": "name"}, "y": to_100("y"), "color": {"field": "part"}}));
    let drawing = draw(&chart, json!([{"target": {"type": "marks"}, "text": "Overlong"}]));
    assert_eq!(drawing.texts("Overlong").len(), 2);
}

#[test]
fn a_note_keeps_off_the_frame() {
    let rows = (0..40).map(|k| json!({"x": 20 + k % 8 * 3, "y": 80 + k / 8 * 3}));
    let chart = chart_of("point", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    let hull = json!({"target": {"type": "marks"}, "each": false, "enclosure": {"shape": "hull"}, "text": "A flock"});
    let drawing = draw(&chart, json!([hull]));
    assert!(drawing.plots[0].inset(-3.0).contains_rect(rect(drawing.only(0).text_box)), "{:?}", drawing.only(0));
}

#[test]
fn a_rule_is_labelled_at_the_end_where_no_band_begins() {
    let rule = json!({"indicator": {"value": 92}, "text": "The goal"});
    let band = json!({"indicator": {"axis": "x", "range": [70, 93]}});
    let center = |notes| rect(draw(&chart("line"), notes).only(0).text_box).center().x;
    assert!(center(json!([rule])) > 350.0 && center(json!([rule, band])) < 100.0);
}

#[test]
fn a_note_keeps_off_a_band_that_its_point_is_not_in() {
    let target = json!({"type": "data-index", "index": 4});
    let note = json!({"target": target, "text": "The highest of them all", "connector": {}});
    let drawing = draw(&chart("line"), json!([note, {"indicator": {"axis": "x", "range": [20, 50]}}]));
    assert!(rect(drawing.only(0).text_box).x0 > drawing.at(50.0, 0.0).x, "{:?}", drawing.only(0));
}

#[test]
fn a_peak_that_ends_one_line_takes_no_gutter_of_its_own() {
    let mut chart = cells("line");
    chart["encoding"]["y"]["scale"]["domain"] = json!([0, 150]);
    chart["encoding"]["x"]["scale"]["domain"] = json!([10, 90]);
    chart["transform"] = json!([{"calculate": "datum.cell > 0 && datum.x == 50 ? 60 : datum.y", "as": "y"}]);
    let peaks = json!([{"target": {"type": "data-extreme", "op": "max"}, "text": "Peak of 100"}]);
    let drawing = draw(&chart, peaks);
    assert!(rect(drawing.of(0)[0].text_box).x0 < drawing.plots[0].x1, "{:?}", drawing.of(0));
}

#[test]
fn a_long_note_wraps_before_it_hangs_out_of_the_plot() {
    let rows = (1..=9).map(|k| json!({"x": 10 * k, "y": if k < 8 { 100 } else { 20 }}));
    let mut chart = chart_of("bar", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    chart["mark"] = json!({"type": "bar", "size": 36});
    let target = json!({"type": "axis", "axis": "x", "range": [75, 95]});
    let note = json!({"target": target, "text": "208 films score 8 or more", "highlight": {"color": "red"}});
    let drawing = draw(&chart, json!([note]));
    assert!(rect(drawing.only(0).text_box).x1 < drawing.plots[0].x1 + 15.0, "{:?}", drawing.only(0));
}

#[test]
fn a_name_stays_whole_above_its_share() {
    let note = json!({"text": {"text": "South Asia 24%", "width": 60}});
    assert_eq!(draw(&chart("point"), json!([note])).texts("South")[0].0.lines, ["South Asia", "24%"]);
}

#[test]
fn a_number_stays_with_its_unit() {
    let note = json!({"text": {"text": "Went above 400 ppm: April", "width": 90}});
    let lines = draw(&chart("point"), json!([note])).texts("Went").remove(0).0.lines;
    assert!(lines.len() > 1 && lines.iter().any(|line| line.contains("400 ppm")), "{lines:?}");
}

#[test]
fn the_text_of_a_steep_arrow_stays_level_unless_asked() {
    let angle = |along: Value| {
        let target = json!([{"type": "data-index", "index": 4}, {"type": "data-index", "index": 5}]);
        let text = json!({"text": "Fall", "along": along});
        let arrow = json!({"target": target, "indicator": {"indicatorType": "arrow"}, "text": text});
        draw(&chart("point"), json!([arrow])).texts("Fall")[0].0.angle
    };
    assert!(angle(Value::Null) == 0.0 && angle(true.into()) > 55.0);
}

#[test]
fn the_label_of_a_highlighted_mark_is_bold_among_the_others() {
    let labels = json!({"target": {"type": "marks"}, "text": {"field": "name"}});
    let highlight = json!({"target": {"type": "data-index", "index": 4}, "highlight": true});
    let drawing = draw(&chart("point"), json!([labels, highlight]));
    assert_eq!(["p3", "p4"].map(|name| drawing.texts(name)[0].0.font.weight), [400, 700]);
}

#[test]
fn a_flush_title_stays_flush_when_labels_widen_the_image() {
    let rows = [("East", 90), ("A long name for a thin slice", 4), ("North", 20)];
    let rows = rows.into_iter().enumerate().map(|(k, (name, v))| json!({"k": k, "name": name, "v": v}));
    let mut pie =
        chart_of("arc", rows, json!({"theta": {"field": "v", "type": "quantitative"}, "color": {"field": "k"}}));
    pie["width"] = 300.into();
    pie["title"] = json!({"text": "Title", "anchor": "start"});
    let drawing = draw(&pie, json!([{"target": {"type": "marks"}, "text": {"field": "name"}}]));
    assert!(drawing.plots[0].x0 > 50.0 && drawing.texts("Title")[0].1.x0 < 8.0, "{:?}", drawing.texts("Title"));
}

#[test]
fn a_rule_is_labelled_in_the_margin_though_a_single_note_ends_the_line() {
    let rows = (0..=50).map(|k| json!({"x": 2 * k, "y": if k == 50 { 90 } else { 20 + k % 2 * 20 }}));
    let chart = chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    let peak = json!({"target": {"type": "data-extreme", "op": "max"}, "text": "Peak"});
    let drawing = draw(&chart, json!([{"indicator": {"value": 30}, "text": "Mean"}, peak]));
    assert!(rect(drawing.only(0).text_box).x0 >= drawing.plots[0].x1, "{:?}", drawing.only(0));
}

#[test]
fn the_difference_of_two_lines_runs_straight_between_them() {
    let rows = (0..=4).flat_map(|k| [("a", 30), ("b", 60)].map(|(name, y)| json!({"x": 25 * k, "y": y, "name": name})));
    let chart = chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y"), "color": {"field": "name"}}));
    let target = json!({"type": "marks", "filter": "datum.x == 50"});
    let drawing =
        draw(&chart, json!([{"target": target, "indicator": {"indicatorType": "difference"}, "text": "Gap"}]));
    assert!(line(&drawing.only(0).indicator).iter().all(|end| (end.x - drawing.at(50.0, 0.0).x).abs() < 1.0));

    let target = json!({"type": "marks", "filter": "datum.x == 25"});
    let mut chart = chart;
    chart["width"] = 160.into();
    let long = json!({"text": "A long text that fits on neither side", "width": false});
    let drawing = draw(&chart, json!([{"target": target, "indicator": {"indicatorType": "difference"}, "text": long}]));
    assert!(rect(drawing.only(0).text_box).x0 >= drawing.plots[0].x0, "{:?}", drawing.only(0));
    assert!(line(&drawing.only(0).indicator).iter().all(|end| (end.x - drawing.at(25.0, 0.0).x).abs() < 1.0));
}

#[test]
fn a_note_on_a_cell_of_the_last_row_stands_under_the_axis() {
    let rows = (0..24).map(|k| json!({"x": k % 6, "y": k / 6, "v": k}));
    let color = json!({"field": "v", "type": "quantitative"});
    let chart =
        chart_of("rect", rows, json!({"x": {"field": "x", "title": null}, "y": {"field": "y"}, "color": color}));
    let values = json!({"target": {"type": "marks"}, "text": {"field": "v"}});
    let note = json!({"target": {"type": "data-index", "index": 20}, "text": "The coldest", "enclosure": {}});
    let drawing = draw(&chart, json!([values, note]));
    assert!(rect(drawing.only(1).text_box).y0 > drawing.plots[0].y1 + 12.0, "{:?}", drawing.only(1));
}
