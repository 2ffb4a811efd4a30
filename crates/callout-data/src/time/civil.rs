//! Dates and times as a calendar and a clock show them.

use std::fmt;

pub(crate) const SECOND: f64 = 1000.0;
pub(crate) const MINUTE: f64 = 60.0 * SECOND;
pub(crate) const HOUR: f64 = 60.0 * MINUTE;
pub(crate) const DAY: f64 = 24.0 * HOUR;

/// JavaScript's dates reach this far on either side of 1970, which is much further than jiff's.
const LATEST: f64 = 8.64e15;
const DAYS_IN_400_YEARS: i64 = 146_097;
/// Days from 1 March of the year 0 to 1970.
const EPOCH: i64 = 719_468;

pub(crate) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub(crate) const WEEKDAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/// A moment on the Gregorian calendar, in no zone. As in JavaScript, a part past its range carries over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Civil {
    /// The full year.
    pub year: i64,
    /// 0 for January.
    pub month: i64,
    /// The day of the month, from 1.
    pub day: i64,
    /// 0 to 23.
    pub hour: i64,
    /// 0 to 59.
    pub minute: i64,
    /// 0 to 59.
    pub second: i64,
    /// 0 to 999.
    pub millisecond: i64,
}

impl Civil {
    /// The start of a day; `month` is 0 for January.
    pub fn date(year: i64, month: i64, day: i64) -> Self {
        Self { year, month, day, hour: 0, minute: 0, second: 0, millisecond: 0 }
    }

    /// What a clock in UTC shows at `time`, if that is a valid date.
    pub fn from_utc(time: f64) -> Option<Self> {
        let time = (time.abs() <= LATEST).then_some(time as i64)?;
        let (days, clock) = (time.div_euclid(DAY as i64) + EPOCH, time.rem_euclid(DAY as i64));
        // Years counted from March put the leap day last.
        let day_of_era = days.rem_euclid(DAYS_IN_400_YEARS);
        let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
        let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
        let from_march = (5 * day_of_year + 2) / 153;
        Some(Self {
            year: days.div_euclid(DAYS_IN_400_YEARS) * 400 + year_of_era + i64::from(from_march >= 10),
            month: (from_march + 2) % 12,
            day: day_of_year - (153 * from_march + 2) / 5 + 1,
            hour: clock / 3_600_000,
            minute: clock / 60_000 % 60,
            second: clock / 1000 % 60,
            millisecond: clock % 1000,
        })
    }

    /// The time at which a clock in UTC shows this; NaN if it is too far away.
    pub fn to_utc(self) -> f64 {
        let clock = self.hour as f64 * HOUR + self.minute as f64 * MINUTE + self.second as f64 * SECOND;
        let time = self.days() as f64 * DAY + clock + self.millisecond as f64;
        if time.abs() <= LATEST { time } else { f64::NAN }
    }

    /// Days since 1970 began.
    pub(crate) fn days(self) -> i64 {
        let bounded = |part: i64| part.clamp(-(1 << 40), 1 << 40);
        let months = bounded(self.year) * 12 + bounded(self.month) - 2;
        let (year, from_march) = (months.div_euclid(12), months.rem_euclid(12));
        let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
        365 * year + leap_days + (153 * from_march + 2) / 5 + bounded(self.day) - 1 - EPOCH
    }

    /// 0 for Sunday.
    pub(crate) fn weekday(self) -> i64 {
        (self.days() + 4).rem_euclid(7)
    }

    /// 1 for 1 January.
    pub(crate) fn day_of_year(self) -> i64 {
        self.days() - Self::date(self.year, 0, 0).days()
    }

    /// How many weeks that start on `first_weekday` have begun this year: 0 before the first such day.
    pub(crate) fn week_of_year(self, first_weekday: i64) -> i64 {
        (self.day_of_year() + 6 - (self.weekday() - first_weekday).rem_euclid(7)) / 7
    }
}

/// Writes `Mon Jan 01 2001 00:00:00`, as JavaScript does.
impl fmt::Display for Civil {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { year, day, hour, minute, second, .. } = self;
        let (weekday, month) = (WEEKDAYS[self.weekday() as usize], MONTHS[self.month.rem_euclid(12) as usize]);
        write!(f, "{weekday:.3} {month:.3} {day:02} {year:04} {hour:02}:{minute:02}:{second:02}")
    }
}
