//! Suggestions find features planted in seeded noise, and nothing in the noise alone.

use callout_annotate::{Annotations, Status, Suggestion, SuggestionKind as Kind, suggest};
use callout_base::{Document, Job};
use serde_json::{Value, json};

use crate::drawing::{draw, lay_out, with};

const SEEDS: std::ops::Range<u64> = 1..9;
const COUNT: usize = 60;

/// Roughly normal noise with a standard deviation of 1.
fn noise(seed: u64) -> impl FnMut() -> f64 {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    move || {
        let mut uniform = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 11) as f64 / (1u64 << 53) as f64
        };
        (0..12).map(|_| uniform()).sum::<f64>() - 6.0
    }
}

fn chart(mark: &str, seed: u64, series: &[&dyn Fn(f64) -> f64]) -> Value {
    let (mut noise, mut rows) = (noise(seed), Vec::new());
    for (name, level) in ["north", "south"].iter().zip(series) {
        rows.extend((0..COUNT).map(|t| json!({"t": t, "name": name, "v": 50.0 + level(t as f64) + noise()})));
    }
    let x = json!({"field": "t", "type": if mark == "bar" { "nominal" } else { "quantitative" }});
    let y =
        json!({"field": "v", "type": "quantitative", "title": "Output", "scale": {"zero": false}, "format": "$.0f"});
    let mut spec =
        json!({"width": 500, "height": 300, "data": {"values": rows}, "mark": mark, "encoding": {"x": x, "y": y}});
    if series.len() > 1 {
        spec["encoding"]["color"] = json!({"field": "name"});
    }
    spec
}

fn suggestions(spec: &Value) -> Vec<Suggestion> {
    let (document, job) = (Document::from_value(spec.clone()), Job::default());
    suggest(&lay_out(&document, &job).unwrap(), &Annotations::parse(&document, &job).unwrap(), 5, &job).unwrap()
}

/// Checks that the best suggestion is of `kind`, and that drawn it points at one of `rows` and says `words`.
fn finds(mark: &str, series: &[&dyn Fn(f64) -> f64], kind: Kind, rows: std::ops::RangeInclusive<u32>, words: &str) {
    for seed in SEEDS {
        let spec = chart(mark, seed, series);
        let all = suggestions(&spec);
        assert_eq!(all.first().map(|best| best.kind), Some(kind), "seed {seed}: {all:?}");
        let drawing = draw(&spec, all.iter().map(|suggestion| suggestion.annotation.clone()).collect());
        let entry = drawing.only(0);
        assert!(entry.rows.iter().all(|row| rows.contains(row)) && !entry.rows.is_empty(), "seed {seed}: {entry:?}");
        assert!(entry.text.as_ref().unwrap().contains(words), "{entry:?}");
        assert_eq!(entry.text.as_ref(), Some(&all[0].text));
        assert!(drawing.report.annotations.iter().all(|entry| entry.status != Status::NoTarget));
    }
}

#[test]
fn finds_peaks_and_troughs() {
    finds("line", &[&|t| -2.0 * (t - 25.0).abs()], Kind::Maximum, 23..=27, "Highest output\n$");
    finds("line", &[&|t| 2.0 * (t - 35.0).abs()], Kind::Minimum, 33..=37, "Lowest output");
    finds("bar", &[&|t| if t == 17.0 { 30.0 } else { 0.0 }], Kind::Maximum, 17..=17, " for t = 17");
}

#[test]
fn finds_outliers() {
    finds("line", &[&|t| if t == 40.0 { 15.0 } else { 0.0 }], Kind::Outlier, 40..=40, "Highest output");
    finds(
        "point",
        &[&|t| t + if t == 45.0 { -25.0 } else { 0.0 }],
        Kind::Outlier,
        45..=45,
        "Far below the trend\nOutput $",
    );
}

#[test]
fn finds_jumps() {
    finds("line", &[&|t| if t >= 30.0 { 20.0 } else { 0.0 }], Kind::Rise, 30..=30, "Sharp rise in output\nFrom $");
    finds("line", &[&|t| if t >= 12.0 { -20.0 } else { 0.0 }], Kind::Fall, 12..=12, "Sharp fall in output");
}

