//! Vega-Lite's time units.

use callout_base::{Node, Read, Result};

use super::{Civil, Interval, TimeStep, Zone};
use crate::{Column, column::NULL};

/// A part of a date that a time unit can keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TimePart {
    /// The year.
    Year,
    /// The quarter of the year.
    Quarter,
    /// The month of the year.
    Month,
    /// The week of the year, from Sunday.
    Week,
    /// The day of the week.
    Day,
    /// The day of the year.
    DayOfYear,
    /// The day of the month.
    Date,
    /// The hour of the day.
    Hours,
    /// The minute of the hour.
    Minutes,
    /// The second of the minute.
    Seconds,
    /// The millisecond of the second.
    Milliseconds,
}

use TimePart::{Date, Day, DayOfYear, Hours, Milliseconds, Minutes, Month, Quarter, Seconds, Week, Year};

const PARTS: [(TimePart, &str, &str, Interval); 11] = [
    (Year, "year", "%Y ", Interval::Year),
    (Quarter, "quarter", "Q%q ", Interval::Quarter),
    (Month, "month", "%b ", Interval::Month),
    (Week, "week", "W%U ", Interval::Week),
    (Day, "day", "%a ", Interval::Day),
    (DayOfYear, "dayofyear", "%j ", Interval::Day),
    (Date, "date", "%d ", Interval::Day),
    (Hours, "hours", "%H:00", Interval::Hour),
    (Minutes, "minutes", "00:%M", Interval::Minute),
    (Seconds, "seconds", ":%S", Interval::Second),
    (Milliseconds, "milliseconds", ".%L", Interval::Millisecond),
];

/// The year of dates whose unit drops it: a leap year that starts on a Sunday.
pub(super) const STAND_IN_YEAR: i64 = 2012;

impl TimePart {
    /// The name in a spec, such as `dayofyear`.
    pub fn name(self) -> &'static str {
        PARTS[self as usize].1
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        PARTS.iter().find(|part| part.1 == name).map(|part| part.0)
    }
}

/// The parts of a date to keep, such as `yearmonth`. The rest are set to their first value, and the year to 2012.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeUnit {
    parts: u16,
    /// Whether dates are cut in UTC, and not in the local zone.
    pub utc: bool,
    /// Whether the data is cut to this unit already.
    pub binned: bool,
    /// How many of the finest part make one unit.
    pub step: u32,
    /// If there are no parts, they are chosen from the data to give about this many units.
    pub maxbins: Option<u32>,
}

impl TimeUnit {
    /// The unit with a name such as `month`, `utcyearmonth` or `binnedyearweek`.
    pub fn named(name: &str) -> Option<Self> {
        let (binned, name) = name.strip_prefix("binned").map_or((false, name), |rest| (true, rest));
        let (utc, mut rest) = name.strip_prefix("utc").map_or((false, name), |rest| (true, rest));
        let mut parts = Vec::new();
        while !rest.is_empty() {
            let next = PARTS.iter().filter(|part| rest.starts_with(part.1)).max_by_key(|part| part.1.len())?;
            rest = &rest[next.1.len()..];
            parts.push(next.0);
        }
        let unit = Self { utc, binned, ..Self::of(parts) };
        let ways_to_count_days = [&[Week, Day][..], &[Quarter, Month, Date], &[DayOfYear]];
        let ways_used = ways_to_count_days.iter().filter(|way| way.iter().any(|part| unit.has(*part))).count();
        (unit.parts != 0 && ways_used <= 1).then_some(unit)
    }

    /// The parts' names run together, such as `yearmonth`, without `utc` or `binned`.
    pub fn name(self) -> String {
        self.parts().map(TimePart::name).collect()
    }

    /// Joins the specifiers of the longest runs of parts that have one; `own` goes before Vega's.
    pub(crate) fn specifier_with(self, own: impl Fn(&str) -> Option<String>) -> String {
        let usual = |run: &[TimePart]| match run {
            [Year, Month] => Some("%Y-%m "),
            [Year, Month, Date] => Some("%Y-%m-%d "),
            [Hours, Minutes] => Some("%H:%M"),
            [part] => Some(PARTS[*part as usize].2),
            _ => None,
        };
        let of_run = |run: &[TimePart]| {
            let name = run.iter().map(|part| part.name()).collect::<Vec<_>>().join("-");
            Some((run.len(), own(&name).or_else(|| usual(run).map(Into::into))?))
        };
        let parts: Vec<_> = self.parts().collect();
        let (mut specifier, mut rest) = (String::new(), &parts[..]);
        while let Some((length, piece)) = (1..=rest.len()).rev().find_map(|length| of_run(&rest[..length])) {
            specifier.push_str(&piece);
            rest = &rest[length..];
        }
        specifier.trim().to_owned()
    }
}

#[doc(hidden)]
impl TimeUnit {
    /// The local unit of `parts`.
    pub fn of(parts: impl IntoIterator<Item = TimePart>) -> Self {
        let parts = parts.into_iter().fold(0, |set, part| set | 1 << part as u16);
        Self { parts, utc: false, binned: false, step: 1, maxbins: None }
    }

    /// Whether the unit keeps `part`.
    pub fn has(self, part: TimePart) -> bool {
        self.parts & 1 << part as u16 != 0
    }

