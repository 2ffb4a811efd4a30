//! Dates whose day and month may stand in either order.

use super::{Subject, texts};
use crate::{Column, Value, Zone, time::LooseDate};

/// The time in `text`, if its day and month cannot change places.
pub(super) fn unambiguous(text: &str, zone: &Zone) -> Option<f64> {
    match LooseDate::scan(text) {
        Some(date) => date.time(zone, false).filter(|_| !date.either_order),
        None => milliseconds(text),
    }
}

pub(super) fn lenient(text: &str, day_first: bool, zone: &Zone) -> Option<f64> {
    LooseDate::scan(text).map_or_else(|| milliseconds(text), |date| date.time(zone, day_first))
}

/// A count this long is milliseconds since 1970; a shorter one could as well be seconds.
fn milliseconds(text: &str) -> Option<f64> {
    text.trim()
        .parse::<i64>()
        .ok()
        .filter(|count| (11..=13).contains(&count.unsigned_abs().max(1).ilog10()))
        .map(|count| count as f64)
}

pub(super) fn advice(field: &str) -> String {
    format!("say how the dates are written, as in \"format\": {{\"parse\": {{\"{field}\": \"date:'%d/%m/%Y'\"}}}}")
}

/// Whether the day comes first. Dates that exist in one order only decide, or else the time locale.
pub(super) fn choose_order(column: &Column, subject: &Subject) -> bool {
    let (mut lead, mut doubtful) = (0_i64, None);
    for (row, text) in texts(column) {
        let Some(date) = LooseDate::scan(text) else { continue };
        match (date.time(&Zone::UTC, true), date.time(&Zone::UTC, false)) {
            (Some(_), None) => lead += 1,
            (None, Some(_)) => lead -= 1,
            (day_first, month_first) if day_first != month_first => doubtful = doubtful.or(Some((row, text))),
            _ => {}
        }
    }
    let Some((row, text)) = doubtful.filter(|_| lead == 0) else { return lead > 0 };
    let day_first = subject.env.time_locale().puts_day_first();
    let (field, table, place) = (subject.field, subject.table, subject.place(row));
    let first = if day_first { "day" } else { "month" };
    subject.warn(
        format!("\"{text}\" {place} of {table} has two readings; \"{field}\" was read with the {first} first"),
        advice(field),
    );
    day_first
}

/// Whether this could be a spreadsheet's count of days, for a date from 1927 to 2118.
pub(super) fn is_serial(value: &Value) -> bool {
    let days = value.as_str().and_then(|text| text.trim().replace(',', ".").parse::<f64>().ok());
    days.is_some_and(|days| (10_000.0..80_000.0).contains(&days))
}

pub(super) fn serial_advice(field: &str) -> String {
    format!(
        "they look like a spreadsheet's serial numbers, which count days from 30 December 1899. Format the column as \
         dates before you export it, or add the transform {{\"calculate\": \"datetime(1899, 11, 30, 0, 0, \
         round(datum['{field}'] * 86400))\", \"as\": \"{field}\"}}"
    )
}
