//! d3's time formats, and Vega's format that adapts to each date.

use std::{fmt::Write, sync::Arc};

use callout_base::{Node, Read, Result};

use super::{
    TimeLocale,
    pattern::{Piece, walk},
    time_parser,
};
use crate::{
    Civil, Zone,
    time::{MINUTE, SECOND},
};

/// From the finest part that a date can have to the coarsest: its key in a spec, and its usual specifier.
const ADAPTIVE: [(&str, &str); 9] = [
    ("milliseconds", ".%L"),
    ("seconds", ":%S"),
    ("minutes", "%I:%M"),
    ("hours", "%I %p"),
    ("date", "%a %d"),
    ("week", "%b %d"),
    ("month", "%B"),
    ("quarter", "%B"),
    ("year", "%Y"),
];
/// Text past this many bytes is cut off: a locale's patterns can multiply a specifier's length.
const LONGEST: usize = 1 << 14;

/// A d3 time format such as `%b %d, %Y`, or one that picks a specifier by how round the date is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TimeFormat(Patterns);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Patterns {
    One(Arc<str>),
    Adaptive(Arc<[Arc<str>; 9]>),
}

impl TimeFormat {
    /// Vega-Lite's specifier for a date that has no time unit.
    pub const USUAL_DATE: &str = "%b %d, %Y";

    /// The format of a specifier. As in d3, an unknown directive writes its letter.
    pub fn new(specifier: &str) -> Self {
        Self(Patterns::One(specifier.into()))
    }

    /// Vega's format for time ticks: `2012`, `February`, `Feb 05`, `Mon 06`, `03 PM` and so on.
    pub fn multi() -> Self {
        Self::multi_with(|_| None)
    }

    /// As [`TimeFormat::multi`], with the specifiers that `own` gives for `year`, `month`, `date` and so on.
    pub(crate) fn multi_with(own: impl Fn(&str) -> Option<Arc<str>>) -> Self {
        let pattern = |(key, usual): (&str, &str)| {
            let stand_in = || match key {
                "date" => own("day"),
                "quarter" => own("month"),
                _ => None,
            };
            own(key).or_else(stand_in).unwrap_or_else(|| usual.into())
        };
        Self(Patterns::Adaptive(Arc::new(ADAPTIVE.map(pattern))))
    }

    /// Writes `time` as a clock in `zone` shows it. An invalid time is `Invalid Date`.
    pub fn format(&self, time: f64, zone: &Zone, locale: &TimeLocale) -> String {
        let Some(civil) = zone.civil(time) else { return "Invalid Date".into() };
        let pattern = match &self.0 {
            Patterns::One(pattern) => pattern,
            Patterns::Adaptive(patterns) => &patterns[finest_part(civil)],
        };
        let mut text = String::new();
        walk(pattern, locale, &mut |piece| {
            match piece {
                Piece::Literal(char) => text.push(char),
                Piece::Directive(letter, padding) => match part(letter, time, civil, zone, locale) {
                    Part::Name(name) => text.push_str(name),
                    Part::Letter => text.push(letter),
                    Part::Offset(minutes) => {
                        let sign = if minutes < 0 { '-' } else { '+' };
                        write!(text, "{sign}{:02}{:02}", minutes.abs() / 60, minutes.abs() % 60).ok()?;
                    }
                    Part::Number(number, width) => {
                        let (sign, size) = (if number < 0 { "-" } else { "" }, number.abs());
                        match padding.unwrap_or(if letter == 'e' { '_' } else { '0' }) {
                            '-' => write!(text, "{number}"),
                            '_' => write!(text, "{sign}{size:width$}"),
                            _ => write!(text, "{sign}{size:0width$}"),
                        }
                        .ok()?;
                    }
                },
            }
            (text.len() < LONGEST).then_some(())
        });
        text
    }

    /// The time that `text` stands for, if all of it fits this format.
    pub fn parse(&self, text: &str, zone: &Zone, locale: &TimeLocale) -> Option<f64> {
        match &self.0 {
            Patterns::One(pattern) => time_parser::parse(pattern, text, zone, locale),
            Patterns::Adaptive(_) => crate::parse_date(text, zone),
        }
    }
}

impl Read for TimeFormat {
    /// Reads a specifier, or an object of them by unit.
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return node.str().map(Self::new);
        }
        node.object(|object| {
            for key in ADAPTIVE.iter().map(|(key, _)| *key).chain(["day"]) {
                object.optional(key, Node::str)?;
            }
            Ok(Self::multi_with(|key| node.value.get(key)?.as_str().map(Into::into)))
        })
    }
}

/// An index in `ADAPTIVE`.
fn finest_part(civil: Civil) -> usize {
    let within_month = civil.day > 1;
    let present = [
        civil.millisecond > 0,
        civil.second > 0,
        civil.minute > 0,
        civil.hour > 0,
        within_month && civil.weekday() > 0,
        within_month,
        civil.month % 3 > 0,
        civil.month > 0,
    ];
    present.iter().position(|present| *present).unwrap_or(present.len())
}

enum Part<'a> {
    Name(&'a str),
    /// A number and the width to which it is padded.
    Number(i64, usize),
    Offset(i64),
    Letter,
}

fn part<'a>(letter: char, time: f64, civil: Civil, zone: &Zone, locale: &'a TimeLocale) -> Part<'a> {
    // An ISO week belongs to the year of its Thursday.
    let thursday = || {
        let day = Civil::date(civil.year, civil.month, civil.day + 3 - (civil.weekday() + 6) % 7);
        Civil::from_utc(day.to_utc()).unwrap_or(civil)
    };
    match letter {
        'a' => Part::Name(&locale.short_days[civil.weekday() as usize]),
        'A' => Part::Name(&locale.days[civil.weekday() as usize]),
        'b' => Part::Name(&locale.short_months[civil.month as usize]),
        'B' => Part::Name(&locale.months[civil.month as usize]),
        'p' => Part::Name(&locale.periods[usize::from(civil.hour >= 12)]),
        'd' | 'e' => Part::Number(civil.day, 2),
        'f' => Part::Number(civil.millisecond * 1000, 6),
        'g' => Part::Number(thursday().year % 100, 2),
        'G' => Part::Number(thursday().year % 10_000, 4),
        'H' => Part::Number(civil.hour, 2),
        'I' => Part::Number((civil.hour + 11) % 12 + 1, 2),
        'j' => Part::Number(civil.day_of_year(), 3),
        'L' => Part::Number(civil.millisecond, 3),
        'm' => Part::Number(civil.month + 1, 2),
        'M' => Part::Number(civil.minute, 2),
        'q' => Part::Number(civil.month / 3 + 1, 0),
        'Q' => Part::Number(time as i64, 0),
        's' => Part::Number((time / SECOND).floor() as i64, 0),
        'S' => Part::Number(civil.second, 2),
        'u' => Part::Number((civil.weekday() + 6) % 7 + 1, 0),
        'U' => Part::Number(civil.week_of_year(0), 2),
        'V' => Part::Number((thursday().day_of_year() + 6) / 7, 2),
        'w' => Part::Number(civil.weekday(), 0),
        'W' => Part::Number(civil.week_of_year(1), 2),
        'y' => Part::Number(civil.year % 100, 2),
        'Y' => Part::Number(civil.year % 10_000, 4),
        'Z' => Part::Offset((zone.offset(time) / MINUTE) as i64),
        _ => Part::Letter,
    }
}