#[test]
fn finds_crossings_and_trends() {
    finds("line", &[&|t| t - 30.0, &|_| 0.0], Kind::Crossing, 27..=34, "north overtook south");
    finds("line", &[&|t| 0.6 * t], Kind::Trend, 59..=59, "Steady rise in output\nFrom $");
    finds("point", &[&|t| -0.3 * t], Kind::Trend, 0..=59, "Higher t, lower output");
}

#[test]
fn noise_has_nothing_notable() {
    for (mark, seed) in ["line", "point", "bar"].into_iter().flat_map(|mark| SEEDS.map(move |seed| (mark, seed))) {
        assert_eq!(suggestions(&chart(mark, seed, &[&|_| 0.0])), [], "{mark}, seed {seed}");
    }
}

#[test]
fn finds_a_record_at_the_end() {
    finds("line", &[&|t| 60.0 * (t / 59.0).powi(12)], Kind::Maximum, 59..=59, "Highest output");
}

#[test]
fn what_the_spec_says_already_is_not_suggested() {
    let kinds = |spec: &Value| suggestions(spec).iter().map(|suggestion| suggestion.kind).collect::<Vec<_>>();
    let peaked = chart("line", 1, &[&|t| -2.0 * (t - 25.0).abs()]);
    let on_peak = json!([{"target": {"type": "data-extreme", "op": "max"}, "text": "Peak"}]);
    assert_eq!(kinds(&with(&peaked, on_peak)), [Kind::Minimum]);
    let on_all = json!([{"target": {"type": "data-expr", "expr": "true"}, "each": false, "text": "North"}]);
    assert_eq!(kinds(&with(&peaked, on_all)), [Kind::Maximum, Kind::Minimum]);

    let stepped = chart("line", 1, &[&|t| if t >= 30.0 { 20.0 } else { 0.0 }]);
    for spec in [peaked, stepped, chart("line", 1, &[&|t| t - 30.0, &|_| 0.0]), chart("point", 1, &[&|t| -0.3 * t])] {
        let taken: Vec<_> = suggestions(&spec).into_iter().map(|suggestion| suggestion.annotation).collect();
        assert!(!taken.is_empty());
        assert_eq!(kinds(&with(&spec, taken.into())), []);
    }
}

#[test]
fn a_suggestion_belongs_to_the_layer_that_it_read() {
    let mut spec = chart("line", 1, &[&|t| 40.0 - (t - 30.0).abs()]);
    spec.as_object_mut().unwrap().remove("mark");
    spec["transform"] = json!([{"calculate": "100", "as": "limit"}]);
    spec["layer"] = json!([{"mark": "line"}, {"mark": "line", "encoding": {"y": {"field": "limit"}}}]);
    let best = suggestions(&spec).remove(0);
    assert_eq!((best.kind, &*best.view), (Kind::Maximum, "/layer/0"));
}

fn words(spec: &Value) -> Vec<String> {
    suggestions(spec).into_iter().map(|suggestion| suggestion.text).collect()
}

#[track_caller]
fn says(spec: &Value, expected: &str) {
    let all = words(spec);
    assert!(all.iter().any(|text| text == expected), "{all:#?}");
}

/// A row for each name and each of its values, with `year` from 2000 on and the `place` A, B, C and so on.
fn table(series: &[(&str, &[f64])]) -> Value {
    let row = |name: &str, at: usize, value: f64| json!({"name": name, "year": 2000 + at, "place": char::from(b'A' + at as u8), "sales": value});
    let rows =
        series.iter().flat_map(|(name, values)| values.iter().enumerate().map(|(at, value)| row(name, at, *value)));
    json!({"values": rows.collect::<Vec<_>>()})
}

fn plot(mark: &str, x: &str, data: Value) -> Value {
    let encoding = json!({
        "x": {"field": x, "type": if x == "year" { "ordinal" } else { "nominal" }},
        "y": {"field": "sales", "type": "quantitative", "title": "Sales ($bn)"},
        "color": {"field": "name"},
    });
    json!({"width": 500, "height": 300, "data": data, "mark": mark, "encoding": encoding})
}

