//! Writes the expressions by which suggestions pick their rows.

use callout_data::{Field, Value};
use serde_json::json;

/// The expression that tests a field for a value.
pub fn equals(field: &Field, value: &Value) -> String {
    let member = |step: &str| match step.starts_with(|c: char| c.is_ascii_alphabetic())
        && step.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    {
        true => format!(".{step}"),
        false => format!("[{}]", quoted(step)),
    };
    let datum = field.steps().iter().fold("datum".to_owned(), |path, step| path + &member(step));
    match value {
        Value::Date(time) => {
            match callout_data::Zone::UTC.civil(*time).filter(|_| time.rem_euclid(86_400_000.0) == 0.0) {
                Some(day) if day.year >= 100 => {
                    format!("time({datum}) == utc({}, {}, {})", day.year, day.month, day.day)
                }
                _ => format!("time({datum}) == {time}"),
            }
        }
        Value::Text(text) => format!("{datum} == {}", quoted(text)),
        other => format!("{datum} == {other}"),
    }
}

fn quoted(text: &str) -> String {
    if text.contains(['\'', '\\']) || text.contains(char::is_control) {
        json!(text).to_string()
    } else {
        format!("'{text}'")
    }
}
