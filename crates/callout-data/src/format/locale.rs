//! How a language writes numbers and dates, in the JSON form that d3 and Vega use.

use callout_base::{Job, Node, Object, Read, Result};

use crate::time::{MONTHS, WEEKDAYS};

/// A d3-format locale. The default is American English.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberLocale {
    pub(crate) decimal: String,
    pub(super) thousands: String,
    pub(super) grouping: Vec<usize>,
    pub(super) currency: [String; 2],
    pub(super) numerals: Option<[String; 10]>,
    pub(super) percent: String,
    pub(super) minus: String,
    pub(super) nan: String,
}

impl Default for NumberLocale {
    fn default() -> Self {
        Self {
            decimal: ".".into(),
            thousands: ",".into(),
            grouping: vec![3],
            currency: ["$".into(), String::new()],
            numerals: None,
            percent: "%".into(),
            minus: "\u{2212}".into(),
            nan: "NaN".into(),
        }
    }
}

impl NumberLocale {
    /// Reads a d3-format definition, such as `{"decimal": ",", "thousands": ".", "grouping": [3]}`.
    pub fn from_json(definition: &serde_json::Value) -> Result<Self> {
        Self::read(&Node::root(definition, &Job::default()))
    }
}

impl Read for NumberLocale {
    /// Reads a locale's definition, as in `config.locale.number`.
    fn read(node: &Node) -> Result<Self> {
        let usual = Self::default();
        node.object(|object| {
            Ok(Self {
                decimal: text_or(object, "decimal", usual.decimal)?,
                thousands: text_or(object, "thousands", String::new())?,
                grouping: object.optional("grouping", |node| node.list(Node::count))?.unwrap_or_default(),
                currency: object.optional("currency", names)?.unwrap_or_default(),
                numerals: object.optional("numerals", names)?,
                percent: text_or(object, "percent", usual.percent)?,
                minus: text_or(object, "minus", usual.minus)?,
                nan: text_or(object, "nan", usual.nan)?,
            })
        })
    }
}

/// A d3-time-format locale. The default is American English.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimeLocale {
    pub(super) date_time: String,
    pub(super) date: String,
    pub(super) time: String,
    pub(super) periods: [String; 2],
    pub(crate) days: [String; 7],
    pub(crate) short_days: [String; 7],
    pub(crate) months: [String; 12],
    pub(crate) short_months: [String; 12],
}

impl Default for TimeLocale {
    fn default() -> Self {
        Self {
            date_time: "%x, %X".into(),
            date: "%-m/%-d/%Y".into(),
            time: "%-I:%M:%S %p".into(),
            periods: ["AM".into(), "PM".into()],
            days: WEEKDAYS.map(Into::into),
            short_days: WEEKDAYS.map(|name| name[..3].into()),
            months: MONTHS.map(Into::into),
            short_months: MONTHS.map(|name| name[..3].into()),
        }
    }
}

impl TimeLocale {
    /// Reads a d3-time-format definition, such as `{"date": "%d.%m.%Y"}`.
    pub fn from_json(definition: &serde_json::Value) -> Result<Self> {
        Self::read(&Node::root(definition, &Job::default()))
    }

    pub(crate) fn puts_day_first(&self) -> bool {
        self.date.trim_start_matches(['%', '-', '_', '0']).starts_with(['d', 'e'])
    }
}

impl Read for TimeLocale {
    /// Reads a locale's definition, as in `config.locale.time`.
    fn read(node: &Node) -> Result<Self> {
        let usual = Self::default();
        node.object(|object| {
            Ok(Self {
                date_time: text_or(object, "dateTime", usual.date_time)?,
                date: text_or(object, "date", usual.date)?,
                time: text_or(object, "time", usual.time)?,
                periods: object.optional("periods", names)?.unwrap_or(usual.periods),
                days: object.optional("days", names)?.unwrap_or(usual.days),
                short_days: object.optional("shortDays", names)?.unwrap_or(usual.short_days),
                months: object.optional("months", names)?.unwrap_or(usual.months),
                short_months: object.optional("shortMonths", names)?.unwrap_or(usual.short_months),
            })
        })
    }
}

/// A locale's strings are repeated for every digit or directive, so a long one could fill the memory.
fn short_text(node: &Node) -> Result<String> {
    const LONGEST: usize = 200;
    Some(node.string()?).filter(|text| text.len() <= LONGEST).ok_or_else(|| node.expected("at most 200 bytes"))
}

fn text_or(object: &Object, key: &'static str, usual: String) -> Result<String> {
    Ok(object.optional(key, short_text)?.unwrap_or(usual))
}

fn names<const N: usize>(node: &Node) -> Result<[String; N]> {
    node.list(short_text)?.try_into().map_err(|_| node.error(format!("expected a list of {N} strings")))
}
