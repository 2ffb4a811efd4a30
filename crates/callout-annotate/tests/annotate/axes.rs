//! Values and ranges find their place on any kind of axis, and are written as it would write them.

use serde_json::{Value, json};

use crate::drawing::{assert_near, chart, chart_of, draw, line, rect, said, to_100};

fn on_x(key: &str, given: Value) -> Value {
    json!({"type": "axis", "axis": "x", key: given})
}

/// A row for each month of 2021, at twice as many hours.
fn by_unit(unit: &str, kind: &str) -> Value {
    let rows = (1..=12).map(|month| json!({"at": format!("2021-{month:02}-10T{:02}:00", 2 * month - 2), "v": month}));
    chart_of("point", rows, json!({"x": {"field": "at", "timeUnit": unit, "type": kind}, "y": to_100("v")}))
}

#[test]
fn a_time_unit_takes_its_own_part_or_any_date() {
    for kind in ["temporal", "ordinal"] {
        for (unit, given, shown) in [
            ("month", json!("July"), "Jul"),
            ("month", json!(7), "Jul"),
            ("month", json!("1999-07-04"), "Jul"),
            ("monthdate", json!("1999-07-10"), "Jul 10"),
            ("yearmonth", json!("2021-07-04"), "Jul 2021"),
            ("hours", json!(6), "06:00"),
            ("quarter", json!(3), "Q3"),
        ] {
            assert_eq!(said(&by_unit(unit, kind), on_x("value", given), "{value}"), [shown], "{kind} {unit}");
        }
    }
    assert_eq!(said(&by_unit("month", "temporal"), on_x("value", json!("Smarch")), ""), ["\"Smarch\" is not a date"]);
}

#[test]
fn a_range_of_months_may_run_past_the_end_of_the_year() {
    let winter = on_x("range", json!(["Nov", "Feb"]));
    assert_eq!(said(&by_unit("month", "ordinal"), winter, "{min} to {max}"), ["Jan to Feb", "Nov to Dec"]);
}

#[test]
fn a_range_takes_the_ordered_categories_within_it() {
    for sort in ["ascending", "descending"] {
        let mut spec = chart("bar");
        spec["encoding"]["x"] = json!({"field": "x", "type": "ordinal", "sort": sort});
        let ends = |range| said(&spec, on_x("range", range), "{min} to {max}").remove(0);
        assert_eq!([ends(json!([15, 60])), ends(json!({"min": 60}))], ["20 to 55", "70 to 90"]);
        assert!(ends(json!([41, 54])).contains("\"41\" is not on the x axis"));
    }
}

#[test]
fn a_format_without_a_precision_gets_one_that_suits_the_value() {
    for (format, value, words) in [
        ("%", 0.32, "32%"),
        ("%", -0.12345, "−12.3%"),
        ("$~s", 60_435_600_000.0, "$60.4G"),
        ("$,f", 1549.38, "$1,549.38"),
        ("$", 100.0 / 3.0, "$33.3"),
        (".4f", 1.0 / 3.0, "0.3333"),
    ] {
        let y = json!({"field": "v", "type": "quantitative", "axis": {"format": format}});
        let spec = chart_of("bar", [json!({"v": value})], json!({"y": y}));
        assert_eq!(said(&spec, json!({"type": "data-index", "index": 0}), "{y}"), [words]);
    }
}

#[test]
fn the_axis_of_a_normalized_stack_has_shares_and_its_pieces_keep_their_values() {
    for axis in [json!({}), json!({"format": "%"})] {
        let y = json!({"field": "v", "type": "quantitative", "stack": "normalize", "axis": axis});
        let spec = chart_of("bar", [json!({"v": 28}), json!({"v": 12})], json!({"y": y, "color": {"field": "v"}}));
        assert_eq!(said(&spec, json!({"type": "axis", "axis": "y", "value": 0.5}), "{value}"), ["50%"]);
        assert_eq!(said(&spec, json!({"type": "data-index", "index": 0}), "{y}"), ["28"]);
    }
}

#[test]
fn a_pointer_and_a_bracket_heed_the_side_of_their_axis() {
    let mut spec = chart("point");
    spec["encoding"]["y"]["axis"] = json!({"orient": "right"});
    let drawing = draw(
        &spec,
        json!([
            {"target": {"type": "axis", "axis": "y", "value": 70}, "indicator": {"indicatorType": "arrow"}},
            {"target": {"type": "axis", "axis": "y", "range": [10, 30]}, "enclosure": {"shape": "bracket"}},
        ]),
    );
    let arrow = line(&drawing.only(0).indicator);
    assert_near(arrow[0], drawing.at(100.0, 70.0) - (34.0, 0.0));
    assert_near(arrow[1], drawing.at(100.0, 70.0) - (4.0, 0.0));
    assert!(rect(drawing.only(1).enclosure_box).x1 < drawing.plots[0].x0 + 1.0);
}

#[test]
fn the_names_of_months_span_all_their_days_on_an_axis_of_the_days_of_a_year() {
    let rows = ["2015-01-01", "2015-02-28", "2015-03-01", "2015-12-31"].map(|date| json!({"date": date, "y": 5}));
    let x = json!({"field": "date", "timeUnit": "monthdate", "type": "temporal"});
    let chart = chart_of("line", rows, json!({"x": x, "y": to_100("y")}));
    let of = |range: [&str; 2]| {
        said(&chart, json!({"type": "axis", "axis": "x", "range": range}), "{min:%b %-d} to {max:%b %-d}: {count}")
    };
    assert_eq!(of(["Jan", "February"]), ["Jan 1 to Feb 29: 2"]);
    assert_eq!(of(["Nov", "Dec"]), ["Nov 1 to Dec 31: 1"]);
}
