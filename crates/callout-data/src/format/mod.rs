//! Numbers and dates as text, in d3's notations.

mod digits;
mod locale;
mod number;
mod pattern;
mod time;
mod time_parser;

pub use locale::{NumberLocale, TimeLocale};
pub use number::{Notation, NumberFormat};
pub use time::TimeFormat;
