//! `extent`: a field's least and greatest value, as a variable.

use std::sync::Arc;

use callout_base::{Node, Result};

use super::{Reader, Step};
use crate::{Env, Field, Table, Value};

#[derive(Debug)]
struct Extent {
    field: Field,
    param: String,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Extent { field: reader.field("extent")?, param: reader.required("param", Node::string)? }))
}

impl Step for Extent {
    fn apply(&self, table: &Table, _env: &Env) -> Result<Table> {
        Ok(table.clone())
    }

    fn outputs(&self) -> Vec<String> {
        Vec::new()
    }

    fn variable(&self, table: &Table, env: &Env) -> Result<Option<(&str, Value)>> {
        let (least, greatest) = table.require_numbers(&self.field, env)?.extent().unzip();
        Ok(Some((&self.param, vec![Value::from(least), greatest.into()].into())))
    }
}
