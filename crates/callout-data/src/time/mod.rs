//! Calendars, zones, intervals and units of time. A time is an `f64` of milliseconds since 1970 began in UTC.

mod civil;
mod zone;

pub use civil::Civil;
pub(crate) use civil::{DAY, HOUR, MINUTE, MONTHS, SECOND, WEEKDAYS};
pub use zone::Zone;
