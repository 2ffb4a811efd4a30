//! The numbers that notes state: changes, totals, shares, counts and statistics.

use serde_json::{Value, json};

use crate::drawing::*;

/// Two stacks, of 50 and 80, whose rows are not in the order of the legend.
fn quarters() -> Value {
    let rows = [("Q1", "b", 40), ("Q1", "a", 10), ("Q2", "b", 50), ("Q2", "a", 30)];
    let rows = rows.map(|(q, part, v)| json!({"q": q, "part": part, "v": v}));
    chart_of("bar", rows, json!({"x": {"field": "q"}, "y": to_100("v"), "color": {"field": "part"}}))
}

/// Two areas whose totals are 20, 80 and 55. The thickest piece is not in the tallest stack.
fn areas() -> Value {
    let rows = [(1, "a", 10), (1, "b", 10), (2, "a", 40), (2, "b", 40), (3, "a", 5), (3, "b", 50)];
    let rows = rows.map(|(t, s, v)| json!({"t": t, "s": s, "v": v}));
    let x = json!({"field": "t", "type": "quantitative", "scale": {"domain": [0, 4]}});
    chart_of("area", rows, json!({"x": x, "y": to_100("v"), "color": {"field": "s"}}))
}

fn boxes() -> Value {
    let groups = [("A", [1, 2, 3, 4, 5, 6, 30]), ("B", [3, 4, 5, 6, 7, 8, 9])];
    let rows = groups.into_iter().flat_map(|(g, values)| values.map(|v| json!({"g": g, "v": v})));
    chart_of("boxplot", rows, json!({"x": {"field": "g"}, "y": to_100("v")}))
}

fn line_of(rows: &[(&str, f64)]) -> Value {
    let rows = rows.iter().map(|(date, v)| json!({"date": date, "v": v}));
    chart_of("line", rows, json!({"x": {"field": "date", "type": "temporal"}, "y": to_100("v")}))
}

fn matching(expr: &str) -> Value {
    json!({"type": "data-expr", "expr": expr})
}

fn texts(drawing: &Drawing) -> Vec<String> {
    drawing.report.annotations.iter().map(|entry| entry.text.clone().or(entry.reason.clone()).unwrap()).collect()
}

/// What one text over all of a target's marks says.
fn said_of_all(chart: &Value, target: Value, template: &str) -> String {
    texts(&draw(chart, json!([{"target": target, "each": false, "text": {"template": template}}]))).join(" | ")
}

fn refusal(chart: &Value, annotation: Value) -> String {
    try_draw(&with(chart, json!([annotation]))).err().expect("the spec is refused").to_string()
}

#[test]
fn a_change_runs_forward_in_time_however_the_rows_are_stored() {
    let chart = line_of(&[("2022-01-01", 100.0), ("2021-01-01", 70.0), ("2020-01-01", 50.0)]);
    let note = json!({
        "target": matching("year(datum.date) != 2021"),
        "indicator": {"indicatorType": "arrow"},
        "text": {"template": "{percentChange}"},
    });
    let drawing = draw(&chart, json!([note]));
    let arrow = line(&drawing.only(0).indicator);
    assert_eq!(texts(&drawing), ["+100%"]);
    assert!(arrow[0].x < arrow[arrow.len() - 1].x, "{arrow:?}");
}

#[test]
fn a_list_of_targets_keeps_its_order() {
    let chart = line_of(&[("2020-01-01", 50.0), ("2022-01-01", 100.0)]);
    let ends = json!([{"type": "data-extreme", "op": "last"}, {"type": "data-extreme", "op": "first"}]);
    assert_eq!(said_of_all(&chart, ends, "{change}"), "−50");
}

#[test]
fn grouped_bars_are_read_in_the_order_of_their_offsets() {
    let rows = [("A", "M", 40), ("A", "F", 30), ("B", "F", 30), ("B", "M", 40)];
    let rows = rows.map(|(g, s, v)| json!({"g": g, "s": s, "v": v}));
    let chart = chart_of("bar", rows, json!({"x": {"field": "g"}, "xOffset": {"field": "s"}, "y": to_100("v")}));
    let note = json!({"target": {"type": "marks"}, "groupby": "g", "text": {"template": "{g} {change}"}});
    assert_eq!(texts(&draw(&chart, json!([note]))), ["A +10", "B +10"]);
}