#[test]
fn a_stack_is_read_by_its_total() {
    // The thickest piece is not in the tallest stack.
    let spec = plot("bar", "place", table(&[("tea", &[50.0, 45.0, 10.0]), ("mate", &[5.0, 45.0, 20.0])]));
    assert_eq!(words(&spec), ["Highest total sales\nB: $90bn, 1.6 times the next", "Lowest total sales\nC: $30bn"]);
}

#[test]
fn a_normalized_stack_and_a_pie_are_read_by_their_shares() {
    let mut spec = plot("bar", "place", table(&[("tea", &[500.0, 9.0, 30.0]), ("mate", &[500.0, 1.0, 30.0])]));
    spec["encoding"]["y"]["stack"] = "normalize".into();
    assert_eq!(words(&spec), ["Highest share for tea\n90% of the total for B"]);

    let encoding = json!({"theta": {"field": "sales", "type": "quantitative"}, "color": {"field": "place"}});
    let pie = json!({"data": table(&[("tea", &[10.0, 60.0, 30.0])]), "mark": "arc", "encoding": encoding});
    assert_eq!(words(&pie), ["Largest share of sales\nB: 60%"]);
}

#[test]
fn a_share_that_grows_is_told_with_both_ends() {
    let spec = plot("area", "year", table(&[("tea", &[10.0, 20.0, 30.0, 50.0]), ("mate", &[90.0, 80.0, 70.0, 50.0])]));
    says(&spec, "Growing share of sales\ntea: from 10% in 2000 to 50% in 2003");
}

fn hills() -> Value {
    let hill = |year: i32, top: i32| 100 - 10 * (year - top).abs();
    let row = |year| json!({"year": year, "rain_fall": hill(year, 2003), "heat": hill(year, 2006) / 5});
    json!({"values": (2000..2010).map(row).collect::<Vec<_>>()})
}

#[test]
fn both_axes_of_a_dual_chart_are_read() {
    let layer = |field: &str, title: &str| json!({"mark": "line", "encoding": {"y": {"field": field, "type": "quantitative", "title": title}}});
    let spec = json!({
        "width": 500, "data": hills(), "encoding": {"x": {"field": "year", "type": "ordinal"}},
        "layer": [layer("rain_fall", "Rain (mm)"), layer("heat", "Heat (°C)")], "resolve": {"scale": {"y": "independent"}},
    });
    says(&spec, "Highest rain\n100 mm in 2003");
    says(&spec, "Highest heat\n20°C in 2006");
}

#[test]
fn each_cell_of_a_repeat_gets_its_own_note() {
    let encoding = json!({"x": {"field": "year", "type": "ordinal"}, "y": {"field": {"repeat": "repeat"}, "type": "quantitative"}});
    let spec =
        json!({"data": hills(), "repeat": ["rain_fall", "heat"], "spec": {"mark": "line", "encoding": encoding}});
    let best = suggestions(&spec).into_iter().take(2).map(|suggestion| suggestion.annotation).collect();
    let mut drawn: Vec<_> = draw(&spec, best).report.annotations.into_iter().filter_map(|entry| entry.text).collect();
    drawn.sort();
    assert_eq!(drawn, ["Highest heat\n20 in 2006", "Highest rain fall\n100 in 2003"]);
}

#[test]
fn boxes_are_compared_by_their_medians() {
    let data = table(&[("tea", &[1.0, 2.0, 3.0]), ("mate", &[2.0, 3.0, 30.0]), ("cocoa", &[7.0, 8.0, 9.0])]);
    says(&plot("boxplot", "name", data), "Highest median sales\ncocoa: $8bn");
}

#[test]
fn finds_the_widest_gap_and_a_break_in_a_trend() {
    let data = table(&[("tea", &[10.0, 12.0, 20.0, 13.0]), ("mate", &[9.0, 9.0, 8.0, 10.0])]);
    says(&plot("line", "year", data), "Widest gap in sales\ntea: $12bn above mate in 2002");

    let values: Vec<f64> =
        (0..20).map(|year| if year < 10 { 10 + year } else { 6 * year - 40 }).map(f64::from).collect();
    let mut spec = plot("line", "year", table(&[("tea", &values)]));
    spec["encoding"].as_object_mut().unwrap().remove("color");
    says(&spec, "Rise in sales speeds up\n$20bn in 2010, then $74bn in 2019");
}