    /// The parts that are kept, coarsest first.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = TimePart> {
        PARTS.iter().map(|part| part.0).filter(move |part| self.has(*part))
    }

    /// The length of the finest part.
    pub fn interval(self) -> Interval {
        self.parts().next_back().map_or(Interval::Millisecond, |part| PARTS[part as usize].3)
    }

    /// This unit if it has parts; else the one that cuts `extent` into about `maxbins`.
    #[must_use]
    pub fn resolve(self, extent: Option<(f64, f64)>) -> Self {
        if self.parts != 0 {
            return self;
        }
        let span = extent.map_or(0.0, |(first, last)| last - first);
        let step = TimeStep::nearest(span / f64::from(self.maxbins.unwrap_or(40)), false);
        let ladder = [Year, Month, Date, Hours, Minutes, Seconds, Milliseconds];
        let parts = match step.interval {
            Interval::Week => Self::of([Year, Week]),
            finest => Self::of(ladder.into_iter().filter(|part| PARTS[*part as usize].3 >= finest)),
        };
        Self { parts: parts.parts, step: step.count, ..self }
    }

    /// The start of the unit that holds `time`. `zone` is the local zone, which a `utc` unit ignores.
    pub fn floor(self, time: f64, zone: &Zone) -> f64 {
        let zone = zone.or_utc(self.utc);
        let Some(civil) = zone.civil(time) else { return f64::NAN };
        let finest = self.parts().next_back();
        let kept = |part: TimePart, value: i64, first: i64| {
            let step = if finest == Some(part) { i64::from(self.step.max(1)) } else { 1 };
            self.has(part).then(|| first + (value - first).div_euclid(step) * step)
        };
        let year = kept(Year, civil.year, 0).unwrap_or(STAND_IN_YEAR);
        let month = kept(Month, civil.month, 0).or(kept(Quarter, civil.month / 3, 0).map(|quarter| 3 * quarter));
        let day = if self.has(Week) || self.has(Day) {
            let (week, weekday) = (kept(Week, civil.week_of_year(0), 1), kept(Day, civil.weekday(), 0));
            let first_sunday = 1 + (7 - Civil::date(year, 0, 1).weekday()) % 7;
            first_sunday + 7 * (week.unwrap_or(1) - 1) + weekday.unwrap_or(0)
        } else if self.has(DayOfYear) {
            kept(DayOfYear, civil.day_of_year(), 1).unwrap_or(1)
        } else {
            kept(Date, civil.day, 1).unwrap_or(1)
        };
        zone.time(Civil {
            year,
            month: month.unwrap_or(0),
            day,
            hour: kept(Hours, civil.hour, 0).unwrap_or(0),
            minute: kept(Minutes, civil.minute, 0).unwrap_or(0),
            second: kept(Seconds, civil.second, 0).unwrap_or(0),
            millisecond: kept(Milliseconds, civil.millisecond, 0).unwrap_or(0),
        })
    }

    /// The end of the unit that begins at `start`.
    pub fn next(self, start: f64, zone: &Zone) -> f64 {
        self.offset(start, 1, zone)
    }

    /// `start` moved by `count` units.
    pub fn offset(self, start: f64, count: i64, zone: &Zone) -> f64 {
        self.interval().offset(start, count.saturating_mul(self.step.into()), zone.or_utc(self.utc))
    }

    /// The start and the end of each row's unit. A `binned` unit takes the dates as starts.
    pub fn apply(self, dates: &Column, zone: &Zone) -> (Column, Column) {
        let unit = if self.parts == 0 { self.resolve(dates.extent()) } else { self };
        let mut last = (f64::NAN, f64::NAN);
        let bounds = |&time: &f64| {
            let start = if unit.binned { time } else { unit.floor(time, zone) };
            if start != last.0 {
                last = (start, unit.next(start, zone));
            }
            if start.is_nan() { (NULL, NULL) } else { last }
        };
        let (starts, ends) = dates.numbers().iter().map(bounds).unzip();
        (Column::from_dates(starts), Column::from_dates(ends))
    }

    /// Vega-Lite's time specifier for labels of this unit, such as `%b %Y`.
    pub fn specifier(self) -> String {
        self.specifier_with(|name| match name {
            "year-month" => Some("%b %Y ".into()),
            "year-month-date" => Some("%b %d, %Y ".into()),
            _ => None,
        })
    }
}

impl Read for TimeUnit {
    /// Reads a `timeUnit`: a name, or an object with `unit`, `step`, `utc`, `binned` or `maxbins`.
    fn read(node: &Node) -> Result<Self> {
        let by_name = |node: &Node| {
            let name = node.str()?;
            let usual = PARTS.iter().map(|part| part.1).chain(["yearmonth", "yearmonthdate", "monthdate"]);
            Self::named(name).ok_or_else(|| node.error(format!("unknown time unit \"{name}\"")).suggest(name, usual))
        };
        if !node.value.is_object() {
            return by_name(node);
        }
        node.object(|object| {
            let positive = |node: &Node| Ok((node.number()? as u32).max(1));
            let unit = object.optional("unit", by_name)?.unwrap_or(Self::of([]));
            Ok(Self {
                parts: unit.parts,
                utc: object.optional("utc", Node::bool)?.unwrap_or(false) || unit.utc,
                binned: object.optional("binned", Node::bool)?.unwrap_or(false) || unit.binned,
                step: object.optional("step", positive)?.unwrap_or(1),
                maxbins: object.optional("maxbins", positive)?,
            })
        })
    }
}