#[test]
fn a_change_across_stacks_compares_their_totals_and_its_arrow_stays_close() {
    let note = json!({
        "target": matching("true"),
        "indicator": {"indicatorType": "arrow"},
        "text": {"template": "{percentChange}"},
    });
    let drawing = draw(&quarters(), json!([note]));
    assert_eq!(texts(&drawing), ["+60%"]);
    let arrow = line(&drawing.only(0).indicator);
    let above_second = drawing.at(0.0, 80.0).y - arrow[arrow.len() - 1].y;
    assert!((0.0..70.0).contains(&above_second), "{arrow:?}");
}

#[test]
fn a_count_over_bars_of_counts_is_their_sum() {
    let rows = [1.0, 1.0, 1.0, 6.1, 6.2, 6.3, 6.4, 7.2, 7.5].map(|v| json!({"v": v}));
    let chart = chart_of("bar", rows, json!({"x": {"field": "v", "bin": {"step": 1}}, "y": {"aggregate": "count"}}));
    assert_eq!(said_of_all(&chart, matching("datum.v >= 6"), "{count} rows"), "6 rows");
}

#[test]
fn the_measure_of_the_pieces_of_one_stack_is_their_total() {
    assert_eq!(said_of_all(&quarters(), matching("datum.q == 'Q2'"), "Total {y}"), "Total 80");
}

#[test]
fn an_extreme_of_a_stack_points_at_its_piece_unless_it_asks_for_the_whole() {
    let peak = |target: Value| draw(&areas(), json!([{"target": target, "text": {"template": "Peak {y} at {x}"}}]));
    let piece = peak(json!({"type": "data-extreme", "op": "max"}));
    assert_eq!(texts(&piece), ["Peak 50 at 3"]);
    let pointed = rect(piece.only(0).target_box).center();
    assert!(pointed.y >= piece.at(75.0, 50.0).y - 0.5, "{pointed:?} is above the piece");

    let whole = peak(json!({"type": "data-extreme", "op": "max", "whole": "stack"}));
    assert_eq!(texts(&whole), ["Peak 80 at 2"]);
    assert_near(rect(whole.only(0).target_box).center(), whole.at(50.0, 80.0));
}

#[test]
fn a_mean_is_rounded_although_its_decimals_end() {
    let rows = [("a", 280.25), ("b", 281.0)].map(|(k, v)| json!({"k": k, "v": v}));
    let chart = chart_of("bar", rows, json!({"x": {"field": "k"}, "y": {"field": "v", "type": "quantitative"}}));
    let at = |value: Value| json!({"type": "axis", "axis": "y", "value": value});
    assert_eq!(said(&chart, at(json!({"aggregate": "mean"})), "{value} {value:.3f}"), ["281 280.625"]);
    assert_eq!(said(&chart, at(json!(100.625)), "{value}"), ["100.625"]);
    assert_eq!(said_of_all(&chart, matching("true"), "{mean.v} {min.v}"), "281 280.25");
}

#[test]
fn an_aggregate_reads_pieces_or_wholes_or_groups() {
    let mean =
        |value: Value, template| said(&quarters(), json!({"type": "axis", "axis": "y", "value": value}), template);
    assert_eq!(mean(json!({"aggregate": "mean"}), "{value}"), ["32.5"]);
    assert_eq!(mean(json!({"aggregate": "mean", "whole": "stack"}), "{value}"), ["65"]);
    assert_eq!(mean(json!({"aggregate": "mean", "groupby": "part"}), "{part} {value}"), ["a 20", "b 45"]);
    assert_eq!(mean(json!({"aggregate": "max", "filter": "datum.q == 'Q1'"}), "{value}"), ["40"]);
}

#[test]
fn a_percent_format_on_a_normalized_measure_writes_the_share() {
    let mut stacks = quarters();
    stacks["encoding"]["y"] = json!({"field": "v", "type": "quantitative", "stack": "normalize"});
    assert_eq!(said(&stacks, matching("true"), "{y:.0%}"), ["80%", "20%", "63%", "38%"]);

    let rows = [("a", 60), ("b", 90), ("c", 50)].map(|(k, v)| json!({"k": k, "v": v}));
    let theta = json!({"field": "v", "type": "quantitative", "stack": "normalize"});
    let pie = chart_of("arc", rows, json!({"theta": theta, "color": {"field": "k"}}));
    assert_eq!(said(&pie, matching("true"), "{k} {theta:.0%}"), ["a 30%", "b 45%", "c 25%"]);
}