#[test]
fn a_number_is_named_by_its_field_and_a_count_by_what_it_counts() {
    let rows = [4, 4, 4, 4, 4, 4, 6, 6, 8].map(|cylinders| json!({"Cylinders": cylinders}));
    let encoding = json!({"x": {"field": "Cylinders", "type": "ordinal"}, "y": {"aggregate": "count"}});
    let mut spec = json!({"width": 400, "data": {"values": rows}, "mark": "bar", "encoding": encoding});
    assert_eq!(words(&spec), ["Most common\n6 records with 4 cylinders, 3.0 times the next"]);
    spec["encoding"]["y"]["title"] = "Number of cars".into();
    assert_eq!(words(&spec), ["Most cars\n6 with 4 cylinders, 3.0 times the next"]);
}

#[test]
fn a_date_is_as_fine_as_the_data_whatever_the_axis_writes() {
    let row = |month: usize| json!({"d": format!("{}-{:02}-01", 2020 + month / 12, month % 12 + 1), "v": if month == 17 { 100 } else { 30 + month }});
    let x = json!({"field": "d", "timeUnit": "yearmonth", "axis": {"format": "%Y"}});
    let encoding = json!({"x": x, "y": {"field": "v", "type": "quantitative"}});
    let rows: Vec<_> = (0..36).map(row).collect();
    says(&json!({"data": {"values": rows}, "mark": "line", "encoding": encoding}), "Highest v\n100 in Jun 2021");
}

#[test]
fn the_ends_of_lines_are_named_and_colored_in_their_order() {
    let line = |end: f64| [10.0, 100.0, 200.0, 300.0, 240.0, 180.0, end];
    let spec = plot("line", "year", table(&[("ash", &line(125.5)), ("elm", &line(128.8))]));
    let last = suggestions(&spec).into_iter().find(|suggestion| suggestion.kind == Kind::Last).unwrap();
    assert_eq!(last.text, "elm: $128.8bn\nash: $125.5bn");
    assert_eq!(last.annotation["text"]["style"]["color"], "mark");
    let entries = draw(&spec, json!([last.annotation])).report.annotations;
    let top = |name: &str| {
        entries.iter().find(|entry| entry.text.as_ref().unwrap().starts_with(name)).unwrap().text_box.unwrap()[1]
    };
    assert!(top("elm") < top("ash"));
}

#[test]
fn what_would_mislead_is_not_said() {
    let pyramid = plot("bar", "place", table(&[("men", &[-9.0, -30.0, -5.0]), ("women", &[8.0, 20.0, 6.0])]));
    assert_eq!(words(&pyramid), [""; 0]);
    let top_five = plot("bar", "place", table(&[("tea", &[90.0, 80.0, 70.0, 30.0, 20.0])]));
    assert_eq!(words(&top_five), [""; 0]);
    let crash = plot("line", "year", table(&[("tea", &[54.0, 28.0, 58.0, 61.0, 63.0, 65.0, 67.0, 69.0, 71.0, 73.0])]));
    assert!(words(&crash).iter().all(|text| !text.contains("Steady")));
    let mut ranks = plot("line", "year", table(&[("tea", &[1.0, 2.0, 3.0, 9.0, 3.0, 2.0, 1.0])]));
    ranks["encoding"]["y"]["scale"] = json!({"reverse": true});
    assert_eq!(words(&ranks), [""; 0]);
}

#[test]
fn a_field_with_the_name_of_a_slot_does_not_fill_it() {
    let mut spec = plot("bar", "place", table(&[("tea", &[10.0, 90.0, 20.0])]));
    spec["transform"] = json!([{"calculate": "7", "as": "measure"}]);
    says(&spec, "Highest sales\nB, tea: $90bn, 4.5 times the next");
}
