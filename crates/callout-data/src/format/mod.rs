//! Numbers and dates as text, in d3's notations.

mod locale;

pub use locale::{NumberLocale, TimeLocale};
