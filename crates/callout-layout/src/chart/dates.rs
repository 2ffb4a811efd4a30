//! Writes a date on its own, as finely as the data that it comes from.

use callout_data::{Column, Env, TimeFormat, Value, Zone};
use rustc_hash::FxHashMap;

use super::Encoded;

/// Enough dates to show a column's rhythm.
const SAMPLED: usize = 2048;
const MILLISECONDS_A_DAY: f64 = 86_400_000.0;

/// The finest part in which some dates differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Grain {
    Year,
    Month,
    Day,
    Minute,
    Second,
}

/// How the dates of one column are written.
#[derive(Clone, Debug)]
pub struct DateStyle(Choice);

#[derive(Clone, Debug)]
enum Choice {
    /// The chart's own format tells the dates apart.
    Own,
    /// The format of the channel's time unit.
    Unit {
        specifier: String,
        utc: bool,
    },
    Plain {
        grain: Grain,
        spans_years: bool,
        utc: bool,
    },
}

impl DateStyle {
    /// The shortest style that tells the dates of `column` apart: yearly data has no use for "Jan 1".
    pub fn of(column: &Column, env: &Env) -> Self {
        Self(plain(&sample(column), env.zone(), false))
    }

    /// A channel keeps its own format, unless that is coarser than its data, as an axis's often is.
    pub(super) fn of_channel(encoded: &Encoded) -> Self {
        let formatter = &encoded.formatter;
        let utc = formatter.is_utc();
        let times = sample(&encoded.values);
        let write = |time: f64| formatter.format(&Value::Date(time));
        let is_unambiguous = || {
            let mut written = FxHashMap::default();
            times.iter().all(|time| *written.entry(write(*time)).or_insert(*time) == *time)
        };

        if let Some(unit) = encoded.chain.time_unit() {
            return Self(if is_unambiguous() {
                Choice::Own
            } else {
                Choice::Unit { specifier: unit.specifier(), utc }
            });
        }
        let plain = plain(&times, formatter.env().zone().or_utc(utc), utc);
        let Choice::Plain { grain, .. } = plain else { return Self(plain) };
        let is_as_fine = || times.iter().all(|time| write(*time) != write(*time - grain.least_step()));
        Self(if formatter.has_date_format() && is_unambiguous() && is_as_fine() { Choice::Own } else { plain })
    }

    /// The date's words; none if the chart's own format is to write them.
    pub fn write(&self, time: f64, env: &Env) -> Option<String> {
        let (specifier, utc) = match &self.0 {
            Choice::Own => return None,
            Choice::Unit { specifier, utc } => (specifier.as_str(), *utc),
            Choice::Plain { grain, spans_years, utc } => {
                // A date between those of the data, such as an event's, keeps its day.
                let own = Grain::of(&[time], env.zone().or_utc(*utc));
                (own.max(*grain).specifier(*spans_years), *utc)
            }
        };
        Some(TimeFormat::new(specifier).format(time, env.zone().or_utc(utc), env.time_locale()))
    }
}

fn sample(column: &Column) -> Vec<f64> {
    // Neighbors show the finest step, and a stride shows the whole span.
    let spread = (0..column.len()).step_by(column.len() / SAMPLED + 1);
    let first = 0..if column.len() > SAMPLED { 64 } else { 0 };
    spread.chain(first).filter_map(|row| column.get(row).as_number()).filter(|time| time.is_finite()).collect()
}

fn plain(times: &[f64], zone: &Zone, utc: bool) -> Choice {
    let mut years = times.iter().filter_map(|time| zone.civil(*time)).map(|date| date.year);
    let first_year = years.next();
    let spans_years = years.any(|year| Some(year) != first_year);
    Choice::Plain { grain: Grain::of(times, zone), spans_years, utc }
}

impl Grain {
    fn of(times: &[f64], zone: &Zone) -> Self {
        let dates: Vec<_> = times.iter().filter_map(|time| zone.civil(*time)).collect();
        let Some(first) = dates.first() else { return Self::Day };
        // A time of day says nothing if all dates share it, but for the hour by which summer time shifts it.
        let hours = || dates.iter().map(|date| date.hour);
        let is_shifted = hours().max() == hours().min().map(|hour| hour + 1) && times.len() > 2 && {
            let mut sorted = times.to_vec();
            sorted.sort_by(f64::total_cmp);
            sorted.dedup();
            sorted.windows(2).all(|pair| pair[1] - pair[0] > 0.9 * MILLISECONDS_A_DAY)
        };
        if dates.iter().any(|date| date.second != first.second) {
            Self::Second
        } else if dates.iter().any(|date| (date.hour != first.hour && !is_shifted) || date.minute != first.minute) {
            Self::Minute
        } else if dates.iter().any(|date| date.day != 1) {
            Self::Day
        } else if dates.iter().any(|date| date.month != 0) {
            Self::Month
        } else {
            Self::Year
        }
    }

    /// How far back from a date of this grain the one before it lies at least, in milliseconds.
    fn least_step(self) -> f64 {
        match self {
            Self::Year | Self::Month | Self::Day => MILLISECONDS_A_DAY,
            Self::Minute => 60_000.0,
            Self::Second => 1000.0,
        }
    }

    fn specifier(self, spans_years: bool) -> &'static str {
        match (self, spans_years) {
            (Self::Year, _) => "%Y",
            (Self::Month, _) => "%b %Y",
            (Self::Day, _) => "%b %-d, %Y",
            (Self::Minute, false) => "%b %-d, %H:%M",
            (Self::Minute, true) => "%b %-d, %Y, %H:%M",
            (Self::Second, false) => "%b %-d, %H:%M:%S",
            (Self::Second, true) => "%b %-d, %Y, %H:%M:%S",
        }
    }
}
