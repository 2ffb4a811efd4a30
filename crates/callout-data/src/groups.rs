//! Rows that agree in some fields.

use callout_base::{Cost, Result};
use foldhash::HashMap;

use crate::{Column, Field, Table};

/// A table's rows, grouped. Groups are numbered in the order in which they first occur.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Groups {
    /// Each row's group.
    pub of_row: Vec<u32>,
    /// Each group's first row.
    pub first_rows: Vec<u32>,
}

impl Groups {
    /// The groups of `rows` rows that agree in all of `columns`. With no columns, all rows are one group.
    pub fn by<'a>(rows: usize, columns: impl IntoIterator<Item = &'a Column>) -> Self {
        let mut of_row: Option<Vec<u32>> = None;
        for column in columns {
            let codes = column.distinct().codes;
            of_row = Some(of_row.map_or_else(|| codes.clone(), |groups| combine(&groups, &codes)));
        }
        let of_row = of_row.unwrap_or_else(|| vec![0; rows]);
        let mut first_rows = Vec::new();
        for (row, group) in (0..).zip(&of_row) {
            if *group as usize == first_rows.len() {
                first_rows.push(row);
            }
        }
        Self { of_row, first_rows }
    }

    /// The number of groups.
    pub fn len(&self) -> usize {
        self.first_rows.len()
    }

    /// Whether there are no groups, which is when there are no rows.
    pub fn is_empty(&self) -> bool {
        self.first_rows.is_empty()
    }

    /// Each group's rows, in order.
    pub fn rows(&self) -> Vec<Vec<u32>> {
        self.rows_in_order(0..self.of_row.len() as u32)
    }

    /// Each group's rows, in the order in which `order` has them.
    pub(crate) fn rows_in_order(&self, order: impl IntoIterator<Item = u32>) -> Vec<Vec<u32>> {
        let mut rows = vec![Vec::new(); self.len()];
        order.into_iter().for_each(|row| rows[self.of_row[row as usize] as usize].push(row));
        rows
    }
}

/// Numbers the different pairs in the order in which they first occur.
fn combine(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut seen = HashMap::default();
    let code = |pair: (&u32, &u32)| {
        let next = seen.len() as u32;
        *seen.entry((*pair.0, *pair.1)).or_insert(next)
    };
    a.iter().zip(b).map(code).collect()
}

#[doc(hidden)]
impl Table {
    /// The groups of rows that agree in all of `fields`.
    pub fn group_by(&self, fields: &[Field]) -> Result<Groups> {
        let columns = fields.iter().map(|field| self.require(field)).collect::<Result<Vec<_>>>()?;
        columns.iter().try_for_each(|column| column.afford_distinct(&self.budget))?;
        self.budget.afford(self.len(), Cost { bytes: 12, steps: 4 + 15 * columns.len().saturating_sub(1) })?;
        let groups = Groups::by(self.len(), columns.iter().map(|column| &**column));
        // Those who ask for groups go on to list the rows of each.
        self.budget.afford(groups.len(), Cost { bytes: 120, steps: 100 })?;
        Ok(groups)
    }

    /// A table of only `fields`, as flat columns, and only `rows`.
    pub(crate) fn select(&self, fields: &[Field], rows: &[u32]) -> Result<Table> {
        let flat = |field: &Field| Ok((field.name().into(), self.flat_slot(field)?));
        let selected = Table::from_slots(self.len(), fields.iter().map(flat).collect::<Result<Vec<_>>>()?);
        Ok(selected.charged(&self.budget).take(rows))
    }
}
