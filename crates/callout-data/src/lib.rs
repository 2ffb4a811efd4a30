//! Data for callout: columnar tables, the readers that fill them, Vega's expression language, Vega-Lite's
//! transforms, and d3's number and time formats.

#![warn(missing_docs)]

mod column;
mod env;
mod field;
mod format;
mod slot;
mod table;
mod time;
mod value;

pub use column::{Column, ColumnKind, Distinct};
pub use env::Env;
pub use field::Field;
pub use format::{NumberLocale, TimeLocale};
pub use table::Table;
pub use time::{Civil, Zone};
pub use value::Value;
