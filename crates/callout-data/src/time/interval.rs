//! Steps of time that follow the calendar.

use callout_base::{Node, Read, Result};

use super::{Civil, DAY, HOUR, MINUTE, SECOND, Zone};
use crate::round_factor;

/// A length of time on the calendar or the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Interval {
    /// A thousandth of a second.
    Millisecond,
    /// A second.
    Second,
    /// A minute.
    Minute,
    /// An hour.
    Hour,
    /// From midnight to midnight.
    Day,
    /// From Sunday to Sunday.
    Week,
    /// A month.
    Month,
    /// Three months, from January, April, July or October.
    Quarter,
    /// A year.
    Year,
}

impl Interval {
    /// Every `count`-th boundary of this interval, counted from the start of the next larger one.
    pub fn every(self, count: u32) -> TimeStep {
        TimeStep { interval: self, count: count.max(1), days_from_epoch: false }
    }
}

#[doc(hidden)]
impl Interval {
    /// The interval with this name, in the singular or as a time unit calls it.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.strip_suffix('s').unwrap_or(name) {
            "millisecond" => Self::Millisecond,
            "second" => Self::Second,
            "minute" => Self::Minute,
            "hour" => Self::Hour,
            "day" | "date" | "dayofyear" => Self::Day,
            "week" => Self::Week,
            "month" => Self::Month,
            "quarter" => Self::Quarter,
            "year" => Self::Year,
            _ => return None,
        })
    }

    /// The usual length in milliseconds: 30 days for a month, 365 for a year.
    pub fn duration(self) -> f64 {
        match self {
            Self::Millisecond => 1.0,
            Self::Second => SECOND,
            Self::Minute => MINUTE,
            Self::Hour => HOUR,
            Self::Day => DAY,
            Self::Week => 7.0 * DAY,
            Self::Month => 30.0 * DAY,
            Self::Quarter => 90.0 * DAY,
            Self::Year => 365.0 * DAY,
        }
    }

    /// The start of the interval that holds `time`.
    pub fn floor(self, time: f64, zone: &Zone) -> f64 {
        let Some(civil) = zone.civil(time) else { return f64::NAN };
        let Civil { year, month, day, .. } = civil;
        zone.time(match self {
            Self::Day => Civil::date(year, month, day),
            Self::Week => Civil::date(year, month, day - civil.weekday()),
            Self::Month => Civil::date(year, month, 1),
            Self::Quarter => Civil::date(year, month - month % 3, 1),
            Self::Year => Civil::date(year, 0, 1),
            _ => return time.trunc() - (time.trunc() + zone.offset(time)).rem_euclid(self.duration()),
        })
    }

    /// `time` moved by `count` intervals. Days and longer ones keep the time of day.
    pub fn offset(self, time: f64, count: i64, zone: &Zone) -> f64 {
        let Some(mut civil) = zone.civil(time) else { return f64::NAN };
        let count = count.clamp(-(1 << 54), 1 << 54);
        match self {
            Self::Day => civil.day += count,
            Self::Week => civil.day += 7 * count,
            Self::Month => civil.month += count,
            Self::Quarter => civil.month += 3 * count,
            Self::Year => civil.year += count,
            _ => return time + count as f64 * self.duration(),
        }
        zone.time(civil)
    }
}

/// Round times, such as every 15 minutes or every 3 months: the places of time ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeStep {
    /// What is counted.
    pub interval: Interval,
    /// How many of them make a step. 0 is taken as 1.
    pub count: u32,
    days_from_epoch: bool,
}

#[doc(hidden)]
impl TimeStep {
    /// d3's choice for about `count` ticks from `start` to `stop`. A `utc` scale counts pairs of days from 1970,
    /// and a `time` scale from the first of the month.
    pub fn for_ticks(start: f64, stop: f64, count: f64, utc: bool) -> Self {
        Self { days_from_epoch: utc, ..Self::nearest((stop - start).abs() / count, true) }
    }

