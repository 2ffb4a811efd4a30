//! Arrow's dates and times, as JavaScript's milliseconds and as the text that Altair writes for them.

use arrow_array::{Array, types::*};
use arrow_schema::{DataType, TimeUnit};
use callout_data::{Civil, Value, Zone};

use super::numbers::append_as;

const MINUTE: f64 = 60_000.0;
const DAY: f64 = 86_400_000.0;

/// Adds the array's instants to `out`, if it holds dates or times. Those without a zone are on the clocks of `local`.
pub fn append(array: &dyn Array, local: &Zone, out: &mut Vec<f64>) -> Option<()> {
    let start = out.len();
    append_counts(array, out)?;
    if zone_name(array).is_none() && *local != Zone::UTC {
        for time in &mut out[start..] {
            *time = Civil::from_utc(*time).map_or(*time, |clock| local.time(clock));
        }
    }
    Some(())
}

/// The array as ISO 8601 text, if it holds dates or times.
pub fn texts(array: &dyn Array) -> Option<Vec<Value>> {
    let mut counts = Vec::new();
    append_counts(array, &mut counts)?;
    let zone = zone_name(array).map(ColumnZone::named);
    let is_time_of_day = matches!(array.data_type(), DataType::Time32(_) | DataType::Time64(_));
    let text = |count: f64| match &zone {
        Some(zone) => zoned_text(count, zone.offset(count)),
        None if is_time_of_day => Civil::from_utc(count).map(clock_text),
        None => Civil::from_utc(count).map(local_text),
    };
    Some(counts.into_iter().map(|count| text(count).into()).collect())
}

/// Whole milliseconds since 1970, or for a time of day since midnight.
fn append_counts(array: &dyn Array, out: &mut Vec<f64>) -> Option<()> {
    let seconds = |count: i64| count as f64 * 1e3;
    let milliseconds = |count: i64| count as f64;
    let microseconds = |count: i64| count.div_euclid(1_000) as f64;
    let nanoseconds = |count: i64| count.div_euclid(1_000_000) as f64;
    match array.data_type() {
        DataType::Date32 => append_as::<Date32Type>(array, out, |days| f64::from(days) * DAY),
        DataType::Date64 => append_as::<Date64Type>(array, out, milliseconds),
        DataType::Timestamp(TimeUnit::Second, _) => append_as::<TimestampSecondType>(array, out, seconds),
        DataType::Timestamp(TimeUnit::Millisecond, _) => {
            append_as::<TimestampMillisecondType>(array, out, milliseconds)
        }
        DataType::Timestamp(TimeUnit::Microsecond, _) => {
            append_as::<TimestampMicrosecondType>(array, out, microseconds)
        }
        DataType::Timestamp(TimeUnit::Nanosecond, _) => append_as::<TimestampNanosecondType>(array, out, nanoseconds),
        DataType::Time32(TimeUnit::Second) => append_as::<Time32SecondType>(array, out, |count| seconds(count.into())),
        DataType::Time32(TimeUnit::Millisecond) => append_as::<Time32MillisecondType>(array, out, f64::from),
        DataType::Time64(TimeUnit::Microsecond) => append_as::<Time64MicrosecondType>(array, out, microseconds),
        DataType::Time64(TimeUnit::Nanosecond) => append_as::<Time64NanosecondType>(array, out, nanoseconds),
        _ => None,
    }
}

fn zone_name(array: &dyn Array) -> Option<&str> {
    match array.data_type() {
        DataType::Timestamp(_, zone) => zone.as_deref().filter(|name| !name.is_empty()),
        _ => None,
    }
}

/// The zone of a column. It decides how an instant is written, and never which instant it is.
enum ColumnZone {
    Named(Zone),
    /// Milliseconds ahead of UTC.
    Fixed(f64),
}

impl ColumnZone {
    /// Arrow has IANA names, and offsets such as `+05:30`.
    fn named(name: &str) -> Self {
        let fixed = || {
            let (hours, minutes) = name.get(1..)?.split_once(':')?;
            let offset = (hours.parse::<f64>().ok()? * 60.0 + minutes.parse::<f64>().ok()?) * MINUTE;
            Some(Self::Fixed(if name.starts_with('-') { -offset } else { offset }))
        };
        fixed().unwrap_or_else(|| Self::Named(Zone::named(name).unwrap_or(Zone::UTC)))
    }

    fn offset(&self, time: f64) -> f64 {
        match self {
            Self::Named(zone) => zone.offset(time),
            Self::Fixed(offset) => *offset,
        }
    }
}

fn zoned_text(time: f64, offset: f64) -> Option<String> {
    // ISO 8601 has no seconds in an offset, which some zones had before 1972.
    let minutes = (offset / MINUTE).round();
    let clock = local_text(Civil::from_utc(time + minutes * MINUTE)?);
    let sign = if minutes < 0.0 { '-' } else { '+' };
    let minutes = minutes.abs() as u32;
    Some(format!("{clock}{sign}{:02}:{:02}", minutes / 60, minutes % 60))
}

/// Even a date gets a time of day, without which JavaScript would read it in UTC and not as local.
fn local_text(civil: Civil) -> String {
    format!("{:04}-{:02}-{:02}T{}", civil.year, civil.month + 1, civil.day, clock_text(civil))
}

fn clock_text(civil: Civil) -> String {
    let Civil { hour, minute, second, millisecond, .. } = civil;
    match millisecond {
        0 => format!("{hour:02}:{minute:02}:{second:02}"),
        _ => format!("{hour:02}:{minute:02}:{second:02}.{millisecond:03}"),
    }
}
