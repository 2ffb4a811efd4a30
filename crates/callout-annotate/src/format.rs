//! How single values are written in notes and in messages.

use std::ops::RangeInclusive;

use callout_base::Result;
use callout_data::{Column, Env, Notation, NumberFormat, TimeFormat, Value};
use callout_encode::FieldType;
use callout_layout::{DateStyle, Encoded};
use callout_scene::Fonts;

use crate::statistics::tidy;

/// The numbers that may be years.
pub const YEARS: RangeInclusive<f64> = 1500.0..=2200.0;

/// A value in its channel's format. Without one, an amount is shortened, and grouped unless it could be a year.
pub fn in_channel(encoded: &Encoded, value: &Value, env: &Env) -> String {
    match value {
        Value::Number(number) if encoded.has_number_format() => encoded.format(&tidy(*number).into()),
        Value::Number(number) if encoded.field_type == FieldType::Quantitative => {
            let starts_late = encoded.scale().and_then(|scale| scale.extent()).is_none_or(|(from, _)| from >= 1000.0);
            let could_be_year = YEARS.contains(number) && starts_late && !encoded.is_aggregated();
            short_number(*number, !could_be_year, env)
        }
        Value::Number(number) if encoded.field_type.is_discrete() => short_number(*number, false, env),
        _ => encoded.format(value),
    }
}

/// A mark's value on a channel as the chart would write it; for a bin, both of its ends.
pub fn shown(encoded: &Encoded, value: &Value, env: &Env) -> String {
    match (encoded.chain.bins(), value.as_number()) {
        (Some(bins), Some(start)) => format!("{} – {}", encoded.format(value), encoded.format(&bins.end(start).into())),
        _ => in_channel(encoded, value, env),
    }
}

/// A value on the channel's axis, which for a normalized stack is a share.
pub fn on_axis(encoded: &Encoded, value: &Value, env: &Env) -> String {
    if encoded.chain.is_normalized() { encoded.format_on_axis(value) } else { in_channel(encoded, value, env) }
}

/// A value that has no format of its own.
pub fn plain(value: &Value, env: &Env) -> String {
    match value {
        Value::Date(time) => dated(*time, "%b %-d, %Y", env),
        Value::Number(number) if number.abs() < 1e12 => short_number(*number, false, env),
        Value::Number(number) => Value::Number(shortened(*number)).to_string(),
        Value::List(lines) => lines.iter().map(|line| plain(line, env)).collect::<Vec<_>>().join("\n"),
        _ => value.to_string(),
    }
}

/// A value of a field that no channel shows. A date is written as finely as the others of its column.
pub fn in_column(column: &Column, value: &Value, env: &Env) -> String {
    let Value::Date(time) = value else { return plain(value, env) };
    DateStyle::of(column, env).write(*time, env).unwrap_or_else(|| plain(value, env))
}

/// A value in a d3 number or time format.
pub fn formatted(value: &Value, format: &str, env: &Env) -> Result<String> {
    let is_of_time = format.split('%').skip(1).any(|rest| !rest.is_empty());
    Ok(match value {
        Value::Date(time) => dated(*time, format, env),
        Value::Number(time) if is_of_time => dated(*time, format, env),
        Value::Text(text) if is_of_time => {
            callout_data::parse_date(text, env.zone()).map_or(text.to_string(), |time| dated(time, format, env))
        }
        _ if value.number_or_nan().is_nan() => plain(value, env),
        _ => {
            let format = NumberFormat::parse(format)?;
            let write = |number: f64| format.format(number, env.number_locale());
            let number = tidy(value.to_number());
            // d3 would write "−0%".
            write(if number < 0.0 && write(-number) == write(0.0) { 0.0 } else { number })
        }
    })
}

/// The start of a text, in quotes and on one line.
pub fn quoted(words: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    let words = Fonts::visible_text(words);
    match words.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("\"{}…\"", words[..end].trim_end()),
        None => format!("\"{words}\""),
    }
}

/// Whether a format writes percentages.
pub fn is_percent(format: &str) -> bool {
    NumberFormat::parse(format).is_ok_and(|it| matches!(it.notation, Notation::Percent | Notation::RoundedPercent))
}

fn dated(time: f64, format: &str, env: &Env) -> String {
    TimeFormat::new(format).format(time, env.zone(), env.time_locale())
}

/// A number with the digits that a reader wants.
pub fn short_number(number: f64, grouped: bool, env: &Env) -> String {
    let mut format = NumberFormat::default();
    format.grouped = grouped;
    format.format(shortened(number), env.number_locale())
}

/// Up to three decimals are taken to be the data's own. Past that, as in a mean, three digits are enough.
fn shortened(number: f64) -> f64 {
    if number.fract() == 0.0 {
        return number;
    }
    let number = tidy(number);
    let is_short = (number * 1000.0).round() / 1000.0 == number;
    if is_short { number } else { rounded(number) }
}

/// A mean as it is to be written. Its decimals are not the data's own, however few they happen to be.
pub fn rounded_mean(encoded: Option<&Encoded>, mean: &Value) -> Value {
    let has_format = encoded.is_some_and(|encoded| encoded.has_number_format() || encoded.chain.is_normalized());
    match mean {
        Value::Number(number) if !has_format => Value::Number(rounded(tidy(*number))),
        _ => mean.clone(),
    }
}

/// To three digits, or to a whole number if that has more.
fn rounded(number: f64) -> f64 {
    let decimals = (2.0 - libm::log10(number.abs()).floor()).clamp(0.0, 12.0) as usize;
    format!("{number:.decimals$}").parse().unwrap_or(number)
}
