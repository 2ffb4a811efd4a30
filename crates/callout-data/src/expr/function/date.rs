//! Functions of dates. Each has a twin whose name starts with `utc`.

use callout_base::{Diagnostic, Result};

use super::{Builtin, Call};
use crate::{Civil, Interval, TimeFormat, TimePart, TimeUnit, Value, Zone, time::MINUTE};

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("datetime", |call| match call.arguments.len() {
        0 => now(call).map(Value::Date),
        1 => Ok(Value::Date(time(call))),
        _ => Ok(Value::Date(from_parts(call, call.zone()))),
    }),
    ("utc", |call| Ok(from_parts(call, &Zone::UTC).into())),
    ("now", |call| now(call).map(Value::Number)),
    ("time", |call| Ok(time(call).into())),
    ("year", |call| part(call, |civil| civil.year)),
    ("quarter", |call| part(call, |civil| civil.month / 3 + 1)),
    ("month", |call| part(call, |civil| civil.month)),
    ("week", |call| part(call, |civil| civil.week_of_year(0))),
    ("day", |call| part(call, Civil::weekday)),
    ("date", |call| part(call, |civil| civil.day)),
    ("dayofyear", |call| part(call, Civil::day_of_year)),
    ("hours", |call| part(call, |civil| civil.hour)),
    ("minutes", |call| part(call, |civil| civil.minute)),
    ("seconds", |call| part(call, |civil| civil.second)),
    ("milliseconds", |call| part(call, |civil| civil.millisecond)),
    ("timezoneoffset", |call| Ok((-call.zone().offset(time(call)) / MINUTE).into())),
    ("timeOffset", |call| {
        let count = call.number_or(2, 1.0).floor() as i64;
        Ok(Value::Date(interval(call)?.offset(call.value(1).to_time(call.zone()), count, call.zone())))
    }),
    ("timeSequence", sequence),
    ("timeFormat", |call| {
        let format = match call.given(1) {
            Some(own @ Value::Object(_)) => TimeFormat::multi_with(|key| own.member(key).map(Value::to_text)),
            Some(specifier) => TimeFormat::new(&specifier.to_text()),
            None => TimeFormat::multi(),
        };
        let text = call.given(0).map(|_| format.format(time(call), call.zone(), call.env().time_locale()));
        Ok(text.unwrap_or("null".into()).into())
    }),
    ("timeParse", |call| {
        let time = TimeFormat::new(&call.text(1)).parse(&call.text(0), call.zone(), call.env().time_locale());
        Ok(time.map(Value::Date).into())
    }),
    ("timeUnitSpecifier", |call| {
        let names = call.value(0).as_list().unwrap_or(std::slice::from_ref(call.value(0)));
        let unit = TimeUnit::of(names.iter().filter_map(|name| TimePart::named(name.as_str()?)));
        Ok(unit.specifier_with(|name| call.value(1).member(name).map(Value::to_string)).into())
    }),
    ("dayFormat", |call| name(call, &call.env().time_locale().days)),
    ("dayAbbrevFormat", |call| name(call, &call.env().time_locale().short_days)),
    ("monthFormat", |call| name(call, &call.env().time_locale().months)),
    ("monthAbbrevFormat", |call| name(call, &call.env().time_locale().short_months)),
];

/// `year` for `utcyear`, and `timeFormat` for `utcFormat`.
pub(super) fn local_twin(name: &str) -> Option<String> {
    let rest = name.strip_prefix("utc")?;
    Some(if rest.starts_with(char::is_uppercase) { format!("time{rest}") } else { rest.to_owned() })
}

fn now(call: &Call) -> Result<f64> {
    let help = "write the date itself, so that the spec draws the same picture every day";
    call.env().now().ok_or_else(|| Diagnostic::unsupported("reading the clock").with_help(help))
}

fn time(call: &Call) -> f64 {
    if call.is_undefined(0) { f64::NAN } else { call.value(0).to_time(call.env().zone()) }
}

fn part(call: &Call, part: fn(Civil) -> i64) -> Result<Value> {
    Ok(call.zone().civil(time(call)).map_or(f64::NAN, |civil| part(civil) as f64).into())
}

fn from_parts(call: &Call, zone: &Zone) -> f64 {
    if (0..call.arguments.len()).any(|index| !call.number(index).is_finite()) {
        return f64::NAN;
    }
    let [year, month, day, hour, minute, second, millisecond] = std::array::from_fn(|index| {
        call.arguments.get(index).map_or(i64::from(index == 2), |part| part.to_number() as i64)
    });
    let year = if (0..100).contains(&year) { year + 1900 } else { year };
    zone.time(Civil { year, month, day, hour, minute, second, millisecond })
}

fn interval(call: &Call) -> Result<Interval> {
    let name = call.text(0);
    Interval::named(&name).ok_or_else(|| Diagnostic::spec(format!("unknown time unit \"{name:.40}\"")))
}

fn sequence(call: &Call) -> Result<Value> {
    let (interval, zone) = (interval(call)?, call.zone());
    let [start, stop] = [1, 2].map(|index| call.value(index).to_time(zone));
    let step = (call.number_or(3, 1.0) as i64).max(1);
    call.admit_items(((stop - start) / interval.duration() / step as f64) as usize)?;
    let next = |time: &f64| Some(interval.floor(interval.offset(*time, step, zone), zone)).filter(|next| next > time);
    let times = std::iter::successors(Some(interval.every(1).ceil(start, zone)), next);
    Ok(times.take_while(|time| *time < stop).map(Value::Date).collect())
}

fn name(call: &Call, names: &[String]) -> Result<Value> {
    let index = call.value(0).as_number().filter(|index| index.fract() == 0.0);
    Ok(index.map_or("", |index| &names[index.rem_euclid(names.len() as f64) as usize % names.len()]).into())
}
