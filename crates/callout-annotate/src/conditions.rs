//! Writes the expressions by which suggestions and the editor's offers pick their marks.

use std::ops::Range;

use callout_data::{Field, TimeFormat, Value, Zone};
use serde_json::{Value as Json, json};

use crate::select::Stage;

/// The times whose years have four digits.
const FOUR_DIGIT_YEARS: Range<f64> = -30_610_224_000_000.0..253_402_300_800_000.0;

/// An expression that holds if all of `tests` do; none if there are none.
pub fn all_of(tests: impl IntoIterator<Item = String>) -> Option<String> {
    let mut distinct: Vec<String> = Vec::new();
    for test in tests {
        if !distinct.contains(&test) {
            distinct.push(test);
        }
    }
    (!distinct.is_empty()).then(|| distinct.join(" && "))
}

/// A copy of a target or an aggregate that sees only the marks which pass `tests`.
pub fn filtered(target: &Json, tests: Vec<String>) -> Json {
    let mut copy = target.clone();
    if let Some(filter) = all_of(tests) {
        copy["filter"] = filter.into();
    }
    copy
}

/// The tests for the cell of a facet that a view is.
pub fn of_cell(stage: &Stage, view: usize) -> Vec<String> {
    let facet = &stage.chart.views[view].facet;
    facet.iter().map(|(name, value)| equals(&Field::literal(name), value)).collect()
}

pub fn equals(field: &Field, value: &Value) -> String {
    let datum = datum(field);
    match value {
        Value::Date(time) if time.fract() == 0.0 && FOUR_DIGIT_YEARS.contains(time) => {
            format!("time({datum}) == time('{}')", iso_date(*time))
        }
        Value::Date(time) => format!("time({datum}) == {time}"),
        Value::Text(text) => format!("{datum} == {}", quoted(text)),
        other => format!("{datum} == {other}"),
    }
}

/// How an expression reads a field.
pub fn datum(field: &Field) -> String {
    let is_identifier = |step: &str| {
        step.starts_with(|first: char| first.is_ascii_alphabetic())
            && step.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    };
    let member = |step: &str| if is_identifier(step) { format!(".{step}") } else { format!("[{}]", quoted(step)) };
    field.steps().iter().fold("datum".to_owned(), |path, step| path + &member(step))
}

fn quoted(text: &str) -> String {
    let needs_escapes = text.contains(|letter: char| letter == '\'' || letter == '\\' || letter.is_control());
    if needs_escapes { json!(text).to_string() } else { format!("'{text}'") }
}

/// A time as ISO 8601, with no more parts than it needs. It means the same in any zone.
pub fn iso_date(time: f64) -> String {
    let pattern = match time {
        _ if time.rem_euclid(86_400_000.0) == 0.0 => "%Y-%m-%d",
        _ if time.rem_euclid(1000.0) == 0.0 => "%Y-%m-%dT%H:%M:%SZ",
        _ => "%Y-%m-%dT%H:%M:%S.%LZ",
    };
    TimeFormat::new(pattern).format(time, &Zone::UTC, &Default::default())
}
