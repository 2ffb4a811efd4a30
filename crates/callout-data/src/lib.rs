//! Data for callout: columnar tables, the readers that fill them, Vega's expression language, Vega-Lite's
//! transforms, and d3's number and time formats.
//!
//! This crate is a part of `callout` and `callout-encode`. Depend on those: only what they re-export is stable.

#![warn(missing_docs)]

mod bins;
#[doc(hidden)]
pub mod color_space;
mod column;
mod counted;
mod env;
mod expr;
mod field;
mod format;
mod geojson;
mod groups;
mod headers;
mod mixed_order;
mod op;
mod operand;
mod padding;
mod parse;
mod predicate;
mod read;
mod rounding;
mod shapes;
mod slot;
mod sort;
mod source;
mod stats;
mod table;
mod time;
mod transform;
mod value;

pub use bins::BinParams;
pub use column::Column;
pub use env::Env;
pub use field::Field;
pub use format::{NumberLocale, TimeLocale};
pub use table::Table;
pub use time::{Interval, TimeStep, TimeUnit, Zone};
pub use value::Value;

// For callout's other crates only.
#[doc(hidden)]
pub use self::{
    bins::Bins,
    column::{ColumnKind, Distinct, are_finite},
    expr::Expr,
    format::{Notation, NumberFormat, TimeFormat},
    geojson::{GeoJsonFault, position, read_geojson},
    groups::Groups,
    mixed_order::sort_as_vega,
    op::Op,
    operand::Operand,
    parse::Parse,
    predicate::{FieldPredicate, FieldTest, Predicate},
    read::supplied::{SuppliedColumn, SuppliedTable},
    rounding::{round, round_factor},
    shapes::{Shape, ShapeId, Shapes},
    source::{Source, type_by_name},
    stats::quantile,
    time::{Civil, DateTime, TimePart, parse_date},
    transform::{Impute, Stack, StackOffset, Transform},
};
