//! Finds the GeoJSON of each row of a geoshape mark.

use callout_base::{Cost, Job, Result};
use callout_data::{Column, Shape, Shapes, Table};

use crate::{MarkKind, normalize::Unit};

/// The column that has each row's index among its unit's shapes. An aggregate groups by it.
pub const SHAPE_COLUMN: &str = "__shape";

/// `table` with the [`SHAPE_COLUMN`], and the shapes. Any other mark has none.
pub fn find(unit: &Unit, table: &Table, job: &Job) -> Result<(Table, Vec<Shape>)> {
    if unit.kind != MarkKind::Geoshape {
        return Ok((table.clone(), Vec::new()));
    }
    job.keep(table.len(), Cost { bytes: 200, steps: 200 })?;
    let shapes = match &unit.shape {
        Some(name) => Shapes::of_column(&*table.require(&name.field).map_err(|error| error.at(&name.path))?),
        None => Shapes::of_rows(table),
    };
    let codes = Column::from_numbers(shapes.codes.into_iter().map(f64::from).collect());
    Ok((table.with_column(SHAPE_COLUMN, codes), shapes.values))
}
