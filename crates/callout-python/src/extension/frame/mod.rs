//! A data frame's columns, held as the Arrow arrays that their owner lent.

mod capsule;
mod column;
mod numbers;
mod times;
mod values;

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, TimestampMillisecondArray};
use callout_base::Diagnostic;
use callout_data::{Column, SuppliedColumn, SuppliedTable, Value};
use pyo3::{prelude::*, types::PyCapsule};

use self::column::{ArrowColumn, ReadyColumn};
use super::{fault::OrRaise, world::World};

/// A table that Python fills, from Arrow or column by column.
#[pyclass(module = "callout._native")]
#[derive(Default)]
pub struct Frame {
    pub table: SuppliedTable,
}

#[pymethods]
impl Frame {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Adds the columns of what `__arrow_c_stream__` gave.
    fn add_stream(&mut self, stream: &Bound<'_, PyCapsule>, world: &World) -> PyResult<()> {
        self.add_arrow(capsule::read_stream(stream, world.0.limits())?)
    }

    /// Adds the columns of what `__arrow_c_array__` gave.
    fn add_struct(&mut self, schema: &Bound<'_, PyCapsule>, array: &Bound<'_, PyCapsule>) -> PyResult<()> {
        self.add_arrow(capsule::read_struct(schema, array)?)
    }

    /// Adds 64-bit floats.
    fn add_numbers(&mut self, name: &str, bytes: &[u8]) -> PyResult<()> {
        let numbers = Float64Array::from_iter_values(words(bytes).map(f64::from_ne_bytes));
        self.add_array(name, Arc::new(numbers))
    }

    /// Adds NumPy's `datetime64[ms]`, in which the least number is a missing time.
    fn add_times(&mut self, name: &str, bytes: &[u8], zone: Option<String>) -> PyResult<()> {
        let times = words(bytes).map(i64::from_ne_bytes).map(|time| (time != i64::MIN).then_some(time));
        self.add_array(name, Arc::new(TimestampMillisecondArray::from_iter(times).with_timezone_opt(zone)))
    }

    /// Adds 64-bit indices into a JSON list of values. A negative one is a missing value.
    fn add_coded(&mut self, name: &str, bytes: &[u8], values: &str) -> PyResult<()> {
        let unfit = |error| Diagnostic::data(format!("the values of \"{name}\" cannot be read: {error}"));
        let listed: Vec<serde_json::Value> = serde_json::from_str(values).map_err(unfit).or_raise()?;
        let missing = listed.len() as u32;
        let codes = words(bytes).map(|code| u32::try_from(i64::from_ne_bytes(code)).unwrap_or(missing));
        let values = listed.into_iter().map(Value::from).chain([Value::Null]);
        let column = Column::from_codes(values.collect(), codes.collect());
        self.add(name, column.len(), Arc::new(ReadyColumn(column)))
    }
}

impl Frame {
    fn add_arrow(&mut self, columns: Vec<ArrowColumn>) -> PyResult<()> {
        columns.into_iter().try_for_each(|column| self.add(&column.name.clone(), column.len(), Arc::new(column)))
    }

    fn add_array(&mut self, name: &str, array: ArrayRef) -> PyResult<()> {
        self.add_arrow(vec![ArrowColumn { name: name.into(), chunks: vec![array] }])
    }

    fn add(&mut self, name: &str, rows: usize, column: Arc<dyn SuppliedColumn>) -> PyResult<()> {
        let table = &mut self.table;
        if table.columns.iter().any(|(known, _)| **known == *name) {
            let error = Diagnostic::data(format!("the data frame has two columns named \"{name}\""));
            return Err(error.with_help("rename or drop one of them")).or_raise();
        }
        if !table.columns.is_empty() && table.rows != rows {
            return Err(Diagnostic::data(format!("\"{name}\" has {rows} rows, and not {}", table.rows))).or_raise();
        }
        table.rows = rows;
        table.columns.push((name.into(), column));
        Ok(())
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = [u8; 8]> {
    bytes.as_chunks().0.iter().copied()
}
