//! `filter`: the rows that pass a test.

use std::sync::Arc;

use callout_base::{JsonPath, Read, Result};

use super::{Reader, Step};
use crate::{Env, Field, Parse, Predicate, Table};

#[derive(Debug)]
struct Filter(Predicate);

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Filter(reader.required("filter", Predicate::read)?)))
}

impl Step for Filter {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        Ok(table.filter(&self.0.test(table, env)?))
    }

    fn outputs(&self) -> Vec<String> {
        Vec::new()
    }

    fn tested_fields(&self) -> Vec<(&Field, &JsonPath)> {
        self.0.field_tests().into_iter().map(|test| (&test.field, &test.path)).collect()
    }

    fn hints(&self) -> Vec<(Field, Parse)> {
        self.0.hints()
    }
}
