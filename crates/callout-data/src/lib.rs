//! Data for callout: columnar tables, the readers that fill them, Vega's expression language, Vega-Lite's
//! transforms, and d3's number and time formats.

#![warn(missing_docs)]

mod bins;
#[doc(hidden)]
pub mod color_space;
mod column;
mod env;
mod expr;
mod field;
mod format;
mod groups;
mod op;
mod operand;
mod parse;
mod predicate;
mod read;
mod rounding;
mod slot;
mod sort;
mod source;
mod stats;
mod table;
mod time;
mod transform;
mod value;

pub use bins::{BinParams, Bins};
pub use column::{Column, ColumnKind, Distinct};
pub use env::Env;
pub use expr::Expr;
pub use field::Field;
pub use format::{Notation, NumberFormat, NumberLocale, TimeFormat, TimeLocale};
pub use groups::Groups;
pub use op::Op;
pub use operand::Operand;
pub use parse::Parse;
pub use predicate::{FieldPredicate, FieldTest, Predicate};
pub use rounding::{round, round_factor};
pub use source::Source;
pub use stats::quantile;
pub use table::Table;
pub use time::{Civil, DateTime, Interval, TimePart, TimeStep, TimeUnit, Zone, parse_date};
pub use transform::{Impute, Stack, StackOffset, Transform};
pub use value::Value;