    /// The round step nearest to `target` milliseconds.
    pub(super) fn nearest(target: f64, pairs_of_days: bool) -> Self {
        let ladder: [(Interval, &[u32]); 7] = [
            (Interval::Second, &[1, 5, 15, 30]),
            (Interval::Minute, &[1, 5, 15, 30]),
            (Interval::Hour, &[1, 3, 6, 12]),
            (Interval::Day, if pairs_of_days { &[1, 2] } else { &[1] }),
            (Interval::Week, &[1]),
            (Interval::Month, &[1, 3]),
            (Interval::Year, &[1]),
        ];
        let mut below = None;
        for above in ladder.iter().flat_map(|(interval, counts)| counts.iter().map(|count| interval.every(*count))) {
            match below {
                _ if above.duration() <= target => below = Some(above),
                Some(below) if target / below.duration() < above.duration() / target => return below,
                Some(_) => return above,
                None => return Interval::Millisecond.every(round_count(target)),
            }
        }
        Interval::Year.every(round_count(target / Interval::Year.duration()))
    }

    /// The usual length in milliseconds.
    pub fn duration(self) -> f64 {
        self.interval.duration() * f64::from(self.count)
    }

    /// The latest boundary that is not after `time`.
    pub fn floor(self, time: f64, zone: &Zone) -> f64 {
        let start = self.interval.floor(time, zone);
        let Some(civil) = zone.civil(start) else { return f64::NAN };
        let index = match self.interval {
            Interval::Millisecond => start as i64,
            Interval::Second => civil.second,
            Interval::Minute => civil.minute,
            Interval::Hour => civil.hour,
            Interval::Day if self.days_from_epoch => civil.days(),
            Interval::Day => civil.day - 1,
            Interval::Week => (civil.days() + 4).div_euclid(7),
            Interval::Month => civil.month,
            Interval::Quarter => civil.month / 3,
            Interval::Year => civil.year,
        };
        match (index.rem_euclid(self.count.max(1).into()), self.interval) {
            (0, _) => start,
            (past, Interval::Hour) => zone.time(Civil { hour: civil.hour - past, ..civil }),
            (past, interval) => interval.floor(interval.offset(start, -past, zone), zone),
        }
    }

    /// The first boundary after `time`.
    pub fn next(self, time: f64, zone: &Zone) -> f64 {
        let start = self.floor(time, zone);
        let uniform = matches!(self.interval, Interval::Millisecond | Interval::Week | Interval::Year);
        // Other counts start again with each larger interval, or meet a change of the clocks.
        let (first_try, tries) = if uniform || self.days_from_epoch && self.interval == Interval::Day {
            (i64::from(self.count), 2)
        } else {
            (1, 62)
        };
        let boundary = |count| self.floor(self.interval.offset(start, count, zone), zone);
        (first_try..first_try + tries).map(boundary).find(|next| *next > time).unwrap_or(f64::NAN)
    }

    /// The earliest boundary that is not before `time`.
    pub fn ceil(self, time: f64, zone: &Zone) -> f64 {
        if self.floor(time, zone) == time { time } else { self.next(time, zone) }
    }

    /// The boundaries from `start` to `stop`, both included. There may be very many: take only as many as you allow.
    pub fn range(self, start: f64, stop: f64, zone: &Zone) -> impl Iterator<Item = f64> + '_ {
        std::iter::successors(Some(self.ceil(start, zone)), move |time| Some(self.next(*time, zone)))
            .take_while(move |time| *time <= stop)
    }
}

impl Read for TimeStep {
    /// Reads an interval's name or `{"interval": ..., "step": ...}`, as `nice` and `tickCount` take them.
    fn read(node: &Node) -> Result<Self> {
        let interval = |node: &Node| {
            Interval::named(node.str()?).ok_or_else(|| node.expected("a time interval, such as \"day\" or \"month\""))
        };
        if !node.value.is_object() {
            return Ok(interval(node)?.every(1));
        }
        node.object(|object| {
            let count = object.optional("step", Node::number)?.unwrap_or(1.0);
            Ok(object.required("interval", interval)?.every(count as u32))
        })
    }
}

/// The nearest of 1, 2, 5, 10, 20 and so on, by ratio.
fn round_count(target: f64) -> u32 {
    let power = libm::pow(10.0, libm::log10(target).floor());
    (power * round_factor(target / power)) as u32
}