#[test]
fn a_piece_knows_its_total_share_series_and_rank() {
    let said = said(&quarters(), json!({"type": "marks"}), "{series} {share:.1%} of {total}, no. {rank}");
    let expected = ["b 80.0% of 50, no. 2", "a 20.0% of 50, no. 4", "b 62.5% of 80, no. 1", "a 37.5% of 80, no. 3"];
    assert_eq!(said, expected);
}

#[test]
fn a_field_wins_over_the_slot_of_its_name() {
    let mut chart = quarters();
    chart["transform"] = json!([{"calculate": "'mine'", "as": "total"}]);
    assert_eq!(said(&chart, json!({"type": "data-extreme", "op": "max"}), "{total}"), ["mine"]);
}

#[test]
fn a_box_with_outliers_is_one_mark() {
    assert_eq!(said(&boxes(), matching("true"), "Median {mid_box_v}"), ["Median 4", "Median 6"]);
    assert_eq!(said(&boxes(), json!({"type": "marks", "statistic": "q3"}), "{y}"), ["5.5", "7.5"]);
}

#[test]
fn a_statistic_is_the_place_of_a_box() {
    let target = json!({"type": "data-extreme", "op": "max", "statistic": "median"});
    let drawing = draw(&boxes(), json!([{"target": target, "text": {"template": "{g} {measure}"}}]));
    assert_eq!(texts(&drawing), ["B 6"]);
    assert!((rect(drawing.only(0).target_box).center().y - drawing.at(0.0, 6.0).y).abs() < 1.0);
}

#[test]
fn last_by_the_measure_warns_that_a_field_orders_the_marks() {
    let chart = line_of(&[("2020-01-01", 5.0), ("2021-01-01", 9.0), ("2022-01-01", 6.0)]);
    let drawing = draw(&chart, json!([{"target": {"type": "data-extreme", "op": "last", "field": "v"}, "text": "x"}]));
    let warnings = drawing.report.warnings.join("\n");
    assert!(warnings.contains("orders the marks") && warnings.contains("\"layer\""), "{warnings}");
}

#[test]
fn a_field_in_which_the_marks_differ_warns_and_names_the_remedies() {
    let note = json!({"target": matching("datum.part == 'a'"), "each": false, "text": {"template": "{v}"}});
    let drawing = draw(&quarters(), json!([note]));
    let warnings = drawing.report.warnings.join("\n");
    assert_eq!(texts(&drawing), ["10"]);
    assert!(warnings.contains("first.v") && warnings.contains("sum.v"), "{warnings}");
}

