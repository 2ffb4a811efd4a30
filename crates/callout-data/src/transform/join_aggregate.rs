//! `joinaggregate`: each group's aggregates, added to all its rows.

use std::sync::Arc;

use callout_base::Result;

use super::{Reader, Step, aggregate::Aggregate};
use crate::{Env, Table};

#[derive(Debug)]
struct JoinAggregate(Aggregate);

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(JoinAggregate(Aggregate::read(reader, "joinaggregate")?)))
}

impl Step for JoinAggregate {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let groups = table.group_by(&self.0.groupby)?;
        let results = self.0.of_groups(table, &groups, env)?;
        Ok(table.with_columns_of(&results.take(&groups.of_row)))
    }

    fn outputs(&self) -> Vec<String> {
        self.0.outputs()
    }
}
