//! Vega-Lite's DateTime objects.

use callout_base::{Diagnostic, Node, Read, Result};

use super::{Civil, MONTHS, WEEKDAYS, Zone, loose::name_index, unit::STAND_IN_YEAR};

const KEYS: [&str; 9] = ["year", "quarter", "month", "date", "day", "hours", "minutes", "seconds", "milliseconds"];

/// A date written as an object, such as `{"year": 2006, "month": "jan"}`. The year is 2012 unless it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DateTime {
    /// What the clock shows.
    pub civil: Civil,
    /// Whether that clock is in UTC, and not in the local zone.
    pub utc: bool,
}

impl DateTime {
    /// The time that this stands for, where `zone` is the local zone.
    pub fn time(&self, zone: &Zone) -> f64 {
        zone.or_utc(self.utc).time(self.civil)
    }
}

impl Read for DateTime {
    /// Reads a DateTime object.
    fn read(node: &Node) -> Result<Self> {
        let whole = |node: &Node| match node.value.as_str().and_then(|text| text.parse::<i32>().ok()) {
            Some(number) => Ok(i64::from(number)),
            None => Ok(i64::from(node.number()? as i32)),
        };
        let named = |node: &Node, names: &[&str], first: i64, what: &str| {
            let index = node.value.as_str().and_then(|name| name_index(name, names));
            index.or_else(|| Some(whole(node).ok()? - first)).ok_or_else(|| node.expected(what))
        };
        node.object(|object| {
            let part = |key| object.optional(key, whole);
            let quarter = part("quarter")?.map(|quarter| 3 * (quarter - 1));
            let month = object.optional("month", |node| named(node, &MONTHS, 1, "a month's name or number"))?;
            let mut weekday = object.optional("day", |node| named(node, &WEEKDAYS, 0, "a weekday's name or number"))?;
            if weekday.is_some() && KEYS.iter().any(|key| *key != "day" && object.has(key)) {
                let warning = Diagnostic::spec("\"day\", the day of the week, is dropped beside other parts of a date");
                node.job.warn(warning.at(&node.path).with_help("the day of the month is \"date\""));
                weekday = None;
            }
            let civil = Civil {
                year: part("year")?.unwrap_or(STAND_IN_YEAR),
                month: month.or(quarter).unwrap_or(0),
                day: part("date")?.or(weekday.map(|weekday| weekday % 7 + 1)).unwrap_or(1),
                hour: part("hours")?.unwrap_or(0),
                minute: part("minutes")?.unwrap_or(0),
                second: part("seconds")?.unwrap_or(0),
                millisecond: part("milliseconds")?.unwrap_or(0),
            };
            Ok(Self { civil, utc: object.optional("utc", Node::bool)?.unwrap_or(false) })
        })
    }
}
