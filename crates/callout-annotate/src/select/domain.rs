//! What a value in a spec stands for among the values of a scale.

use callout_base::{Node, Read};
use callout_data::{DateTime, TimePart, TimeUnit, Value, parse_date};
use callout_encode::Scale;
use callout_layout::Encoded;

use super::{Lookup, Stage, reason::some_of};

pub fn in_domain_type(stage: &Stage, encoded: &Encoded, scale: &Scale, value: Value) -> Lookup<Value> {
    let text = value.to_text();
    if scale.kind().is_discrete() {
        let same = |known: &&Value| **known == value || known.to_text() == text;
        let shown = |known: &&Value| encoded.format(known) == *text;
        let dated = || {
            let time = time_of(stage, encoded, &value)?;
            let period = encoded.chain.cut.filter(|_| encoded.chain.time_unit().is_some());
            let start =
                period.map_or(Value::Date(time), |cut| cut.start_of(&Value::Date(time), stage.chart.env.zone()));
            Some(start).filter(|date| scale.index_of(date).is_some())
        };
        let known = scale.domain().iter().find(same).or_else(|| scale.domain().iter().find(shown));
        return known.cloned().or_else(dated).ok_or_else(|| {
            format!("\"{text}\" is not on the {} axis; {}", encoded.channel.name(), domain_of(encoded, scale))
        });
    }
    if scale.kind().is_temporal() {
        return time_of(stage, encoded, &value).map(Value::Date).ok_or_else(|| format!("\"{text}\" is not a date"));
    }
    match value.number_or_nan() {
        number if number.is_nan() => {
            Err(format!("\"{text}\" is not a number, which the {} axis needs", encoded.channel.name()))
        }
        number => Ok(Value::Number(number)),
    }
}

/// The channel's time unit, if it has no year and so comes round again, as `month` does.
pub fn cycle(encoded: &Encoded) -> Option<TimeUnit> {
    encoded.chain.time_unit().filter(|unit| !unit.has(TimePart::Year))
}

/// The time that a value names. A [`cycle`] takes a date of any year or its own part alone.
fn time_of(stage: &Stage, encoded: &Encoded, value: &Value) -> Option<f64> {
    let zone = stage.chart.env.zone();
    let cycle = cycle(encoded);
    let lone_part = || {
        let unit = cycle.filter(|unit| unit.parts().count() == 1 || names_month_of_days(*unit, value))?;
        let given = match value {
            Value::Number(number) if number.abs() < 1000.0 => serde_json::Value::from(*number),
            Value::Text(text) if text.len() < 3 || text.chars().all(char::is_alphabetic) => (**text).into(),
            _ => return None,
        };
        let object = match unit.parts().next()? {
            TimePart::Week | TimePart::DayOfYear => return None,
            part => serde_json::json!({part.name(): given, "utc": unit.utc}),
        };
        DateTime::read(&Node::root(&object, stage.job)).ok().map(|date| date.time(zone))
    };
    let whole_date = || {
        let time = match value {
            Value::Text(text) => parse_date(text, zone)?,
            // Nobody means the first seconds of 1970.
            Value::Number(year) if (1000.0..=3000.0).contains(year) && year.fract() == 0.0 => {
                parse_date(&value.to_text(), zone)?
            }
            _ => value.number_or_nan(),
        };
        Some(cycle.map_or(time, |unit| unit.floor(time, zone)))
    };
    lone_part().or_else(whole_date).filter(|time| !time.is_nan())
}

/// Whether a value is the name of a month, on an axis that has the days of the year.
fn names_month_of_days(unit: TimeUnit, value: &Value) -> bool {
    let is_name = matches!(value, Value::Text(text) if text.chars().all(char::is_alphabetic));
    is_name && unit.parts().next() == Some(TimePart::Month) && unit.has(TimePart::Date)
}

/// The last day of the month that a value names, which is where a range that ends with that month ends.
pub fn end_of_month(stage: &Stage, encoded: &Encoded, value: &Value) -> Option<Value> {
    const DAY: f64 = 86_400_000.0;
    let unit = cycle(encoded).filter(|unit| names_month_of_days(*unit, value))?;
    let zone = stage.chart.env.zone().or_utc(unit.utc);
    let start = time_of(stage, encoded, value)?;
    let month = |time: f64| zone.civil(time).map(|date| date.month);
    let noon =
        [30.5, 29.5, 28.5].map(|days| start + days * DAY).into_iter().find(|noon| month(*noon) == month(start))?;
    Some(Value::Date(unit.floor(noon, zone)))
}

/// The domain from least to greatest, if it is numbers or dates and runs one way.
pub fn ascending(scale: &Scale) -> Option<Vec<Value>> {
    let mut values = scale.domain().to_vec();
    if values.first()?.number_or_nan() > values.last()?.number_or_nan() {
        values.reverse();
    }
    values.windows(2).all(|pair| pair[0].number_or_nan() < pair[1].number_or_nan()).then_some(values)
}

/// The first of some `ascending` values that is above `value`, or the last that is below it.
pub fn nearest(stage: &Stage, encoded: &Encoded, ascending: &[Value], value: &Value, above: bool) -> Option<Value> {
    let number = match ascending.first()? {
        Value::Date(_) => time_of(stage, encoded, value)?,
        _ => value.number_or_nan(),
    };
    match above {
        true => ascending.iter().find(|known| known.number_or_nan() >= number).cloned(),
        false => ascending.iter().rfind(|known| known.number_or_nan() <= number).cloned(),
    }
}

pub fn domain_of(encoded: &Encoded, scale: &Scale) -> String {
    let words = |value| encoded.format_on_axis(value);
    match (scale.kind().is_discrete(), scale.domain()) {
        (false, [first, .., last]) => format!("the range is {} to {}", words(first), words(last)),
        (_, values) => format!("the values are {}", some_of(values.iter().map(words))),
    }
}

/// The reason for a value that a scale does not show.
pub fn outside(encoded: &Encoded, scale: &Scale, value: &Value) -> String {
    format!(
        "{} is outside the {} axis; {}",
        encoded.format_on_axis(value),
        encoded.channel.name(),
        domain_of(encoded, scale)
    )
}
