//! Tables whose columns lie in the caller's memory, such as a data frame's. Only those that a chart uses are read.

use std::sync::Arc;

use callout_base::{Job, Limit, Result};

use super::{File, FileColumn};
use crate::{Column, Env, Parse, Table, Zone};

/// One column of a [`SuppliedTable`].
pub trait SuppliedColumn: Send + Sync {
    /// The values as JSON would have them, so with dates as ISO 8601 text. Warnings go to `job`.
    fn values(&self, job: &Job) -> Column;

    /// If it holds dates, their milliseconds since 1970. Those without a zone of their own are in `local`.
    fn times(&self, local: &Zone) -> Option<Vec<f64>>;
}

/// Named columns of one length.
#[derive(Clone, Default)]
pub struct SuppliedTable {
    /// The length of every column.
    pub rows: usize,
    /// The columns with their names, in order.
    pub columns: Vec<(Arc<str>, Arc<dyn SuppliedColumn>)>,
}

impl SuppliedTable {
    /// What stands for a missing value among numbers and times.
    pub const MISSING: f64 = crate::column::NULL;

    /// The table for one render.
    pub fn open(&self, job: &Job) -> Result<Table> {
        job.limit(Limit::Rows, self.rows)?;
        job.limit(Limit::Columns, self.columns.len())?;
        job.budget().earn(self.rows.saturating_mul(self.columns.len() * size_of::<f64>()));
        let file = Arc::new(Opened { table: self.clone(), job: job.clone() });
        let names = self.columns.iter().map(|(name, _)| name.clone());
        let slots = (0..).map(|index| FileColumn::new(file.clone(), index).into_slot());
        Ok(Table::from_slots(self.rows, names.zip(slots)).with_label("the data frame").charged(job.budget()))
    }
}

struct Opened {
    table: SuppliedTable,
    job: Job,
}

impl Opened {
    fn column(&self, index: usize) -> &dyn SuppliedColumn {
        &*self.table.columns[index].1
    }
}

impl File for Opened {
    fn read(&self, index: usize) -> Column {
        self.column(index).values(&self.job)
    }

    /// Dates that are wanted as dates never become text.
    fn read_quickly(&self, index: usize, parse: &Parse, env: &Env) -> Result<Option<Column>> {
        if !parse.has_quick_reading() {
            return Ok(None);
        }
        Ok(self.column(index).times(env.zone()).map(|times| parse.column_of(times)))
    }

    fn line_of(&self, _index: usize, _row: usize) -> Option<usize> {
        None
    }
}