#[test]
fn summaries_growth_and_trends_are_in_data_units() {
    let chart = line_of(&[("2020-01-01", 25.0), ("2021-01-01", 50.0), ("2022-01-01", 100.0)]);
    let all = || json!({"type": "marks"});
    assert_eq!(said_of_all(&chart, all(), "{sum.v} {median.y} {min.v} {max.measure}"), "175 50 25 100");
    assert_eq!(said_of_all(&chart, all(), "{growthRate:.0%}"), "100%");

    let rows = [(0, 10), (10, 30), (20, 50)].map(|(x, y)| json!({"x": x, "y": y}));
    let points = chart_of("point", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    let note = json!({"indicator": {"indicatorType": "trend"}, "text": {"template": "{slope} {intercept} {r2:.1f}"}});
    assert_eq!(texts(&draw(&points, json!([note]))), ["2 10 1.0"]);
}

#[test]
fn a_whole_series_ranks_by_its_total() {
    let target = json!({"type": "data-extreme", "op": "max", "whole": "series"});
    assert_eq!(said(&areas(), target, "{series}"), ["b"]);
}

#[test]
fn stacks_on_both_sides_of_zero_total_to_their_net() {
    let rows = [("a", 30), ("b", -10), ("c", 5)].map(|(part, v)| json!({"q": "Q1", "part": part, "v": v}));
    let y = json!({"field": "v", "type": "quantitative"});
    let chart = chart_of("bar", rows, json!({"x": {"field": "q"}, "y": y, "color": {"field": "part"}}));
    assert_eq!(said(&chart, json!({"type": "marks", "whole": "stack"}), "{measure}"), ["25"]);
}

#[test]
fn a_target_chooses_its_layer_by_index_or_name() {
    let rows = [(1, 10, 70), (2, 30, 60)].map(|(x, a, b)| json!({"x": x, "a": a, "b": b}));
    let layer = |name: &str| json!({"name": name, "mark": "line", "encoding": {"x": to_100("x"), "y": to_100(name)}});
    let chart = json!({"data": {"values": rows}, "layer": [layer("a"), layer("b")]});
    let peak = |layer: Value| json!({"type": "data-extreme", "op": "max", "layer": layer});
    assert_eq!(said(&chart, peak(json!(0)), "{y}"), ["30"]);
    assert_eq!(said(&chart, peak(json!("b")), "{y}"), ["70"]);
}

#[test]
fn a_date_is_written_as_finely_as_its_data() {
    let peak = |rows| said(&line_of(rows), json!({"type": "data-extreme", "op": "max"}), "{x}").remove(0);
    assert_eq!(peak(&[("2020-01-01", 1.0), ("2021-01-01", 2.0)]), "2021");
    assert_eq!(peak(&[("2020-01-01", 1.0), ("2020-03-01", 2.0)]), "Mar 2020");
    assert!(peak(&[("2020-01-01T06:00:00Z", 1.0), ("2020-01-01T18:30:00Z", 2.0)]).contains("18:30"));
}

#[test]
fn a_slot_without_a_meaning_is_an_error_that_lists_those_with_one() {
    let note = json!({"target": {"type": "data-extreme", "op": "max"}, "text": {"template": "{series}"}});
    let message = refusal(&chart("point"), note);
    assert!(message.contains("series") && message.contains("rank"), "{message}");
}

#[test]
fn a_change_from_one_line_to_another_warns() {
    let mut lines = areas();
    lines["mark"] = "line".into();
    let warnings = |target: Value| {
        let note = json!({"target": target, "each": false, "text": {"template": "{percentChange}"}});
        draw(&lines, json!([note])).report.warnings.join("\n")
    };
    assert!(warnings(json!({"type": "marks"})).contains("one series to a mark of another"));
    assert_eq!(warnings(matching("datum.t == 3")), "");
    assert_eq!(warnings(matching("datum.s == 'a'")), "");
}

#[test]
fn the_extreme_of_a_ranged_area_is_on_the_edge_that_shows_it() {
    let rows =
        [(0, 10, 30), (50, 20, 70), (100, 15, 40)].map(|(x, low, high)| json!({"x": x, "low": low, "high": high}));
    let chart = chart_of("area", rows, json!({"x": to_100("x"), "y": to_100("low"), "y2": {"field": "high"}}));
    let drawing =
        draw(&chart, json!([{"target": {"type": "data-extreme", "op": "max", "field": "high"}, "text": "x"}]));
    assert_near(rect(drawing.only(0).target_box).center(), drawing.at(50.0, 70.0));
}

#[test]
fn a_slight_fall_is_never_a_negative_zero() {
    let rows = [(0, 50.0), (100, 49.9)].map(|(x, y)| json!({"x": x, "y": y}));
    let chart = chart_of("line", rows, json!({"x": to_100("x"), "y": to_100("y")}));
    let line = json!({"type": "marks", "whole": "series"});
    assert_eq!(said(&chart, line, "{percentChange} {percentChange:+.0%}"), ["−0.2% +0%"]);
}

#[test]
fn a_date_format_writes_no_part_that_a_time_unit_made_up() {
    // Both are Tuesdays.
    let rows = ["2015-03-03T12:10:00Z", "2016-03-01T12:40:00Z"].map(|time| json!({"time": time}));
    let by = |unit: &str| json!({"field": "time", "timeUnit": unit, "type": "ordinal"});
    let chart = chart_of("circle", rows, json!({"x": by("hours"), "y": by("day"), "size": {"aggregate": "count"}}));
    let marks = || json!({"type": "marks"});
    assert_eq!(
        said(&chart, marks(), "{time:%A} at {time:%H:%M}, {x:%a %-H} in {time:%B}"),
        ["Tuesday at 12:00, Tue 12 in March"]
    );

    let mut calendar = chart.clone();
    calendar["encoding"] = json!({"x": by("yearmonth"), "y": by("date"), "size": {"aggregate": "count"}});
    assert_eq!(said(&calendar, marks(), "{time:%b %-d, %Y}"), ["Mar 3, 2015", "Mar 1, 2016"]);

    let drawing = draw(&chart, json!([{"target": marks(), "text": {"template": "{time:%Y}"}}]));
    assert_eq!(drawing.only(0).text.as_deref(), Some("2015"));
    assert!(drawing.report.warnings[0].contains("differ in \"%Y\""), "{:?}", drawing.report.warnings);
}
