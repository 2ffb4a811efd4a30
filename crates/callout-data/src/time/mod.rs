//! Calendars, zones, intervals and units of time. A time is an `f64` of milliseconds since 1970 began in UTC.

mod civil;
mod date_time;
mod interval;
mod loose;
mod unit;
mod zone;

pub use civil::Civil;
pub(crate) use civil::{DAY, HOUR, MINUTE, MONTHS, SECOND, WEEKDAYS};
pub use date_time::DateTime;
pub use interval::{Interval, TimeStep};
pub(crate) use loose::LooseDate;
pub use loose::parse_date;
pub use unit::{TimePart, TimeUnit};
pub use zone::Zone;
