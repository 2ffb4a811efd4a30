//! `fold`: one row for each of several fields, with the field's name and its value.

use std::sync::Arc;

use callout_base::Result;

use super::{Reader, Step, admit_rows};
use crate::{Column, Env, Field, Table, column::ColumnBuilder};

#[derive(Debug)]
struct Fold {
    fields: Vec<Field>,
    names: [String; 2],
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Fold { fields: reader.fields("fold")?, names: reader.names(["key", "value"])? }))
}

impl Step for Fold {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let (rows, count) = (table.len() as u32, self.fields.len());
        admit_rows(table.len().saturating_mul(count), 2, env)?;
        table.afford_taking(table.len() * count, 1)?;
        let columns = self.fields.iter().map(|field| table.require(field)).collect::<Result<Vec<_>>>()?;
        let mut values = ColumnBuilder::default();
        for row in 0..table.len() {
            columns.iter().for_each(|column| values.push_defined(column.defined(row)));
        }
        let sources: Vec<u32> = (0..rows).flat_map(|row| std::iter::repeat_n(row, count)).collect();
        let names = self.fields.iter().map(|field| field.name().into()).collect();
        let keys = Column::from_codes(names, (0..rows).flat_map(|_| 0..count as u32).collect());
        Ok(table.take(&sources).with_column(&self.names[0], keys).with_column(&self.names[1], values.finish()))
    }

    fn outputs(&self) -> Vec<String> {
        self.names.to_vec()
    }
}
