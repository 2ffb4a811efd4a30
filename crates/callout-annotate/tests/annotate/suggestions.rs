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
        assert!(drawing.report.annotations.iter().all(|entry| entry.status != Status::NoTarget));
    }
}

#[test]
fn finds_peaks_and_troughs() {
    finds("line", &[&|t| -2.0 * (t - 25.0).abs()], Kind::Maximum, 23..=27, "Highest Output\n$");
    finds("line", &[&|t| 2.0 * (t - 35.0).abs()], Kind::Minimum, 33..=37, "Lowest Output");
    finds("bar", &[&|t| if t == 17.0 { 30.0 } else { 0.0 }], Kind::Maximum, 17..=17, "17: $");
}

#[test]
fn finds_outliers() {
    finds("line", &[&|t| if t == 40.0 { 15.0 } else { 0.0 }], Kind::Outlier, 40..=40, "Unusually high Output");
    finds("point", &[&|t| t + if t == 45.0 { -25.0 } else { 0.0 }], Kind::Outlier, 45..=45, "Output $");
}

#[test]
fn finds_jumps() {
    finds("line", &[&|t| if t >= 30.0 { 20.0 } else { 0.0 }], Kind::Rise, 29..=30, "+$");
    finds("line", &[&|t| if t >= 12.0 { -20.0 } else { 0.0 }], Kind::Fall, 11..=12, "−$");
}

#[test]
fn finds_crossings_and_trends() {
    finds("line", &[&|t| t - 30.0, &|_| 0.0], Kind::Crossing, 27..=34, "north overtakes south");
    finds("line", &[&|t| 0.6 * t], Kind::Trend, 0..=59, "Output trends up");
    finds("point", &[&|t| -0.3 * t], Kind::Trend, 0..=59, "Output falls with t");
}

#[test]
fn noise_has_nothing_notable() {
    for (mark, seed) in ["line", "point", "bar"].into_iter().flat_map(|mark| SEEDS.map(move |seed| (mark, seed))) {
        assert_eq!(suggestions(&chart(mark, seed, &[&|_| 0.0])), [], "{mark}, seed {seed}");
    }
}

#[test]
fn finds_a_record_at_the_end() {
    finds("line", &[&|t| 60.0 * (t / 59.0).powi(12)], Kind::Maximum, 59..=59, "Highest Output");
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
fn a_stacked_series_gets_no_trend_line() {
    let mut spec = chart("area", 1, &[&|t| t, &|t| 120.0 - 2.0 * t]);
    spec["encoding"]["y"] = json!({"field": "v", "type": "quantitative"});
    let trends = suggestions(&spec).into_iter().filter(|found| found.kind == Kind::Trend);
    // The series at the bottom is drawn at its own values.
    assert_eq!(trends.map(|found| found.annotation["text"].clone()).collect::<Vec<_>>(), ["south trends down"]);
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
