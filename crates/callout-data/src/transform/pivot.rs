//! `pivot`: a column for each value of a field.

use std::sync::Arc;

use callout_base::{Cost, Limit, Node, Read, Result};

use super::{Reader, Step, aggregate::Summary};
use crate::{Env, Field, Groups, Op, Table, column::ColumnBuilder, slot::Slot, stats::Measure};

#[derive(Debug)]
struct Pivot {
    field: Field,
    summary: Summary,
    groupby: Vec<Field>,
    /// The most columns; 0 for all.
    limit: usize,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let op = reader.optional("op", Op::read)?.unwrap_or(Op::Sum);
    Ok(Arc::new(Pivot {
        field: reader.field("pivot")?,
        summary: Summary { op, rate: None, field: Some(reader.field("value")?), name: String::new() },
        groupby: reader.fields("groupby")?,
        limit: reader.optional("limit", Node::count)?.unwrap_or(0),
    }))
}

impl Step for Pivot {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let (keys, groups) = (table.require(&self.field)?, table.group_by(&self.groupby)?);
        let mut rows_of_keys = Groups::by(table.len(), [&*keys]).rows();
        rows_of_keys.sort_by(|a, b| keys.get(a[0] as usize).compare(&keys.get(b[0] as usize)));
        rows_of_keys.truncate(if self.limit > 0 { self.limit } else { usize::MAX });
        env.job().limit(Limit::Columns, rows_of_keys.len())?;
        env.job().limit(Limit::GeneratedCells, rows_of_keys.len().saturating_mul(groups.len()))?;
        super::admit_steps(Measure::cost(self.summary.op, 1).saturating_mul(table.len()), env)?;
        env.job().budget().afford(rows_of_keys.len() * groups.len(), Cost { bytes: 8, steps: 20 })?;
        let input = self.summary.input(table, env)?;
        let mut measure = Measure::new(self.summary.op, &input);
        let mut column = |mut rows: Vec<u32>| {
            env.job().checkpoint()?;
            let (name, group_of) =
                (keys.get(rows[0] as usize).to_text(), |row: &u32| groups.of_row[*row as usize] as usize);
            rows.sort_by_key(group_of);
            let (mut cells, mut results) =
                (rows.chunk_by(|a, b| group_of(a) == group_of(b)).peekable(), ColumnBuilder::default());
            for group in 0..groups.len() {
                let rows = cells.next_if(|cell| group_of(&cell[0]) == group).unwrap_or_default();
                results.push_defined(measure.over(rows.iter().copied()));
            }
            Ok((name, Slot::ready(Arc::new(self.summary.finish(results.finish(), table, env)?))))
        };
        let columns = rows_of_keys.into_iter().map(&mut column).collect::<Result<Vec<_>>>()?;
        Ok(table.select(&self.groupby, &groups.first_rows)?.with_columns_of(&Table::from_slots(groups.len(), columns)))
    }

    fn outputs(&self) -> Vec<String> {
        Vec::new()
    }
}
