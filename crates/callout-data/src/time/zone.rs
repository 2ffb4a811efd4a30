//! Time zones.

use callout_base::{Diagnostic, Result};
use jiff::{
    Timestamp,
    tz::{AmbiguousOffset, TimeZone},
};

use super::{Civil, SECOND};

/// The zone in which local times are read and shown. The default is UTC; the machine's own zone is never used.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Zone(Option<TimeZone>);

impl Zone {
    /// Coordinated Universal Time.
    pub const UTC: Self = Self(None);

    /// The zone with an IANA name, such as `Europe/Oslo`, from the bundled database, or with a rule as POSIX writes it.
    pub fn named(name: &str) -> Result<Self> {
        if name.eq_ignore_ascii_case("UTC") {
            return Ok(Self::UTC);
        }
        TimeZone::get(name).or_else(|_| TimeZone::posix(name)).map(|zone| Self(Some(zone))).map_err(|_| {
            let known: Vec<String> = jiff::tz::db().available().map(|name| name.to_string()).collect();
            Diagnostic::spec(format!("unknown time zone \"{name}\""))
                .with_help("use an IANA name, such as Europe/Oslo")
                .suggest(name, known.iter().map(String::as_str))
        })
    }
}

#[doc(hidden)]
impl Zone {
    /// This zone, or UTC if `utc` is true.
    pub fn or_utc(&self, utc: bool) -> &Self {
        static UTC: Zone = Zone::UTC;
        if utc { &UTC } else { self }
    }

    /// How many milliseconds clocks here are ahead of UTC at `time`.
    pub fn offset(&self, time: f64) -> f64 {
        self.0.as_ref().map_or(0.0, |zone| f64::from(zone.to_offset(timestamp(time)).seconds()) * SECOND)
    }

    /// What a clock here shows at `time`, if that is a valid date.
    pub fn civil(&self, time: f64) -> Option<Civil> {
        Civil::from_utc(time + self.offset(time))
    }

    /// The time at which a clock here shows `civil`. Where clocks change, the earlier offset holds.
    pub fn time(&self, civil: Civil) -> f64 {
        let clock = civil.to_utc();
        let Some(zone) = &self.0 else { return clock };
        let offset = match zone.to_ambiguous_timestamp(TimeZone::UTC.to_datetime(timestamp(clock))).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
        };
        clock - f64::from(offset.seconds()) * SECOND
    }
}

fn timestamp(time: f64) -> Timestamp {
    let second = ((time / SECOND).floor() as i64).clamp(Timestamp::MIN.as_second(), Timestamp::MAX.as_second());
    Timestamp::from_second(second).unwrap_or_default()
}
